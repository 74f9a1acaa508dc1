#pragma once

#include "render/shading.h"

#include <epoxy/gl.h>

/* The uniforms that change from tile to tile, and from pane to pane. */
typedef struct
{
  GLuint name;
  GLint corners;
  GLint to_texels;
  GLint origin;
  GLint bounds;
  GLint footprint;
  GLint pane_corner;
} HsProgram;

/* The shader programs of one context, each compiled at its first use for just what it must do. */
typedef struct HsPrograms HsPrograms;

/* Has OpenColorIO write a view's code, once for the process. For any thread. */
void hs_programs_prepare (HsView view, HsDisplay display);

HsPrograms *hs_programs_new (void);
void hs_programs_free (HsPrograms *self);

/* Makes current a program that is set up for @shading. Slot N is read from texture unit N. */
const HsProgram *hs_programs_use (HsPrograms *self, const HsShading *shading, uint32_t taps,
                                  GError **error);

/* The same for mixing the textures of units 0 and 1 into a target of @height. It has only
 * `corners`. */
const HsProgram *hs_programs_use_mix (HsPrograms *self, const HsAppearance *appearance,
                                      int32_t height, GError **error);
