#pragma once

#include "base/error.h"

/* A stereo ACES clip that is rendered into the user's cache, so that every feature can be tried. */

enum
{
  HS_DEMO_FRAMES = 24
};

/* Where frame @index (from 0) lies, whether or not it has been made. */
char *hs_demo_path (uint32_t index);

/* Renders it unless it is there already; a frame that the user has edited is kept. Any thread. */
gboolean hs_demo_make (uint32_t index, GCancellable *cancellable, GError **error);

/* The same for the frame that has this path. */
gboolean hs_demo_make_path (const char *path, GCancellable *cancellable, GError **error);
