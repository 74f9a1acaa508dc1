#include "exr/codecs/codec.h"

#include "exr/header.h"

static const HsCodec codecs[HS_N_COMPRESSIONS] = {
  [HS_COMPRESSION_NONE] = { NULL, 1 },
};

const HsCodec *
hs_codec_find (uint32_t compression)
{
  return compression < HS_N_COMPRESSIONS && codecs[compression].best_ratio > 0
             ? &codecs[compression]
             : NULL;
}

void
hs_raw_decode (const uint8_t *data, const HsBlock *block)
{
  for (HsBlockRow row = { 0 }; hs_block_next_row (block, &row);)
    if (row.data != NULL)
      memcpy (row.data, data + row.offset, row.size);
}
