#include "render/stage.h"

#include "support/support.h"

#include <epoxy/egl.h>
#include <locale.h>
#include <math.h>

typedef struct
{
  StageTest test;
  gboolean es;
} Case;

#ifdef __SANITIZE_ADDRESS__
/* Once the software driver has registered a shader's code with libgcc, the unwinder allocates under
 * its own lock, and AddressSanitizer, unwinding that allocation, waits for ever. Shaders throw no
 * exceptions, so they can do without. */
void
__register_frame (void *frame)
{
}

void
__deregister_frame (void *frame)
{
}
#endif

/* Mesa never frees what it sets up for a display, so there is one for the whole run. */
static EGLDisplay
get_display (void)
{
  static EGLDisplay display = EGL_NO_DISPLAY;

  if (display == EGL_NO_DISPLAY)
    {
      /* Mesa would otherwise give a newer version than is asked for, and forgive more. */
      g_setenv ("MESA_GL_VERSION_OVERRIDE", "3.3", TRUE);
      g_setenv ("MESA_GLES_VERSION_OVERRIDE", "3.0", TRUE);
      g_setenv ("MESA_SHADER_CACHE_DISABLE", "true", FALSE);
      display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
      g_assert_true (eglInitialize (display, NULL, NULL));
    }
  return display;
}

/* The renderer reads glGetError() itself, which would hide its mistakes. */
static void
fail_on_gl_error (GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                  const char *message, const void *data)
{
  if (type == GL_DEBUG_TYPE_ERROR)
    g_error ("OpenGL: %s", message);
}

void
stage_open (Stage *self, gboolean es)
{
  const EGLint attributes[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, es ? 0 : 3,
                                EGL_NONE };
  g_autoptr (GError) error = NULL;
  GLuint framebuffer, renderbuffer;

  *self = (Stage){ .display = get_display (), .appearance.view = HS_VIEW_RAW };
  g_assert_true (eglBindAPI (es ? EGL_OPENGL_ES_API : EGL_OPENGL_API));
  self->context = eglCreateContext (self->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
  g_assert_nonnull (self->context);
  g_assert_true (eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, self->context));
  g_assert_cmpint (epoxy_is_desktop_gl (), ==, !es);

  glEnable (GL_DEBUG_OUTPUT);
  glDebugMessageCallback (fail_on_gl_error, NULL);
  glGenFramebuffers (1, &framebuffer);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers (1, &renderbuffer);
  glBindRenderbuffer (GL_RENDERBUFFER, renderbuffer);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
  self->renderer = hs_renderer_new (&error);
  g_assert_no_error (error);
}

void
stage_close (Stage *self)
{
  hs_renderer_free (self->renderer);
  g_assert_cmphex (glGetError (), ==, GL_NO_ERROR);
  eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext (self->display, self->context);
  g_free (self->pixels);
}

static void
run_case (const void *data)
{
  const Case *test = data;
  Stage stage;

  if (strcmp (localeconv ()->decimal_point, ",") != 0)
    support_use_decimal_comma ();
  stage_open (&stage, test->es);
  test->test (&stage);
  stage_close (&stage);
}

void
stage_add_test (const char *path, StageTest test)
{
  /* Not on the heap: GLib frees only the data of tests that run. */
  static Case cases[64];
  static size_t n_cases;

  for (gboolean es = FALSE; es <= TRUE; es++)
    {
      g_autofree char *name = g_strconcat (path, es ? "/gles" : "/gl", NULL);
      g_assert_cmpuint (n_cases, <, G_N_ELEMENTS (cases));
      cases[n_cases] = (Case){ test, es };
      g_test_add_data_func (name, &cases[n_cases++], run_case);
    }
}

HsPane
stage_pane (const HsPicture *picture, double zoom)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsBox window = picture->frame->data_window;

  return (HsPane){
    .picture = picture,
    .color = hs_input_color_new (none, HS_SPACE_ACES2065_1),
    .geometry = { window, window, .pixel_aspect = 1 },
    .area = { 0, 0, (int32_t) (zoom * (double) hs_box_width (window)),
              (int32_t) (zoom * (double) hs_box_height (window)) },
    .transform = { zoom, 0, -zoom * window.x_min, 0, zoom, -zoom * window.y_min },
  };
}

void
stage_draw_panes (Stage *self, int32_t width, int32_t height, const HsPane *panes, size_t n_panes)
{
  g_autoptr (GError) error = NULL;

  if (width != self->width || height != self->height)
    {
      glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, width, height);
      self->width = width;
      self->height = height;
      self->pixels = g_realloc_n (self->pixels, (size_t) width * (size_t) height, 4);
    }

  const gboolean drawn =
      hs_renderer_draw (self->renderer, width, height, panes, n_panes, &self->appearance, &error);
  g_assert_no_error (error);
  g_assert_true (drawn);
  glReadPixels (0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, self->pixels);
  g_assert_cmphex (glGetError (), ==, GL_NO_ERROR);
}

void
stage_draw (Stage *self, const HsPane *pane)
{
  stage_draw_panes (self, pane->area.width, pane->area.height, pane, 1);
}

const uint8_t *
stage_pixel (const Stage *self, int32_t x, int32_t y)
{
  g_assert_true (x >= 0 && x < self->width && y >= 0 && y < self->height);
  return self->pixels + 4 * ((size_t) (self->height - 1 - y) * (size_t) self->width + (size_t) x);
}

void
stage_assert_pixel (const Stage *self, int32_t x, int32_t y, const double rgb[3], double tolerance,
                    const char *where)
{
  const uint8_t *pixel = stage_pixel (self, x, y);

  for (size_t i = 0; i < 3; i++)
    if (!(fabs (pixel[i] - rgb[i]) <= tolerance) || pixel[3] != 255)
      g_error ("%s: pixel %d %d is %d %d %d %d, not %.2f %.2f %.2f 255", where, x, y, pixel[0],
               pixel[1], pixel[2], pixel[3], rgb[0], rgb[1], rgb[2]);
}
