#include "app/job-bar.h"

#include "base/error.h"

#define UPDATE_MS 100

struct _HsJobBar
{
  GtkBox parent_instance;
  GtkProgressBar *bar;
  GtkWidget *cancel_button;
  HsProgress progress;
  HsJobFunc run;
  HsJobDone done;
  void *data;
  guint updates; /* 0 once destroyed, too */
};

G_DEFINE_FINAL_TYPE (HsJobBar, hs_job_bar, GTK_TYPE_BOX)

static gboolean
update (void *data)
{
  HsJobBar *self = data;
  const uint64_t total = self->progress.total, done = self->progress.done;
  const gboolean stopping = g_cancellable_is_cancelled (self->progress.cancellable);
  const char *stage = self->progress.stage;
  g_autofree char *count = g_strdup_printf (
      _ ("%llu of %llu"), (unsigned long long) MIN (done, total), (unsigned long long) total);
  g_autofree char *text = stage != NULL && total > 0 ? g_strdup_printf ("%s · %s", stage, count)
                                                     : g_strdup (total > 0       ? count
                                                                 : stage != NULL ? stage
                                                                                 : "");

  gtk_progress_bar_set_fraction (self->bar, total > 0 ? (double) done / (double) total : 0);
  gtk_progress_bar_set_text (self->bar, stopping ? _ ("Stopping…") : text);
  gtk_widget_set_sensitive (self->cancel_button, !stopping);
  return G_SOURCE_CONTINUE;
}

static void
work (GTask *task, void *source, void *unused, GCancellable *cancellable)
{
  HsJobBar *self = source;

  self->run (self->data, &self->progress);
  g_task_return_boolean (task, TRUE);
}

static void
on_done (GObject *source, GAsyncResult *result, void *application)
{
  HsJobBar *self = HS_JOB_BAR (source);
  g_autoptr (GCancellable) cancellable = g_steal_pointer (&self->progress.cancellable);

  if (self->updates != 0)
    gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
  g_clear_handle_id (&self->updates, g_source_remove);
  self->done (self->data, g_cancellable_is_cancelled (cancellable));
  if (application != NULL)
    g_application_release (application);
}

void
hs_job_bar_run (HsJobBar *self, HsJobFunc run, HsJobDone done, void *data)
{
  g_return_if_fail (!hs_job_bar_is_running (self));

  GApplication *application = g_application_get_default ();
  g_autoptr (GTask) task = g_task_new (self, NULL, on_done, application);

  if (application != NULL)
    g_application_hold (application);
  self->progress.cancellable = g_cancellable_new ();
  hs_progress_begin (&self->progress, NULL, 0);
  self->run = run;
  self->done = done;
  self->data = data;
  self->updates = g_timeout_add (UPDATE_MS, update, self);
  update (self);
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  g_task_run_in_thread (task, work);
}

void
hs_job_bar_cancel (HsJobBar *self)
{
  g_cancellable_cancel (self->progress.cancellable);
}

gboolean
hs_job_bar_is_running (HsJobBar *self)
{
  return self->progress.cancellable != NULL;
}

static void
dispose (GObject *object)
{
  hs_job_bar_cancel (HS_JOB_BAR (object));
  g_clear_handle_id (&HS_JOB_BAR (object)->updates, g_source_remove);
  G_OBJECT_CLASS (hs_job_bar_parent_class)->dispose (object);
}

/* The running task holds the bar, so it is not disposed of with its window. */
static void
unroot (GtkWidget *widget)
{
  hs_job_bar_cancel (HS_JOB_BAR (widget));
  GTK_WIDGET_CLASS (hs_job_bar_parent_class)->unroot (widget);
}

static void
hs_job_bar_class_init (HsJobBarClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = dispose;
  GTK_WIDGET_CLASS (klass)->unroot = unroot;
}

static void
hs_job_bar_init (HsJobBar *self)
{
  g_object_set (self, "spacing", 12, "visible", FALSE, NULL);
  self->bar = g_object_new (GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, "hexpand", TRUE, "valign",
                            GTK_ALIGN_CENTER, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  self->cancel_button =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Stop"), "valign", GTK_ALIGN_CENTER, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->bar));
  gtk_box_append (GTK_BOX (self), self->cancel_button);
  g_signal_connect_swapped (self->cancel_button, "clicked", G_CALLBACK (hs_job_bar_cancel), self);
}
