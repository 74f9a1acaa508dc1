#include "base/startup.h"
#include "cli/arguments.h"
#include "cli/commands.h"

static const struct
{
  const char *name;
  HsExit (*run) (char **words);
  const char *summary;
} commands[] = {
  { "info", hs_cli_info, N_ ("Show metadata and pixel statistics") },
  { "edit", hs_cli_edit, N_ ("Set and remove attributes") },
  { "check", hs_cli_check, N_ ("Say whether frames conform to ST 2065-4, and repair them") },
  { "revert", hs_cli_revert, N_ ("Undo an edit, or list those that can be undone") },
  { "dump", hs_cli_dump, N_ ("Write one channel’s samples to standard output") },
  { "convert", hs_cli_convert, N_ ("Convert frames to ACES containers, MXF files or stills") },
  { "report", hs_cli_report, N_ ("Write metadata as CSV, ALE or JSON") },
  { "stereo", hs_cli_stereo, N_ ("Measure what differs between the left and right eyes") },
  { "diff", hs_cli_diff, N_ ("Compare the attributes and pixels of two frames, clips or eyes") },
};

static void
print_help (void)
{
  hs_cli_print (
      _ ("Usage:\n  %s COMMAND [OPTION…] PATH…\n\n"
         "Reads ACES, OpenEXR and ARRIRAW frames, and edits the metadata of the first two.\n"
         "It also reads ACES frames in MXF files.\n"
         "A PATH is a file, a folder, or a pattern such as a.####.exr.\n\nCommands:\n"),
      HS_CLI_NAME);
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    hs_cli_print ("  %-12s%s\n", commands[i].name, _ (commands[i].summary));
  hs_cli_print (_ (
      "\nOptions:\n  -h, --help  Show this help, or after a command its options\n"
      "  --version   Show the version\n\n"
      "Exit status: 0 fine; 1 differences or damage found; 2 refused, unreadable or misused.\n"));
}

static HsExit
run (char **words)
{
  if (words[0] == NULL)
    return hs_cli_misuse (NULL, _ ("name a command"));
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    if (strcmp (words[0], commands[i].name) == 0)
      return commands[i].run (words);

  if (strcmp (words[0], "--help") == 0 || strcmp (words[0], "-h") == 0)
    print_help ();
  else if (strcmp (words[0], "--version") == 0)
    hs_cli_print ("%s %s\n", HS_CLI_NAME, HS_VERSION);
  else
    {
      g_autofree char *message = g_strdup_printf (_ ("“%s” is not a command"), words[0]);
      return hs_cli_misuse (NULL, message);
    }
  return HS_EXIT_FINE;
}

int
main (int argc, char **argv)
{
  hs_startup ();
  /* GLib's messages about options are then UTF-8 like ours. */
  bind_textdomain_codeset ("glib20", "UTF-8");

  const HsExit status = run (argv + MIN (argc, 1));
  return (int) (hs_cli_flush () ? status : HS_EXIT_REFUSED);
}
