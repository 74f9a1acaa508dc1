#include "app/scopes-display.h"

#include "analysis/linear.h"

#include <math.h>

/* As in picture.frag. */
#define HUGE_VALUE 1e18

/* OpenColorIO takes so much longer that its sample is this many times smaller. */
#define EXACT_THINNING 4

static void
multiply (const HsMatrix *matrix, double values[3])
{
  const double in[] = { values[0], values[1], values[2] };

  for (size_t c = 0; c < 3; c++)
    values[c] = matrix->m[c][0] * in[0] + matrix->m[c][1] * in[1] + matrix->m[c][2] * in[2];
}

static void
to_scene (const HsScopesDisplay *self, float *values, size_t count)
{
  const HsShading *shading = &self->shading;
  const double per_range = 1 / (shading->white - shading->black);

  for (float *color = values; color < values + 3 * count; color += 3)
    {
      double wide[3];

      for (size_t c = 0; c < 3; c++)
        {
          const double value = (color[c] - shading->black) * per_range;
          wide[c] = isnan (value) ? 0 : CLAMP (value, -HUGE_VALUE, HUGE_VALUE);
        }
      multiply (&shading->to_rgb, wide);
      if (shading->curve != HS_CURVE_NONE)
        hs_linear_from_planes (HS_LAYER_RGB, &self->color, wide);
      multiply (&shading->to_scene, wide);
      for (size_t c = 0; c < 3; c++)
        color[c] = (float) CLAMP (wide[c], -HUGE_VALUE, HUGE_VALUE);
    }
}

static gboolean
show_exactly (float *values, size_t count, void *data, GError **error)
{
  const HsScopesDisplay *self = data;
  const HsShading *shading = &self->shading;

  to_scene (self, values, count);
  return hs_shading_show (shading, values, count, error);
}

void
hs_scopes_display_init (HsScopesDisplay *self, const HsPane *pane, const HsAppearance *appearance,
                        HsScopeSource *source, uint64_t *budget)
{
  HsAppearance plain = *appearance;

  plain.false_color = FALSE;
  *self = (HsScopesDisplay){ hs_shading_new (pane, &plain), pane->color };
  memcpy (source->slots, self->shading.slots, sizeof source->slots);
  source->to_display = show_exactly;
  source->data = self;
  *budget /= EXACT_THINNING;
}

void
hs_scopes_display_clear (HsScopesDisplay *self)
{
}
