/* A chunk is its raw bytes as deltas (see bytes.c), in one zlib stream. */

#include "exr/codecs/zip.h"

#include "exr/codecs/bytes.h"

gboolean
hs_zip_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  uint8_t *deltas = hs_scratch_get (scratch, 0, block->raw_size);

  if (deltas == NULL || !hs_scratch_inflate (scratch, data, size, deltas, block->raw_size, NULL))
    return FALSE;
  hs_bytes_restore_block (deltas, block);
  return TRUE;
}
