#include "app/desktop.h"
#include "app/disk-guard.h"
#include "app/export-dialog.h"
#include "app/report-dialog.h"
#include "app/sheet-dialog.h"
#include "arriraw/ari-builder.h"
#include "mxf/mxf-builder.h"
#include "support/exr-builder.h"

#define await(condition)                                                                           \
  for (const int64_t since_ = g_get_monotonic_time (); !(condition);)                              \
    if (!g_main_context_iteration (NULL, FALSE))                                                   \
  desktop_keep_waiting (since_, #condition)

/* Fontconfig and GTK keep memory to the end. */
int
__lsan_is_turned_off (void)
{
  return 1;
}

static void
write_clip (const char *stem, int32_t count)
{
  for (int32_t number = 1; number <= count; number++)
    {
      g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);
      g_free (builder_write (name, &(BuilderSpec){ { 0, 0, 15, 15 }, .plain = TRUE }));
    }
}

static gboolean
exists (const char *name)
{
  g_autofree char *path = support_path (name);

  disk_guard_set (FALSE);
  return g_file_test (path, G_FILE_TEST_EXISTS);
}

static HsSession *
open_clip (const char *name)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, support_path (name));
  hs_session_open (session, arguments);
  await (hs_session_shown (session)->document != NULL
         && hs_clip_length (hs_session_listing (session)->clip) > 1);
  return session;
}

static HsFrameChoices *
choices_of (HsSession *session)
{
  g_autoptr (GPtrArray) none = hs_clips_new ();
  return hs_frame_choices_new (session, none);
}

static void *
child (HsOutputDialog *dialog, const char *name)
{
  return gtk_widget_get_template_child (GTK_WIDGET (dialog), HS_TYPE_OUTPUT_DIALOG, name);
}

static const char *
text_of (HsOutputDialog *dialog, const char *label)
{
  return gtk_label_get_text (child (dialog, label));
}

static void
send_to (HsOutputDialog *dialog, const char *folder, const char *name)
{
  g_autofree char *path = support_path (folder);

  disk_guard_set (TRUE);
  gtk_editable_set_text (child (dialog, "folder_entry"), path);
  gtk_editable_set_text (child (dialog, "name_entry"), name);
}

static void
await_idle (HsOutputDialog *dialog)
{
  await (gtk_widget_get_sensitive (child (dialog, "form")));
}

static void
go (HsOutputDialog *dialog)
{
  disk_guard_set (TRUE);
  g_signal_emit_by_name (child (dialog, "go_button"), "clicked");
  await_idle (dialog);
}

static void
answer (HsOutputDialog *dialog, const char *heading, const char *response)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  AdwMessageDialog *question = NULL;

  for (const GList *link = windows; link != NULL; link = link->next)
    question = ADW_IS_MESSAGE_DIALOG (link->data) ? link->data : question;
  g_assert_nonnull (question);
  g_assert_cmpstr (adw_message_dialog_get_heading (question), ==, heading);
  adw_message_dialog_response (question, response);
  gtk_window_destroy (GTK_WINDOW (question));
  await_idle (dialog);
}

static void
close_both (HsOutputDialog *dialog, HsSession *session)
{
  disk_guard_set (FALSE);
  gtk_window_destroy (GTK_WINDOW (dialog));
  g_object_unref (session);
}

static void
test_export (void)
{
  write_clip ("a", 3);
  HsSession *session = open_clip ("a.####.exr");
  disk_guard_set (TRUE);
  HsOutputDialog *dialog =
      hs_export_dialog_open (NULL, session, choices_of (session), HS_SPACE_FROM_FILE);

  send_to (dialog, "out", "one.exr");
  assert_contains (text_of (dialog, "example"), "needs ####");
  g_assert_false (gtk_widget_get_sensitive (child (dialog, "go_button")));
  send_to (dialog, "out", "b.####.mxf");
  assert_contains (text_of (dialog, "example"), "unless you export as MXF");

  send_to (dialog, ".", "{name}.exr");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Nothing was written.");
  assert_contains (text_of (dialog, "details"), "never written over");

  send_to (dialog, "out", "{clip}_aces.##.exr");
  assert_contains (text_of (dialog, "example"), "/out/a_aces.01.exr\n");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote 3 frames.");
  assert_contains (text_of (dialog, "details"), "Rec. 709 was assumed");
  g_assert_true (exists ("out/a_aces.03.exr"));

  g_autofree char *path = support_write ("out/a_aces.02.exr", "old", 3);
  for (size_t agreed = 0; agreed < 2; agreed++)
    {
      go (dialog);
      answer (dialog, "Replace 3 Files?", agreed ? "replace" : "cancel");
      disk_guard_set (FALSE);
      g_autoptr (GBytes) bytes = support_read (path);
      g_assert_cmpint (g_bytes_get_size (bytes) > 3, ==, agreed);
    }
  close_both (dialog, session);
}

static void
test_pair (void)
{
  write_clip ("a", 3);
  write_clip ("b", 2);
  HsSession *session = open_clip ("a.####.exr");
  g_autofree char *other = support_path ("b.####.exr");
  hs_session_pair_with_path (session, other, HS_PAIR_EYES, HS_EYE_RIGHT);
  await (hs_session_other (session)->lined_up);
  HsOutputDialog *dialog =
      hs_export_dialog_open (NULL, session, choices_of (session), HS_SPACE_ACESCG);

  send_to (dialog, "out", "{name}.exr");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote only 2 of 3 frames.");
  assert_contains (text_of (dialog, "details"), "a.0003.exr: the other eye has no frame here");
  assert_contains (text_of (dialog, "details"), "read as ACEScg");
  close_both (dialog, session);

  g_autofree char *path = support_path ("out/a.0002.exr");
  g_autoptr (SupportRun) header = support_run ("exrheader", path, NULL);
  assert_contains (header->out, "left.G");
}

/* The job cannot report its end before the main loop runs, so it is still running at each close. */
static void
test_stop (void)
{
  write_clip ("a", 200);
  HsSession *session = open_clip ("a.####.exr");
  HsOutputDialog *dialog =
      hs_export_dialog_open (NULL, session, choices_of (session), HS_SPACE_FROM_FILE);

  send_to (dialog, "out", "{name}.exr");
  g_signal_emit_by_name (child (dialog, "go_button"), "clicked");
  gtk_window_close (GTK_WINDOW (dialog));
  await_idle (dialog);
  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (dialog)));
  g_assert_true (gtk_widget_get_visible (child (dialog, "headline")));

  void *alive = dialog;
  g_object_add_weak_pointer (alive, &alive);
  send_to (dialog, "again", "{name}.exr");
  g_signal_emit_by_name (child (dialog, "go_button"), "clicked");
  close_both (dialog, session);
  await (g_atomic_pointer_get (&alive) == NULL);
}

static void
test_contact_sheet (void)
{
  write_clip ("a", 3);
  HsSession *session = open_clip ("a.####.exr");
  disk_guard_set (TRUE);
  HsOutputDialog *dialog = hs_sheet_dialog_open (NULL, choices_of (session));

  send_to (dialog, "out", "day.pdf");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote day.pdf, which shows 1 clip.");
  gtk_drop_down_set_selected (GTK_DROP_DOWN (gtk_grid_get_child_at (child (dialog, "form"), 1, 1)),
                              1);
  go (dialog);
  answer (dialog, "Replace the File?", "replace");
  close_both (dialog, session);

  g_autofree char *path = support_path ("out/day.pdf");
  g_autoptr (SupportRun) text = support_run ("pdftotext", "-raw", path, "-", NULL);
  assert_contains (text->out, "a.####.exr");
  g_assert_null (strstr (text->out, "only the first frame"));
}

static void
test_report (void)
{
  write_clip ("a", 3);
  HsSession *session = open_clip ("a.####.exr");
  disk_guard_set (TRUE);
  HsOutputDialog *dialog = hs_report_dialog_open (NULL, session, choices_of (session));

  g_assert_cmpstr (gtk_editable_get_text (child (dialog, "name_entry")), ==, "a.csv");
  send_to (dialog, "out", "day.csv");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote day.csv, which covers 3 frames.");
  go (dialog);
  answer (dialog, "Replace the File?", "replace");
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote day.csv, which covers 3 frames.");

  gtk_drop_down_set_selected (GTK_DROP_DOWN (gtk_grid_get_child_at (child (dialog, "form"), 1, 1)),
                              1);
  go (dialog);
  close_both (dialog, session);

  g_autofree char *folder = support_path ("out");
  g_autoptr (SupportRun) both =
      support_run ("sh", "-c", "cat \"$0\"/day.csv \"$0\"/day.ale", folder, NULL);
  g_assert_true (g_str_has_prefix (both->out, "\xef\xbb\xbf"
                                              "clip,frame,timecode,"));
  assert_contains (both->out, "\r\na,3,");
  assert_contains (both->out, "Data\r\na\tV\t00:00:00:01\t00:00:00:04\t");
}

static void
test_real_window (void)
{
  write_clip ("a", 2);
  g_autofree char *first = support_path ("a.0001.exr");
  g_autofree char *folder = support_path ("out");
  GSubprocess *program = desktop_launch ((const char *const[]){ HALFSTOP, first, NULL }, NULL);

  desktop_await_window ("a.0001.exr");
  /* The key does nothing until the frame is on show. */
  for (const int64_t since = g_get_monotonic_time (); !desktop_has_window ("Export");
       desktop_keep_waiting (since, "the dialog"))
    desktop_do ("key ctrl+e");
  desktop_await_window ("Export");
  desktop_type (folder);
  desktop_do ("key Return");
  await (exists ("out/a/a.0001.exr"));
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window ("Export");
       desktop_keep_waiting (since, "the dialog to close"))
    desktop_do ("key Escape");
  desktop_await_window ("a.0001.exr");
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

/* From 01:00:00:01 at 24 a second, with the focus at 1 m, 2 m and so on. */
static void
write_raw_clip (void)
{
  for (uint32_t number = 1; number <= 3; number++)
    {
      g_autofree char *name = g_strdup_printf ("r.%04u.ari", number);
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 32, 16 });

      ari_put (file, 0x1a0,
               (const uint32_t[]){ 24000, 24000, 0x01000000 + number, 86400 + number, 24000, 0 },
               24);
      ari_put (file, 0x374, (const uint32_t[]){ 1, 1000 * number }, 8);
      g_free (support_write (name, file->data, file->len));
    }
}

static void
go_to (HsSession *session, int64_t number)
{
  hs_session_seek (session, number);
  await (hs_session_shown (session)->number == number && hs_session_shown (session)->for_export);
}

static void
set (HsSession *session, const char *name, const char *text)
{
  g_assert_true (
      hs_session_edit (session, (HsEdit){ HS_EDIT_SET, .name = name, .text = text }, NULL));
}

static char *
header_text (const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (SupportRun) run =
      support_run ("sh", "-c", "exrheader \"$0\" | tr -d '\\0'", path, NULL);

  return g_strdup (run->out);
}

/* The widget in the row of this label. */
static void *
row (HsOutputDialog *dialog, const char *label)
{
  GtkWidget *widget = gtk_widget_get_first_child (child (dialog, "form"));

  while (!GTK_IS_LABEL (widget) || strcmp (gtk_label_get_label (GTK_LABEL (widget)), label) != 0)
    widget = gtk_widget_get_next_sibling (widget);
  return gtk_label_get_mnemonic_widget (GTK_LABEL (widget));
}

static void
test_mxf (void)
{
  g_free (mxf_builder_write ("m.mxf", &(MxfSpec){ 0 }));
  HsSession *session = open_clip ("m.mxf");
  hs_session_inspect_export (session, TRUE);
  set (session, "owner", "Us");
  HsOutputDialog *dialog =
      hs_export_dialog_open (NULL, session, choices_of (session), HS_SPACE_ACESCG);

  g_assert_false (gtk_widget_get_visible (row (dialog, "_Rate")));
  send_to (dialog, "out", "{clip}/{name}.exr");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote 3 frames.");
  g_assert_false (hs_session_is_modified (session));

  gtk_drop_down_set_selected (row (dialog, "_As"), 1);
  g_assert_true (gtk_widget_get_visible (row (dialog, "_Rate")));
  g_assert_true (g_str_has_suffix (text_of (dialog, "example"), "/out/m.mxf"));
  gtk_drop_down_set_selected (row (dialog, "_Wrapping"), HS_WRAPPING_CLIP);
  gtk_editable_set_text (row (dialog, "_Rate"), "25");
  gtk_editable_set_text (row (dialog, "Start _timecode"), "10:00:00:25");
  assert_contains (text_of (dialog, "example"), "no frame 25 at 25 fps");
  gtk_editable_set_text (row (dialog, "Start _timecode"), "10:00:00:24");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrapped 3 frames.");
  send_to (dialog, ".", "{clip}.mxf");
  go (dialog);
  assert_contains (text_of (dialog, "details"), "never written over");
  close_both (dialog, session);

  g_autofree char *unwrapped = header_text ("out/m/m.0002.exr");
  g_autofree char *path = support_path ("out/m.mxf");
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (SupportRun) probe = support_run ("ffprobe", path, NULL);
  assert_contains (unwrapped, "owner (type string): \"Us\"");
  assert_contains (probe->err, "10:00:00:24");
  g_assert_cmpint (hs_document_mxf (document)->wrapping, ==, HS_WRAPPING_CLIP);
  g_assert_nonnull (hs_attributes_find (hs_document_part (document, 0)->attributes, "owner"));
}

static void
test_raw_attributes (void)
{
  write_raw_clip ();
  HsSession *session = open_clip ("r.####.ari");
  const HsEdit remove = { HS_EDIT_REMOVE, .name = "cameraModel" };

  disk_guard_set (TRUE);
  g_assert_false (hs_session_edit (session, remove, NULL));
  hs_session_inspect_export (session, TRUE);
  go_to (session, 2);
  g_assert_false (
      hs_session_edit (session, (HsEdit){ HS_EDIT_SET, .name = "focus", .text = "near" }, NULL));
  g_assert_false (hs_session_is_modified (session));
  g_assert_true (hs_session_edit (session, remove, NULL));
  set (session, "timeCode", "10:00:00:00");
  set (session, "owner", "Us");
  set (session, "focus", "9");
  go_to (session, 3);
  hs_session_undo (session);
  hs_session_undo (session);
  g_assert_null (hs_attributes_find (hs_session_attributes (session, 0), "owner"));
  hs_session_redo (session);
  g_assert_true (hs_session_is_modified (session));
  hs_session_develop (session, (HsDevelopment){ .exposure_index = 1600 });

  HsOutputDialog *dialog =
      hs_export_dialog_open (NULL, session, choices_of (session), HS_SPACE_FROM_FILE);
  send_to (dialog, "out", "{name}.exr");
  go (dialog);
  g_assert_cmpstr (text_of (dialog, "headline"), ==, "Wrote 3 frames.");
  g_assert_false (hs_session_is_modified (session));
  close_both (dialog, session);

  g_autofree char *first = header_text ("out/r.0001.exr");
  g_autofree char *last = header_text ("out/r.0003.exr");
  assert_contains (first, "time 09:59:59:23");
  assert_contains (first, "focus (type float): 1\n");
  assert_contains (last, "time 10:00:00:01");
  assert_contains (last, "focus (type float): 3\n");
  assert_contains (last, "owner (type string): \"Us\"");
  assert_contains (last, "exposureIndex (type int): 1600");
  g_assert_null (strstr (last, "cameraModel"));
}

static void
press_until (const char *keys, const char *title, gboolean present)
{
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window (title) != present;
       desktop_keep_waiting (since, title))
    desktop_do ("key %s", keys);
}

static void
test_raw_attributes_are_not_lost (void)
{
  write_raw_clip ();
  g_autofree char *first = support_path ("r.0001.ari");
  GSubprocess *program = desktop_launch ((const char *const[]){ HALFSTOP, first, NULL }, NULL);

  desktop_await_window ("r.0001.ari");
  press_until ("ctrl+n", "Add an Attribute", TRUE);
  desktop_await_window ("Add an Attribute");
  press_until ("Escape", "Add an Attribute", FALSE);
  desktop_await_window ("r.0001.ari");
  desktop_do ("key ctrl+f");
  desktop_type ("cameraMake");
  desktop_do ("key Return");
  press_until ("Delete", "r.0001.ari •", TRUE);
  desktop_do ("key ctrl+q");
  desktop_await_window ("Export Your Changes?");
  desktop_do ("key alt+d");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  static const char *const isolation[][2] = { { "GDK_BACKEND", "x11" },
                                              { "GSK_RENDERER", "cairo" },
                                              { "GDK_SCALE", "1" },
                                              { "GTK_A11Y", "none" },
                                              { "GTK_USE_PORTAL", "0" },
                                              { "GIO_USE_VFS", "local" },
                                              { "DBUS_SESSION_BUS_ADDRESS", "disabled:" } };

  for (size_t i = 0; i < G_N_ELEMENTS (isolation); i++)
    g_setenv (isolation[i][0], isolation[i][1], TRUE);
  desktop_start (1280, 720);
  /* libadwaita looks in it, and the tests' own folders hide the system's. */
  g_settings_schema_source_get_default ();
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  adw_init ();

  g_test_add_func ("/app/export/works-from-the-keyboard", test_real_window);
  g_test_add_func ("/app/export/shows-names-asks-and-sums-up", test_export);
  g_test_add_func ("/app/export/joins-a-pair-of-clips", test_pair);
  g_test_add_func ("/app/export/unwraps-and-wraps-with-changes", test_mxf);
  g_test_add_func ("/app/export/stops-before-it-closes", test_stop);
  g_test_add_func ("/app/export/carries-changed-raw-attributes", test_raw_attributes);
  g_test_add_func ("/app/export/asks-before-losing-raw-attributes",
                   test_raw_attributes_are_not_lost);
  g_test_add_func ("/app/report/writes-csv-and-ale", test_report);
  g_test_add_func ("/app/report/writes-a-contact-sheet", test_contact_sheet);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
