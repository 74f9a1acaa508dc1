#include "app/desktop.h"
#include "install/staging.h"
#include "support/exr-builder.h"

#include <signal.h>

#define PATIENCE (90 * G_TIME_SPAN_SECOND)

/* What OpenColorIO's ACES SDR view makes of the two halves. */
#define BRICK 0xa72320
#define WHITE 0xcfcfcf

static float
brick_over_white (const char *channel, int32_t x, int32_t y)
{
  return y >= 100 ? 1 : channel[0] == 'R' ? 0.30f : channel[0] == 'G' ? 0.10f : 0.05f;
}

static void
keep_waiting (int64_t since)
{
  g_assert_cmpint (g_get_monotonic_time () - since, <, PATIENCE);
  g_usleep (G_USEC_PER_SEC / 4);
}

static GdkPixbuf *
take_screenshot (const char *runtime)
{
  g_autofree char *scratch = support_path (".");
  g_autofree char *path = support_path ("screen.png");

  g_free (output_of ("env", "-C", scratch, runtime, "WAYLAND_DISPLAY=test", "sh", "-c",
                     "weston-screenshooter && mv wayland-screenshot*.png screen.png"));
  return read_picture (path, "png");
}

/* Whether the screen's middle column has a tall run of each colour, the right way up. */
static gboolean
shows_picture (const GdkPixbuf *screen, int32_t least)
{
  const int x = gdk_pixbuf_get_width (screen) / 2;
  int32_t brick = 0, white = 0;

  for (int y = 0; y < gdk_pixbuf_get_height (screen); y++)
    {
      const uint8_t *pixel = gdk_pixbuf_read_pixels (screen)
                             + (ptrdiff_t) y * gdk_pixbuf_get_rowstride (screen)
                             + (ptrdiff_t) x * gdk_pixbuf_get_n_channels (screen);
      const uint32_t color = (uint32_t) (pixel[0] << 16 | pixel[1] << 8 | pixel[2]);

      brick += color_distance (color, BRICK) <= 1;
      white += brick >= least && color_distance (color, WHITE) <= 1;
    }
  return white >= least;
}

static void
test_shows_a_frame (const void *data)
{
  const int32_t scale = GPOINTER_TO_INT (data);
  /* The path of a socket must be shorter than those of the scratch folder. */
  g_autofree char *folder = g_dir_make_tmp ("halfstop-XXXXXX", NULL);
  g_autofree char *runtime = g_strconcat ("XDG_RUNTIME_DIR=", folder, NULL);
  g_autofree char *socket = g_build_filename (folder, "test", NULL);
  g_autofree char *scale_flag = g_strdup_printf ("--scale=%d", scale);
  g_autofree char *frame =
      builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 399, 199 }, .pixel = brick_over_white });
  const char *const environment[] = { runtime, "WAYLAND_DISPLAY=test", "GDK_BACKEND=wayland",
                                      NULL };
  /* --debug allows screenshots. */
  g_autoptr (GSubprocess) weston = desktop_launch (
      (const char *const[]){ "weston", "--backend=headless-backend.so", "--idle-time=0",
                             "--use-pixman", "--no-config", "--debug", "--log=/dev/null",
                             "--socket=test", "--width=1400", "--height=860", scale_flag, NULL },
      environment);
  const int64_t since = g_get_monotonic_time ();

  while (!g_file_test (socket, G_FILE_TEST_EXISTS))
    keep_waiting (since);

  g_autoptr (GSubprocess) program =
      desktop_launch ((const char *const[]){ HALFSTOP, frame, NULL }, environment);
  for (gboolean shown = FALSE; !shown;)
    {
      keep_waiting (since);
      g_assert_nonnull (g_subprocess_get_identifier (program));

      g_autoptr (GdkPixbuf) screen = take_screenshot (runtime);
      g_assert_cmpint (gdk_pixbuf_get_width (screen), ==, (int64_t) 1400 * scale);
      shown = shows_picture (screen, 90 * scale);
    }

  g_subprocess_send_signal (program, SIGTERM);
  g_assert_true (g_subprocess_wait (program, NULL, NULL));
  g_subprocess_send_signal (weston, SIGTERM);
  g_assert_true (g_subprocess_wait (weston, NULL, NULL));
  g_free (output_of ("rm", "-r", folder));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/install/wayland/shows-a-frame-at-scale-1", GINT_TO_POINTER (1),
                        test_shows_a_frame);
  g_test_add_data_func ("/install/wayland/shows-a-frame-at-scale-2", GINT_TO_POINTER (2),
                        test_shows_a_frame);
  return g_test_run ();
}
