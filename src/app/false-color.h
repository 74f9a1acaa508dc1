#pragma once

#include "app/crowd.h"
#include "app/scene.h"

#include <gtk/gtk.h>

/* What false colour measures in @scene, or why it is not shown. A new string; empty if it is off.
 */
char *hs_false_color_describe (const HsScene *scene, const HsViewOptions *options);

/* Draws the scale of stops at the right edge, if any side is in false colour. */
void hs_false_color_draw_legend (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                                 const HsViewOptions *options, HsCrowd *crowd);
