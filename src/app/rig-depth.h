#pragma once

#include "app/rig-meter.h"
#include "app/scene.h"

#include <gtk/gtk.h>

/* Draws a measurement's matches against the depth budget: as a histogram, and over the picture. */

/* Parallax, in per cent of the width. */
typedef struct
{
  double near;
  double far;
} HsDepthBudget;

typedef enum
{
  HS_DEPTH_TOO_NEAR,
  HS_DEPTH_WITHIN,
  HS_DEPTH_TOO_FAR,
} HsDepthVerdict;

static inline HsDepthVerdict
hs_depth_judge (HsDepthBudget budget, double percent)
{
  return percent < budget.near  ? HS_DEPTH_TOO_NEAR
         : percent > budget.far ? HS_DEPTH_TOO_FAR
                                : HS_DEPTH_WITHIN;
}

/* @rig may be NULL, for the scale and the budget alone. @shift pixels are added to its parallax. */
void hs_depth_draw_histogram (GtkWidget *widget, cairo_t *cr, const HsRig *rig, double shift,
                              HsDepthBudget budget);

/* Has the canvases of @options mark the matches of @reading, or none if that is NULL. */
void hs_depth_show_matches (HsViewOptions *options, const HsMeterReading *reading,
                            HsDepthBudget budget);

/* Draws those marks, if they are of the pictures in @scene. */
void hs_depth_draw_matches (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                            const HsViewOptions *options);
