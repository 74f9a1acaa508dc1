#include "app/batch-dialog.h"

#include "app/batch-row.h"
#include "app/batch-run.h"
#include "app/job-bar.h"
#include "app/widgets.h"
#include "meta/format.h"

#define TYPING_PAUSE_MS 250
#define OFFERED "offered" /* on a row: the attribute of `header` that it began with */

struct _HsBatchDialog
{
  AdwWindow parent_instance;
  GtkWidget *form;
  GtkWidget *apply_button;
  GtkDropDown *frames_chooser;
  GtkBox *rows;
  GtkLabel *summary_label;
  GtkGrid *preview_grid;
  GtkLabel *trouble_label;
  GtkLabel *notes_label;
  GtkCheckButton *reserve_check;
  GtkCheckButton *skip_check;
  GtkCheckButton *digest_check;
  HsJobBar *job_bar;

  HsSession *session;
  HsFrameChoices *frame_choices;
  HsClip *clip;
  HsDocument *document; /* the frame on show */
  HsAttributes *header; /* with its unsaved edits */
  int64_t number;
  char *path;
  uint32_t part;
  HsBatchRun *run;   /* in hand. Only one runs at a time, since each locks frames. */
  GArray *previewed; /* the changes that Apply makes, with the values to copy; or NULL */
  guint preview_timeout;
  gboolean closed;
};

G_DEFINE_FINAL_TYPE (HsBatchDialog, hs_batch_dialog, ADW_TYPE_WINDOW)

static void
add_cell (HsBatchDialog *self, int column, int row, int width, const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "yalign", 0.0,
                                   "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_grid_attach (self->preview_grid, label, column, row, width, 1);
}

static void
show_sample (HsBatchDialog *self, const HsBatchSample *sample, int *row)
{
  if (sample->changes == NULL)
    return;
  add_cell (self, 0, (*row)++, 4, sample->file, "dim-label");
  for (guint i = 0; i < sample->changes->len; i++, ++*row)
    {
      const HsAttributeChange *change = sample->changes->pdata[i];

      add_cell (self, 0, *row, 1, change->name, "batch-name");
      add_cell (self, 1, *row, 1, change->before, "numeric");
      add_cell (self, 2, *row, 1, "→", "dim-label");
      add_cell (self, 3, *row, 1, change->after, "batch-new");
    }
}

static void
show_only (HsBatchDialog *self, const char *summary)
{
  for (GtkWidget *cell;
       (cell = gtk_widget_get_first_child (GTK_WIDGET (self->preview_grid))) != NULL;)
    gtk_grid_remove (self->preview_grid, cell);
  hs_label_show_text (self->summary_label, summary);
  hs_label_show_text (self->trouble_label, "");
  hs_label_show_text (self->notes_label, "");
}

static void
show_run (HsBatchDialog *self, const HsBatchRun *run)
{
  g_autofree char *summary = hs_batch_run_summary (run);
  g_autofree char *frames = hs_batch_join_messages (run->troubles, hs_batch_run_n_troubles (run));
  g_autofree char *cause = hs_batch_why_ended (run->error);
  g_autofree char *troubles = g_strstrip (g_strjoin ("\n", frames, cause, NULL));
  g_autofree char *notes = hs_batch_join_messages (run->notes, 0);
  int row = 0;

  show_only (self, summary);
  show_sample (self, &run->first, &row);
  show_sample (self, &run->last, &row);
  hs_label_show_text (self->trouble_label, troubles);
  hs_label_show_text (self->notes_label, notes);
}

static void
work (void *dialog, HsProgress *progress)
{
  hs_batch_run_work (HS_BATCH_DIALOG (dialog)->run, progress);
}

static void
start_run (HsBatchDialog *self, GArray *changes, gboolean preview, HsJobDone done)
{
  self->run = hs_batch_run_new (hs_frame_choices_chosen (self->frame_choices, self->frames_chooser),
                                changes);
  self->run->part = self->part;
  self->run->watched = self->path;
  self->run->preview = preview;
  self->run->reserve = gtk_check_button_get_active (self->reserve_check);
  self->run->keep_going = gtk_check_button_get_active (self->skip_check);
  self->run->replace_wrong_digests = gtk_check_button_get_active (self->digest_check);
  hs_job_bar_run (self->job_bar, work, done, g_object_ref (self));
}

static void
on_previewed (void *dialog, gboolean cancelled)
{
  g_autoptr (HsBatchDialog) self = dialog;
  g_autoptr (HsBatchRun) run = g_steal_pointer (&self->run);
  const gboolean troubled = hs_batch_run_n_troubles (run) > 0;
  const gboolean possible = run->error == NULL && hs_batch_result_changed (&run->result) > 0;

  if (self->closed || self->preview_timeout != 0)
    return;
  if (cancelled)
    {
      show_only (self, _ ("The check was stopped. Change anything to start it again."));
      return;
    }
  show_run (self, run);
  gtk_widget_set_visible (GTK_WIDGET (self->skip_check), run->keep_going || (troubled && possible));
  gtk_widget_set_visible (GTK_WIDGET (self->digest_check), run->met_wrong_digest);
  if (possible && (!troubled || run->keep_going))
    self->previewed = g_array_ref (run->changes);
  gtk_widget_set_sensitive (self->apply_button, self->previewed != NULL);
}

static gboolean
start_preview (void *dialog)
{
  HsBatchDialog *self = dialog;
  g_autoptr (GArray) changes = hs_changes_new ();
  gboolean complete = TRUE;

  if (self->run != NULL)
    return G_SOURCE_CONTINUE;
  self->preview_timeout = 0;
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows)); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    complete = hs_batch_row_add_to (HS_BATCH_ROW (row), self->clip, changes) && complete;
  if (complete && changes->len > 0)
    start_run (self, changes, TRUE, on_previewed);
  else
    show_only (self, _ ("Fill in each change to see what it would do."));
  return G_SOURCE_REMOVE;
}

static void
on_changed (HsBatchDialog *self)
{
  if (self->closed)
    return;
  g_clear_pointer (&self->previewed, g_array_unref);
  gtk_widget_set_sensitive (self->apply_button, FALSE);
  if (self->run != NULL && self->run->preview)
    hs_job_bar_cancel (self->job_bar);
  g_clear_handle_id (&self->preview_timeout, g_source_remove);
  self->preview_timeout = g_timeout_add (TYPING_PAUSE_MS, start_preview, self);
}

static void
on_applied (void *dialog, gboolean cancelled)
{
  g_autoptr (HsBatchDialog) self = dialog;
  g_autoptr (HsBatchRun) run = g_steal_pointer (&self->run);
  const uint64_t changed = hs_batch_result_changed (&run->result);
  const gboolean whole = run->error == NULL && run->result.counts[HS_BATCH_FAILED] == 0;
  g_autofree char *note = g_strdup_printf (
      ngettext ("Edited %u frame. “Undo a Batch” in the main menu takes it back.",
                "Edited %u frames. “Undo a Batch” in the main menu takes it back.", changed),
      (guint) changed);

  if (self->closed)
    return;
  if (whole && run->took_watched)
    hs_session_discard (self->session, self->path);
  hs_session_reload (self->session);
  if (changed > 0)
    hs_session_note (self->session, note);
  if (whole && (run->keep_going || hs_batch_run_n_troubles (run) == 0))
    {
      gtk_window_destroy (GTK_WINDOW (self));
      return;
    }
  show_run (self, run);
  gtk_widget_set_sensitive (self->form, TRUE);
  gtk_widget_set_sensitive (self->apply_button, TRUE);
}

static void
on_apply (HsBatchDialog *self)
{
  if (self->previewed == NULL || self->run != NULL)
    return;
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_widget_set_sensitive (self->form, FALSE);
  gtk_widget_set_sensitive (self->apply_button, FALSE);
  start_run (self, self->previewed, FALSE, on_applied);
}

static void
on_row_removed (HsBatchDialog *self, GtkWidget *row)
{
  gtk_box_remove (self->rows, row);
  on_changed (self);
}

static GtkWidget *
add_row (HsBatchDialog *self, const HsChange *change)
{
  GtkWidget *row = hs_batch_row_new (self->header, change);

  g_signal_connect_object (row, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (row, "removed", G_CALLBACK (on_row_removed), self, G_CONNECT_SWAPPED);
  gtk_box_append (self->rows, row);
  if (change == NULL)
    gtk_widget_grab_focus (row);
  return row;
}

static void
on_add (HsBatchDialog *self)
{
  add_row (self, NULL);
}

/* How far the frame on show is from the first of its clip that the batch would change. */
static int64_t
position_on_show (HsBatchDialog *self)
{
  const GArray *spans = hs_frame_choices_chosen (self->frame_choices, self->frames_chooser);
  uint32_t begin, end;

  for (guint i = 0; i < spans->len; i++)
    if (hs_clip_is_same (g_array_index (spans, HsSpan, i).clip, self->clip))
      {
        hs_span_indices (&g_array_index (spans, HsSpan, i), &begin, &end);
        if (begin < end)
          return self->number - hs_clip_number (self->clip, begin);
      }
  return 0;
}

/* A count starts so that the frame on show gets what was typed into it, and frames do not share a
 * uuid (ST 2065-4, 8.59). Returns the text of the change. */
static char *
spread_value (HsBatchDialog *self, const HsAttribute *value, HsChangeKind *kind)
{
  const HsKnownAttribute *known = hs_catalogue_find (value->name);
  const char *name = known != NULL && known->type == value->type ? known->name : "";

  *kind = HS_CHANGE_COUNT;
  if (strcmp (name, "imageCounter") == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT,
                            (int64_t) hs_attribute_number (value, 0) - position_on_show (self));
  if (strcmp (name, "timeCode") == 0 && self->document != NULL)
    {
      g_autoptr (HsAttributes) eye = hs_attributes_copy (self->header);
      hs_attributes_set (eye, hs_attribute_new_typed (name, value->type, value->data, value->size));

      const HsTiming timing =
          hs_timing_advance (hs_timing_new (self->document, eye), -position_on_show (self));
      if (timing.has_timecode)
        return hs_timing_timecode_text (&timing);
    }
  *kind = HS_CHANGE_SET;
  return strcmp (name, "uuid") == 0
                 && hs_spans_count (
                        hs_frame_choices_chosen (self->frame_choices, self->frames_chooser))
                        > 1
             ? g_strdup ("new")
             : hs_attribute_to_edit_text (value);
}

static void
offer_value (HsBatchDialog *self, const HsAttribute *value, gboolean new_type)
{
  g_autofree char *name = new_type && hs_catalogue_find (value->name) == NULL
                              ? g_strconcat (value->name, ":", value->type_name, NULL)
                              : g_strdup (value->name);
  HsChangeKind kind;
  g_autofree char *text = spread_value (self, value, &kind);

  if (g_utf8_validate (name, -1, NULL))
    g_object_set_data (G_OBJECT (add_row (self, &(HsChange){ kind, name, text })), OFFERED,
                       (void *) value);
}

static void
on_frames_changed (HsBatchDialog *self)
{
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows)); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    {
      const HsAttribute *value = g_object_get_data (G_OBJECT (row), OFFERED);
      HsChangeKind kind;
      g_autofree char *text = value != NULL ? spread_value (self, value, &kind) : NULL;

      if (text != NULL)
        hs_batch_row_offer (HS_BATCH_ROW (row), text);
    }
  on_changed (self);
}

static void
offer_unsaved_edits (HsBatchDialog *self, const HsAttributes *stored)
{
  for (size_t i = 0; i < hs_attributes_length (self->header); i++)
    {
      const HsAttribute *value = hs_attributes_at (self->header, i);
      const HsAttribute *old = hs_attributes_find (stored, value->name);

      if (value == hs_attributes_find (self->header, value->name)
          && !hs_attribute_same_value (value, old))
        offer_value (self, value, old == NULL || old->type != value->type);
    }
  for (size_t i = 0; i < hs_attributes_length (stored); i++)
    {
      const char *name = hs_attributes_at (stored, i)->name;
      if (hs_attributes_find (self->header, name) == NULL && g_utf8_validate (name, -1, NULL))
        add_row (self, &(HsChange){ HS_CHANGE_REMOVE, (char *) name });
    }
}

GtkWindow *
hs_batch_dialog_new (GtkWindow *parent, HsSession *session, HsFrameChoices *frame_choices)
{
  HsBatchDialog *self = g_object_new (HS_TYPE_BATCH_DIALOG, "transient-for", parent, NULL);
  const HsShown *shown = hs_session_shown (session);

  self->session = g_object_ref (session);
  self->frame_choices = frame_choices;
  self->clip = hs_clip_ref (hs_session_listing (session)->clip);
  self->path = g_strdup (shown->path);
  self->part = shown->part;
  self->number = shown->number;
  self->document = shown->document != NULL ? hs_document_ref (shown->document) : NULL;
  self->header = hs_attributes_copy (hs_editor_headers (shown->editor)->pdata[shown->part]);
  hs_frame_choices_fill_chooser (frame_choices, self->frames_chooser);
  /* A plain OpenEXR file has no use for `free` elsewhere. */
  gtk_check_button_set_active (self->reserve_check, hs_attributes_have_aces_flag (self->header));
  offer_unsaved_edits (self, hs_editor_original_headers (shown->editor)->pdata[shown->part]);
  if (gtk_widget_get_first_child (GTK_WIDGET (self->rows)) == NULL)
    on_add (self);
  on_changed (self);
  return GTK_WINDOW (self);
}

/* While frames are written it stays, to say how far the batch came. */
static gboolean
close_request (GtkWindow *window)
{
  HsBatchDialog *self = HS_BATCH_DIALOG (window);

  if (self->run == NULL || self->run->preview)
    return GTK_WINDOW_CLASS (hs_batch_dialog_parent_class)->close_request (window);
  hs_job_bar_cancel (self->job_bar);
  return TRUE;
}

static void
unrealize (GtkWidget *widget)
{
  HsBatchDialog *self = HS_BATCH_DIALOG (widget);

  self->closed = TRUE;
  g_clear_handle_id (&self->preview_timeout, g_source_remove);
  if (self->run != NULL)
    hs_job_bar_cancel (self->job_bar);
  GTK_WIDGET_CLASS (hs_batch_dialog_parent_class)->unrealize (widget);
}

static void
finalize (GObject *object)
{
  HsBatchDialog *self = HS_BATCH_DIALOG (object);

  g_clear_object (&self->session);
  g_clear_pointer (&self->frame_choices, hs_frame_choices_free);
  g_clear_pointer (&self->clip, hs_clip_unref);
  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_pointer (&self->header, hs_attributes_free);
  g_clear_pointer (&self->previewed, g_array_unref);
  g_free (self->path);
  G_OBJECT_CLASS (hs_batch_dialog_parent_class)->finalize (object);
}

static void
hs_batch_dialog_class_init (HsBatchDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  GTK_WINDOW_CLASS (klass)->close_request = close_request;
  widget_class->unrealize = unrealize;
  g_type_ensure (HS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/batch-dialog.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsBatchDialog, form),
                    HS_CHILD (HsBatchDialog, apply_button),
                    HS_CHILD (HsBatchDialog, frames_chooser), HS_CHILD (HsBatchDialog, rows),
                    HS_CHILD (HsBatchDialog, summary_label), HS_CHILD (HsBatchDialog, preview_grid),
                    HS_CHILD (HsBatchDialog, trouble_label), HS_CHILD (HsBatchDialog, notes_label),
                    HS_CHILD (HsBatchDialog, reserve_check), HS_CHILD (HsBatchDialog, skip_check),
                    HS_CHILD (HsBatchDialog, digest_check), HS_CHILD (HsBatchDialog, job_bar));
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_frames_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
hs_batch_dialog_init (HsBatchDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
