#pragma once

#include "analysis/placed.h"
#include "image/statistics.h"

#include <gio/gio.h>

/* Of a box of pixels, without those that the file lacked. */
typedef struct
{
  HsBox box;
  int32_t row_step; /* 1 if every row was read */
  uint64_t n_pixels;
  uint64_t n_not_finite;             /* pixels with NaN or infinity in any channel */
  HsStatistics channels[HS_N_SLOTS]; /* stored values; a subsampled one counts for each pixel */
  HsStatistics luminance;            /* linear; it counts nothing in data */
} HsRegionStatistics;

/* Measures the part of @box that lies in the data window. If that has more than @max_pixels, it
 * reads evenly spaced rows with about that many. Once cancelled, the result means nothing. */
HsRegionStatistics hs_region_measure (const HsPicture *picture, const HsInputColor *color,
                                      HsBox box, int64_t max_pixels, GCancellable *cancellable);
