#include "app/scene.h"

#include <math.h>

#define GUTTER 2 /* device pixels between two panes */

HsScene
hs_scene_new (HsSession *session, const HsViewOptions *options, HsViewport viewport, int32_t width,
              int32_t height)
{
  const HsShown *shown = hs_session_shown (session);
  HsScene self = { .layer = hs_session_layer (session),
                   .level = shown->level,
                   .viewport = viewport };

  self.viewport.crop = options->crop;
  self.viewport.use_aspect = options->use_aspect;
  self.viewport.use_rotation = options->use_rotation;
  if (shown->pictures == NULL)
    return self;

  self.n_panes = self.layer->stereo && options->stereo == HS_STEREO_SIDE_BY_SIDE ? 2 : 1;
  for (size_t i = 0; i < self.n_panes; i++)
    {
      const HsEye eye = i == 1 || options->stereo == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT;
      const uint32_t part = self.layer->views[eye].part;
      const HsAttributes *attributes = hs_session_attributes (session, part);
      const int32_t pane_width = MAX (self.n_panes == 2 ? (width - GUTTER) / 2 : width, 1);
      HsPane *pane = &self.panes[i];

      self.eyes[i] = eye;
      pane->picture = shown->pictures->eyes[eye];
      pane->color = hs_input_color_new (attributes, options->input_space);
      if (options->input_space == HS_SPACE_FROM_FILE
          && hs_document_format (shown->document) == HS_FORMAT_ARRIRAW)
        pane->color.origin = _ ("developed as shot");
      memcpy (pane->range, shown->pictures->range, sizeof pane->range);
      pane->geometry = hs_geometry_new (hs_document_part (shown->document, part), attributes,
                                        self.layer->stereo && eye == HS_EYE_LEFT);
      hs_geometry_reduce (&pane->geometry, pane->picture->frame->data_window);
      pane->area = (HsPaneArea){ i == 1 ? width - pane_width : 0, 0, pane_width, MAX (height, 1) };
      pane->crop = options->crop;
      pane->transform = hs_viewport_transform (&self.viewport, &pane->geometry, pane->area);
    }
  return self;
}

size_t
hs_scene_pane_at (const HsScene *self, HsPoint point)
{
  return self->n_panes == 2 && point.x >= self->panes[1].area.x ? 1 : 0;
}

char *
hs_scene_probe (const HsScene *self, HsPoint point)
{
  if (self->n_panes == 0)
    return g_strdup ("");

  const HsPane *pane = &self->panes[hs_scene_pane_at (self, point)];
  const HsFrame *frame = pane->picture->frame;
  const HsAffine to_pixels = hs_affine_invert (&pane->transform);
  /* The centre of the device pixel decides, as it does for drawing. */
  const HsPoint at =
      hs_affine_apply (&to_pixels, (HsPoint){ floor (point.x) - pane->area.x + 0.5,
                                              floor (point.y) - pane->area.y + 0.5 });
  const int64_t x = (int64_t) CLAMP (floor (at.x), -1e15, 1e15);
  const int64_t y = (int64_t) CLAMP (floor (at.y), -1e15, 1e15);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "x %-4" G_GINT64_FORMAT " y %-4" G_GINT64_FORMAT " ", x, y);
  if (pane->crop && !hs_box_contains (pane->geometry.display_window, x, y))
    g_string_append_printf (text, " %s", _ ("outside the display window"));
  else if (!hs_box_contains (frame->data_window, x, y))
    g_string_append_printf (text, " %s", _ ("outside the data window"));
  else if (hs_frame_is_missing (frame, x, y))
    g_string_append_printf (text, " %s", _ ("missing from the file"));
  else
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      if (pane->picture->stored[slot] >= 0)
        {
          const char *channel = frame->channels[pane->picture->stored[slot]].name;
          g_autofree char *name = hs_text_printable (
              strrchr (channel, '.') != NULL ? strrchr (channel, '.') + 1 : channel);
          g_string_append_printf (
              text, " %s %-7s", name,
              hs_picture_stored_text (pane->picture, slot, (int32_t) x, (int32_t) y).text);
        }
  return g_strchomp (g_string_free (text, FALSE));
}
