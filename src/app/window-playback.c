#include "app/widgets.h"
#include "app/window-private.h"

#define FASTEST_SHUTTLE 8

static HsSession *
session_of (void *window)
{
  return HS_WINDOW (window)->session;
}

static int32_t
speed_of (void *window)
{
  return hs_session_playback (session_of (window)).speed;
}

static void
step (GSimpleAction *action, GVariant *distance, void *window)
{
  hs_session_step (session_of (window), g_variant_get_int32 (distance));
}

/* To the in or out point, and from there to the clip's own end. */
static void
go_to_end (GSimpleAction *action, GVariant *direction, void *window)
{
  const HsPlayback playback = hs_session_playback (session_of (window));
  const HsClip *clip = hs_session_listing (session_of (window))->clip;

  hs_session_play (session_of (window), 0);
  if (g_variant_get_int32 (direction) < 0)
    hs_session_seek (session_of (window),
                     playback.wanted > playback.in ? playback.in : hs_clip_first (clip));
  else
    hs_session_seek (session_of (window),
                     playback.wanted < playback.out ? playback.out : hs_clip_last (clip));
}

static void
toggle_play (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_play (session_of (window), speed_of (window) == 0 ? 1 : 0);
}

/* A second time in the same direction pauses. */
static void
play (GSimpleAction *action, GVariant *parameter, void *window)
{
  const int32_t speed = CLAMP (g_variant_get_int32 (parameter), -FASTEST_SHUTTLE, FASTEST_SHUTTLE);
  hs_session_play (session_of (window), speed_of (window) * speed > 0 ? 0 : speed);
}

static void
shuttle (GSimpleAction *action, GVariant *parameter, void *window)
{
  const int32_t direction = g_variant_get_int32 (parameter) < 0 ? -1 : 1;
  const int32_t speed = speed_of (window) * direction;

  hs_session_play (session_of (window),
                   direction * (speed > 0 ? MIN (speed * 2, FASTEST_SHUTTLE) : 1));
}

static void
mark_in (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_mark_in (session_of (window));
}

static void
mark_out (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_mark_out (session_of (window));
}

static void
clear_marks (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_clear_marks (session_of (window));
}

static void
ask_frame (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_transport_ask_frame (hs_viewer_transport (HS_WINDOW (window)->viewer));
}

static void
ask_rate (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_transport_ask_rate (hs_viewer_transport (HS_WINDOW (window)->viewer));
}

static void
set_rate (GSimpleAction *action, GVariant *text, void *window)
{
  HsRational rate;

  if (!hs_parse_playback_rate (g_variant_get_string (text, NULL), &rate, NULL))
    return;
  g_simple_action_set_state (action, text);
  hs_session_set_rate (session_of (window), rate);
}

static void
close_plot (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_plot (session_of (window), NULL);
}

static gboolean
has_unsaved_frame (HsSession *session, const HsClip *clip)
{
  g_autoptr (GPtrArray) modified = hs_session_list_modified (session);

  for (guint i = 0; i < modified->len; i++)
    if (hs_clip_find_path (clip, modified->pdata[i], NULL))
      return TRUE;
  return FALSE;
}

static void
choose_clip (GSimpleAction *action, GVariant *position, void *window)
{
  const HsListing *listing = hs_session_listing (session_of (window));
  const HsClip *clip =
      listing->clips != NULL && g_variant_get_uint32 (position) < listing->clips->len
          ? listing->clips->pdata[g_variant_get_uint32 (position)]
          : NULL;

  if (clip == NULL || clip == listing->clip)
    return;

  /* Save As and a failed save can lead away from edits. Going back to them must not cost them. */
  if (!has_unsaved_frame (session_of (window), clip))
    hs_window_leave (window, (HsLeave){ HS_LEAVE_CLIP, .clip = hs_clip_ref (clip) });
  else if (hs_inspector_finish_edit (HS_WINDOW (window)->inspector))
    hs_session_choose_clip (session_of (window), clip);
}

static void
step_clip (GSimpleAction *action, GVariant *distance, void *window)
{
  const HsListing *listing = hs_session_listing (session_of (window));
  guint position;
  const int64_t from =
      g_ptr_array_find (listing->clips, listing->clip, &position) ? (int64_t) position : -1;

  g_action_group_activate_action (
      window, "clip",
      g_variant_new_uint32 ((uint32_t) CLAMP (from + g_variant_get_int32 (distance), 0,
                                              (int64_t) listing->clips->len - 1)));
}

/* These need a clip of several frames. */
static const GActionEntry clip_actions[] = {
  { "step", step, "i" },    { "go-to-end", go_to_end, "i" }, { "toggle-play", toggle_play },
  { "play", play, "i" },    { "shuttle", shuttle, "i" },     { "mark-in", mark_in },
  { "mark-out", mark_out }, { "clear-marks", clear_marks },  { "go-to", ask_frame },
  { "ask-rate", ask_rate },
};

static const GActionEntry other_actions[] = {
  { "rate", NULL, "s", "'file'", set_rate },
  { "close-plot", close_plot },
  { "clip", choose_clip, "u" },
  { "step-clip", step_clip, "i" },
};

static const HsKey keys[] = {
  { "j", "win.shuttle(-1)" },
  { "k", "win.play(0)" },
  { "l", "win.shuttle(1)" },
  { "Right", "win.step(1)" },
  { "Left", "win.step(-1)" },
  { "<Shift>Right", "win.step(10)" },
  { "<Shift>Left", "win.step(-10)" },
  { "End", "win.go-to-end(1)" },
  { "Home", "win.go-to-end(-1)" },
  { "i", "win.mark-in" },
  { "o", "win.mark-out" },
  { "<Shift>i|<Shift>o", "win.clear-marks" },
  { "<Shift>l", "win.loop" },
  { "Page_Down", "win.step-clip(1)" },
  { "Page_Up", "win.step-clip(-1)" },
  { "<Control>g", "win.go-to", TRUE },
  { "F9", "win.clips", TRUE },
};

static gboolean
on_space (GtkWidget *window, GVariant *arguments, void *unused)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));
  const gboolean in_popover = focus != NULL && gtk_widget_get_mapped (focus)
                              && gtk_widget_get_native (focus) != GTK_NATIVE (window);

  return !in_popover && !GTK_IS_EDITABLE (focus)
         && g_action_group_get_action_enabled (G_ACTION_GROUP (window), "toggle-play")
         && gtk_widget_activate_action (window, "win.toggle-play", NULL);
}

/* Before the row or button that has the focus can take it. Enter works those. */
static void
capture_space (HsWindow *self)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (controller),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_space, 0),
                        gtk_callback_action_new (on_space, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self), controller);
}

static void
on_listed (HsWindow *self)
{
  const HsListing *listing = hs_session_listing (self->session);
  const guint count = listing->clips != NULL ? listing->clips->len : 0;

  for (size_t i = 0; i < G_N_ELEMENTS (clip_actions); i++)
    hs_window_enable_action (self, clip_actions[i].name,
                             listing->clip != NULL && hs_clip_length (listing->clip) > 1);
  hs_window_enable_action (self, "step-clip", count > 0);

  /* The list opens by itself when there comes to be a choice, and otherwise obeys the user. */
  if (listing->clips != NULL && (count > 1) != self->had_several_clips)
    {
      self->had_several_clips = count > 1;
      self->had_clip_list = count > 1 && g_settings_get_boolean (self->settings, "show-clips");
      gtk_widget_set_visible (GTK_WIDGET (self->clip_list), self->had_clip_list);
    }
  hs_clip_list_update (self->clip_list, listing->clips, listing->clip, listing->searching);
}

static void
on_changed (HsWindow *self)
{
  hs_clip_list_hold (self->clip_list, speed_of (self) != 0);
}

void
hs_window_set_up_playback (HsWindow *self)
{
  static const char *const properties[] = { "loop", "keep-time", "jump-to-newest",
                                            "cache-megabytes" };
  const HsPlayback playback = hs_session_playback (self->session);

  g_action_map_add_action_entries (G_ACTION_MAP (self), clip_actions, G_N_ELEMENTS (clip_actions),
                                   self);
  g_action_map_add_action_entries (G_ACTION_MAP (self), other_actions, G_N_ELEMENTS (other_actions),
                                   self);
  if (playback.rate_origin == HS_RATE_CHOSEN)
    g_simple_action_set_state (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), "rate")),
        g_variant_new_string (hs_rate_text (playback.rate).text));
  for (size_t i = 0; i < G_N_ELEMENTS (properties); i++)
    hs_window_add_property_action (self, properties[i], self->session, properties[i]);
  hs_window_add_property_action (self, "clips", self->clip_list, "visible");
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  capture_space (self);
  g_signal_connect_object (self->session, "listed", G_CALLBACK (on_listed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "rewritten", G_CALLBACK (hs_clip_list_forget),
                           self->clip_list, G_CONNECT_SWAPPED);
}
