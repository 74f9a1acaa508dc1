#include "exr/codecs/codec.h"

#include "exr/codecs/b44.h"
#include "exr/codecs/dwa.h"
#include "exr/codecs/piz.h"
#include "exr/codecs/pxr24.h"
#include "exr/codecs/rle.h"
#include "exr/codecs/zip.h"
#include "exr/header.h"

static const HsCodec codecs[HS_N_COMPRESSIONS] = {
  [HS_COMPRESSION_NONE] = { NULL, 1 },
  [HS_COMPRESSION_RLE] = { hs_rle_decode, HS_RLE_BEST_RATIO },
  [HS_COMPRESSION_ZIPS] = { hs_zip_decode, HS_ZIP_BEST_RATIO },
  [HS_COMPRESSION_ZIP] = { hs_zip_decode, HS_ZIP_BEST_RATIO },
  [HS_COMPRESSION_PIZ] = { hs_piz_decode, HS_PIZ_BEST_RATIO },
  [HS_COMPRESSION_PXR24] = { hs_pxr24_decode, HS_PXR24_BEST_RATIO },
  [HS_COMPRESSION_B44] = { hs_b44_decode, HS_B44_BEST_RATIO },
  [HS_COMPRESSION_B44A] = { hs_b44_decode, HS_B44_BEST_RATIO },
  [HS_COMPRESSION_DWAA] = { hs_dwa_decode, HS_DWA_BEST_RATIO },
  [HS_COMPRESSION_DWAB] = { hs_dwa_decode, HS_DWA_BEST_RATIO },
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
