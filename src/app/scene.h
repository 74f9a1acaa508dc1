#pragma once

#include "analysis/marks.h"
#include "app/session.h"
#include "app/view-options.h"

/* What a canvas shows at one moment. It borrows from the session. Its arrays are in the order of
 * the places, left or A first, whichever side the user has swapped there. Without a pair, both
 * places hold the one frame. */
typedef struct
{
  HsPairKind kind;
  gboolean one_file;
  HsSide sides[HS_N_EYES];
  HsEye sources[HS_N_EYES]; /* which side of the pair is in each place */
  HsPane panes[HS_N_EYES];  /* one without a picture has the other's windows */
  HsEye first;              /* the panes that are drawn */
  size_t n_panes;           /* 0 without any picture */
  HsMixing mixing;
  HsGeometry frame; /* what zoom and pan refer to; its data window holds both sides' */
  uint32_t level;
  HsViewport viewport;
  const HsMarks *marks[HS_N_EYES]; /* NULL unless hs_marks_finder_supply() gave them */
} HsScene;

/* @width and @height are in device pixels. Of @viewport only fit, zoom and pan are used. */
HsScene hs_scene_new (HsSession *session, const HsViewOptions *options, HsViewport viewport,
                      int32_t width, int32_t height);
HsScene hs_scene_new_for_pair (const HsPair *pair, const HsViewOptions *options,
                               HsViewport viewport, int32_t width, int32_t height);

/* Whose turn it is, if the mode is flicker. A new scene starts with the left. */
void hs_scene_set_turn (HsScene *self, HsEye eye);

/* The device pixels of the canvas where a place is on show. Empty, if it is not. */
HsPaneArea hs_scene_sight (const HsScene *self, HsEye eye);

/* The place that has more of the canvas; else the left. */
HsEye hs_scene_foremost (const HsScene *self);

/* From a place's pixel space to the canvas's device pixels, with the shift and the correction. */
HsAffine hs_scene_to_canvas (const HsScene *self, HsEye eye);

/* A device pixel of the canvas, counted instead from the corner of the pane that it is in or near.
 */
HsPoint hs_scene_in_pane (const HsScene *self, HsPoint point);

/* Whether all the data of the panes that are drawn is in sight, and large enough to be found. */
gboolean hs_scene_shows_data (const HsScene *self);

/* The coordinates, stored values and stops at a device pixel of the canvas: for a pair, a line for
 * each. */
char *hs_scene_probe (const HsScene *self, HsPoint point);
