#pragma once

#include "base/box.h"

G_BEGIN_DECLS

/* Files that the OpenEXR library writes, and what it reads from any file. */

typedef enum
{
  REFERENCE_PHOTO, /* smooth with grain, and a flat corner */
  REFERENCE_FLAT,
  REFERENCE_RANDOM_BITS, /* NaN and all; most codecs store it raw */
  REFERENCE_WIDE,        /* a third is random bits and the rest is flat, so it still shrinks */
  N_REFERENCE_CONTENTS,
} ReferenceContent;

typedef struct
{
  int compression; /* OpenEXR's number */
  HsBox window;
  /* NAME[:FLAGS] with spaces between. Half, or f(loat) or u(int); p(erceptually linear); a digit
   * subsamples. */
  const char *channels;
  ReferenceContent content;
  int line_order; /* 0 increasing, 1 decreasing, 2 random (tiles) */
  int tile_width; /* 0 for scan lines */
  int tile_height;
  int level_mode; /* 0 one, 1 mipmap, 2 ripmap */
  gboolean round_up;
  int more_parts;
  float dwa_level; /* 0 for the default */
} ReferenceSpec;

void reference_write (const char *path, const ReferenceSpec *spec);

/* One channel's samples in their own type, in rows from the top. @level counts as the offset table
 * does. */
GBytes *reference_read (const char *path, int part, int level, const char *channel);
int reference_count_levels (const char *path, int part);

G_END_DECLS
