#pragma once

#include "color/view.h"
#include "render/span.h"

/* A view on a display as look-up tables: a cube or a matrix from the scene to the display's linear
 * light, and then a curve. Immutable, and kept until the process ends. */
typedef struct HsBaked HsBaked;

/* Bakes the tables, unless that is done: a tenth of a second for a tone-mapped view. For any
 * thread. */
gboolean hs_baked_prepare (HsView view, HsDisplay display, GError **error);

/* NULL until they are baked. It never waits. */
const HsBaked *hs_baked_find (HsView view, HsDisplay display);

/* From scene values, which it overwrites, to 0xAARRGGBB. */
void hs_baked_apply (const HsBaked *self, HsSpan *scene, uint32_t pixels[HS_SPAN]);
