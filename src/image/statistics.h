#pragma once

#include "image/frame.h"

/* Of one plane, without the areas that its file lacked. */
typedef struct
{
  uint64_t n_finite;
  uint64_t n_nan;
  uint64_t n_infinite;
  double min; /* these three cover the finite samples, and are NaN if there is none */
  double max;
  double mean;
} HsStatistics;

/* The result does not depend on the number of workers. */
HsStatistics hs_statistics_measure (const HsFrame *frame, uint32_t plane);

/* The least and greatest finite samples. If there is none, returns FALSE and leaves both. */
gboolean hs_statistics_finite_range (const HsFrame *frame, uint32_t plane, double *min,
                                     double *max);
