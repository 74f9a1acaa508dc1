#pragma once

#include "app/crowd.h"
#include "app/region.h"

#include <gtk/gtk.h>

/* The statistics of a side as lines of text, with tabs between the cells of its table. */
char *hs_region_describe (const HsRegion *region, const HsScene *scene, HsEye eye);

/* Draws the outline, and the tables beside it. They keep clear of @crowd, and of a square of
 * @clearance about its middle. The region must be up to date with @scene. */
void hs_region_draw (const HsRegion *region, GtkWidget *widget, GtkSnapshot *snapshot,
                     const HsScene *scene, int32_t clearance, const HsCrowd *crowd);

void hs_region_draw_outline (const HsRegion *region, GtkWidget *widget, GtkSnapshot *snapshot,
                             const HsScene *scene);
