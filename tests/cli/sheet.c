/* Contact sheets, as Poppler reads them. */

#include "drawing/sheet.h"
#include "cli/convert-aids.h"

#define SPEC ((BuilderSpec){ { 0, 0, 31, 17 } })

/* With single plain spaces between the words, wherever a line breaks. */
static char *
text_of (const char *name)
{
  g_autofree char *text = shell ("pdftotext -raw -enc UTF-8 %s -", name);
  g_autoptr (GRegex) spaces = g_regex_new ("[\\s\\x{a0}]+", 0, 0, NULL);

  return g_regex_replace_literal (spaces, text, -1, 0, " ", 0, NULL);
}

static void
write_take (void)
{
  static const uint32_t timecodes[] = { 0x01000022, 0x01000023, 0x01000100 };
  static const float focus[] = { 3, 2.5f, 4 };

  for (int32_t i = 0; i < 3; i++)
    {
      g_autofree char *name = g_strdup_printf ("take.%d.exr", 1001 + i);
      GByteArray *more = with_text (NULL, "reelName", "A001");

      with_text (more, "cameraModel", "Кино <b>&amp;");
      with_text (more, "lensModel", i < 2 ? "Ωmega" : "other");
      with (more, "aperture", "float", &(float){ 2.8f }, 4);
      with (more, "focus", "float", &focus[i], 4);
      with (more, "isoSpeed", "float", &(float){ 800 }, 4);
      with (more, "framesPerSecond", "rational", (int32_t[]){ 24000, 1001 }, 8);
      with (more, "timeCode", "timecode", (uint32_t[]){ timecodes[i], 0 }, 8);
      if (i == 2)
        with_text (more, "capDate", "yesterday");
      write_with (name, SPEC, more);
    }
}

static void
test_facts (void)
{
  write_take ();
  cli_expect (0, "report --output first.PDF .", "");
  cli_expect (0, "report --format pdf --check-every-frame --output every .", "");

  g_autofree char *first = text_of ("first.PDF");
  g_autofree char *every = text_of ("every");
  assert_contains (first, "1 clip · 3 frames");
  assert_contains (first, "take.####.exr Timecode 01:00:00:22 – 01:00:01:00");
  assert_contains (first, "3 frames, 1001–1003 · 23.976 fps");
  assert_contains (first, "Reel A001 Camera Кино <b>&amp; Exposure EI 800");
  assert_contains (first, "Lens Ωmega (varies) · f/2.8 · focus 2.5–4 m");
  assert_contains (first, "32 × 18");
  assert_contains (first, "Conforms to ST 2065-4 · only the first frame checked");
  assert_contains (every,
                   "Does not conform to ST 2065-4 · 1 of 3 frames does not conform · capDate");
}

static float
grey_over_black (const char *channel, int32_t x, int32_t y)
{
  return y < 9 ? 0.18f : 0;
}

static void
test_thumbnail (void)
{
  const BuilderSpec middle = { { 0, 0, 31, 17 }, .pixel = grey_over_black, .pixel_aspect = 2 };

  write_with ("a.1.exr", SPEC, NULL);
  write_with ("a.2.exr", middle, NULL);
  write_with ("a.3.exr", SPEC, NULL);
  cli_expect (0, "report --output a.pdf .", "");
  run_shell ("pdfimages a.pdf image");

  /* 64:18 at the width of a thumbnail. */
  const char header[] = "P6\n528 149\n255\n";
  g_autofree char *path = support_path ("image-000.ppm");
  g_autoptr (GBytes) image = support_read (path);
  const uint8_t *bytes = g_bytes_get_data (image, NULL);
  const uint8_t *top = bytes + strlen (header), *bottom = bytes + g_bytes_get_size (image) - 3;

  g_assert_cmpmem (bytes, strlen (header), header, strlen (header));
  /* The ACES 1 SDR view puts 18 % grey at 91 in sRGB. */
  for (size_t c = 0; c < 3; c++)
    {
      g_assert_cmpint (ABS (top[c] - 91), <=, 1);
      g_assert_cmpint (bottom[c], <=, 1);
    }
}

static void
test_pages (void)
{
  for (int letter = 'a'; letter <= 't'; letter++)
    {
      g_autofree char *name = g_strdup_printf ("card/%c/fiché.exr", letter);

      run_shell ("mkdir -p card/%c", letter);
      write_with (name, SPEC, NULL);
    }
  cli_expect (0, "report --output a.pdf card", "");

  g_autofree char *text = text_of ("a.pdf");
  g_autofree char *info = shell ("pdfinfo a.pdf");
  g_assert_true (g_regex_match_simple ("Pages: +4\n", info, 0, 0));
  g_assert_true (g_str_has_prefix (text, "card Contact sheet · 20 clips"));
  assert_contains (text, "Page 4 of 4");
  assert_contains (text, "fiché.exr Folder t ");
  g_assert_cmpuint (count_in (text, "fiché.exr"), ==, 20);
}

static void
test_bad_clips_keep_their_place (void)
{
  g_autofree char *endless = g_strnfill (100000, 'W');

  cli_write_frame ("cut.exr", 10);
  g_free (support_write ("junk.exr", "junk", 4));
  write_with ("gap.1.exr", SPEC, NULL);
  write_with ("gap.3.exr", SPEC, NULL);
  write_with ("caf\xe9.exr", SPEC, with_text (NULL, "lensModel", endless));
  cli_expect (2, "report --output a.pdf .", "junk.exr");

  g_autofree char *text = text_of ("a.pdf");
  assert_contains (text, "caf\\xe9.exr");
  assert_contains (text, "Page 1 of 1");
  assert_contains (text, "Problems 1 missing");
  assert_contains (text, "No picture: ");
  g_assert_cmpuint (count_in (text, "Check Damaged"), ==, 2);
}

static void
test_refusals (void)
{
  write_take ();
  g_free (support_write ("old.pdf", "old", 3));
  cli_expect (2, "report --format pdf .", "needs --output");
  cli_expect (2, "report --per frame --output a.pdf .", "not for a PDF");
  cli_expect (2, "report --check-every-frame .", "is for a PDF");
  run_shell ("mkdir -p empty/deeper");
  cli_expect (2, "report --output a.pdf empty", "halfstop-cli: empty: there are no frames");
  cli_expect (2, "report --output old.pdf .", "--force");
  cli_expect (2, "report --format pdf --force --output take.1001.exr .", "take.1001.exr");
  run_shell ("test \"$(cat old.pdf)\" = old && test ! -e a.pdf");
  assert_attribute ("take.1001.exr", "reelName", "A001");
  cli_expect (0, "report --force --output old.pdf .", "");
  run_shell ("pdfinfo old.pdf");
}

typedef struct
{
  HsReportSink sink;
  void *data;
  GCancellable *cancellable; /* if NULL, the disk is full instead */
} Mishap;

static gboolean
write_until_mishap (const char *bytes, size_t size, void *data, GError **error)
{
  const Mishap *mishap = data;

  if (mishap->cancellable == NULL)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE, "full");
      return FALSE;
    }
  g_cancellable_cancel (mishap->cancellable);
  return mishap->sink (bytes, size, mishap->data, error);
}

static gboolean
make_with_mishap (const GArray *spans, const HsReportOptions *options, HsReportSink sink,
                  void *data, GPtrArray *notes, HsProgress *progress, GError **error)
{
  return hs_sheet_stream (spans, options, write_until_mishap,
                          &(Mishap){ sink, data, progress->cancellable }, notes, progress, error);
}

static void
test_whole_or_not_at_all (void)
{
  g_autofree char *frame = builder_write ("a.exr", &SPEC);
  g_autofree char *output = support_write ("old.pdf", "old", 3);
  g_autoptr (HsClip) clip = hs_clip_new_for_file (frame);
  g_autoptr (GArray) spans = hs_spans_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autofree char *before = shell ("ls -A; cat old.pdf");

  for (size_t i = 0; i < 20; i++)
    hs_spans_add (spans, clip, 1, 1);
  for (int full = 0; full < 2; full++)
    {
      g_autoptr (GError) error = NULL;
      HsProgress progress = { full ? NULL : cancellable };

      g_assert_false (hs_report_save (spans, &(HsReportOptions){ .maker = make_with_mishap },
                                      output, TRUE, NULL, &progress, &error));
      g_assert_error (error, G_IO_ERROR, (full ? G_IO_ERROR_NO_SPACE : G_IO_ERROR_CANCELLED));

      g_autofree char *after = shell ("ls -A; cat old.pdf");
      g_assert_cmpstr (after, ==, before);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/sheet/facts", test_facts);
  g_test_add_func ("/cli/sheet/thumbnail", test_thumbnail);
  g_test_add_func ("/cli/sheet/pages", test_pages);
  g_test_add_func ("/cli/sheet/bad-clips-keep-their-place", test_bad_clips_keep_their_place);
  g_test_add_func ("/cli/sheet/refusals", test_refusals);
  g_test_add_func ("/cli/sheet/whole-or-not-at-all", test_whole_or_not_at_all);
  return g_test_run ();
}
