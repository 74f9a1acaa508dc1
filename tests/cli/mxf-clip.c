#include "cli/run.h"
#include "clip/reel.h"
#include "mxf/mxf-builder.h"

#include <glib/gstdio.h>
#include <unistd.h>

static void
write_mxf (const char *name, const MxfSpec *spec)
{
  g_free (mxf_builder_write (name, spec));
}

static void
assert_output (int status, const char *arguments, const char *part)
{
  g_autoptr (SupportRun) run = cli_run (status, arguments);

  assert_contains (run->out, part);
  g_assert_null (strstr (run->out, "/.//"));
  g_assert_null (strstr (run->err, "/.//"));
}

/* The frames are proven by the hashes of the files that went into the sample. */
static void
test_samples (const void *stem)
{
  g_autofree char *name = g_strdup_printf ("mxf/%s.mxf", (const char *) stem);
  g_autofree char *list_name = g_strdup_printf ("mxf/%s.sha256", (const char *) stem);
  g_autofree char *list_path = support_sample (list_name), *path = support_path ("a.mxf");
  g_autofree char *list = NULL;

  if (list_path == NULL || !cli_copy_sample (name, "a.mxf"))
    return;
  g_assert_true (g_file_get_contents (list_path, &list, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (g_strchomp (list), "\n", -1);
  for (uint32_t i = 0; lines[i] != NULL; i++)
    {
      g_autofree char *frame = hs_reel_frame_path (path, i),
                      *file = g_strdup_printf ("f.%u.exr", i);
      g_autoptr (HsSource) source = hs_frame_source_open (frame, NULL);
      g_autofree uint8_t *bytes = g_malloc (source->stamp.size);

      g_assert_true (hs_source_read (source, 0, bytes, source->stamp.size, NULL));

      g_autofree char *hash =
          g_compute_checksum_for_data (G_CHECKSUM_SHA256, bytes, source->stamp.size);
      assert_contains (lines[i], hash);
      g_free (support_write (file, bytes, source->stamp.size));
    }
  cli_expect (0, "diff --line-up number a.mxf f.#.exr", "");

  g_autoptr (SupportRun) wrapped = cli_run (0, "dump --channel G --frame 1 a.mxf");
  g_autoptr (SupportRun) plain = cli_run (0, "dump --channel G f.1.exr");
  g_assert_true (g_bytes_equal (wrapped->bytes, plain->bytes));
}

static void
test_report (void)
{
  write_mxf ("a001.mxf", &(MxfSpec){ 0 });
  assert_output (
      0,
      "report --per frame --columns clip,frame,timecode,fps,imageCounter,path --frames 2 a001.mxf",
      "a001,2,01:00:00:02,24,2,a001.mxf");
  assert_output (0, "report --per clip --columns frames,last_timecode,format .",
                 "3,01:00:00:02,mxf");
  assert_output (0, "report --format json a001.mxf", "\"a001.mxf\"");

  cli_write_frame ("b.0001.exr", 0);

  g_autoptr (SupportRun) run = cli_run (0, "report .");
  g_assert_null (strstr (run->out, "a001"));
}

static void
test_pairs (void)
{
  write_mxf ("a_left.mxf", &(MxfSpec){ 0 });
  write_mxf ("a_right.mxf", &(MxfSpec){ .clip_wrapped = TRUE });
  write_mxf ("late.mxf", &(MxfSpec){ .timecode_start = 24 * 3600 + 1 });
  cli_expect (0, "diff a_left.mxf a_right.mxf", "");
  cli_expect (1, "diff a_left.mxf late.mxf", "lined up by timecode");
  assert_output (1, "diff --frames 2 a_left.mxf late.mxf", "late.mxf, frame 1");
  assert_output (1, "diff --json --frames 2 a_left.mxf late.mxf", "\"b_frame\":1");

  /* The pictures are too small to measure. */
  assert_output (1, "stereo --json --frames 2 a_left.mxf",
                 "\"right\":\"a_right.mxf\",\"left_frame\":2,\"right_frame\":2");
}

static void
test_damage (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autofree char *path = mxf_builder_write_placed ("a.mxf", &(MxfSpec){ 0 }, offsets);

  g_assert_no_errno (truncate (path, (off_t) g_array_index (offsets, uint64_t, 2) + 10));
  cli_expect (1, "dump --channel G --frame 1 a.mxf", "a.mxf: ");
  cli_expect (2, "dump --channel G --frame 2 a.mxf", "there is no frame 2");
  cli_expect (1, "diff a.mxf a.mxf", "a.mxf: ");
  assert_output (1, "report --per clip --columns frames,problem a.mxf", "cut");
}

static void
test_never_written (void)
{
  g_autofree char *path = mxf_builder_write ("a.bin", &(MxfSpec){ 0 });
  g_autoptr (GBytes) before = support_read (path);
  g_autoptr (SupportRun) run = cli_run (2, "edit --set owner=me a.bin");

  assert_contains (run->err, "a.bin: MXF files are not edited in place");
  g_assert_true (strchr (run->err, '\n') == strrchr (run->err, '\n'));
  cli_write_frame ("b.exr", 0);
  cli_expect (2, "edit --output c.exr a.bin", "not edited in place");
  cli_expect (2, "edit --set owner=me --force --output a.bin b.exr", "MXF");
  cli_expect (2, "report --format csv --force --output a.bin b.exr", "never");

  g_autoptr (GBytes) after = support_read (path);
  g_assert_true (g_bytes_equal (before, after));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/cli/mxf-clip/rgb24", "rgb24", test_samples);
  g_test_add_data_func ("/cli/mxf-clip/rgba2398", "rgba2398", test_samples);
  g_test_add_data_func ("/cli/mxf-clip/parts2398", "parts2398", test_samples);
  g_test_add_func ("/cli/mxf-clip/report", test_report);
  g_test_add_func ("/cli/mxf-clip/pairs", test_pairs);
  g_test_add_func ("/cli/mxf-clip/damage", test_damage);
  g_test_add_func ("/cli/mxf-clip/never-written", test_never_written);
  return g_test_run ();
}
