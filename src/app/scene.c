#include "app/scene.h"

#include "analysis/stops.h"

#include <math.h>

#define GUTTER 2      /* device pixels between two panes */
#define NOTICEABLE 32 /* device pixels */

static HsPaneArea
area_of (HsStereoMode mode, HsEye eye, int32_t width, int32_t height)
{
  const int32_t across = MAX (mode == HS_STEREO_SIDE_BY_SIDE ? (width - GUTTER) / 2 : width, 1);
  const int32_t down = MAX (mode == HS_STEREO_TOP_BOTTOM ? (height - GUTTER) / 2 : height, 1);

  return eye == HS_EYE_LEFT
             ? (HsPaneArea){ 0, 0, across, down }
             : (HsPaneArea){ MAX (width - across, 0), MAX (height - down, 0), across, down };
}

/* Neither swapping nor mirroring changes whose pixels the zoom counts. */
static HsGeometry
find_frame (const HsPair *pair, const HsPlaced placed[HS_N_EYES], const HsViewport *viewport)
{
  const HsSide *side = &pair->sides[pair->one_file ? HS_EYE_LEFT : pair->main];

  if (side->picture == NULL)
    side = &pair->sides[side == pair->sides ? HS_EYE_RIGHT : HS_EYE_LEFT];

  HsGeometry frame = hs_side_placed (side, HS_SPACE_FROM_FILE).geometry;
  HsBox all = { 0, 0, -1, -1 };
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (placed[eye].picture != NULL)
      {
        const HsAffine to_frame = hs_register (&placed[eye].geometry, &frame, viewport);
        const HsRect data =
            hs_affine_bounds (&to_frame, hs_rect_from_box (placed[eye].geometry.data_window));
        const HsBox box = { (int32_t) CLAMP (floor (data.left), INT32_MIN, INT32_MAX),
                            (int32_t) CLAMP (floor (data.top), INT32_MIN, INT32_MAX),
                            (int32_t) CLAMP (ceil (data.right) - 1, INT32_MIN, INT32_MAX),
                            (int32_t) CLAMP (ceil (data.bottom) - 1, INT32_MIN, INT32_MAX) };

        all = hs_box_is_empty (all) ? box : hs_box_union (all, box);
      }
  frame.data_window = all;
  return frame;
}

HsScene
hs_scene_new_for_pair (const HsPair *pair, const HsViewOptions *options, HsViewport viewport,
                       int32_t width, int32_t height)
{
  const HsStereoMode mode = hs_view_options_mode (options, pair->kind);
  HsScene self = {
    pair->kind, pair->one_file, .first = mode == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT,
    .mixing = { mode, mode == HS_STEREO_WIPE ? (int32_t) lround (options->wipe * width) : width,
                .gain = options->difference_gain },
    .viewport = viewport
  };
  HsPlaced placed[HS_N_EYES];
  const HsArrangement arrangement = hs_view_options_arrangement (options);
  const gboolean both = hs_arrangement_place (&arrangement, pair, options->input_space, placed);

  self.viewport.crop = options->crop;
  self.viewport.use_aspect = options->use_aspect;
  self.viewport.use_rotation = options->use_rotation;
  self.viewport.desqueeze = options->desqueeze;
  self.viewport.edge_to_edge = options->picture_alone && !options->outlines;
  if (placed[HS_EYE_LEFT].picture == NULL && placed[HS_EYE_RIGHT].picture == NULL)
    return self;

  self.n_panes = mode == HS_STEREO_LEFT || mode == HS_STEREO_RIGHT ? 1 : 2;
  self.frame = find_frame (pair, placed, &self.viewport);
  hs_arrangement_fill_panes (&arrangement, pair, placed, &self.frame, &self.viewport,
                             hs_viewport_transform (&self.viewport, &self.frame,
                                                    area_of (mode, HS_EYE_LEFT, width, height)),
                             self.panes);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      self.sources[eye] = hs_arrangement_source (&arrangement, pair, eye);
      self.sides[eye] = pair->sides[self.sources[eye]];
      self.panes[eye].area = area_of (mode, eye, width, height);
      /* The difference from nothing would be the other side's picture. */
      if (!both && mode == HS_STEREO_DIFFERENCE)
        self.panes[eye].picture = NULL;
    }
  return self;
}

HsScene
hs_scene_new (HsSession *session, const HsViewOptions *options, HsViewport viewport, int32_t width,
              int32_t height)
{
  const HsPair pair = hs_session_pair (session, hs_view_options_eye (options));
  HsScene self = hs_scene_new_for_pair (&pair, options, viewport, width, height);

  self.level = hs_session_shown (session)->level;
  return self;
}

void
hs_scene_set_turn (HsScene *self, HsEye eye)
{
  if (self->mixing.mode == HS_STEREO_FLICKER)
    self->mixing.split = eye == HS_EYE_LEFT ? self->panes[HS_EYE_LEFT].area.width : 0;
}

HsPaneArea
hs_scene_sight (const HsScene *self, HsEye eye)
{
  const HsPaneArea area = self->panes[eye].area;
  const int32_t split = self->mixing.split;

  if (eye < self->first || eye >= self->first + self->n_panes)
    return (HsPaneArea){ 0 };
  if (hs_mix_kind (self->mixing.mode) != HS_MIX_SPLIT)
    return area;
  return eye == HS_EYE_LEFT ? (HsPaneArea){ 0, 0, split, area.height }
                            : (HsPaneArea){ split, 0, area.width - split, area.height };
}

HsEye
hs_scene_foremost (const HsScene *self)
{
  return hs_scene_sight (self, HS_EYE_RIGHT).width > hs_scene_sight (self, HS_EYE_LEFT).width + 1
             ? HS_EYE_RIGHT
             : HS_EYE_LEFT;
}

HsAffine
hs_scene_to_canvas (const HsScene *self, HsEye eye)
{
  HsAffine transform = self->panes[eye].transform;

  transform.x0 += self->panes[eye].area.x;
  transform.y0 += self->panes[eye].area.y;
  return transform;
}

HsPoint
hs_scene_in_pane (const HsScene *self, HsPoint point)
{
  const HsPaneArea second = self->panes[HS_EYE_RIGHT].area;
  return point.x >= second.x && point.y >= second.y
             ? (HsPoint){ point.x - second.x, point.y - second.y }
             : point;
}

gboolean
hs_scene_shows_data (const HsScene *self)
{
  for (const HsPane *pane = self->panes + self->first;
       pane < self->panes + self->first + self->n_panes; pane++)
    {
      const HsBox data = pane->geometry.data_window;
      const HsRect bounds = hs_affine_bounds (&pane->transform, hs_rect_from_box (data));

      if (pane->picture != NULL
          && (!hs_box_equal (hs_pane_shown_data (pane), data) || bounds.left < -1 || bounds.top < -1
              || bounds.right > pane->area.width + 1 || bounds.bottom > pane->area.height + 1
              || fmax (bounds.right - bounds.left, bounds.bottom - bounds.top) < NOTICEABLE))
        return FALSE;
    }
  return TRUE;
}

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
