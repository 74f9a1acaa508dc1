#pragma once

#include "color/view.h"

G_BEGIN_DECLS

/* OpenColorIO's CPU result, from ACES2065-1 to display values, clamped to 0 to 1 as a screen does.
 */
void oracle_apply (HsView view, HsDisplay display, float rgb[3]);

/* Applies one of OpenColorIO's built-in transforms. */
void oracle_apply_builtin (const char *style, gboolean inverse, float rgb[3]);

/* Applies transforms that are written as in a config, one a line, and clamps as a screen does. */
void oracle_apply_steps (const char *steps, float *rgb, size_t count);

gboolean oracle_has_version (int major, int minor, int patch);

G_END_DECLS
