#include "app/raw-page.h"
#include "app/widgets.h"
#include "app/window-private.h"

#define READ_CHARACTERS_A_SECOND 15

G_DEFINE_FINAL_TYPE (HsWindow, hs_window, ADW_TYPE_APPLICATION_WINDOW)

static char *
describe_frame (const HsListing *listing, const HsShown *shown)
{
  g_autofree char *place = hs_text_from_path (hs_clip_folder (listing->clip));

  if (shown->saving)
    return g_strdup (_ ("Saving…"));
  if (shown->document == NULL)
    return g_steal_pointer (&place);
  return g_strdup_printf ("%s · %s", hs_format_title (hs_document_format (shown->document)),
                          listing->demo ? _ ("demo clip") : place);
}

static void
update_title (HsWindow *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const HsListing *listing = hs_session_listing (self->session);
  const gboolean paused = hs_session_playback (self->session).speed == 0;
  g_autofree char *name =
      shown->path != NULL && paused
          ? hs_text_from_basename (shown->path)
          : g_strdup (listing->clip != NULL && !paused ? hs_clip_title (listing->clip)
                                                       : "Halfstop");
  g_autofree char *title =
      g_strconcat (name, hs_session_is_modified (self->session) ? " •" : NULL, NULL);
  g_autofree char *subtitle =
      listing->clip != NULL ? describe_frame (listing, shown) : g_strdup ("");

  if (g_strcmp0 (gtk_window_get_title (GTK_WINDOW (self)), title) != 0)
    gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, title);
  adw_window_title_set_subtitle (self->title, subtitle);
}

/* Has the desktop ask before it logs out over unsaved edits. */
static void
update_inhibitor (HsWindow *self)
{
  GtkApplication *application = gtk_window_get_application (GTK_WINDOW (self));
  const gboolean modified = hs_session_is_modified (self->session);

  if (application == NULL || modified == (self->logout_inhibitor != 0))
    return;
  if (!modified)
    gtk_application_uninhibit (application, self->logout_inhibitor);
  self->logout_inhibitor =
      modified
          ? gtk_application_inhibit (application, GTK_WINDOW (self), GTK_APPLICATION_INHIBIT_LOGOUT,
                                     _ ("Metadata has been changed and not saved"))
          : 0;
}

static void
update_save_button (HsWindow *self)
{
  const gboolean exports = hs_window_save_exports (self);
  const char *label = exports ? _ ("Export…") : _ ("Save");

  if (g_strcmp0 (gtk_button_get_label (GTK_BUTTON (self->save_button)), label) == 0)
    return;
  gtk_button_set_label (GTK_BUTTON (self->save_button), label);
  gtk_widget_set_tooltip_text (self->save_button,
                               exports ? _ ("Export ACES frames with these attributes (Ctrl+S)")
                                       : _ ("Save the metadata (Ctrl+S)"));
}

static void
on_session_changed (HsWindow *self)
{
  const gboolean empty = !hs_session_listing (self->session)->opened;
  const gboolean was_empty = gtk_stack_get_visible_child (self->pages) != GTK_WIDGET (self->paned);

  gtk_stack_set_visible_child_name (self->pages, empty ? "empty" : "frame");
  if (was_empty && !empty)
    gtk_widget_grab_focus (GTK_WIDGET (hs_viewer_canvas (self->viewer)));
  gtk_widget_set_visible (self->edit_buttons, !empty);
  gtk_widget_set_visible (self->clips_button, !empty);
  hs_widget_set_class (self->save_button, "suggested-action",
                       hs_session_is_modified (self->session));
  update_save_button (self);
  update_title (self);
  hs_window_update_actions (self);
  hs_window_remember_file (self);
  update_inhibitor (self);
}

static void
hide_note (void *data)
{
  HsWindow *self = data;

  self->note_timeout = 0;
  gtk_widget_set_visible (GTK_WIDGET (self->note_label), FALSE);
}

static void
on_note (HsWindow *self, const char *text)
{
  const guint seconds = 2 + (guint) g_utf8_strlen (text, -1) / READ_CHARACTERS_A_SECOND;

  gtk_label_set_text (self->note_label, text);
  gtk_widget_set_visible (GTK_WIDGET (self->note_label), TRUE);
  g_clear_handle_id (&self->note_timeout, g_source_remove);
  self->note_timeout = g_timeout_add_once (seconds * 1000, hide_note, self);
}

static gboolean
close_request (GtkWindow *window)
{
  hs_window_leave (HS_WINDOW (window), (HsLeave){ HS_LEAVE_CLOSE });
  return TRUE;
}

void
hs_window_show_page (HsWindow *self, const char *name)
{
  GtkWidget *page = gtk_stack_get_child_by_name (self->side_pages, name);

  if (page == NULL || !gtk_widget_get_visible (page))
    return;
  gtk_widget_set_visible (self->side, TRUE);
  gtk_stack_set_visible_child_name (self->side_pages, name);
}

HsWindow *
hs_window_new (GtkApplication *application, HsSession *session, HsViewOptions *options,
               GSettings *settings)
{
  HsWindow *self = g_object_new (HS_TYPE_WINDOW, "application", application, NULL);

  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  self->settings = g_object_ref (settings);
  hs_viewer_bind (self->viewer, session, options);
  hs_inspector_bind (self->inspector, session, settings);
  hs_compare_page_bind (self->compare_page, session, options);
  hs_raw_page_offer (self->side_pages, session);
  hs_menu_button_set_lazy_menu (self->main_button, self->main_menu);
  g_settings_bind (settings, "show-inspector", self->side, "visible",
                   G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES
                       | G_SETTINGS_BIND_NO_SENSITIVITY);
  hs_window_add_actions (self);
  hs_window_set_up_batches (self);
  hs_window_set_up_opening (self);
  hs_window_set_up_playback (self);
  hs_window_set_up_pairing (self);
  hs_window_set_up_framing (self);
  hs_window_set_up_fullscreen (self);
  hs_window_set_up_marks (self);
  hs_window_set_up_exporting (self);
  hs_window_set_up_stills (self);
  hs_window_set_up_checking (self);
  hs_window_set_up_scopes (self);
  hs_window_set_up_region (self);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "note", G_CALLBACK (on_note), self, G_CONNECT_SWAPPED);
  hs_window_set_up_looks (self);
  hs_window_keep_state (self);
  g_signal_emit_by_name (session, "listed");
  g_signal_emit_by_name (session, "changed");
  return self;
}

static void
dispose (GObject *object)
{
  HsWindow *self = HS_WINDOW (object);

  if (self->session != NULL)
    hs_session_stop (self->session);
  hs_window_stay (self);
  g_clear_handle_id (&self->note_timeout, g_source_remove);
  g_clear_object (&self->chooser);
  G_OBJECT_CLASS (hs_window_parent_class)->dispose (object);
  g_clear_pointer (&self->save_path, g_free);
  g_clear_pointer (&self->save_output, g_free);
  g_clear_object (&self->session);
  g_clear_object (&self->options);
  g_clear_object (&self->settings);
}

static void
hs_window_class_init (HsWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  GTK_WINDOW_CLASS (klass)->close_request = close_request;
  g_type_ensure (HS_TYPE_CHECK_PAGE);
  g_type_ensure (HS_TYPE_CLIP_LIST);
  g_type_ensure (HS_TYPE_COMPARE_PAGE);
  g_type_ensure (HS_TYPE_VIEWER);
  g_type_ensure (HS_TYPE_INSPECTOR);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/window.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsWindow, header_bar), HS_CHILD (HsWindow, title),
                    HS_CHILD (HsWindow, recent_button), HS_CHILD (HsWindow, main_button),
                    HS_CHILD (HsWindow, main_menu), HS_CHILD (HsWindow, edit_buttons),
                    HS_CHILD (HsWindow, save_button), HS_CHILD (HsWindow, note_label),
                    HS_CHILD (HsWindow, pages), HS_CHILD (HsWindow, paned),
                    HS_CHILD (HsWindow, clips_button), HS_CHILD (HsWindow, clip_list),
                    HS_CHILD (HsWindow, viewer), HS_CHILD (HsWindow, side),
                    HS_CHILD (HsWindow, side_pages), HS_CHILD (HsWindow, inspector),
                    HS_CHILD (HsWindow, compare_page), HS_CHILD (HsWindow, check_page));
}

static void
hs_window_init (HsWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_widget_set_class (self, "uncomposited",
                       !gdk_display_is_composited (gtk_widget_get_display (GTK_WIDGET (self))));
}
