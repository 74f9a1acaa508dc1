#pragma once

#include "color/matrix.h"
#include "render/renderer.h"

typedef enum
{
  HS_CURVE_NONE,
  HS_CURVE_ACESCCT,
  HS_CURVE_SRGB,
  HS_CURVE_POWER,
} HsCurve;

/* What the shader does to a pane's values, step by step. */
typedef struct
{
  int32_t slots[HS_N_SLOTS]; /* the picture's slot that feeds each of the shader's, or -1 */
  double black;              /* the values that become 0 and 1 */
  double white;
  HsMatrix to_rgb;
  HsCurve curve;
  double gamma;
  HsMatrix to_scene; /* with the choice of channels and the exposure */
  HsView view;
  HsDisplay display;
  const HsLook *look;   /* or NULL */
  float to_grey[3];     /* unless all zero, display values are mixed into one with these weights */
  gboolean scene_bits;  /* skip the view, and write the bits of floats */
  gboolean false_color; /* skip the view: the scene's red is ready for hs_band_of() */
} HsShading;

HsShading hs_shading_new (const HsPane *pane, const HsAppearance *appearance);

/* One display value everywhere. */
HsShading hs_shading_new_flat (double value);

/* A value becomes (value × range[0] − range[1]) × range[2]. */
void hs_shading_range (const HsShading *self, float range[3]);

/* The steps after `to_scene`, exactly, for @count colours in place. Results are from 0 to 1. */
gboolean hs_shading_show (const HsShading *self, float *rgb, size_t count, GError **error);

/* A bit for each of the shader's slots that is fed. */
uint32_t hs_shading_planes (const HsShading *self);
