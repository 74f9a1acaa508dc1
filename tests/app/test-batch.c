#include "app/desktop.h"
#include "jobs/batch-clip.h"

#define N_FRAMES 3

static gboolean
all_hold (const char *reel)
{
  for (int32_t number = 1; number <= N_FRAMES; number++)
    {
      g_autofree char *path = clip_path (number);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      g_autofree char *found =
          document != NULL
              ? hs_attributes_dup_string (hs_document_part (document, 0)->attributes, "reelName")
              : NULL;

      if (g_strcmp0 (found, reel) != 0)
        return FALSE;
    }
  return TRUE;
}

/* A key or a row does nothing until what it acts on is ready, so it is pressed until it has. */
static void
press_for_window (const char *words, const char *title)
{
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window (title);
       desktop_keep_waiting (since, title))
    desktop_do ("%s", words);
  desktop_await_window (title);
}

static void
test_edit_and_undo (void)
{
  g_autofree char *folder = support_path (".");
  g_autofree char *state = g_strconcat ("XDG_STATE_HOME=", g_get_user_state_dir (), NULL);
  char id[HS_BATCH_ID_SIZE];

  for (int32_t number = 1; number <= N_FRAMES; number++)
    clip_write (number, "A001");
  desktop_start (1280, 720);

  g_autoptr (GSubprocess) program =
      desktop_launch ((const char *[]){ HALFSTOP, folder, NULL }, (const char *[]){ state, NULL });
  desktop_await_window ("a.1.exr");
  press_for_window ("key ctrl+m", "Edit Many Frames");
  desktop_type ("reelName\tB002");
  for (const int64_t since = g_get_monotonic_time (); clip_newest_batch (id) == HS_JOURNAL_PLANNING;
       desktop_keep_waiting (since, "the batch"))
    desktop_do ("key alt+a");
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window ("Edit Many Frames");)
    desktop_keep_waiting (since, "its end");
  g_assert_true (all_hold ("B002"));

  desktop_await_window ("a.1.exr");
  desktop_do ("key ctrl+shift+m");
  desktop_await_window ("Undo a Batch");
  press_for_window ("mousemove 500 80 click 1", "Undo This Batch?");
  desktop_do ("key alt+u");
  for (const int64_t since = g_get_monotonic_time (); clip_newest_batch (id) != HS_JOURNAL_UNDONE;)
    desktop_keep_waiting (since, "the undoing");
  for (int32_t number = 1; number <= N_FRAMES; number++)
    g_assert_true (clip_holds (number, "A001"));
  desktop_await_window ("a.1.exr");
  g_subprocess_force_exit (program);
  desktop_stop ();
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/batch/edits-a-clip-and-undoes-it", test_edit_and_undo);
  return g_test_run ();
}
