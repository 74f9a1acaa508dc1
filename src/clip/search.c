#include "clip/search.h"

#include "base/limits.h"
#include "clip/clip-private.h"
#include "clip/folder.h"
#include "clip/monitor.h"

#include <sys/stat.h>

#define MAX_MONITORS 2048 /* the user's other programs draw on the same allowance */
#define STEP_TIME (100 * G_TIME_SPAN_MILLISECOND)
#define POLL_TIME (20 * G_TIME_SPAN_MILLISECOND)
#define FILES_A_POLL 256

/* A folder, seen through one filter. */
typedef struct
{
  char *identity; /* the same however the path is spelled */
  char *real;     /* the path without links, ending in a slash */
  gboolean is_link;
  HsFolder *folder;
  HsMonitor *monitor;
  uint32_t incarnation; /* that the monitor was made for */
  gboolean listed;      /* since the last refresh */
  gboolean known;       /* it has been listed */
  gboolean named;       /* an argument leads straight to it */
  gboolean appeared;    /* after the first search, so that its clips are news */
  uint32_t reached;     /* this and the next are counts of walks */
  uint32_t searched;
} Place;

typedef enum
{
  TARGET_UNKNOWN,
  TARGET_ABSENT,
  TARGET_FILE,
  TARGET_PATTERN,
  TARGET_FOLDER,
} TargetKind;

typedef struct
{
  char *path;
  TargetKind kind;
  HsClip *clip;   /* of a file, as last shown */
  gboolean found; /* the file has been in a listing */
} Target;

struct HsSearch
{
  GPtrArray *targets;
  GHashTable *places; /* by filter and path as spelled */
  GPtrArray *order;   /* the places that the last walk reached */
  gboolean monitored;
  uint32_t n_monitors;
  gboolean stirred;
  uint32_t n_walks;
  uint32_t next_polled;
  uint32_t next_swept;
  gboolean searching;
  gboolean searched_once;

  /* What was last told. */
  GPtrArray *clips;
  char *trouble;
  gboolean started;
  gboolean owes_news;
};

/* One pass over the targets, which lists the folders that it has time for. */
typedef struct
{
  HsSearch *search;
  HsNews *news;
  GHashTable *shown;      /* the set of the news's clips */
  GHashTable *identities; /* of the places reached */
  GPtrArray *grown;       /* of HsClip, the latest last */
  int64_t deadline;
  uint32_t n_listed;
  uint32_t n_folders;
  uint64_t n_files;
  Place *place; /* whose changes are being taken */
} Walk;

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

static void
target_free (void *data)
{
  Target *self = data;

  g_clear_pointer (&self->clip, hs_clip_unref);
  g_free (self->path);
  g_free (self);
}

HsSearch *
hs_search_new (const GPtrArray *arguments, gboolean monitored)
{
  HsSearch *self = g_new0 (HsSearch, 1);

  self->targets = g_ptr_array_new_full (arguments->len, target_free);
  for (guint i = 0; i < arguments->len; i++)
    g_ptr_array_add (self->targets, g_memdup2 (&(Target){ .path = g_strdup (arguments->pdata[i]) },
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

static char *
with_slash (const char *path)
{
  return g_strconcat (path, g_str_has_suffix (path, "/") ? "" : "/", NULL);
}

/* Takes @key and @folder. */
static Place *
add_place (HsSearch *self, char *key, HsFolder *folder)
{
  const char *path = hs_folder_path (folder);
  char *real = realpath (path[0] != '\0' ? path : ".", NULL);
  g_autofree char *bare = g_path_get_dirname (path);
  Place *place = g_new0 (Place, 1);

  place->real = with_slash (real != NULL ? real : path);
  free (real);
  place->identity = hs_folder_key (place->real, hs_folder_filter (folder));
  place->is_link = g_file_test (bare, G_FILE_TEST_IS_SYMLINK);
  place->folder = folder;
  g_hash_table_insert (self->places, key, place);
  return place;
}

static Place *
find_place (HsSearch *self, const char *path, HsFolderFilter filter)
{
  g_autofree char *key = hs_folder_key (path, filter);
  Place *place = g_hash_table_lookup (self->places, key);

  return place != NULL ? place
                       : add_place (self, g_steal_pointer (&key), hs_folder_new (path, filter));
}

/* NULL if there is no pattern in @path. */
static Place *
find_pattern_place (HsSearch *self, const char *path)
{
  g_autofree char *key = g_strconcat ("pattern/", path, NULL);
  Place *place = g_hash_table_lookup (self->places, key);
  HsFolder *folder = place == NULL ? hs_folder_list_pattern (path) : NULL;

  if (folder == NULL)
    return place;
  /* What lands before the monitor starts is found by the next poll. */
  place = add_place (self, g_steal_pointer (&key), folder);
  place->listed = place->known = TRUE;
  return place;
}

static void
keep_monitored (HsSearch *self, Place *place)
{
  const gboolean wanted = self->monitored && hs_folder_error (place->folder) == NULL;

  if (place->monitor != NULL
      && (!wanted || place->incarnation != hs_folder_incarnation (place->folder)))
    {
      g_clear_pointer (&place->monitor, hs_monitor_free);
      self->n_monitors--;
    }
  if (place->monitor == NULL && wanted && self->n_monitors < MAX_MONITORS)
    {
      place->monitor = hs_monitor_new (hs_folder_path (place->folder), &self->stirred);
      place->incarnation = hs_folder_incarnation (place->folder);
      self->n_monitors++;
    }
}

/* Returns the place that stands for this one, under whichever spelling came first; NULL if it has
 * never been listed and there is no time now. */
static Place *
reach (Walk *walk, Place *place)
{
  HsSearch *self = walk->search;
  Place *first = g_hash_table_lookup (walk->identities, place->identity);

  place->reached = self->n_walks;
  if (first != NULL)
    return first;
  if (!place->listed)
    {
      const gboolean has_first_clip = !self->started && walk->news->clips->len > 0;
      if (walk->n_listed > 0 && (has_first_clip || g_get_monotonic_time () > walk->deadline))
        walk->news->searching = TRUE;
      else
        {
          keep_monitored (self, place); /* first, so that nothing lands unseen between the two */
          hs_folder_list (place->folder);
          place->appeared = !place->known && self->searched_once;
          place->listed = place->known = TRUE;
          walk->n_listed++;
        }
    }
  if (!place->known)
    return NULL;
  keep_monitored (self, place);
  g_hash_table_insert (walk->identities, place->identity, place);
  g_ptr_array_add (self->order, place);
  return place;
}

static void
show (Walk *walk, HsClip *clip)
{
  if (g_hash_table_add (walk->shown, clip))
    g_ptr_array_add (walk->news->clips, hs_clip_ref (clip));
}

/* The first trouble is the one told. */
static void
note_trouble (Walk *walk, const char *path, const GError *cause)
{
  if (walk->news->trouble != NULL || cause == NULL)
    return;
  walk->news->trouble = g_error_copy (cause);
  hs_error_name_file (&walk->news->trouble, path);
}

static void
note_folder_trouble (Walk *walk, const HsFolder *folder)
{
  g_autofree char *path = g_path_get_dirname (hs_folder_path (folder));
  note_trouble (walk, path, hs_folder_error (folder));
}

static gboolean
is_within_limits (Walk *walk, const char *path, uint32_t depth)
{
  g_autoptr (GError) error = NULL;

  if (depth > HS_MAX_SEARCH_DEPTH)
    hs_error_set (&error, HS_ERROR_LIMIT,
                  _ ("not searched, as it is deeper than the limit of %d folders"),
                  HS_MAX_SEARCH_DEPTH);
  else if (walk->n_folders >= HS_MAX_SEARCH_FOLDERS)
    hs_error_set (&error, HS_ERROR_LIMIT, _ ("the search stopped here, at the limit of %d folders"),
                  HS_MAX_SEARCH_FOLDERS);
  else if (walk->n_files >= HS_MAX_FRAMES)
    hs_error_set (&error, HS_ERROR_LIMIT, _ ("the search stopped here, at the limit of %d frames"),
                  HS_MAX_FRAMES);
  note_trouble (walk, path, error);
  return error == NULL;
}

/* Returns whether there are frames in or under @place. */
static gboolean
search_tree (Walk *walk, Place *place, const char *root, uint32_t depth)
{
  HsFolder *folder = place->folder;
  const GPtrArray *clips = hs_folder_clips (folder);
  const GPtrArray *subfolders = hs_folder_subfolders (folder);
  gboolean has_frames = clips->len > 0;

  if (place->searched == walk->search->n_walks)
    return TRUE; /* if it has none, that has been noted or does not matter */
  place->searched = walk->search->n_walks;
  walk->n_folders++;
  walk->n_files += hs_folder_n_files (folder);
  /* A lost+found that only root may read is no trouble. */
  if (depth == 0 || has_frames || subfolders->len > 0 || !hs_folder_is_forbidden (folder))
    note_folder_trouble (walk, folder);
  for (guint i = 0; i < clips->len; i++)
    show (walk, clips->pdata[i]);

  for (guint i = 0; i < subfolders->len; i++)
    {
      g_autofree char *path =
          g_strconcat (hs_folder_path (folder), subfolders->pdata[i], "/", NULL);
      if (!is_within_limits (walk, path, depth + 1))
        break;

      Place *child = find_place (walk->search, path, (HsFolderFilter){ 0 });
      child->reached = walk->search->n_walks;
      /* What a link leads to inside the tree is found under its own name. */
      if (child->is_link
          && (g_str_has_prefix (root, child->real)
              || (g_str_has_prefix (child->real, root)
                  && strstr (child->real + strlen (root) - 1, "/.") == NULL)))
        continue;
      child = reach (walk, child);
      if (child == NULL && !walk->search->searched_once)
        break;
      if (child == NULL || !search_tree (walk, child, root, depth + 1))
        continue;
      has_frames = TRUE;
      if (hs_folder_device (child->folder) != hs_folder_device (folder))
        hs_folder_keep_subfolder (folder, subfolders->pdata[i]);
    }
  return has_frames;
}

static void
note_empty (Walk *walk, const Target *target, const Place *place)
{
  g_autoptr (GError) error = NULL;

  hs_folder_fail_empty (place->folder, &error);
  note_trouble (walk, target->path, error);
}

static void
walk_folder (Walk *walk, const Target *target)
{
  g_autofree char *path = with_slash (target->path);
  Place *place = reach (walk, find_place (walk->search, path, (HsFolderFilter){ 0 }));

  if (place == NULL)
    return;
  place->named = TRUE;
  if (!search_tree (walk, place, place->real, 0) && !walk->news->searching)
    note_empty (walk, target, place);
}

static void
walk_pattern (Walk *walk, const Target *target)
{
  Place *place = reach (walk, find_pattern_place (walk->search, target->path));
  const GPtrArray *clips = hs_folder_clips (place->folder);

  place->named = TRUE;
  note_folder_trouble (walk, place->folder);
  if (clips->len == 0)
    note_empty (walk, target, place);
  for (guint i = 0; i < clips->len; i++)
    show (walk, clips->pdata[i]);
}

static Place *
find_parent (HsSearch *self, const Target *target)
{
  const char *name = hs_name_of_path (target->path);
  g_autofree char *path = g_strndup (target->path, (size_t) (name - target->path));

  return find_place (self, path, (HsFolderFilter){ .like = name });
}

/* Returns whether an earlier target already stands for the file's clip, and always will. */
static gboolean
walk_file (Walk *walk, Target *target)
{
  Place *place = reach (walk, find_parent (walk->search, target));

  if (place == NULL)
    return FALSE;
  place->named = TRUE;

  const GPtrArray *clips = hs_folder_clips (place->folder);
  HsClip *clip = hs_folder_clip_of (place->folder, hs_name_of_path (target->path));
  /* The sequence outlives the frame that it was opened by. */
  for (guint i = 0; clip == NULL && target->found && i < clips->len; i++)
    if (hs_clip_is_same (clips->pdata[i], target->clip))
      clip = clips->pdata[i];

  const gboolean redundant = clip != NULL && hs_clip_length (clip) >= HS_SETTLED_LENGTH
                             && g_hash_table_contains (walk->shown, clip);
  if (clip != NULL && target->clip != NULL && !target->found)
    g_ptr_array_add (walk->news->rewritten, g_strdup (target->path));
  if (clip != NULL || target->clip == NULL || target->found)
    {
      g_autoptr (HsClip) old = target->clip;
      target->clip = clip != NULL ? hs_clip_ref (clip) : hs_clip_new_for_file (target->path);
    }
  target->found = clip != NULL;
  if (target->found)
    note_folder_trouble (walk, place->folder);
  show (walk, target->clip);
  return redundant;
}

static TargetKind
classify (HsSearch *self, const Target *target, const Target *previous)
{
  const char *name = hs_name_of_path (target->path);
  const size_t lead = (size_t) (name - target->path);
  struct stat status;

  /* A shell's glob of 50,000 frames needs no look at each. */
  if (previous != NULL && previous->found && strncmp (previous->path, target->path, lead) == 0
      && hs_clip_find_path (previous->clip, target->path, NULL))
    return TARGET_FILE;
  if (g_file_test (target->path, G_FILE_TEST_IS_DIR))
    return TARGET_FOLDER;
  if (lstat (target->path, &status) == 0)
    return TARGET_FILE;
  return find_pattern_place (self, target->path) != NULL ? TARGET_PATTERN : TARGET_ABSENT;
}

static void
walk_targets (Walk *walk)
{
  HsSearch *self = walk->search;
  GPtrArray *targets = self->targets;
  guint n_kept = 0;

  for (guint i = 0; i < targets->len; i++)
    {
      Target *target = g_steal_pointer (&targets->pdata[i]);
      /* The first search goes strictly in order, so that its first clip stays the first. */
      const gboolean waits = walk->news->searching && !self->searched_once;

      if (!waits && target->kind == TARGET_UNKNOWN)
        target->kind = classify (self, target, n_kept > 0 ? targets->pdata[n_kept - 1] : NULL);
      if (!waits && target->kind == TARGET_FOLDER)
        walk_folder (walk, target);
      else if (!waits && target->kind == TARGET_PATTERN)
        walk_pattern (walk, target);
      else if (!waits && walk_file (walk, target))
        g_clear_pointer (&target, target_free);
      if (target != NULL)
        targets->pdata[n_kept++] = target;
    }
  targets->len = n_kept;
}

/* A pattern has a listing of its own, so its clip may also have come by another argument. */
static void
drop_repeated_clips (Walk *walk)
{
  GPtrArray *clips = walk->news->clips;

  for (guint t = 0; t < walk->search->targets->len; t++)
    {
      const Target *target = walk->search->targets->pdata[t];
      const GPtrArray *matched =
          target->kind == TARGET_PATTERN
              ? hs_folder_clips (find_pattern_place (walk->search, target->path)->folder)
              : NULL;

      for (guint m = 0; matched != NULL && m < matched->len; m++)
        {
          gboolean seen = FALSE;
          for (guint i = 0; i < clips->len; i++)
            if (!hs_clip_equal (clips->pdata[i], matched->pdata[m]))
              continue;
            else if (!seen)
              seen = TRUE;
            else
              {
                g_hash_table_remove (walk->shown, clips->pdata[i]);
                g_ptr_array_remove_index (clips, i--);
              }
        }
    }
}

static void
on_change (const char *name, HsChange change, void *data)
{
  Walk *walk = data;
  HsClip *clip = hs_folder_clip_of (walk->place->folder, name);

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
      stat (path, &status);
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
      const GPtrArray *clips = hs_folder_clips (place->folder);

      for (guint j = 0; place->appeared && j < clips->len; j++)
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
      if (hs_folder_error (place->folder) == NULL || hs_folder_is_forbidden (place->folder))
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

  return target->clip != NULL && hs_clip_find_path (first, target->path, NULL)
             ? g_strdup (target->path)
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
  walk_targets (&walk);
  drop_repeated_clips (&walk);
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
