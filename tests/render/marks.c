#include "render/marks.h"

#include "render/stage.h"

#define SIDE 200

static const HsBox window = { -100, 50, 899, 749 };

static float
grey (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return 0.18f;
}

static HsMarks *
mark_one (const HsPicture *picture, HsMarkKind kind, int32_t x, int32_t y)
{
  HsMarks *marks = hs_marks_new (picture, &(HsMarkRecipe){ TRUE, TRUE, TRUE });

  hs_mask_row (marks->masks[kind], y)[x / 64] |= UINT64_C (1) << x % 64;
  marks->counts[kind] = 1;
  return marks;
}

/* The box around the device pixels of @color, and how many they are. */
static int32_t
draw (const HsMarks *marks, const HsPane *pane, uint32_t color, HsBox *bounds)
{
  g_autofree uint32_t *pixels = g_new0 (uint32_t, (size_t) SIDE * SIDE);
  int32_t count = 0;

  hs_marks_draw (marks, pane, 1, pixels);
  *bounds = (HsBox){ SIDE, SIDE, -1, -1 };
  for (int32_t i = 0; i < SIDE * SIDE; i++)
    if (pixels[i] == color)
      {
        *bounds = hs_box_union (*bounds, (HsBox){ i % SIDE, i / SIDE, i % SIDE, i / SIDE });
        count++;
      }
  return count;
}

/* It puts the middle of pixel (333, 222), counted from the corner, at @at. */
static HsPane
pane_around (const HsPicture *picture, double across, double down, double degrees, HsPoint at)
{
  const double c = cos (degrees * G_PI / 180), s = sin (degrees * G_PI / 180);
  HsPane pane = stage_pane (picture, 1);

  pane.area = (HsPaneArea){ 0, 0, SIDE, SIDE };
  pane.transform =
      hs_affine_multiply ((HsAffine){ across * c, -down * s, at.x, across * s, down * c, at.y },
                          (HsAffine){ 1, 0, -333.5 - window.x_min, 0, 1, -222.5 - window.y_min });
  return pane;
}

static void
test_one_pixel_shows_at_any_zoom (void)
{
  static const double angles[] = { 0, 3, 45, 90, -30 };
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, grey });
  g_autoptr (HsMarks) marks = mark_one (picture, HS_MARK_NEGATIVE, 333, 222);

  for (int32_t step = 0; step < 40; step++)
    for (size_t i = 0; i < G_N_ELEMENTS (angles); i++)
      {
        const double zoom = pow (1.23, step) / 64;
        const HsPoint at = { 90 + step * 0.37, 110 - step * 0.29 };
        const HsPane pane = pane_around (picture, zoom * (step % 3 == 0 ? -2 : 1),
                                         step % 4 == 0 ? -zoom : zoom, angles[i], at);
        HsBox box;

        g_assert_cmpint (draw (marks, &pane, hs_mark_color (HS_MARK_NEGATIVE), &box), >, 0);
        g_assert_cmpfloat_with_epsilon ((box.x_min + box.x_max + 1) / 2.0, at.x, 1.5);
        g_assert_cmpfloat_with_epsilon ((box.y_min + box.y_max + 1) / 2.0, at.y, 1.5);
        g_assert_cmpfloat ((double) hs_box_width (box), <=, 2.3 * zoom + 3);
      }
}

static void
test_covers_just_its_pixel (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, grey });
  g_autoptr (HsMarks) marks = mark_one (picture, HS_MARK_SHARP, 333, 222);
  HsPane pane = pane_around (picture, 8, 4, 0, (HsPoint){ 100, 50 });
  HsBox box;

  g_assert_cmpint (draw (marks, &pane, hs_mark_color (HS_MARK_SHARP), &box), ==, 32);
  g_assert_true (hs_box_equal (box, (HsBox){ 96, 48, 103, 51 }));

  pane.crop = TRUE;
  pane.geometry.display_window.x_max = window.x_min + 332;
  g_assert_cmpint (draw (marks, &pane, hs_mark_color (HS_MARK_SHARP), &box), ==, 0);
}

static void
test_specks_are_fainter_than_edges (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, grey });
  g_autoptr (HsMarks) marks = mark_one (picture, HS_MARK_SHARP, 333, 222);
  const HsPane pane = pane_around (picture, 0.25, 0.25, 0, (HsPoint){ 100.375, 100.375 });
  g_autofree uint32_t *pixels = g_new0 (uint32_t, (size_t) SIDE * SIDE);

  /* An edge in columns 321 and 322, three device pixels to the left. */
  for (int32_t y = 200; y < 240; y++)
    hs_mask_row (marks->masks[HS_MARK_SHARP], y)[5] |= 6;
  hs_marks_draw (marks, &pane, 1, pixels);
  g_assert_cmphex (pixels[100 * SIDE + 97], ==, hs_mark_color (HS_MARK_SHARP));
  g_assert_cmphex (pixels[100 * SIDE + 99], ==, 0);
  g_assert_cmpfloat_with_epsilon (pixels[100 * SIDE + 100] >> 24, 255.0 / 7, 2);
}

static float
nan_among_negatives (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return x == 333 && y == 222 ? NAN : -0.001f;
}

static void
test_nan_is_ringed_above_negatives (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, nan_among_negatives });
  g_autoptr (HsMarks) marks = hs_marks_new (picture, &(HsMarkRecipe){ .faults = TRUE });
  const HsPane pane = pane_around (picture, 0.1, 0.1, 0, (HsPoint){ 100.5, 100.5 });
  HsBox box;

  g_assert_cmpint (draw (marks, &pane, hs_mark_color (HS_MARK_NAN), &box), >, 60);
  g_assert_true (hs_box_equal (box, (HsBox){ 93, 93, 107, 107 }));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/render/marks/one-pixel-at-any-zoom", test_one_pixel_shows_at_any_zoom);
  g_test_add_func ("/render/marks/just-its-pixel", test_covers_just_its_pixel);
  g_test_add_func ("/render/marks/specks-are-fainter", test_specks_are_fainter_than_edges);
  g_test_add_func ("/render/marks/nan-above-negatives", test_nan_is_ringed_above_negatives);
  return g_test_run ();
}
