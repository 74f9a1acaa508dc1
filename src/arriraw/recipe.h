#pragma once

#include "arriraw/look.h"
#include "image/development.h"

/* Every choice in developing a frame. */
typedef struct
{
  double gains[HS_ARRI_N_COLOURS]; /* white balance still to be applied */
  double exposure_index;
  double to_aces[HS_ARRI_N_COLOURS][HS_ARRI_N_COLOURS]; /* from white-balanced sensor RGB */
  uint32_t kelvin;                                      /* what the gains and the matrix are for */
  float tint;
  gboolean studio_nd;
  HsArriLook look;
} HsArriRecipe;

/* As shot. Where the header has no usable value, @caveats says what stands in. */
HsArriRecipe hs_arri_recipe_from_header (const HsArriHeader *header, GPtrArray *caveats);

/* With the user's settings. The look is dropped unless they ask for it. */
HsArriRecipe hs_arri_recipe_adjust (const HsArriRecipe *as_shot, const HsDevelopment *development);

/* The scene value of one linear count above black. */
double hs_arri_recipe_exposure (const HsArriRecipe *self);

/* From white-balanced sensor RGB to ALEXA Wide Gamut 3. */
void hs_arri_recipe_to_wide_gamut (const HsArriRecipe *self, double matrix[3][3]);
