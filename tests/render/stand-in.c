#include "render/stand-in.h"

#include "base/cpu.h"
#include "color/oracle.h"
#include "render/stage.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum
{
  SIDE = 128,
  N_COLORS = SIDE * SIDE
};

/* Also checks that every level of the processor draws the same. */
static uint32_t *
draw (int32_t width, int32_t height, const HsPane *panes, size_t n_panes, HsAppearance appearance)
{
  const size_t size = (size_t) width * (size_t) height * sizeof (uint32_t);
  g_autofree uint32_t *plain = g_malloc0 (size);
  uint32_t *pixels = g_malloc0 (size);

  appearance.moving = TRUE;
  g_assert_true (hs_stand_in_prepare (appearance.view, appearance.display, NULL));
  hs_cpu_force (HS_CPU_C);
  hs_stand_in_draw (plain, width, height, panes, n_panes, &appearance);
  hs_cpu_force (hs_cpu_supported ());
  hs_stand_in_draw (pixels, width, height, panes, n_panes, &appearance);
  g_assert_cmpmem (pixels, size, plain, size);
  return pixels;
}

static double
channel_of (uint32_t pixel, size_t channel)
{
  return pixel >> (16 - 8 * channel) & 0xff;
}

static HsInputColor
color_of (HsSpace space)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  return hs_input_color_new (none, space);
}

static void
test_waits_for_tables_and_movement (void)
{
  HsAppearance appearance = { HS_VIEW_LOG, HS_DISPLAY_P3, .moving = TRUE };

  if (!g_test_subprocess ())
    {
      /* Tables last as long as the process. */
      g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
      g_test_trap_assert_passed ();
      return;
    }
  g_assert_false (hs_stand_in_can_draw (&appearance));
  g_assert_true (hs_stand_in_prepare (HS_VIEW_LOG, HS_DISPLAY_P3, NULL));
  g_assert_true (hs_stand_in_can_draw (&appearance));
  appearance.moving = FALSE;
  g_assert_false (hs_stand_in_can_draw (&appearance));
}

/* From @least to 1, and the same in every run. */
static double
random_share (double least)
{
  return least + (1 - least) * drand48 ();
}

/* Rows span 30 stops. Each channel is a random share of its row's level, from *@data to 1. */
static float
wide_range (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (float) (exp2 (30.0 * y / SIDE - 14) * random_share (*(const double *) data));
}

static HsPicture *
make_colors (double least_share)
{
  srand48 (2065);
  return planes_make_picture (
      (Planes){ { 0, 0, SIDE - 1, SIDE - 1 }, wide_range, &least_share, .floats = TRUE });
}

static void
find_scene_color (const HsPane *pane, const HsAppearance *appearance, int32_t i, float aces[3])
{
  for (size_t row = 0; row < 3; row++)
    {
      double sum = 0;
      for (size_t slot = 0; slot < 3; slot++)
        {
          const double weight = appearance->channels == HS_CHANNELS_LUMINANCE
                                    ? pane->color.luminance[slot]
                                : appearance->channels != HS_CHANNELS_COLOR
                                    ? appearance->channels == HS_CHANNELS_RED + slot
                                : appearance->view == HS_VIEW_RAW ? row == slot
                                                                  : pane->color.to_aces[row][slot];
          sum += weight * hs_plane_value (&pane->picture->frame->planes[slot], i % SIDE, i / SIDE);
        }
      aces[row] = (float) (sum * exp2 (appearance->exposure));
    }
}

/* In steps of 1/255, for a colour's worst channel. */
typedef struct
{
  double mean;
  double mostly; /* for 99 colours in 100 */
  double worst;
} Bound;

static void
assert_within (const HsPane *pane, HsAppearance appearance, Bound bound)
{
  g_autofree uint32_t *pixels = draw (SIDE, SIDE, pane, 1, appearance);
  double sum = 0, worst = 0;
  int32_t outliers = 0;

  for (int32_t i = 0; i < N_COLORS; i++)
    {
      float rgb[3];
      double error = 0;

      find_scene_color (pane, &appearance, i, rgb);
      oracle_apply (appearance.view, appearance.display, rgb);
      for (size_t c = 0; c < 3; c++)
        error = fmax (error, fabs (channel_of (pixels[i], c) - 255.0 * rgb[c]));
      sum += error;
      worst = fmax (worst, error);
      outliers += error > bound.mostly;
    }
  g_assert_cmpfloat (sum / N_COLORS, <=, bound.mean);
  g_assert_cmpint (outliers, <=, N_COLORS / 100);
  g_assert_cmpfloat (worst, <=, bound.worst);
}

/* These are the bounds that docs/color.md states. */
static void
test_is_near_opencolorio (void)
{
  static const Bound close = { 0.5, 1, 1 };
  static const Bound tone_mapped_grey = { 0.5, 2, 2 };
  static const struct
  {
    HsSpace space;
    double least_share;
    Bound tone_mapped;
  } sets[] = {
    { HS_SPACE_REC709, 0, { 0.5, 2, 12 } },
    { HS_SPACE_ACESCG, 0, { 0.5, 2, 20 } },
    { HS_SPACE_ACES2065_1, -0.2, { 0.5, 6, 80 } },
  };

  for (size_t set = 0; set < G_N_ELEMENTS (sets); set++)
    {
      g_autoptr (HsPicture) picture = make_colors (sets[set].least_share);
      HsPane pane = stage_pane (picture, 1);

      pane.color = color_of (sets[set].space);
      for (int32_t i = 0; i < HS_N_VIEWS * HS_N_DISPLAYS; i++)
        {
          HsAppearance appearance = { i / HS_N_DISPLAYS, i % HS_N_DISPLAYS,
                                      .exposure = 0.5 * (i % 3 - 1) };

          const gboolean tone_mapped = appearance.view == HS_VIEW_ACES_SDR;

          assert_within (&pane, appearance, tone_mapped ? sets[set].tone_mapped : close);
          for (appearance.channels = HS_CHANNELS_RED;
               set == 2 && appearance.channels <= HS_CHANNELS_LUMINANCE; appearance.channels++)
            if (appearance.channels != HS_CHANNELS_ALPHA)
              assert_within (&pane, appearance, tone_mapped ? tone_mapped_grey : close);
        }
    }
}

/* Compares with the exact picture, but for at most @n_spared pixels. */
static void
assert_like_renderer (Stage *stage, const HsPane *panes, size_t n_panes, double tolerance,
                      int32_t n_spared)
{
  const int32_t width = panes[n_panes - 1].area.x + panes[n_panes - 1].area.width;
  const int32_t height = panes[0].area.y + panes[0].area.height;
  g_autofree uint32_t *pixels = draw (width, height, panes, n_panes, stage->appearance);

  stage_draw_panes (stage, width, height, panes, n_panes);
  for (int32_t y = 0; y < height; y++)
    for (int32_t x = 0; x < width; x++)
      {
        const uint32_t pixel = pixels[y * width + x];
        gboolean near = TRUE;

        g_assert_cmphex (pixel >> 24, ==, 0xff);
        for (size_t c = 0; c < 3; c++)
          near &= fabs (channel_of (pixel, c) - stage_pixel (stage, x, y)[c]) <= tolerance;
        if (!near && n_spared-- == 0)
          assert_pixel_near (stage, x, y, channel_of (pixel, 0), channel_of (pixel, 1),
                             channel_of (pixel, 2), tolerance);
      }
}

static float
noise (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (float) random_share (0);
}

static float
waves (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return 0.5f + 0.4f * sinf ((float) (x + 2 * y * ((int32_t) slot - 1)) / 12);
}

static void
place (HsPane *pane, HsViewport viewport)
{
  pane->crop = viewport.crop;
  pane->transform = hs_viewport_transform (&viewport, &pane->geometry, pane->area);
}

static void
test_filters_like_the_renderer (Stage *stage)
{
  static const double zooms[] = { 0.003,  0.1371, 0.25,   0.3071, 0.5,   0.5013,
                                  0.6107, 1,      1.4713, 3,      5.3171 };

  for (uint32_t variant = 0; variant < 8; variant++)
    {
      const gboolean odd = variant & 1;
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ { -31, 7, 269, 107 }, noise, .floats = variant & 2, .bottom_up = odd });
      HsPane panes[] = { stage_pane (picture, 1), stage_pane (picture, 1) };

      panes[0].area = (HsPaneArea){ 0, 3, 151, 70 };
      panes[1].area = (HsPaneArea){ 153, 3, 200, 70 };
      panes[1].geometry.display_window = (HsBox){ -60, 20, 200, 130 };
      panes[1].geometry.pixel_aspect = variant & 4 ? 0.5 : 2;
      panes[1].geometry.flip_x = odd;
      panes[1].geometry.flip_y = variant & 2;
      for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
        {
          for (size_t pane = 0; pane < 2; pane++)
            {
              place (&panes[pane], (HsViewport){ .zoom = zooms[i],
                                                 .pan = { 9, -4 },
                                                 .crop = variant & 4,
                                                 .use_aspect = TRUE });
              /* Where an edge meets a pixel's centre, either side is right. */
              panes[pane].transform.x0 += zooms[i] == 1 ? 0 : 0.0171;
              panes[pane].transform.y0 += zooms[i] == 1 ? 0 : 0.0171;
            }
          assert_like_renderer (stage, panes, 2, 1, 0);
        }
    }
}

static void
test_rotates_like_the_renderer (Stage *stage)
{
  static const double angles[] = { 1.5, -33, 90, 180 };
  static const double zooms[] = { 0.6107, 1.4713, 5.3171 };

  for (size_t i = 0; i < G_N_ELEMENTS (angles) * G_N_ELEMENTS (zooms); i++)
    {
      g_autoptr (HsPicture) picture =
          planes_make_picture ((Planes){ { 0, 0, 140, 90 }, waves, .floats = i % 2 });
      HsPane pane = stage_pane (picture, 1);

      pane.geometry.rotation = angles[i / G_N_ELEMENTS (zooms)];
      pane.geometry.display_window.x_max += 10;
      place (&pane, (HsViewport){ .zoom = zooms[i % G_N_ELEMENTS (zooms)],
                                  .pan = { 0.37, 0.21 },
                                  .use_rotation = TRUE });
      /* OpenGL rounds corners to 1/256 of a pixel, so a few on a slanted edge fall the other way.
       */
      assert_like_renderer (stage, &pane, 1, 3, 8);
    }
}

static void
test_shades_like_the_renderer (Stage *stage)
{
  static const struct
  {
    HsLayerKind kind;
    uint32_t n_slots;
  } layers[] = {
    { HS_LAYER_RGB, 4 },    { HS_LAYER_RGB, 3 },
    { HS_LAYER_GREY, 1 },   { HS_LAYER_LUMINANCE_CHROMA, 3 },
    { HS_LAYER_VECTOR, 2 }, { HS_LAYER_SCALAR, 1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (layers); i++)
    {
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ { 0, 0, 69, 29 }, noise, NULL, layers[i].kind, layers[i].n_slots });
      HsPane pane = stage_pane (picture, 1);

      pane.range[0] = -0.5;
      pane.range[1] = 3;
      for (HsChannels channels = 0; channels <= HS_CHANNELS_LUMINANCE; channels++)
        {
          stage->appearance = (HsAppearance){ HS_VIEW_LOG, .exposure = 1, channels,
                                              HS_ALPHA_CHECKERBOARD, .normalize = TRUE };
          assert_like_renderer (stage, &pane, 1, 1, 0);
        }
      stage->appearance.channels = HS_CHANNELS_COLOR;
      for (pane.color.encoding = 0; i == 1 && pane.color.encoding <= HS_ENCODING_DATA;
           pane.color.encoding++)
        assert_like_renderer (stage, &pane, 1, 1, 0);
      pane.picture = NULL;
      assert_like_renderer (stage, &pane, 1, 0, 0);
    }
}

/* Grey, with lone pixels that are not. */
static float
speckles (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  static const float values[] = { NAN, INFINITY, -INFINITY };
  return x % 5 == 2 && y % 5 == 2 ? values[x / 5 % 3] : 0.18f;
}

static void
test_keeps_nan_and_infinity_in_place (Stage *stage)
{
  static const double zooms[] = { 0.7013, 1, 1.4713 };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (zooms); i++)
    {
      g_autoptr (HsPicture) picture =
          planes_make_picture ((Planes){ { 0, 0, 79, 19 }, speckles, .floats = i % 2 });
      const HsPane pane = stage_pane (picture, zooms[i / 2]);

      for (HsView view = 0; view < HS_N_VIEWS; view++)
        for (int32_t stops = -32; stops <= 32; stops += 32)
          {
            stage->appearance = (HsAppearance){ view, .exposure = stops };
            assert_like_renderer (stage, &pane, 1, 1, 0);
          }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/render/stand-in/waits-for-tables-and-movement",
                   test_waits_for_tables_and_movement);
  g_test_add_func ("/render/stand-in/is-near-opencolorio", test_is_near_opencolorio);
  stage_add_test ("/render/stand-in/filters-like-the-renderer", test_filters_like_the_renderer);
  stage_add_test ("/render/stand-in/rotates-like-the-renderer", test_rotates_like_the_renderer);
  stage_add_test ("/render/stand-in/shades-like-the-renderer", test_shades_like_the_renderer);
  stage_add_test ("/render/stand-in/keeps-nan-and-infinity-in-place",
                  test_keeps_nan_and_infinity_in_place);
  return g_test_run ();
}
