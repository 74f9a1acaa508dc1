#pragma once

#include "app/painter.h"
#include "app/scene.h"

/* @marks are those of @pane's picture, or NULL. */
void hs_marks_overlay_draw (const HsPainter *painter, const HsPane *pane, const HsMarks *marks);

/* Stacks the lines of a place's legend from @anchor on, away from the edge that @corner is at. */
void hs_marks_overlay_draw_legend (const HsPainter *painter, const HsScene *scene, HsEye eye,
                                   const HsViewOptions *options, HsPoint anchor, HsPoint corner);

/* The legend's line for a kind, as a new string; empty if there is nothing to say. */
char *hs_marks_legend (const HsScene *scene, HsEye eye, const HsViewOptions *options,
                       HsMarkKind kind);
