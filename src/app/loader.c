#include "app/loader.h"

#include "analysis/statistics.h"
#include "clip/paths.h"
#include "jobs/demo.h"

#include <math.h>

/* The inputs of any of the steps. */
typedef struct
{
  GPtrArray *paths;
  uint32_t index; /* of a path or a layer */
  HsOpenMode mode;
  HsDocument *document;
  uint32_t level;
  HsSaveRequest request;
  GPtrArray *headers; /* these two are the request's */
  char *output;
} Job;

static void
job_free (void *data)
{
  Job *job = data;

  g_clear_pointer (&job->paths, g_ptr_array_unref);
  g_clear_pointer (&job->document, hs_document_unref);
  g_clear_pointer (&job->headers, g_ptr_array_unref);
  g_free (job->output);
  g_free (job);
}

static void
start (const Job *job, GTaskThreadFunc run, void *owner, GCancellable *cancellable,
       GAsyncReadyCallback callback, void *data)
{
  g_autoptr (GTask) task = g_task_new (owner, cancellable, callback, data);

  g_task_set_task_data (task, g_memdup2 (job, sizeof *job), job_free);
  g_task_run_in_thread (task, run);
}

void
hs_opened_free (HsOpened *self)
{
  g_ptr_array_unref (self->paths);
  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_error (&self->error);
  g_free (self);
}

/* An argument that stands for nothing keeps its place, and gives its error when its turn comes. */
static GPtrArray *
expand_arguments (const GPtrArray *arguments)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < arguments->len; i++)
    {
      GPtrArray *frames = hs_paths_expand (arguments->pdata[i], NULL);
      if (frames != NULL)
        g_ptr_array_extend_and_steal (paths, frames);
      else
        g_ptr_array_add (paths, g_strdup (arguments->pdata[i]));
    }
  return paths;
}

/* Save As may have put other files among the demo's. */
static gboolean
make_if_demo (const char *path, GCancellable *cancellable, GError **error)
{
  for (uint32_t index = 0; index < HS_DEMO_FRAMES; index++)
    {
      g_autofree char *frame = hs_demo_path (index);
      if (strcmp (frame, path) == 0)
        return hs_demo_make (index, cancellable, error);
    }
  return TRUE;
}

static void
run_open (GTask *task, void *owner, void *data, GCancellable *cancellable)
{
  const Job *job = data;
  HsOpened *opened = g_new0 (HsOpened, 1);

  opened->paths =
      job->mode == HS_OPEN_ARGUMENTS ? expand_arguments (job->paths) : g_ptr_array_ref (job->paths);
  if (job->mode != HS_OPEN_DEMO
      || make_if_demo (opened->paths->pdata[job->index], cancellable, &opened->error))
    {
      g_autoptr (GPtrArray) frames =
          hs_paths_expand (opened->paths->pdata[job->index], &opened->error);
      if (frames != NULL)
        opened->document = hs_document_open (frames->pdata[0], &opened->error);
    }
  g_task_return_pointer (task, opened, (GDestroyNotify) hs_opened_free);
}

void
hs_open_async (GPtrArray *paths, uint32_t index, HsOpenMode mode, void *owner,
               GCancellable *cancellable, GAsyncReadyCallback callback)
{
  start (&(Job){ g_ptr_array_ref (paths), index, mode }, run_open, owner, cancellable, callback,
         NULL);
}

void
hs_pictures_free (HsPictures *self)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    g_clear_pointer (&self->eyes[eye], hs_picture_unref);
  g_free (self);
}

/* Decodes the channels of @layer that lie in @part. */
static HsFrame *
decode_part (const Job *job, const HsLayer *layer, uint32_t part, GCancellable *cancellable,
             GError **error)
{
  const char *channels[HS_N_EYES * HS_N_SLOTS + 1] = { 0 };
  size_t count = 0;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      if (layer->views[eye].part == part && layer->views[eye].channels[slot] != NULL)
        channels[count++] = layer->views[eye].channels[slot];
  return hs_document_decode (job->document, &(HsDecodeRequest){ part, channels, job->level },
                             cancellable, error);
}

/* One range serves both eyes and all channels, so that they can be compared. */
static void
find_range (HsPictures *pictures)
{
  double low = INFINITY;
  double high = -INFINITY;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      {
        const HsPicture *picture = pictures->eyes[eye];
        double range[2];
        if (picture->stored[slot] >= 0 && (eye == 0 || picture != pictures->eyes[0])
            && hs_statistics_finite_range (picture->frame, (uint32_t) picture->stored[slot],
                                           &range[0], &range[1]))
          {
            low = MIN (low, range[0]);
            high = MAX (high, range[1]);
          }
      }
  pictures->range[0] = low <= high ? low : 0;
  pictures->range[1] = low <= high ? high : 1;
}

static HsPictures *
decode_layer (const Job *job, const HsLayer *layer, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsPictures) pictures = g_new0 (HsPictures, 1);
  g_autoptr (HsFrame) frame = NULL;

  for (HsEye eye = 0; eye < (layer->stereo ? HS_N_EYES : 1); eye++)
    {
      if (eye == 0 || layer->views[eye].part != layer->views[0].part)
        {
          g_clear_pointer (&frame, hs_frame_unref);
          frame = decode_part (job, layer, layer->views[eye].part, cancellable, error);
        }
      if (frame == NULL)
        return NULL;
      pictures->eyes[eye] = hs_picture_new (frame, layer->kind, &layer->views[eye], error);
      if (pictures->eyes[eye] == NULL)
        {
          hs_error_name_file (error, hs_document_path (job->document));
          return NULL;
        }
    }
  if (!layer->stereo)
    pictures->eyes[HS_EYE_RIGHT] = hs_picture_ref (pictures->eyes[HS_EYE_LEFT]);
  if (hs_layer_is_data (layer))
    find_range (pictures);
  return g_steal_pointer (&pictures);
}

static void
run_decode (GTask *task, void *owner, void *data, GCancellable *cancellable)
{
  const Job *job = data;
  GError *error = NULL;
  HsPictures *pictures = decode_layer (job, hs_document_layers (job->document)->pdata[job->index],
                                       cancellable, &error);

  if (pictures != NULL)
    g_task_return_pointer (task, pictures, (GDestroyNotify) hs_pictures_free);
  else
    g_task_return_error (task, error);
}

void
hs_decode_async (const HsDocument *document, uint32_t layer, uint32_t level, void *owner,
                 GCancellable *cancellable, GAsyncReadyCallback callback)
{
  start (&(Job){ .document = hs_document_ref (document), .index = layer, .level = level },
         run_decode, owner, cancellable, callback, NULL);
}

void
hs_saved_free (HsSaved *self)
{
  g_clear_pointer (&self->document, hs_document_unref);
  g_ptr_array_unref (self->notes);
  g_free (self);
}

static void
run_save (GTask *task, void *owner, void *data, GCancellable *cancellable)
{
  const Job *job = data;
  g_autoptr (HsSaved) saved = g_new0 (HsSaved, 1);
  GError *error = NULL;

  saved->notes = hs_notes_new ();
  if (hs_document_save (job->document, job->request, saved->notes, &error))
    {
      saved->document = hs_document_open (
          job->output != NULL ? job->output : hs_document_path (job->document), &error);
      g_prefix_error (&error, "%s ", _ ("The file was written, but it could not be read again."));
    }
  if (saved->document != NULL)
    g_task_return_pointer (task, g_steal_pointer (&saved), (GDestroyNotify) hs_saved_free);
  else
    g_task_return_error (task, error);
}

void
hs_save_async (const HsDocument *document, HsSaveRequest request, void *owner,
               GAsyncReadyCallback callback, void *data)
{
  Job job = { .document = hs_document_ref (document),
              .request = request,
              .headers = hs_headers_copy (request.headers),
              .output = g_strdup (request.output) };

  job.request.headers = job.headers;
  job.request.output = job.output;
  start (&job, run_save, owner, NULL, callback, data);
}

static void
run_demo (GTask *task, void *owner, void *data, GCancellable *cancellable)
{
  /* A frame that fails here reports its error when it is opened. */
  for (uint32_t index = 0; index < HS_DEMO_FRAMES && hs_demo_make (index, cancellable, NULL);)
    index++;
  g_task_return_boolean (task, TRUE);
}

void
hs_finish_demo_async (GCancellable *cancellable)
{
  start (&(Job){ 0 }, run_demo, NULL, cancellable, NULL, NULL);
}
