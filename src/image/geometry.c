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

/* Rounds outwards, so that a window never vanishes. */
static void
reduce_span (int32_t *first, int32_t *last, int32_t origin, int64_t reduced, int64_t full)
{
  *first =
      (int32_t) (origin + floor ((double) (((int64_t) *first - origin) * reduced) / (double) full));
  *last =
      (int32_t) (origin + ceil ((double) (((int64_t) *last + 1 - origin) * reduced) / (double) full)
                 - 1);
}

void
hs_geometry_reduce (HsGeometry *self, HsBox data_window)
{
  HsBox *display = &self->display_window;

  reduce_span (&display->x_min, &display->x_max, data_window.x_min, hs_box_width (data_window),
               hs_box_width (self->data_window));
  reduce_span (&display->y_min, &display->y_max, data_window.y_min, hs_box_height (data_window),
               hs_box_height (self->data_window));
  self->data_window = data_window;
}
