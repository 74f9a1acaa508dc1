#include "base/source.h"

#include "base/workers.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define SLICE ((size_t) 4 << 20)

HsStamp
hs_stamp_from_stat (const struct stat *status)
{
  return (HsStamp){ status->st_dev, status->st_ino, (uint64_t) status->st_size, status->st_mtim };
}

gboolean
hs_stamp_equal (const HsStamp *a, const HsStamp *b)
{
  return a->device == b->device && a->inode == b->inode && a->size == b->size
         && a->modified.tv_sec == b->modified.tv_sec && a->modified.tv_nsec == b->modified.tv_nsec;
}

gboolean
hs_fail_changed_on_disk (GError **error)
{
  return hs_fail (error, HS_ERROR_CHANGED_ON_DISK,
                  _ ("the file has changed on disk since it was opened"));
}

HsSource *
hs_source_open (const char *path, GError **error)
{
  g_autoptr (HsSource) self = g_new0 (HsSource, 1);
  struct stat status;

  /* Without O_NONBLOCK, opening a named pipe waits for a writer. */
  self->fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  if (self->fd < 0 || fstat (self->fd, &status) != 0)
    {
      hs_fail_errno (error, _ ("cannot open the file"));
      return NULL;
    }
  if (!S_ISREG (status.st_mode))
    {
      hs_error_set (error, HS_ERROR_IO, "%s",
                    S_ISDIR (status.st_mode) ? _ ("this is a folder, not a file")
                                             : _ ("this is a pipe or a device, not a file"));
      return NULL;
    }
  self->stamp = hs_stamp_from_stat (&status);
  return g_steal_pointer (&self);
}

HsSource *
hs_source_reopen (const char *path, const HsStamp *expected, GError **error)
{
  g_autoptr (HsSource) self = hs_source_open (path, error);

  if (self != NULL && !hs_stamp_equal (&self->stamp, expected))
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
hs_source_free (HsSource *self)
{
  if (self->fd >= 0)
    close (self->fd);
  g_free (self);
}

HsSource
hs_source_window (const HsSource *self, uint64_t offset, uint64_t size)
{
  HsSource window = *self;

  window.origin += offset;
  window.stamp.size = hs_source_available (self, offset, size);
  return window;
}

uint64_t
hs_source_available (const HsSource *self, uint64_t offset, uint64_t size)
{
  return offset >= self->stamp.size ? 0 : MIN (size, self->stamp.size - offset);
}

gboolean
hs_source_read (const HsSource *self, uint64_t offset, void *data, size_t size, GError **error)
{
  /* Beyond a window lie another frame's bytes. */
  if (self->origin > 0 && hs_source_available (self, offset, size) < size)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("the frame is cut short"));
  for (size_t done = 0; done < size;)
    {
      const ssize_t count = pread (self->fd, (uint8_t *) data + done, size - done,
                                   (off_t) (self->origin + offset + done));
      if (count == 0)
        return hs_fail (error, HS_ERROR_IO, _ ("the file became shorter while it was being read"));
      if (count < 0 && errno != EINTR)
        return hs_fail_errno (error, _ ("cannot read the file"));
      done += (size_t) MAX (count, 0);
    }
  return TRUE;
}

typedef struct
{
  const HsSource *source;
  uint64_t offset;
  uint8_t *data;
  size_t size;
  GCancellable *cancellable;
  GError *first_error;
} LargeRead;

static void
read_slice (void *data, size_t slice, uint32_t worker)
{
  LargeRead *job = data;
  const size_t start = slice * SLICE;
  GError *error = NULL;

  if (g_atomic_pointer_get (&job->first_error) != NULL)
    return;
  if (!g_cancellable_set_error_if_cancelled (job->cancellable, &error))
    hs_source_read (job->source, job->offset + start, job->data + start,
                    MIN (SLICE, job->size - start), &error);
  if (error != NULL && !g_atomic_pointer_compare_and_exchange (&job->first_error, NULL, error))
    g_error_free (error);
}

gboolean
hs_source_read_large (const HsSource *self, uint64_t offset, void *data, size_t size,
                      GCancellable *cancellable, GError **error)
{
  LargeRead job = { self, offset, data, size, cancellable, NULL };

  hs_workers_run ((size + SLICE - 1) / SLICE, read_slice, &job);
  if (job.first_error == NULL)
    return TRUE;
  g_propagate_error (error, job.first_error);
  return FALSE;
}
