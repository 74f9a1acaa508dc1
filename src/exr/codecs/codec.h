#pragma once

#include "exr/codecs/block.h"
#include "exr/codecs/scratch.h"

/* Decodes one chunk into the wanted channels of @block. FALSE means that the chunk is damaged; what
 * was written is then discarded. A chunk that is stored raw never comes here. */
typedef gboolean (*HsDecodeFunc) (const uint8_t *data, size_t size, const HsBlock *block,
                                  HsScratch *scratch);

typedef struct
{
  HsDecodeFunc decode; /* NULL for none, where every chunk is raw */
  uint32_t best_ratio; /* no chunk shrinks by more, so a short file cannot ask for much memory */
} HsCodec;

/* NULL for a compression that we cannot decode. */
const HsCodec *hs_codec_find (uint32_t compression);

/* Decodes a chunk that is stored raw. */
void hs_raw_decode (const uint8_t *data, const HsBlock *block);
