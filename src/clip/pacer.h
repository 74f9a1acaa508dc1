#pragma once

#include "clip/course.h"
#include "meta/timecode.h"

enum
{
  HS_PACER_HISTORY = 256
};

/* Decides at each screen refresh which frame is due. Times are in microseconds. */
typedef struct
{
  int64_t number;    /* the frame on show */
  int64_t load_from; /* the first that can still be read in time */
  uint64_t dropped;  /* files that were passed over to keep time */
  double due;        /* when the frame after `number` should appear */
  int64_t shown_at[HS_PACER_HISTORY];
  uint64_t n_shown;
} HsPacer;

typedef struct
{
  const HsClip *clip;
  HsCourse course;
  HsRational rate;
  gboolean keep_time; /* else every frame is shown, however late */
  gboolean (*is_ready) (int64_t number, void *data);
  void *data;
} HsPace;

typedef enum
{
  HS_PACER_WAIT,
  HS_PACER_SHOW, /* `number` has moved on */
  HS_PACER_END,
} HsPacerVerdict;

/* The frame after @number is due at once. */
HsPacer hs_pacer_new (int64_t number, int64_t now);

HsPacerVerdict hs_pacer_tick (HsPacer *self, const HsPace *pace, int64_t now);

/* Frames shown a second over the last two seconds, or -1 while it is too early to say. */
double hs_pacer_achieved (const HsPacer *self, HsRational rate, int64_t now);
