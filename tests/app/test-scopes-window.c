/* Reads each scope off the screen of the real window, by the place of its trace on its paper. */

#include "app/desktop.h"
#include "support/exr-builder.h"

#include <math.h>

enum
{
  PAPER = 0x0f0f0f,
  PAGE_LEFT = 880,
  PAGE_TOP = 115,
};

typedef enum
{
  RED,
  GREEN,
  BLUE,
  WHITE,
} Ink;

/* In ACES: +2, 0 and −2 stops. */
static float
pixel (const char *channel, int32_t x, int32_t y)
{
  return channel[0] == 'R' ? 0.72f : channel[0] == 'G' ? 0.18f : 0.045f;
}

static gboolean
is_ink (uint32_t color, Ink ink)
{
  const int32_t rgb[] = { (int32_t) (color >> 16), (int32_t) (color >> 8 & 255),
                          (int32_t) (color & 255) };

  if (ink == WHITE)
    return MIN (MIN (rgb[0], rgb[1]), rgb[2]) > 225;
  return rgb[ink] > MAX (rgb[(ink + 1) % 3], rgb[(ink + 2) % 3]) + 50;
}

static HsBox
find_paper (const Screenshot *screen)
{
  HsBox box = { INT32_MAX, INT32_MAX, 0, 0 };

  for (int32_t y = PAGE_TOP; y < screen->height; y++)
    for (int32_t x = PAGE_LEFT; x < screen->width; x++)
      if (screenshot_at (screen, x, y) == PAPER)
        box = hs_box_union (box, (HsBox){ x, y, x, y });
  return box;
}

/* Whether all such ink is centred there, in shares of the paper from its bottom left. */
static gboolean
has_ink_at (Ink ink, double across, double up)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  const HsBox paper = find_paper (screen);
  double count = 0, right = 0, high = 0;

  for (int32_t y = paper.y_min; y <= paper.y_max; y++)
    for (int32_t x = paper.x_min; x <= paper.x_max; x++)
      if (is_ink (screenshot_at (screen, x, y), ink))
        {
          count++;
          right += (x + 0.5 - paper.x_min) / (double) hs_box_width (paper);
          high += (paper.y_max + 0.5 - y) / (double) hs_box_height (paper);
        }
  return count > 0 && fabs (right / count - across) < 0.007 && fabs (high / count - up) < 0.007;
}

static void
await_ink (Ink ink, double across, double up, const char *what)
{
  for (const int64_t since = g_get_monotonic_time (); !has_ink_at (ink, across, up);)
    desktop_keep_waiting (since, what);
}

static gboolean
has_paper (void)
{
  g_autoptr (Screenshot) screen = desktop_look ();
  return hs_box_width (find_paper (screen)) > 200;
}

static void
await_paper (gboolean wanted, const char *what)
{
  for (const int64_t since = g_get_monotonic_time (); has_paper () != wanted;)
    desktop_keep_waiting (since, what);
}

static GSubprocess *
launch (BuilderPixel color)
{
  g_autofree char *path =
      builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 95, 63 }, .pixel = color });
  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, path, NULL },
                      (const char *const[]){ "GSETTINGS_BACKEND=keyfile", NULL });

  desktop_await_window ("a.exr");
  return program;
}

static void
quit (GSubprocess *program)
{
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
  g_object_unref (program);
}

static void
await_parade (void)
{
  await_ink (RED, 1 / 6.0, 0.6, "the parade's red");
  await_ink (GREEN, 3 / 6.0, 0.5, "the parade's green");
  await_ink (BLUE, 5 / 6.0, 0.4, "the parade's blue");
}

static void
test_levels (void)
{
  GSubprocess *program = launch (pixel);

  desktop_do ("key h");
  /* ST 2065-1 gives the weights. */
  await_ink (WHITE, 0.5, 0.5 + log2 (4 * 0.34397 + 0.72817 - 0.07213 / 4) / 20, "the waveform");
  desktop_do ("key shift+h");
  await_parade ();
  quit (program);

  program = launch (pixel);
  await_parade ();
  desktop_do ("key shift+h");
  await_ink (RED, 0.6, 0.5, "the histogram's red");
  await_ink (BLUE, 0.4, 0.5, "the histogram's blue");
  desktop_do ("key h");
  await_paper (FALSE, "the attributes");
  desktop_do ("key ctrl+i key h");
  await_ink (RED, 0.6, 0.5, "the scopes in an inspector that was hidden");
  desktop_do ("key h");
  for (const int64_t since = g_get_monotonic_time (); !is_ink (desktop_look_at (950, 600), RED);)
    desktop_keep_waiting (since, "the picture in the inspector's place");
  desktop_do ("key alt+5");
  await_paper (TRUE, "the fifth page");
  quit (program);
}

/* ACEScg (0.18, 0.18, 1.44), by the matrix of S-2014-004. */
static float
blue_pixel (const char *channel, int32_t x, int32_t y)
{
  return 0.18f + 1.26f * (channel[0] == 'R' ? 0.16387f : channel[0] == 'G' ? 0.09553f : 1.0015f);
}

static void
test_vectorscope (void)
{
  GSubprocess *program = launch (blue_pixel);

  desktop_do ("key h");
  await_paper (TRUE, "the scopes");
  desktop_do ("key shift+h key shift+h key shift+h");
  /* Three stops of blue are a Cb of 1.5 and a Cr of −0.138, on a paper 6.5 stops wide. */
  await_ink (BLUE, 0.5 + 1.5 / 6.5, 0.5 - 0.138 / 6.5, "the vectorscope");
  quit (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/scopes-window/levels-keys-and-memory", test_levels);
  g_test_add_func ("/app/scopes-window/vectorscope", test_vectorscope);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
