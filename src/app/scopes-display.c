#include "app/scopes-display.h"

#include "analysis/linear.h"

#include <math.h>

/* As in picture.frag. */
#define HUGE_VALUE 1e18f

/* OpenColorIO takes so much longer that its sample is this many times smaller. */
#define EXACT_THINNING 4

static void
multiply (const HsMatrix *matrix, float *values, size_t count)
{
  float m[3][3];

  hs_narrow_matrix (*matrix, m);
  for (float *color = values; color < values + 3 * count; color += 3)
    {
      const float red = color[0], green = color[1], blue = color[2];

      for (size_t c = 0; c < 3; c++)
        color[c] = hs_least (
            hs_most (m[c][0] * red + m[c][1] * green + m[c][2] * blue, -HUGE_VALUE), HUGE_VALUE);
    }
}

static void
decode (const HsInputColor *input, float *values, size_t count)
{
  for (float *color = values; color < values + 3 * count; color += 3)
    {
      double wide[] = { color[0], color[1], color[2] };

      hs_linear_from_planes (HS_LAYER_RGB, input, wide);
      for (size_t c = 0; c < 3; c++)
        color[c] = (float) CLAMP (wide[c], -HUGE_VALUE, HUGE_VALUE);
    }
}

static void
to_scene (const HsScopesDisplay *self, float *values, size_t count)
{
  const HsShading *shading = &self->shading;
  HsMatrix rest = shading->to_scene;
  float range[3];

  hs_shading_range (shading, range);
  for (size_t i = 0; i < 3 * count; i++)
    {
      const float value = (values[i] * range[0] - range[1]) * range[2];
      values[i] = hs_least (hs_most (isnan (value) ? 0 : value, -HUGE_VALUE), HUGE_VALUE);
    }
  if (shading->curve == HS_CURVE_NONE)
    rest = hs_matrix_multiply (rest, shading->to_rgb);
  else
    {
      multiply (&shading->to_rgb, values, count);
      decode (&self->color, values, count);
    }
  multiply (&rest, values, count);
}

static gboolean
show_exactly (float *values, size_t count, void *data, GError **error)
{
  const HsScopesDisplay *self = data;

  to_scene (self, values, count);
  return hs_shading_show (&self->shading, values, count, error);
}

/* Anywhere among the values that round to @code, or else the scopes would show a comb. */
static float
spread (HsScopesDisplay *self, uint32_t code)
{
  self->dice = self->dice * 1664525u + 1013904223u;
  return ((float) code
          + (code > 0 && code < 255 ? (float) (self->dice >> 16) * (0.98f / 65536) - 0.49f : 0))
         / 255;
}

static gboolean
show_baked (float *values, size_t count, void *data, GError **error)
{
  HsScopesDisplay *self = data;

  to_scene (self, values, count);
  for (size_t done = 0; done < count; done += HS_SPAN)
    {
      const size_t length = MIN (count - done, HS_SPAN);
      float *colors = values + 3 * done;
      uint32_t pixels[HS_SPAN];
      HsSpan span = { 0 };

      for (size_t i = 0; i < length; i++)
        for (size_t c = 0; c < 3; c++)
          span.values[c][i] = colors[3 * i + c];
      hs_grade_apply (&self->grade, &span);
      hs_baked_apply (self->baked, &span, pixels);
      hs_grade_mix_to_grey (self->shading.to_grey, pixels);
      for (size_t i = 0; i < length; i++)
        for (size_t c = 0; c < 3; c++)
          colors[3 * i + c] = spread (self, pixels[i] >> (16 - 8 * c) & 0xff);
    }
  return TRUE;
}

void
hs_scopes_display_init (HsScopesDisplay *self, const HsPane *pane, const HsAppearance *appearance,
                        HsScopeSource *source, uint64_t *budget)
{
  const HsShading *shading = &self->shading;
  HsAppearance plain = *appearance;

  plain.false_color = FALSE;
  *self = (HsScopesDisplay){ hs_shading_new (pane, &plain), pane->color };
  memcpy (source->slots, self->shading.slots, sizeof source->slots);
  self->grade = hs_grade_new (shading->look);
  if (*budget > 0)
    self->baked = appearance->moving
                      ? hs_baked_get (shading->look, shading->view, shading->display, NULL)
                      : hs_baked_find (shading->look, shading->view, shading->display);
  if (self->baked == NULL)
    *budget /= EXACT_THINNING;
  source->to_display = self->baked != NULL ? show_baked : show_exactly;
  source->data = self;
}

void
hs_scopes_display_clear (HsScopesDisplay *self)
{
  g_clear_pointer (&self->baked, hs_baked_unref);
}
