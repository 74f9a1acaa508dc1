#pragma once

#include "render/renderer.h"

/* Like hs_renderer_draw(), but into memory. @pixels are 0xAARRGGBB and opaque, in rows from the
 * top. */
gboolean hs_offscreen_draw (HsRenderer *renderer, uint32_t *pixels, int32_t width, int32_t height,
                            const HsPane *panes, size_t n_panes, const HsAppearance *appearance,
                            GError **error);
