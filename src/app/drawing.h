#pragma once

#include "app/scene.h"

#include <gtk/gtk.h>

/* Chooses what draws a canvas's pictures: its OpenGL area or, while they move and OpenGL is slow,
 * the stand-in. When they come to rest it has the area draw them exactly. */
typedef struct
{
  GtkGLArea *area; /* fills its parent, the canvas */
  gboolean emulated;
  gboolean prepared[HS_N_DISPLAYS];
  GThread *baker;
  uint64_t asked_finish; /* with the next two, the look that the baker was last asked for */
  HsView asked_view;
  HsDisplay asked_display;
  gint n_asked; /* atomic: by it the baker knows a look that has been replaced */
  gboolean playing;
  gboolean in_gesture;
  guint settling;
  gboolean stood_in;
  HsStereoMode mode;
  guint beat; /* turns a flicker, and follows the window's place on the screen for a weave */
  HsEye turn;
  HsPoint screen_origin;
  HsPane drawn[HS_N_EYES]; /* each holds its picture, so that no other can have that address */
} HsDrawing;

void hs_drawing_clear (HsDrawing *self);

/* Has a thread bake what the stand-in needs for @options, unless that has been asked before. */
void hs_drawing_prepare (HsDrawing *self, const HsViewOptions *options);

void hs_drawing_queue (HsDrawing *self);

void hs_drawing_set_playing (HsDrawing *self, gboolean playing);
void hs_drawing_set_in_gesture (HsDrawing *self, gboolean in_gesture);

/* For a change that more of its kind may follow: the picture counts as moving for a moment. */
void hs_drawing_unsettle (HsDrawing *self);

HsAppearance hs_drawing_appearance (const HsDrawing *self, const HsScene *scene,
                                    const HsViewOptions *options);

/* Whether the last snapshot was of these panes. */
gboolean hs_drawing_shows (const HsDrawing *self, const HsScene *scene);

void hs_drawing_snapshot (HsDrawing *self, GtkSnapshot *snapshot, const HsScene *scene,
                          const HsViewOptions *options);
