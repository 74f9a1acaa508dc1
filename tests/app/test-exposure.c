/* False colour, the loupe and the region, as the window draws them. */

#include "analysis/stops.h"
#include "app/desktop.h"
#include "support/exr-builder.h"

/* ACES 0.18 and 1 in the default view, by OpenColorIO. */
#define GREY 0x5b5b5bu
#define WHITE 0xcfcfcfu

enum
{
  X = 440,
  Y = 340,
  REACH = 60
};

/* So fine that only a view at 1:1 can show it. Its mean is +1.7 stops. */
static float
checks (const char *channel, int32_t x, int32_t y)
{
  return (x + y) % 2 == 0 ? 0.18f : 1;
}

static uint32_t
band (int32_t stops)
{
  return hs_band_colors[HS_BAND_REACH + stops];
}

/* Whether the pixels around the pointer alternate between two colours. */
static gboolean
shows_checks (uint32_t a, uint32_t b)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  const int32_t phase = color_distance (screenshot_at (screen, X, Y), a) <= 1 ? 0 : 1;

  for (int32_t y = Y - REACH; y < Y + REACH; y++)
    for (int32_t x = X - REACH; x < X + REACH; x++)
      if (color_distance (screenshot_at (screen, x, y), (x + y + phase) % 2 == 0 ? a : b) > 1)
        return FALSE;
  return TRUE;
}

/* Whether some column has every band, from the brightest down. */
static gboolean
shows_legend (void)
{
  g_autoptr (Screenshot) screen = desktop_look ();

  for (int32_t x = X; x < screen->width; x++)
    for (int32_t y = 0, next = HS_BAND_REACH; y < screen->height; y++)
      if (screenshot_at (screen, x, y) == band (next) && --next < -HS_BAND_REACH)
        return TRUE;
  return FALSE;
}

/* Whether a white line crosses the pointer's row within a few pixels of @x. */
static gboolean
shows_line (int32_t x)
{
  g_autoptr (Screenshot) screen = desktop_look ();

  for (int32_t near = x - 3; near <= x + 3; near++)
    if (screenshot_at (screen, near, Y) == 0xffffff
        && screenshot_at (screen, near, Y + 20) == 0xffffff)
      return TRUE;
  return FALSE;
}

#define AWAIT(condition)                                                                           \
  for (const int64_t since = g_get_monotonic_time (); !(condition);)                               \
  desktop_keep_waiting (since, #condition)

static void
use_region (void)
{
  desktop_do ("mousemove 400 300 keydown shift mousedown 1 mousemove 450 350 mousemove 500 400 "
              "mouseup 1 keyup shift");
  AWAIT (shows_line (400) && shows_line (500));
  desktop_do ("key ctrl+Left ctrl+Left ctrl+Left ctrl+Left");
  AWAIT (!shows_line (400) && !shows_line (500));
  desktop_do ("key ctrl+Right ctrl+Right ctrl+Right ctrl+Right");
  AWAIT (shows_line (400) && shows_line (500));
  desktop_do ("key Escape");
  AWAIT (!shows_line (400) && !shows_line (500));
}

static void
test_aids (const void *setting)
{
  g_autofree char *path =
      builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 2799, 1599 }, .pixel = checks });
  g_autoptr (GSubprocess) program = desktop_launch ((const char *const[]){ HALFSTOP, path, NULL },
                                                    (const char *const[]){ setting, NULL });

  desktop_await_window ("a.exr");
  desktop_do ("mousemove %d %d key x", X, Y);
  AWAIT (shows_checks (band (2), band (2)) && shows_legend ());
  desktop_do ("key shift+z");
  AWAIT (shows_checks (band (0), band (2)));
  desktop_do ("key x");
  AWAIT (shows_checks (GREY, WHITE) && !shows_legend ());
  desktop_do ("key shift+z");
  AWAIT (!shows_checks (GREY, WHITE));
  use_region ();

  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/app/exposure/draws-its-aids/cairo", "GSK_RENDERER=cairo", test_aids);
  g_test_add_data_func ("/app/exposure/draws-its-aids/gl", "GSK_RENDERER=gl", test_aids);
  g_test_add_data_func ("/app/exposure/draws-its-aids/scale-2", "GDK_SCALE=2", test_aids);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
