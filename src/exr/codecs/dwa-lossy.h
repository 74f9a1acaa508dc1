#pragma once

#include "exr/codecs/dwa-plan.h"

/* What is left of a chunk's coefficients. Each group takes its share from the front. */
typedef struct
{
  const uint16_t *ac; /* followed by HS_SCRATCH_SLACK bytes */
  const uint16_t *ac_end;
  const uint16_t *dc; /* the caller sees that there is one for each square */
} HsDwaCoefficients;

/* How many 8x8 squares cover a channel. */
size_t hs_dwa_count_squares (const HsBlockChannel *channel);

/* Decodes a lossy group, or steps over it if none of it is wanted. FALSE if the AC runs out. */
gboolean hs_dwa_decode_lossy (const HsDwaGroup *group, HsDwaCoefficients *coefficients);
