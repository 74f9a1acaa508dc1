#pragma once

#include "color/look.h"
#include "render/span.h"

/* A finish (see color/ocio.h) as look-up tables: a cube or a matrix from the scene to the display's
 * linear light, and then a curve. Immutable and counted. Those of plain views are kept until the
 * process ends, and those of looks while they are among the last few used. A look may be NULL. */
typedef struct HsBaked HsBaked;

/* Bakes the tables, unless that is done: a tenth of a second or more for a cube. For any thread. */
HsBaked *hs_baked_get (const HsLook *look, HsView view, HsDisplay display, GError **error);

/* NULL until they are baked. It never waits for that. */
HsBaked *hs_baked_find (const HsLook *look, HsView view, HsDisplay display);

void hs_baked_unref (HsBaked *self);

/* From scene values, which it overwrites, to 0xAARRGGBB. */
void hs_baked_apply (const HsBaked *self, HsSpan *scene, uint32_t pixels[HS_SPAN]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsBaked, hs_baked_unref)
