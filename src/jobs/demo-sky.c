#include "jobs/demo-sky.h"

#include <glib.h>

enum
{
  NOISE_SIZE = 256,
  COARSEST_CELLS = 4
};

static float noise[NOISE_SIZE][NOISE_SIZE];

static float
lattice (uint32_t x, uint32_t y, uint32_t cells)
{
  uint32_t hash = (x % cells) * 0x9e3779b1u + (y % cells) * 0x85ebca6bu + cells * 0x27d4eb2fu;

  hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
  hash = (hash ^ hash >> 12) * 0x297a2d39u;
  return (float) (hash >> 16) / 65535;
}

static float
blend_corners (const float corners[4], float across, float down)
{
  const float top = corners[0] + (corners[1] - corners[0]) * across;
  return top + (corners[2] + (corners[3] - corners[2]) * across - top) * down;
}

static void *
fill_noise (void *unused)
{
  float weight = 0.46f;

  for (uint32_t cells = COARSEST_CELLS; cells < NOISE_SIZE; cells *= 2, weight *= 0.55f)
    for (uint32_t y = 0, step = NOISE_SIZE / cells; y < NOISE_SIZE; y++)
      for (uint32_t x = 0; x < NOISE_SIZE; x++)
        {
          const uint32_t column = x / step, row = y / step;
          const float corners[] = { lattice (column, row, cells), lattice (column + 1, row, cells),
                                    lattice (column, row + 1, cells),
                                    lattice (column + 1, row + 1, cells) };
          noise[y][x] += weight
                         * blend_corners (corners, hs_ease (0, (float) step, (float) (x % step)),
                                          hs_ease (0, (float) step, (float) (y % step)));
        }
  return NULL;
}

void
hs_demo_sky_prepare (void)
{
  static GOnce once = G_ONCE_INIT;
  g_once (&once, fill_noise, NULL);
}

float
hs_demo_noise (float x, float y)
{
  /* Fixed point with 16 bits of fraction, which wraps round as the table does. */
  const uint32_t u = (uint32_t) (int64_t) (x * NOISE_SIZE * 65536),
                 v = (uint32_t) (int64_t) (y * NOISE_SIZE * 65536);
  const uint32_t left = (u >> 16) % NOISE_SIZE, right = (left + 1) % NOISE_SIZE;
  const uint32_t top = (v >> 16) % NOISE_SIZE, bottom = (top + 1) % NOISE_SIZE;
  const float corners[] = { noise[top][left], noise[top][right], noise[bottom][left],
                            noise[bottom][right] };

  return blend_corners (corners, (float) (u & 0xffff) / 65536, (float) (v & 0xffff) / 65536);
}

HsVector
hs_demo_haze (HsVector direction)
{
  const HsVector zenith = { 0.040f, 0.090f, 0.220f }, middle = { 0.105f, 0.200f, 0.350f };
  const HsVector far_side = { 0.34f, 0.20f, 0.24f }, near_side = { 1.25f, 0.42f, 0.10f };
  const float height = fabsf (direction[1]);
  const float from_sun = hs_positive (1 - hs_dot (direction, HS_DEMO_TO_SUN));
  const HsVector horizon = hs_mix (far_side, near_side, hs_decay (from_sun * 4.5f));

  return hs_mix (hs_mix (zenith, middle, hs_decay (height * 4)), horizon, hs_decay (height * 12))
         + (HsVector){ 0.9f, 0.42f, 0.12f } * hs_decay (from_sun * 70)
         + (HsVector){ 7, 3.6f, 1.1f } * hs_decay (from_sun * 1500);
}

static HsVector
add_clouds (HsVector colour, HsVector direction, float from_sun)
{
  const float reach = 0.16f / (direction[1] + 0.07f);
  const float x = direction[0] * reach + 0.31f, y = direction[2] * reach * 1.5f + 0.12f;
  const float density = hs_demo_noise (x, y);
  const float cover = hs_ease (0.50f, 0.72f, density) * hs_ease (0.04f, 0.14f, direction[1]);

  if (cover == 0)
    return colour;

  /* A cloud is lit on the side where it thins towards the sun. */
  const float lit = hs_ease (-0.07f, 0.09f, density - hs_demo_noise (x + 0.008f, y + 0.03f));
  const HsVector glow = hs_mix ((HsVector){ 0.36f, 0.17f, 0.20f }, (HsVector){ 1.7f, 0.62f, 0.22f },
                                hs_decay (from_sun * 9));
  return hs_mix (colour, hs_mix ((HsVector){ 0.085f, 0.075f, 0.125f }, glow, 0.12f + 0.88f * lit),
                 cover * 0.9f);
}

HsVector
hs_demo_sky (HsVector direction)
{
  static const struct
  {
    float height;
    float frequency;
    float haze;
  } ranges[] = { { 0.045f, 0.83f, 0.20f }, { 0.080f, 0.61f, 0.36f }, { 0.115f, 0.47f, 0.58f } };
  const HsVector haze = hs_demo_haze (direction);
  const float from_sun = hs_positive (1 - hs_dot (direction, HS_DEMO_TO_SUN));

  for (size_t i = 0; i < G_N_ELEMENTS (ranges); i++)
    {
      if (direction[1] > ranges[i].height)
        continue;
      const float ridge =
          hs_demo_noise (direction[0] * ranges[i].frequency + 0.4f, 0.29f * (float) i + 0.07f);
      if (direction[1] < ranges[i].height * (ridge * 1.3f - 0.2f))
        {
          const float mist = 0.14f * hs_decay (hs_positive (direction[1]) * 110);
          return hs_mix ((HsVector){ 0.012f, 0.018f, 0.050f }, haze, ranges[i].haze * 0.7f + mist)
                 + (HsVector){ 0, 0, 0, 1 };
        }
    }
  return add_clouds (haze, direction, from_sun)
         + (HsVector){ 900, 520, 190 } * hs_ease (0.00007f, 0.00002f, from_sun);
}
