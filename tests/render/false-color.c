#include "analysis/stops.h"
#include "base/cpu.h"
#include "render/stage.h"
#include "render/stand-in.h"
#include "support/support.h"

#include <math.h>

enum
{
  LOWEST = -9,
  N_STEPS = 19,
  N_ROWS = 3
};

/* A column a stop. The rows lie just inside the lower edge of its band, in the middle, and just
 * inside the upper edge. */
static double
wedge_value (int32_t x, int32_t y)
{
  return 0.18 * exp2 (LOWEST + x + 0.495 * (y - 1));
}

static float
wedge (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (float) wedge_value (x, y);
}

/* Academy S-2016-001 */
static float
log_wedge (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const double value = wedge_value (x, y);
  return (float) (value <= 0.0078125 ? 10.5402377416545 * value + 0.0729055341958355
                                     : (log2 (value) + 9.72) / 17.52);
}

static float
listed (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return ((const float (*)[3]) data)[x][slot];
}

static uint32_t
color_of (int32_t stops)
{
  return hs_band_colors[CLAMP (stops, -7, 7) + 7];
}

/* By OpenGL, and by the stand-in at every level of the processor. */
static void
assert_row (Stage *stage, const HsPane *pane, int32_t y, const uint32_t expected[N_STEPS])
{
  const HsCpuLevel levels[] = { HS_CPU_C, hs_cpu_supported () };
  const int32_t width = pane->area.width;
  uint32_t pixels[N_STEPS * N_ROWS];

  stage->appearance.false_color = stage->appearance.moving = TRUE;
  stage_draw (stage, pane);
  for (int32_t x = 0; x < width; x++)
    assert_pixel (stage, x, y, expected[x] >> 16, expected[x] >> 8 & 0xff, expected[x] & 0xff);
  g_assert_true (hs_stand_in_prepare (stage->appearance.view, stage->appearance.display, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (levels); i++)
    {
      hs_cpu_force (levels[i]);
      hs_stand_in_draw (pixels, width, pane->area.height, pane, 1, &stage->appearance);
      for (int32_t x = 0; x < width; x++)
        g_assert_cmphex (pixels[y * width + x], ==, 0xff000000 | expected[x]);
    }
}

static void
assert_wedge (Stage *stage, const HsPane *pane)
{
  uint32_t expected[N_STEPS];

  for (int32_t x = 0; x < N_STEPS; x++)
    expected[x] = color_of (LOWEST + x);
  for (int32_t y = 0; y < N_ROWS; y++)
    assert_row (stage, pane, y, expected);
}

static void
test_a_band_a_stop (Stage *stage)
{
  const HsBox window = { 0, 0, N_STEPS - 1, N_ROWS - 1 };
  g_autoptr (HsPicture) linear = planes_make_picture ((Planes){ window, wedge, .floats = TRUE });
  g_autoptr (HsPicture) coded = planes_make_picture ((Planes){ window, log_wedge, .floats = TRUE });
  g_autoptr (HsPicture) grey = planes_make_picture (
      (Planes){ window, wedge, .kind = HS_LAYER_GREY, .n_slots = 1, .floats = TRUE });
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  HsPane pane = stage_pane (linear, 1);

  assert_wedge (stage, &pane);

  /* Nothing that the viewer does moves a band. */
  stage->appearance.view = HS_VIEW_LOG;
  stage->appearance.exposure = 3;
  pane.balance[0] = pane.balance[1] = pane.balance[2] = 1;
  assert_wedge (stage, &pane);
  pane = stage_pane (grey, 1);
  assert_wedge (stage, &pane);

  /* Not even the raw view, which otherwise leaves an encoding as it is. */
  stage->appearance.view = HS_VIEW_RAW;
  pane = stage_pane (coded, 1);
  pane.color = hs_input_color_new (none, HS_SPACE_ACESCCT);
  assert_wedge (stage, &pane);
}

static void
test_weighs_channels (Stage *stage)
{
  static const float colors[][3] = { { 1, 0, 0 },       { 0, 1, 0 },
                                     { 0, 0, 1 },       { -1, -1, -1 },
                                     { NAN, NAN, NAN }, { INFINITY, INFINITY, INFINITY } };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 5, 0 }, listed, colors });
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  HsPane pane = stage_pane (picture, 1);

  /* ITU-R BT.709: 0.2126, 0.7152 and 0.0722 are +0.24, +1.99 and −1.32 stops. */
  pane.color = hs_input_color_new (none, HS_SPACE_REC709);
  assert_row (stage, &pane, 0,
              (const uint32_t[N_STEPS]){ color_of (0), color_of (2), color_of (-1), color_of (-7),
                                         color_of (-7), color_of (7) });
  /* 1 is +2.47 stops. */
  stage->appearance.channels = HS_CHANNELS_BLUE;
  assert_row (stage, &pane, 0,
              (const uint32_t[N_STEPS]){ color_of (-7), color_of (-7), color_of (2), color_of (-7),
                                         color_of (-7), color_of (7) });
}

static void
test_leaves_data_alone (Stage *stage)
{
  static const float colors[][3] = { { 1, 0, 1 } };
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 0, 0 }, listed, colors, HS_LAYER_VECTOR });
  const HsPane pane = stage_pane (picture, 1);

  assert_row (stage, &pane, 0, (const uint32_t[N_STEPS]){ 0xff00ff });
}

static void
test_bands_can_be_told_apart (void)
{
  for (size_t a = 0; a < HS_N_BANDS; a++)
    for (size_t b = 0; b < a; b++)
      {
        int32_t distance = 0;

        for (uint32_t shift = 0; shift < 24; shift += 8)
          distance += abs ((int32_t) (hs_band_colors[a] >> shift & 0xff)
                           - (int32_t) (hs_band_colors[b] >> shift & 0xff));
        g_assert_cmpint (distance, >=, 90);
      }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  stage_add_test ("/render/false-color/a-band-a-stop", test_a_band_a_stop);
  stage_add_test ("/render/false-color/weighs-channels", test_weighs_channels);
  stage_add_test ("/render/false-color/leaves-data-alone", test_leaves_data_alone);
  g_test_add_func ("/render/false-color/bands-can-be-told-apart", test_bands_can_be_told_apart);
  return g_test_run ();
}
