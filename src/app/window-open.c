#include "app/recent.h"
#include "app/window-private.h"
#include "base/frame-path.h"

void
hs_window_open_files (HsWindow *self, GListModel *files)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < g_list_model_get_n_items (files); i++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, i);
      if (g_file_peek_path (file) == NULL)
        {
          g_autofree char *uri = g_file_get_uri (file);
          g_autofree char *name = hs_text_printable (uri);
          g_autofree char *message =
              g_strdup_printf (_ ("%s is not on a mounted disk, so it cannot be opened."), name);
          hs_session_note (self->session, message);
        }
      else if (!hs_window_open_look (self, g_file_peek_path (file)))
        g_ptr_array_add (arguments, g_file_get_path (file));
    }
  if (arguments->len > 0)
    hs_window_leave (self, (HsLeave){ HS_LEAVE_OPEN, g_steal_pointer (&arguments) });
}

GtkFileChooser *
hs_window_make_chooser (HsWindow *self, const char *title, GtkFileChooserAction action,
                        GCallback on_response)
{
  const HsShown *shown = hs_session_shown (self->session);

  g_clear_object (&self->chooser);
  self->chooser = gtk_file_chooser_native_new (title, GTK_WINDOW (self), action, NULL, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  g_signal_connect_object (self->chooser, "response", on_response, self, G_CONNECT_SWAPPED);
  if (shown->document != NULL && !hs_session_listing (self->session)->demo)
    {
      g_autofree char *path = hs_frame_path_file (hs_document_path (shown->document));
      g_autoptr (GFile) file = g_file_new_for_path (path);
      g_autoptr (GFile) folder = g_file_get_parent (file);
      gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (self->chooser), folder, NULL);
    }
  return GTK_FILE_CHOOSER (self->chooser);
}

static void
on_files_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GListModel) files =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files (chooser) : NULL;

  if (files != NULL)
    hs_window_open_files (self, files);
}

void
hs_window_choose_files (HsWindow *self)
{
  static const char *const suffixes[] = { "exr", "sxr", "aces", "ari", "arx", "mxf" };
  GtkFileChooser *chooser = hs_window_make_chooser (
      self, _ ("Open Frames"), GTK_FILE_CHOOSER_ACTION_OPEN, G_CALLBACK (on_files_chosen));
  g_autoptr (GtkFileFilter) frames = gtk_file_filter_new ();
  g_autoptr (GtkFileFilter) everything = gtk_file_filter_new ();

  gtk_file_filter_set_name (frames, _ ("ACES, OpenEXR, ARRIRAW and MXF"));
  for (size_t i = 0; i < G_N_ELEMENTS (suffixes); i++)
    gtk_file_filter_add_suffix (frames, suffixes[i]);
  gtk_file_filter_set_name (everything, _ ("All Files"));
  gtk_file_filter_add_pattern (everything, "*");
  gtk_file_chooser_add_filter (chooser, frames);
  gtk_file_chooser_add_filter (chooser, everything);
  gtk_file_chooser_set_select_multiple (chooser, TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
hs_window_choose_folder (HsWindow *self)
{
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (hs_window_make_chooser (
      self, _ ("Open a Folder or a Card"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
      G_CALLBACK (on_files_chosen))));
}

static gboolean
on_drop (HsWindow *self, const GValue *value)
{
  g_autoptr (GListStore) files = g_list_store_new (G_TYPE_FILE);

  for (const GSList *file = g_value_get_boxed (value); file != NULL; file = file->next)
    g_list_store_append (files, file->data);
  hs_window_open_files (self, G_LIST_MODEL (files));
  return TRUE;
}

/* Once for each thing opened, and only after its picture is up: stepping must not flood the list.
 */
void
hs_window_remember_file (HsWindow *self)
{
  const HsShown *shown = hs_session_shown (self->session);

  if (hs_session_listing (self->session)->clip == NULL)
    self->remembered = FALSE;
  if (shown->document == NULL || hs_session_listing (self->session)->demo || self->remembered
      || (shown->pictures == NULL && shown->error == NULL))
    return;
  self->remembered = TRUE;

  g_autofree char *file = hs_frame_path_file (hs_document_path (shown->document));
  hs_recent_add (file);
}

static void
fill_recent_menu (GtkMenuButton *button, void *unused)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  hs_recent_fill_menu (menu);
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

void
hs_window_set_up_opening (HsWindow *self)
{
  /* Copy alone: a file manager that was offered a move might delete the original. */
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_signal_connect_swapped (target, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->pages), GTK_EVENT_CONTROLLER (target));
  gtk_menu_button_set_create_popup_func (self->recent_button, fill_recent_menu, NULL, NULL);
}
