#pragma once

#include "drawing/still.h"
#include "jobs/convert.h"

typedef struct
{
  HsStillOptions still; /* its mode is that for two eyes */
  HsPairKind kind;      /* of the frames that are added as pairs */
  HsStereoMode compare; /* the mode for two clips */
  HsChoice choice;      /* a frame that lacks the layer fails, or gives its first: */
  gboolean any_layer;
  int32_t quality;
} HsStillJob;

/* A conversion that writes a still of each frame, in the format that @destination ends in. It keeps
 * a copy of all that @job points to. */
HsConversion *hs_still_conversion_new (const char *destination, const HsStillJob *job,
                                       GError **error);
