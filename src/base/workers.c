#include "base/workers.h"

#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>

#define BACKGROUND_NICENESS 5

/* Counted, because a helper may be dequeued after the caller has finished the work alone. */
typedef struct
{
  HsWorkFunc func;
  void *data;
  size_t count;
  atomic_size_t next_item;
  atomic_uint next_worker;
  GMutex lock;
  GCond all_done;
  size_t done;
} Run;

static atomic_uint worker_count;
static _Thread_local gboolean works_alone;
static _Thread_local GThreadPool *background_helpers; /* set in a thread of low priority */

void
hs_workers_set_alone (gboolean alone)
{
  works_alone = alone;
}

void
hs_workers_set_count (uint32_t count)
{
  worker_count = CLAMP (count, 1, HS_MAX_WORKERS);
}

uint32_t
hs_workers_count (void)
{
  if (worker_count == 0)
    {
      const char *wanted = g_getenv ("HALFSTOP_THREADS");
      guint64 count = 0;
      if (wanted == NULL || !g_ascii_string_to_unsigned (wanted, 10, 1, G_MAXUINT32, &count, NULL))
        count = g_get_num_processors ();
      hs_workers_set_count ((uint32_t) count);
    }
  return worker_count;
}

static void
run_clear (void *data)
{
  Run *run = data;
  g_mutex_clear (&run->lock);
  g_cond_clear (&run->all_done);
}

static void
take_items (Run *run)
{
  const uint32_t worker = run->next_worker++;
  size_t done = 0;

  for (size_t item = run->next_item++; item < run->count; item = run->next_item++, done++)
    run->func (run->data, item, worker);

  g_mutex_lock (&run->lock);
  run->done += done;
  g_cond_signal (&run->all_done);
  g_mutex_unlock (&run->lock);
}

static void
help (void *run, void *unused)
{
  take_items (run);
  g_atomic_rc_box_release_full (run, run_clear);
}

static void *
create_pool (void *unused)
{
  return g_thread_pool_new (help, NULL, HS_MAX_WORKERS, FALSE, NULL);
}

/* GLib 2.74 starts a shared pool's threads from the one that pushes. They inherit its priority,
 * which only root can raise again, and then serve all of GLib. So these are started beforehand. */
static void *
create_background_pool (void *unused)
{
  return g_thread_pool_new (help, NULL, (int) hs_workers_count (), TRUE, NULL);
}

void
hs_workers_lower_priority (void)
{
  static GOnce pool = G_ONCE_INIT;
  const id_t thread = (id_t) gettid ();

  background_helpers = g_once (&pool, create_background_pool, NULL);
  /* On Linux niceness belongs to the thread. */
  setpriority (PRIO_PROCESS, thread, getpriority (PRIO_PROCESS, thread) + BACKGROUND_NICENESS);
}

static GThreadPool *
helpers (void)
{
  static GOnce pool = G_ONCE_INIT;

  return background_helpers != NULL ? background_helpers : g_once (&pool, create_pool, NULL);
}

void
hs_workers_run (size_t count, HsWorkFunc func, void *data)
{
  Run *run = g_atomic_rc_box_new0 (Run);

  run->func = func;
  run->data = data;
  run->count = count;
  g_mutex_init (&run->lock);
  g_cond_init (&run->all_done);

  for (size_t i = 1; !works_alone && i < MIN (count, hs_workers_count ()); i++)
    g_thread_pool_push (helpers (), g_atomic_rc_box_acquire (run), NULL);
  take_items (run);

  g_mutex_lock (&run->lock);
  while (run->done < count)
    g_cond_wait (&run->all_done, &run->lock);
  g_mutex_unlock (&run->lock);
  g_atomic_rc_box_release_full (run, run_clear);
}
