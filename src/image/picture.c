#include "image/picture.h"

#include "base/workers.h"
#include "image/reduce.h"

#include <math.h>

#define ROWS_PER_ITEM 32

typedef struct
{
  const HsPicture *picture;
  uint32_t level;
} Reduction;

static size_t
count_items (int32_t rows)
{
  return ((size_t) rows + ROWS_PER_ITEM - 1) / ROWS_PER_ITEM;
}

static int32_t
level_size (int64_t size, uint32_t level)
{
  return (int32_t) ((size + (1 << level) - 1) >> level);
}

/* Subsampled and integer channels become floats of the full size. */
static void
convert_plane (const HsPlane *stored, const HsChannel *channel, const HsPlane *plane)
{
  g_autofree float *samples = g_new (float, (size_t) stored->width);

  for (int32_t y = 0; y < plane->height; y++)
    {
      float *row = hs_plane_row (plane, y);
      hs_plane_read_row (stored, y / channel->y_sampling, samples);
      for (int32_t x = 0; x < plane->width; x++)
        row[x] = samples[x / channel->x_sampling];
    }
}

static float
between (float from, float to, int32_t step, int32_t steps)
{
  return step == 0 || !isfinite (from) || !isfinite (to)
             ? from
             : from + (to - from) * ((float) step / (float) steps);
}

/* RY is (R − Y) / Y, and BY likewise. Their samples lie on the first pixel of each block. */
static void
convert_chroma (const HsPlane *stored, const HsChannel *channel, const HsPlane *luminance,
                const HsPlane *plane)
{
  g_autofree float *above = g_new (float, (size_t) stored->width);
  g_autofree float *below = g_new (float, (size_t) stored->width);

  for (int32_t y = 0; y < plane->height; y++)
    {
      float *row = hs_plane_row (plane, y);

      hs_plane_read_row (stored, y / channel->y_sampling, above);
      hs_plane_read_row (stored, MIN (y / channel->y_sampling + 1, stored->height - 1), below);
      for (int32_t x = 0; x < stored->width; x++)
        above[x] = between (above[x], below[x], y % channel->y_sampling, channel->y_sampling);

      hs_plane_read_row (luminance, y, row);
      for (int32_t x = 0; x < plane->width; x++)
        {
          const int32_t left = x / channel->x_sampling;
          const float ratio = between (above[left], above[MIN (left + 1, stored->width - 1)],
                                       x % channel->x_sampling, channel->x_sampling);
          row[x] = isfinite (row[x]) ? row[x] * ratio : 0;
        }
    }
}

static gboolean
is_chroma (const HsPicture *self, HsSlot slot)
{
  return self->kind == HS_LAYER_LUMINANCE_CHROMA && self->stored[HS_SLOT_RED] >= 0
         && (slot == HS_SLOT_GREEN || slot == HS_SLOT_BLUE);
}

static gboolean
make_first_level (HsPicture *self, GError **error)
{
  const HsFrame *frame = self->frame;
  const HsPlane full = { .width = (int32_t) hs_box_width (frame->data_window),
                         .height = (int32_t) hs_box_height (frame->data_window),
                         .type = HS_SAMPLE_FLOAT };
  HsPlane converted[HS_N_SLOTS] = { 0 };
  gboolean any_converted = FALSE;

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      if (self->stored[slot] < 0)
        continue;
      const HsPlane *stored = &frame->planes[self->stored[slot]];
      if (!is_chroma (self, slot) && stored->width == full.width && stored->height == full.height
          && (stored->type == HS_SAMPLE_HALF || stored->type == HS_SAMPLE_FLOAT))
        self->levels[0][slot] = *stored;
      else
        {
          converted[slot] = full;
          any_converted = TRUE;
        }
    }
  if (!any_converted)
    return TRUE;

  self->converted = hs_planes_allocate (converted, HS_N_SLOTS, error);
  for (HsSlot slot = 0; self->converted != NULL && slot < HS_N_SLOTS; slot++)
    if (converted[slot].width > 0)
      {
        const HsPlane *stored = &frame->planes[self->stored[slot]];
        const HsChannel *channel = &frame->channels[self->stored[slot]];

        if (is_chroma (self, slot))
          convert_chroma (stored, channel, &self->levels[0][HS_SLOT_RED], &converted[slot]);
        else
          convert_plane (stored, channel, &converted[slot]);
        self->levels[0][slot] = converted[slot];
      }
  return self->converted != NULL;
}

static void
reduce_rows (void *data, size_t item, uint32_t worker)
{
  const Reduction *job = data;
  const HsPlane *larger = job->picture->levels[job->level - 1];
  const HsPlane *smaller = job->picture->levels[job->level];

  for (int32_t y = (int32_t) item * ROWS_PER_ITEM; y < (int32_t) (item + 1) * ROWS_PER_ITEM; y++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      if (y < smaller[slot].height)
        hs_reduce_row (&larger[slot], &smaller[slot], y);
}

static gboolean
make_reduced_levels (HsPicture *self, GError **error)
{
  const int64_t width = hs_box_width (self->frame->data_window);
  const int64_t height = hs_box_height (self->frame->data_window);
  HsPlane planes[HS_MAX_LEVELS * HS_N_SLOTS] = { 0 };

  for (self->n_levels = 1;
       self->n_levels < HS_MAX_LEVELS && level_size (MAX (width, height), self->n_levels - 1) > 1;
       self->n_levels++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      if (self->levels[0][slot].data != NULL)
        planes[self->n_levels * HS_N_SLOTS + slot] =
            (HsPlane){ .width = level_size (width, self->n_levels),
                       .height = level_size (height, self->n_levels),
                       .type = self->levels[0][slot].type };

  self->reduced = hs_planes_allocate (planes, G_N_ELEMENTS (planes), error);
  for (uint32_t level = 1; self->reduced != NULL && level < self->n_levels; level++)
    {
      Reduction job = { self, level };
      for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
        if (self->levels[0][slot].data != NULL)
          self->levels[level][slot] = planes[level * HS_N_SLOTS + slot];
      hs_workers_run (count_items (level_size (height, level)), reduce_rows, &job);
    }
  return self->reduced != NULL;
}

HsPicture *
hs_picture_new (const HsFrame *frame, HsLayerKind kind, const HsLayerView *view, GError **error)
{
  g_autoptr (HsPicture) self = g_atomic_rc_box_new0 (HsPicture);

  self->frame = hs_frame_ref (frame);
  self->kind = kind;
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    self->stored[slot] =
        view->channels[slot] != NULL ? hs_frame_find (frame, view->channels[slot]) : -1;
  if (!make_first_level (self, error) || !make_reduced_levels (self, error))
    return NULL;
  return g_steal_pointer (&self);
}

HsPicture *
hs_picture_new_averaged (const HsPicture *source, HsCells across, HsCells down, GError **error)
{
  g_autoptr (HsPicture) self = g_atomic_rc_box_new0 (HsPicture);
  HsPlane planes[HS_N_SLOTS] = { 0 };

  self->frame = hs_frame_new ((HsBox){ 0, 0, across.count - 1, down.count - 1 });
  self->kind = source->kind;
  self->n_levels = 1;
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      self->stored[slot] = -1;
      if (source->levels[0][slot].data != NULL)
        planes[slot] =
            (HsPlane){ .width = across.count, .height = down.count, .type = HS_SAMPLE_FLOAT };
    }
  self->reduced = hs_planes_allocate (planes, HS_N_SLOTS, error);
  if (self->reduced == NULL)
    return NULL;
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (planes[slot].width > 0)
      {
        hs_average_plane (&source->levels[0][slot], across, down, &planes[slot]);
        self->levels[0][slot] = planes[slot];
      }
  return g_steal_pointer (&self);
}

HsPicture *
hs_picture_ref (const HsPicture *self)
{
  return g_atomic_rc_box_acquire ((HsPicture *) self);
}

static void
picture_clear (void *data)
{
  HsPicture *self = data;

  hs_buffer_free (self->reduced);
  hs_buffer_free (self->converted);
  hs_frame_unref (self->frame);
}

void
hs_picture_unref (HsPicture *self)
{
  g_atomic_rc_box_release_full (self, picture_clear);
}

HsNumberText
hs_picture_stored_text (const HsPicture *self, HsSlot slot, int32_t x, int32_t y)
{
  const HsFrame *frame = self->frame;
  const HsChannel *channel = &frame->channels[self->stored[slot]];

  return hs_plane_value_text (&frame->planes[self->stored[slot]],
                              (x - frame->data_window.x_min) / channel->x_sampling,
                              (y - frame->data_window.y_min) / channel->y_sampling);
}
