#pragma once

#include "clip/clip.h"

/* The frames that @path stands for, in order, as a new array of paths: a file is itself, or an
 * MXF's frames; a folder is the frames in it, clip by clip, or its MXF files' if it has no others;
 * a pattern (a.####.exr, a.#.exr, a.%04d.exr) is those that match. The array is never empty, and
 * errors name @path. A name that is none of these comes back as it is, so that opening it gives the
 * cause. */
GPtrArray *hs_paths_expand (const char *path, GError **error);

/* Frame numbers, as file names give them. Both ends are included. */
typedef struct
{
  int64_t first;
  int64_t last;
} HsFrameRange;

/* Reads "1001-1024", "-5--1" or a single number. */
gboolean hs_frame_range_parse (const char *text, HsFrameRange *range, GError **error);

/* Lets the calls for many files of one folder list it once. */
GHashTable *hs_paths_listings_new (void);

/* The clip that this file is a frame of. Its frames give one object for as long as @listings lasts.
 */
HsClip *hs_paths_listed_clip (const char *path, GHashTable *listings);

/* hs_paths_expand(), keeping the frames in @range. A name without a number is in no range. If there
 * are frames but none in @range, the error is HS_ERROR_INVALID_VALUE. @range and @listings may be
 * NULL. */
GPtrArray *hs_paths_expand_range (const char *path, const HsFrameRange *range, GHashTable *listings,
                                  GError **error);
