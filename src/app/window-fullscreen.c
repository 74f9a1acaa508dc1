/* Full screen shows the picture alone. Keys still bring back the inspector, the clips and the
 * outlines, but none of that is stored: leaving, or quitting, finds the window as it was. */

#include "app/window-private.h"

static void
keep (HsWindow *self, const char *key, void *object, const char *property)
{
  g_settings_bind (self->settings, key, object, property,
                   G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES
                       | G_SETTINGS_BIND_NO_SENSITIVITY);
}

static void
clear_away (HsWindow *self)
{
  self->had_page = g_intern_string (gtk_stack_get_visible_child_name (self->side_pages));
  self->had_inspector = gtk_widget_get_visible (self->side);
  self->had_clip_list = gtk_widget_get_visible (GTK_WIDGET (self->clip_list));
  self->had_outlines = self->options->outlines;
  g_settings_unbind (self->side, "visible");
  g_settings_unbind (self->options, "outlines");
  gtk_widget_grab_focus (GTK_WIDGET (hs_viewer_canvas (self->viewer)));
  gtk_widget_set_visible (self->side, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->clip_list), FALSE);
  g_object_set (self->options, "outlines", FALSE, NULL);
}

static void
bring_back (HsWindow *self)
{
  keep (self, "show-inspector", self->side, "visible");
  keep (self, "outlines", self->options, "outlines");
  gtk_widget_set_visible (self->side, self->had_inspector);
  if (gtk_widget_get_visible (gtk_stack_get_child_by_name (self->side_pages, self->had_page)))
    gtk_stack_set_visible_child_name (self->side_pages, self->had_page);
  gtk_widget_set_visible (GTK_WIDGET (self->clip_list), self->had_clip_list);
  g_object_set (self->options, "outlines", self->had_outlines, NULL);
}

static void
show_picture_alone (HsWindow *self, gboolean alone)
{
  if (alone == self->options->picture_alone)
    return;
  self->options->picture_alone = alone;
  gtk_widget_set_visible (self->header_bar, !alone);
  hs_viewer_show_bars (self->viewer, !alone);
  if (alone)
    clear_away (self);
  else
    bring_back (self);
}

/* The window manager has a key of its own for it. */
static void
on_fullscreen_changed (HsWindow *self)
{
  show_picture_alone (self, gtk_window_is_fullscreen (GTK_WINDOW (self)));
}

/* It does not wait for the window manager, which may refuse, or not be there. */
static void
set_fullscreen (HsWindow *self, gboolean fullscreen)
{
  if (fullscreen && !hs_inspector_finish_edit (self->inspector))
    return;
  g_object_set (self, "fullscreened", fullscreen, NULL);
  show_picture_alone (self, fullscreen);
}

static void
toggle (GSimpleAction *action, GVariant *parameter, void *window)
{
  set_fullscreen (window, !HS_WINDOW (window)->options->picture_alone);
}

static void
leave (GSimpleAction *action, GVariant *parameter, void *window)
{
  set_fullscreen (window, FALSE);
}

void
hs_window_set_up_fullscreen (HsWindow *self)
{
  static const GActionEntry actions[] = { { "fullscreen", toggle }, { "leave-fullscreen", leave } };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect (self, "notify::fullscreened", G_CALLBACK (on_fullscreen_changed), NULL);
}
