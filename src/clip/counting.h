#pragma once

#include "clip/timing.h"

/* Follows timecode along a clip. One header may leave open the rate, whether frames share labels,
 * and which of those that do this one is. The frames that follow it tell. Starts as zeros. */
typedef struct
{
  GArray *ways;   /* of HsTiming: each reading of frame `anchor` that has held so far */
  int64_t anchor; /* the first frame since the last break */
  HsTiming start; /* the likeliest reading of the first frame that has a timecode */
  gboolean doubt; /* another reading of that frame fits as well */
  gboolean broken;
} HsCounting;

/* Whether the frame runs on from the one before. If not, counting starts again from it. @number
 * rises from call to call. */
gboolean hs_counting_next (HsCounting *self, int64_t number, const HsTiming *timing);

/* What frame @number should have. It has no timecode if the frame before had none. */
HsTiming hs_counting_due (const HsCounting *self, int64_t number);

void hs_counting_clear (HsCounting *self);
