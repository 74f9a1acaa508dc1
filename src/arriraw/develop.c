#include "arriraw/develop.h"

#include "arriraw/lanes.h"
#include "base/cpu.h"
#include "base/half.h"

#include <math.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

/* Between these shares of its saturation a colour goes from trusted to clipped. */
#define CLIP_START 0.92f
#define CLIP_END 0.98f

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

static inline HsLanes
light_of (const float *roots, float lift)
{
  const HsLanes root = hs_lanes_load (roots);
  return root * root - lift;
}

/* A clipped colour was at least as bright as it reads. Raising it to the brightest of the three
 * makes a burnt-out highlight white instead of magenta, and leaves colours that did not clip alone.
 */
static inline HsLanes
raise_clipped (HsLanes value, HsLanes brightest, float clip)
{
  const HsLanes ramp = (value - CLIP_START * clip) * (1 / ((CLIP_END - CLIP_START) * clip));
  return value
         + (brightest - value)
               * hs_lanes_min (hs_lanes_max (ramp, hs_lanes_all (0)), hs_lanes_all (1));
}

static inline HsLanes
mix (const float weights[HS_ARRI_N_COLOURS], HsLanes r, HsLanes g, HsLanes b)
{
  const HsLanes sum = weights[0] * r + weights[1] * g + weights[2] * b;
  return hs_lanes_min (hs_lanes_max (sum, hs_lanes_all (-HS_HALF_MAX)), hs_lanes_all (HS_HALF_MAX));
}

static void
convert_to_scene (const HsArriDeveloper *restrict self, float *restrict reds,
                  float *restrict greens, float *restrict blues, int32_t width)
{
  for (int32_t x = 0; x < width; x += HS_N_LANES)
    {
      const HsLanes red = light_of (reds + x, self->lift);
      const HsLanes green = light_of (greens + x, self->lift);
      const HsLanes blue = light_of (blues + x, self->lift);
      const HsLanes brightest = hs_lanes_max (red, hs_lanes_max (green, blue));
      const HsLanes r = raise_clipped (red, brightest, self->clip[HS_ARRI_RED]);
      const HsLanes g = raise_clipped (green, brightest, self->clip[HS_ARRI_GREEN]);
      const HsLanes b = raise_clipped (blue, brightest, self->clip[HS_ARRI_BLUE]);

      hs_lanes_store (reds + x, mix (self->matrix[HS_ARRI_RED], r, g, b));
      hs_lanes_store (greens + x, mix (self->matrix[HS_ARRI_GREEN], r, g, b));
      hs_lanes_store (blues + x, mix (self->matrix[HS_ARRI_BLUE], r, g, b));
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
  convert_to_scene (self, rgb[HS_ARRI_RED], rgb[HS_ARRI_GREEN], rgb[HS_ARRI_BLUE], width);
  for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
    HS_CPU_PICK (narrow_c, narrow_avx2) (rgb[colour], halves[colour], width);
}

void
hs_arri_mix_within_unit (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS],
                         int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS])
{
  for (int32_t x = 0; x < width; x += HS_N_LANES)
    {
      const HsLanes r = hs_lanes_load (rgb[HS_ARRI_RED] + x);
      const HsLanes g = hs_lanes_load (rgb[HS_ARRI_GREEN] + x);
      const HsLanes b = hs_lanes_load (rgb[HS_ARRI_BLUE] + x);

      for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
        hs_lanes_store (rgb[colour] + x, hs_lanes_min (hs_lanes_max (mix (matrix[colour], r, g, b),
                                                                     hs_lanes_all (0)),
                                                       hs_lanes_all (1)));
    }
  for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
    HS_CPU_PICK (narrow_c, narrow_avx2) (rgb[colour], halves[colour], width);
}
