#include "aces/faulty.h"
#include "app/batch-dialog.h"
#include "app/batch-run.h"
#include "app/desktop.h"
#include "meta/format.h"

enum
{
  N_FRAMES = 5,
  ON_SHOW = 3,
  THIS_FRAME = 0
};

#define AWAIT(condition)                                                                           \
  for (const int64_t since = g_get_monotonic_time (); !(condition);)                               \
    if (!g_main_context_iteration (NULL, FALSE))                                                   \
  desktop_keep_waiting (since, #condition)

static HsSession *
open_clip (Extra on_show)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();
  const HsShown *shown = hs_session_shown (session);

  for (int32_t number = 1; number <= N_FRAMES; number++)
    {
      g_autofree char *name = g_strdup_printf ("a.%d.exr", number);
      g_autoptr (GByteArray) file =
          faulty_build ((BuilderSpec){ .channels = STEREO },
                        (const Extra[MAX_EXTRAS]){ VIEWS, RATE ("framesPerSecond", 24, 1),
                                                   number == ON_SHOW ? on_show : (Extra){ NULL } });

      g_free (support_write (name, file->data, file->len));
    }
  g_ptr_array_add (paths, support_path ("."));
  hs_session_open (session, paths);
  AWAIT (shown->editor != NULL && !hs_session_listing (session)->searching);
  hs_session_seek (session, ON_SHOW);
  AWAIT (shown->number == ON_SHOW && shown->editor != NULL && !shown->busy);
  return session;
}

static void
type_value (HsSession *session, const char *name, const char *text)
{
  g_assert_true (
      hs_session_edit (session, (HsEdit){ HS_EDIT_SET, .name = name, .text = text }, NULL));
}

static GtkWindow *
open_dialog (HsSession *session)
{
  g_autoptr (GPtrArray) selected = g_ptr_array_new ();
  return g_object_ref (
      hs_batch_dialog_new (NULL, session, hs_frame_choices_new (session, selected)));
}

static void *
child (GtkWindow *dialog, const char *name)
{
  return gtk_widget_get_template_child (GTK_WIDGET (dialog), HS_TYPE_BATCH_DIALOG, name);
}

static void
apply (GtkWindow *dialog)
{
  AWAIT (gtk_widget_get_sensitive (child (dialog, "apply_button")));
  g_signal_emit_by_name (child (dialog, "apply_button"), "clicked");
  AWAIT (g_list_model_get_n_items (gtk_window_get_toplevels ()) == 0);
}

static char *
stored (int32_t number, const char *name)
{
  g_autofree char *file = g_strdup_printf ("a.%d.exr", number);
  g_autofree char *path = support_path (file);
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  const HsAttribute *value = hs_attributes_find (hs_document_part (document, 0)->attributes, name);

  return value != NULL ? hs_attribute_to_edit_text (value) : NULL;
}

static void
assert_stored (int32_t number, const char *name, const char *expected)
{
  g_autofree char *found = stored (number, name);
  g_assert_cmpstr (found, ==, expected);
}

static void
test_whole_clip (void)
{
  g_autoptr (HsSession) session = open_clip ((Extra){ NULL });

  type_value (session, "left.imageCounter", "103");
  type_value (session, "left.timeCode", "01:00:00:00");
  type_value (session, "uuid", "new");

  g_autoptr (GtkWindow) dialog = open_dialog (session);
  apply (dialog);
  assert_stored (1, "left.imageCounter", "101");
  assert_stored (1, "left.timeCode", "00:59:59:22");
  assert_stored (ON_SHOW, "left.timeCode", "01:00:00:00");

  g_autofree char *first = stored (1, "uuid");
  g_autofree char *second = stored (2, "uuid");
  g_assert_cmpstr (first, !=, second);
  g_assert_false (hs_session_is_modified (session));
  hs_session_stop (session);
}

static void
test_other_frames (void)
{
  static const char uuid[] = "0fef0886-f5f8-4b9f-8bba-7c9e6f24c954";
  g_autoptr (HsSession) session = open_clip ((Extra){ NULL });

  type_value (session, "imageCounter", "103");
  type_value (session, "timeCode", "01:00:00:00");
  type_value (session, "uuid", uuid);

  g_autoptr (GtkWindow) dialog = open_dialog (session);
  gtk_drop_down_set_selected (child (dialog, "frames_chooser"), THIS_FRAME);
  apply (dialog);
  assert_stored (ON_SHOW, "imageCounter", "103");
  assert_stored (ON_SHOW, "timeCode", "01:00:00:00");
  assert_stored (ON_SHOW, "uuid", uuid);
  assert_stored (1, "imageCounter", NULL);
  hs_session_stop (session);
}

static void
test_shared_uuid (void)
{
  g_autoptr (HsSession) session = open_clip ((Extra) TEXT ("uuid", A_UUID));
  g_autoptr (GArray) spans = hs_spans_new ();
  g_autofree char *source = support_path ("a.3.exr");

  hs_spans_add (spans, hs_session_listing (session)->clip, 1, N_FRAMES);
  for (gboolean copy = FALSE; copy <= TRUE; copy++)
    {
      g_autoptr (GArray) changes = hs_changes_new ();
      g_autoptr (HsBatchRun) run = hs_batch_run_new (spans, changes);

      hs_changes_add (changes, copy ? HS_CHANGE_COPY : HS_CHANGE_SET, "uuid",
                      copy ? source : "new");
      run->preview = TRUE;
      hs_batch_run_work (run, NULL);

      g_autofree char *notes = hs_batch_join_messages (run->notes, 0);
      g_assert_no_error (run->error);
      g_assert_cmpint (strstr (notes, "share a uuid") != NULL, ==, copy);
    }
  hs_session_stop (session);
}

static void
test_skipped_frame (void)
{
  g_autoptr (HsSession) session = open_clip ((Extra) NO_DIGEST ("metadataDigestMD5"));

  type_value (session, "owner", "Me");

  g_autoptr (GtkWindow) dialog = open_dialog (session);
  gtk_check_button_set_active (child (dialog, "skip_check"), TRUE);
  apply (dialog);
  assert_stored (1, "owner", "Me");
  assert_stored (ON_SHOW, "owner", NULL);
  g_assert_true (hs_session_is_modified (session));
  hs_session_stop (session);
}

int
main (int argc, char **argv)
{
  desktop_isolate ();
  desktop_start (640, 600);
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  gtk_init ();

  g_test_add_func ("/app/batch-dialog/counts-the-left-eye-and-makes-new-uuids", test_whole_clip);
  g_test_add_func ("/app/batch-dialog/keeps-typed-values-in-another-scope", test_other_frames);
  g_test_add_func ("/app/batch-dialog/tells-of-a-shared-uuid", test_shared_uuid);
  g_test_add_func ("/app/batch-dialog/keeps-the-edits-of-a-skipped-frame", test_skipped_frame);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
