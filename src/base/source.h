#pragma once

#include "base/error.h"

#include <sys/stat.h>

/* Tells one state of a file from another. */
typedef struct
{
  uint64_t device;
  uint64_t inode;
  uint64_t size;
  struct timespec modified;
} HsStamp;

HsStamp hs_stamp_from_stat (const struct stat *status);
gboolean hs_stamp_equal (const HsStamp *a, const HsStamp *b);

/* A regular file open for reading. Media is never mapped, so a pulled card is an error, not SIGBUS.
 * Keep one only while reading: an open file stops its card from being ejected. */
typedef struct
{
  int fd;
  HsStamp stamp;
  uint64_t origin; /* where offset 0 lies in the file: 0, but for a window */
} HsSource;

HsSource *hs_source_open (const char *path, GError **error);

/* Fails with HS_ERROR_CHANGED_ON_DISK unless the file is still as @expected. */
HsSource *hs_source_reopen (const char *path, const HsStamp *expected, GError **error);

void hs_source_free (HsSource *self);

/* The @size bytes at @offset, or as many as there are, as if they were a file: its stamp has that
 * size. It borrows the descriptor, and is not freed. */
HsSource hs_source_window (const HsSource *self, uint64_t offset, uint64_t size);

/* How many of the @size bytes at @offset the file has. */
uint64_t hs_source_available (const HsSource *self, uint64_t offset, uint64_t size);

/* Reads exactly @size bytes. May be called from several threads. */
gboolean hs_source_read (const HsSource *self, uint64_t offset, void *data, size_t size,
                         GError **error);

/* The same, in slices that the workers share, for tens of megabytes. */
gboolean hs_source_read_large (const HsSource *self, uint64_t offset, void *data, size_t size,
                               GCancellable *cancellable, GError **error);

gboolean hs_fail_changed_on_disk (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsSource, hs_source_free)
