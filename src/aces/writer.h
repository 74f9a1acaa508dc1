#pragma once

#include "base/replace.h"
#include "image/frame.h"

/* Writes a new ACES container (ST 2065-4), whole or not at all. @frame holds ACES2065-1 in half
 * planes, in one of the four channel sets of 8.16. The writer adds to @attributes those that are
 * required and both digests, and replaces any that describe the stored bytes. Errors do not name
 * @path. */
gboolean hs_aces_write (const char *path, HsReplaceMode mode, const HsFrame *frame,
                        const HsAttributes *attributes, GError **error);

enum
{
  HS_ACES_ALIGNMENT = 4096
};

typedef struct
{
  size_t room; /* if not 0, `free` has this many bytes, and as many more as align the scan lines */
  gboolean standard_type_names; /* stringVector as in 7.15, which OpenEXR does not know */
  GCancellable *cancellable;
} HsAcesWriting;

gboolean hs_aces_write_with (const char *path, HsReplaceMode mode, const HsFrame *frame,
                             const HsAttributes *attributes, const HsAcesWriting *how,
                             GError **error);

/* Gives @header what the writer would, but for `free` and the digests, so that it can be checked.
 */
gboolean hs_aces_describe (HsAttributes *header, const HsFrame *frame, GError **error);
