#include "analysis/rig-scene.h"

#include <math.h>

#define DISC_RADIUS 70

double
rig_scene_noise (int32_t x, int32_t y, uint32_t seed)
{
  uint32_t hash = (uint32_t) x * 0x9e3779b1u + (uint32_t) y * 0x85ebca77u + seed * 0xc2b2ae3du;

  hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
  hash = (hash ^ hash >> 12) * 0x297a2d39u;
  return (hash ^ hash >> 15) / 2147483648.0 - 1;
}

static double
smooth_noise (double x, double y, uint32_t seed)
{
  const int32_t i = (int32_t) floor (x), j = (int32_t) floor (y);
  const double u = (x - i) * (x - i) * (3 - 2 * (x - i)), v = (y - j) * (y - j) * (3 - 2 * (y - j));

  return (rig_scene_noise (i, j, seed) * (1 - u) + rig_scene_noise (i + 1, j, seed) * u) * (1 - v)
         + (rig_scene_noise (i, j + 1, seed) * (1 - u) + rig_scene_noise (i + 1, j + 1, seed) * u)
               * v;
}

float
rig_scene_value (const RigScene *self, double x, double y, uint32_t channel)
{
  const double angle = self->rotation * G_PI / 180, down = y - self->vertical_offset;
  const double true_x = (x * cos (angle) + down * sin (angle)) / (1 + self->zoom);
  const double true_y = (down * cos (angle) - x * sin (angle)) / (1 + self->zoom);
  /* Off the centre, so that no error cancels. */
  const gboolean on_disc = hypot (true_x - self->disc - 90, true_y - 40) < DISC_RADIUS;
  const double own_x = true_x - (on_disc ? self->disc : self->wall - self->lean * true_y);
  const uint32_t seed = 8 * self->seed + (on_disc ? 4 : 0);
  const double stops = 4 * smooth_noise (own_x / 97, true_y / 97, seed)
                       + smooth_noise (own_x / 13, true_y / 13, seed + 1)
                       + 0.5 * smooth_noise (own_x / 4.3, true_y / 4.3, seed + 2);
  const double grain = self->grain
                       * rig_scene_noise ((int32_t) floor (x), (int32_t) floor (y),
                                          3 * self->grain_seed + channel + 1000);

  return (float) (0.18 * exp2 (stops + self->stops[channel]) * (1 + grain));
}
