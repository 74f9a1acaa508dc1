#pragma once

#include "base/workers.h"
#include "render/resample.h"

/* Takes one pane's picture from stored values to the scene, as picture.frag does but on the
 * processor. */
typedef struct
{
  const HsPane *pane;
  HsSampling sampling;
  HsShading shading;
  HsAffine to_texels;
  float range[3];
  float to_rgb[3][3];
  float to_scene[3][3]; /* without a curve, it includes `to_rgb` */
  HsResampler *resamplers[HS_MAX_WORKERS];
} HsSceneReader;

/* It borrows @pane, which has a picture. It may be copied only until its first read. */
HsSceneReader hs_scene_reader_new (const HsPane *pane, const HsAppearance *appearance);
void hs_scene_reader_clear (HsSceneReader *self);

/* The span that starts at @x, @y of the pane. Different workers may read at once. */
void hs_scene_reader_read (HsSceneReader *self, uint32_t worker, int32_t x, int32_t y,
                           HsSpan *scene);
