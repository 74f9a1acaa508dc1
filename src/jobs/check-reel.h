#pragma once

#include "jobs/check-file.h"
#include "mxf/check.h"

/* The check of an MXF file: what is wrong with the file itself, and what its frames are held
 * against. Immutable; it holds no file open. */
typedef struct
{
  char *path;
  HsMxf *mxf;
  GPtrArray *findings; /* of HsFinding, the gravest first */
  HsMxfImage first;    /* the first whose header is whole; its `check` is NULL if none was found */
} HsReelCheck;

/* At HS_CHECK_HEADER it takes the index on trust, and takes a moment however long the file is. At
 * any other depth it finds each frame in the essence, and checks the keys and the index. Errors
 * name the file. */
HsReelCheck *hs_reel_check_new (const char *path, HsCheckDepth depth, GCancellable *cancellable,
                                GError **error);
void hs_reel_check_free (HsReelCheck *self);

/* Holds one frame against ST 2065-4 and ST 2065-5. The verdict has no `file_findings`. May be
 * called from several threads. Errors name the frame. */
HsVerdict *hs_reel_check_frame (const HsReelCheck *self, uint32_t frame, HsCheckDepth depth,
                                GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsReelCheck, hs_reel_check_free)
