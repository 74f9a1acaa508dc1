#include "clip/cache-private.h"

#include "base/news.h"
#include "base/workers.h"

#include <unistd.h>

#define MAX_THREADS 8

HsCacheEntry *
hs_cache_find (const HsCache *self, int64_t number)
{
  return g_hash_table_lookup (self->entries, &number);
}

void
hs_cache_announce (HsCache *self)
{
  if (self->news != NULL)
    g_source_set_ready_time (self->news, 0);
}

void
hs_cache_wake (HsCache *self)
{
  self->has_work = TRUE;
  g_cond_broadcast (&self->wake);
}

static void
entry_free (HsCache *self, HsCacheEntry *entry)
{
  self->bytes -= entry->bytes;
  if (entry->loaded != NULL)
    g_ptr_array_add (self->dropped, entry->loaded);
  g_cancellable_cancel (entry->reading);
  g_clear_object (&entry->reading);
  g_clear_pointer (&entry->header, hs_document_unref);
  g_free (entry->path);
  g_free (entry);
}

void
hs_cache_drop (HsCache *self, HsCacheEntry *entry)
{
  g_hash_table_remove (self->entries, &entry->number);
  entry_free (self, entry);
  hs_cache_announce (self);
}

static void
drop_all (HsCache *self)
{
  g_autoptr (GList) entries = g_hash_table_get_values (self->entries);

  for (const GList *link = entries; link != NULL; link = link->next)
    hs_cache_drop (self, link->data);
  self->frame_bytes = 0;
}

size_t
hs_cache_capacity (const HsCache *self)
{
  return self->frame_bytes > 0
             ? CLAMP (self->limit / self->frame_bytes, HS_CACHE_LEAST_FRAMES, HS_CACHE_MAX_FRAMES)
             : HS_CACHE_LEAST_FRAMES;
}

int32_t
hs_cache_mark_wanted (HsCache *self, const GArray *plan)
{
  int32_t first = -1;
  size_t bytes = 0;

  self->plan++;
  for (guint i = 0; i < plan->len; i++)
    {
      HsCacheEntry *entry = hs_cache_find (self, g_array_index (plan, int64_t, i));

      bytes += entry != NULL ? entry->bytes : self->frame_bytes;
      if (bytes > self->limit && i >= HS_CACHE_LEAST_FRAMES)
        break;
      if (entry != NULL)
        entry->plan = self->plan;
      if (first < 0 && (entry == NULL || (entry->outdated && entry->reading == NULL)))
        first = (int32_t) i;
    }
  return first;
}

GPtrArray *
hs_cache_dropped_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) hs_loaded_unref);
}

static void
cache_clear (void *data)
{
  HsCache *self = data;

  g_hash_table_unref (self->entries);
  g_ptr_array_unref (self->dropped);
  g_clear_pointer (&self->clip, hs_clip_unref);
  g_free (self->layer_title);
  g_cond_clear (&self->wake);
  g_mutex_clear (&self->lock);
}

void
hs_cache_unref (HsCache *self)
{
  g_atomic_rc_box_release_full (self, cache_clear);
}

HsCache *
hs_cache_new (HsCacheFunc changed, void *data)
{
  HsCache *self = g_atomic_rc_box_new0 (HsCache);

  g_mutex_init (&self->lock);
  g_cond_init (&self->wake);
  self->news = hs_news_new (changed, data);
  self->entries = g_hash_table_new (g_int64_hash, g_int64_equal);
  self->dropped = hs_cache_dropped_new ();
  self->limit = hs_cache_default_limit ();
  for (uint32_t i = 0; i < CLAMP (hs_workers_count (), 2, MAX_THREADS); i++)
    g_thread_unref (g_thread_new ("cache", hs_cache_work, g_atomic_rc_box_acquire (self)));
  return self;
}

void
hs_cache_free (HsCache *self)
{
  g_mutex_lock (&self->lock);
  g_source_destroy (self->news);
  g_clear_pointer (&self->news, g_source_unref);
  drop_all (self);
  hs_cache_wake (self);
  g_mutex_unlock (&self->lock);
  hs_cache_unref (self);
}

size_t
hs_cache_default_limit (void)
{
  return (size_t) sysconf (_SC_PHYS_PAGES) / 4 * (size_t) sysconf (_SC_PAGESIZE);
}

void
hs_cache_set_limit (HsCache *self, size_t bytes)
{
  HS_CACHE_LOCKED (self);
  self->limit = bytes;
  hs_cache_wake (self);
}

void
hs_cache_set_clip (HsCache *self, const HsClip *clip, HsPrepareFunc prepare)
{
  HS_CACHE_LOCKED (self);
  g_autoptr (HsClip) old = self->clip;

  self->clip = clip != NULL ? hs_clip_ref (clip) : NULL;
  self->prepare = prepare;
  if (clip == NULL || old == NULL || !hs_clip_is_same (clip, old))
    {
      drop_all (self);
      self->aimed = FALSE;
    }

  g_autoptr (GList) entries = g_hash_table_get_values (self->entries);
  for (const GList *link = entries; link != NULL; link = link->next)
    {
      HsCacheEntry *entry = link->data;
      g_autofree char *path = hs_clip_has (clip, entry->number)
                                  ? hs_clip_path (clip, hs_clip_search (clip, entry->number))
                                  : NULL;
      if (g_strcmp0 (path, entry->path) != 0)
        hs_cache_drop (self, entry);
    }
  hs_cache_wake (self);
}

void
hs_cache_set_choice (HsCache *self, HsChoice choice)
{
  HS_CACHE_LOCKED (self);
  g_free (self->layer_title);
  self->layer_title = g_strdup (choice.layer_title);
  self->level = choice.level;
  self->development = choice.development;
  drop_all (self);
  hs_cache_wake (self);
}

static void
cancel_stale_reading (HsCache *self)
{
  g_autoptr (GArray) plan = hs_plan_new (self->clip, &self->aim, hs_cache_capacity (self));
  g_autoptr (GList) entries = g_hash_table_get_values (self->entries);

  /* A frame that is waited for gets every processor. */
  if (hs_cache_find (self, g_array_index (plan, int64_t, 0)) == NULL)
    g_array_set_size (plan, 1);
  hs_cache_mark_wanted (self, plan);
  for (const GList *link = entries; link != NULL; link = link->next)
    {
      HsCacheEntry *entry = link->data;
      if (entry->reading != NULL && entry->plan != self->plan)
        hs_cache_drop (self, entry);
    }
}

void
hs_cache_aim (HsCache *self, HsAim aim, gboolean seek)
{
  HS_CACHE_LOCKED (self);
  self->aim = aim;
  self->aimed = self->clip != NULL;
  if (seek && self->aimed)
    cancel_stale_reading (self);
  hs_cache_wake (self);
}

HsLoaded *
hs_cache_get (HsCache *self, int64_t number)
{
  HS_CACHE_LOCKED (self);
  const HsCacheEntry *entry = hs_cache_find (self, number);
  return entry != NULL && entry->loaded != NULL ? hs_loaded_ref (entry->loaded) : NULL;
}

HsDocument *
hs_cache_get_header (HsCache *self, int64_t number)
{
  HS_CACHE_LOCKED (self);
  const HsCacheEntry *entry = hs_cache_find (self, number);
  return entry != NULL && entry->header != NULL ? hs_document_ref (entry->header) : NULL;
}

void
hs_cache_forget (HsCache *self, int64_t number)
{
  HS_CACHE_LOCKED (self);
  HsCacheEntry *entry = hs_cache_find (self, number);

  if (entry != NULL)
    hs_cache_drop (self, entry);
  hs_cache_wake (self);
}

void
hs_cache_forget_all (HsCache *self)
{
  HS_CACHE_LOCKED (self);
  drop_all (self);
  hs_cache_wake (self);
}

void
hs_cache_list (HsCache *self, GArray *whole, GArray *damaged)
{
  HS_CACHE_LOCKED (self);
  GHashTableIter iter;
  void *value;

  g_hash_table_iter_init (&iter, self->entries);
  while (g_hash_table_iter_next (&iter, NULL, &value))
    {
      const HsCacheEntry *entry = value;
      if (entry->loaded != NULL)
        g_array_append_val (hs_loaded_is_damaged (entry->loaded) ? damaged : whole, entry->number);
    }
}

gboolean
hs_cache_is_idle (HsCache *self)
{
  HS_CACHE_LOCKED (self);
  return !self->has_work && self->n_busy == 0;
}
