#pragma once

#include "image/frame.h"

/* Fills row @y of @half_size, whose sides are half those of @plane rounded up, with the means of
 * 2 × 2 samples. Both are half or both float. NaN and infinity are left out of a mean, and pass on
 * only where there is nothing else. */
void hs_reduce_row (const HsPlane *plane, const HsPlane *half_size, int32_t y);
