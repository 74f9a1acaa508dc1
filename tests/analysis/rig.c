#include "analysis/rig.h"
#include "analysis/rig-scene.h"
#include "base/workers.h"
#include "image/planes.h"
#include "jobs/demo-camera.h"
#include "support/support.h"

#include <math.h>

#define WIDTH 640
#define HEIGHT 360

typedef struct Eye Eye;

/* How one eye's view of a scene is stored. */
struct Eye
{
  RigScene scene;
  HsGeometry geometry; /* zeros for WIDTH × HEIGHT, at the origin */
  gboolean stored_flop;
  gboolean stored_flip;
  gboolean acescct;
  float (*spoil) (float value, int32_t x, int32_t y, const Eye *eye);
};

static const RigScene faulty = { .disc = -0.05 * WIDTH,
                                 .wall = 0.03 * WIDTH,
                                 .lean = 0.04,
                                 .vertical_offset = -4.3,
                                 .rotation = 0.8,
                                 .zoom = 0.015,
                                 .stops = { 0.7, 0.7, 0.7 },
                                 .grain = 0.15,
                                 .grain_seed = 1 };
static const RigScene plain = { .grain = 0.15 };

static float
eye_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const Eye *eye = data;
  const HsBox display = eye->geometry.display_window, window = eye->geometry.data_window;
  const double across = WIDTH / (double) hs_box_width (display),
               down = HEIGHT / (double) hs_box_height (display);
  const double screen_x = (window.x_min + x + 0.5 - display.x_min) * across - WIDTH / 2.0;
  const double screen_y = (window.y_min + y + 0.5 - display.y_min) * down - HEIGHT / 2.0;
  const float value = rig_scene_value (&eye->scene, eye->stored_flop ? -screen_x : screen_x,
                                       eye->stored_flip ? -screen_y : screen_y, slot);

  if (eye->acescct) /* Academy S-2016-001 */
    return value > 0.0078125f ? (log2f (value) + 9.72f) / 17.52f : 10.5402377f * value + 0.0729055f;
  return eye->spoil != NULL ? eye->spoil (value, x, y, eye) : value;
}

static HsPlaced
place (Eye eye)
{
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  HsGeometry *geometry = &eye.geometry;

  if (geometry->display_window.x_max == 0)
    geometry->display_window = (HsBox){ 0, 0, WIDTH - 1, HEIGHT - 1 };
  if (geometry->data_window.x_max == 0)
    geometry->data_window = geometry->display_window;
  if (geometry->pixel_aspect == 0)
    geometry->pixel_aspect = 1;
  return (HsPlaced){
    planes_make_picture ((Planes){ geometry->data_window, eye_value, &eye }), *geometry,
    hs_input_color_new (attributes, eye.acescct ? HS_SPACE_ACESCCT : HS_SPACE_ACES2065_1)
  };
}

static void
release (const HsPlaced eyes[HS_N_EYES])
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    hs_picture_unref ((HsPicture *) eyes[eye].picture);
}

static HsRig *
measure (Eye left, Eye right)
{
  const HsPlaced eyes[] = { place (left), place (right) };
  HsRig *rig = hs_rig_measure (eyes, NULL, NULL);

  release (eyes);
  return rig;
}

/* @pixel is the width of one of the left eye's in the scene. */
static void
assert_faulty (const HsRig *rig, double pixel)
{
  g_assert_cmpint (rig->outcome, ==, HS_RIG_MEASURED);
  g_assert_cmpfloat_with_epsilon (rig->vertical_offset.value, faulty.vertical_offset, 0.1);
  g_assert_cmpfloat_with_epsilon (rig->rotation.value, faulty.rotation, 0.02);
  g_assert_cmpfloat_with_epsilon (rig->scale.value, 1 + faulty.zoom, 0.0005);
  g_assert_cmpfloat_with_epsilon (rig->exposure.value, faulty.stops[1], 0.02);
  g_assert_cmpfloat_with_epsilon (rig->near * pixel, faulty.disc, 0.25);
  /* The farthest is the top of the wall, less the rim in which no patch fits. */
  g_assert_cmpfloat_with_epsilon (rig->far * pixel, faulty.wall + faulty.lean * (HEIGHT / 2.0 - 20),
                                  1);
}

static void
assert_no_number (const HsRig *rig, HsRigOutcome outcome)
{
  const double numbers[] = { rig->vertical_offset.value,
                             rig->rotation.value,
                             rig->scale.value,
                             rig->keystone.value,
                             rig->near,
                             rig->median,
                             rig->far,
                             rig->exposure.value,
                             rig->red.value,
                             rig->blue.value };

  g_assert_cmpstr (hs_rig_outcome_id (rig->outcome), ==, hs_rig_outcome_id (outcome));
  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    g_assert_true (isnan (numbers[i]));
  g_assert_cmpuint (rig->matches->len, ==, 0);
  g_assert_cmpfloat (rig->confidence, ==, 0);
}

static void
test_faults_and_depth (void)
{
  g_autoptr (HsRig) rig = measure ((Eye){ plain }, (Eye){ faulty });
  uint32_t bins[2], on_disc = 0;

  assert_faulty (rig, 1);
  g_assert_cmpfloat (rig->confidence, >, 0.9);
  g_assert_cmpfloat_with_epsilon (hs_rig_percent (rig, rig->near), -5, 0.05);
  for (guint i = 0; i < rig->matches->len; i++)
    {
      const HsRigMatch *match = &g_array_index (rig->matches, HsRigMatch, i);
      const double wall = faulty.wall - faulty.lean * (match->y[HS_EYE_LEFT] - HEIGHT / 2.0);

      on_disc += match->parallax < 0;
      g_assert_cmpfloat_with_epsilon (match->parallax, match->parallax < 0 ? faulty.disc : wall,
                                      1.5);
    }
  hs_rig_histogram (rig, -10, 10, bins, G_N_ELEMENTS (bins));
  g_assert_cmpuint (bins[0], ==, on_disc);
  g_assert_cmpuint (bins[1], ==, rig->matches->len - on_disc);
}

static void
test_depth_alone (void)
{
  g_autoptr (HsRig) rig = measure ((Eye){ plain }, (Eye){ { .disc = -0.08 * WIDTH,
                                                            .wall = 0.08 * WIDTH,
                                                            .lean = 0.1,
                                                            .grain = 0.15,
                                                            .grain_seed = 1 } });

  g_assert_cmpfloat_with_epsilon (rig->vertical_offset.value, 0, 0.05);
  g_assert_cmpfloat_with_epsilon (rig->rotation.value, 0, 0.01);
  g_assert_cmpfloat_with_epsilon (rig->scale.value, 1, 0.0003);
  g_assert_cmpfloat_with_epsilon (rig->near, -0.08 * WIDTH, 0.25);
}

/* Parallax then has a vertical part, which grows up the wall as a scale would. */
static void
test_left_eye_rolled (void)
{
  g_autoptr (HsRig) rig =
      measure ((Eye){ { .rotation = 1.5 } }, (Eye){ { .disc = -30, .wall = 10, .lean = 0.1 } });

  g_assert_cmpfloat_with_epsilon (rig->rotation.value, -1.5, 0.02);
  g_assert_cmpfloat_with_epsilon (rig->scale.value, 1, 0.001);
}

static void
test_colour (void)
{
  g_autoptr (HsRig) rig =
      measure ((Eye){ plain }, (Eye){ { .wall = 7, .stops = { -0.7, -1, -1.2 } } });

  g_assert_cmpfloat_with_epsilon (rig->red.value, 0.3, 0.01);
  g_assert_cmpfloat_with_epsilon (rig->blue.value, -0.2, 0.01);
  g_assert_cmpfloat_with_epsilon (rig->gain[1], 0.5, 0.005);
  /* The Y row of ST 2065-1's matrix. */
  g_assert_cmpfloat_with_epsilon (
      rig->exposure.value, log2 (0.34397 * exp2 (-0.7) + 0.72817 * 0.5 - 0.07213 * exp2 (-1.2)),
      0.01);
}

static void
test_windows (void)
{
  g_autoptr (HsRig) moved =
      measure ((Eye){ plain, { { -101, 33, WIDTH - 102, HEIGHT + 32 }, { -130, 20, 555, 400 } } },
               (Eye){ faulty,
                      { { 20, 5, WIDTH + 19, HEIGHT + 4 },
                        { 1, -2, 700, 381 },
                        .flip_x = TRUE,
                        .flip_y = TRUE },
                      TRUE,
                      TRUE });
  g_autoptr (HsRig) larger = measure (
      (Eye){ plain }, (Eye){ faulty, { { 0, 0, WIDTH * 3 / 2 - 1, HEIGHT * 3 / 2 - 1 } } });
  const HsGeometry squeezed = { { 0, 0, WIDTH / 2 - 1, HEIGHT - 1 }, .pixel_aspect = 2 };
  g_autoptr (HsRig) anamorphic = measure ((Eye){ plain, squeezed }, (Eye){ faulty, squeezed });

  assert_faulty (moved, 1);
  assert_faulty (larger, 1);
  assert_faulty (anamorphic, 2);
}

static void
test_encoded (void)
{
  g_autoptr (HsRig) rig = measure ((Eye){ plain }, (Eye){ faulty, .acescct = TRUE });
  assert_faulty (rig, 1);
}

static float
sprinkle (float value, int32_t x, int32_t y, const Eye *eye)
{
  const double chance = rig_scene_noise (x, y, eye->scene.grain_seed + 77);

  return chance > 0.99 || (x > 100 && x < 160 && y > 200) ? NAN
         : chance < -0.998                                ? INFINITY
         : chance < -0.996                                ? -INFINITY
                                                          : value;
}

static void
test_holes (void)
{
  const HsPlaced eyes[] = { place ((Eye){ plain, .spoil = sprinkle }),
                            place ((Eye){ faulty, .spoil = sprinkle }) };

  /* In the same place in both eyes, where they would match at no parallax. */
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      hs_frame_mark_missing (eyes[eye].picture->frame, (HsBox){ 0, 100, WIDTH - 1, 115 });
      hs_frame_mark_missing (eyes[eye].picture->frame, (HsBox){ 0, 300, WIDTH - 1, HEIGHT - 1 });
    }

  g_autoptr (HsRig) rig = hs_rig_measure (eyes, NULL, NULL);
  assert_faulty (rig, 1);
  release (eyes);
}

static float
ramp (float value, int32_t x, int32_t y, const Eye *eye)
{
  return 0.1f + (float) (x + 2 * y) / 2000;
}

static float
grain (float value, int32_t x, int32_t y, const Eye *eye)
{
  return (float) (0.18 + 0.1 * rig_scene_noise (x, y, eye->scene.grain_seed));
}

static float
nothing (float value, int32_t x, int32_t y, const Eye *eye)
{
  return NAN;
}

static float
stripes (float value, int32_t x, int32_t y, const Eye *eye)
{
  return rig_scene_value (&(RigScene){ 0 }, x, -200, 0);
}

static float
chequers (float value, int32_t x, int32_t y, const Eye *eye)
{
  return ((x + 30 * (int32_t) eye->scene.grain_seed) / 12 + y / 12) % 2 == 0 ? 0.1f : 0.8f;
}

static void
test_cannot_measure (void)
{
  const HsGeometry tiny = { { 0, 0, 15, 8 } }, outside = { .data_window = { 2000, 0, 2099, 99 } };
  const struct
  {
    Eye left, right;
    HsRigOutcome outcome;
  } cases[] = {
    { { plain, .spoil = ramp }, { faulty, .spoil = ramp }, HS_RIG_NO_TEXTURE },
    { { plain, .spoil = nothing }, { faulty }, HS_RIG_NO_TEXTURE },
    { { plain, .spoil = stripes }, { faulty, .spoil = stripes }, HS_RIG_NO_TEXTURE },
    { { plain, tiny }, { plain, tiny }, HS_RIG_NO_TEXTURE },
    { { plain, outside }, { plain, outside }, HS_RIG_NO_TEXTURE },
    { { plain, .spoil = grain }, { faulty, .spoil = grain }, HS_RIG_NO_MATCH },
    { { plain, .spoil = chequers }, { faulty, .spoil = chequers }, HS_RIG_NO_MATCH },
    { { plain }, { faulty, .spoil = ramp }, HS_RIG_NO_MATCH },
    { { plain }, { { .seed = 1 } }, HS_RIG_NO_MATCH },
    { { plain }, { faulty, .stored_flop = TRUE }, HS_RIG_FLOPPED },
    { { plain, .stored_flip = TRUE }, { faulty }, HS_RIG_FLIPPED },
    { { plain }, { faulty, .stored_flop = TRUE, .stored_flip = TRUE }, HS_RIG_HALF_TURNED },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HsRig) rig = measure (cases[i].left, cases[i].right);

      g_test_message ("case %zu", i);
      assert_no_number (rig, cases[i].outcome);
    }
}

static float
band (float value, int32_t x, int32_t y, const Eye *eye)
{
  return abs (y - HEIGHT / 2) < 7 ? value : 0.18f;
}

/* A horizon tells of roll, but not of scale. */
static void
test_one_figure_unsupported (void)
{
  g_autoptr (HsRig) rig =
      measure ((Eye){ { .grain = 0.4 }, .spoil = band },
               (Eye){ { .wall = 9, .disc = 9, .grain = 0.4, .grain_seed = 1 }, .spoil = band });

  g_assert_cmpfloat_with_epsilon (rig->rotation.value, 0, 0.05);
  g_assert_cmpfloat_with_epsilon (rig->median, 9, 0.25);
  g_assert_true (isnan (rig->scale.value));
  g_assert_cmpfloat (rig->confidence, <, 0.75);
}

/* Its cameras toe in and look down, each level with the horizon, which rolls one against the other.
 */
static void
test_demo (void)
{
  const HsDemoCamera left = hs_demo_camera (0, HS_EYE_LEFT),
                     right = hs_demo_camera (0, HS_EYE_RIGHT);
  const double focal = HS_DEMO_FOCAL_LENGTH / HS_DEMO_SENSOR_WIDTH * 960,
               toe_in = HS_DEMO_INTEROCULAR / HS_DEMO_CONVERGENCE;
  g_autoptr (HsFrame) frame = hs_demo_render (0, NULL, NULL);
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  const HsLayerView views[] = { { 0, { "left.R", "left.G", "left.B" } }, { 0, { "R", "G", "B" } } };
  HsPlaced eyes[HS_N_EYES];

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    eyes[eye] = (HsPlaced){ hs_picture_new (frame, HS_LAYER_RGB, &views[eye], NULL),
                            { HS_DEMO_DISPLAY_WINDOW, frame->data_window, 1 },
                            hs_input_color_new (attributes, HS_SPACE_ACES2065_1) };

  g_autoptr (HsRig) rig = hs_rig_measure (eyes, NULL, NULL);
  g_assert_cmpfloat_with_epsilon (
      rig->rotation.value, asin (-(double) hs_dot (left.right, right.up)) * 180 / G_PI, 0.01);
  g_assert_cmpfloat_with_epsilon (rig->vertical_offset.value, 0, 0.05);
  g_assert_cmpfloat_with_epsilon (rig->scale.value, 1, 0.0003);
  g_assert_cmpfloat_with_epsilon (rig->keystone.value, toe_in * 480 * 270 / focal, 0.15);
  g_assert_cmpfloat_with_epsilon (rig->exposure.value, 0, 0.01);
  /* The sky's parallax, at the centre and at the sides. */
  g_assert_cmpfloat (rig->far, >, toe_in * focal);
  g_assert_cmpfloat (rig->far, <, toe_in * (focal + 480 * 480 / focal));
  release (eyes);
}

static void
test_workers_and_cancelling (void)
{
  const HsPlaced eyes[] = { place ((Eye){ plain }), place ((Eye){ faulty }) };
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  hs_workers_set_count (1);
  g_autoptr (HsRig) alone = hs_rig_measure (eyes, NULL, NULL);
  hs_workers_set_count (5);
  g_autoptr (HsRig) shared = hs_rig_measure (eyes, NULL, NULL);

  g_assert_cmpmem (&alone->width, offsetof (HsRig, matches) - offsetof (HsRig, width),
                   &shared->width, offsetof (HsRig, matches) - offsetof (HsRig, width));
  g_assert_cmpmem (alone->matches->data, alone->matches->len * sizeof (HsRigMatch),
                   shared->matches->data, shared->matches->len * sizeof (HsRigMatch));

  g_cancellable_cancel (cancellable);
  g_assert_null (hs_rig_measure (eyes, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  release (eyes);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/analysis/rig/finds-faults-and-depth", test_faults_and_depth);
  g_test_add_func ("/analysis/rig/takes-depth-for-no-fault", test_depth_alone);
  g_test_add_func ("/analysis/rig/allows-for-a-rolled-left-eye", test_left_eye_rolled);
  g_test_add_func ("/analysis/rig/finds-colour", test_colour);
  g_test_add_func ("/analysis/rig/places-each-eye-by-its-window", test_windows);
  g_test_add_func ("/analysis/rig/decodes-log", test_encoded);
  g_test_add_func ("/analysis/rig/passes-over-holes", test_holes);
  g_test_add_func ("/analysis/rig/cannot-measure", test_cannot_measure);
  g_test_add_func ("/analysis/rig/withholds-one-figure", test_one_figure_unsupported);
  g_test_add_func ("/analysis/rig/agrees-with-the-demos-cameras", test_demo);
  g_test_add_func ("/analysis/rig/ignores-workers-and-cancels", test_workers_and_cancelling);
  return g_test_run ();
}
