#include "clip/watch.h"

#include "base/news.h"
#include "clip/search.h"

#include <pthread.h>

#define POLL_INTERVAL G_TIME_SPAN_SECOND
#define GATHER_TIME (30 * G_TIME_SPAN_MILLISECOND) /* for the rest of a burst of events */
#define REST_FACTOR 20 /* the pause after taking in events, as a multiple of what that took */
#define MAX_REST (2 * G_TIME_SPAN_SECOND)
#define NEVER INT64_MAX

/* The lock is pthread's, since ThreadSanitizer cannot see GMutex's futex. */
struct HsWatch
{
  HsWatchFunc func;
  void *data;
  GPtrArray *arguments;

  pthread_mutex_t lock;
  uint32_t n_owners;
  GSource *delivery;     /* in the caller's context; NULL once the watch is freed */
  GMainContext *context; /* the thread's, while it runs */
  HsNews *news;          /* not yet delivered */
  gboolean refresh;
};

static void
unlock_and_release (HsWatch *self)
{
  const gboolean last = --self->n_owners == 0;

  pthread_mutex_unlock (&self->lock);
  if (!last)
    return;
  pthread_mutex_destroy (&self->lock);
  g_clear_pointer (&self->news, hs_news_free);
  g_ptr_array_unref (self->arguments);
  g_free (self);
}

static void
deliver (void *data)
{
  HsWatch *self = data;

  pthread_mutex_lock (&self->lock);
  g_autoptr (HsNews) news = g_steal_pointer (&self->news);
  pthread_mutex_unlock (&self->lock);

  /* The function may free the watch. */
  if (news != NULL)
    self->func (&(HsWatchReport){ news->clips, news->start, news->newest, news->rewritten,
                                  news->trouble, news->searching },
                self->data);
}

/* Keeps what an undelivered report tells only once. */
static void
inherit (HsNews *news, HsNews *earlier)
{
  g_autoptr (GHashTable) told = g_hash_table_new (g_str_hash, g_str_equal);

  if (news->start == NULL)
    news->start = g_steal_pointer (&earlier->start);
  if (news->newest == NULL)
    news->newest = g_steal_pointer (&earlier->newest);
  for (guint i = 0; i < news->rewritten->len; i++)
    g_hash_table_add (told, news->rewritten->pdata[i]);
  for (guint i = 0; i < earlier->rewritten->len; i++)
    if (!g_hash_table_contains (told, earlier->rewritten->pdata[i]))
      g_ptr_array_add (news->rewritten, g_steal_pointer (&earlier->rewritten->pdata[i]));
}

/* Takes @news, which may be NULL. */
static void
post (HsWatch *self, HsNews *news)
{
  if (news == NULL)
    return;
  pthread_mutex_lock (&self->lock);
  g_autoptr (HsNews) earlier = g_steal_pointer (&self->news);
  if (earlier != NULL)
    inherit (news, earlier);
  self->news = news;
  if (self->delivery != NULL)
    g_source_set_ready_time (self->delivery, 0);
  pthread_mutex_unlock (&self->lock);
}

/* Returns FALSE once the watch is freed. */
static gboolean
take_orders (HsWatch *self, gboolean *refresh)
{
  pthread_mutex_lock (&self->lock);
  const gboolean wanted = self->delivery != NULL;
  *refresh = self->refresh;
  self->refresh = FALSE;
  pthread_mutex_unlock (&self->lock);
  return wanted;
}

static void
follow (HsWatch *self, GMainContext *context, GSource *alarm)
{
  g_autoptr (HsSearch) search = hs_search_new (self->arguments, TRUE);
  int64_t poll_time = g_get_monotonic_time () + POLL_INTERVAL, event_time = NEVER, rested = 0;
  gboolean refresh;

  while (take_orders (self, &refresh))
    {
      const int64_t now = g_get_monotonic_time ();

      if (event_time == NEVER && hs_search_has_events (search))
        event_time = MAX (now + GATHER_TIME, rested);
      if (!refresh && !hs_search_is_searching (search) && now < MIN (poll_time, event_time))
        {
          g_source_set_ready_time (alarm, MIN (poll_time, event_time));
          g_main_context_iteration (context, TRUE);
          continue;
        }

      if (refresh)
        hs_search_refresh (search);
      if (now >= poll_time)
        {
          hs_search_poll (search);
          poll_time = g_get_monotonic_time () + POLL_INTERVAL;
        }

      const int64_t start = g_get_monotonic_time ();
      post (self, hs_search_step (search));
      rested = start + MIN ((g_get_monotonic_time () - start) * REST_FACTOR, MAX_REST);
      poll_time = MAX (poll_time, MIN (rested, now + MAX_REST));
      event_time = NEVER;
    }
}

static void
set_context (HsWatch *self, GMainContext *context)
{
  pthread_mutex_lock (&self->lock);
  self->context = context;
  pthread_mutex_unlock (&self->lock);
}

static void *
run (void *data)
{
  HsWatch *self = data;
  GMainContext *context = g_main_context_new ();

  pthread_setname_np (pthread_self (), "halfstop-watch");
  g_main_context_push_thread_default (context);

  GSource *alarm = hs_news_new (NULL, NULL);
  set_context (self, context);
  follow (self, context, alarm);
  set_context (self, NULL);
  g_source_destroy (alarm);
  g_source_unref (alarm);
  g_main_context_pop_thread_default (context);
  g_main_context_unref (context);

  pthread_mutex_lock (&self->lock);
  unlock_and_release (self);
  return NULL;
}

HsWatch *
hs_watch_new (const GPtrArray *arguments, HsWatchFunc func, void *data)
{
  HsWatch *self = g_new0 (HsWatch, 1);
  pthread_t thread;

  self->func = func;
  self->data = data;
  self->arguments = g_ptr_array_new_full (arguments->len, g_free);
  for (guint i = 0; i < arguments->len; i++)
    g_ptr_array_add (self->arguments, g_strdup (arguments->pdata[i]));
  pthread_mutex_init (&self->lock, NULL);
  self->n_owners = 2;
  self->delivery = hs_news_new (deliver, self);

  const int failure = pthread_create (&thread, NULL, run, self);
  if (failure != 0)
    g_error ("cannot start a thread: %s", g_strerror (failure));
  pthread_detach (thread);
  return self;
}

void
hs_watch_refresh (HsWatch *self)
{
  pthread_mutex_lock (&self->lock);
  self->refresh = TRUE;
  if (self->context != NULL)
    g_main_context_wakeup (self->context);
  pthread_mutex_unlock (&self->lock);
}

void
hs_watch_free (HsWatch *self)
{
  pthread_mutex_lock (&self->lock);
  g_source_destroy (self->delivery);
  g_clear_pointer (&self->delivery, g_source_unref);
  if (self->context != NULL)
    g_main_context_wakeup (self->context);
  unlock_and_release (self);
}
