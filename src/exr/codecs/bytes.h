#pragma once

#include "exr/codecs/block.h"

/* The byte transforms that RLE, ZIP and DWA share. None touches memory outside the sizes given. */

/* Expands a run-length stream. FALSE if it ends inside a run or holds more than @capacity bytes.
 * With a NULL @actual it must fill @output exactly. What follows the last run in @output is
 * undefined. */
gboolean hs_bytes_expand_runs (const uint8_t *data, size_t size, uint8_t *output, size_t capacity,
                               size_t *actual);

/* Undoes ZIP's predictor and its split into even and odd bytes. The buffers must not overlap. */
void hs_bytes_restore (const uint8_t *deltas, size_t size, uint8_t *output);

/* The same, for the raw_size bytes of a chunk, into its wanted channels. */
void hs_bytes_restore_block (const uint8_t *deltas, const HsBlock *block);
