#pragma once

#include <stdint.h>
#include <string.h>

/* Several floats at once. A file that uses them is compiled twice, and names its kernels with
 * HS_TWIN: with four lanes, which the compiler maps to SSE2, NEON or plain code, and with eight for
 * AVX2. Both give the same bits. */

#ifdef HS_LANES_AVX2
#include <immintrin.h>
#define HS_N_LANES 8
#define HS_TWIN(name) name##_avx2
#else
#define HS_N_LANES 4
#define HS_TWIN(name) name##_c
#endif

typedef float HsLanes __attribute__ ((vector_size (HS_N_LANES * sizeof (float))));
typedef int32_t HsLaneBits __attribute__ ((vector_size (sizeof (HsLanes))));

static inline HsLanes
hs_lanes_all (float value)
{
  return value - (HsLanes){ 0 };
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
#ifdef HS_LANES_AVX2
  return _mm256_min_ps (a, b);
#elif defined(__SSE__)
  return __builtin_ia32_minps (a, b);
#else
  return (HsLanes) (((a < b) & (HsLaneBits) a) | (~(a < b) & (HsLaneBits) b));
#endif
}

static inline HsLanes
hs_lanes_max (HsLanes a, HsLanes b)
{
#ifdef HS_LANES_AVX2
  return _mm256_max_ps (a, b);
#elif defined(__SSE__)
  return __builtin_ia32_maxps (a, b);
#else
  return -hs_lanes_min (-a, -b);
#endif
}

/* Stores both, taking from @even and @odd in turn. */
static inline void
hs_lanes_store_interleaved (float *values, HsLanes even, HsLanes odd)
{
#ifdef HS_LANES_AVX2
  const HsLanes low = _mm256_unpacklo_ps (even, odd);
  const HsLanes high = _mm256_unpackhi_ps (even, odd);

  hs_lanes_store (values, _mm256_permute2f128_ps (low, high, 0x20));
  hs_lanes_store (values + HS_N_LANES, _mm256_permute2f128_ps (low, high, 0x31));
#else
  hs_lanes_store (values, (HsLanes){ even[0], odd[0], even[1], odd[1] });
  hs_lanes_store (values + HS_N_LANES, (HsLanes){ even[2], odd[2], even[3], odd[3] });
#endif
}
