#pragma once

#include "app/scene.h"

#include <adwaita.h>

/* The picture, its overlays, and zooming and panning. It emits "changed" when its scene, the pixel
 * under the pointer or its OpenGL error may have changed. */
#define HS_TYPE_CANVAS (hs_canvas_get_type ())
G_DECLARE_FINAL_TYPE (HsCanvas, hs_canvas, HS, CANVAS, AdwBin)

void hs_canvas_bind (HsCanvas *self, HsSession *session, HsViewOptions *options);

/* While playing, a quicker approximation may stand in for the exact picture. */
void hs_canvas_set_playing (HsCanvas *self, gboolean playing);

HsScene hs_canvas_scene (HsCanvas *self);

/* Labels and tables keep clear of @place, which is in the widget's units and may be empty. */
void hs_canvas_set_covered (HsCanvas *self, HsRect place);

/* Why OpenGL cannot draw, or NULL. */
const GError *hs_canvas_gl_error (HsCanvas *self);

/* What is under the pointer; empty when it is elsewhere. */
char *hs_canvas_probe (HsCanvas *self);

/* Device pixels for one of the picture's, or 0 without a picture. */
double hs_canvas_zoom (HsCanvas *self);

/* Both keep still what is under the pointer, or else at the centre. */
void hs_canvas_set_zoom (HsCanvas *self, double zoom);
void hs_canvas_step_zoom (HsCanvas *self, int32_t direction);

/* Looks further right and down, in steps of a part of the view. */
void hs_canvas_step_pan (HsCanvas *self, int32_t across, int32_t down);

void hs_canvas_fit (HsCanvas *self);
void hs_canvas_fit_data_window (HsCanvas *self);
