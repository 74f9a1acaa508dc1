/* Guides, pins and full screen in the real window, over a picture of one colour. */

#include "app/desktop.h"
#include "support/exr-builder.h"

#include <math.h>

#define BLUE 0x0000ffu
#define MASKED 0x000026u /* 15 % of it */
#define WHITE 0xffffffu
#define GREY 0xccccccu
#define GROUP "io/github/halfstop/Halfstop"

#define AWAIT(condition)                                                                           \
  for (const int64_t since = g_get_monotonic_time (); !(condition);)                               \
  desktop_keep_waiting (since, #condition)

static float
blue (const char *channel, int32_t x, int32_t y)
{
  return g_str_has_suffix (channel, "B") ? 1 : 0;
}

static char *
settings_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "glib-2.0", "settings", "keyfile", NULL);
}

static void
store_settings (const char *lines)
{
  g_autofree char *path = settings_path ();
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *text = g_strconcat ("[" GROUP "]\n", lines, NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static gboolean
settings_hold (const char *line)
{
  g_autofree char *path = settings_path ();
  g_autofree char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) && strstr (text, line) != NULL;
}

/* A clip of 400 × 300 whose `owner` is short in frame 1 and long in frame 2. */
static GSubprocess *
launch (const char *channels, const char *flag)
{
  static const char *const owners[] = { "I", "MMMMMMMMMMMMMMMMMMMMMMMMMMMMMM" };
  g_autofree char *first = support_path ("a.1.exr");

  for (size_t i = 0; i < G_N_ELEMENTS (owners); i++)
    {
      g_autoptr (GByteArray) more = g_byte_array_new ();

      builder_add_attribute (more, "owner", "string", owners[i], strlen (owners[i]));
      g_free (builder_write (
          i == 0 ? "a.1.exr" : "a.2.exr",
          &(BuilderSpec){ { 0, 0, 399, 299 }, .channels = channels, blue, .attributes = more }));
    }

  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, "--view=raw", first, flag, NULL },
                      (const char *const[]){ "GSETTINGS_BACKEND=keyfile", NULL });
  desktop_await_window ("a.1.exr");
  return program;
}

static void
quit (GSubprocess *program)
{
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

/* Around all the pixels of the picture, masked or not. */
static HsBox
find_picture (void)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  HsBox box = { screen->width, screen->height, -1, -1 };

  for (int32_t y = 0; y < screen->height; y++)
    for (int32_t x = 0; x < screen->width; x++)
      if (screenshot_at (screen, x, y) == BLUE
          || color_distance (screenshot_at (screen, x, y), MASKED) <= 1)
        box = (HsBox){ MIN (box.x_min, x), MIN (box.y_min, y), MAX (box.x_max, x),
                       MAX (box.y_max, y) };
  return box;
}

static HsBox
await_picture (double ratio, int64_t least_height)
{
  HsBox box;

  AWAIT ((box = find_picture (),
          hs_box_height (box) >= least_height
              && fabs ((double) hs_box_width (box) - ratio * (double) hs_box_height (box)) <= 4));
  return box;
}

/* Whether @color is within a pixel of the point that lies these shares across and down @box. */
static gboolean
has_color (HsBox box, double across, double down, uint32_t color)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  const int64_t x = box.x_min + lround (across * (double) hs_box_width (box));
  const int64_t y = box.y_min + lround (down * (double) hs_box_height (box));

  for (int64_t i = 0; i < 16; i++)
    if (color_distance (screenshot_at (screen, x - 2 + i % 4, y - 2 + i / 4), color) <= 1)
      return TRUE;
  return FALSE;
}

/* In 4:3, a frame of 2:1 leaves a sixth above it and a sixth below. */
static void
test_guides (void)
{
  store_settings ("guide-ratio=2.0\noutlines=false\n");

  g_autoptr (GSubprocess) program = launch (NULL, NULL);
  const HsBox box = await_picture (4.0 / 3, 300);

  g_assert_false (has_color (box, 0.3, 1.0 / 6, WHITE));
  desktop_do ("key m");
  AWAIT (has_color (box, 0.3, 1.0 / 6, WHITE) && has_color (box, 0.3, 5.0 / 6, WHITE));
  g_assert_true (has_color (box, 0.3, 0.1, BLUE));
  desktop_do ("key m shift+m");
  AWAIT (has_color (box, 0.3, 1.0 / 6, MASKED) && has_color (box, 0.3, 1.0 / 6, BLUE));
  AWAIT (has_color (box, 0.3, 5.0 / 6, MASKED) && has_color (box, 0.3, 5.0 / 6, BLUE));
  g_assert_false (has_color (box, 0.3, 0.18, MASKED));
  AWAIT (settings_hold ("guides=true") && settings_hold ("guide-mask=true"));
  quit (program);
}

/* Desqueezed to 2:1, with a square guide over its middle half. */
static void
test_marks_follow_the_guide (void)
{
  store_settings ("desqueeze=1.5\nguides=true\nguide-ratio=1.0\nsafe-areas=true\nthirds=true\n"
                  "center-mark=true\noutlines=false\n");

  g_autoptr (GSubprocess) program = launch (NULL, NULL);
  const HsBox box = await_picture (2, 300);
  const double arm = 9 / (double) hs_box_width (box);

  g_assert_true (has_color (box, 0.25, 0.2, WHITE));
  g_assert_true (has_color (box, 0.5, 0.035, GREY));
  g_assert_true (has_color (box, 0.75 - 0.035 / 2, 0.5, GREY));
  g_assert_true (has_color (box, 0.25 + 0.05 / 2 + arm, 0.95, GREY));
  g_assert_false (has_color (box, 0.5, 0.95, GREY));
  g_assert_true (has_color (box, 0.25 + 0.5 / 3, 0.2, GREY));
  g_assert_true (has_color (box, 0.5, 2.0 / 3, GREY));
  g_assert_true (has_color (box, 0.5 + arm, 0.5, WHITE));
  g_assert_false (has_color (box, 0.5, 0.5, WHITE));
  desktop_do ("key ctrl+r");
  AWAIT (settings_hold ("desqueeze=0"));
  quit (program);
}

static void
test_one_mask_for_two_eyes (void)
{
  store_settings ("guides=true\nguide-mask=true\nguide-ratio=2.0\noutlines=false\n");

  g_autoptr (GSubprocess) program = launch ("B G R left.B left.G left.R", "--stereo=blend");
  const HsBox box = await_picture (4.0 / 3, 300);

  g_assert_true (has_color (box, 0.3, 0.1, MASKED));
  quit (program);
}

/* Only the long value reaches so far across the top of the picture. */
static gboolean
shows_long_pin (HsBox box)
{
  g_autoptr (Screenshot) screen = desktop_look ();

  for (int32_t y = box.y_min; y < box.y_min + 60; y++)
    if (screenshot_at (screen, 350, y) != BLUE)
      return TRUE;
  return FALSE;
}

static void
test_pins (void)
{
  g_autoptr (GSubprocess) program = launch (NULL, NULL);
  const HsBox box = await_picture (4.0 / 3, 300);

  desktop_do ("key ctrl+f");
  desktop_type ("owner");
  desktop_do ("key Return shift+p");
  AWAIT (settings_hold ("pinned-attributes=['owner']"));
  g_assert_false (shows_long_pin (box));
  quit (program);

  g_autoptr (GSubprocess) again = launch (NULL, NULL);
  await_picture (4.0 / 3, 300);
  desktop_do ("key Right");
  AWAIT (shows_long_pin (box));
  desktop_do ("key Left");
  AWAIT (!shows_long_pin (box));
  quit (again);
}

/* Without a window manager the window keeps its size, which is that of the screen. */
static void
test_full_screen (void)
{
  store_settings ("pinned-attributes=['owner']\n");

  g_autoptr (GSubprocess) program = launch (NULL, NULL);
  const HsBox before = await_picture (4.0 / 3, 300);

  desktop_do ("key F11");
  const HsBox alone = await_picture (4.0 / 3, 700);
  g_assert_cmpint (ABS (alone.x_min + alone.x_max - 1279), <=, 2);
  desktop_do ("key space");
  AWAIT (shows_long_pin (alone));
  AWAIT (!shows_long_pin (alone));
  desktop_do ("key space Home");
  desktop_await_window ("a.1.exr");
  desktop_do ("key ctrl+g");
  AWAIT (!has_color (alone, 0.5, 0.95, BLUE));
  desktop_do ("key 2 Return");
  AWAIT (has_color (alone, 0.5, 0.95, BLUE));
  desktop_await_window ("a.2.exr");
  desktop_do ("key Escape");
  AWAIT (hs_box_equal (find_picture (), before));

  desktop_do ("key F11");
  await_picture (4.0 / 3, 700);
  quit (program);
  g_assert_false (settings_hold ("show-inspector=false"));
  g_assert_false (settings_hold ("outlines=false"));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/framing/guides", test_guides);
  g_test_add_func ("/app/framing/marks-follow-the-guide", test_marks_follow_the_guide);
  g_test_add_func ("/app/framing/one-mask-for-two-eyes", test_one_mask_for_two_eyes);
  g_test_add_func ("/app/framing/pins", test_pins);
  g_test_add_func ("/app/framing/full-screen", test_full_screen);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
