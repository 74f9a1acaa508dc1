#include "install/staging.h"

char *
staging_output (const char *const *argv)
{
  g_autoptr (SupportRun) run = support_run_argv (argv);

  if (run->status != 0)
    {
      g_autofree char *line = g_strjoinv (" ", (char **) argv);
      g_error ("“%s” ended with %d:\n%s%s", line, run->status, run->out, run->err);
    }
  return g_steal_pointer (&run->out);
}

char *
staging_install (void)
{
  g_autofree char *root = support_path ("root");
  g_autofree char *log = NULL;

  /* `ninja uninstall` goes by this log, so that of a real installation must outlast the test. */
  g_file_get_contents (BUILD "/meson-logs/install-log.txt", &log, NULL, NULL);
  g_free (output_of ("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root));
  g_assert_true (
      g_file_set_contents (BUILD "/meson-logs/install-log.txt", log != NULL ? log : "", -1, NULL));
  return g_build_filename (root, PREFIX, NULL);
}

GdkPixbuf *
read_picture (const char *path, const char *type)
{
  g_autoptr (GBytes) bytes = support_read (path);
  g_autoptr (GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type (type, NULL);

  g_assert_true (gdk_pixbuf_loader_write_bytes (loader, bytes, NULL));
  g_assert_true (gdk_pixbuf_loader_close (loader, NULL));
  return g_object_ref (gdk_pixbuf_loader_get_pixbuf (loader));
}
