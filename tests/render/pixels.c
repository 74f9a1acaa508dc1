#include "render/stage.h"
#include "support/support.h"

#include <math.h>

enum
{
  SURROUND = HS_RENDERER_SURROUND
};

/* A level of 1 to 255 that differs between neighbours. */
static int32_t
code (int64_t x, int64_t y, HsSlot slot)
{
  return (int32_t) ((x * 37 + y * 101 + x * y % 7 + (int64_t) slot * 83) % 255) + 1;
}

static float
coded (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (float) code (x, y, slot) / 255;
}

static void
assert_code (const Stage *stage, int32_t x, int32_t y, int64_t picture_x, int64_t picture_y)
{
  assert_pixel (stage, x, y, code (picture_x, picture_y, 0), code (picture_x, picture_y, 1),
                code (picture_x, picture_y, 2));
}

static void
test_is_exact_at_whole_zooms (Stage *stage)
{
  for (int32_t variant = 0; variant < 4; variant++)
    {
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ { -7, 5, 29, 25 }, coded, .floats = variant % 2, .bottom_up = variant / 2 });

      for (int32_t zoom = 1; zoom <= 5; zoom++)
        {
          const HsPane pane = stage_pane (picture, zoom);
          stage_draw (stage, &pane);
          for (int32_t y = 0; y < stage->height; y++)
            for (int32_t x = 0; x < stage->width; x++)
              assert_code (stage, x, y, x / zoom, y / zoom);
        }
    }
}

/* Checks every device pixel against the pixel under its centre. Those within @slack device pixels
 * of an edge could be either. */
static void
assert_follows_transform (const Stage *stage, const HsPane *pane, double zoom, double slack)
{
  const HsAffine inverse = hs_affine_invert (&pane->transform);
  const HsBox data = pane->geometry.data_window;
  int32_t n_picture = 0;

  for (int32_t y = 0; y < pane->area.height; y++)
    for (int32_t x = 0; x < pane->area.width; x++)
      {
        const HsPoint point = hs_affine_apply (&inverse, (HsPoint){ x + 0.5, y + 0.5 });
        const int64_t column = (int64_t) floor (point.x);
        const int64_t row = (int64_t) floor (point.y);
        const gboolean displayed = hs_box_contains (pane->geometry.display_window, column, row);

        if (fmin (fabs (point.x - round (point.x)), fabs (point.y - round (point.y))) * zoom
            < slack)
          continue;
        if (hs_box_contains (data, column, row) && (displayed || !pane->crop))
          {
            assert_code (stage, pane->area.x + x, pane->area.y + y, column - data.x_min,
                         row - data.y_min);
            n_picture++;
          }
        else
          assert_grey (stage, pane->area.x + x, pane->area.y + y, displayed ? 0 : SURROUND);
      }
  g_assert_cmpint (n_picture, >, 100);
}

static void
test_places_windows (Stage *stage)
{
  static const int32_t origins[] = { 0, -1000, INT32_MAX - 30, INT32_MIN + 30 };

  for (size_t i = 0; i < G_N_ELEMENTS (origins); i++)
    {
      const int32_t at = origins[i];
      g_autoptr (HsPicture) picture =
          planes_make_picture ((Planes){ { at - 3, at + 2, at + 20, at + 16 }, coded });
      HsPane pane = stage_pane (picture, 1);

      pane.geometry.display_window = (HsBox){ at, at, at + 24, at + 12 };
      pane.area = (HsPaneArea){ 0, 0, 101, 70 };
      for (int32_t variant = 0; variant < 24; variant++)
        {
          const HsViewport viewport = { .zoom = (double[]){ 1, 3, 256 }[variant / 8],
                                        .crop = variant % 2 };
          pane.crop = viewport.crop;
          pane.geometry.flip_x = variant / 2 % 2;
          pane.geometry.flip_y = variant / 4 % 2;
          pane.transform = hs_viewport_transform (&viewport, &pane.geometry, pane.area);
          stage_draw (stage, &pane);
          assert_follows_transform (stage, &pane, viewport.zoom, 0);
        }
    }
}

static void
test_keeps_panes_apart (Stage *stage)
{
  g_autoptr (HsPicture) left = planes_make_picture ((Planes){ { 0, 0, 39, 39 }, coded });
  g_autoptr (HsPicture) right = planes_make_picture ((Planes){ { 5, 5, 19, 59 }, coded });
  HsPane panes[] = { stage_pane (left, 2), stage_pane (right, 1) };

  panes[0].area = (HsPaneArea){ 0, 3, 30, 20 };
  panes[1].area = (HsPaneArea){ 32, 1, 28, 25 };
  stage_draw_panes (stage, 60, 30, panes, 2);
  assert_follows_transform (stage, &panes[0], 2, 0);
  assert_follows_transform (stage, &panes[1], 1, 0);
  assert_grey (stage, 30, 10, SURROUND);
  assert_grey (stage, 10, 2, SURROUND);
  assert_grey (stage, 35, 26, SURROUND);
}

static void
test_rotates_across_tiles (Stage *stage)
{
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 1039, 1039 }, coded, .bottom_up = TRUE });
  const HsViewport viewport = { .zoom = 6.3, .use_aspect = TRUE, .use_rotation = TRUE };
  HsPane pane = stage_pane (picture, 1);

  pane.geometry.display_window = (HsBox){ 1000, 1000, 1049, 1049 };
  pane.geometry.pixel_aspect = 1.33;
  pane.area = (HsPaneArea){ 0, 0, 400, 400 };
  for (int32_t degrees = -45; degrees <= 90; degrees += 27)
    {
      pane.geometry.rotation = degrees;
      pane.transform = hs_viewport_transform (&viewport, &pane.geometry, pane.area);
      stage_draw (stage, &pane);
      assert_follows_transform (stage, &pane, viewport.zoom, 0.01);
    }
}

static double
overlap (double start, double end, int32_t pixel)
{
  return fmax (fmin (end, pixel + 1) - fmax (start, pixel), 0) / (end - start);
}

/* Checks that each device pixel is the mean of the area that it covers. */
static void
assert_area_means (const Stage *stage, const HsPane *pane)
{
  const HsAffine inverse = hs_affine_invert (&pane->transform);

  for (int32_t y = 0; y < stage->height; y++)
    for (int32_t x = 0; x < stage->width; x++)
      {
        const HsRect area = hs_affine_bounds (&inverse, (HsRect){ x, y, x + 1, y + 1 });
        double mean[3] = { 0 };

        for (int32_t row = (int32_t) area.top; row < area.bottom; row++)
          for (int32_t column = (int32_t) area.left; column < area.right; column++)
            for (HsSlot slot = 0; slot < 3; slot++)
              mean[slot] += code (column, row, slot) * overlap (area.left, area.right, column)
                            * overlap (area.top, area.bottom, row);
        assert_pixel_near (stage, x, y, mean[0], mean[1], mean[2], 0.7);
      }
}

static void
test_averages_areas_across_tiles (Stage *stage)
{
  static const HsPoint scales[] = { { 0.51, 0.51 }, { 0.77, 0.77 }, { 1.3, 1.3 }, { 3.7, 3.7 },
                                    { 1.5, 1 },     { 0.6, 1.2 },   { 0.5, 0.5 } };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 2199, 1199 }, coded });
  HsPane pane = stage_pane (picture, 1);

  pane.area = (HsPaneArea){ 0, 0, 64, 64 };
  for (size_t i = 0; i < G_N_ELEMENTS (scales); i++)
    {
      pane.transform = (HsAffine){ scales[i].x, 0,           32 - 2048 * scales[i].x,
                                   0,           scales[i].y, 32 - 1024 * scales[i].y };
      stage_draw (stage, &pane);
      assert_area_means (stage, &pane);

      /* The seams now cut through device pixels. */
      if (scales[i].x == 0.5)
        continue;
      pane.transform.x0 += 0.5;
      pane.transform.y0 += 0.3;
      stage_draw (stage, &pane);
      assert_area_means (stage, &pane);
    }
}

static void
test_draws_the_longest_sides (Stage *stage)
{
  for (gboolean tall = FALSE; tall <= TRUE; tall++)
    {
      g_autoptr (HsPicture) picture =
          planes_make_picture ((Planes){ { 0, 0, tall ? 3 : 16383, tall ? 16383 : 3 }, coded });
      HsPane pane = stage_pane (picture, 1);

      pane.area = (HsPaneArea){ 0, 0, tall ? 4 : 2000, tall ? 2000 : 4 };
      for (int32_t start = 0; start < 16384; start += 2000)
        {
          *(tall ? &pane.transform.y0 : &pane.transform.x0) = -start;
          stage_draw (stage, &pane);
          assert_follows_transform (stage, &pane, 1, 0);
        }
    }
}

static float
checkers (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (x + y) % 2 == 0 ? 0.36f : 0;
}

static float
one_line (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return x == 301 ? 1 : 0;
}

static void
test_does_not_shimmer (Stage *stage)
{
  static const double zooms[] = { 0.9, 0.6, 0.5, 0.37, 0.26, 0.11 };
  g_autoptr (HsPicture) fine = planes_make_picture ((Planes){ { 0, 0, 599, 599 }, checkers });
  g_autoptr (HsPicture) line = planes_make_picture ((Planes){ { 0, 0, 599, 599 }, one_line });

  for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
    for (int32_t step = 0; step < 7; step++)
      {
        HsPane pane = stage_pane (line, zooms[i]);
        double light = 0;

        /* A thin line gives the same light wherever it falls. */
        pane.transform.x0 = -step / 7.0;
        stage->appearance.view = HS_VIEW_RAW;
        stage_draw (stage, &pane);
        for (int32_t x = 0; x < stage->width - 1; x++)
          light += stage_pixel (stage, x, 5)[0];
        g_assert_cmpfloat_with_epsilon (light, 255 * zooms[i], 1.5);

        /* The finest pattern becomes its mean in scene linear, 0.18. */
        if (zooms[i] > 0.5)
          continue;
        pane.picture = fine;
        stage->appearance.view = HS_VIEW_ACES_SDR;
        stage_draw (stage, &pane);
        for (int32_t x = 0; x < stage->width - 1; x++)
          assert_grey (stage, x, x, 91);
      }
}

static float
speckled (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return x == 20 && y == 20 ? NAN : x == 41 && y == 41 ? INFINITY : 0.4f;
}

static void
test_does_not_spread_nan (Stage *stage)
{
  static const double zooms[] = { 2.5, 1.25, 0.75, 0.375, 0.125 };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 63, 63 }, speckled });

  for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
    {
      HsPane pane = stage_pane (picture, zooms[i]);

      pane.transform.x0 = pane.transform.y0 = 0.1;
      stage_draw (stage, &pane);
      for (int32_t y = 0; y < stage->height; y++)
        for (int32_t x = 0; x < stage->width; x++)
          {
            const float under = speckled ((int32_t) ((x + 0.4) / zooms[i]),
                                          (int32_t) ((y + 0.4) / zooms[i]), 0, NULL);
            assert_grey (stage, x, y,
                         zooms[i] < 0.5 || isfinite (under) ? 102
                         : isnan (under)                    ? 0
                                                            : 255);
          }
    }
}

static float
flat (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return *(const float *) data;
}

/* A new picture may well get the address, and does get the textures, of the one before. */
static void
test_shows_each_new_picture (Stage *stage)
{
  for (int32_t level = 0; level < 8; level++)
    {
      const float value = (float) level / 255;
      g_autoptr (HsPicture) picture =
          planes_make_picture ((Planes){ { 0, 0, 9, 9 }, flat, &value, .floats = level / 4 });
      const HsPane pane = stage_pane (picture, 1);

      stage_draw (stage, &pane);
      assert_grey (stage, 9, 9, level);
    }
  stage_draw_panes (stage, 10, 10, NULL, 0);
  assert_grey (stage, 9, 9, SURROUND);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  stage_add_test ("/render/pixels/is-exact-at-whole-zooms", test_is_exact_at_whole_zooms);
  stage_add_test ("/render/pixels/places-windows", test_places_windows);
  stage_add_test ("/render/pixels/keeps-panes-apart", test_keeps_panes_apart);
  stage_add_test ("/render/pixels/rotates-across-tiles", test_rotates_across_tiles);
  stage_add_test ("/render/pixels/averages-areas-across-tiles", test_averages_areas_across_tiles);
  stage_add_test ("/render/pixels/draws-the-longest-sides", test_draws_the_longest_sides);
  stage_add_test ("/render/pixels/does-not-shimmer", test_does_not_shimmer);
  stage_add_test ("/render/pixels/does-not-spread-nan", test_does_not_spread_nan);
  stage_add_test ("/render/pixels/shows-each-new-picture", test_shows_each_new_picture);
  return g_test_run ();
}
