#pragma once

#include "app/scene.h"

#include <gtk/gtk.h>

/* The stand-in of render/stand-in.h, for a widget. */

/* Starts to bake the view of @appearance on a thread, unless that has been asked before. */
void hs_quick_draw_prepare (const HsAppearance *appearance);

/* Fills @widget with the pictures of @scene. FALSE if the stand-in cannot, or not yet. */
gboolean hs_quick_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                        const HsAppearance *appearance);
