#pragma once

#include "app/crowd.h"
#include "render/renderer.h"

#include <gtk/gtk.h>

/* Draws over a part of a canvas, in device pixels from that part's top left. */
typedef struct
{
  GtkWidget *widget;
  GtkSnapshot *snapshot;
  HsPaneArea area;
  double scale;   /* device pixels for one of the widget's */
  HsCrowd *crowd; /* what labels keep clear of, and join; may be NULL */
} HsPainter;

/* Nothing shows outside @clip, which like @area is in the canvas's device pixels. */
HsPainter hs_painter_begin (GtkWidget *widget, GtkSnapshot *snapshot, HsPaneArea area,
                            HsPaneArea clip);
HsPainter hs_painter_begin_among (GtkWidget *widget, GtkSnapshot *snapshot, HsPaneArea area,
                                  HsCrowd *crowd);
void hs_painter_end (const HsPainter *self);

void hs_painter_move (const HsPainter *self, double x, double y);

/* Returns the top left corner for something of @size: the nearest to @wanted that lies in the area
 * and, if that can be, clear of the crowd. The place is then taken. */
HsPoint hs_painter_claim (const HsPainter *self, HsPoint wanted, HsPoint size);

/* @align says which point of the label lies at @anchor: 0, 0 for its top left. It stays in the
 * area, and wraps if it must. Returns its height; 0 for an empty text, which is not drawn. */
double hs_painter_label (const HsPainter *self, const char *text, const GdkRGBA *color,
                         HsPoint anchor, HsPoint align);
