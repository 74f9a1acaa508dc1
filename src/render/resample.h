#pragma once

#include "render/sampling.h"
#include "render/shading.h"
#include "render/span.h"

/* The stored values under a pane's device pixels, as filter.glsl finds them but on the processor.
 * One is for one thread, and is quickest along a row. */
typedef struct HsResampler HsResampler;

/* It borrows all three. `shown` must not be empty. */
HsResampler *hs_resampler_new (const HsPane *pane, const HsSampling *sampling,
                               const HsShading *shading);
void hs_resampler_free (HsResampler *self);

/* Fills @span from the pane's pixel @x, @y on; slots without a plane get zeros. Beyond the picture,
 * its edge goes on. */
void hs_resampler_read (HsResampler *self, int32_t x, int32_t y, HsSpan *span);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsResampler, hs_resampler_free)
