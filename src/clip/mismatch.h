#pragma once

#include "clip/side.h"

/* A setting that both cameras of a rig should share, and do not. */
typedef struct
{
  const char *name;      /* as in ST 2065-4, whatever the format */
  const char *title;     /* translated */
  char *text[HS_N_EYES]; /* printable */
} HsMismatch;

/* A new array of HsMismatch, in timecode, focal length, focus, aperture, exposure time and EI. What
 * either side lacks is not compared; @n_compared (may be NULL) counts the rest. Both sides have a
 * document. */
GArray *hs_mismatches_find (const HsSide *left, const HsSide *right, uint32_t *n_compared);
