#pragma once

/* The arithmetic of colours, which the counted pixels and the targets must share. */

#include "analysis/scope.h"
#include "base/half.h"
#include "color/curves.h"
#include "color/matrix.h"

#include <math.h>

/* ITU-R BT.709-6, 3.2 and 3.3 */
#define LUMA_RED 0.2126f
#define LUMA_BLUE 0.0722f
#define LUMA_GREEN (1 - LUMA_RED - LUMA_BLUE)

/* A colour on its way through a row. */
typedef struct
{
  float values[3];
} Color;

HsMatrix hs_scope_to_acescg (const HsInputColor *color);

/* NaN gives @low. */
static inline float
clamp (float value, float low, float high)
{
  return value > low ? (value < high ? value : high) : low;
}

static inline float
luma (Color color)
{
  return LUMA_RED * color.values[0] + LUMA_GREEN * color.values[1] + LUMA_BLUE * color.values[2];
}

/* ACEScct (Academy S-2016-001) in stops. Its toe keeps the noise of shadows near the centre. */
static inline Color
to_log (const HsMatrix *to_acescg, Color linear)
{
  Color result;

  for (size_t c = 0; c < 3; c++)
    {
      const double *row = to_acescg->m[c];
      const float value = clamp ((float) (row[0] * linear.values[0] + row[1] * linear.values[1]
                                          + row[2] * linear.values[2]),
                                 0, HS_HALF_MAX);

      result.values[c] =
          value > HS_ACESCCT_TOE_LIGHT
              ? log2f (value)
              : -7 + (value - HS_ACESCCT_TOE_LIGHT) * (HS_ACESCCT_TOE_SLOPE * HS_ACESCCT_STOPS);
    }
  return result;
}

static inline double
chroma_limit (HsScopeScale scale)
{
  return scale == HS_SCOPE_STOPS ? 3.25 : 0.65;
}

static inline HsChroma
chroma_of (HsScopeScale scale, Color coded)
{
  const double per_limit = 1 / chroma_limit (scale);
  const float y = luma (coded);

  return (HsChroma){ (coded.values[2] - y) * (per_limit / (2 * (1 - LUMA_BLUE))),
                     (coded.values[0] - y) * (per_limit / (2 * (1 - LUMA_RED))) };
}
