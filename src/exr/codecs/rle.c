/* A chunk is its raw bytes as deltas, run-length coded. bytes.c describes both. */

#include "exr/codecs/rle.h"

#include "exr/codecs/bytes.h"

gboolean
hs_rle_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  uint8_t *deltas = hs_scratch_get (scratch, 0, block->raw_size);

  if (deltas == NULL || !hs_bytes_expand_runs (data, size, deltas, block->raw_size, NULL))
    return FALSE;
  hs_bytes_restore_block (deltas, block);
  return TRUE;
}
