#include "analysis/scope.h"

#include <math.h>

/* The brightness of a lone pixel among millions. */
#define FAINTEST 0.16f

/* A cell with this many times its even share is at half of the power. */
#define WAVEFORM_KNEE 16.0f
#define VECTORSCOPE_KNEE 60.0f

/* In knees: the most that one pixel weighs, unless a column has very few. A thin sample would
 * glitter. */
#define HEAVIEST 0.05f

typedef struct
{
  float red, green, blue;
} Tint;

/* @density is in knees. Where pixels crowd the tint burns out, as phosphor does. */
static uint32_t
glow (Tint tint, float density)
{
  const float power = density / (density + 1);
  const float alpha = 255 * (FAINTEST + (1 - FAINTEST) * sqrtf (power));
  const float white = 0.45f * power * power;

  return (uint32_t) alpha << 24 | (uint32_t) (alpha * (tint.red + (1 - tint.red) * white)) << 16
         | (uint32_t) (alpha * (tint.green + (1 - tint.green) * white)) << 8
         | (uint32_t) (alpha * (tint.blue + (1 - tint.blue) * white));
}

/* Each column is weighed by itself, since some hold one more of the picture's than others. */
static void
paint_lane (const HsScope *self, int32_t lane, uint32_t *pixels)
{
  static const Tint tints[] = { { 1, 0.28f, 0.24f }, { 0.3f, 1, 0.36f }, { 0.32f, 0.55f, 1 } };
  const Tint tint = self->kind == HS_SCOPE_PARADE ? tints[lane] : (Tint){ 1, 1, 1 };
  g_autofree float *weights = g_new0 (float, (size_t) self->width);

  for (int32_t y = 0; y < self->height; y++)
    for (int32_t x = 0; x < self->width; x++)
      weights[x] += (float) *hs_scope_cell (self, lane, x, y);
  for (int32_t x = 0; x < self->width; x++)
    weights[x] = MIN ((float) self->height / (WAVEFORM_KNEE * MAX (weights[x], 1)),
                      MAX (HEAVIEST, 8 / MAX (weights[x], 1)));
  for (int32_t y = 0; y < self->height; y++)
    {
      const uint32_t *counts = hs_scope_cell (self, lane, 0, y);
      uint32_t *row = pixels + ((ptrdiff_t) y * self->n_lanes + lane) * self->width;

      for (int32_t x = 0; x < self->width; x++)
        row[x] = counts[x] > 0 ? glow (tint, (float) counts[x] * weights[x]) : 0;
    }
}

/* The hue that falls there, made bright. */
static Tint
tint_at (float blue, float red)
{
  const Tint tint = { MAX (0.6f + 1.57f * red, 0.15f),
                      MAX (0.6f - 0.19f * blue - 0.47f * red, 0.15f),
                      MAX (0.6f + 1.86f * blue, 0.15f) };
  const float most = MAX (MAX (tint.red, tint.green), tint.blue);

  return (Tint){ tint.red / most, tint.green / most, tint.blue / most };
}

static void
paint_vectorscope (const HsScope *self, uint32_t *pixels)
{
  const int32_t size = self->width * self->height;
  uint64_t total = 0;

  for (int32_t i = 0; i < size; i++)
    total += self->counts[i];

  const float weight = (float) size / (VECTORSCOPE_KNEE * (float) MAX (total, 1));
  for (int32_t y = 0, i = 0; y < self->height; y++)
    for (int32_t x = 0; x < self->width; x++, i++)
      pixels[i] = self->counts[i] > 0 ? glow (tint_at ((float) x / (float) self->width - 0.5f,
                                                       0.5f - (float) y / (float) self->height),
                                              (float) self->counts[i] * weight)
                                      : 0;
}

void
hs_scope_paint (const HsScope *self, uint32_t *pixels)
{
  g_return_if_fail (self->kind != HS_SCOPE_HISTOGRAM);

  if (self->kind == HS_SCOPE_VECTORSCOPE)
    paint_vectorscope (self, pixels);
  else
    for (int32_t lane = 0; lane < self->n_lanes; lane++)
      paint_lane (self, lane, pixels);
}
