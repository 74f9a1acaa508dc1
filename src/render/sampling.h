#pragma once

#include "render/renderer.h"

/* Which level of a picture a pane shows, and how it is filtered. */
typedef struct
{
  uint32_t level;
  uint32_t taps;     /* how many texels a device pixel can touch along each axis: 1, 2 or 3 */
  HsPoint footprint; /* of a device pixel, in texels */
  HsAffine to_pane;  /* from the level's texels */
  HsRect shown;      /* in texels, after cropping; may be empty */
} HsSampling;

HsSampling hs_sampling_new (const HsPane *pane);

/* Has enlarged pixels interpolated, rather than shown as blocks. */
void hs_sampling_smooth (HsSampling *self);
