#pragma once

#include "arriraw/layout.h"

enum
{
  HS_ARRI_DEMOSAIC_REACH = 3 /* a line of the picture depends on this many above and below */
};

/* Consecutive lines of a mosaic of codes. */
typedef struct
{
  const uint16_t *codes;
  int32_t first_line; /* the one that `codes` starts with */
  int32_t width;
  int32_t height; /* of the whole mosaic, which is mirrored beyond its edges */
  HsArriPattern pattern;
  const float (*values)[HS_ARRI_N_CODES]; /* for each colour, what a code stands for */
} HsArriMosaic;

/* Receives a line as three rows of values, padded to a multiple of eight. It may change them. */
typedef void (*HsArriLineFunc) (const void *data, int32_t y, float *const rgb[HS_ARRI_N_COLOURS]);

/* In floats. */
size_t hs_arri_demosaic_scratch_size_c (int32_t width);
size_t hs_arri_demosaic_scratch_size_avx2 (int32_t width);

/* Reconstructs the lines from @top to before @bottom. */
void hs_arri_demosaic_c (const HsArriMosaic *mosaic, int32_t top, int32_t bottom, float *scratch,
                         HsArriLineFunc func, const void *data);
void hs_arri_demosaic_avx2 (const HsArriMosaic *mosaic, int32_t top, int32_t bottom, float *scratch,
                            HsArriLineFunc func, const void *data);
