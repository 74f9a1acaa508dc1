#include "analysis/region.h"

#include "analysis/stops.h"
#include "image/planes.h"
#include "support/support.h"

#include <math.h>

static const HsBox window = { -10, 20, 29, 59 };

static HsInputColor
color_of (HsSpace space)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  return hs_input_color_new (none, space);
}

static HsRegionStatistics
measure (const HsPicture *picture, HsBox box, int64_t max_pixels)
{
  const HsInputColor color = color_of (HS_SPACE_REC709);
  return hs_region_measure (picture, &color, box, max_pixels, NULL);
}

static void
assert_spread (HsStatistics statistics, double min, double mean, double max)
{
  g_assert_cmpfloat_with_epsilon (statistics.min, min, 2e-3);
  g_assert_cmpfloat_with_epsilon (statistics.mean, mean, 2e-3);
  g_assert_cmpfloat_with_epsilon (statistics.max, max, 2e-3);
}

static float
ramps (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return slot == HS_SLOT_RED ? (float) x : slot == HS_SLOT_GREEN ? (float) y : 0.5f;
}

/* ITU-R BT.709 */
static double
ramps_luminance (double x, double y)
{
  return 0.21264 * x + 0.71517 * y + 0.07219 * 0.5;
}

static void
test_ramps (void)
{
  for (uint32_t variant = 0; variant < 4; variant++)
    {
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ window, ramps, .floats = variant % 2 == 1, .bottom_up = variant >= 2 });
      const HsRegionStatistics inside = measure (picture, (HsBox){ -7, 24, 5, 30 }, INT64_MAX);
      const HsRegionStatistics corner =
          measure (picture, (HsBox){ 28, 59, INT32_MAX, INT32_MAX }, INT64_MAX);
      const HsRegionStatistics outside = measure (picture, (HsBox){ 30, 20, 40, 30 }, INT64_MAX);

      g_assert_cmpuint (inside.n_pixels, ==, 91);
      assert_spread (inside.channels[HS_SLOT_RED], 3, 9, 15);
      assert_spread (inside.channels[HS_SLOT_GREEN], 4, 7, 10);
      assert_spread (inside.channels[HS_SLOT_BLUE], 0.5, 0.5, 0.5);
      assert_spread (inside.luminance, ramps_luminance (3, 4), ramps_luminance (9, 7),
                     ramps_luminance (15, 10));
      g_assert_cmpuint (corner.n_pixels, ==, 2);
      assert_spread (corner.channels[HS_SLOT_RED], 38, 38.5, 39);
      g_assert_cmpuint (outside.n_pixels, ==, 0);
      g_assert_true (isnan (outside.luminance.mean));
    }
}

static void
test_samples_rows (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, ramps });
  const HsRegionStatistics fifth = measure (picture, window, 320);

  g_assert_cmpint (measure (picture, window, 1600).row_step, ==, 1);
  g_assert_cmpint (fifth.row_step, ==, 5);
  g_assert_cmpuint (fifth.n_pixels, ==, 320);
  assert_spread (fifth.channels[HS_SLOT_GREEN], 2, 19.5, 37);
  g_assert_cmpuint (measure (picture, window, 1).n_pixels, ==, 40);
}

static float
faulty (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return y > 0 ? 2 : x == 0 ? NAN : x == 1 && slot == HS_SLOT_RED ? INFINITY : 2;
}

static void
test_leaves_out_faults (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, faulty });

  hs_frame_mark_missing (picture->frame, (HsBox){ -8, 22, 29, 23 });
  const HsRegionStatistics result = measure (picture, (HsBox){ -10, 20, -7, 23 }, INT64_MAX);

  g_assert_cmpuint (result.n_pixels, ==, 12);
  g_assert_cmpuint (result.n_not_finite, ==, 2);
  g_assert_cmpuint (result.channels[HS_SLOT_RED].n_nan, ==, 1);
  g_assert_cmpuint (result.channels[HS_SLOT_RED].n_infinite, ==, 1);
  assert_spread (result.channels[HS_SLOT_RED], 2, 2, 2);
  assert_spread (result.luminance, 2, 2, 2);
}

static void
test_chroma_and_data (void)
{
  g_autoptr (HsPicture) chroma = planes_make_picture ((Planes){
      window, ramps, .kind = HS_LAYER_LUMINANCE_CHROMA, .chroma_sampling = 2, .floats = TRUE });
  g_autoptr (HsPicture) data =
      planes_make_picture ((Planes){ window, ramps, .kind = HS_LAYER_VECTOR });
  const HsBox box = { -7, 23, -5, 25 };

  /* Rows 3, 4 and 5 have the samples 1, 2 and 2. Luminance is what the first plane holds. */
  assert_spread (measure (chroma, box, INT64_MAX).channels[HS_SLOT_GREEN], 1, 5 / 3.0, 2);
  assert_spread (measure (chroma, box, INT64_MAX).luminance, 3, 4, 5);
  assert_spread (measure (data, box, INT64_MAX).channels[HS_SLOT_GREEN], 3, 4, 5);
  g_assert_cmpuint (measure (data, box, INT64_MAX).luminance.n_finite, ==, 0);
}

static void
test_stops (void)
{
  static const struct
  {
    double value;
    const char *text;
  } cases[] = { { 0.18, "0.00" },    { 0.1799, "0.00" }, { 0.36, "+1.00" },
                { 0.0225, "−3.00" }, { 1, "+2.47" },     { 0, "−∞" },
                { -1, "−∞" },        { INFINITY, "+∞" }, { NAN, "NaN" } };
  const HsInputColor log = color_of (HS_SPACE_ACESCCT), aces = color_of (HS_SPACE_ACES2065_1);

  support_use_decimal_comma ();
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsNumberText stops = hs_stops_text (hs_stops_from_linear (cases[i].value), 2);
      g_assert_cmpstr (stops.text, ==, cases[i].text);
    }
  /* Academy S-2016-001 encodes 0.18 so. */
  g_assert_cmpfloat_with_epsilon (
      hs_luminance_from_planes (HS_LAYER_RGB, &log, (double[]){ 0.4135884, 0.4135884, 0.4135884 }),
      0.18, 1e-6);
  g_assert_cmpfloat (
      hs_luminance_from_planes (HS_LAYER_RGB, &aces, (double[]){ INFINITY, INFINITY, INFINITY }), >,
      1e300);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/analysis/region/measures-ramps", test_ramps);
  g_test_add_func ("/analysis/region/samples-rows", test_samples_rows);
  g_test_add_func ("/analysis/region/leaves-out-faults-and-missing-pixels", test_leaves_out_faults);
  g_test_add_func ("/analysis/region/measures-chroma-and-data", test_chroma_and_data);
  g_test_add_func ("/analysis/stops/counts-from-grey", test_stops);
  return g_test_run ();
}
