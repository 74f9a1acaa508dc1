#include "app/compositing.h"

#include "render/renderer.h"

static gboolean
has_software_gl (GdkDisplay *display)
{
  g_autoptr (GdkGLContext) context = gdk_display_create_gl_context (display, NULL);
  if (context == NULL || !gdk_gl_context_realize (context, NULL))
    return FALSE;

  gdk_gl_context_make_current (context);
  const gboolean software = hs_renderer_is_emulated ();
  gdk_gl_context_clear_current ();
  return software;
}

void
hs_choose_widget_renderer (GdkDisplay *display)
{
  /* GTK looks here as well as in the environment, which cannot be changed while threads run. */
  if (g_getenv ("GSK_RENDERER") == NULL && has_software_gl (display))
    g_object_set_data_full (G_OBJECT (display), "gsk-renderer", g_strdup ("cairo"), g_free);
}
