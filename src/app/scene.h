#pragma once

#include "app/session.h"
#include "app/view-options.h"

/* What a canvas shows at one moment: one pane, or one for each eye. It borrows from the session. */
typedef struct
{
  size_t n_panes; /* 0 without a picture */
  HsPane panes[HS_N_EYES];
  HsEye eyes[HS_N_EYES];
  const HsLayer *layer;
  uint32_t level;
  HsViewport viewport;
} HsScene;

/* @width and @height are in device pixels. Of @viewport only fit, zoom and pan are used. */
HsScene hs_scene_new (HsSession *session, const HsViewOptions *options, HsViewport viewport,
                      int32_t width, int32_t height);

/* The pane at a device pixel of the canvas, or the nearest. */
size_t hs_scene_pane_at (const HsScene *self, HsPoint point);

/* The coordinates and stored values at a device pixel of the canvas. */
char *hs_scene_probe (const HsScene *self, HsPoint point);
