#include "app/compositing.h"

#include "render/renderer.h"

static gboolean
probe_emulation (GdkDisplay *display)
{
  g_autoptr (GdkGLContext) context = gdk_display_create_gl_context (display, NULL);
  if (context == NULL || !gdk_gl_context_realize (context, NULL))
    return FALSE;

  gdk_gl_context_make_current (context);
  const gboolean software = hs_renderer_is_emulated ();
  gdk_gl_context_clear_current ();
  return software;
}

gboolean
hs_has_emulated_gl (GdkDisplay *display)
{
  static gboolean known, emulated;

  if (!known)
    emulated = probe_emulation (display);
  known = TRUE;
  return emulated;
}

void
hs_choose_widget_renderer (GdkDisplay *display)
{
  /* GTK looks here as well as in the environment, which cannot be changed while threads run. */
  if (g_getenv ("GSK_RENDERER") == NULL && hs_has_emulated_gl (display))
    g_object_set_data_full (G_OBJECT (display), "gsk-renderer", g_strdup ("cairo"), g_free);
}
