#pragma once

#include "app/canvas.h"
#include "app/drawing.h"
#include "app/marks-finder.h"
#include "app/region.h"

struct _HsCanvas
{
  AdwBin parent_instance;
  GtkGLArea *area;

  HsSession *session;
  HsViewOptions *options;
  HsRenderer *renderer;
  HsDrawing drawing;
  HsMarksFinder *marks_finder;
  HsRegion *region;
  GError *gl_error;
  HsViewport viewport;
  HsBox framed_windows[2]; /* the data and display windows that the viewport was chosen for */
  HsPoint drawn_size;
  HsRect covered; /* by another widget, in device pixels */
  gboolean has_pointer;
  gboolean loupe_rests; /* on `loupe_subject`, until the pointer moves */
  HsPoint loupe_subject;
  HsPoint pointer; /* in device pixels */
  HsPoint dragged;
  int32_t wiped_from; /* the split when a drag of the wipe began; else -1 */
  gboolean selecting; /* the drag is of the region */
  double zoom_before_pinch;
  guint announcement;
};

/* Device pixels for one of the widget's. */
int32_t hs_canvas_scale (HsCanvas *self);
HsPoint hs_canvas_device_size (HsCanvas *self);

void hs_canvas_emit_changed (HsCanvas *self);
void hs_canvas_pan_by (HsCanvas *self, HsPoint distance);

void hs_canvas_bind_input (GtkWidgetClass *widget_class);
