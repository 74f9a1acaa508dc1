#pragma once

#include "exr/header.h"

/* How a part's pixels are divided into chunks. */

/* Fills in @part from its attributes. */
gboolean hs_exr_part_lay_out (HsExrPart *part, uint32_t version, GError **error);

/* Whether it is uncompressed scan lines of half samples, none subsampled. */
gboolean hs_exr_part_has_plain_lines (const HsExrPart *part);

/* One resolution of a part. Scan lines have only level 0, 0. */
typedef struct
{
  uint32_t x;
  uint32_t y;
  HsBox data_window;
  uint32_t columns; /* of chunks */
  uint32_t rows;
  uint64_t first_chunk; /* in the part's offset table */
} HsExrLevel;

/* An array of HsExrLevel, in the order of the offset table. */
GArray *hs_exr_part_levels (const HsExrPart *part);
