#include "image/geometry.h"

#include <math.h>

HsGeometry
hs_geometry_new (const HsPart *part, const HsAttributes *attributes, gboolean left_eye)
{
  HsBox display = part->data_window;
  float aspect = 1;
  float rotation = 0;

  hs_attributes_get (attributes, "displayWindow", HS_TYPE_BOX2I, &display);
  hs_attributes_get (attributes, "pixelAspectRatio", HS_TYPE_FLOAT, &aspect);
  hs_attributes_get (attributes, "imageRotation", HS_TYPE_FLOAT, &rotation);
  if (left_eye)
    {
      hs_attributes_get (attributes, "left.displayWindow", HS_TYPE_BOX2I, &display);
      hs_attributes_get (attributes, "left.pixelAspectRatio", HS_TYPE_FLOAT, &aspect);
    }
  return (HsGeometry){
    .display_window = hs_box_is_empty (display) ? part->data_window : display,
    .data_window = part->data_window,
    .pixel_aspect = aspect >= 1e-6f && aspect <= 1e6f ? aspect : 1,
    .rotation = isfinite (rotation) ? rotation : 0,
    .flip_x = part->flip_x,
    .flip_y = part->flip_y,
  };
}
