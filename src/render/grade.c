#include "render/grade.h"

#include "base/cpu.h"
#include "base/half.h"
#include "color/curves.h"

#include <math.h>

/* The ACES 1.3 reference gamut compression, for the distances from grey towards cyan, magenta and
 * yellow: those from the threshold to the limit are squeezed in between the threshold and 1. */
static const float gamut_thresholds[3] = { 0.815f, 0.803f, 0.880f };
static const float gamut_limits[3] = { 1.147f, 1.264f, 1.312f };
#define GAMUT_POWER 1.2f

HsGrade
hs_grade_new (const HsLook *look)
{
  const HsLookRecipe *recipe = hs_look_recipe (look);
  HsGrade self = { .compresses = recipe->gamut_compress,
                   .has_cdl = recipe->has_cdl && !hs_cdl_is_identity (&recipe->cdl),
                   .saturation = (float) recipe->cdl.saturation };
  if (!self.compresses && !self.has_cdl)
    return self;

  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor acescg = hs_input_color_new (none, HS_SPACE_ACESCG);
  HsMatrix to_aces;

  memcpy (to_aces.m, acescg.to_aces, sizeof to_aces.m);
  hs_narrow_matrix (to_aces, self.from_acescg);
  hs_narrow_matrix (hs_matrix_invert (&to_aces), self.to_acescg);
  for (size_t c = 0; c < 3; c++)
    {
      const float beyond = gamut_limits[c] - gamut_thresholds[c];

      self.slope[c] = (float) recipe->cdl.slope[c];
      self.offset[c] = (float) recipe->cdl.offset[c];
      self.power[c] = (float) recipe->cdl.power[c];
      self.gamut_scales[c] =
          beyond
          / powf (powf (beyond / (1 - gamut_thresholds[c]), GAMUT_POWER) - 1, 1 / GAMUT_POWER);
    }
  return self;
}

/* For AVX2, GCC 12 makes a branch of `?:` before long sums, and then vectorises nothing. */
HS_TWINNED float
choose (int32_t condition, float if_so, float if_not)
{
  const uint32_t mask = -(uint32_t) condition;

  return (HsFloatBits){ .bits = ((HsFloatBits){ .value = if_so }.bits & mask)
                                | ((HsFloatBits){ .value = if_not }.bits & ~mask) }
      .value;
}

/* Within 2e-5 for a positive number, and finite for any other. */
HS_TWINNED float
quick_log2 (float value)
{
  const uint32_t bits = (HsFloatBits){ .value = value }.bits;
  const float x = (HsFloatBits){ .bits = (bits & 0x7fffffu) | 0x3f800000u }.value - 1;

  return (float) ((int32_t) (bits >> 23) - 127)
         + x
               * (1.4419656f
                  + x * (-0.7096629f + x * (0.4175960f + x * (-0.1962699f + x * 0.0463855f))));
}

/* Within a share of 5e-6, from 2^-60 to 2^60, where it stops. */
HS_TWINNED float
quick_exp2 (float value)
{
  const float lifted = choose (value > -60, choose (value < 60, value, 60), -60) + 127;
  const int32_t whole = (int32_t) lifted;
  const float x = lifted - (float) whole;

  return (HsFloatBits){ .bits = (uint32_t) whole << 23 }.value
         * (1 + x * (0.6930440f + x * (0.2412827f + x * (0.0522410f + x * 0.0134266f))));
}

HS_TWINNED void
compress_gamut (const HsGrade *restrict self, HsSpan *restrict span)
{
  float peaks[HS_SPAN];

  for (size_t i = 0; i < HS_SPAN; i++)
    peaks[i] = hs_most (hs_most (span->values[0][i], span->values[1][i]), span->values[2][i]);
  for (size_t c = 0; c < 3; c++)
    {
      float *values = span->values[c];
      const float threshold = gamut_thresholds[c];
      const float scale = self->gamut_scales[c];
      int32_t any = 0;

      /* Few colours of a photograph are so far out. */
      for (size_t i = 0; i < HS_SPAN; i++)
        any |= peaks[i] - values[i] > threshold * fabsf (peaks[i]);
      if (!any)
        continue;
      for (size_t i = 0; i < HS_SPAN; i++)
        {
          const float size = fabsf (peaks[i]);
          const float distance = (peaks[i] - values[i]) / (size + 1e-30f);
          const float excess = (choose (distance < 1e6f, distance, 1e6f) - threshold) * (1 / scale);
          const float kept = quick_exp2 (
              quick_log2 (1 + quick_exp2 (quick_log2 (excess) * GAMUT_POWER)) * (-1 / GAMUT_POWER));

          values[i] =
              choose (excess > 0, peaks[i] - (threshold + scale * excess * kept) * size, values[i]);
        }
    }
}

/* As in look.glsl. */
HS_TWINNED void
apply_cdl (const HsGrade *restrict self, HsSpan *restrict span)
{
  float luma[HS_SPAN];

  for (size_t c = 0; c < 3; c++)
    {
      float *values = span->values[c];

      for (size_t i = 0; i < HS_SPAN; i++)
        values[i] = (values[i] > HS_ACESCCT_TOE_LIGHT
                         ? (quick_log2 (values[i]) + HS_ACESCCT_OFFSET) * (1 / HS_ACESCCT_STOPS)
                         : values[i] * HS_ACESCCT_TOE_SLOPE + HS_ACESCCT_BLACK)
                        * self->slope[c]
                    + self->offset[c];
      if (self->power[c] != 1)
        for (size_t i = 0; i < HS_SPAN; i++)
          values[i] = choose (values[i] > 0, quick_exp2 (quick_log2 (values[i]) * self->power[c]),
                              values[i]);
    }
  for (size_t i = 0; i < HS_SPAN; i++)
    luma[i] =
        0.2126f * span->values[0][i] + 0.7152f * span->values[1][i] + 0.0722f * span->values[2][i];
  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      {
        const float value = luma[i] + self->saturation * (span->values[c][i] - luma[i]);

        span->values[c][i] = choose (value > HS_ACESCCT_TOE_CODE,
                                     quick_exp2 (value * HS_ACESCCT_STOPS - HS_ACESCCT_OFFSET),
                                     (value - HS_ACESCCT_BLACK) * (1 / HS_ACESCCT_TOE_SLOPE));
      }
}

HS_TWINNED void
apply (const HsGrade *restrict self, HsSpan *restrict span)
{
  hs_span_multiply (span, self->to_acescg, -INFINITY);
  if (self->compresses)
    compress_gamut (self, span);
  if (self->has_cdl)
    apply_cdl (self, span);
  hs_span_multiply (span, self->from_acescg, -1e18f);
}

static void
apply_c (const HsGrade *self, HsSpan *span)
{
  apply (self, span);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
apply_avx2 (const HsGrade *self, HsSpan *span)
{
  apply (self, span);
}
#endif

void
hs_grade_apply (const HsGrade *self, HsSpan *scene)
{
  if (self->compresses || self->has_cdl)
    (HS_CPU_PICK (apply_c, apply_avx2)) (self, scene);
}

void
hs_grade_mix_to_grey (const float weights[3], uint32_t pixels[HS_SPAN])
{
  if (weights[0] + weights[1] + weights[2] == 0)
    return;

  const uint32_t red = (uint32_t) lrintf (weights[0] * 65536);
  const uint32_t green = (uint32_t) lrintf (weights[1] * 65536);
  const uint32_t blue = (uint32_t) lrintf (weights[2] * 65536);

  for (size_t i = 0; i < HS_SPAN; i++)
    {
      const uint32_t sum = red * (pixels[i] >> 16 & 0xff) + green * (pixels[i] >> 8 & 0xff)
                           + blue * (pixels[i] & 0xff);
      pixels[i] = 0xff000000u | 0x010101u * ((sum + 32768) >> 16);
    }
}
