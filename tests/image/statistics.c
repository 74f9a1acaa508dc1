#include "image/statistics.h"

#include "support/support.h"

#include <math.h>

static HsFrame *
new_frame (HsBox window, HsSampleType type, int32_t sampling, const void *samples)
{
  HsFrame *frame = hs_frame_new (window);

  hs_frame_add_plane (frame, &(HsChannel){ "Y", type, sampling, sampling });
  frame->buffer = hs_planes_allocate (frame->planes, 1, NULL);
  const size_t row = frame->planes->width * hs_sample_size (type);
  for (int32_t y = 0; y < frame->planes->height; y++)
    memcpy (hs_plane_row (frame->planes, y), (const char *) samples + y * row, row);
  return frame;
}

static void
assert_measures (const HsFrame *frame, HsStatistics expected)
{
  const HsStatistics found = hs_statistics_measure (frame, 0);

  g_assert_cmpuint (found.n_finite, ==, expected.n_finite);
  g_assert_cmpuint (found.n_nan, ==, expected.n_nan);
  g_assert_cmpuint (found.n_infinite, ==, expected.n_infinite);
  g_assert_cmpfloat (found.min, ==, expected.min);
  g_assert_cmpfloat (found.max, ==, expected.max);
  g_assert_cmpfloat (found.mean, ==, expected.mean);
}

static void
test_finite_only (void)
{
  /* -2, 65504, 1, infinity, minus infinity and NaN */
  static const uint16_t halves[] = { 0xc000, 0x7bff, 0x3c00, 0x7c00, 0xfc00, 0x7e00 };
  g_autoptr (HsFrame) frame = new_frame ((HsBox){ 0, 0, 2, 1 }, HS_SAMPLE_HALF, 1, halves);
  double min = 0, max = 0;

  assert_measures (frame, (HsStatistics){ 3, 1, 2, -2, 65504, 65503.0 / 3 });
  g_assert_true (hs_statistics_finite_range (frame, 0, &min, &max));
  g_assert_true (min == -2 && max == 65504);
}

static void
test_nothing_finite (void)
{
  g_autoptr (HsFrame) frame =
      new_frame ((HsBox){ 0, 0, 1, 0 }, HS_SAMPLE_FLOAT, 1, (const float[]){ NAN, INFINITY });
  double min = 7, max = 7;

  g_assert_true (isnan (hs_statistics_measure (frame, 0).mean));
  g_assert_false (hs_statistics_finite_range (frame, 0, &min, &max));
  g_assert_true (min == 7 && max == 7);
}

static void
test_exact_integers (void)
{
  g_autoptr (HsFrame) frame = new_frame ((HsBox){ 0, 0, 1, 0 }, HS_SAMPLE_UINT, 1,
                                         (const uint32_t[]){ 16777217, UINT32_MAX });

  assert_measures (frame, (HsStatistics){ 2, 0, 0, 16777217, UINT32_MAX, 2155872256 });
}

/* Each sample is its row's number, from 1. */
static void
test_leaves_out_missing (void)
{
  uint16_t rows[200][2];

  for (uint16_t y = 0; y < 200; y++)
    rows[y][0] = rows[y][1] = y + 1;
  for (int32_t step = 1; step <= 2; step++)
    {
      g_autoptr (HsFrame) frame = new_frame ((HsBox){ -2 * step, -50 * step, -1, 150 * step - 1 },
                                             HS_SAMPLE_UINT16, step, rows);
      hs_frame_mark_missing (frame, (HsBox){ -2 * step, 50 * step, -1, 150 * step - 1 });
      assert_measures (frame, (HsStatistics){ 200, 0, 0, 1, 100, 50.5 });
      hs_frame_mark_missing (frame, (HsBox){ -step, -50 * step, -1, -49 * step - 1 });
      assert_measures (frame, (HsStatistics){ 199, 0, 0, 1, 100, 10099.0 / 199 });
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/image/statistics/cover-finite-samples", test_finite_only);
  g_test_add_func ("/image/statistics/no-finite-sample", test_nothing_finite);
  g_test_add_func ("/image/statistics/integers-stay-exact", test_exact_integers);
  g_test_add_func ("/image/statistics/leave-out-missing-areas", test_leaves_out_missing);
  return g_test_run ();
}
