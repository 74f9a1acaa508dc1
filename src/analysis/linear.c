#include "analysis/linear.h"

#include <math.h>

static double
decode (HsEncoding encoding, double value)
{
  switch (encoding)
    {
    case HS_ENCODING_ACESCCT: /* Academy S-2016-001 */
      return value > 0.155251141552511 ? exp2 (fmin (value, 3) * 17.52 - 9.72)
                                       : (value - 0.0729055341958355) / 10.5402377416545;
    case HS_ENCODING_SRGB: /* IEC 61966-2-1 */
      return value > 0.04045 ? pow ((value + 0.055) / 1.055, 2.4) : value / 12.92;
    case HS_ENCODING_GAMMA_18:
      return copysign (pow (fabs (value), 1.8), value);
    case HS_ENCODING_GAMMA_22:
      return copysign (pow (fabs (value), 2.2), value);
    case HS_ENCODING_GAMMA_24:
      return copysign (pow (fabs (value), 2.4), value);
    default:
      return value;
    }
}

void
hs_linear_from_planes (HsLayerKind kind, const HsInputColor *color, double values[3])
{
  const double first = values[0], *weights = color->chroma_weights;

  if (kind == HS_LAYER_GREY || kind == HS_LAYER_SCALAR)
    values[1] = values[2] = first;
  else if (kind == HS_LAYER_LUMINANCE_CHROMA)
    {
      /* The planes are Y, R − Y and B − Y, and the weights add up to 1. */
      const double rest = weights[0] * values[1] + weights[2] * values[2];

      values[0] = first + values[1];
      values[1] = first - (fabs (weights[1]) > 1e-6 ? rest / weights[1] : 0);
      values[2] = first + values[2];
    }
  for (size_t i = 0; i < 3; i++)
    values[i] = decode (color->encoding, values[i]);
}
