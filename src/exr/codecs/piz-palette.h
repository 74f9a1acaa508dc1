#pragma once

#include "base/reader.h"

#include <stdbool.h>

/* The words that occur in a PIZ chunk, in rising order. The chunk holds their ranks. */
typedef struct
{
  uint32_t n_words;
  /* The longest stretch of words without a gap. A photograph has most of its samples there, and
   * they need no look-up. */
  uint16_t dense_first_rank;
  uint16_t dense_last_rank;
  uint16_t words[G_MAXUINT16 + 2]; /* one spare, since a gather reads two at a time */
} HsPizPalette;

/* Reads the bitmap and its bounds. FALSE if they are damaged. */
gboolean hs_piz_palette_read (HsPizPalette *self, HsReader *reader);

/* Turns @count ranks into words. FALSE if one is not in the palette. */
gboolean hs_piz_palette_apply (const HsPizPalette *self, const uint16_t *ranks, uint16_t *words,
                               size_t count);
