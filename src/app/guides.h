#pragma once

#include "app/scene.h"

#include <gtk/gtk.h>

/* Draws the frame of another aspect ratio, the safe areas, the thirds and the centre mark. */
void hs_guides_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                     const HsViewOptions *options);

/* What must be told of how the picture is shown, now that no bar tells it; or "". */
char *hs_guides_legend (const HsViewOptions *options);
