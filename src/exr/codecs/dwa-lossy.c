/* A lossy channel is cut into 8x8 squares, each kept as the 64 halves of its cosine transform. The
 * first (DC) values lie channel after channel. The others (AC) lie square after square, a triple's
 * channels in turn. */

#include "exr/codecs/dwa-lossy.h"

#include "base/half.h"
#include "exr/codecs/dwa-spectra.h"

#include <math.h>

enum
{
  HALF_SIGN = 0x8000,
  HALF_INFINITY = 0x7c00,
  HALF_NAN = 0x7e00,
};

#define GAMMA 2.2f
#define EXP_GAMMA 9.02501329f

static uint16_t linear_halves[1 << 16];

/* Samples are stored with a gamma up to 1, and logarithmically above. Infinity and NaN give 0. */
static void
fill_linear_halves (void)
{
  uint16_t linear = 0;

  for (uint32_t half = 1; half < HALF_INFINITY; half++)
    {
      const float value = hs_half_to_float ((uint16_t) half);

      if (linear != HALF_INFINITY)
        linear =
            hs_half_from_float (value <= 1 ? powf (value, GAMMA) : powf (EXP_GAMMA, value - 1));
      linear_halves[half] = linear;
      linear_halves[half | HALF_SIGN] = linear | HALF_SIGN;
    }
}

static void
fill_linear_halves_once (void)
{
  static gsize filled;

  if (g_once_init_enter (&filled))
    {
      fill_linear_halves ();
      g_once_init_leave (&filled, 1);
    }
}

static size_t
squares_along (size_t length)
{
  return (length + HS_DWA_SIDE - 1) / HS_DWA_SIDE;
}

size_t
hs_dwa_count_squares (const HsBlockChannel *channel)
{
  return squares_along ((size_t) channel->width) * squares_along ((size_t) channel->height);
}

static gboolean
read_squares (HsDwaCoefficients *self, size_t count, HsDwaStrip *strip)
{
  self->ac = hs_dwa_read_spectra (self->ac, self->ac_end, count, strip);
  return self->ac != NULL;
}

static gboolean
skip_squares (HsDwaCoefficients *self, size_t count)
{
  for (size_t done = 0; done < count; done += HS_DWA_STRIP_SPECTRA)
    if (!read_squares (self, MIN (HS_DWA_STRIP_SPECTRA, count - done), NULL))
      return FALSE;
  return TRUE;
}

static void
make_linear (const uint16_t *halves, uint16_t *linear, size_t count)
{
#pragma GCC unroll 8
  for (size_t i = 0; i < count; i++)
    linear[i] = linear_halves[halves[i]];
}

/* Which NaN a sum gives depends on the processor and the compiler. */
static void
make_nans_alike (uint16_t *halves, size_t count)
{
  for (size_t i = 0; i < count; i++)
    halves[i] = (halves[i] & ~HALF_SIGN) > HALF_INFINITY ? HALF_NAN : halves[i];
}

static void
store_row (uint16_t *halves, size_t count, gboolean curved, HsSampleType type, void *row, size_t x)
{
  if (curved)
    make_linear (halves, type == HS_SAMPLE_HALF ? (uint16_t *) row + x : halves, count);
  else
    make_nans_alike (halves, count);
  if (type == HS_SAMPLE_FLOAT)
    hs_dwa_widen (halves, (float *) row + x, count);
  else if (!curved)
    memcpy ((uint16_t *) row + x, halves, count * sizeof *halves);
}

static void
store_strip (HsDwaStrip *strip, const HsDwaGroup *group, size_t left, int32_t top, size_t width)
{
  for (size_t c = 0; c < group->n_channels; c++)
    {
      const HsBlockChannel *channel = group->channels[c];
      /* A triple goes through the curve whatever its channels say. */
      const gboolean curved = group->n_channels == 3 || !channel->channel->perceptually_linear;

      if (channel->data != NULL)
        for (int32_t y = 0; y < MIN (HS_DWA_SIDE, channel->height - top); y++)
          store_row (strip->halves[c][y], width, curved, channel->channel->type,
                     hs_block_row (channel, top + y), left);
    }
}

gboolean
hs_dwa_decode_lossy (const HsDwaGroup *group, HsDwaCoefficients *coefficients)
{
  const HsBlockChannel *shape = group->channels[0];
  const size_t n_channels = group->n_channels;
  const size_t squares_a_channel = hs_dwa_count_squares (shape);
  const uint16_t *dc = coefficients->dc;
  HsDwaStrip strip;

  coefficients->dc += squares_a_channel * n_channels;
  if (!hs_dwa_group_is_wanted (group))
    return skip_squares (coefficients, squares_a_channel * n_channels);

  fill_linear_halves_once ();
  for (int32_t top = 0; top < shape->height; top += HS_DWA_SIDE)
    for (size_t left = 0; left < (size_t) shape->width; left += HS_DWA_STRIP_WIDTH)
      {
        const size_t width = MIN (HS_DWA_STRIP_WIDTH, (size_t) shape->width - left);
        const size_t n_squares = squares_along (width);

        if (!read_squares (coefficients, n_squares * n_channels, &strip))
          return FALSE;
        for (size_t i = 0; i < n_squares; i++, dc++)
          for (size_t c = 0; c < n_channels; c++)
            strip.spectra[(i * n_channels + c) * HS_DWA_SQUARE] = dc[c * squares_a_channel];
        hs_dwa_transform (&strip, n_squares, n_channels);
        store_strip (&strip, group, left, top, width);
      }
  return TRUE;
}
