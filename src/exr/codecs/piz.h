#pragma once

#include "exr/codecs/codec.h"

enum
{
  /* At best, nine bits repeat a word of two bytes 255 times. */
  HS_PIZ_BEST_RATIO = 255 * 2 * 8 / 9 + 1
};

gboolean hs_piz_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch);
