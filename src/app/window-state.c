/* The window opens as it was last closed. Its state is read once and written on closing, since
 * windows of other processes must not follow this one. */

#include "app/window-private.h"

#define MAX_SIZE 16384

static int
stored_size (HsWindow *self, const char *key)
{
  const int size = g_settings_get_int (self->settings, key);
  return CLAMP (size, 1, MAX_SIZE);
}

/* The split is set from the left, so it is put right once the window's real width is known. */
static void
on_paned_measured (HsWindow *self)
{
  const int width = gtk_widget_get_width (GTK_WIDGET (self->paned));

  if (width <= 0 || !gtk_widget_get_visible (self->side))
    return;
  g_signal_handlers_disconnect_by_func (self->paned, on_paned_measured, self);
  gtk_paned_set_position (self->paned, MAX (width - stored_size (self, "inspector-width"), 0));
}

/* Whether the Scopes page is open is for show-scopes to say. */
static gboolean
restore_page (HsWindow *self)
{
  g_autofree char *name = g_settings_get_string (self->settings, "inspector-page");
  GtkWidget *page = gtk_stack_get_child_by_name (self->side_pages, name);

  if (page == NULL || strcmp (name, "scopes") == 0
      || gtk_stack_get_visible_child (self->side_pages) != GTK_WIDGET (self->inspector))
    return TRUE;
  if (gtk_widget_get_visible (page))
    gtk_stack_set_visible_child (self->side_pages, page);
  return gtk_widget_get_visible (page);
}

/* The Raw page is there only for ARRIRAW, which the first frame tells. */
static void
await_first_frame (HsWindow *self)
{
  if (hs_session_shown (self->session)->document == NULL)
    return;
  g_signal_handlers_disconnect_by_func (self->session, await_first_frame, self);
  restore_page (self);
}

static void
store (HsWindow *self)
{
  const char *page = self->options->picture_alone
                         ? self->had_page
                         : gtk_stack_get_visible_child_name (self->side_pages);
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  g_settings_set_int (self->settings, "window-width", width);
  g_settings_set_int (self->settings, "window-height", height);
  g_settings_set_boolean (self->settings, "window-maximized",
                          gtk_window_is_maximized (GTK_WINDOW (self)));
  if (gtk_widget_get_width (self->side) > 0)
    g_settings_set_int (self->settings, "inspector-width", gtk_widget_get_width (self->side) + 1);
  if (page != NULL)
    g_settings_set_string (self->settings, "inspector-page", page);
  if (self->had_several_clips)
    g_settings_set_boolean (self->settings, "show-clips",
                            self->options->picture_alone
                                ? self->had_clip_list
                                : gtk_widget_get_visible (GTK_WIDGET (self->clip_list)));
}

void
hs_window_keep_state (HsWindow *self)
{
  const int width = stored_size (self, "window-width");

  gtk_window_set_default_size (GTK_WINDOW (self), width, stored_size (self, "window-height"));
  gtk_paned_set_position (self->paned, MAX (width - stored_size (self, "inspector-width"), 0));
  g_object_set (self, "maximized", g_settings_get_boolean (self->settings, "window-maximized"),
                NULL);
  if (!restore_page (self))
    g_signal_connect_object (self->session, "changed", G_CALLBACK (await_first_frame), self,
                             G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self->paned, "notify::max-position", G_CALLBACK (on_paned_measured),
                            self);
  g_signal_connect (self, "unmap", G_CALLBACK (store), NULL);
}
