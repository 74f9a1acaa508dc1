#pragma once

#include "render/renderer.h"

/* Draws what the renderer does, but on the processor and with baked views. Where OpenGL is emulated
 * that takes a tenth of the time, so it stands in while the picture moves. docs/color.md says how
 * near it comes. */

/* Bakes what drawing in this view needs, which is slow the first time. For any thread. */
gboolean hs_stand_in_prepare (HsView view, HsDisplay display, GError **error);

/* The same with @look, or NULL. Looks that differ only in their CDL need it only once. */
gboolean hs_stand_in_prepare_look (const HsLook *look, HsView view, HsDisplay display,
                                   GError **error);

/* Whether it may draw with @appearance, which must be moving, and is prepared for it. */
gboolean hs_stand_in_can_draw (const HsAppearance *appearance);

/* Like hs_renderer_draw(), once it can. @pixels are 0xAARRGGBB and opaque, in rows from the top. */
void hs_stand_in_draw (uint32_t *pixels, int32_t width, int32_t height, const HsPane *panes,
                       size_t n_panes, const HsAppearance *appearance);

/* The same for a file: with OpenColorIO's exact view, black around, and enlarged pixels
 * interpolated. It needs no preparing. */
gboolean hs_stand_in_draw_still (uint32_t *pixels, int32_t width, int32_t height,
                                 const HsPane *panes, size_t n_panes,
                                 const HsAppearance *appearance, GError **error);
