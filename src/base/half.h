#pragma once

#include <stdint.h>

/* IEEE 754 binary16. Both directions give what the F16C instructions give. */

#define HS_HALF_MAX 65504.0f

typedef union
{
  uint32_t bits;
  float value;
} HsFloatBits;

static inline float
hs_half_to_float (uint16_t half)
{
  const uint32_t magnitude = half & 0x7fffu;
  HsFloatBits result;

  if (magnitude >= 0x7c00u)
    result.bits = 0x7f800000u | magnitude << 13 | (magnitude > 0x7c00u ? 0x400000u : 0);
  else if (magnitude >= 0x400u)
    result.bits = (magnitude << 13) + (112u << 23);
  else
    result.value = (float) magnitude * 0x1p-24f;
  result.bits |= (uint32_t) (half & 0x8000u) << 16;
  return result.value;
}

/* Rounds to nearest, ties to even. */
static inline uint16_t
hs_half_from_float (float value)
{
  HsFloatBits input = { .value = value };
  const uint32_t sign = input.bits >> 16 & 0x8000u;
  input.bits &= 0x7fffffffu;

  if (input.bits > 0x7f800000u)
    return (uint16_t) (sign | 0x7e00u | (input.bits >> 13 & 0x3ffu));
  if (input.bits >= 0x47800000u)
    return (uint16_t) (sign | 0x7c00u);
  if (input.bits < 0x38800000u)
    {
      /* Floats near 0.5 are spaced like subnormal halves, so the addition does the rounding. */
      input.value += 0.5f;
      return (uint16_t) (sign | (input.bits - 0x3f000000u));
    }
  const uint32_t rounded = input.bits - (112u << 23) + 0xfffu + (input.bits >> 13 & 1u);
  return (uint16_t) (sign | rounded >> 13);
}
