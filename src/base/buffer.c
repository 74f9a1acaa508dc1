#include "base/buffer.h"

#include <stdlib.h>
#include <sys/mman.h>

#define PAGE ((size_t) 4096)
#define HUGE_PAGE ((size_t) 2 << 20)
#define POOL_BYTES ((size_t) 512 << 20)
#define POOL_BUFFERS 32

static GMutex pool_lock;
static GQueue pool = G_QUEUE_INIT; /* most recently freed first */
static size_t pooled_bytes;

static HsBuffer *
take_from_pool (size_t size)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_lock);

  for (GList *link = pool.head; link != NULL; link = link->next)
    {
      HsBuffer *buffer = link->data;
      if (buffer->capacity >= size && buffer->capacity - size <= size / 8)
        {
          pooled_bytes -= buffer->capacity;
          g_queue_delete_link (&pool, link);
          return buffer;
        }
    }
  return NULL;
}

HsBuffer *
hs_buffer_new (size_t size, GError **error)
{
  const size_t capacity = (CLAMP (size, 1, SIZE_MAX - PAGE) + PAGE - 1) / PAGE * PAGE;
  HsBuffer *self = take_from_pool (capacity);
  if (self != NULL)
    return self;

  void *data = NULL;
  if (capacity > PTRDIFF_MAX
      || posix_memalign (&data, capacity >= HUGE_PAGE ? HUGE_PAGE : PAGE, capacity) != 0)
    {
      g_autofree char *amount = g_format_size (size);
      hs_error_set (error, HS_ERROR_LIMIT, _ ("there is not enough memory for %s of pixels"),
                    amount);
      return NULL;
    }
#ifdef MADV_HUGEPAGE
  if (capacity >= HUGE_PAGE)
    madvise (data, capacity, MADV_HUGEPAGE);
#endif
  self = g_new (HsBuffer, 1);
  *self = (HsBuffer){ data, capacity };
  return self;
}

void
hs_buffer_free (HsBuffer *self)
{
  if (self == NULL)
    return;

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_lock);
  g_queue_push_head (&pool, self);
  pooled_bytes += self->capacity;
  while (pooled_bytes > POOL_BYTES || pool.length > POOL_BUFFERS)
    {
      HsBuffer *oldest = g_queue_pop_tail (&pool);
      pooled_bytes -= oldest->capacity;
      free (oldest->data);
      g_free (oldest);
    }
}
