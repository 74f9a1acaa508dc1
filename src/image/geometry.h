#pragma once

#include "image/layers.h"

/* How one eye's pixels are meant to be laid out on a screen. */
typedef struct
{
  HsBox display_window;
  HsBox data_window;
  double pixel_aspect;
  double rotation; /* degrees, clockwise */
  gboolean flip_x;
  gboolean flip_y;
} HsGeometry;

/* @attributes are the part's own or an edited copy. The left eye prefers `left.` attributes
 * (clause 9). Values that cannot be drawn give way to plain ones. */
HsGeometry hs_geometry_new (const HsPart *part, const HsAttributes *attributes, gboolean left_eye);

/* Makes it that of a mipmap or ripmap level with this data window. The display window shrinks
 * alike. */
void hs_geometry_reduce (HsGeometry *self, HsBox data_window);
