#include "limits/holdings.h"

#include <epoxy/gl.h>
#include <malloc.h>

/* Drivers count their names up from 1. */
#define LAST_GL_NAME 50000

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes (void);
#endif

static int64_t
count_bytes (void)
{
#ifdef __SANITIZE_ADDRESS__
  return (int64_t) __sanitizer_get_current_allocated_bytes ();
#else
  const struct mallinfo2 heap = mallinfo2 ();
  return (int64_t) (heap.uordblks + heap.hblkhd);
#endif
}

static void
count_descriptors (Holdings *holdings)
{
  g_autoptr (GDir) folder = g_dir_open ("/proc/self/fdinfo", 0, NULL);

  for (const char *name; (name = g_dir_read_name (folder)) != NULL; holdings->descriptors++)
    {
      g_autofree char *path = g_build_filename ("/proc/self/fdinfo", name, NULL);
      g_autofree char *text = NULL;

      g_file_get_contents (path, &text, NULL, NULL);
      for (const char *at = text; at != NULL && (at = strstr (at, "inotify wd:")) != NULL; at++)
        holdings->watches++;
    }
}

static GtkGLArea *
find_area (GtkWidget *root)
{
  GQueue waiting = G_QUEUE_INIT;
  GtkWidget *widget = root;

  for (; widget != NULL && !GTK_IS_GL_AREA (widget); widget = g_queue_pop_head (&waiting))
    for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      g_queue_push_tail (&waiting, child);
  g_queue_clear (&waiting);
  g_assert_nonnull (widget);
  return GTK_GL_AREA (widget);
}

Holdings
holdings_count (GtkWidget *window)
{
  Holdings holdings = { .bytes = count_bytes () };

  count_descriptors (&holdings);
  gtk_gl_area_make_current (find_area (window));
  for (GLuint name = 1; name <= LAST_GL_NAME; name++)
    {
      holdings.textures += glIsTexture (name);
      holdings.other_gl_objects += glIsProgram (name) + glIsShader (name) + glIsFramebuffer (name);
    }
  return holdings;
}
