#include "base/frame-path.h"
#include "base/workers.h"
#include "clip/cache-private.h"

/* Network mounts do not announce changes, so files are looked at again. */
#define CHECK_INTERVAL (G_USEC_PER_SEC / 2)
#define FILES_A_CHECK 64

/* On a disk with coarse times, a file can be finished without its stamp changing. */
#define BLIND_RETRIES 5

/* What a thread needs to read one frame without the lock. */
typedef struct
{
  int64_t number;
  char *path;
  char *layer_title;
  uint32_t level;
  HsPrepareFunc prepare;
  GCancellable *cancellable;
  gboolean urgent;
  HsStamp stamp;
  HsDevelopment development;
} Job;

/* How far playback goes from the frame on show to @number; negative if it never gets there. */
static int64_t
way_to (const HsAim *aim, int64_t number)
{
  const HsCourse *course = &aim->course;
  const int64_t ahead = (number - aim->number) * (course->stride > 0 ? 1 : -1);

  if (number < course->in || number > course->out)
    return -1;
  return ahead < 0 && course->loop ? ahead + course->out - course->in + 1 : ahead;
}

/* Frames that playback has fallen behind on may yet be shown, so they go last. */
static uint64_t
uselessness (const HsCache *self, const HsCacheEntry *entry)
{
  const HsAim *aim = &self->aim;
  const int64_t way = way_to (aim, entry->number);
  const gboolean overdue = aim->playing && way > 0 && way <= way_to (aim, aim->load_from);

  return overdue ? 0 : (uint64_t) ABS (entry->number - aim->number) + 1;
}

/* Drops frames that are not wanted until @bytes more fit. */
static gboolean
make_room (HsCache *self, size_t bytes)
{
  while (self->bytes + bytes > self->limit
         || g_hash_table_size (self->entries) + (bytes > 0) > HS_CACHE_MAX_FRAMES)
    {
      HsCacheEntry *worst = NULL;
      GHashTableIter iter;
      void *value;

      g_hash_table_iter_init (&iter, self->entries);
      while (g_hash_table_iter_next (&iter, NULL, &value))
        {
          HsCacheEntry *entry = value;
          if (entry->plan != self->plan && entry->reading == NULL
              && (worst == NULL || uselessness (self, entry) > uselessness (self, worst)))
            worst = entry;
        }
      if (worst == NULL || uselessness (self, worst) == 0)
        return FALSE;
      hs_cache_drop (self, worst);
    }
  return TRUE;
}

static gboolean
take_job (HsCache *self, Job *job)
{
  if (!self->aimed)
    return FALSE;

  g_autoptr (GArray) plan = hs_plan_new (self->clip, &self->aim, hs_cache_capacity (self));
  const int32_t place = hs_cache_mark_wanted (self, plan);
  if ((!make_room (self, place >= 0 ? self->frame_bytes : 0) && place >= HS_CACHE_LEAST_FRAMES)
      || place < 0)
    return FALSE;

  const int64_t number = g_array_index (plan, int64_t, place);
  HsCacheEntry *entry = hs_cache_find (self, number);
  if (entry == NULL)
    {
      entry = g_new (HsCacheEntry, 1);
      *entry =
          (HsCacheEntry){ number, hs_clip_path (self->clip, hs_clip_search (self->clip, number)),
                          .bytes = self->frame_bytes };
      self->bytes += entry->bytes;
      g_hash_table_insert (self->entries, &entry->number, entry);
    }
  entry->reading = g_cancellable_new ();
  *job = (Job){ number,
                g_strdup (entry->path),
                g_strdup (self->layer_title),
                self->level,
                self->prepare,
                g_object_ref (entry->reading),
                .urgent = place == 0,
                .development = self->development };
  return TRUE;
}

/* NULL if the job has been cancelled. */
static HsCacheEntry *
entry_of (const HsCache *self, const Job *job)
{
  HsCacheEntry *entry = hs_cache_find (self, job->number);
  return entry != NULL && entry->reading == job->cancellable ? entry : NULL;
}

static HsStamp
stamp_of (const char *path)
{
  struct stat status;
  return hs_frame_path_stat (path, &status) ? hs_stamp_from_stat (&status) : (HsStamp){ 0 };
}

static void
publish_header (HsCache *self, const Job *job, const HsDocument *document)
{
  HS_CACHE_LOCKED (self);
  HsCacheEntry *entry = entry_of (self, job);

  if (entry != NULL && entry->loaded == NULL)
    {
      entry->header = hs_document_ref (document);
      hs_cache_announce (self);
    }
}

static HsLoaded *
run_job (HsCache *self, Job *job)
{
  GError *error = NULL;

  /* Whole frames side by side are the least work; only one that is waited for is shared out. */
  hs_workers_set_alone (!job->urgent);
  if (job->prepare != NULL && !job->prepare (job->path, job->cancellable, &error))
    return hs_loaded_new (NULL, error);
  job->stamp = stamp_of (job->path);

  HsDocument *document = hs_document_open (job->path, &error);
  HsLoaded *loaded = hs_loaded_new (document, error);
  if (document != NULL && job->urgent)
    publish_header (self, job, document);
  if (document != NULL)
    hs_loaded_decode (loaded, &(HsChoice){ job->layer_title, job->level, job->development },
                      job->cancellable);
  return loaded;
}

static void
finish_job (HsCache *self, Job *job, HsLoaded *loaded)
{
  HsCacheEntry *entry = entry_of (self, job);

  if (entry == NULL)
    g_ptr_array_add (self->dropped, loaded);
  else
    {
      if (entry->loaded != NULL)
        g_ptr_array_add (self->dropped, entry->loaded);
      g_clear_object (&entry->reading);
      g_clear_pointer (&entry->header, hs_document_unref);
      self->bytes -= entry->bytes;
      entry->bytes = hs_loaded_bytes (loaded);
      self->bytes += entry->bytes;
      entry->loaded = loaded;
      entry->stamp = job->stamp;
      entry->outdated = FALSE;
      entry->checked_at = g_get_monotonic_time ();
      if (loaded->pictures != NULL || self->frame_bytes == 0)
        self->frame_bytes = entry->bytes;
      hs_cache_announce (self);
    }
  hs_cache_wake (self);
  g_free (job->path);
  g_free (job->layer_title);
  g_object_unref (job->cancellable);
}

static int
compare_check_order (const void *a, const void *b, void *cache)
{
  const HsCacheEntry *first = a, *second = b;
  const int64_t here = ((const HsCache *) cache)->aim.number;

  if (first->number == here || second->number == here)
    return (second->number == here) - (first->number == here);
  return (first->checked_at > second->checked_at) - (first->checked_at < second->checked_at);
}

/* A picture whose file has gone stays: its card may have been pulled. */
static void
judge (HsCache *self, HsCacheEntry *entry, const HsStamp *stamp)
{
  const gboolean present = !hs_stamp_equal (stamp, &(HsStamp){ 0 });
  const gboolean changed = !hs_stamp_equal (stamp, &entry->stamp);

  entry->checked_at = g_get_monotonic_time ();
  if (!present
      || !(changed || (hs_loaded_is_damaged (entry->loaded) && entry->retries < BLIND_RETRIES)))
    return;
  if (changed)
    hs_cache_drop (self, entry);
  else
    {
      entry->retries++;
      entry->outdated = TRUE;
    }
  hs_cache_wake (self);
}

/* Lets go of the lock while it looks at each file. */
static void
check_files (HsCache *self)
{
  g_autoptr (GList) entries =
      g_list_sort_with_data (g_hash_table_get_values (self->entries), compare_check_order, self);
  int64_t numbers[FILES_A_CHECK];
  size_t count = 0;

  self->next_check = G_MAXINT64;
  for (const GList *link = entries; link != NULL && count < FILES_A_CHECK; link = link->next)
    numbers[count++] = ((const HsCacheEntry *) link->data)->number;
  for (size_t i = 0; i < count; i++)
    {
      HsCacheEntry *entry = hs_cache_find (self, numbers[i]);
      if (entry == NULL || entry->reading != NULL)
        continue;

      g_autofree char *path = g_strdup (entry->path);
      const int64_t checked_at = entry->checked_at;
      g_mutex_unlock (&self->lock);
      const HsStamp stamp = stamp_of (path);
      g_mutex_lock (&self->lock);
      entry = hs_cache_find (self, numbers[i]);
      if (entry != NULL && entry->reading == NULL && entry->checked_at == checked_at)
        judge (self, entry, &stamp);
    }
  self->next_check = g_get_monotonic_time () + CHECK_INTERVAL;
}

/* Holds the lock before and after. */
static void
do_work (HsCache *self)
{
  Job job;
  const gboolean has_job = take_job (self, &job);
  GPtrArray *dropped = self->dropped;

  self->dropped = hs_cache_dropped_new ();
  self->has_work = has_job;
  self->n_busy++;
  g_mutex_unlock (&self->lock);
  g_ptr_array_unref (dropped); /* first, so that the job finds their buffers in the pool */
  HsLoaded *loaded = has_job ? run_job (self, &job) : NULL;
  g_mutex_lock (&self->lock);
  self->n_busy--;
  if (has_job)
    finish_job (self, &job, loaded);
}

void *
hs_cache_work (void *data)
{
  HsCache *self = data;

  hs_workers_lower_priority ();
  g_mutex_lock (&self->lock);
  while (self->news != NULL)
    if (g_get_monotonic_time () >= self->next_check)
      check_files (self);
    else if (self->has_work)
      do_work (self);
    else
      g_cond_wait_until (&self->wake, &self->lock,
                         MIN (self->next_check, g_get_monotonic_time () + CHECK_INTERVAL));
  g_mutex_unlock (&self->lock);
  hs_cache_unref (self);
  return NULL;
}
