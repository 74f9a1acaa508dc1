#include "render/targets.h"

#include "base/error.h"

gboolean
hs_targets_prepare (HsTargets *self, int32_t width, int32_t height, gboolean floats, GError **error)
{
  gboolean complete = TRUE;

  if (self->width == width && self->height == height && self->floats == floats)
    return TRUE;
  hs_targets_clear (self);
  *self = (HsTargets){ .width = width, .height = height, .floats = floats };
  glGenFramebuffers (HS_N_EYES, self->framebuffers);
  glGenTextures (HS_N_EYES, self->textures);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      glBindTexture (GL_TEXTURE_2D, self->textures[eye]);
      glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
      glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
      glTexImage2D (GL_TEXTURE_2D, 0, floats ? GL_RGBA32UI : GL_RGBA8, width, height, 0,
                    floats ? GL_RGBA_INTEGER : GL_RGBA, floats ? GL_UNSIGNED_INT : GL_UNSIGNED_BYTE,
                    NULL);
      glBindFramebuffer (GL_DRAW_FRAMEBUFFER, self->framebuffers[eye]);
      glFramebufferTexture2D (GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                              self->textures[eye], 0);
      complete =
          complete && glCheckFramebufferStatus (GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    }
  glBindTexture (GL_TEXTURE_2D, 0);
  if (complete)
    return TRUE;
  hs_targets_clear (self);
  return hs_fail (error, HS_ERROR_LIMIT,
                  _ ("there is not enough graphics memory to mix two pictures"));
}

void
hs_targets_begin (const HsTargets *self, HsEye eye)
{
  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, self->framebuffers[eye]);
  if (self->floats)
    glClearBufferuiv (GL_COLOR, 0, (const GLuint[4]){ 0 });
  else
    glClearBufferfv (GL_COLOR, 0, (const GLfloat[4]){ 0 });
}

void
hs_targets_bind (const HsTargets *self)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      glActiveTexture (GL_TEXTURE0 + eye);
      glBindTexture (GL_TEXTURE_2D, self->textures[eye]);
    }
}

void
hs_targets_clear (HsTargets *self)
{
  if (self->width == 0)
    return;
  glDeleteFramebuffers (HS_N_EYES, self->framebuffers);
  glDeleteTextures (HS_N_EYES, self->textures);
  *self = (HsTargets){ 0 };
}
