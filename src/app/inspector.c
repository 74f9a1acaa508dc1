#include "app/add-dialog.h"
#include "app/inspector-private.h"
#include "app/tree-row.h"
#include "app/widgets.h"
#include "meta/catalogue.h"

/* Values that change faster cannot be read, and would cost playback its frames. */
#define PLAYING_INTERVAL_MS 125

G_DEFINE_FINAL_TYPE (HsInspector, hs_inspector, GTK_TYPE_BOX)

static guint
count_rows (HsInspector *self)
{
  return g_list_model_get_n_items (hs_tree_model (self->tree));
}

void
hs_inspector_select (HsInspector *self, uint32_t position)
{
  gtk_single_selection_set_selected (self->selection, position);
  gtk_widget_activate_action (GTK_WIDGET (self->list), "list.scroll-to-item", "u", position);

  GtkWidget *row =
      hs_tree_row_find (self->list, gtk_single_selection_get_selected_item (self->selection));
  if (row != NULL)
    gtk_widget_grab_focus (gtk_widget_get_parent (row));
}

static gboolean
is_raw (const HsShown *shown)
{
  return shown->document != NULL && hs_document_format (shown->document) == HS_FORMAT_ARRIRAW;
}

static void
update_parts (HsInspector *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);

  if (is_raw (shown))
    {
      g_ptr_array_add (titles, g_strdup (_ ("Camera header")));
      g_ptr_array_add (titles, g_strdup (_ ("Attributes for export")));
    }
  for (uint32_t i = 0;
       shown->document != NULL && !is_raw (shown) && i < hs_document_n_parts (shown->document); i++)
    {
      g_autofree char *name =
          hs_attributes_dup_string (hs_session_attributes (self->session, i), "name");
      g_autofree char *printable = hs_text_printable (name != NULL ? name : "");
      g_ptr_array_add (titles, g_strdup_printf (_ ("Part %u: %s"), i, printable));
    }
  self->updating = TRUE;
  hs_chooser_update (self->part_chooser, titles,
                     is_raw (shown) && shown->for_export ? 1 : shown->part);
  self->updating = FALSE;
}

static void
update_nothing_found (HsInspector *self)
{
  const gboolean searching = gtk_editable_get_text (GTK_EDITABLE (self->search))[0] != '\0';

  gtk_label_set_text (self->nothing_found,
                      searching ? _ ("No attribute matches") : _ ("No attribute differs"));
  gtk_widget_set_visible (GTK_WIDGET (self->nothing_found),
                          count_rows (self) == 0
                              && hs_session_shown (self->session)->document != NULL);
}

/* Someone who corrects a reel name means the clip, and would otherwise save a single frame. */
static void
update_one_frame_notice (HsInspector *self)
{
  const HsClip *clip = hs_session_listing (self->session)->clip;

  gtk_widget_set_visible (self->one_frame_notice,
                          clip != NULL && hs_clip_length (clip) > 1
                              && hs_session_edits_are_all_on_show (self->session));
}

void
hs_inspector_update (HsInspector *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const char *why =
      shown->document == NULL       ? NULL
      : shown->export_error != NULL ? shown->export_error->message
      : hs_document_mxf (shown->document) != NULL
          ? _ ("Changes here go into this clip’s export. The MXF file stays as it is.")
      : shown->for_export
          ? _ ("Changes here go into this clip’s export. The ARRIRAW files stay as they are.")
      : is_raw (shown) ? _ ("ARRIRAW is read-only. Choose “Attributes for export” to change what "
                            "an export carries.")
      : shown->editor == NULL ? hs_document_why_read_only (shown->document)
      : hs_document_is_write_protected (shown->document)
          ? _ ("This file is write-protected. Changes can be saved under another name.")
          : NULL;
  g_autofree char *sentence = why != NULL ? hs_sentence_new (why) : NULL;

  g_autofree char *typed =
      self->editing != NULL ? g_strdup (self->editing->content.property->attribute->name) : NULL;

  g_clear_handle_id (&self->update_soon, g_source_remove);
  gtk_label_set_text (self->read_only_label, sentence);
  gtk_widget_set_visible (GTK_WIDGET (self->read_only_label), why != NULL);
  update_one_frame_notice (self);
  update_parts (self);
  hs_tree_set_options (self->tree, gtk_toggle_button_get_active (self->pair_button),
                       gtk_check_button_get_active (self->differences_button));
  hs_tree_update (self->tree, self->session, typed);
  hs_inspector_update_columns (self);
  update_nothing_found (self);
}

static void
on_update_due (void *data)
{
  HsInspector *self = data;

  self->update_soon = 0;
  hs_inspector_update (self);
}

static void
on_session_changed (HsInspector *self)
{
  if (hs_session_playback (self->session).speed == 0)
    hs_inspector_update (self);
  else if (self->update_soon == 0)
    self->update_soon = g_timeout_add_once (PLAYING_INTERVAL_MS, on_update_due, self);
}

static void
on_part_chosen (HsInspector *self)
{
  const guint part = gtk_drop_down_get_selected (self->part_chooser);

  if (self->updating || self->session == NULL)
    return;
  if (!hs_inspector_finish_edit (self))
    update_parts (self);
  else if (is_raw (hs_session_shown (self->session)))
    hs_session_inspect_export (self->session, part == 1);
  else
    hs_session_choose_part (self->session, part);
}

static void
on_columns_toggled (HsInspector *self)
{
  if (self->session == NULL)
    return;
  if (!hs_inspector_finish_edit (self))
    hs_inspector_end_edit (self);
  hs_inspector_update (self);
}

static void
on_search_changed (HsInspector *self)
{
  if (!hs_inspector_finish_edit (self))
    hs_inspector_end_edit (self);
  hs_tree_search (self->tree, gtk_editable_get_text (GTK_EDITABLE (self->search)));
  gtk_widget_activate_action (GTK_WIDGET (self->list), "list.scroll-to-item", "u", 0);
  update_nothing_found (self);
}

/* Returns the position of the row that has @name, or -1. */
static int32_t
reveal (HsInspector *self, const char *name)
{
  const int32_t position = hs_tree_reveal (self->tree, name);

  if (position >= 0 && self->layout == HS_COLUMNS_HEADER)
    hs_inspector_set_column (self,
                             hs_name_without_left (name) != NULL ? HS_EYE_LEFT : HS_EYE_RIGHT);
  return position;
}

/* Goes to the attribute of just that name, or else to the first that was found. */
static void
on_search_activated (HsInspector *self)
{
  const int32_t exact = reveal (self, gtk_editable_get_text (GTK_EDITABLE (self->search)));

  if (count_rows (self) > 1)
    hs_inspector_select (self, exact >= 0 ? (uint32_t) exact : 1);
}

static void
on_search_stopped (HsInspector *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-picture", NULL);
}

static void
on_row_activated (HsInspector *self, guint position)
{
  gtk_single_selection_set_selected (self->selection, position);
  gtk_widget_activate_action (GTK_WIDGET (self), "tree.edit", NULL);
}

void
hs_inspector_reveal (HsInspector *self, const char *name)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");

  if (reveal (self, name) < 0)
    gtk_check_button_set_active (self->differences_button, FALSE);

  const int32_t position = reveal (self, name);
  if (position >= 0)
    hs_inspector_select (self, (uint32_t) position);
}

void
hs_inspector_add (HsInspector *self)
{
  if (!hs_inspector_finish_edit (self))
    return;

  if (is_raw (hs_session_shown (self->session)))
    hs_session_inspect_export (self->session, TRUE);
  if (hs_session_shown (self->session)->editor == NULL)
    return;

  GtkWindow *dialog =
      hs_add_dialog_new (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), self->session);
  g_signal_connect_object (dialog, "added", G_CALLBACK (hs_inspector_reveal), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

void
hs_inspector_focus_search (HsInspector *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
  gtk_editable_select_region (GTK_EDITABLE (self->search), 0, -1);
}

void
hs_inspector_bind (HsInspector *self, HsSession *session, GSettings *settings)
{
  g_settings_bind (settings, "side-by-side-attributes", self->pair_button, "active",
                   G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES
                       | G_SETTINGS_BIND_NO_SENSITIVITY);
  self->session = g_object_ref (session);
  g_signal_connect_object (session, "surveyed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
}

static void
dispose (GObject *object)
{
  HsInspector *self = HS_INSPECTOR (object);

  hs_inspector_drop_edit (self);
  g_clear_handle_id (&self->update_soon, g_source_remove);
  if (self->popover != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->popover)));
  G_OBJECT_CLASS (hs_inspector_parent_class)->dispose (object);
  g_clear_object (&self->selection);
  g_clear_object (&self->session);
  g_clear_pointer (&self->tree, hs_tree_free);
}

static void
hs_inspector_class_init (HsInspectorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/inspector.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsInspector, search),
                    HS_CHILD (HsInspector, part_chooser), HS_CHILD (HsInspector, read_only_label),
                    HS_CHILD (HsInspector, list), HS_CHILD (HsInspector, nothing_found),
                    HS_CHILD (HsInspector, row_menu), HS_CHILD (HsInspector, pair_button),
                    HS_CHILD (HsInspector, headings), HS_CHILD (HsInspector, differences_button),
                    HS_CHILD (HsInspector, first_heading), HS_CHILD (HsInspector, second_heading),
                    HS_CHILD (HsInspector, one_frame_notice));
  gtk_widget_class_bind_template_callback (widget_class, on_columns_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_part_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_search_stopped);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  hs_inspector_class_install_actions (widget_class);
}

static void
hs_inspector_init (HsInspector *self)
{
  g_autoptr (GtkListItemFactory) factory = hs_tree_row_factory_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  self->tree = hs_tree_new ();
  self->selection = g_object_new (GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "model",
                                  hs_tree_model (self->tree), NULL);
  gtk_list_view_set_factory (self->list, factory);
  gtk_list_view_set_model (self->list, GTK_SELECTION_MODEL (self->selection));
  hs_chooser_set_up (self->part_chooser);
  hs_inspector_add_shortcuts (self);
}
