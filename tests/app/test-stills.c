#include "app/desktop.h"
#include "app/disk-guard.h"
#include "app/still-copy.h"
#include "app/still-dialog.h"
#include "render/stand-in.h"
#include "support/exr-builder.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#define WIDTH 80
#define HEIGHT 48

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

static float
stripes (const char *channel, int32_t x, int32_t y)
{
  return (float) ((x * 3 + y * channel[0]) % 17) / 16;
}

static float
ramp (const char *channel, int32_t x, int32_t y)
{
  return (float) (x + y * (channel[0] % 3)) / 128;
}

static void
write_clip (const char *stem, int32_t count, BuilderPixel pixel)
{
  for (int32_t number = 1; number <= count; number++)
    {
      g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);
      g_free (
          builder_write (name, &(BuilderSpec){ { 0, 0, WIDTH - 1, HEIGHT - 1 }, .pixel = pixel }));
    }
}

static HsSession *
open_pair (HsPairKind kind, int32_t n_others)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *other = support_path ("b.####.exr");
  HsSession *session = hs_session_new ();

  write_clip ("a", 3, stripes);
  write_clip ("b", n_others, ramp);
  g_ptr_array_add (arguments, support_path ("a.####.exr"));
  hs_session_open (session, arguments);
  await (hs_session_shown (session)->pictures != NULL
         && hs_clip_length (hs_session_listing (session)->clip) > 1);
  hs_session_pair_with_path (session, other, kind, HS_EYE_LEFT);
  await (hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_RIGHT].picture != NULL
         && hs_session_other (session)->lined_up);
  return session;
}

/* On a canvas of the picture's own size. */
static HsScene
scene_of (HsSession *session, const HsViewOptions *options)
{
  return hs_scene_new (session, options, (HsViewport){ .zoom = 1 }, WIDTH, HEIGHT);
}

static void
assert_as_seen (GdkTexture *texture, HsSession *session, const HsViewOptions *options)
{
  static uint32_t seen[WIDTH * HEIGHT], made[WIDTH * HEIGHT];
  const HsScene scene = scene_of (session, options);
  HsAppearance appearance = hs_view_options_appearance (options);

  appearance.mixing = scene.mixing;
  g_assert_true (hs_stand_in_draw_still (seen, WIDTH, HEIGHT, scene.panes + scene.first,
                                         scene.n_panes, &appearance, NULL));
  g_assert_cmpint (gdk_texture_get_width (texture), ==, WIDTH);
  g_assert_cmpint (gdk_texture_get_height (texture), ==, HEIGHT);
  gdk_texture_download (texture, (guchar *) made, WIDTH * sizeof *made);
  for (size_t i = 0; i < G_N_ELEMENTS (seen); i++)
    g_assert_cmpint (color_distance (seen[i] & 0xffffff, made[i] & 0xffffff), <=, 1);
}

static void
keep_note (HsSession *session, const char *text, char **note)
{
  *note = g_strdup (text);
}

static void
on_pasted (GObject *clipboard, GAsyncResult *result, void *texture)
{
  *(GdkTexture **) texture =
      gdk_clipboard_read_texture_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static GdkTexture *
paste (void)
{
  GdkTexture *texture = NULL;

  gdk_clipboard_read_texture_async (gdk_display_get_clipboard (gdk_display_get_default ()), NULL,
                                    on_pasted, (void *) &texture);
  await (g_atomic_pointer_get (&texture) != NULL);
  return texture;
}

static GdkTexture *
copy (HsSession *session, const HsViewOptions *options)
{
  const HsScene scene = scene_of (session, options);
  const HsStillJob job = hs_still_job_as_seen (session, options, &scene);
  g_autofree char *note = NULL;
  const gulong handler = g_signal_connect (session, "note", G_CALLBACK (keep_note), (void *) &note);

  disk_guard_set (TRUE);
  hs_still_copy (gdk_display_get_clipboard (gdk_display_get_default ()), session, &job);
  await (g_atomic_pointer_get (&note) != NULL);
  disk_guard_set (FALSE);
  g_signal_handler_disconnect (session, handler);
  assert_contains (note, "Copied the picture at");
  return paste ();
}

static void
test_copy (void)
{
  g_autoptr (HsSession) session = open_pair (HS_PAIR_EYES, 2);
  g_autoptr (HsViewOptions) options = hs_view_options_new ();

  g_object_set (options, "exposure", -1.0, "swap-eyes", TRUE, "flop-left", TRUE, "flip-right", TRUE,
                "convergence", 5.0, "wipe", 0.3, "difference-gain", 4.0, "crop", TRUE, NULL);
  hs_view_options_set_correction (options, &(HsRigCorrection){ 2, 0, 1, { 2, 1, 0.5 } });
  for (HsStereoMode mode = 0; mode < HS_N_STEREO_MODES; mode++)
    if (mode != HS_STEREO_SIDE_BY_SIDE && mode != HS_STEREO_TOP_BOTTOM)
      {
        g_object_set (options, "stereo", mode, NULL);

        g_autoptr (GdkTexture) texture = copy (session, options);
        assert_as_seen (texture, session, options);
      }

  g_assert_true (hs_session_edit (
      session, (HsEdit){ HS_EDIT_SET, .name = "pixelAspectRatio", .text = "2" }, NULL));
  g_object_set (options, "stereo", HS_STEREO_TOP_BOTTOM, NULL);
  g_autoptr (GdkTexture) edited = copy (session, options);
  g_assert_cmpint (gdk_texture_get_width (edited), ==, 2L * WIDTH);
  g_assert_cmpint (gdk_texture_get_height (edited), ==, 2L * HEIGHT);
}

static void *
child (HsOutputDialog *dialog, const char *name)
{
  return gtk_widget_get_template_child (GTK_WIDGET (dialog), HS_TYPE_OUTPUT_DIALOG, name);
}

static void *
row (HsOutputDialog *dialog, int32_t index)
{
  return gtk_grid_get_child_at (child (dialog, "form"), 1, index);
}

static const char *
go (HsOutputDialog *dialog)
{
  disk_guard_set (TRUE);
  g_signal_emit_by_name (child (dialog, "go_button"), "clicked");
  await (gtk_widget_get_sensitive (child (dialog, "form")));
  disk_guard_set (FALSE);
  return gtk_label_get_text (child (dialog, "headline"));
}

enum
{
  FRAMES,
  FORMAT,
  SIZE,
  PICTURE
};

static GSettings *
new_settings (void)
{
  g_autoptr (GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory (SCHEMAS, NULL, FALSE, NULL);
  g_autoptr (GSettingsSchema) schema = g_settings_schema_source_lookup (source, HS_APP_ID, FALSE);
  g_autoptr (GSettingsBackend) backend = g_memory_settings_backend_new ();

  return g_settings_new_full (schema, backend, NULL);
}

static void
test_single_reference (void)
{
  g_autoptr (GSettings) settings = new_settings ();
  g_autoptr (HsSession) session = open_pair (HS_PAIR_CLIPS, 1);
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  g_autoptr (GPtrArray) none = hs_clips_new ();
  g_autofree char *folder = support_path ("out");

  g_object_set (options, "compare", HS_STEREO_WIPE, NULL);

  const HsScene scene = scene_of (session, options);
  const HsStillJob job = hs_still_job_as_seen (session, options, &scene);
  HsOutputDialog *dialog =
      hs_still_dialog_open (NULL, session, hs_frame_choices_new (session, none), &job, settings);
  gtk_editable_set_text (child (dialog, "folder_entry"), folder);
  gtk_drop_down_set_selected (row (dialog, FRAMES), 1);
  g_assert_cmpstr (go (dialog), ==, "Wrote 3 stills.");
  gtk_window_destroy (GTK_WINDOW (dialog));
}

static void
test_dialog (void)
{
  g_autoptr (GSettings) settings = new_settings ();
  g_autoptr (HsSession) session = open_pair (HS_PAIR_CLIPS, 2);
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  g_autoptr (GPtrArray) none = hs_clips_new ();
  g_autofree char *folder = support_path ("out"), *first = support_path ("out/a.0001.png");

  g_object_set (options, "compare", HS_STEREO_WIPE, "wipe", 0.7, "channels", HS_CHANNELS_GREEN,
                NULL);

  const HsScene scene = scene_of (session, options);
  const HsStillJob job = hs_still_job_as_seen (session, options, &scene);
  HsOutputDialog *dialog =
      hs_still_dialog_open (NULL, session, hs_frame_choices_new (session, none), &job, settings);
  gtk_editable_set_text (child (dialog, "folder_entry"), folder);
  g_assert_cmpstr (gtk_label_get_text (row (dialog, PICTURE)), ==,
                   "80 × 48. ACES SDR, sRGB, green alone.");
  g_assert_cmpstr (go (dialog), ==, "Wrote 1 still.");

  g_autoptr (GdkTexture) texture = gdk_texture_new_from_filename (first, NULL);
  assert_as_seen (texture, session, options);

  gtk_drop_down_set_selected (row (dialog, FRAMES), 1);
  gtk_drop_down_set_selected (row (dialog, FORMAT), 1);
  gtk_editable_set_text (row (dialog, SIZE), "big");
  g_assert_false (gtk_widget_get_sensitive (child (dialog, "go_button")));
  gtk_editable_set_text (row (dialog, SIZE), "50%");
  g_assert_cmpstr (go (dialog), ==, "Wrote only 2 of 3 stills.");
  assert_contains (gtk_label_get_text (child (dialog, "details")),
                   "a.0003.exr: one side has no picture");
  gtk_window_destroy (GTK_WINDOW (dialog));

  dialog =
      hs_still_dialog_open (NULL, session, hs_frame_choices_new (session, none), &job, settings);
  g_assert_cmpstr (gtk_editable_get_text (child (dialog, "name_entry")), ==, "{name}.jpg");
  assert_contains (gtk_label_get_text (row (dialog, PICTURE)), "40 × 24");
  gtk_window_destroy (GTK_WINDOW (dialog));
}

static gboolean
clipboard_has_other_s_picture (void)
{
  GdkClipboard *clipboard = gdk_display_get_clipboard (gdk_display_get_default ());

  while (g_main_context_iteration (NULL, FALSE))
    ;
  return !gdk_clipboard_is_local (clipboard)
         && gdk_content_formats_contain_mime_type (gdk_clipboard_get_formats (clipboard),
                                                   "image/png");
}

static void
test_keys (void)
{
  write_clip ("a", 2, ramp);
  g_autofree char *first = support_path ("a.0001.exr"), *folder = support_path ("out");
  g_autofree char *written = support_path ("out/a.0001.png");
  GSubprocess *program = desktop_launch ((const char *const[]){ HALFSTOP, first, NULL }, NULL);

  desktop_await_window ("a.0001.exr");
  /* The key does nothing until the frame is on show. */
  for (const int64_t since = g_get_monotonic_time (); !clipboard_has_other_s_picture ();
       desktop_keep_waiting (since, "the clipboard"))
    desktop_do ("key ctrl+alt+c");
  desktop_do ("key ctrl+shift+e");
  desktop_await_window ("Export a Still");
  desktop_type (folder);
  desktop_do ("key Return");
  await (g_file_test (written, G_FILE_TEST_EXISTS));

  g_autoptr (GdkTexture) pasted = paste ();
  g_assert_cmpint (gdk_texture_get_width (pasted), ==, WIDTH);
  for (const int64_t since = g_get_monotonic_time (); desktop_has_window ("Export a Still");
       desktop_keep_waiting (since, "the dialog to close"))
    desktop_do ("key Escape");
  desktop_await_window ("a.0001.exr");
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
}

int
main (int argc, char **argv)
{
  desktop_isolate ();
  desktop_start (1280, 720);
  /* libadwaita looks in it, and the tests' own folders hide the system's. */
  g_settings_schema_source_get_default ();
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  adw_init ();

  g_test_add_func ("/app/stills/work-from-the-keyboard", test_keys);
  g_test_add_func ("/app/stills/copy-each-mode-as-seen", test_copy);
  g_test_add_func ("/app/stills/export-as-seen-and-keep-the-choices", test_dialog);
  g_test_add_func ("/app/stills/one-frame-stands-against-all", test_single_reference);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
