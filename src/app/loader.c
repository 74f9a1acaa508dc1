#include "app/loader.h"

typedef struct
{
  HsDocument *document;
  HsSaveRequest request;
  GPtrArray *headers; /* these two are the request's */
  char *output;
} SaveJob;

static void
run_open (GTask *task, void *owner, void *path, GCancellable *cancellable)
{
  GError *error = NULL;
  HsDocument *document = hs_document_open (path, &error);

  if (document != NULL)
    g_task_return_pointer (task, document, (GDestroyNotify) hs_document_unref);
  else
    g_task_return_error (task, error);
}

void
hs_open_async (const char *path, void *owner, GAsyncReadyCallback callback, void *data)
{
  g_autoptr (GTask) task = g_task_new (owner, NULL, callback, data);

  g_task_set_task_data (task, g_strdup (path), g_free);
  g_task_run_in_thread (task, run_open);
}

void
hs_saved_free (HsSaved *self)
{
  g_clear_pointer (&self->document, hs_document_unref);
  g_ptr_array_unref (self->notes);
  g_free (self);
}

static void
save_job_free (void *data)
{
  SaveJob *job = data;

  hs_document_unref (job->document);
  g_ptr_array_unref (job->headers);
  g_free (job->output);
  g_free (job);
}

static void
run_save (GTask *task, void *owner, void *data, GCancellable *cancellable)
{
  const SaveJob *job = data;
  const char *path = hs_document_path (job->document);
  g_autoptr (HsSaved) saved = g_new0 (HsSaved, 1);
  GError *error = NULL;

  saved->notes = hs_notes_new ();
  if (hs_document_save (job->document, job->request, saved->notes, &error))
    {
      saved->document = hs_document_open (job->output != NULL ? job->output : path, &error);
      g_prefix_error (&error, "%s ", _ ("The file was written, but it could not be read again."));
    }
  else if (!g_file_test (path, G_FILE_TEST_EXISTS))
    error->code = HS_ERROR_GONE;
  if (saved->document != NULL)
    g_task_return_pointer (task, g_steal_pointer (&saved), (GDestroyNotify) hs_saved_free);
  else
    g_task_return_error (task, error);
}

void
hs_save_async (const HsDocument *document, HsSaveRequest request, void *owner,
               GAsyncReadyCallback callback, void *data)
{
  g_autoptr (GTask) task = g_task_new (owner, NULL, callback, data);
  SaveJob *job = g_new (SaveJob, 1);

  *job = (SaveJob){ hs_document_ref (document), request, hs_headers_copy (request.headers),
                    g_strdup (request.output) };
  job->request.headers = job->headers;
  job->request.output = job->output;
  g_task_set_task_data (task, job, save_job_free);
  g_task_run_in_thread (task, run_save);
}
