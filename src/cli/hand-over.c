#include "cli/drawing.h"

#include <errno.h>
#include <unistd.h>

#define PROGRAM HS_CLI_NAME "-drawing"

/* Returns only if it fails. The program is beside this one in a build folder, in ../libexec in an
 * installation that has been moved, and else where it was installed. */
static HsExit
hand_over (char **words)
{
  g_autofree char *self = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = self != NULL ? g_path_get_dirname (self) : g_strdup (HS_LIBEXEC_DIR);
  g_autofree char *moved = g_build_filename (folder, "..", "libexec", NULL);
  const char *const folders[] = { folder, moved, HS_LIBEXEC_DIR };
  const guint n_words = g_strv_length (words);
  g_autofree char **argv = g_new0 (char *, n_words + 2);
  int cause = ENOENT;

  memcpy ((void *) (argv + 1), (const void *) words, n_words * sizeof *words);
  for (size_t i = 0; i < G_N_ELEMENTS (folders) && cause == ENOENT; i++)
    {
      g_autofree char *path = g_build_filename (folders[i], PROGRAM, NULL);

      argv[0] = path;
      execv (path, argv);
      cause = errno;
    }
  hs_cli_say (HS_LIBEXEC_DIR "/" PROGRAM, _ ("this part of Halfstop could not be started: %s"),
              g_strerror (cause));
  return HS_EXIT_REFUSED;
}

HsExit
hs_cli_stills_begin (char **words, const HsCliStillRequest *request, HsConversion **conversion)
{
  return hand_over (words);
}

HsReportMaker
hs_cli_sheet_maker (char **words)
{
  hand_over (words);
  return NULL;
}
