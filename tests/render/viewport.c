#include "render/viewport.h"
#include "support/support.h"

#include <math.h>

static const HsPaneArea pane = { 50, 60, 800, 600 };
static const HsGeometry overscan = { { 0, 0, 399, 199 },
                                     { -100, -20, 399, 219 },
                                     .pixel_aspect = 1 };

static void
assert_maps (const HsViewport *viewport, const HsGeometry *geometry, HsPoint from, HsPoint to)
{
  const HsAffine transform = hs_viewport_transform (viewport, geometry, pane);
  const HsAffine inverse = hs_affine_invert (&transform);
  const HsPoint there = hs_affine_apply (&transform, from);
  const HsPoint back = hs_affine_apply (&inverse, to);

  g_assert_cmpfloat_with_epsilon (hypot (there.x - to.x, there.y - to.y), 0, 1e-6);
  g_assert_cmpfloat_with_epsilon (hypot (back.x - from.x, back.y - from.y), 0, 1e-6);
}

static void
test_fits (void)
{
  HsViewport viewport = { .fit = TRUE, .crop = TRUE };

  assert_maps (&viewport, &overscan, (HsPoint){ 0, 0 }, (HsPoint){ 0, 100 });
  assert_maps (&viewport, &overscan, (HsPoint){ 400, 200 }, (HsPoint){ 800, 500 });

  viewport.crop = FALSE;
  const HsAffine transform = hs_viewport_transform (&viewport, &overscan, pane);
  const HsRect all = hs_affine_bounds (&transform, hs_rect_from_box (overscan.data_window));
  g_assert_cmpfloat_with_epsilon (all.left, 28, 0.51);
  g_assert_cmpfloat_with_epsilon (all.right, 772, 0.51);
  g_assert_cmpfloat_with_epsilon (all.top + all.bottom, 600, 1.01);
}

static void
test_fits_anything (void)
{
  const HsGeometry vast = {
    { INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX }, { 0, 0, 0, 0 }, 1e6, 45
  };
  const HsViewport viewport = { .fit = TRUE, .use_aspect = TRUE, .use_rotation = TRUE };
  const HsAffine transform = hs_viewport_transform (&viewport, &vast, pane);
  const HsRect all = hs_affine_bounds (&transform, hs_rect_from_box (vast.display_window));

  g_assert_cmpfloat_with_epsilon (all.top, 28, 0.01);
  g_assert_cmpfloat_with_epsilon (all.bottom, 572, 0.01);
  g_assert_cmpfloat (hs_viewport_zoom (&viewport, &overscan, (HsPaneArea){ 0 }), >, 0);
}

static void
test_stretches_the_longer_side (void)
{
  HsViewport viewport = { .zoom = 1, .use_aspect = TRUE };
  HsGeometry geometry = overscan;

  geometry.pixel_aspect = 2;
  assert_maps (&viewport, &geometry, (HsPoint){ 210, 110 }, (HsPoint){ 420, 310 });
  geometry.pixel_aspect = 0.5;
  assert_maps (&viewport, &geometry, (HsPoint){ 210, 110 }, (HsPoint){ 410, 320 });
  viewport.use_aspect = FALSE;
  assert_maps (&viewport, &geometry, (HsPoint){ 210, 110 }, (HsPoint){ 410, 310 });
}

/* ST 2065-4, 8.31: from the x axis towards the y axis, about the display window's centre. */
static void
test_rotates_and_flips (void)
{
  HsViewport viewport = { .zoom = 1, .use_rotation = TRUE };
  HsGeometry geometry = overscan;

  geometry.rotation = 30;
  assert_maps (&viewport, &geometry, (HsPoint){ 200, 100 }, (HsPoint){ 400, 300 });
  assert_maps (&viewport, &geometry, (HsPoint){ 300, 100 }, (HsPoint){ 400 + 50 * sqrt (3), 350 });
  viewport.use_rotation = FALSE;
  geometry.flip_x = TRUE;
  assert_maps (&viewport, &geometry, (HsPoint){ 0, 0 }, (HsPoint){ 600, 200 });
  geometry.flip_y = TRUE;
  assert_maps (&viewport, &geometry, (HsPoint){ 0, 0 }, (HsPoint){ 600, 400 });
}

static void
test_zooms_at_the_pointer (void)
{
  const HsPoint anchor = { 100, 150 };
  const HsPoint under = { 50, 25 };
  HsViewport viewport = { .fit = TRUE, .crop = TRUE };

  for (int32_t i = 0; i < 100; i++)
    hs_viewport_zoom_at (&viewport, &overscan, pane, 0.3 + i * 0.07, anchor);
  hs_viewport_zoom_at (&viewport, &overscan, pane, 1e9, anchor);
  g_assert_false (viewport.fit);
  g_assert_cmpfloat (hs_viewport_zoom (&viewport, &overscan, pane), ==, 256);
  assert_maps (&viewport, &overscan, under, anchor);

  hs_viewport_zoom_at (&viewport, &overscan, pane, 0, anchor);
  g_assert_cmpfloat (viewport.zoom, ==, 1.0 / 64);
}

static void
test_pans_by_whole_device_pixels (void)
{
  HsViewport viewport = { .fit = TRUE, .crop = TRUE };

  hs_viewport_pan_by (&viewport, &overscan, pane, (HsPoint){ 10.3, -20.4 });
  assert_maps (&viewport, &overscan, (HsPoint){ 0, 0 }, (HsPoint){ 10, 80 });
  hs_viewport_pan_by (&viewport, &overscan, pane, (HsPoint){ 0.3, -0.4 });
  assert_maps (&viewport, &overscan, (HsPoint){ 0, 0 }, (HsPoint){ 11, 79 });
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/render/viewport/fits", test_fits);
  g_test_add_func ("/render/viewport/fits-anything", test_fits_anything);
  g_test_add_func ("/render/viewport/stretches-the-longer-side", test_stretches_the_longer_side);
  g_test_add_func ("/render/viewport/rotates-and-flips", test_rotates_and_flips);
  g_test_add_func ("/render/viewport/zooms-at-the-pointer", test_zooms_at_the_pointer);
  g_test_add_func ("/render/viewport/pans-by-whole-device-pixels",
                   test_pans_by_whole_device_pixels);
  return g_test_run ();
}
