#pragma once

#include "image/frame.h"

/* A row of equal cells along one axis, in samples from a plane's edge. Each covers a part of the
 * range from `low` up to `high`, and what lies outside that is not read. */
typedef struct
{
  double start;
  double step;
  int32_t count;
  int32_t low;
  int32_t high;
} HsCells;

/* Fills the floats of @means with the mean of @plane over each cell, weighted by area. NaN and
 * infinity are left out of a mean, and pass on only where there is nothing else. */
void hs_average_plane (const HsPlane *plane, HsCells across, HsCells down, const HsPlane *means);
