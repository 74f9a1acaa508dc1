#include "analysis/linear.h"
#include "analysis/marks-private.h"
#include "base/half.h"

#include <math.h>

#define N_HALVES 65536

static const float *
linear_table (HsEncoding encoding)
{
  static float tables[HS_ENCODING_DATA][N_HALVES];
  static gsize ready[HS_ENCODING_DATA];

  if (encoding == HS_ENCODING_LINEAR || encoding == HS_ENCODING_DATA)
    return NULL;
  if (g_once_init_enter (&ready[encoding]))
    {
      for (uint32_t half = 0; half < N_HALVES; half++)
        {
          double values[3] = { hs_half_to_float ((uint16_t) half) };

          hs_linear_from_planes (HS_LAYER_RGB, &(HsInputColor){ encoding }, values);
          tables[encoding][half] = (float) values[0];
        }
      g_once_init_leave (&ready[encoding], 1);
    }
  return tables[encoding];
}

void
hs_mark_source_read (const HsMarkSource *self, size_t light, int32_t y, float *values)
{
  const HsPlane *plane = self->lights[light];
  const uint16_t *halves = plane->type == HS_SAMPLE_HALF ? hs_plane_row (plane, y) : NULL;

  if (self->to_linear == NULL || halves == NULL)
    hs_plane_read_row (plane, y, values);
  for (int32_t x = 0; self->to_linear != NULL && x < self->width; x++)
    values[x] = self->to_linear[halves != NULL ? halves[x] : hs_half_from_float (values[x])];
}

static HsMarkSource
source_new (const HsPicture *picture, const HsMarkRecipe *recipe)
{
  const gboolean coded = recipe->coded && picture->kind == HS_LAYER_VECTOR;
  const gboolean is_light =
      coded || (picture->kind < HS_LAYER_VECTOR && recipe->encoding != HS_ENCODING_DATA);
  const HsSlot last = picture->kind == HS_LAYER_RGB || coded ? HS_SLOT_BLUE : HS_SLOT_RED;
  HsMarkSource self = { picture, (int32_t) hs_box_width (picture->frame->data_window),
                        (int32_t) hs_box_height (picture->frame->data_window) };

  self.padded = (self.width + HS_MASK_WORD - 1) / HS_MASK_WORD * HS_MASK_WORD;
  self.n_bands = (size_t) (self.height + HS_MARK_BAND - 1) / HS_MARK_BAND;
  for (HsSlot slot = 0; is_light && slot <= last; slot++)
    if (picture->levels[0][slot].data != NULL)
      self.lights[self.n_lights++] = &picture->levels[0][slot];
  /* A display's curve brings both Log C and video near enough to light for finding edges. */
  if (recipe->clipping || recipe->peaking)
    self.to_linear = linear_table (coded ? HS_ENCODING_GAMMA_24 : recipe->encoding);
  return self;
}

/* The zeros that stand for missing pixels have edges, but are no part of the picture. */
static void
leave_out_missing (HsMarks *self, const HsFrame *frame)
{
  const HsBox window = frame->data_window;

  for (guint i = 0; i < frame->missing->len; i++)
    {
      const HsBox box = hs_box_intersect (g_array_index (frame->missing, HsBox, i), window);

      if (hs_box_is_empty (box))
        continue;
      self->n_pixels -= MIN ((uint64_t) (hs_box_width (box) * hs_box_height (box)), self->n_pixels);
      if (self->masks[HS_MARK_SHARP] != NULL)
        hs_mask_clear (self->masks[HS_MARK_SHARP],
                       (HsBox){ box.x_min - window.x_min - HS_PEAKING_REACH,
                                box.y_min - window.y_min - HS_PEAKING_REACH,
                                box.x_max - window.x_min + HS_PEAKING_REACH,
                                box.y_max - window.y_min + HS_PEAKING_REACH });
    }
}

HsMarks *
hs_marks_new (const HsPicture *picture, const HsMarkRecipe *recipe)
{
  const HsMarkSource source = source_new (picture, recipe);
  HsMarks *self = g_new0 (HsMarks, 1);

  self->n_pixels = (uint64_t) source.width * (uint64_t) source.height;
  self->clip_level = INFINITY;
  self->fault_stops = g_array_new (FALSE, FALSE, sizeof (HsFaultStop));
  if (recipe->clipping && picture->frame->saturated != NULL)
    hs_clipping_from_sensor (self, picture->frame->saturated);
  else if (recipe->clipping && source.n_lights > 0)
    hs_clipping_find (self, &source);
  if (recipe->peaking && source.n_lights > 0)
    hs_peaking_find (self, &source, recipe->sensitivity);
  if (recipe->faults)
    hs_faults_find (self, &source);
  leave_out_missing (self, picture->frame);
  for (HsMarkKind kind = HS_MARK_SHARP; kind <= HS_MARK_CLIPPED; kind++)
    if (self->masks[kind] != NULL)
      self->counts[kind] = hs_mask_count (self->masks[kind]);
  return self;
}

void
hs_marks_free (HsMarks *self)
{
  for (HsMarkKind kind = 0; kind < HS_N_MARK_KINDS; kind++)
    g_free (self->masks[kind]);
  g_array_unref (self->fault_stops);
  g_free (self);
}

gboolean
hs_mark_recipe_equal (const HsMarkRecipe *a, const HsMarkRecipe *b)
{
  return a->clipping == b->clipping && a->peaking == b->peaking && a->faults == b->faults
         && (!a->peaking || a->sensitivity == b->sensitivity) && a->encoding == b->encoding
         && a->coded == b->coded;
}
