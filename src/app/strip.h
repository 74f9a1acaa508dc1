#pragma once

#include "app/ruler.h"

/* Where a column of the timeline holds several frames, the later kind wins. */
typedef enum
{
  HS_FRAME_ON_DISK,
  HS_FRAME_CACHED,
  HS_FRAME_MISSING,
  HS_FRAME_DAMAGED,
  HS_FRAME_EDITED,
  HS_N_FRAME_STATES,
} HsFrameState;

/* A new array of one HsFrameState a column, each a uint8_t, with the clip's gaps filled in. */
GByteArray *hs_strip_new (const HsClip *clip, const HsRuler *ruler);

/* Each of the int64_t @numbers shows in at least one column. */
void hs_strip_mark (GByteArray *strip, const HsRuler *ruler, const GArray *numbers,
                    HsFrameState state);
