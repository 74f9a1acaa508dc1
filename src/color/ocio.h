#pragma once

#include "color/view.h"

G_BEGIN_DECLS

/* OpenColorIO's `vec4 view_transform (vec4)`, from ACES2065-1 to display values, for GLSL 3.30 and
 * GLSL ES 3.00 alike. It needs no textures or uniforms. For any thread; free it. */
char *hs_ocio_make_shader (HsView view, HsDisplay display, GError **error);

G_END_DECLS
