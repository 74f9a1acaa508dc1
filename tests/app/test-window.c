#include "app/desktop.h"
#include "color/oracle.h"
#include "support/exr-builder.h"

#include <math.h>

#define SELECTED_ROW 0x434343u
#define OUTLINE 0xebebebu

enum
{
  WIDTH = 96,
  HEIGHT = 64
};

static const HsBox whole = { -5, 7, WIDTH - 6, HEIGHT + 6 };

/* Twelve stops across, hues down. The left eye is two stops darker. */
static float
scene (const char *channel, int32_t x, int32_t y)
{
  const char letter = channel[strlen (channel) - 1];
  const int32_t period = letter == 'R' ? 3 : letter == 'G' ? 5 : 7;

  return ldexpf ((float) (8 + (y - whole.y_min) % period * 3),
                 (x - whole.x_min) / 8 - (strlen (channel) > 1 ? 13 : 11));
}

typedef struct
{
  const char *prefix; /* of the eye's channels */
  float gain;
} Look;

static uint32_t
expected_color (Look look, int32_t column, int32_t row)
{
  float rgb[3];
  uint32_t color = 0;

  for (size_t i = 0; i < 3; i++)
    {
      g_autofree char *channel = g_strdup_printf ("%s%c", look.prefix, "RGB"[i]);
      rgb[i] = scene (channel, whole.x_min + column, whole.y_min + row) * look.gain;
    }
  oracle_apply (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, rgb);
  for (size_t i = 0; i < 3; i++)
    color = color << 8 | (uint32_t) lroundf (rgb[i] * 255);
  return color;
}

static gboolean
shows_at (const Screenshot *screen, const uint32_t *expected, int32_t left, int32_t top,
          int32_t stretch)
{
  for (int32_t y = 0; y < HEIGHT; y++)
    for (int32_t x = WIDTH * stretch - 1; x >= 0; x--)
      if (color_distance (screenshot_at (screen, left + x, top + y),
                          expected[y * WIDTH + x / stretch])
          > 1)
        return FALSE;
  return TRUE;
}

/* Waits until every pixel is on the screen within 1/255 of OpenColorIO's CPU result, one device
 * pixel high and @stretch wide. Returns where. */
static HsBox
await_picture (Look look, int32_t stretch)
{
  uint32_t expected[WIDTH * HEIGHT];

  for (int32_t i = 0; i < WIDTH * HEIGHT; i++)
    expected[i] = expected_color (look, i % WIDTH, i / WIDTH);
  for (const int64_t since = g_get_monotonic_time ();; desktop_keep_waiting (since, "the picture"))
    {
      /* The key does nothing until the frame has loaded. */
      desktop_do ("key 1");
      g_autoptr (Screenshot) screen = desktop_look ();
      for (int32_t y = 0; y + HEIGHT <= screen->height; y++)
        for (int32_t x = 0; x + WIDTH * stretch <= screen->width; x++)
          if (shows_at (screen, expected, x, y, stretch))
            return (HsBox){ x, y, x + WIDTH * stretch - 1, y + HEIGHT - 1 };
    }
}

static char *
write_frame (const char *name, const char *channels, const char *reel)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "focalLength", "float", &(float){ 50 }, 4);
  builder_add_attribute (attributes, "reelName", "string", reel, strlen (reel));
  return builder_write (name, &(BuilderSpec){ whole, .channels = channels, .pixel = scene,
                                              .attributes = attributes });
}

static GSubprocess *
open_frame (const char *path, const char *title, const char *const *environment)
{
  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, path, NULL }, environment);

  desktop_await_window (title);
  desktop_do ("mousemove 640 10");
  return program;
}

/* Searches for the attribute, and waits for its row to be selected. Returns the row's height on the
 * screen. */
static int32_t
find_row (const char *name)
{
  for (const int64_t since = g_get_monotonic_time ();; desktop_keep_waiting (since, name))
    {
      desktop_do ("key ctrl+f");
      desktop_type (name);
      desktop_do ("key Return sleep 0.5");

      g_autoptr (Screenshot) screen = desktop_look ();
      for (int32_t y = 110; y < 240; y++)
        if (color_distance (screenshot_at (screen, 890, y), SELECTED_ROW) <= 2
            && color_distance (screenshot_at (screen, 890, y + 12), SELECTED_ROW) <= 2)
          return y + 8;
    }
}

static void
edit (const char *name, const char *text)
{
  find_row (name);
  desktop_do ("key F2");
  desktop_type (text);
  desktop_do ("key Return");
}

static void
assert_header_has (const char *path, const char *line)
{
  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
  assert_contains (run->out, line);
}

static void
quit (GSubprocess *program)
{
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
  g_object_unref (program);
}

static void
look_edit_and_save (const char *const *environment)
{
  const size_t pixel_bytes = (size_t) HEIGHT * (8 + WIDTH * 6);
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  g_autoptr (GBytes) before = support_read (path);
  GSubprocess *program = open_frame (path, "a.exr", environment);

  await_picture ((Look){ "", 1 }, 1);
  desktop_do ("key e e");
  await_picture ((Look){ "", 2 }, 1);

  desktop_do ("mousemove 1200 %d click --repeat 2 --delay 60 1", find_row ("reelName"));
  desktop_type ("a longer name, big free grade"); /* of letters that are keys elsewhere */
  desktop_do ("key Return");
  desktop_await_window ("a.exr •");
  edit ("focalLength", "32,5mm");
  desktop_do ("mousemove 300 300 click 1 key ctrl+s");
  desktop_await_window ("a.exr");
  await_picture ((Look){ "", 2 }, 1);
  quit (program);

  g_autoptr (GBytes) after = support_read (path);
  assert_header_has (path, "reelName (type string): \"a longer name, big free grade\"\n");
  assert_header_has (path, "focalLength (type float): 32.5\n");
  g_assert_cmpmem (
      (const char *) g_bytes_get_data (before, NULL) + g_bytes_get_size (before) - pixel_bytes,
      pixel_bytes,
      (const char *) g_bytes_get_data (after, NULL) + g_bytes_get_size (after) - pixel_bytes,
      pixel_bytes);
}

/* GTK composes the window with OpenGL on a graphics card, and with cairo here unless it is told. */
static void
test_gl (void)
{
  look_edit_and_save ((const char *const[]){ "GSK_RENDERER=gl", NULL });
}

/* With desktop OpenGL held at 2.1, only OpenGL ES can have drawn the picture. */
static void
test_gles (void)
{
  look_edit_and_save ((const char *const[]){ "GDK_DEBUG=gl-gles", "MESA_GL_VERSION_OVERRIDE=2.1",
                                             "GSK_RENDERER=gl", NULL });
}

static void
test_decimal_comma (void)
{
  g_autofree char *locales = g_strconcat ("LOCPATH=", support_use_decimal_comma (), NULL);

  look_edit_and_save ((const char *const[]){ locales, "LC_ALL=de_DE.UTF-8", NULL });
  g_unsetenv ("LOCPATH");
}

static void
test_device_pixels (const void *renderer)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");

  desktop_stop ();
  desktop_start (2560, 1440);
  GSubprocess *program =
      open_frame (path, "a.exr", (const char *const[]){ "GDK_SCALE=2", renderer, NULL });
  const HsBox box = await_picture ((Look){ "", 1 }, 1);
  g_autoptr (Screenshot) screen = desktop_look ();

  /* The outline is the one ring of device pixels around the picture. */
  for (int32_t y = box.y_min; y <= box.y_max; y++)
    {
      g_assert_cmpint (color_distance (screenshot_at (screen, box.x_min - 1, y), OUTLINE), <=, 1);
      g_assert_cmpint (color_distance (screenshot_at (screen, box.x_max + 1, y), OUTLINE), <=, 1);
      g_assert_cmpint (color_distance (screenshot_at (screen, box.x_max + 2, y), OUTLINE), >, 100);
    }
  for (int32_t x = box.x_min; x <= box.x_max; x++)
    {
      g_assert_cmpint (color_distance (screenshot_at (screen, x, box.y_min - 1), OUTLINE), <=, 1);
      g_assert_cmpint (color_distance (screenshot_at (screen, x, box.y_max + 1), OUTLINE), <=, 1);
    }
  quit (program);
  desktop_stop ();
  desktop_start (1280, 720);
}

static void
test_edit_shows_at_once (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  edit ("pixelAspectRatio", "2");
  await_picture ((Look){ "", 1 }, 2);
  desktop_do ("key ctrl+z");
  await_picture ((Look){ "", 1 }, 1);
  desktop_do ("key ctrl+shift+z");
  await_picture ((Look){ "", 1 }, 2);
  desktop_do ("key ctrl+z");
  quit (program);
}

static void
test_stereo_and_drag (void)
{
  g_autofree char *path = write_frame ("\xe9t\xe9 <b>&.dat", "B G R left.B left.G left.R", "A001");
  GSubprocess *program = open_frame (path, "\\xe9t\\xe9 <b>&.dat", NULL);
  const HsBox left = await_picture ((Look){ "left.", 1 }, 1);

  desktop_do ("mousemove 300 300 mousedown 1 mousemove 310 290 mousemove 337 279 mouseup 1 key s");
  const HsBox right = await_picture ((Look){ "", 1 }, 1);
  g_assert_cmpint (right.x_min - left.x_min, ==, 37);
  g_assert_cmpint (right.y_min - left.y_min, ==, -21);

  desktop_do ("key s");
  g_assert_cmpint (await_picture ((Look){ "left.", 1 }, 1).x_max, <,
                   await_picture ((Look){ "", 1 }, 1).x_min);
  quit (program);
}

static void
test_without_opengl (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  GSubprocess *program =
      open_frame (path, "a.exr", (const char *const[]){ "GDK_DEBUG=gl-disable", NULL });

  edit ("reelName", "B002");
  desktop_await_window ("a.exr •");
  desktop_do ("key ctrl+s");
  quit (program); /* while the save may still be running */
  assert_header_has (path, "\"B002\"");
}

static void
test_asks_before_leaving (void)
{
  g_autofree char *first = write_frame ("a.1.exr", NULL, "A001");
  g_autofree char *second = write_frame ("a.2.exr", NULL, "A001");
  g_autofree char *pattern = support_path ("a.#.exr");
  g_autofree char *other = write_frame ("b.exr", NULL, "B001");
  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, pattern, other, NULL }, NULL);

  /* Edits stay with their frames within a clip, and are saved together on leaving it. */
  desktop_await_window ("a.1.exr");
  edit ("reelName", "kept");
  desktop_do ("key Escape Right");
  desktop_await_window ("a.2.exr •");
  edit ("focalLength", "75");
  desktop_do ("key Escape Page_Down");
  desktop_await_dialog ();
  desktop_do ("key Return");
  desktop_await_window ("b.exr");

  /* Text that was typed and not yet entered counts as an edit. */
  find_row ("reelName");
  desktop_do ("key F2");
  desktop_type ("dropped");
  desktop_do ("key ctrl+q");
  desktop_await_dialog ();
  desktop_do ("key alt+d");
  desktop_await_exit (program);
  g_object_unref (program);
  assert_header_has (first, "\"kept\"");
  assert_header_has (second, "\"A001\"");
  assert_header_has (second, "focalLength (type float): 75\n");
  assert_header_has (other, "\"B001\"");
}

static void
test_changed_on_disk (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  edit ("focalLength", "85");
  desktop_await_window ("a.exr •");
  g_free (write_frame ("a.exr", NULL, "by another program"));
  desktop_do ("key ctrl+s");
  desktop_await_dialog ();
  assert_header_has (path, "focalLength (type float): 50\n");
  desktop_do ("key Return");
  desktop_await_window ("a.exr •");
  await_picture ((Look){ "", 1 }, 1);
  desktop_do ("key ctrl+s");
  desktop_await_window ("a.exr");
  quit (program);
  assert_header_has (path, "focalLength (type float): 85\n");
  assert_header_has (path, "\"by another program\"");
}

static void
save_as (const char *path)
{
  desktop_do ("key ctrl+shift+s");
  desktop_await_window ("Save As");
  desktop_do ("sleep 1 key ctrl+a");
  desktop_type (path);
  desktop_do ("sleep 1 key Return");
}

static void
test_save_as (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  g_autofree char *other = write_frame ("b.exr", NULL, "another frame");
  g_autofree char *copy = support_path ("c.exr");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  edit ("reelName", "edited");
  desktop_await_window ("a.exr •");
  save_as (other);
  desktop_await_dialog ();
  desktop_do ("sleep 0.5 key Return");
  desktop_await_window ("Destroy the Other File?");
  desktop_do ("sleep 0.5 key Return sleep 0.5");

  desktop_await_window ("a.exr •");
  save_as (copy);
  desktop_await_window ("c.exr");
  quit (program);
  assert_header_has (path, "\"A001\"");
  assert_header_has (other, "\"another frame\"");
  assert_header_has (copy, "\"edited\"");
}

static void
test_refused_value (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  edit ("focalLength", "35 metrs");
  desktop_do ("key ctrl+s ctrl+q");
  desktop_await_dialog ();
  desktop_do ("key alt+d");
  desktop_await_exit (program);
  g_object_unref (program);
  assert_header_has (path, "focalLength (type float): 50\n");
}

static void
test_add_and_remove (void)
{
  g_autofree char *path = write_frame ("a.exr", NULL, "A001");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  find_row ("reelName");
  desktop_do ("key Delete ctrl+n");
  desktop_await_dialog ();
  desktop_type ("framesPerSecond\r23.976\r");
  desktop_await_window ("a.exr •");
  await_picture ((Look){ "", 1 }, 1);
  desktop_do ("key ctrl+s");
  desktop_await_window ("a.exr");
  quit (program);

  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
  assert_contains (run->out, "framesPerSecond (type rational): 24000/1001");
  g_assert_null (strstr (run->out, "reelName"));
}

static void
test_drop_and_recent (void)
{
  g_autofree char *path = write_frame ("кадр #1.exr", NULL, "A001");
  GSubprocess *program = open_frame (NULL, "Halfstop", NULL);
  g_autoptr (GSubprocess) source =
      desktop_launch ((const char *const[]){ DRAG_SOURCE, path, NULL }, NULL);

  desktop_await_window ("drag-source");
  /* A window that is still starting misses a drag. */
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("кадр #1.exr");
       desktop_keep_waiting (since, "the drop"))
    {
      desktop_do ("mousemove 50 50 mousedown 1");
      for (int32_t step = 1; step <= 6; step++)
        desktop_do ("sleep 0.2 mousemove %d %d", 50 + step * 90, 50 + step * 60);
      desktop_do ("sleep 0.5 mouseup 1 sleep 1");
    }
  desktop_await_window ("кадр #1.exr");
  g_subprocess_force_exit (source);
  await_picture ((Look){ "", 1 }, 1);
  quit (program);

  program = open_frame (NULL, "Halfstop", NULL);
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("кадр #1.exr");
       desktop_keep_waiting (since, "the recent file"))
    desktop_do (
        "key Escape mousemove 147 28 click 1 sleep 1 mousemove 140 82 sleep 0.2 click 1 sleep 1");
  desktop_await_window ("кадр #1.exr");
  quit (program);
}

static void
test_demo_from_empty_state (void)
{
  GSubprocess *program = open_frame (NULL, "Halfstop", NULL);

  desktop_do ("sleep 1 key alt+d");
  desktop_await_window ("salt-flat.1001.exr");
  desktop_do ("key End");
  desktop_await_window ("salt-flat.1024.exr");
  quit (program);
}

static void
test_transport (void)
{
  for (int32_t i = 998; i <= 1004; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%d.exr", i);
      g_free (write_frame (name, NULL, "A001"));
    }

  g_autofree char *folder = support_path ("");
  GSubprocess *program = desktop_launch (
      (const char *const[]){ HALFSTOP, "--frame=999", "--fps=23.976", folder, NULL }, NULL);
  desktop_await_window ("a.999.exr");
  desktop_do ("key Right i Right Right o shift+l Home");
  desktop_await_window ("a.1000.exr");
  desktop_do ("key space");
  desktop_await_window ("a.1002.exr");
  desktop_do ("key j");
  desktop_await_window ("a.1000.exr");
  desktop_do ("key ctrl+g sleep 1");
  desktop_type ("1003\r");
  desktop_await_window ("a.1003.exr");
  desktop_do ("sleep 0.5 key shift+i shift+l l");
  desktop_await_window ("a.###.exr");
  desktop_do ("key k mousemove 400 657 mousedown 1 mousemove 300 657 mousemove 5 657 mouseup 1");
  desktop_await_window ("a.998.exr");
  await_picture ((Look){ "", 1 }, 1);
  quit (program);
}

static void
test_misuse (void)
{
  g_autoptr (SupportRun) rate = support_run (HALFSTOP, "--fps=0", NULL);
  g_autoptr (SupportRun) frame = support_run (HALFSTOP, "--frame=1.5", NULL);
  g_autoptr (SupportRun) view = support_run (HALFSTOP, "--view=sepia", NULL);
  g_autoptr (SupportRun) exposure = support_run (HALFSTOP, "--exposure=nan", NULL);

  g_assert_cmpint (view->status, ==, 2);
  assert_contains (view->err, "aces-sdr, un-tone-mapped, log, raw");
  g_assert_cmpint (exposure->status, ==, 2);
  g_assert_cmpint (rate->status, ==, 2);
  g_assert_cmpint (frame->status, ==, 2);
}

static void
test_left_column (void)
{
  g_autofree char *path = write_frame ("a.exr", "B G R left.B left.G left.R", "A001");
  GSubprocess *program = open_frame (path, "a.exr", NULL);

  find_row ("focalLength");
  desktop_do ("key Left F2");
  desktop_type ("35");
  desktop_do ("key Return");
  find_row ("reelName");
  desktop_do ("key F2");
  desktop_type ("B002");
  desktop_do ("key shift+Return");
  desktop_await_window ("a.exr •");
  desktop_do ("key ctrl+s");
  desktop_await_window ("a.exr");
  assert_header_has (path, "\nleft.focalLength (type float): 35\n");
  assert_header_has (path, "\nfocalLength (type float): 50\n");
  assert_header_has (path, "\nleft.reelName (type string): \"A001\"\n");
  assert_header_has (path, "\nreelName (type string): \"B002\"\n");

  /* By mouse: a value that equals the right eye's is left out. */
  desktop_do ("mousemove 1110 %d click --repeat 2 --delay 20 1", find_row ("focalLength"));
  desktop_type ("50");
  desktop_do ("key Return");
  find_row ("left.reelName");
  desktop_do ("key Delete");
  desktop_await_window ("a.exr •");
  desktop_do ("key ctrl+s");
  desktop_await_window ("a.exr");
  quit (program);

  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
  g_assert_null (strstr (run->out, "\nleft."));
  assert_contains (run->out, "\nreelName (type string): \"B002\"\n");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/window/looks-edits-and-saves/gl", test_gl);
  g_test_add_func ("/app/window/looks-edits-and-saves/gles", test_gles);
  g_test_add_func ("/app/window/looks-edits-and-saves/decimal-comma", test_decimal_comma);
  g_test_add_data_func ("/app/window/draws-on-device-pixels-at-scale-2/gl", "GSK_RENDERER=gl",
                        test_device_pixels);
  g_test_add_data_func ("/app/window/draws-on-device-pixels-at-scale-2/cairo", "GSK_RENDERER=cairo",
                        test_device_pixels);
  g_test_add_func ("/app/window/shows-an-edited-aspect-ratio-at-once", test_edit_shows_at_once);
  g_test_add_func ("/app/window/switches-eyes-and-pans", test_stereo_and_drag);
  g_test_add_func ("/app/window/edits-the-left-eye", test_left_column);
  g_test_add_func ("/app/window/edits-without-opengl", test_without_opengl);
  g_test_add_func ("/app/window/asks-before-leaving-edits", test_asks_before_leaving);
  g_test_add_func ("/app/window/merges-with-a-file-changed-on-disk", test_changed_on_disk);
  g_test_add_func ("/app/window/saves-as-and-spares-other-frames", test_save_as);
  g_test_add_func ("/app/window/asks-before-dropping-a-refused-value", test_refused_value);
  g_test_add_func ("/app/window/adds-and-removes-attributes", test_add_and_remove);
  g_test_add_func ("/app/window/opens-dropped-and-recent-files", test_drop_and_recent);
  g_test_add_func ("/app/window/offers-the-demo-when-empty", test_demo_from_empty_state);
  g_test_add_func ("/app/window/plays-steps-and-scrubs", test_transport);
  g_test_add_func ("/app/command-line/refuses-bad-flags", test_misuse);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
