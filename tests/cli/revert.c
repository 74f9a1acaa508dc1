#include "cli/run.h"

#include <sys/stat.h>

static void
write_clip (void)
{
  cli_write_frame ("a.1.exr", 0);
  cli_write_frame ("a.2.exr", 0);
  cli_write_frame ("a.4.exr", 0);
}

/* The lines of exrheader that match, for all the frames, with single spaces between. */
static void
assert_read (const char *pattern, const char *expected)
{
  g_autofree char *folder = support_path (".");
  g_autoptr (SupportRun) run = support_run (
      "sh", "-c", "exrheader \"$0\"/a.*.exr | grep -aoP \"$1\" | xargs", folder, pattern, NULL);

  g_assert_cmpstr (g_strstrip (run->out), ==, expected);
}

#define TIMES "^ +time \\K[0-9:]+"

static void
test_counting (void)
{
  write_clip ();
  cli_expect (2, "edit --count timeCode=01:00:00:00 .", "no rate");
  cli_expect (0, "edit --count timeCode=23:59:59:23@25 --count imageCounter=7 a.*.exr", "");
  assert_read (TIMES, "23:59:59:23 23:59:59:24 00:00:00:01");
  assert_read ("imageCounter.*: \\K.*", "7 8 10");
  cli_expect (0, "edit --count 'timeCode=00:00:59;29' --set framesPerSecond=29.97 .", "");
  assert_read (TIMES, "00:00:59:29 00:01:00:02 00:01:00:04");
  cli_expect (0, "edit --count 'timeCode=00:00:59;29' --set framesPerSecond=59.94 .", "");
  assert_read (TIMES, "00:00:59:29 00:00:59:29 00:01:00:02");
  assert_read ("field/phase \\K.", "0 1 1");
  cli_expect (2, "edit --count 'timeCode=00:01:00;00' .", "skips");
  cli_expect (2, "edit --count timeCode=00:00:00:45 .", "share");
  cli_expect (2, "edit --count imageCounter=2147483646 .", "a.4.exr");
}

static void
test_refusal (void)
{
  g_autofree char *path = support_path ("a.4.exr");

  write_clip ();
  g_assert_no_errno (chmod (path, 0444));
  cli_expect (2, "edit --set aperture=4 .", "no frame was changed");
  assert_read ("aperture.*: \\K.*", "2.8 2.8 2.8");
  cli_expect (2, "edit --keep-going --set aperture=4 .", "a.4.exr: the file is read-only");
  assert_read ("aperture.*: \\K.*", "4 4 2.8");
}

static void
test_undo (void)
{
  g_autofree char *path = support_path ("a.2.exr");

  write_clip ();
  g_autoptr (GBytes) before = support_read (path);
  cli_expect (2, "revert", "no batch");
  cli_expect (0, "edit --verbose --reserve 100 --set reelName=A1 .", "0 patched, 3 rewritten");
  cli_expect (0, "edit --verbose --set reelName=Longer a.1.exr", "1 patched");
  cli_expect (0, "edit --verbose --copy reelName=a.1.exr .", "2 patched, 0 rewritten, 1 already");
  assert_read ("reelName.*: \\K.*", "Longer Longer Longer");

  g_autoptr (SupportRun) list = cli_run (0, "revert --list");
  assert_contains (list->out, "\tedited\t2\t");
  cli_expect (0, "revert", "");
  cli_expect (0, "revert", "");
  cli_write_frame ("a.4.exr", 1);
  cli_expect (1, "revert", "a.4.exr: it has changed");

  g_autoptr (GBytes) after = support_read (path);
  g_assert_true (g_bytes_equal (before, after));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/edit/counts-over-gaps-midnight-and-dropped-labels", test_counting);
  g_test_add_func ("/cli/edit/one-refusal-stops-all", test_refusal);
  g_test_add_func ("/cli/revert/undoes-the-newest-first", test_undo);
  return g_test_run ();
}
