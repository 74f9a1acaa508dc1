#pragma once

#include "exr/codecs/codec.h"

enum
{
  HS_ZIP_BEST_RATIO = 1032 /* two bits for a match of 258 bytes (RFC 1951, 3.2.5) */
};

/* ZIPS and ZIP, which differ only in the lines that a chunk holds. */
gboolean hs_zip_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch);
