#include "app/scene.h"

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
