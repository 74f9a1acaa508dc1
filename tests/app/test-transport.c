#include "app/desktop.h"
#include "support/exr-builder.h"

#include <glib/gstdio.h>

/* Opens a.1.exr of three frames, each with a reelName. */
static GSubprocess *
open_clip (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  g_autofree char *folder = support_path ("");

  builder_add_attribute (attributes, "reelName", "string", "A001", 4);
  for (int32_t i = 1; i <= 3; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%d.exr", i);
      g_free (builder_write (name, &(BuilderSpec){ { 0, 0, 7, 7 }, .attributes = attributes }));
    }

  GSubprocess *program = desktop_launch ((const char *const[]){ HALFSTOP, folder, NULL }, NULL);
  desktop_await_window ("a.1.exr");
  return program;
}

static void
focus_reel (void)
{
  desktop_do ("key ctrl+f ctrl+a");
  desktop_type ("reelName");
  desktop_do ("key Return sleep 0.5");
}

static void
quit (GSubprocess *program)
{
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
  g_object_unref (program);
}

static void
test_space_in_the_tree (void)
{
  GSubprocess *program = open_clip ();

  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("a.#.exr");
       desktop_keep_waiting (since, "playback"))
    {
      desktop_do ("key k");
      focus_reel ();
      desktop_do ("key space sleep 1");
    }
  quit (program);
}

/* Waits for the removal by the title, which only the first unsaved edit changes. */
static void
remove_first_reel (void)
{
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("a.1.exr •");
       desktop_keep_waiting (since, "the edit"))
    {
      focus_reel ();
      desktop_do ("key Delete sleep 1");
    }
}

/* Removes the reelName of frames 1 and 3, deletes frame 1, and tries to save from frame 2. */
static void
lose_an_edited_frame (void)
{
  g_autofree char *first = support_path ("a.1.exr");

  remove_first_reel ();
  desktop_do ("key shift+l space");
  desktop_await_window ("a.3.exr •");
  desktop_do ("key Delete ctrl+g sleep 1");
  desktop_type ("1\r");
  desktop_await_window ("a.1.exr •");
  g_assert_no_errno (g_remove (first));
  desktop_await_window ("a.2.exr •");
  desktop_do ("key ctrl+s");
  desktop_await_window ("The File Is Gone");
}

static gboolean
has_reel (const char *path)
{
  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);

  g_assert_cmpint (run->status, ==, 0);
  return strstr (run->out, "reelName") != NULL;
}

static void
test_gone_frame (void)
{
  GSubprocess *program = open_clip ();
  g_autofree char *last = support_path ("a.3.exr");

  lose_an_edited_frame ();

  /* The frame is now shown as a clip of its own. The way back asks nothing. */
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window ("The File Is Gone");
       desktop_keep_waiting (since, "Cancel"))
    desktop_do ("key Escape sleep 0.5");
  desktop_await_window ("a.1.exr •");
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("a.2.exr •");
       desktop_keep_waiting (since, "the clip"))
    desktop_do ("mousemove 110 205 click 1 sleep 0.5");
  desktop_do ("key ctrl+s");
  desktop_await_window ("The File Is Gone");

  for (const int64_t since = g_get_monotonic_time (); has_reel (last);
       desktop_keep_waiting (since, "the save"))
    desktop_do ("key alt+d sleep 0.5");
  g_subprocess_force_exit (program);
  g_object_unref (program);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/transport/space-plays-from-the-tree", test_space_in_the_tree);
  g_test_add_func ("/app/transport/saves-the-rest-when-a-frame-is-gone", test_gone_frame);

  desktop_start (1280, 720);
  const int status = g_test_run ();
  desktop_stop ();
  return status;
}
