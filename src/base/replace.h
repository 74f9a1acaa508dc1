#pragma once

#include "base/source.h"

/* Writes a file so that its name always holds either the whole old file or the whole new one. The
 * new one is written beside the old, flushed, and renamed over it. Symbolic links are followed, and
 * mode, owner and extended attributes carry over. Freeing without a commit leaves no trace. */
typedef struct HsReplacement HsReplacement;

typedef enum
{
  HS_REPLACE_NEW_FILE, /* fail with HS_ERROR_EXISTS rather than overwrite */
  HS_REPLACE_ANY_FILE,
} HsReplaceMode;

HsReplacement *hs_replacement_begin (const char *path, HsReplaceMode mode, GError **error);

/* The same for an existing file, whose new file is called @temporary, in the same folder, whenever
 * it needs a name: the caller can then find what a kill left. */
HsReplacement *hs_replacement_begin_named (const char *path, const char *temporary, GError **error);

/* Fails where hs_replacement_begin() would, and creates nothing. */
gboolean hs_replacement_check (const char *path, HsReplaceMode mode, uint64_t *other_links,
                               GError **error);

/* The old file, which is locked against other saves; NULL if there is none. */
const HsSource *hs_replacement_old (const HsReplacement *self);

/* How many other hard links will go on holding the old contents. */
uint64_t hs_replacement_other_links (const HsReplacement *self);

gboolean hs_replacement_write (HsReplacement *self, const void *data, size_t size, GError **error);

/* Appends @source from @offset to its end, and fails if it changed meanwhile. */
gboolean hs_replacement_copy (HsReplacement *self, const HsSource *source, uint64_t offset,
                              GError **error);

/* The same for @size bytes of a long job: it can be cancelled, and keeps the disk writing. */
gboolean hs_replacement_stream (HsReplacement *self, const HsSource *source, uint64_t offset,
                                uint64_t size, GCancellable *cancellable, GError **error);

/* Fails with HS_ERROR_CHANGED_ON_DISK if the old file changed after hs_replacement_begin(). */
gboolean hs_replacement_commit (HsReplacement *self, GError **error);

/* The commit in steps, for many files. The first starts the disk writing, and does not wait.
 * The rename outlasts a power cut only once the folder is flushed. */
void hs_replacement_start_flush (HsReplacement *self);
gboolean hs_replacement_rename (HsReplacement *self, GError **error);
gboolean hs_folder_flush (const char *folder, GError **error);

/* Dates the new file, if its file system allows. Call it after the last write. */
void hs_replacement_set_time (HsReplacement *self, struct timespec modified);

/* Opens an existing file for writing in place, under the checks and the lock of a replacement. */
HsSource *hs_source_open_for_patching (const char *path, GError **error);

/* Fails where that would, without opening the file for writing. */
gboolean hs_patching_check (const char *path, GError **error);

/* Writes all @size bytes at @offset. */
gboolean hs_write_at (int fd, uint64_t offset, const void *data, size_t size, GError **error);

void hs_replacement_free (HsReplacement *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsReplacement, hs_replacement_free)
