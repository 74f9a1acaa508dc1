/* The least that a GTK program can do to show OpenGL: the yardstick for Halfstop's start. */

#include <epoxy/gl.h>
#include <gtk/gtk.h>

static gboolean
render (void)
{
  glClearColor (167 / 255.0f, 35 / 255.0f, 32 / 255.0f, 1);
  glClear (GL_COLOR_BUFFER_BIT);
  return TRUE;
}

int
main (void)
{
  gtk_init ();

  GtkWidget *area = gtk_gl_area_new ();
  g_signal_connect (area, "render", G_CALLBACK (render), NULL);
  gtk_window_present (g_object_new (GTK_TYPE_WINDOW, "default-width", 1280, "default-height", 720,
                                    "child", area, NULL));
  g_main_loop_run (g_main_loop_new (NULL, FALSE));
  return 0;
}
