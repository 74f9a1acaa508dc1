#pragma once

#include "app/canvas.h"
#include "app/transport.h"

/* The canvas with its tool bar, its status bar, and what it has to say in place of a picture. */
#define HS_TYPE_VIEWER (hs_viewer_get_type ())
G_DECLARE_FINAL_TYPE (HsViewer, hs_viewer, HS, VIEWER, GtkBox)

void hs_viewer_bind (HsViewer *self, HsSession *session, HsViewOptions *options);

HsCanvas *hs_viewer_canvas (HsViewer *self);
HsTransport *hs_viewer_transport (HsViewer *self);
GtkWidget *hs_viewer_frame_button (HsViewer *self);

/* The tool bar, the status bar and the transport. A warning about the picture stays. */
void hs_viewer_show_bars (HsViewer *self, gboolean shown);
