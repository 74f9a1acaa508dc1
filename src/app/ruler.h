#pragma once

#include "clip/clip.h"

#include <math.h>

/* Lays frame numbers along a width. Each frame has an equal stretch, which may be under a pixel. */
typedef struct
{
  int64_t first;
  int64_t count;
  double width;
} HsRuler;

static inline HsRuler
hs_ruler_new (const HsClip *clip, double width)
{
  return (HsRuler){ hs_clip_first (clip), hs_clip_last (clip) - hs_clip_first (clip) + 1,
                    MAX (width, 1) };
}

/* The left edge of the frame. */
static inline double
hs_ruler_x (const HsRuler *self, int64_t number)
{
  return (double) (number - self->first) * self->width / (double) self->count;
}

static inline double
hs_ruler_centre (const HsRuler *self, int64_t number)
{
  return (hs_ruler_x (self, number) + hs_ruler_x (self, number + 1)) / 2;
}

static inline int64_t
hs_ruler_number (const HsRuler *self, double x)
{
  const int64_t offset = (int64_t) floor (CLAMP (x / self->width, 0, 1) * (double) self->count);
  return self->first + MIN (offset, self->count - 1);
}
