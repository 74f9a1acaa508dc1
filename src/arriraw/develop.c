#include "arriraw/develop.h"

#include "arriraw/mixing.h"
#include "base/cpu.h"
#include "base/half.h"

#include <math.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

void
hs_arri_developer_init (HsArriDeveloper *self, const HsArriRecipe *recipe,
                        const double matrix[3][3])
{
  const double *gains = recipe->gains;
  const double root_of_black =
      ceil (sqrt (HS_ARRI_BLACK * fmax (gains[0], fmax (gains[1], gains[2]))));

  /* The square of a whole number, so that black comes back as exactly zero. */
  self->lift = (float) (root_of_black * root_of_black);
  for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
    {
      for (uint32_t code = 0; code < HS_ARRI_N_CODES; code++)
        self->roots[colour][code] =
            (float) sqrt ((hs_arri_linearise (code) - HS_ARRI_BLACK) * gains[colour] + self->lift);
      self->clip[colour] =
          (float) ((hs_arri_linearise (HS_ARRI_N_CODES - 1) - HS_ARRI_BLACK) * gains[colour]);
      for (size_t i = 0; i < HS_ARRI_N_COLOURS; i++)
        self->matrix[colour][i] = (float) (matrix[colour][i] * hs_arri_recipe_exposure (recipe));
    }
}

static void
narrow_c (const float *values, uint16_t *halves, int32_t count)
{
  for (int32_t i = 0; i < count; i++)
    halves[i] = hs_half_from_float (values[i]);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
narrow_avx2 (const float *values, uint16_t *halves, int32_t count)
{
  int32_t i = 0;
  for (; i + 8 <= count; i += 8)
    _mm_storeu_si128 ((void *) (halves + i),
                      _mm256_cvtps_ph (_mm256_loadu_ps (values + i), _MM_FROUND_TO_NEAREST_INT));
  /* The stages around this one are SSE, which is slow while the upper halves are in use. */
  _mm256_zeroupper ();
  narrow_c (values + i, halves + i, count - i);
}
#endif

void
hs_arri_developer_finish (const HsArriDeveloper *self, float *const rgb[HS_ARRI_N_COLOURS],
                          int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS])
{
  HS_CPU_PICK (hs_arri_to_scene_c, hs_arri_to_scene_avx2)
  (self, rgb[HS_ARRI_RED], rgb[HS_ARRI_GREEN], rgb[HS_ARRI_BLUE], width);
  for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
    HS_CPU_PICK (narrow_c, narrow_avx2) (rgb[colour], halves[colour], width);
}

void
hs_arri_mix_within_unit (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS],
                         int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS])
{
  HS_CPU_PICK (hs_arri_mix_c, hs_arri_mix_avx2) (matrix, rgb, width);
  for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
    HS_CPU_PICK (narrow_c, narrow_avx2) (rgb[colour], halves[colour], width);
}
