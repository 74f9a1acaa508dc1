#include "analysis/linear.h"
#include "analysis/rig-private.h"

#define N_COLOURS 3

HsRigEye
hs_rig_eye_new (const HsPlaced *placed, const HsGeometry *screen)
{
  const HsGeometry *own = &placed->geometry;
  const HsBox display = own->display_window;
  /* Each display window fills the screen's width. */
  const double across =
      (double) hs_box_width (display) / (double) hs_box_width (screen->display_window);
  const double down = across * own->pixel_aspect / screen->pixel_aspect;

  return (HsRigEye){
    placed,
    { ((double) display.x_min + display.x_max + 1) / 2,
      ((double) display.y_min + display.y_max + 1) / 2 },
    { own->flip_x ? -across : across, own->flip_y ? -down : down },
  };
}

HsRigPoint
hs_rig_eye_to_pixels (const HsRigEye *self, HsRigPoint point)
{
  return (HsRigPoint){ self->centre.x + point.x * self->scale.x,
                       self->centre.y + point.y * self->scale.y };
}

HsRigPoint
hs_rig_eye_to_screen (const HsRigEye *self, HsRigPoint pixels)
{
  return (HsRigPoint){ (pixels.x - self->centre.x) / self->scale.x,
                       (pixels.y - self->centre.y) / self->scale.y };
}

uint32_t
hs_rig_eye_level (const HsRigEye *self, double step)
{
  const double level =
      floor (log2 (step * fmin (fabs (self->scale.x), fabs (self->scale.y))) + 0.25);
  return (uint32_t) CLAMP (level, 0, self->placed->picture->n_levels - 1);
}

/* The samples of a reduced copy that have any part of @box in them. */
static HsBox
reduce_box (const HsFrame *frame, HsBox box, uint32_t level)
{
  const HsBox data = frame->data_window;

  box = hs_box_intersect (box, data);
  return (HsBox){ (box.x_min - data.x_min) >> level, (box.y_min - data.y_min) >> level,
                  (box.x_max - data.x_min) >> level, (box.y_max - data.y_min) >> level };
}

HsRigSize
hs_rig_eye_size (const HsRigEye *self, uint32_t level)
{
  const HsFrame *frame = self->placed->picture->frame;
  const HsBox all = reduce_box (frame, frame->data_window, level);

  return (HsRigSize){ all.x_max + 1, all.y_max + 1 };
}

void
hs_rig_eye_read_row (const HsRigEye *self, uint32_t level, int32_t y, float *scratch, float *values)
{
  const HsPicture *picture = self->placed->picture;
  const HsInputColor *color = &self->placed->color;
  const int32_t width = hs_rig_eye_size (self, level).width;
  const gboolean is_rgb = picture->kind == HS_LAYER_RGB || picture->kind == HS_LAYER_VECTOR;
  float *rows[N_COLOURS], weights[N_COLOURS];

  for (HsSlot slot = 0; slot < N_COLOURS; slot++)
    {
      rows[slot] = scratch + (ptrdiff_t) slot * width;
      weights[slot] = is_rgb ? (float) color->luminance[slot] : (float) (slot == HS_SLOT_RED);
      if (picture->levels[level][slot].data != NULL)
        hs_plane_read_row (&picture->levels[level][slot], y, rows[slot]);
      else
        memset (rows[slot], 0, (size_t) width * sizeof (float));
    }
  if (color->encoding == HS_ENCODING_LINEAR || color->encoding == HS_ENCODING_DATA)
    for (int32_t x = 0; x < width; x++)
      values[x] = weights[0] * rows[0][x] + weights[1] * rows[1][x] + weights[2] * rows[2][x];
  else
    for (int32_t x = 0; x < width; x++)
      {
        double rgb[] = { rows[0][x], rows[1][x], rows[2][x] };

        hs_linear_from_planes (picture->kind, color, rgb);
        values[x] = (float) (color->luminance[0] * rgb[0] + color->luminance[1] * rgb[1]
                             + color->luminance[2] * rgb[2]);
      }

  for (guint i = 0; i < picture->frame->missing->len; i++)
    {
      const HsBox hole =
          reduce_box (picture->frame, g_array_index (picture->frame->missing, HsBox, i), level);
      for (int32_t x = hole.x_min; y >= hole.y_min && y <= hole.y_max && x <= hole.x_max; x++)
        values[x] = NAN;
    }
}

void
hs_rig_eye_add_colour (const HsRigEye *self, uint32_t level, HsRigPoint point, double sum[4])
{
  const HsPicture *picture = self->placed->picture;
  const HsInputColor *color = &self->placed->color;
  const HsBox data = picture->frame->data_window;
  const HsRigSize size = hs_rig_eye_size (self, level);
  const HsRigPoint pixels = hs_rig_eye_to_pixels (self, point);
  const double x = fmin (fmax ((pixels.x - data.x_min) / (1 << level) - 0.5, 0), size.width - 1);
  const double y = fmin (fmax ((pixels.y - data.y_min) / (1 << level) - 0.5, 0), size.height - 1);
  const int32_t left = (int32_t) x, right = MIN (left + 1, size.width - 1);
  const int32_t top = (int32_t) y, bottom = MIN (top + 1, size.height - 1);
  double rgb[N_COLOURS] = { 0 };

  for (HsSlot slot = 0; slot < N_COLOURS; slot++)
    {
      const HsPlane *plane = &picture->levels[level][slot];
      if (plane->data != NULL)
        rgb[slot] = (hs_plane_value (plane, left, top) * (left + 1 - x)
                     + hs_plane_value (plane, right, top) * (x - left))
                        * (top + 1 - y)
                    + (hs_plane_value (plane, left, bottom) * (left + 1 - x)
                       + hs_plane_value (plane, right, bottom) * (x - left))
                          * (y - top);
    }
  hs_linear_from_planes (picture->kind, color, rgb);
  for (size_t i = 0; i < N_COLOURS; i++)
    {
      for (size_t row = 0; row < N_COLOURS; row++)
        sum[row] += color->to_aces[row][i] * rgb[i];
      sum[N_COLOURS] += color->luminance[i] * rgb[i];
    }
}
