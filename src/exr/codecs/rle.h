#pragma once

#include "exr/codecs/codec.h"

enum
{
  HS_RLE_BEST_RATIO = 64 /* two bytes for a run of 128 */
};

gboolean hs_rle_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch);
