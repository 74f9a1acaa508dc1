#include "app/add-dialog.h"

#include "app/widgets.h"
#include "meta/catalogue.h"

struct _HsAddDialog
{
  AdwWindow parent_instance;
  GtkEditable *name_entry;
  GtkListBox *suggestions;
  GtkDropDown *type_chooser;
  GtkEditable *type_entry;
  GtkEntry *value_entry;
  GtkLabel *refusal_label;

  HsSession *session;
};

G_DEFINE_FINAL_TYPE (HsAddDialog, hs_add_dialog, ADW_TYPE_WINDOW)

static guint added_signal;

static const HsAttributes *
attributes_of (HsAddDialog *self)
{
  return hs_session_edited_attributes (self->session);
}

static char *
typed_name (HsAddDialog *self)
{
  return g_strstrip (
      g_utf8_normalize (gtk_editable_get_text (self->name_entry), -1, G_NORMALIZE_NFC));
}

/* HS_TYPE_UNKNOWN for a type of the user's own, which is last in the list. */
static HsType
chosen_type (HsAddDialog *self)
{
  return hs_type_from_name (
      gtk_string_object_get_string (gtk_drop_down_get_selected_item (self->type_chooser)));
}

static void
choose_type (HsAddDialog *self, HsType type)
{
  GListModel *types = gtk_drop_down_get_model (self->type_chooser);

  for (guint i = 0; i < g_list_model_get_n_items (types); i++)
    if (strcmp (gtk_string_list_get_string (GTK_STRING_LIST (types), i), hs_type_info (type)->name)
        == 0)
      gtk_drop_down_set_selected (self->type_chooser, i);
}

static void
show_refusal (HsAddDialog *self, const char *refusal)
{
  hs_label_show_text (self->refusal_label, refusal);
}

static void
on_type_changed (HsAddDialog *self)
{
  g_autofree char *name = typed_name (self);
  const HsType type = chosen_type (self);

  gtk_widget_set_visible (GTK_WIDGET (self->type_entry), type == HS_TYPE_UNKNOWN);
  gtk_entry_set_placeholder_text (self->value_entry,
                                  type == HS_TYPE_UNKNOWN
                                      ? _ ("Bytes in hex, such as 01 02 ff")
                                      : hs_known_example (hs_catalogue_find (name), type));
  show_refusal (self, NULL);
}

static void
on_name_changed (HsAddDialog *self)
{
  g_autofree char *name = typed_name (self);
  const HsKnownAttribute *known = hs_catalogue_find (name);
  const gboolean was_known = !gtk_widget_get_sensitive (GTK_WIDGET (self->type_chooser));

  if (known != NULL || was_known)
    choose_type (self, known != NULL ? known->type : HS_TYPE_STRING);
  gtk_widget_set_sensitive (GTK_WIDGET (self->type_chooser), known == NULL);
  gtk_list_box_invalidate_filter (self->suggestions);
  on_type_changed (self);
}

static gboolean
is_suggested (GtkListBoxRow *row, void *dialog)
{
  g_autofree char *name = typed_name (dialog);
  g_autofree char *query = g_utf8_casefold (name, -1);
  g_autofree char *text =
      g_strconcat (adw_preferences_row_get_title (ADW_PREFERENCES_ROW (row)), "\n",
                   adw_action_row_get_subtitle (ADW_ACTION_ROW (row)), NULL);
  g_autofree char *folded = g_utf8_casefold (text, -1);

  return strstr (folded, query) != NULL;
}

static void
on_suggestion_chosen (HsAddDialog *self, AdwPreferencesRow *row)
{
  gtk_editable_set_text (self->name_entry, adw_preferences_row_get_title (row));
  gtk_widget_grab_focus (GTK_WIDGET (self->value_entry));
}

static void
on_name_activated (HsAddDialog *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->value_entry));
}

static void
on_add (HsAddDialog *self)
{
  g_autofree char *name = typed_name (self);
  g_autofree char *own_type = g_strstrip (g_strdup (gtk_editable_get_text (self->type_entry)));
  const char *type =
      chosen_type (self) != HS_TYPE_UNKNOWN ? hs_type_info (chosen_type (self))->name : own_type;
  const HsEdit edit = { HS_EDIT_SET, .name = name,
                        .type_name = hs_catalogue_find (name) == NULL ? type : NULL,
                        .text = gtk_editable_get_text (GTK_EDITABLE (self->value_entry)) };
  g_autoptr (GError) error = NULL;

  if (hs_attributes_find (attributes_of (self), name) != NULL)
    show_refusal (self, _ ("The file has this attribute already. Edit it in the tree."));
  else if (hs_session_edit (self->session, edit, &error))
    {
      g_signal_emit (self, added_signal, 0, name);
      gtk_window_destroy (GTK_WINDOW (self));
    }
  else
    {
      g_autofree char *refusal = hs_refusal_new (error, name);
      show_refusal (self, refusal);
    }
}

static void
suggest (HsAddDialog *self, const char *prefix, const HsKnownAttribute *known)
{
  const HsShown *shown = hs_session_shown (self->session);
  g_autofree char *name = g_strconcat (prefix, known->name, NULL);

  if (hs_attributes_find (attributes_of (self), name) != NULL
      || hs_editor_why_locked (shown->editor, shown->part, name) != NULL
      || hs_type_info (known->type)->example == NULL)
    return;

  g_autofree char *description = g_markup_escape_text (
      hs_known_description (known, hs_attributes_have_aces_flag (attributes_of (self))), -1);
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", name, "subtitle", description,
                                    "activatable", TRUE, NULL);
  GtkWidget *source = gtk_label_new (known->clause != NULL ? known->clause : "OpenEXR");

  gtk_widget_add_css_class (source, "dim-label");
  adw_action_row_add_suffix (row, source);
  gtk_list_box_append (self->suggestions, GTK_WIDGET (row));
}

GtkWindow *
hs_add_dialog_new (GtkWindow *parent, HsSession *session)
{
  HsAddDialog *self = g_object_new (HS_TYPE_ADD_DIALOG, "transient-for", parent, NULL);
  size_t count;
  const HsKnownAttribute *catalogue = hs_catalogue_all (&count);

  self->session = g_object_ref (session);
  hs_session_play (session, 0);
  hs_session_begin_typing (session);
  g_signal_connect_object (self, "unmap", G_CALLBACK (hs_session_end_typing), session,
                           G_CONNECT_SWAPPED);
  for (size_t i = 0; i < count; i++)
    suggest (self, "", &catalogue[i]);
  for (size_t i = 0; i < count && hs_session_layer (session)->stereo
                     && hs_attributes_have_aces_flag (attributes_of (self));
       i++)
    if (catalogue[i].flags & HS_KNOWN_PER_EYE)
      suggest (self, HS_LEFT_PREFIX, &catalogue[i]);
  gtk_list_box_set_filter_func (self->suggestions, is_suggested, self, NULL);
  gtk_widget_grab_focus (GTK_WIDGET (self->name_entry));
  return GTK_WINDOW (self);
}

static void
finalize (GObject *object)
{
  g_clear_object (&HS_ADD_DIALOG (object)->session);
  G_OBJECT_CLASS (hs_add_dialog_parent_class)->finalize (object);
}

static void
hs_add_dialog_class_init (HsAddDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  added_signal = g_signal_new ("added", HS_TYPE_ADD_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/add-dialog.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsAddDialog, name_entry),
                    HS_CHILD (HsAddDialog, suggestions), HS_CHILD (HsAddDialog, type_chooser),
                    HS_CHILD (HsAddDialog, type_entry), HS_CHILD (HsAddDialog, value_entry),
                    HS_CHILD (HsAddDialog, refusal_label));
  gtk_widget_class_bind_template_callback (widget_class, on_name_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_name_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_type_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_suggestion_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
hs_add_dialog_init (HsAddDialog *self)
{
  g_autoptr (GtkStringList) types = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (HsType type = HS_TYPE_UNKNOWN + 1; type < HS_N_TYPES; type++)
    if (hs_type_info (type)->example != NULL)
      gtk_string_list_append (types, hs_type_info (type)->name);
  gtk_string_list_append (types, _ ("A type of your own"));
  gtk_drop_down_set_model (self->type_chooser, G_LIST_MODEL (types));
  choose_type (self, HS_TYPE_STRING);
}
