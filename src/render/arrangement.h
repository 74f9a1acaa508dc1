#pragma once

#include "analysis/placed-side.h"
#include "render/registration.h"
#include "render/renderer.h"

/* How the user has laid the two sides of a pair on each other, in the window or in a still. There
 * are two places, left or A first. Without a pair both hold the one frame, which is left alone. */
typedef struct
{
  gboolean swap;
  gboolean flip[HS_N_EYES]; /* upside down; by side, before any swap */
  gboolean flop[HS_N_EYES]; /* left to right */
  double convergence;       /* pixels that are added to all parallax */
  gboolean corrected;
  HsRigCorrection correction;
} HsArrangement;

/* The side of @pair that is shown in @place. */
HsEye hs_arrangement_source (const HsArrangement *self, const HsPair *pair, HsEye place);

/* Both places after swap and mirroring, before convergence and correction. Mirroring is in the
 * geometry's flip_x and flip_y. One without a picture is all zero; returns whether both have one.
 */
gboolean hs_arrangement_place (const HsArrangement *self, const HsPair *pair, HsSpace space,
                               HsPlaced placed[HS_N_EYES]);

/* The panes of both places, but for their areas. @framed takes the pixel space of @frame to an
 * area. A pane without a picture has the geometry of @frame. */
void hs_arrangement_fill_panes (const HsArrangement *self, const HsPair *pair,
                                const HsPlaced placed[HS_N_EYES], const HsGeometry *frame,
                                const HsViewport *viewport, HsAffine framed,
                                HsPane panes[HS_N_EYES]);
