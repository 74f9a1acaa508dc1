#include "analysis/linear.h"

#include "color/curves.h"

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
  if (color->encoding != HS_ENCODING_LINEAR && color->encoding != HS_ENCODING_DATA)
    for (size_t i = 0; i < 3; i++)
      values[i] = hs_encoding_to_light (color->encoding, (float) values[i]);
}
