/* What the window remembers, and what it says of its keys. */

#define G_SETTINGS_ENABLE_BACKEND

#include "app/canvas-private.h"
#include "app/desktop.h"
#include "app/window-private.h"
#include "arriraw/ari-builder.h"
#include "support/exr-builder.h"

#include <gio/gsettingsbackend.h>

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

static GSettings *
fresh_settings (void)
{
  g_autoptr (GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory (SCHEMAS, NULL, FALSE, NULL);
  g_autoptr (GSettingsSchema) schema = g_settings_schema_source_lookup (source, HS_APP_ID, FALSE);
  g_autoptr (GSettingsBackend) backend = g_memory_settings_backend_new ();

  return g_settings_new_full (schema, backend, NULL);
}

/* On @name in a folder of two clips: a.exr, which is stereo, and b.ari. */
static HsWindow *
open_window (GSettings *settings, const char *name)
{
  static const char views[] = "\5\0\0\0right\4\0\0\0left";
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 48 });
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (HsSession) session = hs_session_new ();
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  HsWindow *window = hs_window_new (NULL, session, options, settings);

  builder_add_attribute (attributes, "multiView", "stringvector", views, sizeof views - 1);
  g_free (builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 63, 47 },
                                                  .channels = "B G R left.B left.G left.R",
                                                  .attributes = attributes }));
  g_free (support_write ("b.ari", raw->data, raw->len));
  g_ptr_array_add (paths, support_path (name));
  hs_session_open (session, paths);
  gtk_window_present (GTK_WINDOW (window));
  await (hs_session_shown (session)->pictures != NULL && !hs_session_listing (session)->searching
         && gtk_widget_get_width (GTK_WIDGET (window->viewer)) > 0);
  return window;
}

static void
act (HsWindow *window, const char *action)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  g_assert_true (g_action_parse_detailed_name (action, &name, &target, NULL));
  g_action_group_activate_action (G_ACTION_GROUP (window), name, target);
}

static const char *
page_of (HsWindow *window)
{
  return gtk_stack_get_visible_child_name (window->side_pages);
}

static HsWindow *
reopen (HsWindow *window, const char *name)
{
  g_autoptr (GSettings) settings = g_object_ref (window->settings);

  gtk_window_destroy (GTK_WINDOW (window));
  return open_window (settings, name);
}

static void
test_sizes (void)
{
  g_autoptr (GSettings) settings = fresh_settings ();
  HsWindow *window = open_window (settings, "");
  int width, height;

  gtk_window_set_default_size (GTK_WINDOW (window), 1250, 600);
  await (gtk_widget_get_height (GTK_WIDGET (window)) <= 600);
  gtk_paned_set_position (window->paned, gtk_widget_get_width (GTK_WIDGET (window->paned)) - 451);
  await (gtk_widget_get_width (window->side) == 450);

  /* Twice, since a width could creep. */
  window = reopen (reopen (window, ""), "");
  await (gtk_widget_get_width (window->side) == 450);
  gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
  g_assert_cmpint (width, ==, 1250);
  g_assert_cmpint (height, ==, 600);
  gtk_window_destroy (GTK_WINDOW (window));

  /* Only a window manager can maximise a window that is shown. */
  g_autoptr (HsSession) session = hs_session_new ();
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  g_settings_set_boolean (settings, "window-maximized", TRUE);
  g_settings_set_int (settings, "window-height", -7);
  window = hs_window_new (NULL, session, options, settings);
  g_assert_true (gtk_window_is_maximized (GTK_WINDOW (window)));
  gtk_window_destroy (GTK_WINDOW (window));
}

static void
test_full_screen (void)
{
  g_autoptr (GSettings) settings = fresh_settings ();
  HsWindow *window = open_window (settings, "");

  act (window, "clips");
  for (int32_t quitting = 0; quitting < 2; quitting++)
    {
      act (window, "fullscreen");
      act (window, "clips");
      act (window, "scopes");
      if (quitting)
        window = reopen (window, "");
      else
        act (window, "fullscreen");
      g_assert_cmpstr (page_of (window), ==, "attributes");
      g_assert_false (gtk_widget_get_visible (GTK_WIDGET (window->clip_list)));
    }
  gtk_window_destroy (GTK_WINDOW (window));
}

static double
aspect_shown (HsWindow *window)
{
  const HsScene scene = hs_canvas_scene (hs_viewer_canvas (window->viewer));
  return hs_viewport_aspect (&scene.viewport, &scene.frame);
}

static void
test_desqueeze (void)
{
  g_autoptr (GSettings) settings = fresh_settings ();
  HsWindow *window = open_window (settings, "a.exr");

  act (window, "desqueeze(2.0)");
  g_assert_cmpfloat (aspect_shown (window), ==, 2);
  act (window, "use-aspect");
  g_assert_cmpfloat (aspect_shown (window), ==, 1);
  act (window, "desqueeze(1.5)");
  g_assert_cmpfloat (aspect_shown (window), ==, 1.5);
  gtk_window_destroy (GTK_WINDOW (window));
}

static void
test_panes (void)
{
  g_autoptr (GSettings) settings = fresh_settings ();
  HsWindow *window = open_window (settings, "");

  act (window, "page::look");
  act (window, "fullscreen");
  window = reopen (window, "");
  g_assert_cmpstr (page_of (window), ==, "look");
  g_assert_true (gtk_widget_get_visible (window->side));
  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (window->clip_list)));

  act (window, "page::scopes");
  act (window, "inspector");
  act (window, "clips");
  window = reopen (window, "");
  g_assert_cmpstr (page_of (window), ==, "scopes");
  g_assert_false (gtk_widget_get_visible (window->side));
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (window->clip_list)));

  window = reopen (window, "b.ari");
  act (window, "page::raw");
  window = reopen (window, "b.ari");
  g_assert_cmpstr (page_of (window), ==, "raw");
  window = reopen (window, "a.exr");
  g_assert_cmpstr (page_of (window), ==, "attributes");
  gtk_window_destroy (GTK_WINDOW (window));
}

static void
test_drags (void)
{
  g_autoptr (GSettings) settings = fresh_settings ();
  HsWindow *window = open_window (settings, "a.exr");
  const HsCanvas *canvas = hs_viewer_canvas (window->viewer);

  desktop_await_window ("a.exr");
  desktop_do ("key ctrl+Right ctrl+Up");
  await (canvas->viewport.pan.x > 0 && canvas->viewport.pan.y < 0);

  /* With a region, the same keys leave the picture alone. */
  const double panned = canvas->viewport.pan.x;
  desktop_do ("key greater greater shift+r ctrl+Right w less");
  await (window->options->wipe < 0.5);
  g_assert_cmpfloat (canvas->viewport.pan.x, ==, panned);

  const int width = gtk_widget_get_width (window->side);
  desktop_do ("key F8 Left Return");
  await (gtk_widget_get_width (window->side) > width);
  gtk_window_destroy (GTK_WINDOW (window));
}

/* The keypad's keys, and = for +, go without saying. */
static void
add_trigger (GHashTable *keys, GtkShortcutTrigger *trigger)
{
  g_autofree char *text = gtk_shortcut_trigger_to_string (trigger);
  g_auto (GStrv) alternatives = g_strsplit (text, "|", -1);

  for (GStrv each = alternatives; *each != NULL; each++)
    if (strstr (*each, "KP_") == NULL && strcmp (*each, "equal") != 0)
      g_hash_table_add (keys, g_strdup (*each));
}

/* GTK names the controllers of its classes; the others of a callback are Halfstop's tables. */
static void
find_bound_keys (GtkWidget *widget, GHashTable *keys)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      if (!GTK_IS_SHORTCUT_CONTROLLER (controller)
          || gtk_event_controller_get_name (controller) != NULL)
        continue;
      for (guint j = 0; j < g_list_model_get_n_items (G_LIST_MODEL (controller)); j++)
        {
          g_autoptr (GtkShortcut) shortcut = g_list_model_get_item (G_LIST_MODEL (controller), j);
          if (GTK_IS_CALLBACK_ACTION (gtk_shortcut_get_action (shortcut)))
            add_trigger (keys, gtk_shortcut_get_trigger (shortcut));
        }
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    find_bound_keys (child, keys);
}

/* Such as "<Alt>1...6" or "<Shift>Left+Right". */
static void
add_listed (GHashTable *keys, const char *text)
{
  g_auto (GStrv) parts = g_regex_split_simple ("\\+|\\.\\.\\.", text, 0, 0);
  GdkModifierType modifiers;
  guint key;

  g_assert_true (gtk_accelerator_parse (parts[0], &key, &modifiers));
  g_hash_table_add (keys, gtk_accelerator_name (key, modifiers));
  for (GStrv part = parts + 1; *part != NULL; part++)
    for (guint last = gdk_keyval_from_name (*part),
               next = strstr (text, "...") != NULL ? key : last;
         next <= last; next++)
      g_hash_table_add (keys, gtk_accelerator_name (next, modifiers));
}

static void
find_listed_keys (GtkWidget *widget, GHashTable *keys)
{
  g_autofree char *accelerator = NULL;

  if (GTK_IS_SHORTCUTS_SHORTCUT (widget))
    g_object_get (widget, "accelerator", &accelerator, NULL);

  g_auto (GStrv) alternatives = g_strsplit (accelerator != NULL ? accelerator : "", " ", -1);
  for (GStrv each = alternatives; *each != NULL; each++)
    add_listed (keys, *each);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    find_listed_keys (child, keys);
}

static void
expect_within (GHashTable *keys, GHashTable *others, const char *fault)
{
  g_autofree const char **all = (const char **) g_hash_table_get_keys_as_array (keys, NULL);

  for (const char **key = all; *key != NULL; key++)
    if (!g_hash_table_contains (others, *key))
      {
        g_test_message ("%s %s", *key, fault);
        g_test_fail ();
      }
}

static void
test_shortcuts (void)
{
  /* GTK's own, a mnemonic, and those of the list of clips. */
  static const char *const not_in_tables[] = { "F8",     "F10",       "Return",
                                               "<Alt>d", "<Shift>Up", "<Shift>Down" };
  g_autoptr (GSettings) settings = fresh_settings ();
  g_autoptr (GHashTable) bound = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  HsWindow *window = open_window (settings, "");
  GListModel *windows = gtk_window_get_toplevels ();

  act (window, "shortcuts");

  g_autoptr (GtkWidget) shortcuts =
      g_list_model_get_item (windows, g_list_model_get_n_items (windows) - 1);
  g_assert_true (GTK_IS_SHORTCUTS_WINDOW (shortcuts));
  await (gtk_widget_get_width (shortcuts) > 0);
  g_assert_cmpint (gtk_widget_get_width (shortcuts), <=, 1280);
  g_assert_cmpint (gtk_widget_get_height (shortcuts), <=, 720);

  find_bound_keys (GTK_WIDGET (window), bound);
  find_listed_keys (shortcuts, listed);
  gtk_window_destroy (GTK_WINDOW (shortcuts));
  g_clear_object (&shortcuts);
  for (size_t i = 0; i < G_N_ELEMENTS (not_in_tables); i++)
    g_hash_table_add (bound, g_strdup (not_in_tables[i]));
  g_hash_table_remove (bound, "Down"); /* from the search to its results */
  expect_within (bound, listed, "is not in the shortcuts window");
  expect_within (listed, bound, "is listed, and does nothing");
  gtk_window_destroy (GTK_WINDOW (window));
}

/* GTK only warns of a widget that measures less than nothing. */
static GLogWriterOutput
fail_on_bad_sizes (GLogLevelFlags level, const GLogField *fields, gsize n_fields, void *data)
{
  for (gsize i = 0; i < n_fields; i++)
    if (strcmp (fields[i].key, "MESSAGE") == 0 && strstr (fields[i].value, "reported min") != NULL)
      g_test_fail ();
  return g_log_writer_default (level, fields, n_fields, data);
}

static void
load_style (void)
{
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (style, "/io/github/halfstop/Halfstop/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

int
main (int argc, char **argv)
{
  desktop_isolate ();
  desktop_start (1600, 900);
  g_setenv ("GSETTINGS_SCHEMA_DIR", SCHEMAS, TRUE);
  /* libadwaita looks in it, and the tests' own folders hide the system's. */
  g_settings_schema_source_get_default ();
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  g_log_set_writer_func (fail_on_bad_sizes, NULL, NULL);
  adw_init ();
  load_style ();

  g_test_add_func ("/app/window-state/keeps-its-sizes", test_sizes);
  g_test_add_func ("/app/window-state/keeps-nothing-of-full-screen", test_full_screen);
  g_test_add_func ("/app/window-state/a-desqueeze-can-be-switched-off", test_desqueeze);
  g_test_add_func ("/app/window-state/keeps-its-panes-and-page", test_panes);
  g_test_add_func ("/app/window-state/keys-do-what-drags-do", test_drags);
  g_test_add_func ("/app/window-state/the-shortcuts-window-has-every-key", test_shortcuts);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
