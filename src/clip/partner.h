#pragma once

#include "clip/clip.h"
#include "clip/document.h"

/* Finds the other eye of a clip whose eyes are in separate files. */

/* @path with left and right exchanged, as words or as L and R, in its name and its last two
 * folders. A new array of the readings, with more exchanged in each; empty if the path names no
 * eye. */
GPtrArray *hs_eye_paths_swapped (const char *path, HsEye *eye);

/* The eye that ARRIRAW's Image Channel, or a lone part's `view`, says that the file holds. */
gboolean hs_document_lone_eye (const HsDocument *document, HsEye *eye);

/* A frame of the other eye's clip, or NULL; @eye is that of @clip itself. @document is any frame of
 * @clip, and @listed (may be NULL) holds other clips to look among. It waits on the disk. */
char *hs_partner_find (const HsClip *clip, const HsDocument *document, const GPtrArray *listed,
                       HsEye *eye, GCancellable *cancellable);
