#pragma once

#include "analysis/difference.h"

/* Along one axis, position p of the first side lies on `origin + step * p` of the second. */
typedef struct
{
  int64_t origin;
  int32_t step; /* 1, or -1 for a mirror image */
} HsAxisMap;

typedef struct
{
  const HsFrame *frames[2];
  HsAxisMap x;
  HsAxisMap y;
  HsBox area; /* in both data windows, in the first's coordinates; not empty */
  double tolerance;
} HsDifferenceScan;

/* Fills in the figures of @result, whose channels are named already. FALSE if it was cancelled. */
gboolean hs_difference_scan (const HsDifferenceScan *scan, HsDifference *result,
                             GCancellable *cancellable);
