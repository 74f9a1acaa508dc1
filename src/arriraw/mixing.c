#include "arriraw/mixing.h"

#include "arriraw/lanes.h"
#include "base/half.h"

/* Between these shares of its saturation a colour goes from trusted to clipped. */
#define CLIP_START 0.92f
#define CLIP_END 0.98f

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

void
HS_TWIN (hs_arri_to_scene) (const HsArriDeveloper *restrict self, float *restrict reds,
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

void
HS_TWIN (hs_arri_mix) (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS], int32_t width)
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
}
