#include "app/widgets.h"
#include "app/window-private.h"

#include <math.h>

#define HALF_STOP 0.5
#define WIPE_STEP 0.02
#define SHORTCUT_ROWS 13

static HsCanvas *
canvas_of (void *window)
{
  return hs_viewer_canvas (HS_WINDOW (window)->viewer);
}

static void
open_files (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_choose_files (window);
}

static void
open_uri (GSimpleAction *action, GVariant *uri, void *window)
{
  g_autoptr (GListStore) files = g_list_store_new (G_TYPE_FILE);
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  g_list_store_append (files, file);
  hs_window_open_files (window, G_LIST_MODEL (files));
}

static void
open_demo (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_DEMO });
}

static void
reload (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_look_state_reload (HS_WINDOW (window)->options->looks);
  hs_window_leave (window, (HsLeave){ HS_LEAVE_RELOAD });
}

static void
open_folder (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_choose_folder (window);
}

static void
save (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_save (window);
}

static void
save_as (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_save_as (window);
}

static void
undo (GSimpleAction *action, GVariant *parameter, void *window)
{
  if (hs_inspector_leave_edit (HS_WINDOW (window)->inspector))
    hs_session_undo (HS_WINDOW (window)->session);
}

static void
redo (GSimpleAction *action, GVariant *parameter, void *window)
{
  if (hs_inspector_leave_edit (HS_WINDOW (window)->inspector))
    hs_session_redo (HS_WINDOW (window)->session);
}

static void
add_attribute (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_show_page (window, "attributes");
  hs_inspector_add (HS_WINDOW (window)->inspector);
}

static void
search (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_show_page (window, "attributes");
  hs_inspector_focus_search (HS_WINDOW (window)->inspector);
}

static void
focus_picture (GSimpleAction *action, GVariant *parameter, void *window)
{
  gtk_widget_grab_focus (GTK_WIDGET (canvas_of (window)));
}

/* As stored, they would all be white. */
static gboolean
shows_photosites (const HsShown *shown)
{
  if (shown->document == NULL || hs_document_format (shown->document) != HS_FORMAT_ARRIRAW)
    return FALSE;

  const HsLayer *layer = hs_document_layers (shown->document)->pdata[shown->layer];
  return hs_layer_is_data (layer) && !layer->coded;
}

static void
choose_layer (GSimpleAction *action, GVariant *layer, void *window)
{
  HsWindow *self = window;

  if (hs_inspector_leave_edit (self->inspector))
    hs_session_choose_layer (self->session, g_variant_get_uint32 (layer));
  if (shows_photosites (hs_session_shown (self->session)))
    g_object_set (self->options, "normalize", TRUE, NULL);
  /* A chooser whose choice was not taken goes back. */
  g_signal_emit_by_name (self->session, "changed");
}

static void
choose_level (GSimpleAction *action, GVariant *level, void *window)
{
  hs_session_choose_level (HS_WINDOW (window)->session, g_variant_get_uint32 (level));
  g_signal_emit_by_name (HS_WINDOW (window)->session, "changed");
}

static void
step_layer (GSimpleAction *action, GVariant *distance, void *window)
{
  const HsShown *shown = hs_session_shown (HS_WINDOW (window)->session);
  const int64_t count = hs_document_layers (shown->document)->len;

  g_action_group_activate_action (
      window, "layer",
      g_variant_new_uint32 (
          (uint32_t) ((shown->layer + count + g_variant_get_int32 (distance) % count) % count)));
}

static void
expose (GSimpleAction *action, GVariant *half_stops, void *window)
{
  HsViewOptions *options = HS_WINDOW (window)->options;

  g_object_set (options, "exposure",
                CLAMP (options->exposure + HALF_STOP * g_variant_get_int32 (half_stops),
                       -HS_MAX_EXPOSURE, HS_MAX_EXPOSURE),
                NULL);
}

static void
reset_exposure (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_object_set (HS_WINDOW (window)->options, "exposure", 0.0, NULL);
}

static void
reset_view (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_object_set (HS_WINDOW (window)->options, "exposure", 0.0, "view", HS_VIEW_ACES_SDR, "channels",
                HS_CHANNELS_COLOR, "alpha", HS_ALPHA_IGNORE, "input-space", HS_SPACE_FROM_FILE,
                "normalize", FALSE, "use-aspect", TRUE, "use-rotation", TRUE, "desqueeze", 0.0,
                NULL);
  hs_view_options_reset_pair (HS_WINDOW (window)->options);
  hs_session_develop (HS_WINDOW (window)->session, (HsDevelopment){ 0 });
  hs_canvas_fit (canvas_of (window));
}

/* A second press goes back to colour. */
static void
toggle_channel (GSimpleAction *action, GVariant *id, void *window)
{
  HsViewOptions *options = HS_WINDOW (window)->options;
  const HsChannels before = options->channels;

  if (hs_view_options_choose (options, "channels", g_variant_get_string (id, NULL), NULL)
      && options->channels == before)
    g_object_set (options, "channels", HS_CHANNELS_COLOR, NULL);
}

static HsPairKind
pair_kind (void *window)
{
  return hs_session_pair (HS_WINDOW (window)->session, HS_EYE_LEFT).kind;
}

static void
next_stereo (GSimpleAction *action, GVariant *parameter, void *window)
{
  if (pair_kind (window) == HS_PAIR_NONE)
    g_action_group_activate_action (
        window, "layer",
        g_variant_new_uint32 ((uint32_t) hs_session_stereo_layer (HS_WINDOW (window)->session)));
  else
    hs_view_options_next_mode (HS_WINDOW (window)->options, pair_kind (window));
}

static void
toggle_wipe (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_view_options_toggle_wipe (HS_WINDOW (window)->options, pair_kind (window));
}

static void
move_wipe (GSimpleAction *action, GVariant *steps, void *window)
{
  HsViewOptions *options = HS_WINDOW (window)->options;

  if (hs_canvas_scene (canvas_of (window)).mixing.mode == HS_STEREO_WIPE)
    g_object_set (options, "wipe",
                  CLAMP (options->wipe + WIPE_STEP * g_variant_get_int32 (steps), 0, 1), NULL);
}

/* Unlike the property's action, this is off without a pair, where a swap would go unseen. */
static void
swap_sides (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_action_group_activate_action (window, "swap-eyes", NULL);
}

static void
converge (GSimpleAction *action, GVariant *pixels, void *window)
{
  HsViewOptions *options = HS_WINDOW (window)->options;

  g_object_set (options, "convergence",
                CLAMP (options->convergence + g_variant_get_int32 (pixels), -HS_MAX_CONVERGENCE,
                       HS_MAX_CONVERGENCE),
                NULL);
}

static void
reset_convergence (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_object_set (HS_WINDOW (window)->options, "convergence", 0.0, NULL);
}

static void
clear_correction (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_view_options_set_correction (HS_WINDOW (window)->options, NULL);
}

static void
reset_pair (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_view_options_reset_pair (HS_WINDOW (window)->options);
}

static void
fit (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_canvas_fit (canvas_of (window));
}

static void
fit_data_window (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_canvas_fit_data_window (canvas_of (window));
}

static void
actual_size (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_canvas_set_zoom (canvas_of (window), 1);
}

static void
zoom (GSimpleAction *action, GVariant *direction, void *window)
{
  hs_canvas_step_zoom (canvas_of (window), g_variant_get_int32 (direction));
}

static void
pan (GSimpleAction *action, GVariant *steps, void *window)
{
  int32_t across, down;

  g_variant_get (steps, "(ii)", &across, &down);
  hs_canvas_step_pan (canvas_of (window), across, down);
}

static void
show_shortcuts (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (HS_RESOURCES "/shortcuts.ui");
  GtkWindow *shortcuts = GTK_WINDOW (gtk_builder_get_object (builder, "shortcuts"));

  /* GTK 4.8 shuffles groups that are added to a section of several pages. */
  g_object_set (gtk_builder_get_object (builder, "section"), "max-height", SHORTCUT_ROWS, NULL);
  gtk_window_set_transient_for (shortcuts, window);
  gtk_window_present (shortcuts);
}

static void
show_about (GSimpleAction *action, GVariant *parameter, void *window)
{
  adw_show_about_window (window, "application-name", "Halfstop", "application-icon", HS_APP_ID,
                         "version", HS_VERSION, "license-type", GTK_LICENSE_MIT_X11, "copyright",
                         "© 2026 The Halfstop authors", "comments",
                         _ ("A viewer and metadata inspector for ACES, OpenEXR and ARRIRAW frames"),
                         /* Translators: who made the translation, one to a line. */
                         "translator-credits", _ ("translator-credits"), NULL);
}

static const GActionEntry actions[] = {
  { "open", open_files },
  { "open-uri", open_uri, "s" },
  { "demo", open_demo },
  { "reload", reload },
  { "open-folder", open_folder },
  { "save", save },
  { "save-as", save_as },
  { "undo", undo },
  { "redo", redo },
  { "add-attribute", add_attribute },
  { "search", search },
  { "focus-picture", focus_picture },
  { "layer", choose_layer, "u" },
  { "level", choose_level, "u" },
  { "step-layer", step_layer, "i" },
  { "expose", expose, "i" },
  { "reset-exposure", reset_exposure },
  { "reset-view", reset_view },
  { "toggle-channel", toggle_channel, "s" },
  { "next-stereo", next_stereo },
  { "toggle-wipe", toggle_wipe },
  { "move-wipe", move_wipe, "i" },
  { "swap-sides", swap_sides },
  { "converge", converge, "i" },
  { "reset-convergence", reset_convergence },
  { "clear-correction", clear_correction },
  { "reset-pair", reset_pair },
  { "fit", fit },
  { "fit-data-window", fit_data_window },
  { "actual-size", actual_size },
  { "zoom", zoom, "i" },
  { "pan", pan, "(ii)" },
  { "shortcuts", show_shortcuts },
  { "about", show_about },
};

static const HsKey keys[] = {
  { "<Control>o", "win.open", TRUE },
  { "<Control><Shift>o", "win.open-folder", TRUE },
  { "<Control>s", "win.save", TRUE },
  { "<Control><Shift>s", "win.save-as", TRUE },
  { "F5", "win.reload", TRUE },
  { "<Control>q|<Control>w", "window.close", TRUE },
  { "<Control>f", "win.search", TRUE },
  { "<Control>n", "win.add-attribute", TRUE },
  { "<Control>i", "win.inspector", TRUE },
  { "F11", "win.fullscreen", TRUE },
  { "<Control>question", "win.shortcuts", TRUE },
  { "<Control>r", "win.reset-view", TRUE },
  { "<Control>l", "win.toggle-channel::luminance", TRUE },
  { "<Control>z", "win.undo" },
  { "<Control><Shift>z|<Control>y", "win.redo" },
  { "r", "win.toggle-channel::red" },
  { "g", "win.toggle-channel::green" },
  { "b", "win.toggle-channel::blue" },
  { "a", "win.toggle-channel::alpha" },
  { "c", "win.channels::color" },
  { "e|period", "win.expose(1)" },
  { "<Shift>e|comma", "win.expose(-1)" },
  { "f", "win.fit" },
  { "1|KP_1", "win.actual-size" },
  { "plus|equal|KP_Add", "win.zoom(1)" },
  { "minus|KP_Subtract", "win.zoom(-1)" },
  { "d", "win.crop" },
  { "<Shift>d", "win.outlines" },
  { "n", "win.normalize" },
  { "x", "win.false-color" },
  { "<Shift>x", "win.clipping" },
  { "z", "win.peaking" },
  { "<Shift>z", "win.loupe" },
  { "m", "win.guides" },
  { "<Shift>m", "win.guide-mask" },
  { "u", "win.faults" },
  { "s", "win.next-stereo" },
  { "<Shift>s", "win.swap-sides" },
  { "w", "win.toggle-wipe" },
  { "greater", "win.move-wipe(1)" },
  { "less", "win.move-wipe(-1)" },
  { "bracketright", "win.converge(1)" },
  { "bracketleft", "win.converge(-1)" },
  { "<Control>bracketright", "win.converge(10)" },
  { "<Control>bracketleft", "win.converge(-10)" },
  { "backslash", "win.reset-convergence" },
  { "braceright", "win.step-layer(1)" },
  { "braceleft", "win.step-layer(-1)" },
};

void
hs_window_add_property_action (HsWindow *self, const char *name, void *object, const char *property)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (name, object, property);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

void
hs_window_add_actions (HsWindow *self)
{
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);

  hs_window_add_property_action (self, "inspector", self->side, "visible");
  hs_widget_rescue_focus (GTK_WINDOW (self), GTK_WIDGET (canvas_of (self)));
  hs_view_options_add_actions (self->options, G_ACTION_MAP (self));
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
}

void
hs_window_enable_action (HsWindow *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

void
hs_window_update_actions (HsWindow *self)
{
  static const char *const for_pairs[] = { "toggle-wipe", "swap-sides", "converge" };
  const HsShown *shown = hs_session_shown (self->session);
  const gboolean editable = shown->editor != NULL && !shown->busy;

  hs_window_enable_action (self, "save",
                           editable || (!shown->busy && hs_session_is_modified (self->session)));
  hs_window_enable_action (self, "save-as", editable && !shown->for_export);
  hs_window_enable_action (
      self, "add-attribute",
      editable || (shown->document != NULL && hs_document_arriraw (shown->document) != NULL));
  hs_window_enable_action (self, "undo", editable && hs_session_can_undo (self->session));
  hs_window_enable_action (self, "redo", editable && hs_session_can_redo (self->session));
  hs_window_enable_action (self, "search", hs_session_listing (self->session)->opened);
  hs_window_enable_action (self, "reload", hs_session_listing (self->session)->opened);
  hs_window_enable_action (self, "step-layer", shown->document != NULL);
  hs_window_enable_action (self, "next-stereo",
                           pair_kind (self) != HS_PAIR_NONE
                               || hs_session_stereo_layer (self->session) >= 0);
  for (size_t i = 0; i < G_N_ELEMENTS (for_pairs); i++)
    hs_window_enable_action (self, for_pairs[i], pair_kind (self) != HS_PAIR_NONE);
}
