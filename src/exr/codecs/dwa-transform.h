#pragma once

#include <glib.h>
#include <stdint.h>

/* The arithmetic of DWA's lossy channels, on a strip of 8x8 squares that fits the first cache. */

enum
{
  HS_DWA_SIDE = 8,
  HS_DWA_SQUARE = HS_DWA_SIDE * HS_DWA_SIDE,
  HS_DWA_STRIP_SQUARES = 16,
  HS_DWA_STRIP_SPECTRA = 3 * HS_DWA_STRIP_SQUARES,
  HS_DWA_STRIP_WIDTH = HS_DWA_STRIP_SQUARES * HS_DWA_SIDE,
};

typedef struct
{
  /* Halves, by horizontal and then vertical frequency. A triple's squares alternate. */
  _Alignas(64) uint16_t spectra[HS_DWA_STRIP_SPECTRA * HS_DWA_SQUARE];
  uint16_t halves[3][HS_DWA_SIDE][HS_DWA_STRIP_WIDTH];
  uint8_t detailed[HS_DWA_STRIP_SPECTRA]; /* 0 where a spectrum is its first value alone */
} HsDwaStrip;

/* Makes `halves` from `spectra`. With three channels, it also turns Y'CbCr into R'G'B'. The
 * sign and payload of a NaN are left to chance. */
void hs_dwa_transform (HsDwaStrip *strip, size_t n_squares, size_t n_channels);

/* Stores halves as floats. */
void hs_dwa_widen (const uint16_t *halves, float *floats, size_t count);
