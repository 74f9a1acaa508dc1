#pragma once

#include "exr/header.h"

/* How a part's pixels are divided into chunks. */

/* Fills in @part from its attributes. */
gboolean hs_exr_part_lay_out (HsExrPart *part, uint32_t version, GError **error);

/* Whether it is uncompressed scan lines of half samples, none subsampled. */
gboolean hs_exr_part_has_plain_lines (const HsExrPart *part);

/* Whether the file is one such part. */
gboolean hs_exr_has_plain_lines (const HsExrFile *file);

/* The bytes of one plain line, with its y and its size (ST 2065-4, 6.7.1). */
size_t hs_exr_plain_line_size (const HsExrPart *part);

enum
{
  HS_EXR_LINE_HEADER = 8
};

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
