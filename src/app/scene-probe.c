/* The words for what lies under the pointer. */

#include "analysis/stops.h"
#include "app/scene.h"

#include <math.h>

static void
probe_photosite (GString *text, const HsFrame *frame, int32_t x, int32_t y)
{
  static const char *const colours[] = { N_ ("red photosite"), N_ ("green photosite"),
                                         N_ ("blue photosite") };

  g_string_append_printf (
      text, " %s %s", _ (colours[hs_mosaic_colour (frame->mosaic, x, y)]),
      hs_plane_value_text (&frame->planes[hs_frame_find (frame, "photosites")], x, y).text);
}

static void
probe_values (GString *text, const HsPicture *picture, const HsInputColor *color, int32_t x,
              int32_t y)
{
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (picture->stored[slot] >= 0)
      {
        const char *channel = picture->frame->channels[picture->stored[slot]].name;
        g_autofree char *name = hs_text_printable (
            strrchr (channel, '.') != NULL ? strrchr (channel, '.') + 1 : channel);
        g_string_append_printf (text, " %s %-7s", name,
                                hs_picture_stored_text (picture, slot, x, y).text);
      }
  if (!hs_picture_is_light (picture, color))
    return;

  const double stops = hs_stops_from_linear (hs_luminance_at (picture, color, x, y));
  if (!isnan (stops))
    g_string_append_printf (g_string_append_c (text, ' '), _ ("%s stops"),
                            hs_stops_text (stops, 1).text);
}

static void
probe_side (GString *text, const HsPane *pane, const HsPicture *picture, HsPoint point)
{
  const HsFrame *frame = picture->frame;
  const HsAffine to_pixels = hs_affine_invert (&pane->transform);
  /* The centre of the device pixel decides, as it does for drawing. */
  const HsPoint at =
      hs_affine_apply (&to_pixels, (HsPoint){ floor (point.x) + 0.5, floor (point.y) + 0.5 });
  const int64_t x = (int64_t) CLAMP (floor (at.x), -1e15, 1e15);
  const int64_t y = (int64_t) CLAMP (floor (at.y), -1e15, 1e15);

  g_string_append_printf (text, "x %-4" G_GINT64_FORMAT " y %-4" G_GINT64_FORMAT " ", x, y);
  if (pane->crop && !hs_box_contains (pane->geometry.display_window, x, y))
    g_string_append_printf (text, " %s", _ ("outside the display window"));
  else if (!hs_box_contains (frame->data_window, x, y))
    g_string_append_printf (text, " %s", _ ("outside the data window"));
  else if (hs_frame_is_missing (frame, x, y))
    g_string_append_printf (text, " %s", _ ("missing from the file"));
  else if (frame->mosaic != HS_MOSAIC_BY_CAMERA && picture->kind == HS_LAYER_SCALAR)
    probe_photosite (text, frame, (int32_t) x, (int32_t) y);
  else
    probe_values (text, picture, &pane->color, (int32_t) x, (int32_t) y);
  g_string_truncate (text, strlen (g_strchomp (text->str)));
}

char *
hs_scene_probe (const HsScene *self, HsPoint point)
{
  GString *text = g_string_new (NULL);

  for (HsEye eye = 0; self->n_panes > 0 && eye < (self->kind == HS_PAIR_NONE ? 1 : HS_N_EYES);
       eye++)
    {
      if (self->kind != HS_PAIR_NONE)
        g_string_append_printf (text, "%s%-*s ", eye > 0 ? "\n" : "",
                                self->kind == HS_PAIR_EYES ? 5 : 2,
                                hs_side_name (self->kind, self->sources[eye]));
      if (self->sides[eye].picture != NULL)
        probe_side (text, &self->panes[eye], self->sides[eye].picture,
                    hs_scene_in_pane (self, point));
      else
        g_string_append (text, _ ("no picture"));
    }
  return g_string_free (text, FALSE);
}
