#pragma once

#include "exr/codecs/codec.h"

enum
{
  HS_B44_BEST_RATIO = 11 /* three bytes for 16 halves */
};

/* B44 and B44A, which differ only in whether the writer uses flat squares. */
gboolean hs_b44_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch);
