#include "render/span-mixer.h"

#include "base/cpu.h"
#include "base/half.h"
#include "color/curves.h"

#include <math.h>

/* The table of codes is indexed by the bits of a float, from where gamma 2.6 leaves black up to 1.
 */
#define DARKEST 0x1p-24f
enum
{
  DROPPED_BITS = 14,
  N_CODES = (24 << (23 - DROPPED_BITS)) + 1,
};

typedef struct HsDisplayCurve
{
  float light[256];
  uint8_t codes[N_CODES];
} Curve;

static float
to_light (double value, double gamma)
{
  return gamma > 0 ? hs_power_to_light ((float) value, (float) gamma)
                   : hs_srgb_to_light ((float) value);
}

HS_TWINNED uint32_t
entry_of (float light)
{
  return ((HsFloatBits){ .value = hs_least (hs_most (light, DARKEST), 1) }.bits
          - (HsFloatBits){ .value = DARKEST }.bits)
         >> DROPPED_BITS;
}

static const Curve *
find_curve (HsDisplay display)
{
  static Curve curves[HS_N_DISPLAYS];
  static size_t made[HS_N_DISPLAYS];
  Curve *curve = &curves[display];

  if (g_once_init_enter (&made[display]))
    {
      for (uint32_t code = 0; code < 256; code++)
        {
          const uint32_t first =
              code > 0 ? entry_of (to_light ((code - 0.5) / 255, hs_mix_gamma (display))) : 0;

          curve->light[code] = to_light (code / 255.0, hs_mix_gamma (display));
          memset (curve->codes + first, (int) code, N_CODES - first);
        }
      g_once_init_leave (&made[display], 1);
    }
  return curve;
}

HsSpanMixer
hs_span_mixer_new (const HsMixing *mixing, HsDisplay display)
{
  HsSpanMixer self = { mixing->mode, (float) mixing->gain, .curve = find_curve (display) };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    hs_narrow_matrix (hs_mix_matrix (mixing->mode, eye, display), self.matrices[eye]);
  return self;
}

HS_TWINNED void
encode (const Curve *curve, const HsSpan *light, uint32_t *restrict pixels)
{
  uint32_t entries[3][HS_SPAN];

  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      entries[c][i] = entry_of (light->values[c][i]);
  for (size_t i = 0; i < HS_SPAN; i++)
    pixels[i] = 0xff000000u | (uint32_t) curve->codes[entries[0][i]] << 16
                | (uint32_t) curve->codes[entries[1][i]] << 8 | curve->codes[entries[2][i]];
}

HS_TWINNED void
filter (const HsSpanMixer *self, HsEye eye, const uint32_t *pixels, HsSpan *restrict light)
{
  const float *table = self->curve->light;

  for (size_t i = 0; i < HS_SPAN; i++)
    {
      light->values[0][i] = table[pixels[i] >> 16 & 0xff];
      light->values[1][i] = table[pixels[i] >> 8 & 0xff];
      light->values[2][i] = table[pixels[i] & 0xff];
    }
  hs_span_multiply (light, self->matrices[eye], 0);
}

HS_TWINNED void
add (const HsSpanMixer *self, const uint32_t *left, const uint32_t *right,
     uint32_t *restrict pixels)
{
  HsSpan sum, second;

  if (self->mode == HS_STEREO_ANAGLYPH)
    {
      for (size_t i = 0; i < HS_SPAN; i++)
        pixels[i] = (left[i] & 0xffff0000u) | (right[i] & 0xffffu);
      return;
    }
  filter (self, HS_EYE_LEFT, left, &sum);
  filter (self, HS_EYE_RIGHT, right, &second);
  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      sum.values[c][i] += second.values[c][i];
  encode (self->curve, &sum, pixels);
}

HS_TWINNED void
subtract (const HsSpanMixer *self, HsSpan *restrict left, const HsSpan *restrict right,
          uint32_t *pixels)
{
  const float gain = self->gain;

  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < HS_SPAN; i++)
      left->values[c][i] = fabsf (right->values[c][i] - left->values[c][i]) * gain;
  encode (self->curve, left, pixels);
}

static void
add_c (const HsSpanMixer *self, const uint32_t *left, const uint32_t *right, uint32_t *pixels)
{
  add (self, left, right, pixels);
}

static void
subtract_c (const HsSpanMixer *self, HsSpan *left, const HsSpan *right, uint32_t *pixels)
{
  subtract (self, left, right, pixels);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
add_avx2 (const HsSpanMixer *self, const uint32_t *left, const uint32_t *right, uint32_t *pixels)
{
  add (self, left, right, pixels);
}

HS_TARGET_AVX2 static void
subtract_avx2 (const HsSpanMixer *self, HsSpan *left, const HsSpan *right, uint32_t *pixels)
{
  subtract (self, left, right, pixels);
}
#endif

void
hs_span_mixer_add (const HsSpanMixer *self, const uint32_t left[HS_SPAN],
                   const uint32_t right[HS_SPAN], uint32_t pixels[HS_SPAN])
{
  (HS_CPU_PICK (add_c, add_avx2)) (self, left, right, pixels);
}

void
hs_span_mixer_subtract (const HsSpanMixer *self, HsSpan *left, const HsSpan *right,
                        uint32_t pixels[HS_SPAN])
{
  (HS_CPU_PICK (subtract_c, subtract_avx2)) (self, left, right, pixels);
}
