#pragma once

#include "support/support.h"

/* Uncompressed frames that are large in one way or another. They are written a line at a time. */
typedef struct
{
  int32_t width;            /* 0 for 64 */
  int32_t height;           /* likewise */
  uint32_t more_channels;   /* than R, G and B; each is a layer */
  uint32_t more_attributes; /* than those required; floats, ten to a vendor */
  const char *prefix;       /* of their names; NULL for "vendor" */
  uint32_t more_parts;
  size_t header_size; /* if not 0, `free` makes the attributes take this many bytes */
  gboolean aces;
  gboolean hollow; /* black instead, which takes little room on disk */
} LargeSpec;

/* What ACES (0.18, 0.18, 0.18), the colour of every pixel, becomes in the default view. */
#define LARGE_COLOR 0x5b5b5bu

/* Writes it to the test's scratch folder and returns the path. */
char *large_write (const char *name, LargeSpec spec);
