#pragma once

#include "clip/clip.h"
#include "clip/timing.h"

/* Which frame of a second clip goes with each of a first. */

typedef enum
{
  HS_LINEUP_AUTOMATIC, /* the first of the others under which the clips overlap */
  HS_LINEUP_TIMECODE,
  HS_LINEUP_NUMBER,
  HS_LINEUP_START,
} HsLineupRule;

/* A clip with the timing of any one of its frames. */
typedef struct
{
  const HsClip *clip;
  int64_t number;
  HsTiming timing;
} HsTimedClip;

typedef struct
{
  HsLineupRule rule; /* the one that was used */
  int64_t offset;    /* the second's number less the first's */
} HsLineup;

/* Reads the first frame that has a header, of the clip's first few. It waits on the disk. */
HsTimedClip hs_timed_clip_read (const HsClip *clip);

/* How many frames @to comes after @from. FALSE unless both have timecode at one rate. */
gboolean hs_timing_difference (const HsTiming *from, const HsTiming *to, int64_t *frames);

/* Without timecodes to go by, HS_LINEUP_TIMECODE is taken as automatic. */
HsLineup hs_lineup_new (const HsTimedClip *first, const HsTimedClip *second, HsLineupRule rule);
