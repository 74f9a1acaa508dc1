#pragma once

#include <stdint.h>
#include <string.h>

/* Four floats at once, which the compiler maps to SSE2, NEON or plain code. */

enum
{
  HS_N_LANES = 4
};

typedef float HsLanes __attribute__ ((vector_size (HS_N_LANES * sizeof (float))));
typedef int32_t HsLaneBits __attribute__ ((vector_size (sizeof (HsLanes))));

static inline HsLanes
hs_lanes_all (float value)
{
  return (HsLanes){ value, value, value, value };
}

static inline HsLanes
hs_lanes_load (const float *values)
{
  HsLanes lanes;
  memcpy (&lanes, values, sizeof lanes);
  return lanes;
}

static inline void
hs_lanes_store (float *values, HsLanes lanes)
{
  memcpy (values, &lanes, sizeof lanes);
}

static inline HsLanes
hs_lanes_abs (HsLanes a)
{
  return (HsLanes) ((HsLaneBits) a & INT32_MAX);
}

static inline HsLanes
hs_lanes_min (HsLanes a, HsLanes b)
{
#ifdef __SSE__
  return __builtin_ia32_minps (a, b);
#else
  return (HsLanes) (((a < b) & (HsLaneBits) a) | (~(a < b) & (HsLaneBits) b));
#endif
}

static inline HsLanes
hs_lanes_max (HsLanes a, HsLanes b)
{
#ifdef __SSE__
  return __builtin_ia32_maxps (a, b);
#else
  return -hs_lanes_min (-a, -b);
#endif
}

/* Stores eight values, taking from @even and @odd in turn. */
static inline void
hs_lanes_store_interleaved (float *values, HsLanes even, HsLanes odd)
{
  hs_lanes_store (values, (HsLanes){ even[0], odd[0], even[1], odd[1] });
  hs_lanes_store (values + HS_N_LANES, (HsLanes){ even[2], odd[2], even[3], odd[3] });
}
