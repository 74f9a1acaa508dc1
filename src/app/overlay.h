#pragma once

#include "app/crowd.h"
#include "app/scene.h"

#include <gtk/gtk.h>

/* Draws over the picture: the windows and their labels, what is missing, and which eye and channel
 * is on show. */
void hs_overlay_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                      const HsViewOptions *options, HsCrowd *crowd);

/* Only what lies on the picture's pixels, without words or legends: all that a loupe shows. */
void hs_overlay_draw_marks (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                            const HsViewOptions *options);
