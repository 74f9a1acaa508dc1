#pragma once

#include <glib.h>
#include <stdint.h>

/* Has OpenImageIO make a stereo pair of a photograph. */
typedef struct
{
  const char *sample;
  int32_t width;
  int32_t height;
  double parallax; /* a share of the width */
  double vertical_offset;
  double rotation; /* degrees clockwise */
  double scale;
  double stops;
  double grain; /* its standard deviation, as a share of each sample */
} RigWarp;

/* Writes a.exr and b.exr, uncompressed, in the scratch folder. FALSE if the test is skipped. */
gboolean rig_warp_write (const RigWarp *self);
