#include "app/check-frame.h"

#include "base/frame-path.h"
#include "base/workers.h"

typedef struct
{
  HsFrameChecker *owner; /* the main thread's; NULL once the owner is gone */
  char *path;
} Job;

struct HsFrameChecker
{
  HsSession *session;
  HsFrameCheckerFunc changed;
  void *data;
  gboolean active;
  char *path;           /* what is wanted; NULL for nothing */
  HsDocument *document; /* the session's for it, or NULL */
  HsVerdict *verdict;
  GTask *task;
};

static void start (HsFrameChecker *self);

static void
job_free (void *data)
{
  Job *job = data;

  g_free (job->path);
  g_free (job);
}

static void *
work (void *data)
{
  g_autoptr (GTask) task = data;
  const Job *job = g_task_get_task_data (task);
  g_autoptr (GError) error = NULL;

  hs_workers_lower_priority ();
  hs_workers_set_alone (TRUE);

  HsVerdict *verdict =
      hs_verdict_new (job->path, HS_CHECK_ALL, g_task_get_cancellable (task), &error);
  g_task_return_pointer (task,
                         verdict != NULL ? verdict : hs_verdict_new_unreadable (job->path, error),
                         (GDestroyNotify) hs_verdict_free);
  return NULL;
}

static void
on_done (GObject *source, GAsyncResult *result, void *data)
{
  HsFrameChecker *self = ((Job *) data)->owner;

  if (self == NULL)
    return;
  /* NULL if it was cancelled, however late. */
  self->verdict = g_task_propagate_pointer (G_TASK (result), NULL);
  g_clear_object (&self->task);
  if (self->verdict != NULL)
    self->changed (self->data);
  start (self);
}

static void
start (HsFrameChecker *self)
{
  if (self->task != NULL || self->verdict != NULL || self->path == NULL || !self->active)
    return;

  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Job *job = g_new (Job, 1);

  *job = (Job){ self, g_strdup (self->path) };
  self->task = g_task_new (NULL, cancellable, on_done, job);
  g_task_set_task_data (self->task, job, job_free);
  /* Not from a pool, which would pass the low priority on to other work. */
  g_thread_unref (g_thread_new ("check", work, g_object_ref (self->task)));
}

static void
cancel (HsFrameChecker *self)
{
  if (self->task != NULL)
    g_cancellable_cancel (g_task_get_cancellable (self->task));
}

static void
start_over (HsFrameChecker *self)
{
  cancel (self);
  g_clear_pointer (&self->verdict, hs_verdict_free);
  self->changed (self->data);
  start (self);
}

static gboolean
is_same_state (const HsDocument *a, const HsDocument *b)
{
  return a == NULL || b == NULL ? a == b : hs_document_is_same_state (a, b);
}

static void
follow (HsFrameChecker *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  const gboolean wanted =
      hs_session_playback (self->session).speed == 0 && shown->position == shown->number;
  const char *path = wanted ? shown->path : NULL;
  const HsDocument *document = wanted ? shown->document : NULL;

  if (g_strcmp0 (path, self->path) == 0 && is_same_state (document, self->document))
    return;
  g_free (self->path);
  self->path = g_strdup (path);
  g_clear_pointer (&self->document, hs_document_unref);
  self->document = document != NULL ? hs_document_ref (document) : NULL;
  start_over (self);
}

static void
on_rewritten (HsFrameChecker *self, const char *path)
{
  g_autofree char *file = self->path != NULL ? hs_frame_path_file (self->path) : NULL;

  if (g_strcmp0 (path, file) == 0)
    start_over (self);
}

HsFrameChecker *
hs_frame_checker_new (HsSession *session, HsFrameCheckerFunc changed, void *data)
{
  HsFrameChecker *self = g_new (HsFrameChecker, 1);

  *self = (HsFrameChecker){ g_object_ref (session), changed, data };
  g_signal_connect_swapped (session, "changed", G_CALLBACK (follow), self);
  g_signal_connect_swapped (session, "moved", G_CALLBACK (follow), self);
  g_signal_connect_swapped (session, "rewritten", G_CALLBACK (on_rewritten), self);
  return self;
}

void
hs_frame_checker_free (HsFrameChecker *self)
{
  cancel (self);
  if (self->task != NULL)
    ((Job *) g_task_get_task_data (self->task))->owner = NULL;
  g_clear_object (&self->task);
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_object_unref (self->session);
  g_clear_pointer (&self->verdict, hs_verdict_free);
  g_clear_pointer (&self->document, hs_document_unref);
  g_free (self->path);
  g_free (self);
}

void
hs_frame_checker_set_active (HsFrameChecker *self, gboolean active)
{
  self->active = active;
  if (!active)
    cancel (self);
  follow (self);
  start (self);
}

const HsVerdict *
hs_frame_checker_verdict (const HsFrameChecker *self)
{
  return self->verdict;
}
