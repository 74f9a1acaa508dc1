#pragma once

#include "color/view.h"

G_BEGIN_DECLS

/* OpenColorIO's `vec4 view_transform (vec4)`, from ACES2065-1 to display values, for GLSL 3.30 and
 * GLSL ES 3.00 alike. It needs no textures or uniforms. For any thread; free it. */
char *hs_ocio_make_shader (HsView view, HsDisplay display, GError **error);

/* The same on the processor, for @count colours in place. Results are not clipped. For any thread.
 */
gboolean hs_ocio_apply (HsView view, HsDisplay display, float *rgb, size_t count, GError **error);

/* As far as the linear light that the view's last curve takes. */
gboolean hs_ocio_to_light (HsView view, HsDisplay display, float *rgb, size_t count,
                           GError **error);

G_END_DECLS
