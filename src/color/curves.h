#pragma once

#include "color/space.h"

#include <math.h>

/* The transfer curves, inline since they run for each sample. picture.frag has them in GLSL. */

/* Academy S-2016-001: a straight toe, and above it (log₂ light + offset) ÷ stops. */
#define HS_ACESCCT_TOE_LIGHT 0.0078125f
#define HS_ACESCCT_TOE_CODE 0.155251141552511f
#define HS_ACESCCT_TOE_SLOPE 10.5402377416545f
#define HS_ACESCCT_BLACK 0.0729055341958355f
#define HS_ACESCCT_OFFSET 9.72f
#define HS_ACESCCT_STOPS 17.52f

/* Larger codes would overflow a float. */
#define HS_ACESCCT_CEILING 3.0f

static inline float
hs_acescct_to_light (float code)
{
  return code > HS_ACESCCT_TOE_CODE
             ? exp2f (MIN (code, HS_ACESCCT_CEILING) * HS_ACESCCT_STOPS - HS_ACESCCT_OFFSET)
             : (code - HS_ACESCCT_BLACK) / HS_ACESCCT_TOE_SLOPE;
}

/* IEC 61966-2-1 */
static inline float
hs_srgb_to_light (float code)
{
  return code > 0.04045f ? powf ((code + 0.055f) / 1.055f, 2.4f) : code / 12.92f;
}

/* Mirrored below zero. */
static inline float
hs_power_to_light (float code, float gamma)
{
  return copysignf (powf (fabsf (code), gamma), code);
}

static inline float
hs_encoding_to_light (HsEncoding encoding, float code)
{
  switch (encoding)
    {
    case HS_ENCODING_ACESCCT:
      return hs_acescct_to_light (code);
    case HS_ENCODING_SRGB:
      return hs_srgb_to_light (code);
    case HS_ENCODING_GAMMA_18:
      return hs_power_to_light (code, 1.8f);
    case HS_ENCODING_GAMMA_22:
      return hs_power_to_light (code, 2.2f);
    case HS_ENCODING_GAMMA_24:
      return hs_power_to_light (code, 2.4f);
    default:
      return code;
    }
}
