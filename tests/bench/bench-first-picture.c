#include "app/desktop.h"
#include "bench/timing.h"
#include "support/exr-builder.h"

#include <signal.h>

/* What ACES (0.30, 0.10, 0.05) becomes in the default view, and what the bare window paints. */
#define PICTURE_COLOR 0xa72320u

enum
{
  ROUNDS = 11,
  POLL_MICROSECONDS = 2000,
  MAX_POLLS = 30000
};

static float
red (const char *channel, int32_t x, int32_t y)
{
  return channel[0] == 'R' ? 0.30f : channel[0] == 'G' ? 0.10f : 0.05f;
}

static void
await_picture (gboolean there)
{
  for (int32_t polls = 0;
       (color_distance (desktop_look_at (440, 380), PICTURE_COLOR) <= 1) != there; polls++)
    {
      g_assert_cmpint (polls, <, MAX_POLLS);
      g_usleep (POLL_MICROSECONDS);
    }
}

static double
time_to_picture (const char *program, const char *path, const char *setting)
{
  const int64_t start = g_get_monotonic_time ();
  g_autoptr (GSubprocess) child = desktop_launch ((const char *const[]){ program, path, NULL },
                                                  (const char *const[]){ setting, NULL });

  await_picture (TRUE);
  const double milliseconds = (double) (g_get_monotonic_time () - start) / 1000;
  g_usleep (300000); /* the driver writes its cache */
  g_subprocess_send_signal (child, SIGTERM);
  g_subprocess_wait (child, NULL, NULL);
  await_picture (FALSE);
  return milliseconds;
}

static void
compare (const char *path, const char *title, const char *setting)
{
  double ours[ROUNDS + 1], bare[ROUNDS + 1];

  for (size_t i = 0; i <= ROUNDS; i++)
    {
      ours[i] = time_to_picture (HALFSTOP, path, setting);
      bare[i] = time_to_picture (BARE_WINDOW, NULL, setting);
    }

  const double our_median = timing_median (ours + 1, ROUNDS);
  const double bare_median = timing_median (bare + 1, ROUNDS);
  g_test_message ("first picture of a 4096x2160 frame, %s: %.0f ms; %.2f times a bare GtkGLArea "
                  "window (%.0f ms)",
                  title, our_median, our_median / bare_median, bare_median);
}

static void
bench_first_picture (void)
{
  g_autofree char *path =
      builder_write ("frame.exr", &(BuilderSpec){ { 0, 0, 4095, 2159 }, .pixel = red });

  desktop_start (1280, 720);
  compare (path, "with the driver's shader cache", "MESA_SHADER_CACHE_DISABLE=false");
  compare (path, "without it", "MESA_SHADER_CACHE_DISABLE=true");
  compare (path, "both composed with OpenGL", "GSK_RENDERER=gl");
  compare (path, "both composed with cairo", "GSK_RENDERER=cairo");
  desktop_stop ();
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/first-picture", bench_first_picture);
  return g_test_run ();
}
