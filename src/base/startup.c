#include "base/startup.h"

#include <glib.h>
#include <libintl.h>
#include <locale.h>
#include <signal.h>

/* A program that has not been installed finds its translations in the build folder. */
static char *
locale_folder (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : "/");
  g_autofree char *marker = g_build_filename (folder, "..", "..", "meson-info", NULL);

  return g_file_test (marker, G_FILE_TEST_IS_DIR)
             ? g_build_filename (folder, "..", "..", "po", NULL)
             : g_strdup (HS_LOCALE_DIR);
}

void
hs_startup (void)
{
  g_autofree char *translations = locale_folder ();

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, translations);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* A limit on file size is then an error from write(), like a full disk. */
  signal (SIGXFSZ, SIG_IGN);
}
