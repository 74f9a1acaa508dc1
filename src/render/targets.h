#pragma once

#include "image/layers.h"

#include <epoxy/gl.h>

/* Two textures that the sides are drawn into before they are mixed. Zeros are a valid start. */
typedef struct
{
  GLuint framebuffers[HS_N_EYES];
  GLuint textures[HS_N_EYES];
  int32_t width;
  int32_t height;
  gboolean floats;
} HsTargets;

/* Gives them this size. With @floats they hold the bits of floats as integers, which OpenGL ES 3.0
 * can draw into, unlike floats. It changes the bound framebuffer. */
gboolean hs_targets_prepare (HsTargets *self, int32_t width, int32_t height, gboolean floats,
                             GError **error);

/* Draws into one from now on, and fills it with black. */
void hs_targets_begin (const HsTargets *self, HsEye eye);

/* To texture units 0 and 1. */
void hs_targets_bind (const HsTargets *self);

void hs_targets_clear (HsTargets *self);
