#pragma once

#include "app/canvas.h"

/* In the widget's pixels. */
#define HS_LOUPE_SIZE 240

/* A small second view of a canvas's pictures, with a pane for each of its panes. */
typedef struct
{
  HsPaneArea area; /* in the canvas's device pixels */
  HsScene scene;   /* counted from the corner of that area */
} HsLoupe;

/* Shows what is at @point of the canvas's @scene, which must have a picture. The zoom is 1, or
 * twice the canvas's and more if that is 1 already. Each pane is @size wide and high, if there is
 * room. */
HsLoupe hs_loupe_new (HsSession *session, const HsViewOptions *options, const HsScene *scene,
                      HsPoint point, int32_t size);

/* At the pointer; without one, at the region or else in the middle. */
void hs_loupe_draw (HsCanvas *canvas, GtkSnapshot *snapshot, const HsScene *scene);

/* Keeps it on a device pixel of the canvas, which it might otherwise hide, until the pointer moves.
 */
void hs_loupe_rest_on (HsCanvas *canvas, HsPoint point);
