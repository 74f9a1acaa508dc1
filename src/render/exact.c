#include "render/exact.h"

/* As in picture.frag: OpenColorIO's glow divides by brightness. */
#define TINY_VALUE 1e-20f

gboolean
hs_exact_apply (const HsShading *shading, const HsSpan *scene, uint32_t pixels[HS_SPAN],
                GError **error)
{
  float rgb[HS_SPAN][3];

  for (size_t i = 0; i < HS_SPAN; i++)
    for (size_t c = 0; c < 3; c++)
      rgb[i][c] = scene->values[c][i] + TINY_VALUE;

  const gboolean applied = hs_shading_show (shading, (float *) rgb, HS_SPAN, error);
  for (size_t i = 0; i < HS_SPAN; i++)
    {
      pixels[i] = 0xff;
      for (size_t c = 0; c < 3; c++)
        pixels[i] = pixels[i] << 8 | (uint32_t) lrintf (hs_least (hs_most (rgb[i][c], 0), 1) * 255);
    }
  return applied;
}
