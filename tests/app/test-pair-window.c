/* The modes that need the real window: its keys, its pointer, its clock and its place on the
 * screen. */

#include "app/desktop.h"
#include "support/exr-builder.h"

enum
{
  LEFT = 0xff0000,
  RIGHT = 0x0000ff,
  ROW = 250
};

static float
pixel (const char *channel, int32_t x, int32_t y)
{
  return g_str_equal (channel, "left.R") || g_str_equal (channel, "B") ? 1 : 0;
}

/* Which eye a colour belongs to, in any view; else 0. */
static uint32_t
eye_of (uint32_t color)
{
  const int32_t redness = (int32_t) (color >> 16) - (int32_t) (color & 0xff);
  return redness > 64 ? LEFT : redness < -64 ? RIGHT : 0;
}

static void
await_at (int32_t x, int32_t y, uint32_t eye, const char *what)
{
  for (const int64_t since = g_get_monotonic_time (); eye_of (desktop_look_at (x, y)) != eye;)
    desktop_keep_waiting (since, what);
}

static GSubprocess *
launch (const char *mode)
{
  g_autofree char *path = builder_write (
      "a.exr",
      &(BuilderSpec){ { 0, 0, 95, 63 }, .channels = "B G R left.B left.G left.R", .pixel = pixel });
  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, "--view=raw", mode, path, NULL }, NULL);

  desktop_await_window ("a.exr");
  return program;
}

static void
test_wipe (void)
{
  g_autoptr (GSubprocess) program = launch ("--stereo=right");
  int32_t split = 200;

  await_at (split, ROW, RIGHT, "the right eye");
  desktop_do ("key w");
  await_at (split, ROW, LEFT, "the wipe");

  g_autoptr (Screenshot) screen = desktop_look ();
  while (screenshot_at (screen, split, ROW) == LEFT)
    split++;
  desktop_do ("mousemove %d %d mousedown 1 mousemove %d %d mousemove %d %d mouseup 1", split, ROW,
              split + 30, ROW, split + 100, ROW);
  await_at (split + 97, ROW, LEFT, "the dragged wipe");
  await_at (split + 103, ROW, RIGHT, "the end of the drag");
  desktop_do ("key shift+s");
  await_at (split + 97, ROW, RIGHT, "swapped eyes");
  desktop_do ("key ctrl+r");
  await_at (split - 3, ROW, LEFT, "the reset swap");
  await_at (split + 3, ROW, RIGHT, "the reset wipe");
  desktop_do ("key w");
  await_at (split - 3, ROW, RIGHT, "the mode before the wipe");
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

static void
test_flicker (void)
{
  g_autoptr (GSubprocess) program = launch ("--stereo=flicker");

  for (size_t i = 0; i < 4; i++)
    await_at (400, ROW, i % 2 == 0 ? LEFT : RIGHT, "the other eye's turn");
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

static void
test_weave (void)
{
  g_autoptr (GSubprocess) program = launch ("--stereo=checkerboard");

  await_at (400, ROW, LEFT, "the checkerboard");
  desktop_do ("getwindowfocus windowmove 301 0");
  await_at (900, ROW, LEFT, "the checkerboard in a window that moved across");
  desktop_do ("getwindowfocus windowmove 301 101");
  await_at (900, 680, LEFT, "the checkerboard in a window that moved down");
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/pair-window/wipes-swaps-and-resets", test_wipe);
  g_test_add_func ("/app/pair-window/flickers", test_flicker);
  g_test_add_func ("/app/pair-window/weaves-on-the-screens-pixels", test_weave);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
