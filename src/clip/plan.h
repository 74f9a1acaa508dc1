#pragma once

#include "clip/course.h"

/* Where the user is in a clip and where they are heading. */
typedef struct
{
  HsCourse course;
  int64_t number;    /* the frame that is wanted now, or is on show while playing */
  int64_t load_from; /* later than `number` when playback has fallen behind */
  gboolean playing;
  gboolean read_ahead;
} HsAim;

/* The frames worth having, most wanted first: a new array of at most @capacity int64_t numbers. */
GArray *hs_plan_new (const HsClip *clip, const HsAim *aim, size_t capacity);
