#pragma once

#include "base/error.h"

/* The frames of one sequence as they were when its folder was listed, or a lone file. Counted and
 * immutable. It has at least one frame, and none of these calls touches a disk.
 *
 * An index counts the files from 0. A number is the one in a file's name, so numbers rise with the
 * index and may have gaps. A file without a number is frame 1 of its own clip.
 *
 * An MXF file is one clip, numbered from 0. Its frames have the paths of base/frame-path.h. */
typedef struct HsClip HsClip;

/* A clip of this file alone, to show while its folder is listed. */
HsClip *hs_clip_new_for_file (const char *path);

/* @paths are the consecutive frames of one sequence, which need not exist yet. */
HsClip *hs_clip_new_for_frames (const GPtrArray *paths);

/* @count frames of an MXF file, from @first. */
HsClip *hs_clip_new_for_mxf (const char *file, uint32_t first, uint32_t count);

HsClip *hs_clip_ref (const HsClip *self);
void hs_clip_unref (HsClip *self);

/* Whether both are listings of one sequence, whatever frames each has. */
gboolean hs_clip_is_same (const HsClip *a, const HsClip *b);

const char *hs_clip_folder (const HsClip *self);

/* NULL unless the frames are in an MXF file. */
const char *hs_clip_mxf_path (const HsClip *self);

/* Printable: "a.####.exr", or a lone file's name. */
const char *hs_clip_title (const HsClip *self);

/* FALSE for a file without a frame number in its name. */
gboolean hs_clip_is_numbered (const HsClip *self);

uint32_t hs_clip_length (const HsClip *self);
char *hs_clip_path (const HsClip *self, uint32_t index);

/* Numbers lie within ±2^61, so their differences do not overflow. */
int64_t hs_clip_number (const HsClip *self, uint32_t index);

/* The index of the first frame whose number is @number or more; the length if there is none. */
uint32_t hs_clip_search (const HsClip *self, int64_t number);

/* Finds the number of the frame that has this path. An MXF's own path gives the first.
 * @number may be NULL. */
gboolean hs_clip_find_path (const HsClip *self, const char *path, int64_t *number);

static inline int64_t
hs_clip_first (const HsClip *self)
{
  return hs_clip_number (self, 0);
}

static inline int64_t
hs_clip_last (const HsClip *self)
{
  return hs_clip_number (self, hs_clip_length (self) - 1);
}

static inline gboolean
hs_clip_has (const HsClip *self, int64_t number)
{
  const uint32_t index = hs_clip_search (self, number);
  return index < hs_clip_length (self) && hs_clip_number (self, index) == number;
}

/* An empty array that owns its clips. */
static inline GPtrArray *
hs_clips_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsClip, hs_clip_unref)
