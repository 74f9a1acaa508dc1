#include "render/framing.h"
#include "render/registration.h"
#include "support/support.h"

static HsGeometry
geometry_of (int32_t width, int32_t height, double pixel_aspect)
{
  const HsBox window = { 0, 0, width - 1, height - 1 };
  return (HsGeometry){ window, window, pixel_aspect };
}

static void
assert_rect (HsRect found, HsRect wanted)
{
  g_assert_cmpfloat_with_epsilon (found.left, wanted.left, 0.01);
  g_assert_cmpfloat_with_epsilon (found.top, wanted.top, 0.01);
  g_assert_cmpfloat_with_epsilon (found.right, wanted.right, 0.01);
  g_assert_cmpfloat_with_epsilon (found.bottom, wanted.bottom, 0.01);
}

/* Digital cinema's 2K container holds scope as 2048 × 858 and flat as 1998 × 1080. */
static void
test_guides (void)
{
  const HsViewport plain = { .use_aspect = TRUE, .use_rotation = TRUE };
  HsGeometry geometry = geometry_of (2048, 1080, 1);

  assert_rect (hs_framing_guide (&geometry, &plain, 2048.0 / 858), (HsRect){ 0, 111, 2048, 969 });
  assert_rect (hs_framing_guide (&geometry, &plain, 1.85), (HsRect){ 25, 0, 2023, 1080 });

  geometry.display_window = (HsBox){ -100, 50, 1819, 1129 };
  assert_rect (hs_framing_guide (&geometry, &plain, 4.0 / 3), (HsRect){ 140, 50, 1580, 1130 });

  geometry = geometry_of (1920, 1080, 1);
  geometry.rotation = 10;
  assert_rect (hs_framing_guide (&geometry, &plain, 2), (HsRect){ 0, 60, 1920, 1020 });
  geometry.rotation = -90;
  assert_rect (hs_framing_guide (&geometry, &plain, 2), (HsRect){ 690, 0, 1230, 1080 });
}

static void
test_anamorphic_guides (void)
{
  const HsRect scope = { 149.4, 0, 2730.6, 2160 }; /* 2.39 × 2160 / 2 wide */
  const HsGeometry marked = geometry_of (2880, 2160, 2), unmarked = geometry_of (2880, 2160, 1);

  assert_rect (hs_framing_guide (&marked, &(HsViewport){ .use_aspect = TRUE }, 2.39), scope);
  assert_rect (hs_framing_guide (&marked, &(HsViewport){ .use_aspect = FALSE }, 2.39), scope);
  assert_rect (hs_framing_guide (&unmarked, &(HsViewport){ .desqueeze = 2 }, 2.39), scope);
}

/* ST 2046-1 rounds these to 1786 × 1004 and 1728 × 972. */
static void
test_safe_areas (void)
{
  const HsRect frame = { 0, 0, 1920, 1080 };

  assert_rect (hs_framing_share (frame, HS_SAFE_ACTION), (HsRect){ 67.2, 37.8, 1852.8, 1042.2 });
  assert_rect (hs_framing_share (frame, HS_SAFE_TITLE), (HsRect){ 96, 54, 1824, 1026 });
}

static void
test_desqueeze (void)
{
  const HsGeometry marked = geometry_of (400, 300, 2), unmarked = geometry_of (400, 300, 1);
  const HsViewport viewport = {
    .fit = TRUE, .use_aspect = TRUE, .desqueeze = 1.5, .edge_to_edge = TRUE
  };
  const HsAffine shown =
      hs_viewport_transform (&viewport, &marked, (HsPaneArea){ 0, 0, 1200, 800 });
  const HsAffine registered = hs_register (&unmarked, &marked, &viewport);
  const HsRect all = { 0, 0, 400, 300 };

  assert_rect (hs_affine_bounds (&shown, all), (HsRect){ 0, 100, 1200, 700 });
  assert_rect (hs_affine_bounds (&registered, all), all);
}

static void
test_typed_ratios (void)
{
  static const struct
  {
    const char *typed;
    const char *written;
  } good[] = {
    { "2.39", "2.39:1" },    { " 2,39 : 1 ", "2.39:1" },
    { "16:9", "16:9" },      { "4/3", "4:3" },
    { "2", "2.00:1" },       { "1.8×", "1.80:1" },
    { "x2", "2.00:1" },      { "1,33X", "1.33:1" },
    { ".8", "4:5" },         { "2048 x 858", "2.387:1" },
    { "1080×1920", "9:16" },
  };
  static const char *const bad[] = { "",    "wide", "16:0",  "0:0", "0",     "-2",
                                     "239", "nan",  "1:2:3", "16:", "1.2.3", "16 9" };
  double ratio;

  support_use_decimal_comma ();
  for (size_t i = 0; i < G_N_ELEMENTS (good); i++)
    {
      g_assert_true (hs_framing_parse_ratio (good[i].typed, 0.1, 10, &ratio, NULL));

      g_autofree char *written = hs_framing_ratio_text (ratio);
      g_assert_cmpstr (written, ==, good[i].written);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_false (hs_framing_parse_ratio (bad[i], 0.1, 10, &ratio, &error));
      g_assert_error (error, HS_ERROR, HS_ERROR_INVALID_VALUE);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/render/framing/guides", test_guides);
  g_test_add_func ("/render/framing/anamorphic-guides", test_anamorphic_guides);
  g_test_add_func ("/render/framing/safe-areas", test_safe_areas);
  g_test_add_func ("/render/framing/desqueeze", test_desqueeze);
  g_test_add_func ("/render/framing/typed-ratios", test_typed_ratios);
  return g_test_run ();
}
