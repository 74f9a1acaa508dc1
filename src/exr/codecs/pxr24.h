#pragma once

#include "exr/codecs/zip.h"

enum
{
  HS_PXR24_BEST_RATIO = HS_ZIP_BEST_RATIO * 4 / 3 /* a float loses a byte first */
};

gboolean hs_pxr24_decode (const uint8_t *data, size_t size, const HsBlock *block,
                          HsScratch *scratch);
