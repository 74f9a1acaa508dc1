/* The region, the loupe and the words of false colour, from files through the scene. */

#include "app/false-color.h"
#include "app/loupe.h"
#include "app/region-table.h"
#include "support/exr-builder.h"
#include "support/support.h"

enum
{
  WIDTH = 802,
  HEIGHT = 600
};

/* At zoom 1 it starts at 201, 150 of the canvas. */
static const HsBox window = { 0, 0, 399, 299 };

typedef struct
{
  HsSession *session;
  HsViewOptions *options;
  HsRegion *region;
  uint32_t n_refined;
} Fixture;

/* The left eye's blue is a quarter of the right's. */
static float
ramps (const char *channel, int32_t x, int32_t y)
{
  const char name = channel[strlen (channel) - 1];
  return name == 'R' ? (float) x : name == 'G' ? (float) y : channel[0] == 'l' ? 0.25f : 1;
}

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
on_refined (void *data)
{
  ((Fixture *) data)->n_refined++;
}

static void
set_up (Fixture *self, const void *channels)
{
  *self =
      (Fixture){ open_file ("a.exr", (BuilderSpec){ window, .channels = channels, .pixel = ramps }),
                 hs_view_options_new (), hs_region_new (on_refined, self) };
}

static void
tear_down (Fixture *self, const void *channels)
{
  hs_region_free (self->region);
  g_object_unref (self->options);
  g_object_unref (self->session);
}

static HsScene
scene_at (const Fixture *self, double zoom)
{
  return hs_scene_new (self->session, self->options, (HsViewport){ .zoom = zoom }, WIDTH, HEIGHT);
}

static void
drag (const Fixture *self, const HsScene *scene, HsPoint from, HsPoint to)
{
  hs_region_begin (self->region, scene, from);
  hs_region_drag (self->region, scene, (HsPoint){ to.x - from.x, to.y - from.y });
  hs_region_end (self->region);
}

static void
assert_says (const Fixture *self, const HsScene *scene, HsEye eye, const char *expected)
{
  hs_region_update (self->region, scene, FALSE);

  g_autofree char *text = hs_region_describe (self->region, scene, eye);
  assert_contains (text, expected);
}

static void
test_drag (Fixture *self, const void *channels)
{
  HsScene scene = scene_at (self, 1);

  /* By the luminance of ST 2065-1, 0.34397 R + 0.72817 G − 0.07213 B. */
  drag (self, &scene, (HsPoint){ 231, 190 }, (HsPoint){ 211, 170 });
  assert_says (self, &scene, HS_EYE_LEFT,
               "21 × 21 at (10, 20)\n\tmin\tmean\tmax\nR\t10\t20\t30\nG\t20\t30\t40\nB\t1\t1\t1\n"
               "stops\t+6.64\t+7.31\t+7.77");
  scene = scene_at (self, 0.37);
  assert_says (self, &scene, HS_EYE_LEFT, "21 × 21 at (10, 20)");

  /* A drag that leaves the picture stops at its edge. */
  scene = scene_at (self, 1);
  drag (self, &scene, (HsPoint){ 591, 440 }, (HsPoint){ 5000, 5000 });
  assert_says (self, &scene, HS_EYE_LEFT, "10 × 10 at (390, 290)");
}

static void
test_keys (Fixture *self, const void *channels)
{
  HsScene scene = scene_at (self, 1);

  hs_region_place (self->region, &scene, (HsPoint){ 221, 250 }, 20);
  assert_says (self, &scene, HS_EYE_LEFT, "21 × 21 at (10, 90)");
  hs_region_move (self->region, &scene, (HsPoint){ 0, 8 });
  hs_region_move (self->region, &scene, (HsPoint){ -50, 0 });
  assert_says (self, &scene, HS_EYE_LEFT, "21 × 21 at (0, 98)");
  hs_region_resize (self->region, &scene, (HsPoint){ 0, 8 });
  hs_region_resize (self->region, &scene, (HsPoint){ -50, 0 });
  assert_says (self, &scene, HS_EYE_LEFT, "1 × 37 at (10, 90)");

  scene = scene_at (self, 64);
  hs_region_move (self->region, &scene, (HsPoint){ 8, 0 });
  assert_says (self, &scene, HS_EYE_LEFT, "1 × 37 at (11, 90)");
}

static void
test_refines (Fixture *self, const void *channels)
{
  g_autoptr (HsSession) next = open_file ("b.exr", (BuilderSpec){ window, .channels = "B G R" });
  const HsScene scene = scene_at (self, 1);
  const HsScene other =
      hs_scene_new (next, self->options, (HsViewport){ .zoom = 1 }, WIDTH, HEIGHT);

  /* What was begun for another frame must never arrive. */
  drag (self, &scene, (HsPoint){ 0, 0 }, (HsPoint){ WIDTH, HEIGHT });
  hs_region_update (self->region, &other, FALSE);
  assert_says (self, &scene, HS_EYE_LEFT, "400 × 300 at (0, 0) · 1 row in 2\n");
  assert_says (self, &scene, HS_EYE_LEFT, "G\t1\t150\t299");
  while (self->n_refined == 0)
    g_main_context_iteration (NULL, TRUE);
  assert_says (self, &scene, HS_EYE_LEFT, "400 × 300 at (0, 0)\n");
  assert_says (self, &scene, HS_EYE_LEFT, "G\t0\t149.5\t299");
  g_assert_cmpuint (self->n_refined, ==, 1);
}

static void
test_pair (Fixture *self, const void *channels)
{
  g_object_set (self->options, "stereo", HS_STEREO_SIDE_BY_SIDE, NULL);
  HsScene scene = scene_at (self, 1);

  /* The right pane starts at 402. */
  drag (self, &scene, (HsPoint){ 412, 170 }, (HsPoint){ 432, 190 });
  assert_says (self, &scene, HS_EYE_LEFT, "Left  21 × 21 at (10, 20)");
  assert_says (self, &scene, HS_EYE_LEFT, "B\t0.25\t0.25\t0.25");
  assert_says (self, &scene, HS_EYE_RIGHT, "B\t1\t1\t1");

  g_object_set (self->options, "stereo", HS_STEREO_DIFFERENCE, "flop-right", TRUE, "convergence",
                4.0, NULL);
  scene = scene_at (self, 1);
  assert_says (self, &scene, HS_EYE_LEFT, "R\t12\t22\t32");
  assert_says (self, &scene, HS_EYE_RIGHT, "R\t371\t381\t391");
}

static void
assert_same_probe (const HsScene *a, HsPoint in_a, const HsScene *b, HsPoint in_b)
{
  g_autofree char *first = hs_scene_probe (a, in_a);
  g_autofree char *second = hs_scene_probe (b, in_b);

  assert_contains (first, "stops");
  g_assert_cmpstr (first, ==, second);
}

static void
test_loupe (Fixture *self, const void *channels)
{
  static const double zooms[][2] = { { 1 / 3.0, 1 }, { 1, 2 }, { 3, 8 } };
  const HsPoint points[] = { { 190, 290 }, { 592, 310 } };

  g_object_set (self->options, "stereo", HS_STEREO_SIDE_BY_SIDE, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (zooms); i++)
    for (HsEye eye = 0; eye < HS_N_EYES; eye++)
      for (int32_t size = 100; size <= 101; size++)
        {
          const HsScene scene = scene_at (self, zooms[i][0]);
          const HsLoupe loupe =
              hs_loupe_new (self->session, self->options, &scene, points[eye], size);
          const HsPoint middle = { eye == HS_EYE_LEFT ? 50 : size + 52, 50 };

          g_assert_cmpint (loupe.area.width, ==, 2 * size + 2);
          g_assert_cmpfloat_with_epsilon (loupe.area.x + middle.x, points[eye].x, 0.1);
          g_assert_cmpfloat (loupe.scene.panes[eye].transform.xx, ==, zooms[i][1]);
          assert_same_probe (&scene, points[eye], &loupe.scene, middle);
        }
}

static void
assert_false_color (const Fixture *self, const char *expected)
{
  const HsScene scene = scene_at (self, 1);
  g_autofree char *text = hs_false_color_describe (&scene, self->options);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_false_color_words (Fixture *self, const void *channels)
{
  assert_false_color (self, "");
  g_object_set (self->options, "false-color", TRUE, "stereo", HS_STEREO_WIPE, NULL);
  assert_false_color (self, "False colour: stops from 18 % grey, before exposure and look");
  g_object_set (self->options, "channels", HS_CHANNELS_ALPHA, NULL);
  assert_false_color (self, "No false colour for alpha");
  g_object_set (self->options, "stereo", HS_STEREO_ANAGLYPH, NULL);
  assert_false_color (self, "No false colour where the sides are mixed");
}

int
main (int argc, char **argv)
{
  static const char stereo[] = "B G R left.B left.G left.R";

  support_init (&argc, &argv);
  g_test_add ("/app/region/covers-what-was-dragged", Fixture, NULL, set_up, test_drag, tear_down);
  g_test_add ("/app/region/moves-and-resizes", Fixture, NULL, set_up, test_keys, tear_down);
  g_test_add ("/app/region/is-sampled-then-exact", Fixture, NULL, set_up, test_refines, tear_down);
  g_test_add ("/app/region/measures-both-sides", Fixture, stereo, set_up, test_pair, tear_down);
  g_test_add ("/app/loupe/centres-on-the-probed-pixel", Fixture, stereo, set_up, test_loupe,
              tear_down);
  g_test_add ("/app/false-color/says-what-it-shows", Fixture, stereo, set_up,
              test_false_color_words, tear_down);
  return g_test_run ();
}
