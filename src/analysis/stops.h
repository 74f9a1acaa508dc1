#pragma once

#include "analysis/placed.h"

/* Exposure, in stops from a grey card. */

#define HS_MID_GREY 0.18

/* False colour has a band for each whole stop, which reaches half a stop either way. The first and
 * the last also take all that lies beyond. */
enum
{
  HS_BAND_REACH = 7,
  HS_N_BANDS = 2 * HS_BAND_REACH + 1
};

/* A linear value times this has the number of its band as its binary exponent. */
#define HS_BAND_SCALE ((1 << HS_BAND_REACH) * G_SQRT2 / HS_MID_GREY)

/* Display values as 0xRRGGBB, from the darkest band. */
extern const uint32_t hs_band_colors[HS_N_BANDS];

/* @scaled is a linear value times HS_BAND_SCALE, and not NaN. */
static inline int32_t
hs_band_of (float scaled)
{
  int32_t bits;

  memcpy (&bits, &scaled, sizeof bits);
  return CLAMP ((bits >> 23) - 127, 0, HS_N_BANDS - 1);
}

/* Minus infinity for no light, or less. */
double hs_stops_from_linear (double value);

/* With its sign and @decimals places, such as "+1.50", "0.00" or "−∞". */
HsNumberText hs_stops_text (double stops, int32_t decimals);

/* Whether the values are light, and so have an exposure. */
gboolean hs_picture_is_light (const HsPicture *picture, const HsInputColor *color);

/* The linear luminance of the first three planes' @values, which it overwrites. */
double hs_luminance_from_planes (HsLayerKind kind, const HsInputColor *color, double values[3]);

/* The same at a point of the data window. */
double hs_luminance_at (const HsPicture *picture, const HsInputColor *color, int32_t x, int32_t y);
