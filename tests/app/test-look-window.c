/* The look in the real window, judged by the colour of a grey frame. */

#include "app/desktop.h"
#include "app/look-files.h"
#include "color/oracle.h"
#include "support/exr-builder.h"

#include <math.h>

#define PLAIN_GREY 0x5b5b5b

static float
grey (const char *channel, int32_t x, int32_t y)
{
  return 0.18f;
}

static char *
write_text (const char *name, const char *text)
{
  return support_write (name, text, strlen (text));
}

static uint32_t
color_after (const char *steps)
{
  float rgb[] = { 0.18f, 0.18f, 0.18f };
  uint32_t color = 0;

  oracle_apply_steps (steps, rgb, 1);
  for (size_t i = 0; i < 3; i++)
    color = color << 8 | (uint32_t) lroundf (rgb[i] * 255);
  return color;
}

static gboolean
shows (uint32_t color)
{
  return color_distance (desktop_look_at (440, 340), color) <= 1;
}

static void
await_color (uint32_t color, const char *what)
{
  for (const int64_t since = g_get_monotonic_time (); !shows (color);)
    desktop_keep_waiting (since, what);
}

static GSubprocess *
launch (const char *flag, const char *value)
{
  g_autofree char *frame =
      builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 95, 63 }, .pixel = grey });
  GSubprocess *program =
      desktop_launch ((const char *const[]){ HALFSTOP, frame, flag, value, NULL },
                      (const char *const[]){ "GSETTINGS_BACKEND=keyfile", "OCIO=", NULL });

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
type_red_slope (const char *text)
{
  desktop_do ("mousemove 1200 218 sleep 0.3 click 1 sleep 0.3 key ctrl+a");
  desktop_type (text);
  desktop_do ("key Return");
}

static void
test_cdl (void)
{
  g_autofree char *cdl = write_text ("day.ccc", TWO_CORRECTIONS);
  g_autofree char *saved = support_path ("warm.cdl");
  GSubprocess *program = launch ("--cdl", cdl);
  const uint32_t typed = color_after (SLOPE_STEPS ("1.05, 1, 0.8"));

  await_color (color_after (SLOPE_STEPS ("1.2, 1, 0.8")), "the file's first correction");
  desktop_do ("key alt+6 y");
  await_color (PLAIN_GREY, "the look to go off");
  type_red_slope ("1,05");
  await_color (typed, "the typed slope");
  type_red_slope ("-1");
  desktop_do ("key y");
  await_color (PLAIN_GREY, "a refused slope to leave the keys working");
  desktop_do ("key y");
  await_color (typed, "the look to come back");
  quit (program);

  program = launch (NULL, NULL);
  await_color (typed, "the stored look");
  desktop_do ("key alt+6 sleep 1 key alt+s");
  desktop_await_window ("Save the CDL");
  for (const int64_t since = g_get_monotonic_time (); !g_file_test (saved, G_FILE_TEST_EXISTS);
       desktop_keep_waiting (since, "the saved CDL"))
    desktop_do ("sleep 1 key Return sleep 1");
  desktop_await_window ("a.exr");
  quit (program);

  program = launch ("--cdl", saved);
  await_color (typed, "the saved look");
  quit (program);
}

static void
test_still_while_typing (void)
{
  g_autofree char *folder = support_path ("out"), *still = support_path ("out/a.png");
  GSubprocess *program = launch (NULL, NULL);

  await_color (PLAIN_GREY, "the picture");
  desktop_do (
      "key alt+6 sleep 1 mousemove 1200 218 sleep 0.3 click 1 sleep 0.3 key ctrl+a 2 ctrl+shift+e");
  desktop_await_window ("Export a Still");
  desktop_type (folder);
  desktop_do ("key Return");
  for (const int64_t since = g_get_monotonic_time (); !g_file_test (still, G_FILE_TEST_EXISTS);)
    desktop_keep_waiting (since, "the still");

  g_autoptr (SupportRun) told = support_run ("iinfo", "-v", still, NULL);
  assert_contains (told->out, "CDL");
  g_subprocess_force_exit (program);
  g_subprocess_wait (program, NULL, NULL);
  g_object_unref (program);
}

static void
test_config_view (void)
{
  g_autofree char *config = write_text ("show.ocio", CONFIG);
  GSubprocess *program = launch ("--ocio-config", config);
  const int32_t row = oracle_has_version (2, 4, 2) ? 318 : 290;

  await_color (PLAIN_GREY, "the default view");
  for (const int64_t since = g_get_monotonic_time (); !shows (0x2e2e2e);
       desktop_keep_waiting (since, "the config's second view"))
    desktop_do ("key Escape mousemove 70 76 click 1 sleep 1.5 mousemove 100 %d sleep 0.3 click 1 "
                "sleep 1.5 mousemove 80 190 sleep 0.3 click 1 sleep 1.5",
                row);
  desktop_do ("key e e");
  await_color (0x5c5c5c, "keys to work after a submenu");
  quit (program);
}

static void
test_drop (void)
{
  g_autofree char *cdl = write_text ("one.CC", CORRECTION ("cold", "0.8 1 1.2"));
  GSubprocess *program = launch (NULL, NULL);
  const uint32_t cold = color_after (SLOPE_STEPS ("0.8, 1, 1.2"));

  await_color (PLAIN_GREY, "the frame");

  g_autoptr (GSubprocess) source =
      desktop_launch ((const char *const[]){ DRAG_SOURCE, cdl, NULL }, NULL);
  desktop_await_window ("drag-source");
  for (const int64_t since = g_get_monotonic_time (); !shows (cold);
       desktop_keep_waiting (since, "the drop"))
    {
      desktop_do ("mousemove 50 50 mousedown 1");
      for (int32_t step = 1; step <= 6; step++)
        desktop_do ("sleep 0.2 mousemove %d %d", 50 + step * 90, 50 + step * 60);
      desktop_do ("sleep 0.5 mouseup 1 sleep 1");
    }
  g_subprocess_force_exit (source);
  desktop_await_window ("a.exr");
  quit (program);
}

static void
test_preferences (void)
{
  g_autofree char *store =
      g_build_filename (g_get_user_config_dir (), "glib-2.0", "settings", "keyfile", NULL);
  g_autofree char *settings = NULL;
  GSubprocess *program = launch (NULL, NULL);

  desktop_do ("key ctrl+comma");
  desktop_await_window ("Preferences");
  desktop_do ("sleep 1 key alt+a sleep 1 key alt+m sleep 0.5 key ctrl+a 7 5 0 Escape");
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window ("Preferences");)
    desktop_keep_waiting (since, "Preferences to close");
  desktop_await_window ("a.exr");
  quit (program);
  g_assert_true (g_file_get_contents (store, &settings, NULL, NULL));
  assert_contains (settings, "cache-megabytes=750\n");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/look-window/a-cdl-is-typed-switched-and-kept", test_cdl);
  g_test_add_func ("/app/look-window/a-still-has-the-number-being-typed", test_still_while_typing);
  g_test_add_func ("/app/look-window/a-view-from-the-config", test_config_view);
  g_test_add_func ("/app/look-window/a-dropped-file", test_drop);
  g_test_add_func ("/app/look-window/preferences", test_preferences);
  desktop_start (1280, 720);

  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
