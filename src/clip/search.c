#include "base/frame-path.h"
#include "clip/search-private.h"

#include <errno.h>
#include <sys/stat.h>

#define STEP_TIME (100 * G_TIME_SPAN_MILLISECOND)
#define POLL_TIME (20 * G_TIME_SPAN_MILLISECOND)
#define FILES_A_POLL 256

void
hs_news_free (HsNews *self)
{
  g_ptr_array_unref (self->clips);
  g_ptr_array_unref (self->rewritten);
  g_clear_error (&self->trouble);
  g_free (self->start);
  g_free (self->newest);
  g_free (self);
}

static void
place_free (void *data)
{
  Place *self = data;

  g_clear_pointer (&self->monitor, hs_monitor_free);
  hs_folder_free (self->folder);
  g_free (self->identity);
  g_free (self->real);
  g_free (self);
}

void
hs_target_free (void *data)
{
  Target *self = data;

  g_clear_pointer (&self->clip, hs_clip_unref);
  g_free (self->frame_path);
  g_free (self->path);
  g_free (self);
}

HsSearch *
hs_search_new (const GPtrArray *arguments, gboolean monitored)
{
  HsSearch *self = g_new0 (HsSearch, 1);

  self->targets = g_ptr_array_new_full (arguments->len, hs_target_free);
  for (guint i = 0; i < arguments->len; i++)
    g_ptr_array_add (self->targets,
                     g_memdup2 (&(Target){ .path = hs_frame_path_file (arguments->pdata[i]),
                                           .frame_path = g_strdup (arguments->pdata[i]) },
                                sizeof (Target)));
  self->places = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, place_free);
  self->order = g_ptr_array_new ();
  self->clips = hs_clips_new ();
  self->monitored = monitored;
  self->searching = TRUE;
  self->owes_news = TRUE;
  return self;
}

void
hs_search_free (HsSearch *self)
{
  g_ptr_array_unref (self->clips);
  g_ptr_array_unref (self->order);
  g_hash_table_unref (self->places);
  g_ptr_array_unref (self->targets);
  g_free (self->trouble);
  g_free (self);
}

gboolean
hs_search_has_events (const HsSearch *self)
{
  return self->stirred;
}

gboolean
hs_search_is_searching (const HsSearch *self)
{
  return self->searching;
}

static void
on_change (const char *name, HsChange change, void *data)
{
  Walk *walk = data;
  HsClip *clip = hs_folder_known_clip_of (walk->place->folder, name);

  if (!g_hash_table_contains (walk->shown, clip))
    return;
  if (change & HS_CHANGE_REWRITTEN)
    g_ptr_array_add (walk->news->rewritten,
                     g_strconcat (hs_folder_path (walk->place->folder), name, NULL));
  if (change & HS_CHANGE_LANDED)
    g_ptr_array_add (walk->grown, clip);
}

/* Among clips that have grown at once, the one whose last frame was written last. */
static char *
find_newest (const GPtrArray *grown)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  struct timespec latest = { 0 };
  char *newest = NULL;

  for (guint i = grown->len; i-- > 0 && g_hash_table_size (seen) < FILES_A_POLL;)
    {
      if (!g_hash_table_add (seen, grown->pdata[i]))
        continue;

      g_autofree char *path = hs_clip_path (grown->pdata[i], hs_clip_length (grown->pdata[i]) - 1);
      struct stat status = { 0 };
      hs_frame_path_stat (path, &status);
      /* Not the time of modification, which a copy may keep from the camera. */
      if (newest == NULL || status.st_ctim.tv_sec > latest.tv_sec
          || (status.st_ctim.tv_sec == latest.tv_sec && status.st_ctim.tv_nsec > latest.tv_nsec))
        {
          g_free (newest);
          newest = g_steal_pointer (&path);
          latest = status.st_ctim;
        }
    }
  return newest;
}

static void
take_changes (Walk *walk)
{
  const GPtrArray *order = walk->search->order;

  for (guint i = 0; i < order->len; i++)
    {
      Place *place = walk->place = order->pdata[i];
      g_autoptr (GPtrArray) clips = place->appeared ? hs_folder_read_clips (place->folder) : NULL;

      for (guint j = 0; clips != NULL && j < clips->len; j++)
        if (g_hash_table_contains (walk->shown, clips->pdata[j]))
          g_ptr_array_add (walk->grown, clips->pdata[j]);
      place->appeared = FALSE;
      hs_folder_take_changes (place->folder, on_change, walk);
    }
  walk->news->newest = find_newest (walk->grown);
}

/* A subfolder that cannot be read may just have been deleted, which its parent can tell. */
static void
ask_parents_of_lost_folders (HsSearch *self)
{
  for (guint i = 0; i < self->order->len; i++)
    {
      const Place *place = self->order->pdata[i];
      if (hs_folder_errno (place->folder) != ENOENT && hs_folder_errno (place->folder) != ENOTDIR)
        continue;

      g_autofree char *bare = g_path_get_dirname (hs_folder_path (place->folder));
      const char *name = hs_name_of_path (bare);
      g_autofree char *lead = g_strndup (bare, (size_t) (name - bare));
      g_autofree char *key = hs_folder_key (lead, (HsFolderFilter){ 0 });
      const Place *parent = g_hash_table_lookup (self->places, key);
      if (parent == NULL || !parent->known || hs_folder_error (parent->folder) != NULL)
        continue;

      g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
      g_hash_table_insert (names, (char *) name, NULL);
      hs_folder_touch (parent->folder, names);
    }
}

static void
take_events (HsSearch *self)
{
  self->stirred = FALSE;
  for (guint i = 0; i < self->order->len; i++)
    {
      const Place *place = self->order->pdata[i];
      g_autoptr (GHashTable) names =
          place->monitor != NULL ? hs_monitor_take (place->monitor) : NULL;

      if (names != NULL)
        hs_folder_touch (place->folder, names);
    }
  ask_parents_of_lost_folders (self);
}

static gboolean
is_left_behind (void *key, void *value, void *data)
{
  HsSearch *self = data;
  const Place *place = value;

  if (place->reached == self->n_walks)
    return FALSE;
  self->n_monitors -= place->monitor != NULL ? 1 : 0;
  return TRUE;
}

static char *
find_start (const HsSearch *self, const HsClip *first)
{
  const Target *target = self->targets->pdata[0];

  return target->clip != NULL && hs_clip_find_path (first, target->frame_path, NULL)
             ? g_strdup (target->frame_path)
             : hs_clip_path (first, 0);
}

static gboolean
is_news (const HsSearch *self, const HsNews *news)
{
  return (self->owes_news && !news->searching) || news->newest != NULL || news->rewritten->len > 0
         || news->searching != self->searching || self->n_walks == 1
         || g_strcmp0 (self->trouble, news->trouble != NULL ? news->trouble->message : NULL) != 0
         || news->clips->len != self->clips->len
         || (news->clips->len > 0
             && memcmp (news->clips->pdata, self->clips->pdata, news->clips->len * sizeof (void *))
                    != 0);
}

HsNews *
hs_search_step (HsSearch *self)
{
  g_autoptr (HsNews) news = g_new0 (HsNews, 1);
  g_autoptr (GHashTable) shown = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) identities = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) grown = g_ptr_array_new ();
  Walk walk = { self, news, shown, identities, grown, g_get_monotonic_time () + STEP_TIME };

  news->clips = hs_clips_new ();
  news->rewritten = g_ptr_array_new_with_free_func (g_free);
  take_events (self);
  self->n_walks++;
  g_ptr_array_set_size (self->order, 0);
  hs_walk_targets (&walk);
  take_changes (&walk);
  if (!news->searching)
    g_hash_table_foreach_remove (self->places, is_left_behind, self);
  if (!is_news (self, news))
    return NULL;

  if (!self->started && news->clips->len > 0)
    news->start = find_start (self, news->clips->pdata[0]);
  self->started |= news->clips->len > 0;
  self->searching = news->searching;
  self->searched_once |= !news->searching;
  self->owes_news &= news->searching;
  g_free (self->trouble);
  self->trouble = news->trouble != NULL ? g_strdup (news->trouble->message) : NULL;
  g_ptr_array_set_size (self->clips, 0);
  g_ptr_array_extend (self->clips, news->clips, (GCopyFunc) (void (*) (void)) hs_clip_ref, NULL);
  return g_steal_pointer (&news);
}

/* What was not there may have become a folder, as a mount point does. */
static void
forget_absences (HsSearch *self)
{
  for (guint i = 0; i < self->targets->len; i++)
    {
      Target *target = self->targets->pdata[i];
      if (target->kind == TARGET_ABSENT)
        target->kind = TARGET_UNKNOWN;
    }
}

void
hs_search_poll (HsSearch *self)
{
  const GPtrArray *order = self->order;
  const int64_t deadline = g_get_monotonic_time () + POLL_TIME;
  uint32_t n_files = FILES_A_POLL;

  take_events (self);
  forget_absences (self);
  for (guint i = 0; i < order->len; i++)
    if (((Place *) order->pdata[i])->named)
      hs_folder_poll (((Place *) order->pdata[i])->folder);
  for (guint i = 0; i < order->len && (i == 0 || g_get_monotonic_time () < deadline); i++)
    {
      const Place *place = order->pdata[self->next_polled++ % order->len];
      if (!place->named)
        hs_folder_poll (place->folder);
      hs_folder_poll_files (place->folder, 0);
    }
  for (guint i = 0; i < order->len && n_files > 0; i++)
    n_files -= hs_folder_poll_files (
        ((Place *) order->pdata[self->next_swept++ % order->len])->folder, n_files);
}

void
hs_search_refresh (HsSearch *self)
{
  forget_absences (self);
  for (guint i = 0; i < self->order->len; i++)
    ((Place *) self->order->pdata[i])->listed = FALSE;
  self->owes_news = TRUE;
}
