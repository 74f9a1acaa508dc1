#include "analysis/stops.h"

#include "analysis/linear.h"

#include <math.h>

/* Cool under grey and warm over it. Neighbours differ in lightness as well as in hue. */
const uint32_t hs_band_colors[HS_N_BANDS] = {
  0x140a24, 0x541c82, 0x8a62de, 0x1e3cc0, 0x38a0f0, 0x0e786e, 0x5cc04c, 0x808080,
  0xf4b4b4, 0xfaea46, 0xf8a828, 0xe06414, 0xb41420, 0xf050c8, 0xffffff,
};

double
hs_stops_from_linear (double value)
{
  return value <= 0 ? -(double) INFINITY : log2 (value / HS_MID_GREY);
}

HsNumberText
hs_stops_text (double stops, int32_t decimals)
{
  HsNumberText digits = { "∞" }, self = { "NaN" };
  char format[16];

  if (isnan (stops))
    return self;
  g_snprintf (format, sizeof format, "%%.%df", decimals);
  if (isfinite (stops))
    g_ascii_formatd (digits.text, sizeof digits.text, format, fabs (stops));

  const gboolean zero = digits.text[strspn (digits.text, "0.")] == '\0';
  g_strlcpy (self.text, zero ? "" : stops < 0 ? "−" : "+", sizeof self.text);
  g_strlcat (self.text, digits.text, sizeof self.text);
  return self;
}

gboolean
hs_picture_is_light (const HsPicture *picture, const HsInputColor *color)
{
  return picture->kind < HS_LAYER_VECTOR && color->encoding != HS_ENCODING_DATA;
}

double
hs_luminance_from_planes (HsLayerKind kind, const HsInputColor *color, double values[3])
{
  const double *weights = color->luminance;

  hs_linear_from_planes (kind, color, values);
  /* The weights add up to 1, but one may be negative, and would make NaN of an infinite grey. */
  if (values[0] == values[1] && values[1] == values[2])
    return values[0];
  return weights[0] * values[0] + weights[1] * values[1] + weights[2] * values[2];
}

double
hs_luminance_at (const HsPicture *picture, const HsInputColor *color, int32_t x, int32_t y)
{
  const HsBox window = picture->frame->data_window;
  double values[3] = { 0 };

  for (HsSlot slot = 0; slot < HS_SLOT_ALPHA; slot++)
    if (picture->levels[0][slot].data != NULL)
      values[slot] = hs_plane_value (&picture->levels[0][slot], x - window.x_min, y - window.y_min);
  return hs_luminance_from_planes (picture->kind, color, values);
}
