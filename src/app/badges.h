#pragma once

#include "app/crowd.h"
#include "app/scene.h"

#include <gtk/gtk.h>

/* Draws the legend in the corners of the canvas, and the handle of a wipe. */
void hs_badges_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                     const HsViewOptions *options, HsCrowd *crowd);
