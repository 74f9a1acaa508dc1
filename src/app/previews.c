#include "app/previews.h"

#include "base/frame-path.h"
#include "base/news.h"
#include "base/source.h"
#include "base/workers.h"
#include "image/geometry.h"
#include "jobs/check-file.h"

#include <pthread.h>

#define DENSITY 2
#define RECHECK_MILLISECONDS 1000

typedef struct
{
  char *path;
  HsPreview *preview;
  HsStamp stamp; /* zero if the file was not there */
  gboolean forgotten;
  uint64_t round; /* in which its stamp was last looked at */
  GList link;     /* in `by_age` */
} Entry;

/* One file, lent to the thread until its news comes. */
typedef struct
{
  GSource *done;
  HsPreviews *owner; /* these two are the main thread's; NULL once the owner is gone */
  gboolean forgotten;

  char *path;
  GCancellable *cancellable;
  gboolean only_if_changed;

  pthread_mutex_t lock; /* hands the rest back */
  HsStamp stamp;
  HsPreview *preview; /* NULL if the file has not changed */
} Job;

struct HsPreviews
{
  HsPreviewsFunc changed;
  void *data;
  uint32_t capacity;
  GHashTable *entries; /* by path */
  GQueue by_age;       /* the most recently wanted first */
  GPtrArray *wanted;
  Job *job;
  uint64_t round;
  guint next_round;
};

HsPreview *
hs_preview_ref (const HsPreview *self)
{
  return g_rc_box_acquire ((HsPreview *) self);
}

static void
preview_clear (void *data)
{
  HsPreview *self = data;

  hs_thumbnail_free (self->thumbnail);
  g_free (self->trouble);
}

void
hs_preview_unref (HsPreview *self)
{
  g_rc_box_release_full (self, preview_clear);
}

static void
read_facts (HsPreview *self, const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);
  const HsLayer *layer = layers->len > 0 ? layers->pdata[0] : NULL;
  const HsPart *part =
      hs_document_part (document, layer != NULL ? layer->views[HS_EYE_LEFT].part : 0);
  const HsGeometry geometry =
      hs_geometry_new (part, part->attributes, layer != NULL && layer->stereo);

  g_autoptr (HsVerdict) verdict =
      hs_verdict_new (hs_document_path (document), HS_CHECK_HEADER, NULL, NULL);

  self->has_header = TRUE;
  self->other_kind = verdict != NULL && verdict->advice != NULL;
  self->header_conforms =
      verdict != NULL && hs_verdict_conforms (verdict) && hs_file_conforms (verdict->file_findings);
  self->file_is_damaged = verdict != NULL && hs_file_is_damaged (verdict->file_findings);
  self->format = hs_document_format (document);
  self->width = hs_box_width (geometry.display_window);
  self->height = hs_box_height (geometry.display_window);
  self->pixel_aspect = geometry.pixel_aspect;
  self->timing = hs_timing_new (document, NULL);
}

static HsPreview *
preview_new (const char *path, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_document_open (path, &error);
  HsPreview *self = g_rc_box_new0 (HsPreview);

  if (document != NULL)
    {
      read_facts (self, document);
      self->thumbnail = hs_thumbnail_new (document, DENSITY * HS_PREVIEW_WIDTH,
                                          DENSITY * HS_PREVIEW_HEIGHT, cancellable, &error);
    }
  self->trouble = self->thumbnail != NULL ? g_strdup (self->thumbnail->damage)
                                          : hs_thumbnail_cause (error, path);
  if (self->trouble == NULL && document != NULL)
    self->trouble = g_strdup (hs_document_container_damage (document));
  return self;
}

static void *
run_job (void *data)
{
  Job *job = data;
  HsStamp stamp = { 0 };
  struct stat status;

  hs_workers_lower_priority ();
  hs_workers_set_alone (TRUE);

  /* The stamp comes first, so that a write during the read is not missed. The change time also
   * moves when permissions are mended. */
  if (hs_frame_path_stat (job->path, &status))
    {
      stamp = hs_stamp_from_stat (&status);
      stamp.modified = status.st_ctim;
    }
  HsPreview *preview = job->only_if_changed && hs_stamp_equal (&stamp, &job->stamp)
                           ? NULL
                           : preview_new (job->path, job->cancellable);

  g_autoptr (GSource) done = g_source_ref (job->done);
  pthread_mutex_lock (&job->lock);
  job->stamp = stamp;
  job->preview = preview;
  pthread_mutex_unlock (&job->lock);
  g_source_set_ready_time (done, 0);
  return NULL;
}

static void
entry_free (void *data)
{
  Entry *entry = data;

  hs_preview_unref (entry->preview);
  g_free (entry->path);
  g_free (entry);
}

static void
keep (HsPreviews *self, Job *job)
{
  Entry *entry = g_hash_table_lookup (self->entries, job->path);

  if (entry == NULL)
    {
      entry = g_new (Entry, 1);
      *entry = (Entry){ g_strdup (job->path), .link.data = entry };
      g_hash_table_insert (self->entries, entry->path, entry);
      g_queue_push_head_link (&self->by_age, &entry->link);
    }
  g_clear_pointer (&entry->preview, hs_preview_unref);
  entry->preview = g_steal_pointer (&job->preview);
  entry->stamp = job->stamp;
  entry->forgotten = job->forgotten;
  entry->round = self->round;

  /* What is wanted is never dropped, or it would be made again without end. */
  while (self->by_age.length
         > MAX (self->capacity, self->wanted != NULL ? self->wanted->len + 1 : 0))
    {
      const Entry *oldest = g_queue_pop_tail_link (&self->by_age)->data;
      g_hash_table_remove (self->entries, oldest->path);
    }
}

static void start_next (HsPreviews *self);

static void
finish_job (void *data)
{
  Job *job = data;
  HsPreviews *self = job->owner;

  pthread_mutex_lock (&job->lock);
  const gboolean made = job->preview != NULL;
  pthread_mutex_unlock (&job->lock);

  if (self != NULL)
    {
      if (made)
        keep (self, job);
      self->job = NULL;
    }
  g_clear_pointer (&job->preview, hs_preview_unref);
  g_object_unref (job->cancellable);
  g_free (job->path);
  pthread_mutex_destroy (&job->lock);
  g_source_destroy (job->done);
  g_source_unref (job->done);
  g_free (job);

  if (self != NULL)
    start_next (self);
  if (self != NULL && made)
    self->changed (self->data);
}

/* With @troubled, only if the file has changed since. */
static void
start_job (HsPreviews *self, const char *path, Entry *troubled)
{
  Job *job = g_new0 (Job, 1);

  job->owner = self;
  job->path = g_strdup (path);
  job->cancellable = g_cancellable_new ();
  pthread_mutex_init (&job->lock, NULL);
  if (troubled != NULL)
    {
      job->only_if_changed = TRUE;
      job->stamp = troubled->stamp;
      troubled->round = self->round;
    }
  self->job = job;
  job->done = hs_news_new (finish_job, job);
  /* Not from a pool, which would pass the low priority on to other work. */
  g_thread_unref (g_thread_new ("preview", run_job, job));
}

static gboolean
on_next_round (void *data)
{
  HsPreviews *self = data;

  self->next_round = 0;
  self->round++;
  start_next (self);
  return G_SOURCE_REMOVE;
}

static void
start_next (HsPreviews *self)
{
  gboolean any_trouble = FALSE;
  Entry *due = NULL;

  if (self->job != NULL || self->wanted == NULL)
    return;
  for (guint i = 0; i < self->wanted->len; i++)
    {
      Entry *entry = g_hash_table_lookup (self->entries, self->wanted->pdata[i]);

      if (entry == NULL || entry->forgotten)
        {
          start_job (self, self->wanted->pdata[i], NULL);
          return;
        }
      any_trouble = any_trouble || entry->preview->trouble != NULL;
      if (due == NULL && entry->preview->trouble != NULL && entry->round != self->round)
        due = entry;
    }
  if (due != NULL)
    start_job (self, due->path, due);
  else if (any_trouble && self->next_round == 0)
    self->next_round = g_timeout_add (RECHECK_MILLISECONDS, on_next_round, self);
}

HsPreviews *
hs_previews_new (uint32_t capacity, HsPreviewsFunc changed, void *data)
{
  HsPreviews *self = g_new (HsPreviews, 1);

  *self = (HsPreviews){ changed, data, capacity,
                        g_hash_table_new_full (g_str_hash, g_str_equal, NULL, entry_free) };
  return self;
}

void
hs_previews_free (HsPreviews *self)
{
  if (self->job != NULL)
    {
      self->job->owner = NULL;
      g_cancellable_cancel (self->job->cancellable);
    }
  g_clear_handle_id (&self->next_round, g_source_remove);
  g_clear_pointer (&self->wanted, g_ptr_array_unref);
  g_hash_table_unref (self->entries);
  g_free (self);
}

void
hs_previews_want (HsPreviews *self, GPtrArray *paths)
{
  g_clear_pointer (&self->wanted, g_ptr_array_unref);
  self->wanted = paths;
  for (guint i = 0; paths != NULL && i < paths->len; i++)
    {
      Entry *entry = g_hash_table_lookup (self->entries, paths->pdata[i]);
      if (entry != NULL)
        {
          g_queue_unlink (&self->by_age, &entry->link);
          g_queue_push_head_link (&self->by_age, &entry->link);
        }
    }
  start_next (self);
}

const HsPreview *
hs_previews_find (HsPreviews *self, const char *path)
{
  const Entry *entry = g_hash_table_lookup (self->entries, path);
  return entry != NULL ? entry->preview : NULL;
}

static void
forget (HsPreviews *self, const char *path)
{
  Entry *entry = g_hash_table_lookup (self->entries, path);

  if (self->job != NULL && strcmp (self->job->path, path) == 0)
    self->job->forgotten = TRUE;
  if (entry == NULL)
    return;
  entry->forgotten = TRUE;
  start_next (self);
}

void
hs_previews_forget (HsPreviews *self, const char *path)
{
  g_autofree char *first_in_mxf = hs_frame_path_new (path, 0);

  forget (self, path);
  forget (self, first_in_mxf);
}
