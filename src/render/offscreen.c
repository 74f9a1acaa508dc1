#include "render/offscreen.h"

#include <epoxy/gl.h>

static void
read_pixels (uint32_t *pixels, int32_t width, int32_t height)
{
  g_autofree uint8_t *bytes = g_malloc0_n ((size_t) width * (size_t) height, 4);
  const uint8_t *rgba = bytes;

  /* The one format that OpenGL ES must offer. */
  glReadPixels (0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
  for (ptrdiff_t y = height - 1; y >= 0; y--)
    for (ptrdiff_t x = 0; x < width; x++, rgba += 4)
      pixels[y * width + x] = 0xff000000u | (uint32_t) (rgba[0] << 16 | rgba[1] << 8 | rgba[2]);
}

gboolean
hs_offscreen_draw (HsRenderer *renderer, uint32_t *pixels, int32_t width, int32_t height,
                   const HsPane *panes, size_t n_panes, const HsAppearance *appearance,
                   GError **error)
{
  GLint previous;
  GLuint framebuffer, storage;

  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &previous);
  glGenRenderbuffers (1, &storage);
  glBindRenderbuffer (GL_RENDERBUFFER, storage);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, width, height);
  glGenFramebuffers (1, &framebuffer);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, storage);

  const gboolean drawn =
      hs_renderer_draw (renderer, width, height, panes, n_panes, appearance, error);
  glBindFramebuffer (GL_READ_FRAMEBUFFER, framebuffer);
  if (drawn)
    read_pixels (pixels, width, height);
  glBindFramebuffer (GL_FRAMEBUFFER, (GLuint) previous);
  glDeleteFramebuffers (1, &framebuffer);
  glDeleteRenderbuffers (1, &storage);
  return drawn;
}
