#pragma once

#include "render/shading.h"
#include "render/span.h"

/* What hs_baked_apply() comes near: from scene values to 0xAARRGGBB, by OpenColorIO itself. */
gboolean hs_exact_apply (const HsShading *shading, const HsSpan *scene, uint32_t pixels[HS_SPAN],
                         GError **error);
