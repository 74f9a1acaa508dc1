#include "base/cpu.h"
#include "color/looks.h"
#include "color/oracle.h"
#include "render/shading.h"
#include "render/stage.h"
#include "render/stand-in.h"
#include "support/support.h"

#include <math.h>

enum
{
  SIDE = 128,
  N_COLORS = SIDE * SIDE
};

/* Rows span 30 stops. Each channel is a random share of its row's level, from *@data to 1, but for
 * a column of greys and one of black. */
static float
wide_range (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const double least = *(const double *) data;
  return (float) (exp2 (30.0 * y / SIDE - 14) * (x < 2 ? x : least + (1 - least) * drand48 ()));
}

static HsPicture *
make_colors (double least_share)
{
  srand48 (2065);
  return planes_make_picture (
      (Planes){ { 0, 0, SIDE - 1, SIDE - 1 }, wide_range, &least_share, .floats = TRUE });
}

static float *
expect (const HsPane *pane, const char *steps)
{
  float *rgb = g_new0 (float, 3 * N_COLORS);

  for (int32_t i = 0; i < 3 * N_COLORS; i++)
    for (HsSlot slot = 0; slot < 3; slot++)
      rgb[i] += (float) (pane->color.to_aces[i % 3][slot]
                         * hs_plane_value (&pane->picture->frame->planes[slot], i / 3 % SIDE,
                                           i / 3 / SIDE));
  oracle_apply_steps (steps, rgb, N_COLORS);
  return rgb;
}

/* Also checks that every level of the processor draws the same. */
static uint32_t *
stand_in (const HsPane *pane, HsAppearance appearance)
{
  const int32_t width = pane->area.width;
  const size_t size = (size_t) width * (size_t) pane->area.height * sizeof (uint32_t);
  g_autofree uint32_t *plain = g_malloc0 (size);
  uint32_t *pixels = g_malloc0 (size);

  appearance.moving = TRUE;
  g_assert_true (
      hs_stand_in_prepare_look (appearance.look, appearance.view, appearance.display, NULL));
  hs_cpu_force (HS_CPU_C);
  hs_stand_in_draw (plain, width, pane->area.height, pane, 1, &appearance);
  hs_cpu_force (hs_cpu_supported ());
  hs_stand_in_draw (pixels, width, pane->area.height, pane, 1, &appearance);
  g_assert_cmpmem (pixels, size, plain, size);
  return pixels;
}

static double
channel_of (uint32_t pixel, int32_t channel)
{
  return pixel >> (16 - 8 * channel) & 0xff;
}

static void
test_matches_opencolorio (Stage *stage)
{
  g_autoptr (GArray) cases = looks_make_cases ();
  g_autoptr (HsPicture) picture = make_colors (-0.2);
  const HsPane pane = stage_pane (picture, 1);

  /* The first ones come again, after they have been dropped for later ones. */
  for (guint i = 0; i < cases->len + 3; i++)
    {
      const LookCase *one = &g_array_index (cases, LookCase, i % cases->len);
      g_autofree float *expected = expect (&pane, one->steps);
      const float *rgb = expected;

      g_test_message ("%s", one->name);
      stage->appearance = (HsAppearance){ one->view, one->display, .look = one->look };
      stage_draw (stage, &pane);
      for (int32_t at = 0; at < N_COLORS; at++, rgb += 3)
        assert_pixel_near (stage, at % SIDE, at / SIDE, 255.0 * rgb[0], 255.0 * rgb[1],
                           255.0 * rgb[2], 1);
    }
}

static int
compare_errors (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* These are the bounds that docs/color.md states, in steps of 1/255 for a colour's worst channel.
 */
static void
test_stand_in_is_near_opencolorio (void)
{
  static const struct
  {
    HsSpace space;
    double mean;
    double mostly; /* for 99 colours in 100 */
    double worst;  /* 255 for no bound */
  } sets[] = { { HS_SPACE_REC709, 0.5, 4, 20 }, { HS_SPACE_ACESCG, 1, 5, 255 } };
  g_autoptr (GArray) cases = looks_make_cases ();
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  g_autoptr (HsPicture) picture = make_colors (0);
  g_autofree double *errors = g_new (double, N_COLORS);
  HsPane pane = stage_pane (picture, 1);

  for (guint i = 0; i < cases->len; i++)
    for (size_t set = 0; set < G_N_ELEMENTS (sets); set++)
      {
        const LookCase *one = &g_array_index (cases, LookCase, i);
        double sum = 0;

        pane.color = hs_input_color_new (none, one->view == HS_VIEW_RAW ? HS_SPACE_ACES2065_1
                                                                        : sets[set].space);

        g_autofree float *expected = expect (&pane, one->steps);
        g_autofree uint32_t *pixels =
            stand_in (&pane, (HsAppearance){ one->view, one->display, .look = one->look });
        for (int32_t at = 0; at < N_COLORS; at++)
          {
            errors[at] = 0;
            for (int32_t c = 0; c < 3; c++)
              errors[at] = fmax (errors[at],
                                 fabs (channel_of (pixels[at], c) - 255.0 * expected[3 * at + c]));
            sum += errors[at];
          }
        qsort (errors, N_COLORS, sizeof *errors, compare_errors);
        g_test_message ("%s, %s: %.2f, %.1f, %.1f", one->name, pane.color.name, sum / N_COLORS,
                        errors[N_COLORS - N_COLORS / 100], errors[N_COLORS - 1]);
        g_assert_cmpfloat (sum / N_COLORS, <=, sets[set].mean);
        g_assert_cmpfloat (errors[N_COLORS - N_COLORS / 100], <=, sets[set].mostly);
        g_assert_cmpfloat (errors[N_COLORS - 1], <=, sets[set].worst);
      }
}

static void
test_a_new_cdl_needs_no_baking (void)
{
  g_autoptr (GArray) cases = looks_make_cases ();
  const HsLook *base = g_array_index (cases, LookCase, 2).look;
  g_autoptr (HsLook) graded = hs_look_new_with_cdl (base, &looks_cdl, NULL);
  const HsAppearance appearance = { HS_VIEW_ACES_SDR, .moving = TRUE, .look = graded };

  g_assert_nonnull (hs_look_recipe (graded)->lut_path);
  g_assert_true (hs_stand_in_prepare (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, NULL));
  g_assert_false (hs_stand_in_can_draw (&appearance));
  g_assert_true (hs_stand_in_prepare_look (base, HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, NULL));
  g_assert_true (hs_stand_in_can_draw (&appearance));

  /* Four more looks push it out, but not the plain view. */
  for (HsDisplay display = 0; display < 4; display++)
    g_assert_true (hs_stand_in_prepare_look (base, HS_VIEW_LOG, display, NULL));
  g_assert_false (hs_stand_in_can_draw (&appearance));
  g_assert_true (hs_stand_in_can_draw (&(HsAppearance){ HS_VIEW_ACES_SDR, .moving = TRUE }));
}

static float
from_list (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return ((const float *) data)[3 * x + (int32_t) slot];
}

/* Checks the stand-in too. */
static void
assert_both_show (Stage *stage, const HsPane *pane, int32_t x, const float rgb[3])
{
  g_autofree uint32_t *pixels = stand_in (pane, stage->appearance);

  stage_draw (stage, pane);
  assert_pixel_near (stage, x, 0, 255.0 * rgb[0], 255.0 * rgb[1], 255.0 * rgb[2], 1);
  for (int32_t c = 0; c < 3; c++)
    g_assert_cmpfloat_with_epsilon (channel_of (pixels[x], c), 255.0 * rgb[c], 2);
}

static void
test_channels_stay_grey (Stage *stage)
{
  static const float color[] = { 0.3f, 0.1f, 0.05f };
  g_autoptr (GArray) cases = looks_make_cases ();
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 0, 0 }, from_list, color, .floats = TRUE });
  const LookCase *cdl = &g_array_index (cases, LookCase, 0);
  const HsPane pane = stage_pane (picture, 1);

  for (HsSlot slot = 0; slot < 3; slot++)
    {
      float tinted[] = { color[slot], color[slot], color[slot] };
      float exact[] = { color[slot], color[slot], color[slot] };

      oracle_apply_steps (cdl->steps, tinted, 1);
      stage->appearance =
          (HsAppearance){ HS_VIEW_ACES_SDR, .channels = HS_CHANNELS_RED + slot, .look = cdl->look };
      assert_both_show (stage, &pane, 0, (float[]){ tinted[slot], tinted[slot], tinted[slot] });

      const HsShading shading = hs_shading_new (&pane, &stage->appearance);
      g_assert_true (hs_shading_show (&shading, exact, 1, NULL));
      for (size_t c = 0; c < 3; c++)
        g_assert_cmpfloat_with_epsilon (exact[c], tinted[slot], 1e-4);
    }
}

static void
test_survives_extremes (Stage *stage)
{
  static const float colors[] = { NAN, NAN, NAN, INFINITY, INFINITY, INFINITY };
  const HsLookRecipe recipe = { TRUE, TRUE, { { 4, 4, 4 }, { -1, -1, -1 }, { 4, 4, 4 }, 2 } };
  g_autoptr (HsLook) look = hs_look_new (&recipe, NULL);
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 1, 0 }, from_list, colors, .floats = TRUE });
  const HsPane pane = stage_pane (picture, 1);
  float exact[G_N_ELEMENTS (colors)];

  stage->appearance = (HsAppearance){ HS_VIEW_ACES_SDR, .look = look };
  assert_both_show (stage, &pane, 0, (float[]){ 0, 0, 0 });
  assert_both_show (stage, &pane, 1, (float[]){ 1, 1, 1 });

  const HsShading shading = hs_shading_new (&pane, &stage->appearance);
  memcpy (exact, colors, sizeof exact);
  g_assert_true (hs_shading_show (&shading, exact, 2, NULL));
  g_assert_cmpfloat_with_epsilon (exact[1], 0, 1e-3);
  g_assert_cmpfloat_with_epsilon (exact[4], 1, 1e-3);
}

/* It measures the files: 0.5 − 0.25 is 137 in sRGB. */
static void
test_difference_has_no_look (Stage *stage)
{
  static const float greys[] = { 0.25f, 0.25f, 0.25f, 0.5f, 0.5f, 0.5f };
  g_autoptr (HsLook) look = hs_look_new_with_cdl (NULL, &looks_cdl, NULL);
  g_autoptr (HsPicture) a =
      planes_make_picture ((Planes){ { 0, 0, 0, 0 }, from_list, greys, .floats = TRUE });
  g_autoptr (HsPicture) b =
      planes_make_picture ((Planes){ { 0, 0, 0, 0 }, from_list, greys + 3, .floats = TRUE });
  const HsPane panes[] = { stage_pane (a, 1), stage_pane (b, 1) };

  stage->appearance =
      (HsAppearance){ HS_VIEW_ACES_SDR, .mixing = { .mode = HS_STEREO_DIFFERENCE, .gain = 1 },
                      .look = look };
  stage_draw_panes (stage, 1, 1, panes, 2);
  assert_grey (stage, 0, 0, 137);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/render/look/stand-in-is-near-opencolorio", test_stand_in_is_near_opencolorio);
  g_test_add_func ("/render/look/a-new-cdl-needs-no-baking", test_a_new_cdl_needs_no_baking);
  stage_add_test ("/render/look/matches-opencolorio", test_matches_opencolorio);
  stage_add_test ("/render/look/channels-stay-grey", test_channels_stay_grey);
  stage_add_test ("/render/look/survives-extremes", test_survives_extremes);
  stage_add_test ("/render/look/difference-has-no-look", test_difference_has_no_look);
  return g_test_run ();
}
