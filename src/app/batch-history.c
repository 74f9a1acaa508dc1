#include "app/batch-history.h"

#include "app/batch-run.h"
#include "app/job-bar.h"
#include "app/widgets.h"
#include "base/text.h"
#include "jobs/revert.h"

#define MAX_ROWS 100

typedef enum
{
  TASK_LIST,
  TASK_UNDO,
  TASK_FORGET
} Task;

struct _HsBatchHistory
{
  AdwWindow parent_instance;
  GtkListBox *list;
  GtkLabel *result_label;
  HsJobBar *job_bar;

  HsSession *session;
  GtkFileChooserNative *chooser;
  gboolean closed;

  /* The job's, while it runs. Each task ends by listing. */
  Task task;
  char *id;
  char *folder;
  GPtrArray *batches;
  GPtrArray *troubles;
  HsBatchResult result;
};

G_DEFINE_FINAL_TYPE (HsBatchHistory, hs_batch_history, ADW_TYPE_WINDOW)

static const char *
state_title (HsJournalState state)
{
  static const char *const titles[HS_JOURNAL_N_STATES] = {
    [HS_JOURNAL_EDITING] = N_ ("unfinished"),
    [HS_JOURNAL_EDITED] = N_ ("finished"),
    [HS_JOURNAL_STOPPED] = N_ ("stopped part way"),
    [HS_JOURNAL_UNDOING] = N_ ("undo unfinished"),
    [HS_JOURNAL_UNDONE] = N_ ("undone"),
    [HS_JOURNAL_PARTLY_UNDONE] = N_ ("partly undone"),
  };
  return _ (titles[state]);
}

static void
add_row (HsBatchHistory *self, const HsJournalInfo *info)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (info->time);
  g_autofree char *when = time != NULL ? g_date_time_format (time, "%F %R") : g_strdup (info->id);
  g_autofree char *title = hs_text_printable (info->title);
  g_autofree char *first = hs_text_from_path (info->first_path);
  g_autofree char *details = g_strdup_printf (
      ngettext ("%s · %u frame · %s\n%s", "%s · %u frames · %s\nfrom %s", info->n_frames), when,
      (guint) info->n_frames, state_title (info->state), first);
  g_autofree char *subtitle = g_markup_escape_text (details, -1);
  g_autofree char *heading = g_markup_escape_text (title, -1);
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", heading, "subtitle", subtitle,
                                    "activatable", info->state != HS_JOURNAL_UNDONE, NULL);

  g_object_set_data_full (G_OBJECT (row), "id", g_strdup (info->id), g_free);
  if (info->state != HS_JOURNAL_UNDONE)
    adw_action_row_add_suffix (row, gtk_label_new (_ ("Undo…")));
  else
    gtk_widget_add_css_class (GTK_WIDGET (row), "dim-label");
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void
report_frame (const HsBatchFrame *frame, void *history)
{
  hs_batch_keep_message (HS_BATCH_HISTORY (history)->troubles, frame->error->message);
}

static void
work (void *history, HsProgress *progress)
{
  HsBatchHistory *self = history;
  const HsRevertRequest request = { .id = self->id,
                                    .folder = self->folder,
                                    .report = report_frame,
                                    .data = self,
                                    .progress = progress };
  g_autoptr (GError) error = NULL;

  if (self->task == TASK_UNDO)
    hs_revert (&request, &self->result, &error);
  else if (self->task == TASK_FORGET)
    hs_revert_forget (self->id, &error);
  if (error != NULL)
    g_ptr_array_insert (self->troubles, 0, hs_batch_why_ended (error));
  self->batches = hs_revert_list (self->troubles);
}

static void
on_done (void *history, gboolean cancelled)
{
  g_autoptr (HsBatchHistory) self = history;
  g_autoptr (GPtrArray) batches = g_steal_pointer (&self->batches);
  const uint64_t restored = hs_batch_result_changed (&self->result);
  g_autofree char *count = g_strdup_printf (
      ngettext ("%u frame is restored.", "%u frames are restored.", restored), (guint) restored);
  g_autofree char *troubles =
      hs_batch_join_messages (self->troubles, self->result.counts[HS_BATCH_FAILED]);
  g_autofree char *text =
      g_strstrip (g_strjoin ("\n", self->task == TASK_UNDO ? count : "", troubles, NULL));

  if (self->closed)
    return;
  if (self->task == TASK_UNDO && hs_session_listing (self->session)->clip != NULL)
    hs_session_reload (self->session);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL;)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  for (guint i = 0; i < MIN (batches->len, MAX_ROWS); i++)
    add_row (self, batches->pdata[i]);
  hs_label_show_text (self->result_label, text);
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), TRUE);
  if (batches->len > 0)
    gtk_widget_grab_focus (GTK_WIDGET (gtk_list_box_get_row_at_index (self->list, 0)));
}

static void
start (HsBatchHistory *self, Task task, const char *folder)
{
  if (hs_job_bar_is_running (self->job_bar))
    return;
  self->task = task;
  self->result = (HsBatchResult){ 0 };
  g_free (self->folder);
  self->folder = g_strdup (folder);
  g_ptr_array_set_size (self->troubles, 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), FALSE);
  hs_job_bar_run (self->job_bar, work, on_done, g_object_ref (self));
}

static void
on_folder_chosen (HsBatchHistory *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  if (file != NULL && g_file_peek_path (file) != NULL)
    start (self, TASK_UNDO, g_file_peek_path (file));
}

static void
on_answer (HsBatchHistory *self, const char *answer)
{
  if (strcmp (answer, "undo") == 0)
    start (self, TASK_UNDO, NULL);
  else if (strcmp (answer, "forget") == 0)
    start (self, TASK_FORGET, NULL);
  else if (strcmp (answer, "moved") == 0)
    {
      g_clear_object (&self->chooser);
      self->chooser = gtk_file_chooser_native_new (
          _ ("Where Are the Frames Now?"), GTK_WINDOW (self), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
          _ ("_Undo Here"), NULL);
      gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
      g_signal_connect_object (self->chooser, "response", G_CALLBACK (on_folder_chosen), self,
                               G_CONNECT_SWAPPED);
      gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
    }
}

static void
on_row_activated (HsBatchHistory *self, GObject *row)
{
  AdwMessageDialog *question = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (self), _ ("Undo This Batch?"),
      _ ("Its frames get their old headers back. A frame that has changed since is left alone.")));

  g_free (self->id);
  self->id = g_strdup (g_object_get_data (row, "id"));
  adw_message_dialog_add_responses (question, "close", _ ("_Cancel"), "forget",
                                    _ ("_Forget It for Good"), "moved",
                                    _ ("The Frames Have _Moved…"), "undo", _ ("_Undo"), NULL);
  adw_message_dialog_set_response_appearance (question, "forget", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (question, "undo", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (question, "undo");
  gtk_window_set_title (GTK_WINDOW (question), _ ("Undo This Batch?"));
  g_signal_connect_object (question, "response", G_CALLBACK (on_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (question));
}

GtkWindow *
hs_batch_history_new (GtkWindow *parent, HsSession *session)
{
  HsBatchHistory *self = g_object_new (HS_TYPE_BATCH_HISTORY, "transient-for", parent, NULL);

  self->session = g_object_ref (session);
  start (self, TASK_LIST, NULL);
  return GTK_WINDOW (self);
}

/* While frames are written it stays, to say how far the undoing came. */
static gboolean
close_request (GtkWindow *window)
{
  HsBatchHistory *self = HS_BATCH_HISTORY (window);

  if (self->task != TASK_UNDO || !hs_job_bar_is_running (self->job_bar))
    return GTK_WINDOW_CLASS (hs_batch_history_parent_class)->close_request (window);
  hs_job_bar_cancel (self->job_bar);
  return TRUE;
}

static void
unrealize (GtkWidget *widget)
{
  HS_BATCH_HISTORY (widget)->closed = TRUE;
  GTK_WIDGET_CLASS (hs_batch_history_parent_class)->unrealize (widget);
}

static void
finalize (GObject *object)
{
  HsBatchHistory *self = HS_BATCH_HISTORY (object);

  g_clear_object (&self->session);
  g_clear_object (&self->chooser);
  g_ptr_array_unref (self->troubles);
  g_free (self->id);
  g_free (self->folder);
  G_OBJECT_CLASS (hs_batch_history_parent_class)->finalize (object);
}

static void
hs_batch_history_class_init (HsBatchHistoryClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  GTK_WINDOW_CLASS (klass)->close_request = close_request;
  widget_class->unrealize = unrealize;
  g_type_ensure (HS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/batch-history.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsBatchHistory, list),
                    HS_CHILD (HsBatchHistory, result_label), HS_CHILD (HsBatchHistory, job_bar));
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
hs_batch_history_init (HsBatchHistory *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->troubles = hs_notes_new ();
}
