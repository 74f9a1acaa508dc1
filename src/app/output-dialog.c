#include "app/output-dialog.h"

#include "app/job-bar.h"
#include "app/widgets.h"

struct _HsOutputDialog
{
  AdwWindow parent_instance;
  GtkWidget *close_button;
  GtkButton *go_button;
  GtkGrid *form;
  GtkDropDown *frames_chooser;
  GtkWidget *folder_box;
  GtkEditable *folder_entry;
  GtkEditable *name_entry;
  GtkLabel *example;
  HsJobBar *job_bar;
  GtkLabel *headline;
  GtkWidget *details_pane;
  GtkLabel *details;

  int n_rows;
  gboolean open; /* from when it is shown until it is destroyed */
  GtkFileChooserNative *chooser;
  HsFrameChoices *frame_choices;
  const HsOutputJob *job;
  void *data;
  HsOutputRun run;
};

G_DEFINE_FINAL_TYPE (HsOutputDialog, hs_output_dialog, ADW_TYPE_WINDOW)

/* Never the folder of the frames at first: that may be a camera's card. */
static const char *last_folder = "~/Exports";

static void
run_clear (HsOutputRun *run)
{
  g_clear_pointer (&run->spans, g_array_unref);
  g_clear_pointer (&run->details, g_ptr_array_unref);
  g_free (run->destination);
  g_free (run->existing);
  g_free (run->headline);
  *run = (HsOutputRun){ 0 };
}

static char *
destination_new (HsOutputDialog *self, GError **error)
{
  const char *folder = gtk_editable_get_text (self->folder_entry);
  const char *name = gtk_editable_get_text (self->name_entry);
  const gboolean at_home = strcmp (folder, "~") == 0 || g_str_has_prefix (folder, "~/");

  if (!at_home && !g_path_is_absolute (folder))
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("choose a folder, or type its whole path"));
  else if (name[0] == '\0' || g_str_has_suffix (name, "/"))
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("type a name"));
  else
    return g_build_filename (at_home ? g_get_home_dir () : "", folder + at_home, name, NULL);
  return NULL;
}

void
hs_output_dialog_update (HsOutputDialog *self)
{
  if (!self->open || hs_job_bar_is_running (self->job_bar))
    return;

  g_autoptr (GError) error = NULL;
  g_autofree char *destination = destination_new (self, &error);
  g_autofree char *example =
      destination != NULL
          ? self->job->prepare (self->data,
                                hs_frame_choices_chosen (self->frame_choices, self->frames_chooser),
                                destination, &error)
          : NULL;
  g_autofree char *refusal = error != NULL ? hs_sentence_new (error->message) : NULL;

  gtk_label_set_text (self->example, refusal != NULL ? refusal : example);
  gtk_label_set_ellipsize (self->example,
                           refusal != NULL ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_START);
  gtk_label_set_wrap (self->example, refusal != NULL);
  hs_widget_set_class (self->example, "error", refusal != NULL);
  hs_widget_set_class (self->example, "dim-label", refusal == NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->go_button), refusal == NULL);
}

static void
on_changed (HsOutputDialog *self)
{
  hs_output_dialog_update (self);
}

static void
show_summary (HsOutputDialog *self)
{
  const HsOutputRun *run = &self->run;
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < run->details->len; i++)
    g_string_append_printf (text, "%s• %s", i > 0 ? "\n" : "",
                            (const char *) run->details->pdata[i]);
  gtk_label_set_text (self->headline, run->headline != NULL ? run->headline : "");
  hs_widget_set_class (self->headline, "error", run->troubled);
  gtk_label_set_text (self->details, text->str);
  gtk_widget_set_visible (GTK_WIDGET (self->headline), run->headline != NULL);
  gtk_widget_set_visible (self->details_pane, text->len > 0);
}

static void start (HsOutputDialog *self, gboolean replace);

static void
on_answer (HsOutputDialog *self, const char *answer)
{
  if (self->open && strcmp (answer, "replace") == 0)
    start (self, TRUE);
}

static void
ask_to_replace (HsOutputDialog *self)
{
  const uint64_t count = self->run.n_existing;
  g_autofree char *heading =
      count == 1 ? g_strdup (_ ("Replace the File?"))
                 : g_strdup_printf (ngettext ("Replace %llu File?", "Replace %llu Files?", count),
                                    (unsigned long long) count);
  g_autofree char *body =
      count == 1 ? g_strdup_printf (_ ("%s exists already."), self->run.existing)
                 : g_strdup_printf (ngettext ("%s and %llu more exist already.",
                                              "%s and %llu more exist already.", count - 1),
                                    self->run.existing, (unsigned long long) count - 1);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (self), heading, body));

  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "replace", _ ("_Replace"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "cancel");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
set_busy (HsOutputDialog *self, gboolean busy)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self->form), !busy);
  gtk_widget_set_sensitive (GTK_WIDGET (self->go_button), !busy);
  gtk_widget_set_sensitive (self->close_button, !busy);
}

static void
work (void *data, HsProgress *progress)
{
  HsOutputDialog *self = data;

  self->job->run (self->data, &self->run, progress);
}

static void
on_done (void *data, gboolean cancelled)
{
  g_autoptr (HsOutputDialog) self = data;

  if (!self->open)
    return;
  set_busy (self, FALSE);
  show_summary (self);
  if (self->job->finished != NULL)
    self->job->finished (self->data);
  gtk_widget_grab_focus (self->close_button);
  if (self->run.existing != NULL && !cancelled)
    ask_to_replace (self);
}

static void
start (HsOutputDialog *self, gboolean replace)
{
  hs_output_dialog_update (self);
  if (hs_job_bar_is_running (self->job_bar)
      || !gtk_widget_get_sensitive (GTK_WIDGET (self->go_button)))
    return;

  run_clear (&self->run);
  self->run = (HsOutputRun){ g_array_ref (hs_frame_choices_chosen (self->frame_choices,
                                                                   self->frames_chooser)),
                             destination_new (self, NULL), replace, .details = hs_notes_new () };
  last_folder = g_intern_string (gtk_editable_get_text (self->folder_entry));
  show_summary (self);
  /* A field that is disabled while it has the focus is never told that it lost it. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  set_busy (self, TRUE);
  hs_job_bar_run (self->job_bar, work, on_done, g_object_ref (self));
}

static void
on_go (HsOutputDialog *self)
{
  start (self, FALSE);
}

/* Escape stops a job, and leaves the dialog to say how far it came. */
static gboolean
on_close_request (HsOutputDialog *self)
{
  hs_job_bar_cancel (self->job_bar);
  return hs_job_bar_is_running (self->job_bar);
}

static void
on_folder_chosen (HsOutputDialog *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) folder =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  const char *path = folder != NULL ? g_file_peek_path (folder) : NULL;

  /* An empty field says that a folder is still to be chosen. */
  if (folder != NULL && self->open)
    gtk_editable_set_text (self->folder_entry,
                           path != NULL && g_utf8_validate (path, -1, NULL) ? path : "");
}

static void
on_choose_folder (HsOutputDialog *self)
{
  g_clear_object (&self->chooser);
  self->chooser =
      gtk_file_chooser_native_new (_ ("Choose a Folder"), GTK_WINDOW (self),
                                   GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _ ("_Choose"), NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  g_signal_connect_object (self->chooser, "response", G_CALLBACK (on_folder_chosen), self,
                           G_CONNECT_SWAPPED);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

void
hs_output_dialog_add_row (HsOutputDialog *self, const char *label, GtkWidget *widget)
{
  if (label != NULL)
    gtk_grid_attach (
        self->form,
        g_object_new (GTK_TYPE_LABEL, "label", label, "use-underline", TRUE, "xalign", 1.0f,
                      "mnemonic-widget",
                      widget == self->folder_box ? GTK_WIDGET (self->folder_entry) : widget, NULL),
        0, self->n_rows, 1, 1);
  gtk_widget_set_hexpand (widget, TRUE);
  gtk_grid_attach (self->form, widget, 1, self->n_rows++, 1, 1);
}

GtkWidget *
hs_output_dialog_add_statement (HsOutputDialog *self, const char *label, const char *text)
{
  GtkWidget *statement = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "wrap", TRUE,
                                       "max-width-chars", 40, NULL);

  hs_output_dialog_add_row (self, label, statement);
  return statement;
}

void
hs_output_dialog_show_row (HsOutputDialog *self, void *widget, gboolean shown)
{
  int row;

  if (widget == NULL)
    return;
  gtk_grid_query_child (self->form, widget, NULL, &row, NULL, NULL);
  gtk_widget_set_visible (widget, shown);
  if (gtk_grid_get_child_at (self->form, 0, row) != NULL)
    gtk_widget_set_visible (gtk_grid_get_child_at (self->form, 0, row), shown);
}

GtkEditable *
hs_output_dialog_add_entry (HsOutputDialog *self, const char *label, const char *placeholder)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", placeholder, NULL);

  g_signal_connect_object (entry, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (entry, "activate", G_CALLBACK (on_go), self, G_CONNECT_SWAPPED);
  hs_output_dialog_add_row (self, label, entry);
  return GTK_EDITABLE (entry);
}

GtkDropDown *
hs_output_dialog_add_choice (HsOutputDialog *self, const char *label, const char *const *titles,
                             guint selected)
{
  GtkDropDown *chooser = GTK_DROP_DOWN (gtk_drop_down_new_from_strings (titles));

  gtk_drop_down_set_selected (chooser, selected);
  g_signal_connect_object (chooser, "notify::selected", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  hs_output_dialog_add_row (self, label, GTK_WIDGET (chooser));
  return chooser;
}

GtkEditable *
hs_output_dialog_name (HsOutputDialog *self)
{
  return self->name_entry;
}

void
hs_output_dialog_present (HsOutputDialog *self, const char *name, const char *hint)
{
  hs_output_dialog_add_row (self, _ ("F_older"), self->folder_box);
  hs_output_dialog_add_row (self, _ ("_Name"), GTK_WIDGET (self->name_entry));
  hs_output_dialog_add_row (self, NULL, GTK_WIDGET (self->example));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name_entry), hint);
  gtk_editable_set_text (self->folder_entry, last_folder);
  gtk_editable_set_text (self->name_entry, name);
  self->open = TRUE;
  hs_output_dialog_update (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->folder_entry));
  gtk_window_present (GTK_WINDOW (self));
}

HsOutputDialog *
hs_output_dialog_new (GtkWindow *parent, const char *title, const char *verb,
                      HsFrameChoices *frame_choices, const HsOutputJob *job, void *data)
{
  HsOutputDialog *self =
      g_object_new (HS_TYPE_OUTPUT_DIALOG, "transient-for", parent, "title", title, NULL);

  self->frame_choices = frame_choices;
  self->job = job;
  self->data = data;
  gtk_button_set_label (self->go_button, verb);
  hs_frame_choices_fill_chooser (frame_choices, self->frames_chooser);
  hs_output_dialog_add_row (self, _ ("_Frames"), GTK_WIDGET (self->frames_chooser));
  return self;
}

/* A running job holds the dialog, so it may be taken off the screen long before it is disposed of.
 */
static void
unrealize (GtkWidget *widget)
{
  HsOutputDialog *self = HS_OUTPUT_DIALOG (widget);

  self->open = FALSE;
  hs_job_bar_cancel (self->job_bar);
  g_clear_object (&self->chooser);
  GTK_WIDGET_CLASS (hs_output_dialog_parent_class)->unrealize (widget);
}

static void
finalize (GObject *object)
{
  HsOutputDialog *self = HS_OUTPUT_DIALOG (object);

  run_clear (&self->run);
  self->job->free (self->data);
  hs_frame_choices_free (self->frame_choices);
  G_OBJECT_CLASS (hs_output_dialog_parent_class)->finalize (object);
}

static void
hs_output_dialog_class_init (HsOutputDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  widget_class->unrealize = unrealize;
  g_type_ensure (HS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/output-dialog.ui");
  HS_BIND_CHILDREN (widget_class, HS_CHILD (HsOutputDialog, close_button),
                    HS_CHILD (HsOutputDialog, go_button), HS_CHILD (HsOutputDialog, form),
                    HS_CHILD (HsOutputDialog, frames_chooser),
                    HS_CHILD (HsOutputDialog, folder_box), HS_CHILD (HsOutputDialog, folder_entry),
                    HS_CHILD (HsOutputDialog, name_entry), HS_CHILD (HsOutputDialog, example),
                    HS_CHILD (HsOutputDialog, job_bar), HS_CHILD (HsOutputDialog, headline),
                    HS_CHILD (HsOutputDialog, details_pane), HS_CHILD (HsOutputDialog, details));
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_go);
  gtk_widget_class_bind_template_callback (widget_class, on_choose_folder);
  gtk_widget_class_bind_template_callback (widget_class, on_close_request);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
hs_output_dialog_init (HsOutputDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
