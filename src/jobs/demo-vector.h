#pragma once

#include <math.h>
#include <stdint.h>

/* A point or direction in metres (x right, y up, z away), or a linear Rec. 709 colour with its
 * alpha last. */
typedef float HsVector __attribute__ ((vector_size (4 * sizeof (float))));

static inline float
hs_dot (HsVector a, HsVector b)
{
  const HsVector product = a * b;
  return product[0] + product[1] + product[2];
}

static inline HsVector
hs_cross (HsVector a, HsVector b)
{
  return (HsVector){ a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                     a[0] * b[1] - a[1] * b[0] };
}

static inline HsVector
hs_normalise (HsVector a)
{
  return a * (1 / sqrtf (hs_dot (a, a)));
}

static inline HsVector
hs_mix (HsVector a, HsVector b, float share)
{
  return a + (b - a) * share;
}

static inline float
hs_positive (float value)
{
  return value > 0 ? value : 0;
}

/* Eases from 0 at @from to 1 at @to. */
static inline float
hs_ease (float from, float to, float value)
{
  const float share = (value - from) / (to - from);
  return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}

/* Falls from 1 at 0 much as exp (-value) does, for a fraction of the cost. */
static inline float
hs_decay (float value)
{
  return 1 / (1 + value * (1 + value * (0.5f + value * 0.25f)));
}
