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

/* How long the file must be to hold the last chunk that its tables name; more than it is if that
 * chunk is not whole. Fails only if reading does. */
gboolean hs_exr_find_least_size (const HsExrFile *file, const HsSource *source, uint64_t *size,
                                 GError **error);

/* Where each chunk of @level lies, row by row; all zero for one that the file does not hold whole.
 * Each is checked against its own leader. Where the table is wrong or empty, the chunks are found
 * by walking the file, and @rebuilt is set. */
HsExrChunk *hs_exr_find_chunks (const HsExrFile *file, uint32_t part, const HsExrLevel *level,
                                const HsSource *source, gboolean *rebuilt, GError **error);

/* The pixels that chunk @index of @level covers. */
HsBox hs_exr_chunk_area (const HsExrPart *part, const HsExrLevel *level, size_t index);
