#pragma once

#include "color/look.h"

G_BEGIN_DECLS

/* What drawing needs of OpenColorIO. Every call is for any thread, and every look may be NULL.
 *
 * A look is a grade (gamut compression and CDL), which is a few numbers, and then a finish (LUT,
 * config and view), which is slow to turn into a shader or a table. */

/* The same for all looks whose finish is the same in @view; 0 where it is the view alone. */
uint64_t hs_ocio_finish_id (const HsLook *look, HsView view);

/* Whether the finish ends with the curve of a view of our own. */
gboolean hs_ocio_finish_has_curve (const HsLook *look, HsView view);

/* The finish, from ACES2065-1, for @count colours in place. Unless @encoded, it stops at the linear
 * light that such a curve takes. Results are not clipped. */
gboolean hs_ocio_finish (const HsLook *look, HsView view, HsDisplay display, gboolean encoded,
                         float *rgb, size_t count, GError **error);

/* A view without a look. */
gboolean hs_ocio_apply (HsView view, HsDisplay display, float *rgb, size_t count, GError **error);

typedef struct
{
  char *sampler;
  int32_t width;
  int32_t height;
  int32_t depth;    /* 0 for a sampler2D */
  int32_t channels; /* 1 or 3 */
  float *values;
} HsShaderTable;

/* For GLSL 3.30 and GLSL ES 3.00 alike. It has no uniforms but its tables, and reads those with the
 * functions of tables.glsl. */
typedef struct
{
  char *code;
  HsShaderTable *tables;
  size_t n_tables;
} HsShader;

/* The finish, as `vec4 finish (vec4)`. */
HsShader *hs_ocio_make_shader (const HsLook *look, HsView view, HsDisplay display, GError **error);

/* The reference gamut compression, as `vec4 compress_gamut (vec4)`. It has no tables. */
HsShader *hs_ocio_make_gamut_shader (GError **error);

void hs_shader_free (HsShader *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsShader, hs_shader_free)

G_END_DECLS
