#pragma once

#include "arriraw/develop.h"

/* The developer's kernels that mix colours. They work in place, on rows padded to a multiple of
 * eight. */

/* From the demosaic's roots to scene-linear values. */
void hs_arri_to_scene_c (const HsArriDeveloper *restrict self, float *restrict reds,
                         float *restrict greens, float *restrict blues, int32_t width);
void hs_arri_to_scene_avx2 (const HsArriDeveloper *restrict self, float *restrict reds,
                            float *restrict greens, float *restrict blues, int32_t width);

/* Applies @matrix, and keeps the results between 0 and 1. */
void hs_arri_mix_c (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS], int32_t width);
void hs_arri_mix_avx2 (const float matrix[3][3], float *const rgb[HS_ARRI_N_COLOURS],
                       int32_t width);
