#pragma once

#include "exr/codecs/codec.h"

enum
{
  /* A flat square of 64 floats is one half before deflate, which shrinks by at most 1032. */
  HS_DWA_BEST_RATIO = 128 * 1032
};

/* DWAA and DWAB differ only in the lines of a chunk. */
gboolean hs_dwa_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch);
