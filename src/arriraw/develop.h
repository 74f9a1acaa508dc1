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
  float matrix[HS_ARRI_N_COLOURS][HS_ARRI_N_COLOURS]; /* with the exposure */
} HsArriDeveloper;

/* @matrix goes from white-balanced sensor RGB to the space that is wanted. */
void hs_arri_developer_init (HsArriDeveloper *self, const HsArriRecipe *recipe,
                             const double matrix[3][3]);

/* Turns a line from the demosaic into scene-linear halves. It overwrites @rgb. */
void hs_arri_developer_finish (const HsArriDeveloper *self, float *const rgb[HS_ARRI_N_COLOURS],
                               int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS]);

/* Applies @matrix to a line, and keeps the results between 0 and 1. It overwrites @rgb. */
void hs_arri_mix_within_unit (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS],
                              int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS]);
