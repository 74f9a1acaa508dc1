#pragma once

#include "base/box.h"

/* Lays out ACES containers byte by byte as ST 2065-4, clause 6 gives them, with none of the
 * product's code, so that tests can make any file, faults and all. */

typedef float (*BuilderPixel) (const char *channel, int32_t x, int32_t y);

typedef struct
{
  HsBox data_window;
  const HsBox *display_window; /* NULL for the data window */
  const char *channels;        /* sorted, with spaces between; NULL for "B G R" */
  BuilderPixel pixel;          /* NULL for builder_default_pixel() */
  gboolean decreasing_y;
  gboolean plain;               /* no container flag and no chromaticities */
  gboolean long_names;          /* version 1026 */
  float pixel_aspect;           /* 0 for 1 */
  const GByteArray *attributes; /* more, from builder_add_attribute() */
  size_t filler;                /* bytes after the last line */
} BuilderSpec;

/* Differs by channel, column and line, and is exact as a half. */
float builder_default_pixel (const char *channel, int32_t x, int32_t y);

void builder_add_attribute (GByteArray *attributes, const char *name, const char *type,
                            const void *value, size_t size);

GByteArray *builder_build (const BuilderSpec *spec);

/* Writes it to the test's scratch folder and returns the path. */
char *builder_write (const char *name, const BuilderSpec *spec);
