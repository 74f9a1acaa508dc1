#include "render/scene-reader.h"

#include "base/cpu.h"
#include "color/curves.h"

#include <math.h>

/* As in picture.frag, whose steps this file follows. */
#define HUGE_VALUE 1e18f
#define CHECKER_SIZE 12

HsSceneReader
hs_scene_reader_new (const HsPane *pane, const HsAppearance *appearance)
{
  HsSceneReader self = { pane, hs_sampling_new (pane), hs_shading_new (pane, appearance) };
  const HsShading *shading = &self.shading;

  self.to_texels = hs_affine_invert (&self.sampling.to_pane);
  hs_shading_range (shading, self.range);
  hs_narrow_matrix (shading->to_rgb, self.to_rgb);
  hs_narrow_matrix (shading->curve == HS_CURVE_NONE
                        ? hs_matrix_multiply (shading->to_scene, shading->to_rgb)
                        : shading->to_scene,
                    self.to_scene);
  return self;
}

void
hs_scene_reader_clear (HsSceneReader *self)
{
  for (size_t i = 0; i < HS_MAX_WORKERS; i++)
    g_clear_pointer (&self->resamplers[i], hs_resampler_free);
}

static float
decode (const HsShading *shading, float encoded)
{
  if (shading->curve == HS_CURVE_ACESCCT)
    return hs_acescct_to_light (encoded);
  if (shading->curve == HS_CURVE_SRGB)
    return hs_srgb_to_light (hs_least (encoded, 1e7f));
  return hs_power_to_light (CLAMP (encoded, -1e7f, 1e7f), (float) shading->gamma);
}

HS_TWINNED void
convert (const HsSceneReader *restrict self, HsSpan *restrict span)
{
  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      {
        const float value = (span->values[c][i] * self->range[0] - self->range[1]) * self->range[2];
        span->values[c][i] =
            hs_least (hs_most (isnan (value) ? 0 : value, -HUGE_VALUE), HUGE_VALUE);
      }
  if (self->shading.curve != HS_CURVE_NONE)
    {
      hs_span_multiply (span, self->to_rgb, -INFINITY);
      for (size_t c = 0; c < 3; c++)
        for (size_t i = 0; i < HS_SPAN; i++)
          span->values[c][i] = decode (&self->shading, span->values[c][i]);
    }
  hs_span_multiply (span, self->to_scene, -HUGE_VALUE);
}

static void
convert_c (const HsSceneReader *self, HsSpan *span)
{
  convert (self, span);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
convert_avx2 (const HsSceneReader *self, HsSpan *span)
{
  convert (self, span);
}
#endif

/* ST 2065-4, 4.3 */
static void
put_over_checkerboard (HsSpan *span, int32_t x, int32_t y)
{
  for (int32_t i = 0; i < HS_SPAN; i++)
    {
      const float square = (((x + i) / CHECKER_SIZE + y / CHECKER_SIZE) & 1) == 0 ? 0.18f : 0.09f;
      const float behind = (1 - hs_least (hs_most (span->values[HS_SLOT_ALPHA][i], 0), 1)) * square;

      span->values[0][i] += behind;
      span->values[1][i] += behind;
      span->values[2][i] += behind;
    }
}

void
hs_scene_reader_read (HsSceneReader *self, uint32_t worker, int32_t x, int32_t y, HsSpan *scene)
{
  if (self->resamplers[worker] == NULL)
    self->resamplers[worker] = hs_resampler_new (self->pane, &self->sampling, &self->shading);
  hs_resampler_read (self->resamplers[worker], x, y, scene);
  (HS_CPU_PICK (convert_c, convert_avx2)) (self, scene);
  if (self->shading.slots[HS_SLOT_ALPHA] >= 0)
    put_over_checkerboard (scene, x, y);
}
