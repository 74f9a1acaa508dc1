#pragma once

#include "app/view-options.h"
#include "color/look-flags.h"

/* Sets up the look and the view from the flags, and starts to read what @settings holds of the
 * rest. @view and @display may be NULL. */
gboolean hs_look_start (HsViewOptions *options, GSettings *settings, const HsLookFlags *flags,
                        const char *view, const char *display, GError **error);
