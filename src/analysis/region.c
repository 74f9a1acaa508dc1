#include "analysis/region.h"

#include "analysis/stops.h"

#include <math.h>

/* While counting, `mean` holds the sum. */
static const HsStatistics nothing = { .min = INFINITY, .max = -INFINITY };

/* One row of the box. */
typedef struct
{
  int32_t first; /* counted from the data window's corner, like `y` */
  int32_t y;
  int32_t width;
  uint8_t *missing;
  uint8_t *not_finite;
  float *floats;
  double *values[3];
} Row;

static void
read_values (const Row *row, const HsPlane *plane, int32_t x_sampling, int32_t y_sampling,
             double *values)
{
  const int32_t y = MIN (row->y / y_sampling, plane->height - 1);
  HsPlane part = *plane;

  /* A float cannot hold every uint. */
  if (x_sampling > 1 || plane->type == HS_SAMPLE_UINT)
    {
      for (int32_t i = 0; i < row->width; i++)
        values[i] =
            hs_plane_value (plane, MIN ((row->first + i) / x_sampling, plane->width - 1), y);
      return;
    }
  part.data += (size_t) row->first * hs_sample_size (plane->type);
  part.width = row->width;
  hs_plane_read_row (&part, y, row->floats);
  for (int32_t i = 0; i < row->width; i++)
    values[i] = row->floats[i];
}

static void
count (HsStatistics *total, const Row *row, const double *values)
{
  HsStatistics self = *total;

  for (int32_t i = 0; i < row->width; i++)
    {
      if (row->missing[i])
        continue;
      if (isfinite (values[i]))
        {
          self.n_finite++;
          self.min = MIN (self.min, values[i]);
          self.max = MAX (self.max, values[i]);
          self.mean += values[i];
          continue;
        }
      *(isnan (values[i]) ? &self.n_nan : &self.n_infinite) += 1;
      row->not_finite[i] = TRUE;
    }
  *total = self;
}

static void
finish (HsStatistics *self)
{
  if (self->n_finite > 0)
    self->mean /= (double) self->n_finite;
  else
    self->min = self->max = self->mean = NAN;
}

static void
find_missing (const Row *row, const HsFrame *frame, HsBox line)
{
  memset (row->missing, 0, (size_t) row->width);
  for (guint i = 0; i < frame->missing->len; i++)
    {
      const HsBox lost = hs_box_intersect (g_array_index (frame->missing, HsBox, i), line);

      if (!hs_box_is_empty (lost))
        memset (row->missing + (lost.x_min - line.x_min), TRUE, (size_t) hs_box_width (lost));
    }
}

/* Leaves it in the row's first values. */
static void
find_luminance (const Row *row, const HsPicture *picture, const HsInputColor *color)
{
  for (HsSlot slot = 0; slot < HS_SLOT_ALPHA; slot++)
    if (picture->levels[0][slot].data != NULL)
      read_values (row, &picture->levels[0][slot], 1, 1, row->values[slot]);
    else
      memset (row->values[slot], 0, (size_t) row->width * sizeof (double));
  for (int32_t i = 0; i < row->width; i++)
    row->values[0][i] = hs_luminance_from_planes (
        picture->kind, color,
        (double[]){ row->values[0][i], row->values[1][i], row->values[2][i] });
}

static void
measure_row (HsRegionStatistics *self, const Row *row, const HsPicture *picture,
             const HsInputColor *color)
{
  const HsFrame *frame = picture->frame;

  memset (row->not_finite, 0, (size_t) row->width);
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (picture->stored[slot] >= 0)
      {
        const HsChannel *channel = &frame->channels[picture->stored[slot]];

        read_values (row, &frame->planes[picture->stored[slot]], channel->x_sampling,
                     channel->y_sampling, row->values[0]);
        count (&self->channels[slot], row, row->values[0]);
      }
  for (int32_t i = 0; i < row->width; i++)
    {
      self->n_pixels += !row->missing[i];
      self->n_not_finite += row->not_finite[i];
    }
  if (!hs_picture_is_light (picture, color))
    return;
  find_luminance (row, picture, color);
  count (&self->luminance, row, row->values[0]);
}

static void
measure_rows (HsRegionStatistics *self, const HsPicture *picture, const HsInputColor *color,
              GCancellable *cancellable)
{
  const HsBox box = self->box, window = picture->frame->data_window;
  const size_t width = (size_t) hs_box_width (box);
  g_autofree uint8_t *flags = g_new (uint8_t, 2 * width);
  g_autofree float *floats = g_new (float, width);
  g_autofree double *values = g_new0 (double, 3 * width);
  Row row = { .first = box.x_min - window.x_min,
              .width = (int32_t) width,
              .missing = flags,
              .not_finite = flags + width,
              .floats = floats,
              .values = { values, values + width, values + 2 * width } };

  for (int64_t y = (int64_t) box.y_min + self->row_step / 2;
       y <= box.y_max && !g_cancellable_is_cancelled (cancellable); y += self->row_step)
    {
      row.y = (int32_t) (y - window.y_min);
      find_missing (&row, picture->frame,
                    (HsBox){ box.x_min, (int32_t) y, box.x_max, (int32_t) y });
      measure_row (self, &row, picture, color);
    }
}

HsRegionStatistics
hs_region_measure (const HsPicture *picture, const HsInputColor *color, HsBox box,
                   int64_t max_pixels, GCancellable *cancellable)
{
  HsRegionStatistics self = { hs_box_intersect (box, picture->frame->data_window), 1,
                              .channels = { nothing, nothing, nothing, nothing },
                              .luminance = nothing };

  if (!hs_box_is_empty (self.box))
    {
      const int64_t height = hs_box_height (self.box);

      self.row_step =
          (int32_t) MIN ((hs_box_width (self.box) * height - 1) / max_pixels + 1, height);
      measure_rows (&self, picture, color, cancellable);
    }
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    finish (&self.channels[slot]);
  finish (&self.luminance);
  return self;
}
