#pragma once

#include "exr/layout.h"

/* Finds the chunks of a part: its blocks of scan lines, or its tiles. */

typedef struct
{
  uint64_t offset; /* of the pixel data */
  uint64_t size;
} HsExrChunk;

/* All offset tables, as stored, one after another. Fails if the file ends before they do. */
uint64_t *hs_exr_read_tables (const HsExrFile *file, const HsSource *source, GError **error);

/* Where each chunk of @level lies, row by row; all zero for one that the file does not hold whole.
 * Each is checked against its own leader. Where the table is wrong or empty, the chunks are found
 * by walking the file, and @rebuilt is set. */
HsExrChunk *hs_exr_find_chunks (const HsExrFile *file, uint32_t part, const HsExrLevel *level,
                                const HsSource *source, gboolean *rebuilt, GError **error);

/* The pixels that chunk @index of @level covers. */
HsBox hs_exr_chunk_area (const HsExrPart *part, const HsExrLevel *level, size_t index);
