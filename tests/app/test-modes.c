/* From files, through the scene, to the pixels that OpenGL, OpenGL ES and the stand-in draw. */

#include "app/legend.h"
#include "base/cpu.h"
#include "render/stage.h"
#include "render/stand-in.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <math.h>

enum
{
  WIDTH = 200,
  HEIGHT = 100,
  GREY = HS_RENDERER_SURROUND
};

/* At zoom 1 it starts at 60, 30 of the canvas. */
static const HsBox window = { 0, 0, 79, 39 };
static const char stereo[] = "B G R left.B left.G left.R";

typedef struct
{
  Stage *stage;
  HsViewOptions *options;
  HsSession *sessions[HS_N_EYES];
  HsPair pair;
  HsScene scene;
  double zoom;
  uint32_t pixels[WIDTH * HEIGHT]; /* the stand-in's */
} Bench;

static HsSession *
open_file (const char *name, BuilderSpec spec)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, builder_write (name, &spec));
  hs_session_open (session, arguments);
  while (hs_session_shown (session)->pictures == NULL || hs_session_listing (session)->searching)
    {
      g_assert_no_error (hs_session_shown (session)->error);
      g_main_context_iteration (NULL, TRUE);
    }
  return session;
}

static void
bench_free (Bench *self)
{
  g_clear_object (&self->sessions[0]);
  g_clear_object (&self->sessions[1]);
  g_object_unref (self->options);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)

/* The two eyes of @first, or with @second two clips. In the raw view, N / 255 shows as N. */
static Bench *
bench_new (Stage *stage, BuilderSpec first, const BuilderSpec *second)
{
  Bench *self = g_new (Bench, 1);

  *self = (Bench){ stage, hs_view_options_new (), { open_file ("one.exr", first) }, .zoom = 1 };
  self->pair = hs_session_pair (self->sessions[0], HS_EYE_LEFT);
  if (second != NULL)
    {
      self->sessions[1] = open_file ("two.exr", *second);
      self->pair = (HsPair){ HS_PAIR_CLIPS,
                             { self->pair.sides[0],
                               hs_session_pair (self->sessions[1], HS_EYE_LEFT).sides[0] } };
    }
  g_object_set (self->options, "view", HS_VIEW_RAW, NULL);
  return self;
}

static void
render (Bench *self)
{
  const HsPane *panes = self->scene.panes + self->scene.first;
  HsAppearance *appearance = &self->stage->appearance;
  g_autofree uint32_t *plain = g_malloc (sizeof self->pixels);

  *appearance = hs_view_options_appearance (self->options);
  appearance->mixing = self->scene.mixing;
  appearance->moving = TRUE;
  stage_draw_panes (self->stage, WIDTH, HEIGHT, panes, self->scene.n_panes);
  g_assert_true (hs_stand_in_prepare (appearance->view, appearance->display, NULL));
  hs_cpu_force (HS_CPU_C);
  hs_stand_in_draw (plain, WIDTH, HEIGHT, panes, self->scene.n_panes, appearance);
  hs_cpu_force (hs_cpu_supported ());
  hs_stand_in_draw (self->pixels, WIDTH, HEIGHT, panes, self->scene.n_panes, appearance);
  g_assert_cmpmem (plain, sizeof self->pixels, self->pixels, sizeof self->pixels);
}

static void
draw (Bench *self, const char *mode)
{
  g_assert_true (hs_view_options_choose (
      self->options, hs_view_options_mode_property (self->pair.kind), mode, NULL));
  self->scene = hs_scene_new_for_pair (&self->pair, self->options,
                                       (HsViewport){ .zoom = self->zoom }, WIDTH, HEIGHT);
  render (self);
}

static void
check (const Bench *self, int32_t x, int32_t y, const double rgb[3], double tolerance,
       const char *where)
{
  const uint32_t pixel = self->pixels[y * WIDTH + x];

  stage_assert_pixel (self->stage, x, y, rgb, tolerance, where);
  for (size_t c = 0; c < 3; c++)
    if (fabs ((pixel >> (16 - 8 * c) & 0xff) - rgb[c]) > tolerance)
      g_error ("%s: the stand-in's pixel %d %d is %06x, not %.1f %.1f %.1f", where, x, y,
               pixel & 0xffffff, rgb[0], rgb[1], rgb[2]);
}

#define EXPECT(bench, x, y, ...) check (bench, x, y, (const double[3]){ __VA_ARGS__ }, 0, G_STRLOC)
#define EXPECT_NEAR(bench, x, y, ...)                                                              \
  check (bench, x, y, (const double[3]){ __VA_ARGS__ }, 1, G_STRLOC)
#define LEFT 200, 100, 50
#define RIGHT 40, 160, 220
#define BLACK 0
#define SURROUND GREY, GREY, GREY

static void
assert_text (char *text, const char *expected)
{
  g_autoptr (GRegex) spaces = g_regex_new (" +", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal (spaces, text, -1, 0, " ", 0, NULL);

  g_free (text);
  g_assert_cmpstr (plain, ==, expected);
}

static gboolean
is_left (const char *channel)
{
  return g_str_has_prefix (channel, "left.");
}

static float
pick (const char *channel, float red, float green, float blue)
{
  return (g_str_has_suffix (channel, "R")   ? red
          : g_str_has_suffix (channel, "G") ? green
                                            : blue)
         / 255;
}

static float
flat (const char *channel, int32_t x, int32_t y)
{
  return is_left (channel) ? pick (channel, LEFT) : pick (channel, RIGHT);
}

/* Red and green say which pixel it is, and blue which eye. */
static float
ruled (const char *channel, int32_t x, int32_t y)
{
  return pick (channel, (float) x, (float) y, is_left (channel) ? 255 : 0);
}

static Bench *
stereo_bench_new (Stage *stage, BuilderPixel pixel)
{
  return bench_new (stage, (BuilderSpec){ window, .channels = stereo, .pixel = pixel }, NULL);
}

static void
test_apart (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  draw (bench, "left");
  EXPECT (bench, 100, 50, LEFT);
  draw (bench, "right");
  EXPECT (bench, 100, 50, RIGHT);
  assert_text (hs_legend_side (&bench->scene, HS_EYE_RIGHT, bench->options), "Right eye");
  draw (bench, "side-by-side");
  EXPECT (bench, 50, 50, LEFT);
  EXPECT (bench, 100, 50, SURROUND);
  EXPECT (bench, 150, 50, RIGHT);
  draw (bench, "top-bottom");
  EXPECT (bench, 100, 25, LEFT);
  EXPECT (bench, 100, 50, SURROUND);
  EXPECT (bench, 100, 75, RIGHT);

  g_object_set (bench->options, "swap-eyes", TRUE, NULL);
  draw (bench, "left");
  EXPECT (bench, 100, 50, RIGHT);
  assert_text (hs_legend_side (&bench->scene, HS_EYE_LEFT, bench->options),
               "Right eye, swapped to the left");
}

/* The sums were worked out apart, in doubles, from IEC 61966-2-1 and Dubois's matrices. */
static void
test_sums_of_light (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  draw (bench, "anaglyph");
  EXPECT (bench, 60, 30, 200, 160, 220);
  EXPECT (bench, 139, 69, 200, 160, 220);
  EXPECT (bench, 59, 30, SURROUND);
  EXPECT (bench, 139, 70, SURROUND);
  draw (bench, "anaglyph-grey");
  EXPECT_NEAR (bench, 100, 50, 128.1, 150.6, 150.6);
  draw (bench, "anaglyph-dubois");
  EXPECT_NEAR (bench, 100, 50, 152.2, 144.7, 237.4);
  draw (bench, "blend");
  EXPECT_NEAR (bench, 100, 50, 148.7, 134.3, 164.5);

  /* A blend is the same either way round, until the eyes are moved apart. */
  g_object_set (bench->options, "convergence", 20.0, NULL);
  draw (bench, "blend");
  EXPECT_NEAR (bench, 55, 50, 146.3, 71.4, 33.9);
  EXPECT_NEAR (bench, 145, 50, 26.4, 116.3, 161.3);

  g_object_set (bench->options, "display", HS_DISPLAY_P3_D65, NULL);
  draw (bench, "anaglyph-grey");
  EXPECT_NEAR (bench, 100, 50, 132.9, 152.3, 152.3);

  g_object_set (bench->options, "convergence", 100.0, NULL);
  draw (bench, "anaglyph");
  EXPECT (bench, 50, 50, 200, 0, 0);
  EXPECT (bench, 100, 50, SURROUND);
  EXPECT (bench, 150, 50, 0, 160, 220);
}

static void
test_weaves (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  bench->zoom = 1.7;
  for (int32_t across = 0; across < 2; across++)
    for (int32_t place = 0; place < 4; place++)
      {
        const int32_t screen_x = place % 2 - 4, screen_y = place / 2 + 10;

        draw (bench, across ? "checkerboard" : "interlaced");
        bench->scene.mixing.screen_x = screen_x;
        bench->scene.mixing.screen_y = screen_y;
        render (bench);
        for (int32_t y = 20; y < 80; y++)
          for (int32_t x = 35; x < 165; x++)
            if ((across * (screen_x + x) + screen_y + y) % 2 == 0)
              EXPECT (bench, x, y, LEFT);
            else
              EXPECT (bench, x, y, RIGHT);
      }
}

static void
test_wipe_and_flicker (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  g_object_set (bench->options, "wipe", 0.4, NULL);
  draw (bench, "wipe");
  EXPECT (bench, 79, 50, LEFT);
  EXPECT (bench, 80, 50, RIGHT);
  draw (bench, "flicker");
  EXPECT (bench, 139, 50, LEFT);
  g_assert_cmpint (hs_scene_sight (&bench->scene, HS_EYE_RIGHT).width, ==, 0);
  hs_scene_set_turn (&bench->scene, HS_EYE_RIGHT);
  render (bench);
  EXPECT (bench, 60, 50, RIGHT);
  g_assert_cmpint (hs_scene_sight (&bench->scene, HS_EYE_LEFT).width, ==, 0);
}

static void
test_difference (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  g_object_set (bench->options, "view", HS_VIEW_ACES_SDR, "convergence", 20.0, NULL);
  draw (bench, "difference");
  EXPECT_NEAR (bench, 100, 50, 207.5, 133.2, 213.2);
  EXPECT_NEAR (bench, 55, 50, 229.1, 168.1, 122.4);
  EXPECT_NEAR (bench, 145, 50, 110.3, 207.5, 238.9);
  g_object_set (bench->options, "difference-gain", 2.0, NULL);
  draw (bench, "difference");
  EXPECT_NEAR (bench, 100, 50, 255.0, 182.5, 255.0);
}

static float
rough (const char *channel, int32_t x, int32_t y)
{
  return x == 9   ? NAN
         : y == 9 ? INFINITY
                  : builder_default_pixel (channel + (is_left (channel) ? 5 : 0), x, y);
}

/* In the left eye, one pixel is NaN and another is one step of a half brighter, far above white. */
static float
flawed (const char *channel, int32_t x, int32_t y)
{
  if (!is_left (channel) || y != 20)
    return 64;
  return x == 20 ? NAN : x == 40 ? 64.0625f : 64;
}

static void
test_difference_is_exact (Stage *stage)
{
  g_autoptr (Bench) alike = bench_new (
      stage, (BuilderSpec){ window, .channels = stereo, .pixel = rough, .pixel_aspect = 1.33f },
      NULL);
  g_autoptr (Bench) bench = stereo_bench_new (stage, flawed);

  g_object_set (alike->options, "view", HS_VIEW_LOG, "difference-gain", HS_MAX_DIFFERENCE_GAIN,
                "exposure", 8.0, NULL);
  alike->zoom = 0.77;
  draw (alike, "difference");
  for (int32_t y = 36; y < 64; y++)
    for (int32_t x = 61; x < 139; x++)
      EXPECT (alike, x, y, BLACK);

  draw (bench, "difference");
  EXPECT_NEAR (bench, 100, 50, 70.7, 70.7, 70.7);
  bench->zoom = 1.25;
  draw (bench, "difference");
  EXPECT (bench, 75, 50, 255, 255, 255);
  for (int32_t i = 0; i < 9; i++)
    if (i != 4)
      EXPECT (bench, 74 + i % 3, 49 + i / 3, BLACK);
}

static void
test_mirror_and_convergence (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, ruled);

  g_object_set (bench->options, "flop-left", TRUE, "flip-right", TRUE, NULL);
  draw (bench, "wipe");
  EXPECT (bench, 60, 30, 79, 0, 255);
  EXPECT (bench, 139, 30, 79, 39, 0);

  /* A mirror belongs to a camera, and goes with it. */
  g_object_set (bench->options, "swap-eyes", TRUE, NULL);
  draw (bench, "wipe");
  EXPECT (bench, 60, 30, 0, 39, 0);

  hs_view_options_reset_pair (bench->options);
  g_object_set (bench->options, "convergence", 5.0, NULL);
  draw (bench, "wipe");
  EXPECT (bench, 99, 50, 41, 20, 255);
  EXPECT (bench, 100, 50, 37, 20, 0);
  assert_text (hs_legend_convergence (&bench->scene, bench->options),
               "Convergence +5 px, +6.25 % of width");
  draw (bench, "top-bottom");
  assert_text (hs_scene_probe (&bench->scene, (HsPoint){ 58, 56 }),
               "Left x 0 y 0 R 0 G 0 B 1 −∞ stops\nRight x -5 y 0 outside the data window");
}

/* The right eye sees the left's ramps 3 pixels lower, turned 5° clockwise, 10 % larger and tinted.
 * Pixels are twice as wide as high. */
static float
misaligned (const char *channel, int32_t x, int32_t y)
{
  const float across = 2 * ((float) x + 0.5f - 40), down = (float) y + 0.5f - 20;
  const float cosine = cosf (5 * (float) G_PI / 180) / 1.1f,
              sine = sinf (5 * (float) G_PI / 180) / 1.1f;

  if (is_left (channel))
    return pick (channel, 128 + 2 * across, 128 + 6 * down, 100);
  return pick (channel, 2 * (128 + 2 * (cosine * across + sine * (down - 3))),
               128 + 6 * (cosine * (down - 3) - sine * across), 50);
}

static void
test_correction (Stage *stage)
{
  g_autoptr (Bench) bench = bench_new (
      stage, (BuilderSpec){ window, .channels = stereo, .pixel = misaligned, .pixel_aspect = 2 },
      NULL);

  hs_view_options_set_correction (bench->options, &(HsRigCorrection){ 3, 5, 1.1, { 2, 1, 0.5 } });
  draw (bench, "right");
  for (int32_t y = 40; y < 60; y++)
    for (int32_t x = 60; x < 140; x++)
      check (bench, x, y,
             (const double[]){ 128 + 2 * (x + 0.5 - 100), 128 + 6 * (y + 0.5 - 50), 100 }, 2.5,
             G_STRLOC);
  assert_text (hs_legend_side (&bench->scene, HS_EYE_RIGHT, bench->options),
               "Right eye · corrected");

  g_object_set (bench->options, "swap-eyes", TRUE, NULL);
  g_assert_false (bench->options->corrected);
}

static void
test_own_windows (Stage *stage)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "left.displayWindow", "box2i",
                         (const int32_t[]){ 10, 4, 49, 43 }, 16);
  builder_add_attribute (attributes, "left.pixelAspectRatio", "float", &(float){ 2 }, 4);

  g_autoptr (Bench) bench = bench_new (
      stage, (BuilderSpec){ window, .channels = stereo, .pixel = ruled, .attributes = attributes },
      NULL);
  draw (bench, "wipe");
  EXPECT (bench, 60, 30, 10, 4, 255);
  EXPECT (bench, 63, 31, 11, 5, 255);
  EXPECT (bench, 60, 69, BLACK);
  EXPECT (bench, 139, 69, 79, 39, 0);
}

static float
red_only (const char *channel, int32_t x, int32_t y)
{
  return pick (channel, 255, 0, 0);
}

/* Rec. 709's red in ACES2065-1, with Bradford adaptation. */
static float
red_in_aces (const char *channel, int32_t x, int32_t y)
{
  return 255 * pick (channel, 0.43963f, 0.08978f, 0.01754f);
}

static void
test_unlike_clips (Stage *stage)
{
  g_autoptr (Bench) sizes = bench_new (stage, (BuilderSpec){ window, .pixel = ruled },
                                       &(BuilderSpec){ { 100, 50, 139, 59 }, .pixel = ruled });
  g_autoptr (Bench) spaces = bench_new (stage, (BuilderSpec){ window, .pixel = red_in_aces },
                                        &(BuilderSpec){ window, .pixel = red_only, .plain = TRUE });

  draw (sizes, "a");
  EXPECT (sizes, 60, 40, 0, 10, 0);
  draw (sizes, "b");
  EXPECT (sizes, 60, 39, SURROUND);
  EXPECT (sizes, 60, 40, 100, 50, 0);
  EXPECT (sizes, 139, 59, 139, 59, 0);
  assert_text (hs_legend_side (&sizes->scene, HS_EYE_RIGHT, sizes->options), "B · two.exr");

  g_object_set (spaces->options, "view", HS_VIEW_ACES_SDR, NULL);
  draw (spaces, "difference");
  EXPECT_NEAR (spaces, 100, 50, BLACK);
}

static void
test_gap (Stage *stage)
{
  g_autoptr (Bench) bench = stereo_bench_new (stage, flat);

  bench->pair.sides[HS_EYE_LEFT] = (HsSide){ 0 };
  draw (bench, "left");
  EXPECT (bench, 100, 50, BLACK);
  assert_text (hs_legend_absence (&bench->scene, HS_EYE_LEFT), "Left eye has no picture here");
  draw (bench, "wipe");
  EXPECT (bench, 99, 50, BLACK);
  EXPECT (bench, 100, 50, RIGHT);
  assert_text (hs_scene_probe (&bench->scene, (HsPoint){ 0, 0 }),
               "Left no picture\nRight x -60 y -30 outside the data window");
  draw (bench, "anaglyph");
  EXPECT (bench, 100, 50, 0, 160, 220);
  draw (bench, "difference");
  EXPECT (bench, 100, 50, BLACK);
}

static void
test_knows_when_data_is_in_sight (void)
{
  g_autoptr (HsSession) session =
      open_file ("apart.exr", (BuilderSpec){ { 100, 0, 179, 39 }, &window });
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  HsScene scene = hs_scene_new (session, options, (HsViewport){ .fit = TRUE }, WIDTH, HEIGHT);

  g_assert_true (hs_scene_shows_data (&scene));
  scene = hs_scene_new (session, options, (HsViewport){ .zoom = 1 }, WIDTH, HEIGHT);
  g_assert_false (hs_scene_shows_data (&scene));
  g_object_set (options, "crop", TRUE, NULL);
  scene =
      hs_scene_new (session, options, (HsViewport){ .zoom = 1, .pan = { 100, 0 } }, WIDTH, HEIGHT);
  g_assert_false (hs_scene_shows_data (&scene));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  stage_add_test ("/app/modes/shows-eyes-apart", test_apart);
  stage_add_test ("/app/modes/sums-light", test_sums_of_light);
  stage_add_test ("/app/modes/weaves-on-the-screens-pixels", test_weaves);
  stage_add_test ("/app/modes/wipes-and-flickers", test_wipe_and_flicker);
  stage_add_test ("/app/modes/subtracts", test_difference);
  stage_add_test ("/app/modes/subtracts-exactly", test_difference_is_exact);
  stage_add_test ("/app/modes/mirrors-and-converges", test_mirror_and_convergence);
  stage_add_test ("/app/modes/undoes-a-rigs-errors", test_correction);
  stage_add_test ("/app/modes/places-each-eye-by-its-own-window", test_own_windows);
  stage_add_test ("/app/modes/compares-unlike-clips", test_unlike_clips);
  stage_add_test ("/app/modes/leaves-a-gap-empty", test_gap);
  g_test_add_func ("/app/modes/knows-when-data-is-in-sight", test_knows_when_data_is_in_sight);
  return g_test_run ();
}
