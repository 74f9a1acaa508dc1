#pragma once

#include "clip/clip.h"

/* The order in which a clip's frames are played. */
typedef struct
{
  int64_t in; /* frame numbers, both included */
  int64_t out;
  int32_t stride; /* negative for backwards; never 0 */
  gboolean loop;
} HsCourse;

enum
{
  HS_LONGEST_HOLD = 120 /* frames of a gap that are played before the rest is skipped */
};

/* The frame whose picture stands for @number: itself, or in a gap the one that was passed last. */
uint32_t hs_course_source (const HsCourse *self, const HsClip *clip, int64_t number);

/* Moves @number on. FALSE at the end, unless it loops. */
gboolean hs_course_advance (const HsCourse *self, const HsClip *clip, int64_t *number);

/* Where a step by hand leads. It stops at the clip's ends, and leaves a gap for its far side. */
int64_t hs_clip_step (const HsClip *clip, int64_t from, int64_t distance);
