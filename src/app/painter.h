#pragma once

#include "render/renderer.h"

#include <gtk/gtk.h>

/* Draws over a part of a canvas, in device pixels from that part's top left. */
typedef struct
{
  GtkWidget *widget;
  GtkSnapshot *snapshot;
  HsPaneArea area;
  double scale; /* device pixels for one of the widget's */
} HsPainter;

/* Nothing shows outside @clip, which like @area is in the canvas's device pixels. */
HsPainter hs_painter_begin (GtkWidget *widget, GtkSnapshot *snapshot, HsPaneArea area,
                            HsPaneArea clip);
void hs_painter_end (const HsPainter *self);

void hs_painter_move (const HsPainter *self, double x, double y);

/* @align says which point of the label lies at @anchor: 0, 0 for its top left. It stays in the
 * area, and wraps if it must. Returns its height; 0 for an empty text, which is not drawn. */
double hs_painter_label (const HsPainter *self, const char *text, const GdkRGBA *color,
                         HsPoint anchor, HsPoint align);
