/* Goes from the arguments to their folders and clips. */

#include "base/limits.h"
#include "clip/clip-private.h"
#include "clip/reel.h"
#include "clip/search-private.h"

#include <errno.h>
#include <sys/stat.h>

#define MAX_MONITORS 2048 /* the user's other programs draw on the same allowance */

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

/* A lost+found that only root may read, or a folder that was gone before it could be listed. */
static gboolean
is_everyday_error (int cause)
{
  return cause == EACCES || cause == EPERM || cause == ENOENT;
}

/* With the MXF files that there is time to read. */
static GPtrArray *
read_clips (Walk *walk, HsFolder *folder)
{
  if (!hs_folder_read_mxf_files (folder, walk->deadline))
    walk->news->searching = TRUE;
  return hs_folder_read_clips (folder);
}

/* Returns whether there are frames in or under @place. */
static gboolean
search_tree (Walk *walk, Place *place, const char *root, uint32_t depth)
{
  HsFolder *folder = place->folder;
  g_autoptr (GPtrArray) clips = read_clips (walk, folder);
  const GPtrArray *subfolders = hs_folder_subfolders (folder);
  gboolean has_frames = clips->len > 0;

  if (place->searched == walk->search->n_walks)
    return TRUE; /* if it has none, that has been noted or does not matter */
  place->searched = walk->search->n_walks;
  walk->n_folders++;
  walk->n_files += hs_folder_n_files (folder);
  if (depth == 0 || has_frames || subfolders->len > 0
      || !is_everyday_error (hs_folder_errno (folder)))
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
  g_autoptr (GPtrArray) clips = read_clips (walk, place->folder);

  place->named = TRUE;
  note_folder_trouble (walk, place->folder);
  if (clips->len == 0 && !walk->news->searching)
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
  if (target->is_mxf)
    hs_folder_mark_mxf (place->folder, hs_name_of_path (target->path));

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
      g_clear_pointer (&target->clip, hs_clip_unref);
      target->clip = clip != NULL ? hs_clip_ref (clip) : hs_clip_new_for_file (target->path);
    }
  target->found = clip != NULL;
  if (target->found)
    note_folder_trouble (walk, place->folder);
  show (walk, target->clip);
  return redundant;
}

static TargetKind
classify (HsSearch *self, Target *target, const Target *previous)
{
  struct stat status;

  /* A shell's glob of 50,000 frames needs no look at each. */
  if (previous != NULL && previous->found && !previous->is_mxf
      && hs_clip_find_path (previous->clip, target->path, NULL))
    return TARGET_FILE;
  if (g_str_has_suffix (target->path, "/") || g_file_test (target->path, G_FILE_TEST_IS_DIR))
    return TARGET_FOLDER;
  target->is_mxf = hs_reel_is_mxf (target->path);
  if (lstat (target->path, &status) == 0)
    return TARGET_FILE;
  return find_pattern_place (self, target->path) != NULL ? TARGET_PATTERN : TARGET_ABSENT;
}

/* A pattern has a listing of its own, so its clip may also have come by another argument. */
static void
drop_repeats (Walk *walk, const HsClip *clip)
{
  GPtrArray *clips = walk->news->clips;
  guint first = 0;

  while (first < clips->len && !hs_clip_equal (clips->pdata[first], clip))
    first++;
  for (guint i = clips->len; i > first + 1; i--)
    if (hs_clip_equal (clips->pdata[i - 1], clip))
      {
        g_hash_table_remove (walk->shown, clips->pdata[i - 1]);
        g_ptr_array_remove_index (clips, i - 1);
      }
}

void
hs_walk_targets (Walk *walk)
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
        g_clear_pointer (&target, hs_target_free);
      if (target != NULL)
        targets->pdata[n_kept++] = target;
    }
  targets->len = n_kept;
  for (guint i = 0; i < self->order->len; i++)
    {
      HsFolder *folder = ((Place *) self->order->pdata[i])->folder;
      for (guint j = 0;
           hs_folder_filter (folder).pattern != NULL && j < hs_folder_clips (folder)->len; j++)
        drop_repeats (walk, hs_folder_clips (folder)->pdata[j]);
    }
}
