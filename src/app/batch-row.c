#include "app/batch-row.h"

#include "app/widgets.h"
#include "meta/catalogue.h"

struct _HsBatchRow
{
  GtkBox parent_instance;
  GtkDropDown *kind_chooser; /* in the order of HsChangeKind */
  GtkEditable *name_entry;
  GtkEditable *value_entry;
  GtkWidget *browse_button;
  GtkListStore *names;
  GtkFileChooserNative *chooser;
  gboolean touched; /* by the user */
};

G_DEFINE_FINAL_TYPE (HsBatchRow, hs_batch_row, GTK_TYPE_BOX)

static guint changed_signal, removed_signal;

static HsChangeKind
kind_of (HsBatchRow *self)
{
  return (HsChangeKind) gtk_drop_down_get_selected (self->kind_chooser);
}

static const char *
hint (HsBatchRow *self)
{
  const HsKnownAttribute *known = hs_catalogue_find (gtk_editable_get_text (self->name_entry));

  switch (kind_of (self))
    {
    case HS_CHANGE_SET:
      return known != NULL ? hs_known_example (known, known->type) : _ ("Value");
    case HS_CHANGE_COUNT:
      return known != NULL && known->type == HS_TYPE_TIMECODE
                 ? _ ("The first frame’s, such as 01:00:00:00")
                 : _ ("The first frame’s value");
    case HS_CHANGE_COPY:
      return _ ("A frame number of this clip, or a file");
    default:
      return "";
    }
}

static void
on_changed (HsBatchRow *self)
{
  gtk_entry_set_placeholder_text (GTK_ENTRY (self->value_entry), hint (self));
  gtk_widget_set_sensitive (GTK_WIDGET (self->value_entry), kind_of (self) != HS_CHANGE_REMOVE);
  gtk_widget_set_visible (self->browse_button, kind_of (self) == HS_CHANGE_COPY);
  self->touched = TRUE;
  g_signal_emit (self, changed_signal, 0);
}

/* One timecode on every frame is seldom what is meant. */
static void
on_name_changed (HsBatchRow *self)
{
  const HsKnownAttribute *known = hs_catalogue_find (gtk_editable_get_text (self->name_entry));
  const char *name = known != NULL ? known->name : ""; /* without `left.` */

  if (kind_of (self) == HS_CHANGE_SET
      && (strcmp (name, "timeCode") == 0 || strcmp (name, "imageCounter") == 0))
    gtk_drop_down_set_selected (self->kind_chooser, HS_CHANGE_COUNT);
  on_changed (self);
}

static void
on_remove (HsBatchRow *self)
{
  g_signal_emit (self, removed_signal, 0);
}

static void
on_file_chosen (HsBatchRow *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_autofree char *name = file != NULL ? g_file_get_parse_name (file) : NULL;

  if (name != NULL)
    gtk_editable_set_text (self->value_entry, name);
}

static void
on_browse (HsBatchRow *self)
{
  g_clear_object (&self->chooser);
  self->chooser = gtk_file_chooser_native_new (_ ("Copy From"),
                                               GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  g_signal_connect_object (self->chooser, "response", G_CALLBACK (on_file_chosen), self,
                           G_CONNECT_SWAPPED);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

static char *
source_path (const char *typed, const HsClip *clip)
{
  gint64 number;

  if (g_ascii_string_to_signed (typed, 10, G_MININT64, G_MAXINT64, &number, NULL)
      && hs_clip_has (clip, number))
    return hs_clip_path (clip, hs_clip_search (clip, number));

  g_autoptr (GFile) file = g_file_parse_name (typed);
  const gboolean whole = typed[0] == '/' || typed[0] == '~' || g_str_has_prefix (typed, "file:");
  return whole && g_file_peek_path (file) != NULL
             ? g_file_get_path (file)
             : g_build_filename (hs_clip_folder (clip), typed, NULL);
}

gboolean
hs_batch_row_add_to (HsBatchRow *self, const HsClip *clip, GArray *changes)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->name_entry)));
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->value_entry)));
  g_autofree char *path = kind_of (self) == HS_CHANGE_COPY ? source_path (text, clip) : NULL;

  if (name[0] == '\0')
    return text[0] == '\0';
  if (text[0] == '\0' && kind_of (self) != HS_CHANGE_REMOVE)
    return FALSE;
  hs_changes_add (changes, kind_of (self), name, path != NULL ? path : text);
  return TRUE;
}

GtkWidget *
hs_batch_row_new (const HsAttributes *header, const HsChange *change)
{
  HsBatchRow *self = g_object_new (HS_TYPE_BATCH_ROW, NULL);
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (size_t i = 0; i < count; i++)
    if (!(known[i].flags & HS_KNOWN_LOCKED))
      gtk_list_store_insert_with_values (self->names, NULL, -1, 0, known[i].name, -1);
  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const char *name = hs_attributes_at (header, i)->name;
      if (hs_catalogue_find (name) == NULL && g_utf8_validate (name, -1, NULL))
        gtk_list_store_insert_with_values (self->names, NULL, -1, 0, name, -1);
    }
  if (change != NULL)
    {
      gtk_editable_set_text (self->name_entry, change->name);
      gtk_editable_set_text (self->value_entry, change->text != NULL ? change->text : "");
      gtk_drop_down_set_selected (self->kind_chooser, change->kind);
    }
  on_changed (self);
  self->touched = FALSE;
  return GTK_WIDGET (self);
}

void
hs_batch_row_offer (HsBatchRow *self, const char *text)
{
  if (self->touched)
    return;
  gtk_editable_set_text (self->value_entry, text);
  self->touched = FALSE;
}

static gboolean
grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HS_BATCH_ROW (widget)->name_entry));
}

static void
dispose (GObject *object)
{
  g_clear_object (&HS_BATCH_ROW (object)->chooser);
  G_OBJECT_CLASS (hs_batch_row_parent_class)->dispose (object);
}

static void
hs_batch_row_class_init (HsBatchRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  widget_class->grab_focus = grab_focus;
  changed_signal = g_signal_new ("changed", HS_TYPE_BATCH_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  removed_signal = g_signal_new ("removed", HS_TYPE_BATCH_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/batch-row.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsBatchRow, kind_chooser),
                    HS_CHILD (HsBatchRow, name_entry), HS_CHILD (HsBatchRow, value_entry),
                    HS_CHILD (HsBatchRow, browse_button), HS_CHILD (HsBatchRow, names));
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_name_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_browse);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
}

static void
hs_batch_row_init (HsBatchRow *self)
{
  g_autoptr (GtkEntryCompletion) completion = gtk_entry_completion_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_entry_completion_set_model (completion, GTK_TREE_MODEL (self->names));
  gtk_entry_completion_set_text_column (completion, 0);
  /* Not inline: that comes after a delay, and garbles what is typed meanwhile. */
  gtk_entry_set_completion (GTK_ENTRY (self->name_entry), completion);
}
