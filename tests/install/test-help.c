#include "arriraw/ari-builder.h"
#include "install/staging.h"
#include "support/exr-builder.h"

#define COMMANDS "^  ([a-z]+)  "
#define OPTIONS "(?<![\\w-])(--[a-z][a-z0-9-]*)"
#define OPTIONS_OF_HELP "^  (?:-., )?(--[a-z0-9-]+)"

static int
compare_words (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

/* The distinct first groups of @pattern in @text, sorted, with spaces between. */
static char *
words_in (const char *text, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GHashTable) found = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  guint count = 0;

  for (g_regex_match (regex, text, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL))
    g_hash_table_add (found, g_match_info_fetch (match, 1));

  g_autofree char **words = (char **) g_hash_table_get_keys_as_array (found, &count);
  g_assert_cmpuint (count, >, 0);
  qsort ((void *) words, count, sizeof *words, compare_words);
  return g_strjoinv (" ", words);
}

static void
assert_same_words (const char *help, const char *help_pattern, const char *text,
                   const char *pattern)
{
  g_autofree char *wanted = words_in (help, help_pattern);
  g_autofree char *found = words_in (text, pattern);

  g_assert_cmpstr (found, ==, wanted);
}

static GStrv
list_commands (void)
{
  g_autofree char *help = output_of (CLI, "--help");
  g_autofree char *commands = words_in (help, COMMANDS);

  return g_strsplit (commands, " ", -1);
}

static char *
render (const char *page)
{
  g_autofree char *path = g_build_filename (BUILD, "data", page, NULL);
  g_autofree char *text = output_of ("mandoc", "-Tascii", "-Owidth=500", "-Wwarning,stop", path);
  g_autoptr (GRegex) overstrike = g_regex_new (".\\x08", 0, 0, NULL);

  return g_regex_replace_literal (overstrike, text, -1, 0, "", 0, NULL);
}

static void
test_window_page (void)
{
  g_autofree char *help = output_of (HALFSTOP, "--help");
  g_autofree char *page = render ("halfstop.1");

  assert_same_words (help, OPTIONS_OF_HELP, page, OPTIONS);
}

static void
test_cli_page (void)
{
  g_autofree char *overview = output_of (CLI, "--help");
  g_autofree char *page = render ("halfstop-cli.1");
  g_auto (GStrv) commands = list_commands ();

  assert_same_words (overview, COMMANDS, page, "^   ([a-z]+)$");
  assert_contains (page, "halfstop-cli --version");
  for (GStrv command = commands; *command != NULL; command++)
    {
      g_autofree char *help = output_of (CLI, *command, "--help");
      g_autofree char *pattern = g_strdup_printf ("(?s)^   %s$(.*?)^ {0,3}\\w", *command);
      g_autofree char *section = words_in (page, pattern);
      g_autofree char *with_help = g_strconcat (section, " --help", NULL);

      assert_same_words (help, OPTIONS_OF_HELP, with_help, OPTIONS);
    }
}

/* What Tab offers after @typed, one to a line, in the scratch folder. */
static char *
complete (const char *program, const char *typed)
{
  g_autofree char *scratch = support_path (".");

  return output_of ("bash", "--norc", SOURCE "/tests/install/complete.bash",
                    SOURCE "/data/completion.bash", scratch, program, typed);
}

static void
test_completes_options (void)
{
  g_autofree char *window_help = output_of (HALFSTOP, "--help");
  g_autofree char *window_options = complete (HALFSTOP, "-");
  g_autofree char *overview = output_of (CLI, "--help");
  g_autofree char *offered = complete (CLI, "");
  g_autofree char *general = complete (CLI, "--");
  g_auto (GStrv) commands = list_commands ();

  assert_same_words (window_help, OPTIONS_OF_HELP, window_options, "^(.+)$");
  assert_same_words (overview, COMMANDS, offered, "^(.+)$");
  assert_same_words (overview, OPTIONS_OF_HELP, general, "^(.+)$");
  for (GStrv command = commands; *command != NULL; command++)
    {
      g_autofree char *help = output_of (CLI, *command, "--help");
      g_autofree char *typed = g_strconcat (*command, " --", NULL);
      g_autofree char *options = complete (CLI, typed);

      assert_same_words (help, OPTIONS_OF_HELP, options, "^(.+)$");
    }
}

static void
test_completes_values (void)
{
  static const char *const cases[][3] = {
    { HALFSTOP, "--view un", "un-tone-mapped\n" },
    { HALFSTOP, "--view=un", "un-tone-mapped\n" },
    { HALFSTOP, "--stereo fl", "flicker\n" },
    { HALFSTOP, "--play da", "day 3.exr\n" },
    { CLI, "convert --stereo fl", "" },
    { CLI, "convert --cdl g", "grade.ccc\n" },
    { CLI, "edit --set da", "" },
    { CLI, "edit --set a=b da", "day 3.exr\n" },
    { CLI, "report --format a", "ale\n" },
  };

  g_free (support_write ("day 3.exr", "", 0));
  g_free (support_write ("grade.ccc", "", 0));
  g_free (support_write ("grade.txt", "", 0));
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *offered = complete (cases[i][0], cases[i][1]);
      g_assert_cmpstr (offered, ==, cases[i][2]);
    }
}

static void
test_values_are_accepted (void)
{
  static const char *const lines[][2] = {
    { HALFSTOP, "--version --stereo " },
    { HALFSTOP, "--version a.exr a.exr --compare " },
    { HALFSTOP, "--version --view " },
    { HALFSTOP, "--version --display " },
    { HALFSTOP, "--version --lut a.cube --lut-space " },
    { HALFSTOP, "--version --lut a.cube --lut-role " },
    { CLI, "convert --force a.exr b.png --channel " },
    { CLI, "convert --force a.exr b.exr --input-space " },
    { CLI, "convert --force a.exr b.mxf --fps 24 --wrapping " },
    { CLI, "convert --force a.ari b.exr --packing " },
    { CLI, "convert --force a.ari b.exr --mosaic " },
    { CLI, "report --force a.exr --output b --format " },
    { CLI, "report a.exr --per " },
  };
  static const char cube[] = "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n";
  g_autofree char *scratch = support_path (".");
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 32 });

  g_free (builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 7, 3 }, .channels = "A B G R" }));
  g_free (support_write ("a.ari", raw->data, raw->len));
  g_free (support_write ("a.cube", cube, strlen (cube)));
  for (size_t i = 0; i < G_N_ELEMENTS (lines); i++)
    {
      g_autofree char *offered = complete (lines[i][0], lines[i][1]);
      g_auto (GStrv) values = g_strsplit (g_strchomp (offered), "\n", -1);

      g_assert_cmpuint (g_strv_length (values), >, 1);
      for (GStrv value = values; *value != NULL; value++)
        g_free (output_of ("sh", "-c", "cd \"$1\" && \"$2\" $3 $4", "sh", scratch, lines[i][0],
                           lines[i][1], *value));
    }
}

int
main (int argc, char **argv)
{
  /* GTK keeps memory to the end, and other tests check halfstop-cli for leaks. */
  g_setenv ("ASAN_OPTIONS", "detect_leaks=0", TRUE);
  support_init (&argc, &argv);
  g_test_add_func ("/install/man/has-the-options-of-the-window", test_window_page);
  g_test_add_func ("/install/man/has-each-command-and-its-options", test_cli_page);
  g_test_add_func ("/install/completion/offers-commands-and-options", test_completes_options);
  g_test_add_func ("/install/completion/offers-values-and-files", test_completes_values);
  g_test_add_func ("/install/completion/offers-values-that-are-accepted", test_values_are_accepted);
  return g_test_run ();
}
