#pragma once

#include <glib.h>
#include <stdint.h>

/* A textured disc in front of a textured wall that leans back, as one eye of a faulty rig sees it.
 * Zeros give a true rig and no depth. Lengths are in pixels. */
typedef struct
{
  uint32_t seed; /* of the texture */
  double disc;   /* its parallax */
  double wall;   /* its parallax at the centre */
  double lean;   /* what that loses for each pixel down */
  double vertical_offset;
  double rotation; /* degrees clockwise */
  double zoom;     /* the scale less 1 */
  double stops[3];
  double grain; /* a share of each sample */
  uint32_t grain_seed;
} RigScene;

/* A linear value, within about 12 stops, at a point counted from the centre of the screen. */
float rig_scene_value (const RigScene *self, double x, double y, uint32_t channel);

/* From -1 to 1, and unrelated to that of any other arguments. */
double rig_scene_noise (int32_t x, int32_t y, uint32_t seed);
