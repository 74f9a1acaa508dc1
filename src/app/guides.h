#pragma once

#include "app/scene.h"

#include <gtk/gtk.h>

/* Draws the frame of another aspect ratio, the safe areas, the thirds and the centre mark. */
void hs_guides_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                     const HsViewOptions *options);

/* For a badge: the guides' ratio, the desqueeze, and in full screen the exposure; or "". */
char *hs_guides_legend (const HsViewOptions *options);
