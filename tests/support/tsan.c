/* The system's GLib is not instrumented, and its locks are bare futexes. The linker sends our calls
 * through here, so that ThreadSanitizer learns the order that they give. */

#include <glib.h>

void __tsan_acquire (void *address);
void __tsan_release (void *address);

#define WRAP(type, name, ...)                                                                      \
  type __real_##name (__VA_ARGS__);                                                                \
  type __wrap_##name (__VA_ARGS__);                                                                \
  type __wrap_##name (__VA_ARGS__)

WRAP (void, g_mutex_lock, GMutex *mutex)
{
  __real_g_mutex_lock (mutex);
  __tsan_acquire (mutex);
}

WRAP (void, g_mutex_unlock, GMutex *mutex)
{
  __tsan_release (mutex);
  __real_g_mutex_unlock (mutex);
}

WRAP (void, g_cond_wait, GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  __real_g_cond_wait (cond, mutex);
  __tsan_acquire (mutex);
}

WRAP (gboolean, g_cond_wait_until, GCond *cond, GMutex *mutex, gint64 end)
{
  __tsan_release (mutex);
  const gboolean signalled = __real_g_cond_wait_until (cond, mutex, end);
  __tsan_acquire (mutex);
  return signalled;
}

static _Thread_local GDestroyNotify pending_clear;

static void
clear_last_reference (void *box)
{
  __tsan_acquire (box);
  if (pending_clear != NULL)
    pending_clear (box);
}

WRAP (void, g_atomic_rc_box_release_full, void *box, GDestroyNotify clear)
{
  pending_clear = clear;
  __tsan_release (box);
  __real_g_atomic_rc_box_release_full (box, clear_last_reference);
}

static void
run_pooled (void *item, void *func)
{
  __tsan_acquire (item);
  ((GFunc) func) (item, NULL);
}

WRAP (GThreadPool *, g_thread_pool_new, GFunc func, void *data, int threads, gboolean exclusive,
      GError **error)
{
  g_assert_null (data);
  return __real_g_thread_pool_new (run_pooled, (void *) func, threads, exclusive, error);
}

WRAP (gboolean, g_thread_pool_push, GThreadPool *pool, void *item, GError **error)
{
  __tsan_release (item);
  return __real_g_thread_pool_push (pool, item, error);
}

WRAP (gboolean, g_once_init_enter, volatile void *location)
{
  const gboolean first = (__real_g_once_init_enter) (location);
  __tsan_acquire ((void *) location);
  return first;
}

WRAP (void, g_once_init_leave, volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  __real_g_once_init_leave (location, result);
}
