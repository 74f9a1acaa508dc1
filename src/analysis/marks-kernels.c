#include "analysis/marks-private.h"
#include "arriraw/lanes.h"

#include <math.h>

/* A bit for each lane that is true, placed for the pixels from @x on. */
static inline uint64_t
bits_of (HsLaneBits truth, int32_t x)
{
#ifdef HS_LANES_AVX2
  const uint64_t bits = (uint32_t) _mm256_movemask_ps ((HsLanes) truth);
#elif defined(__SSE__)
  const uint64_t bits = (uint32_t) __builtin_ia32_movmskps ((HsLanes) truth);
#else
  const uint64_t bits =
      (uint32_t) ((truth[0] & 1) | (truth[1] & 2) | (truth[2] & 4) | (truth[3] & 8));
#endif
  return bits << (x & (HS_MASK_WORD - 1));
}

static inline HsLanes
only_where (HsLaneBits truth, HsLanes values)
{
  return (HsLanes) (truth & (HsLaneBits) values);
}

static float
largest (const float *values, int32_t count)
{
  HsLanes most[2] = { 0 };
  float result = 0;

  for (int32_t x = 0; x < count; x += 2 * HS_N_LANES)
    {
      const HsLanes a = hs_lanes_load (values + x), b = hs_lanes_load (values + x + HS_N_LANES);

      most[0] = hs_lanes_max (most[0], only_where (a < INFINITY, a));
      most[1] = hs_lanes_max (most[1], only_where (b < INFINITY, b));
    }
  for (int32_t lane = 0; lane < HS_N_LANES; lane++)
    result = MAX (result, MAX (most[0][lane], most[1][lane]));
  return result;
}

static void
at_least (const float *values, int32_t count, float level, uint64_t *bits)
{
  for (int32_t start = 0; start < count; start += HS_MASK_WORD)
    {
      uint64_t word = 0;

      for (int32_t x = start; x < start + HS_MASK_WORD; x += HS_N_LANES)
        word |= bits_of (hs_lanes_load (values + x) >= level, x);
      *bits++ |= word;
    }
}

static gboolean
is_faultless (const float *values)
{
  HsLaneBits good = ~(HsLaneBits){ 0 };

  for (int32_t x = 0; x < HS_MASK_WORD; x += HS_N_LANES)
    good &= (hs_lanes_load (values + x) >= 0) & (hs_lanes_load (values + x) < INFINITY);
  return bits_of (~good, 0) == 0;
}

static void
faults (const float *values, int32_t count, uint64_t *nan, uint64_t *infinite, uint64_t *negative,
        float *lowest)
{
  for (int32_t word = 0; word < count / HS_MASK_WORD; word++)
    {
      const int32_t start = word * HS_MASK_WORD;
      uint64_t numbers = 0, infinities = 0, negatives = 0;

      if (is_faultless (values + start))
        continue;
      for (int32_t x = start; x < start + HS_MASK_WORD; x += HS_N_LANES)
        {
          const HsLanes value = hs_lanes_load (values + x), size = hs_lanes_abs (value);

          numbers |= bits_of (size <= INFINITY, x);
          infinities |= bits_of (size == INFINITY, x);
          negatives |= bits_of (value < 0, x);
          if (negative != NULL)
            hs_lanes_store (lowest + x, hs_lanes_min (hs_lanes_load (lowest + x),
                                                      only_where (size < INFINITY, value)));
        }
      nan[word] |= ~numbers;
      infinite[word] |= infinities;
      if (negative != NULL)
        negative[word] |= negatives;
    }
}

static void
smooth (const float *a, const float *b, const float *c, int32_t count, float *result)
{
  for (int32_t x = 0; x < count; x += HS_N_LANES)
    hs_lanes_store (result + x, (hs_lanes_load (a + x) + hs_lanes_load (c + x)) * 0.25f
                                    + hs_lanes_load (b + x) * 0.5f);
}

/* The strength of an edge between @before and @after, or 0. A comparison with NaN is false, so
 * values that are not finite make no edge. */
static inline HsLanes
edge (const HsEdgeRows *rows, const float *far_before, const float *before, const float *after,
      const float *far_after)
{
  const HsLanes a = hs_lanes_load (before), b = hs_lanes_load (after);
  const HsLanes wide = hs_lanes_abs (hs_lanes_load (far_after) - hs_lanes_load (far_before));
  const HsLanes strength = hs_lanes_abs (b - a) - rows->blur * wide;

  return only_where (
      strength > rows->contrast * (hs_lanes_abs (a) + hs_lanes_abs (b) + rows->floor), strength);
}

static void
edges (const HsEdgeRows *given, int32_t count, uint64_t *bits, float *strengths)
{
  const HsEdgeRows rows = *given;

  for (int32_t start = 0; start < count; start += HS_MASK_WORD)
    {
      uint64_t word = 0;

      for (int32_t x = start; x < start + HS_MASK_WORD; x += HS_N_LANES)
        {
          const float *here = rows.along + x;
          const HsLanes strength = hs_lanes_max (
              edge (&rows, here - HS_PEAKING_REACH, here - 1, here + 1, here + HS_PEAKING_REACH),
              edge (&rows, rows.across[0] + x, rows.across[1] + x, rows.across[2] + x,
                    rows.across[3] + x));

          hs_lanes_store (strengths + x, strength);
          word |= bits_of (strength > 0, x);
        }
      *bits++ |= word;
    }
}

const HsMarkKernels HS_TWIN (hs_mark_kernels) = { largest, at_least, faults, smooth, edges };
