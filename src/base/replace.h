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

/* Fails where hs_replacement_begin() would, and creates nothing. */
gboolean hs_replacement_check (const char *path, HsReplaceMode mode, uint64_t *other_links,
                               GError **error);

/* How many other hard links will go on holding the old contents. */
uint64_t hs_replacement_other_links (const HsReplacement *self);

gboolean hs_replacement_write (HsReplacement *self, const void *data, size_t size, GError **error);

/* Appends @source from @offset to its end, and fails if it changed meanwhile. */
gboolean hs_replacement_copy (HsReplacement *self, const HsSource *source, uint64_t offset,
                              GError **error);

/* Fails with HS_ERROR_CHANGED_ON_DISK if the old file changed after hs_replacement_begin(). */
gboolean hs_replacement_commit (HsReplacement *self, GError **error);

void hs_replacement_free (HsReplacement *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsReplacement, hs_replacement_free)
