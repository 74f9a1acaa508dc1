#pragma once

#include "app/ruler.h"

#include <gtk/gtk.h>

/* Draws @values, a double for each index of @clip, as a line with its least and greatest labelled.
 * The line breaks at gaps and at values that are not finite. */
void hs_plot_draw (GtkWidget *widget, cairo_t *cr, const HsClip *clip, const GArray *values,
                   const HsRuler *ruler, double height);
