#include "app/desktop.h"
#include "app/marks-finder.h"
#include "app/marks-overlay.h"
#include "render/marks.h"
#include "support/exr-builder.h"

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

static const HsBox window = { 0, 0, 1599, 899 };
static int32_t n_nans;

/* Grey with a lamp that is 1 % of it and five stops up, some NaN, and an infinity. */
static float
pixel (const char *channel, int32_t x, int32_t y)
{
  if (y == 200 && x >= 300 && x < 300 + n_nans + (g_str_has_prefix (channel, "left.") ? 10 : 0))
    return NAN;
  if (x == 1400 && y == 700)
    return INFINITY;
  return x >= 740 && x < 860 && y >= 390 && y < 510 ? 5.76f : 0.18f;
}

static char *
write_frame (int32_t number, const char *channels)
{
  g_autofree char *name = g_strdup_printf ("a.%d.exr", number);

  n_nans = number;
  return builder_write (name, &(BuilderSpec){ window, .channels = channels, .pixel = pixel });
}

typedef struct
{
  HsSession *session;
  HsViewOptions *options;
  HsMarksFinder *finder;
  gboolean found;
} Fixture;

static void
on_found (void *fixture)
{
  ((Fixture *) fixture)->found = TRUE;
}

static void
set_up (Fixture *self, const void *unused)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  for (int32_t number = 1; number <= 3; number++)
    g_ptr_array_add (arguments, write_frame (number, "B G R left.B left.G left.R"));
  g_ptr_array_set_size (arguments, 1);
  *self =
      (Fixture){ hs_session_new (), hs_view_options_new (), hs_marks_finder_new (on_found, self) };
  g_object_set (self->options, "stereo", HS_STEREO_SIDE_BY_SIDE, "clipping", TRUE, "peaking", TRUE,
                "faults", TRUE, NULL);
  hs_session_open (self->session, arguments);
  AWAIT (hs_session_shown (self->session)->pictures != NULL
         && hs_clip_length (hs_session_listing (self->session)->clip) == 3);
}

static void
tear_down (Fixture *self, const void *unused)
{
  hs_marks_finder_free (self->finder);
  g_object_unref (self->options);
  g_object_unref (self->session);
}

/* As a canvas would: it draws again only when it is told that marks have come. */
static HsScene
await_marks (Fixture *self)
{
  for (;;)
    {
      HsScene scene =
          hs_scene_new (self->session, self->options, (HsViewport){ TRUE, 1 }, 800, 600);

      self->found = FALSE;
      hs_marks_finder_supply (self->finder, self->session, self->options, &scene);
      if (scene.marks[HS_EYE_LEFT] != NULL && scene.marks[HS_EYE_RIGHT] != NULL)
        return scene;
      AWAIT (self->found);
    }
}

static void
assert_legend (Fixture *self, HsEye eye, HsMarkKind kind, const char *expected)
{
  const HsScene scene = await_marks (self);
  g_autofree char *text = hs_marks_legend (&scene, eye, self->options, kind);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_legend (Fixture *self, const void *unused)
{
  assert_legend (self, HS_EYE_LEFT, HS_MARK_NAN, "11 NaN pixels");
  assert_legend (self, HS_EYE_RIGHT, HS_MARK_NAN, "1 NaN pixel");
  assert_legend (self, HS_EYE_RIGHT, HS_MARK_INFINITE, "1 infinite pixel");
  assert_legend (self, HS_EYE_RIGHT, HS_MARK_NEGATIVE, "");
  assert_legend (self, HS_EYE_RIGHT, HS_MARK_CLIPPED, "Clipped at +5 stops: 1 %");
  assert_legend (self, HS_EYE_RIGHT, HS_MARK_SHARP, "Focus peaking: medium");

  g_object_set (self->options, "swap-eyes", TRUE, "stereo", HS_STEREO_DIFFERENCE, NULL);
  assert_legend (self, HS_EYE_LEFT, HS_MARK_NAN, "1 NaN pixel");
  assert_legend (self, HS_EYE_LEFT, HS_MARK_SHARP, "No focus peaking on a difference");
  g_assert_null (await_marks (self).marks[HS_EYE_LEFT]->masks[HS_MARK_CLIPPED]);
}

static void
test_marks_follow_playback (Fixture *self, const void *unused)
{
  const HsShown *shown = hs_session_shown (self->session);
  int64_t now = 0;

  g_object_set (self->session, "keep-time", FALSE, NULL);
  hs_session_play (self->session, 1);
  for (int32_t i = 0; i < 7; i++)
    {
      const int64_t number = shown->number;
      const HsScene scene = await_marks (self);
      g_autoptr (HsPicture) next = NULL;

      g_assert_cmpint (scene.marks[HS_EYE_LEFT]->counts[HS_MARK_NAN], ==, number + 10);
      g_assert_cmpint (scene.marks[HS_EYE_RIGHT]->counts[HS_MARK_NAN], ==, number);
      AWAIT (
          (next = hs_session_picture_ahead (self->session, shown->pictures->eyes[HS_EYE_RIGHT], 1))
          != NULL);
      while (shown->number == number)
        {
          now += 10 * G_TIME_SPAN_MILLISECOND;
          hs_session_tick (self->session, now);
          g_main_context_iteration (NULL, FALSE);
        }
      g_assert_true (shown->pictures->eyes[HS_EYE_RIGHT] == next);
    }
}

/* Around the pixels of a kind's colour, above the legend and left of the inspector. */
static HsBox
find_on_screen (HsMarkKind kind)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  HsBox box = { INT32_MAX, INT32_MAX, -1, -1 };

  for (int32_t y = 100; y < 560; y++)
    for (int32_t x = 0; x < 860; x++)
      if (color_distance (screenshot_at (screen, x, y), hs_mark_color (kind) & 0xffffff)
          <= (kind == HS_MARK_SHARP ? 80 : 0))
        box = hs_box_union (box, (HsBox){ x, y, x, y });
  return box;
}

static HsBox
await_width (HsMarkKind kind, int64_t least, int64_t most, const char *what)
{
  for (const int64_t since = g_get_monotonic_time ();; desktop_keep_waiting (since, what))
    {
      const HsBox box = find_on_screen (kind);
      const int64_t width = hs_box_is_empty (box) ? 0 : hs_box_width (box);

      if (width >= least && width <= most)
        return box;
    }
}

static void
assert_concentric (HsBox a, HsBox b)
{
  g_assert_cmpint (ABS (a.x_min + a.x_max - b.x_min - b.x_max), <=, 4);
  g_assert_cmpint (ABS (a.y_min + a.y_max - b.y_min - b.y_max), <=, 4);
}

static void
test_window (const void *setting)
{
  g_autofree char *path = write_frame (1, NULL);
  g_autoptr (GSubprocess) program = desktop_launch ((const char *const[]){ HALFSTOP, path, NULL },
                                                    (const char *const[]){ setting, NULL });

  desktop_await_window ("a.1.exr");
  desktop_do ("key shift+x");

  /* The lamp is in the middle of the picture, which is fitted at about half its size. */
  const HsBox lamp = await_width (HS_MARK_CLIPPED, 50, 70, "the clipping warning");
  desktop_do ("key shift+x z");
  await_width (HS_MARK_CLIPPED, 0, 0, "the end of the warning");
  assert_concentric (await_width (HS_MARK_SHARP, 50, 70, "peaking"), lamp);
  desktop_do ("key z u");

  const HsBox ring = await_width (HS_MARK_NAN, 14, 18, "the NaN's ring");
  const double zoom = (double) hs_box_width (lamp) / 120;
  g_assert_cmpfloat_with_epsilon ((ring.x_min + ring.x_max - lamp.x_min - lamp.x_max) / 2.0,
                                  -500 * zoom, 10);

  desktop_do ("key shift+u");
  assert_concentric (await_width (HS_MARK_NAN, 24, 30, "the NaN from near"), lamp);
  desktop_do ("key shift+u");
  assert_concentric (await_width (HS_MARK_INFINITE, 24, 30, "the infinity"), lamp);
  desktop_do ("key alt+u");
  assert_concentric (await_width (HS_MARK_NAN, 24, 30, "the NaN again"), lamp);

  /* Left at the pointer, the loupe would cover the fault and not show it. */
  desktop_do ("mousemove %d %d key shift+z shift+u", (lamp.x_min + lamp.x_max) / 2,
              (lamp.y_min + lamp.y_max) / 2 - 90);
  assert_concentric (await_width (HS_MARK_INFINITE, 31, 50, "the infinity in the loupe"), lamp);

  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add ("/app/marks/legend", Fixture, NULL, set_up, test_legend, tear_down);
  g_test_add ("/app/marks/follow-playback", Fixture, NULL, set_up, test_marks_follow_playback,
              tear_down);
  g_test_add_data_func ("/app/marks/window/cairo", "GSK_RENDERER=cairo", test_window);
  g_test_add_data_func ("/app/marks/window/gl", "GSK_RENDERER=gl", test_window);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
