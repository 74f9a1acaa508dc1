#pragma once

#include "app/view-options.h"
#include "clip/side.h"

/* The side of the pair that is shown in the place of @eye: the other, if they are swapped. */
HsEye hs_arrangement_source (const HsPair *pair, const HsViewOptions *options, HsEye eye);

/* The two sides as the user has arranged them: after swap and mirroring, before convergence and
 * correction. Mirroring is in the geometry's flip_x and flip_y. A side without a picture is all
 * zero; returns whether both have one. */
gboolean hs_arrangement_place (const HsPair *pair, const HsViewOptions *options,
                               HsPlaced placed[HS_N_EYES]);

/* A side's short name, to start a line of values: "Left", "Right", "A:", "B:". */
const char *hs_arrangement_name (HsPairKind kind, HsEye source);
