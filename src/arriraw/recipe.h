#pragma once

#include "arriraw/layout.h"

/* Every choice in developing a frame. A control for exposure or white balance changes a copy. */
typedef struct
{
  double gains[HS_ARRI_N_COLOURS]; /* white balance still to be applied */
  double exposure_index;
  double to_aces[HS_ARRI_N_COLOURS][HS_ARRI_N_COLOURS]; /* from white-balanced sensor RGB */
} HsArriRecipe;

/* As shot. Where the header has no usable value, @caveats says what stands in. */
HsArriRecipe hs_arri_recipe_from_header (const HsArriHeader *header, GPtrArray *caveats);
