#include "app/prompt.h"
#include "app/window-private.h"
#include "render/framing.h"

static gboolean
take_ratio (const char *text, void *options, GError **error)
{
  double ratio;

  if (!hs_framing_parse_ratio (text, HS_MIN_GUIDE_RATIO, HS_MAX_GUIDE_RATIO, &ratio, error))
    return FALSE;
  g_object_set (options, "guide-ratio", ratio, NULL);
  return TRUE;
}

static gboolean
take_desqueeze (const char *text, void *options, GError **error)
{
  double factor;

  if (!hs_framing_parse_ratio (text, HS_MIN_DESQUEEZE, HS_MAX_DESQUEEZE, &factor, error))
    return FALSE;
  g_object_set (options, "desqueeze", factor, NULL);
  return TRUE;
}

static void
ask_ratio (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsWindow *self = window;

  hs_prompt_open (hs_viewer_frame_button (self->viewer), _ ("Aspect ratio of the guides"),
                  _ ("2.76, 14:9 or 2048x858"), take_ratio, self->options);
}

static void
ask_desqueeze (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsWindow *self = window;

  hs_prompt_open (hs_viewer_frame_button (self->viewer), _ ("Desqueeze factor"), _ ("1.6 or 4:3"),
                  take_desqueeze, self->options);
}

static void
toggle_pin (GSimpleAction *action, GVariant *name, void *window)
{
  g_autofree char *outcome =
      hs_pins_toggle (HS_WINDOW (window)->pins, g_variant_get_string (name, NULL));

  hs_session_note (HS_WINDOW (window)->session, outcome);
}

static void
unpin_all (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_object_set (HS_WINDOW (window)->pins, "names", NULL, NULL);
}

static void
on_pins_changed (HsWindow *self)
{
  hs_window_enable_action (self, "unpin-all", !hs_pins_is_empty (self->pins));
}

/* Choosing how they look must not go unseen. */
static void
show_guides (HsViewOptions *options)
{
  g_object_set (options, "guides", TRUE, NULL);
}

static void
apply_aspect (HsViewOptions *options)
{
  if (options->desqueeze > 0)
    g_object_set (options, "use-aspect", TRUE, NULL);
}

void
hs_window_set_up_framing (HsWindow *self)
{
  static const GActionEntry actions[] = {
    { "ask-guide-ratio", ask_ratio },
    { "ask-desqueeze", ask_desqueeze },
    { "toggle-pin", toggle_pin, "s" },
    { "unpin-all", unpin_all },
  };
  HsCanvas *canvas = hs_viewer_canvas (self->viewer);

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_window_add_property_action (self, "guide-ratio", self->options, "guide-ratio");
  hs_window_add_property_action (self, "desqueeze", self->options, "desqueeze");
  g_signal_connect (self->options, "notify::guide-ratio", G_CALLBACK (show_guides), NULL);
  g_signal_connect (self->options, "notify::guide-mask", G_CALLBACK (show_guides), NULL);
  g_signal_connect (self->options, "notify::desqueeze", G_CALLBACK (apply_aspect), NULL);

  self->pins = hs_pins_new (canvas);
  gtk_overlay_add_overlay (
      GTK_OVERLAY (gtk_widget_get_ancestor (GTK_WIDGET (canvas), GTK_TYPE_OVERLAY)),
      GTK_WIDGET (self->pins));
  g_settings_bind (self->settings, "pinned-attributes", self->pins, "names",
                   G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES
                       | G_SETTINGS_BIND_NO_SENSITIVITY);
  g_signal_connect_object (self->pins, "notify::names", G_CALLBACK (on_pins_changed), self,
                           G_CONNECT_SWAPPED);
  on_pins_changed (self);
}
