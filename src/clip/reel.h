#pragma once

#include "base/frame-path.h"
#include "clip/clip.h"
#include "mxf/mxf.h"

/* MXF files as the source of frames. Any thread may call these. Errors do not name the file. */

/* The MXF's path, if @path is that of a frame in one; else NULL. @frame may be NULL. Neither this
 * nor the next touches a disk. Never spell such a path by hand: see base/frame-path.h. */
char *hs_reel_split (const char *path, uint32_t *frame);
char *hs_reel_frame_path (const char *file, uint32_t frame);

/* Whether the content is MXF, of any essence. */
gboolean hs_reel_sniff (const HsSource *source);
gboolean hs_reel_is_mxf (const char *file);

/* A new reference. The last few files are remembered for as long as their stamps hold. An ARRI
 * camera's file fails with HS_ERROR_UNKNOWN_FORMAT and what to use instead. */
HsMxf *hs_reel_open (const char *file, GError **error);
HsMxf *hs_reel_read (const HsSource *source, GError **error);

/* The clip of all the frames that the file has now. */
HsClip *hs_reel_clip (const char *file, GError **error);

/* Where a frame lies in an MXF. */
typedef struct
{
  HsMxf *mxf; /* a new reference; NULL for a file of another format */
  uint32_t frame;
  HsExtent image;
} HsReelPlace;

/* The bytes of one frame: a whole file, or a window of an MXF, whose own path gives frame 0. Free
 * it with hs_source_free(). */
HsSource *hs_frame_source_open (const char *path, GError **error);
HsSource *hs_frame_source_open_placed (const char *path, HsReelPlace *place, GError **error);
