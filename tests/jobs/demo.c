#include "jobs/demo.h"

#include "aces/rules.h"
#include "clip/document.h"
#include "jobs/writer.h"
#include "support/support.h"

#include <math.h>

/* The centre of the brightest samples in the sky, which are the sun's. */
static double
sun_column (const HsPlane *plane)
{
  double sum = 0, count = 0;

  for (int32_t y = 0; y < plane->height / 3; y++)
    for (int32_t x = 0; x < plane->width; x++)
      if (hs_plane_value (plane, x, y) > 100)
        sum += x, count++;
  g_assert_cmpfloat (count, >, 0);
  return sum / count;
}

static void
assert_has_wedge (const HsPlane *plane)
{
  int32_t stops = -6;

  for (int32_t x = 0; x < plane->width; x++)
    if (fabs (hs_plane_value (plane, x, 445) / ldexp (0.18, stops) - 1) < 0.001)
      stops++;
  g_assert_cmpint (stops, ==, 7);
}

static void
test_conforms (void)
{
  g_autofree char *path = hs_demo_path (HS_DEMO_FRAMES - 1);

  g_assert_true (hs_demo_make (HS_DEMO_FRAMES - 1, NULL, NULL));
  g_assert_true (g_str_has_prefix (path, g_get_user_cache_dir ()));

  g_autoptr (SupportRun) run = support_run ("oiiotool", "--info", "-v", "--stats", path, NULL);
  g_autofree char *report = g_utf8_make_valid (run->out, -1);
  g_assert_cmpint (run->status, ==, 0);
  assert_contains (report, "1024 x  576, 8 channel, half");
  assert_contains (report, "full/display size: 960 x 540");
  assert_contains (report, "18:42:08:11");
  assert_contains (report, "NanCount: 0 0 0 0 0 0 0 0");

  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
  g_autoptr (GPtrArray) violations = hs_rules_check (headers);
  g_assert_cmpint (hs_document_format (document), ==, HS_FORMAT_ACES);
  g_assert_cmpuint (violations->len, ==, 0);

  /* Axes that cross at 4 m, 50 mm apart, put infinity 0.0125 rad further right in the right eye:
   * 11.7 pixels at a focal length of 933, and 1.13 times that as far out as the sun is. */
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  const HsPlane *right = &frame->planes[hs_frame_find (frame, "G")];
  g_assert_cmpfloat_with_epsilon (
      sun_column (right) - sun_column (&frame->planes[hs_frame_find (frame, "left.G")]), 13.2, 0.5);
  assert_has_wedge (right);
}

static void
test_keeps_existing (void)
{
  g_autofree char *path = hs_demo_path (0);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (g_file_set_contents (path, "edited", -1, NULL));
  g_assert_true (hs_demo_make (0, NULL, NULL));
  g_autoptr (GBytes) bytes = support_read (path);
  g_assert_cmpuint (g_bytes_get_size (bytes), ==, strlen ("edited"));
}

static void
test_cancelled (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *path = hs_demo_path (0);

  g_cancellable_cancel (cancellable);
  g_assert_false (hs_demo_make (0, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/jobs/demo/is-a-stereo-container", test_conforms);
  g_test_add_func ("/jobs/demo/keeps-an-edited-frame", test_keeps_existing);
  g_test_add_func ("/jobs/demo/cancelling-leaves-no-file", test_cancelled);
  add_writer_tests ();
  return g_test_run ();
}
