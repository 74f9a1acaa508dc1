#pragma once

#include "arriraw/recipe.h"

/* A recipe made ready for the stages on either side of the demosaic.
 *
 * The demosaic works on the square root of white-balanced light, where a highlight does not swamp
 * its neighbours. `lift` keeps what is under the root positive, so values below black survive. */
typedef struct
{
  float roots[HS_ARRI_N_COLOURS]
             [HS_ARRI_N_CODES]; /* linearised, less black, times the gain, lifted */
  float lift;
  float clip[HS_ARRI_N_COLOURS]; /* where each colour saturates, after its gain */
  float to_aces[HS_ARRI_N_COLOURS][HS_ARRI_N_COLOURS]; /* with the exposure */
} HsArriDeveloper;

void hs_arri_developer_init (HsArriDeveloper *self, const HsArriRecipe *recipe);

/* Turns a line from the demosaic into ACES2065-1 halves. It overwrites @rgb. */
void hs_arri_developer_finish (const HsArriDeveloper *self, float *const rgb[HS_ARRI_N_COLOURS],
                               int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS]);
