#pragma once

#include "exr/codecs/scratch.h"

/* The last two scratch slots belong to it. */
enum
{
  HS_HUFFMAN_FIRST_SLOT = HS_SCRATCH_SLOTS - 2
};

/* Decodes OpenEXR's Huffman stream, as PIZ and DWA hold it: its header, its table and its codes, to
 * exactly @count values. Both @data and @values are followed by HS_SCRATCH_SLACK bytes. */
gboolean hs_huffman_decode (const uint8_t *data, size_t size, uint16_t *values, size_t count,
                            HsScratch *scratch);
