#pragma once

#include "arriraw/header.h"
#include "arriraw/unpack.h"
#include "image/development.h"

typedef enum
{
  HS_ARRI_RED,
  HS_ARRI_GREEN,
  HS_ARRI_BLUE,
  HS_ARRI_N_COLOURS,
} HsArriColour;

/* A Bayer pattern, by the red photosite of its first 2 × 2 cell. */
typedef struct
{
  int32_t red_x;
  int32_t red_y;
} HsArriPattern;

/* Where the photosites are in the file, and how they are stored. */
typedef struct
{
  int32_t width; /* 1 × 1 if the header has no size that can be used */
  int32_t height;
  uint64_t offset;
  HsArriPacking packing;
  HsArriPattern pattern;
} HsArriLayout;

/* Fails if the pixels cannot be read; the size is set even then. What had to be assumed goes to
 * @caveats. */
gboolean hs_arri_layout_init (HsArriLayout *self, const HsArriHeader *header, GPtrArray *caveats,
                              GError **error);

/* How many whole lines a file of this size holds. */
int32_t hs_arri_layout_lines_in (const HsArriLayout *self, uint64_t file_size);

/* With the user's packing and mosaic, where they have chosen one. */
HsArriLayout hs_arri_layout_adjust (const HsArriLayout *self, const HsDevelopment *development);

HsMosaic hs_arri_layout_mosaic (const HsArriLayout *self);
