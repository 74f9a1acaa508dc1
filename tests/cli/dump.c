#include "cli/run.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum
{
  ROW = 4 * 2,
  LINE = 8 + 3 * ROW
};

/* The frame is stored from the bottom up, so its last line is the top row. */
static void
assert_green (const SupportRun *run, const char *name, gboolean top_is_missing)
{
  g_autofree char *path = support_path (name);
  g_autoptr (GBytes) file = support_read (path);
  const char *end = (const char *) g_bytes_get_data (file, NULL) + g_bytes_get_size (file);
  char expected[3][ROW] = { 0 };

  for (ptrdiff_t row = top_is_missing; row < 3; row++)
    memcpy (expected[row], end - (row + 1) * LINE + 8 + ROW, ROW);
  g_assert_cmpmem (g_bytes_get_data (run->bytes, NULL), g_bytes_get_size (run->bytes), expected,
                   sizeof expected);
}

static void
test_stored_samples (void)
{
  cli_write_frame ("a.0010.exr", 0);
  cli_write_frame ("a.0011.exr", 1);
  g_autoptr (SupportRun) whole = cli_run (0, "dump --channel G --frame 10 'a.####.exr'");
  g_autoptr (SupportRun) cut = cli_run (1, "dump --channel G --frame 11 .");

  assert_green (whole, "a.0010.exr", FALSE);
  assert_green (cut, "a.0010.exr", TRUE);
  assert_contains (cut->err, "a.0011.exr: 1 of 3 lines");
}

static void
test_refusals (void)
{
  cli_write_frame ("a.1.exr", 0);
  cli_write_frame ("a.2.exr", 3 * LINE + 1);
  cli_expect (2, "dump a.1.exr", "--channel");
  cli_expect (2, "dump --channel Z a.1.exr", "only B, G, R");
  cli_expect (2, "dump --channel R --part 1 a.1.exr", "no part 1");
  cli_expect (2, "dump --channel R .", "--frame");
  cli_expect (2, "dump --channel R --frame 3 .", "no frame 3");
  cli_expect (2, "dump --channel R a.1.exr >/dev/full", "standard output");
  cli_expect (1, "dump --channel R a.2.exr", "cut short");
}

static void
test_terminal (void)
{
  const int terminal = posix_openpt (O_RDWR | O_NOCTTY);

  if (terminal < 0 || grantpt (terminal) != 0 || unlockpt (terminal) != 0)
    {
      g_test_skip ("there are no pseudo-terminals");
      return;
    }

  g_autofree char *arguments = g_strdup_printf ("dump --channel R a.exr >%s", ptsname (terminal));
  cli_write_frame ("a.exr", 0);
  cli_expect (2, arguments, "terminal");
  close (terminal);
}

static void
test_photosites (void)
{
  if (!cli_copy_sample ("arriraw/carrots.ari", "a.ari"))
    return;

  g_autofree char *path = support_path ("a.ari");
  g_autoptr (GBytes) file = support_read (path);
  g_autoptr (SupportRun) run = cli_run (0, "dump --channel photosites a.ari");
  /* Twelve bits a photosite follow a header of 4096 bytes. */
  g_assert_cmpuint (g_bytes_get_size (run->bytes), ==, (g_bytes_get_size (file) - 4096) / 3 * 4);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/dump/stored-samples-from-the-top", test_stored_samples);
  g_test_add_func ("/cli/dump/says-what-is-wrong", test_refusals);
  g_test_add_func ("/cli/dump/refuses-a-terminal", test_terminal);
  g_test_add_func ("/cli/dump/whole-mosaic", test_photosites);
  return g_test_run ();
}
