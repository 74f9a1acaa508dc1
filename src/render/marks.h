#pragma once

#include "analysis/marks.h"
#include "render/renderer.h"

/* As 0xAARRGGBB, and opaque. */
uint32_t hs_mark_color (HsMarkKind kind);

/* Whether anything would be drawn. */
gboolean hs_marks_are_visible (const HsMarks *marks);

/* Draws the marks of @pane's picture over @pixels, which are premultiplied, the size of its area
 * and in rows with no gaps. A device pixel is marked if any pixel in it is, so that none is lost at
 * any zoom. All others are left as they are. @scale thickens stripes and rings for dense screens.
 */
void hs_marks_draw (const HsMarks *marks, const HsPane *pane, int32_t scale, uint32_t *pixels);
