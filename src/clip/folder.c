#include "clip/folder.h"

#include "base/limits.h"
#include "base/source.h"
#include "clip/clip-private.h"
#include "clip/group.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>

#define NO_CLIP UINT32_MAX
#define LATEST_FILES 32
#define MAX_EXTENSIONS_AT_ONCE 256
#define STAMP_GRAIN                                                                                \
  (2 * G_TIME_SPAN_SECOND) /* FAT's: a change within it may leave the stamp as it was */
#define QUIET_INTERVAL (30 * G_TIME_SPAN_SECOND)

/* The pause before the next listing, as a multiple of what the last one took. */
enum
{
  REST_WHEN_CHANGED = 20,
  REST_WHEN_TOLD = 200, /* events are coming, so the listing is only for those that got lost */
  REST_WHEN_QUIET = 1000,
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DIR, closedir)

typedef enum
{
  KIND_GONE, /* remembered, so that a frame that is deleted and written again counts as rewritten */
  KIND_FILE,
  KIND_FOLDER,
} Kind;

typedef struct
{
  uint64_t inode;   /* as the listing gave it, or 0 */
  uint64_t state;   /* a hash of its stamp, or 0 */
  uint32_t listing; /* the last that had it */
  uint32_t clip;
  uint8_t kind;
  uint8_t change;
  uint8_t kept;
  char name[];
} Entry;

struct HsFolder
{
  char *path;
  char *like;
  char *pattern_text;
  HsPattern pattern;

  GPtrArray *entries;
  GHashTable *by_name;
  uint32_t n_files;
  GPtrArray *clips;
  GPtrArray *ungrouped; /* of Entry: files that have come since the clips were made */
  gboolean regroup;
  GPtrArray *subfolders; /* NULL if out of date */
  GPtrArray *changed;    /* of Entry */
  Entry *latest[LATEST_FILES];
  uint32_t n_latest;
  uint32_t next_polled;

  GError *error;
  gboolean forbidden;
  gboolean tried;
  uint32_t incarnation;
  uint32_t n_listings;
  HsStamp stamp;
  int64_t first_listed; /* by the calendar */
  int64_t stamped;      /* this and the next by the monotonic clock */
  int64_t listed;
  int64_t cost;
  gboolean told;
};

char *
hs_folder_key (const char *path, HsFolderFilter filter)
{
  if (filter.pattern != NULL)
    return g_strdup_printf ("%zu:%s/%s", filter.pattern->prefix_length, filter.pattern->prefix,
                            path);
  if (filter.like == NULL || hs_name_is_frame (filter.like))
    return g_strconcat ("/", path, NULL);

  g_autofree char *extension = g_ascii_strdown (hs_name_extension (filter.like), -1);
  return g_strconcat (filter.like[0] == '.' ? "hidden" : "shown", extension, "/", path, NULL);
}

HsFolder *
hs_folder_new (const char *path, HsFolderFilter filter)
{
  HsFolder *self = g_new0 (HsFolder, 1);

  self->path = g_strdup (path);
  if (filter.pattern != NULL)
    {
      self->pattern_text = g_strdup (filter.pattern->prefix);
      hs_pattern_find (self->pattern_text, filter.pattern->prefix_length + 1, &self->pattern);
    }
  else if (filter.like != NULL && !hs_name_is_frame (filter.like))
    self->like = g_strdup (filter.like);
  self->entries = g_ptr_array_new_with_free_func (g_free);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  self->clips = hs_clips_new ();
  self->ungrouped = g_ptr_array_new ();
  self->changed = g_ptr_array_new ();
  return self;
}

HsFolder *
hs_folder_list_pattern (const char *path)
{
  const char *name = hs_name_of_path (path);
  g_autofree char *parent = g_strndup (path, (size_t) (name - path));
  HsPattern pattern = { .prefix_length = strlen (name) };
  HsFolder *best = NULL;

  /* In a.####.take#2.exr, the field is whichever finds files, or else the widest. */
  while ((best == NULL || best->n_files == 0)
         && hs_pattern_find (name, pattern.prefix_length, &pattern))
    {
      g_autoptr (HsFolder) folder = hs_folder_new (parent, (HsFolderFilter){ .pattern = &pattern });
      hs_folder_list (folder);
      if (best == NULL || folder->n_files > 0 || pattern.padding > best->pattern.padding)
        {
          g_clear_pointer (&best, hs_folder_free);
          best = g_steal_pointer (&folder);
        }
    }
  return best;
}

void
hs_folder_free (HsFolder *self)
{
  g_clear_error (&self->error);
  g_clear_pointer (&self->subfolders, g_ptr_array_unref);
  g_ptr_array_unref (self->changed);
  g_ptr_array_unref (self->ungrouped);
  g_ptr_array_unref (self->clips);
  g_hash_table_unref (self->by_name);
  g_ptr_array_unref (self->entries);
  g_free (self->pattern_text);
  g_free (self->like);
  g_free (self->path);
  g_free (self);
}

static gboolean
wants_file (const HsFolder *self, const char *name)
{
  HsNameField field;

  if (self->pattern_text != NULL)
    return hs_pattern_match (&self->pattern, name, &field);
  if (self->like == NULL)
    return hs_name_is_frame (name);
  return (name[0] == '.') == (self->like[0] == '.')
         && g_ascii_strcasecmp (hs_name_extension (name), hs_name_extension (self->like)) == 0;
}

static Kind
kind_of (const HsFolder *self, const char *name, gboolean is_folder)
{
  if (is_folder)
    return name[0] != '.' ? KIND_FOLDER : KIND_GONE;
  return wants_file (self, name) ? KIND_FILE : KIND_GONE;
}

static void
note_change (HsFolder *self, Entry *entry, HsChange change)
{
  if (entry->change == 0)
    {
      g_ptr_array_add (self->changed, entry);
      self->latest[self->n_latest++ % LATEST_FILES] = entry;
    }
  entry->change |= (uint8_t) change;
}

static void
set_kind (HsFolder *self, Entry *entry, Kind kind)
{
  if (entry->kind == kind || (kind == KIND_GONE && entry->kept))
    return;
  if (entry->kind == KIND_FOLDER || kind == KIND_FOLDER)
    g_clear_pointer (&self->subfolders, g_ptr_array_unref);
  if (entry->kind == KIND_FILE)
    {
      self->n_files--;
      self->regroup = TRUE;
    }
  if (kind == KIND_FILE)
    {
      self->n_files++;
      g_ptr_array_add (self->ungrouped, entry);
      if (self->tried)
        note_change (self, entry,
                     entry->listing > 0 ? HS_CHANGE_LANDED | HS_CHANGE_REWRITTEN
                                        : HS_CHANGE_LANDED);
    }
  entry->kind = (uint8_t) kind;
  entry->listing = self->n_listings;
}

static Entry *
add_entry (HsFolder *self, const char *name)
{
  const size_t size = strlen (name) + 1;
  Entry *entry = g_malloc0 (sizeof (Entry) + size);

  memcpy (entry->name, name, size);
  entry->clip = NO_CLIP;
  g_ptr_array_add (self->entries, entry);
  g_hash_table_insert (self->by_name, entry->name, entry);
  return entry;
}

static uint64_t
state_of (const struct stat *status)
{
  const uint64_t parts[] = { status->st_ino, (uint64_t) status->st_size,
                             (uint64_t) status->st_mtim.tv_sec,
                             (uint64_t) status->st_mtim.tv_nsec };
  uint64_t hash = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (parts); i++)
    {
      hash = (hash ^ parts[i]) * UINT64_C (0x9e3779b97f4a7c15);
      hash ^= hash >> 32;
    }
  return hash != 0 ? hash : 1;
}

/* A link that leads nowhere is still a file, whose cause shows when it is opened. */
static gboolean
look_at (const HsFolder *self, const char *name, struct stat *status)
{
  g_autofree char *path = g_strconcat (self->path, name, NULL);
  return stat (path, status) == 0 || lstat (path, status) == 0;
}

static const char *
own_path (const HsFolder *self)
{
  return self->path[0] != '\0' ? self->path : ".";
}

static gboolean
fail_reading (HsFolder *self)
{
  self->forbidden = errno == EACCES || errno == EPERM;
  GError *error = NULL;
  hs_fail_errno (&error, _ ("cannot read the folder"));
  g_clear_error (&self->error);
  self->error = error;
  return FALSE;
}

typedef struct
{
  const char *name;
  uint64_t inode;
  Kind kind;
} Item;

/* GDir would hide a read error, and a pulled card would look like a shorter clip. */
static gboolean
read_items (HsFolder *self, GArray *items, GStringChunk *names, HsStamp *stamp)
{
  g_autoptr (DIR) folder = opendir (own_path (self));
  const struct dirent *found;
  struct stat status;

  if (folder == NULL || fstat (dirfd (folder), &status) != 0)
    return fail_reading (self);
  *stamp = hs_stamp_from_stat (&status);
  while ((errno = 0, found = readdir (folder)) != NULL)
    {
      const gboolean is_folder =
          found->d_type == DT_UNKNOWN || found->d_type == DT_LNK
              ? fstatat (dirfd (folder), found->d_name, &status, 0) == 0 && S_ISDIR (status.st_mode)
              : found->d_type == DT_DIR;
      const Kind kind = kind_of (self, found->d_name, is_folder);

      if (kind == KIND_GONE)
        continue;
      if (items->len == HS_MAX_FRAMES)
        {
          g_clear_error (&self->error);
          return hs_fail (&self->error, HS_ERROR_LIMIT,
                          _ ("there are more frames than the limit of %d"), HS_MAX_FRAMES);
        }
      g_array_append_vals (
          items, &(Item){ g_string_chunk_insert (names, found->d_name), found->d_ino, kind }, 1);
    }
  return errno == 0 || fail_reading (self);
}

/* @anew says that whatever has a known name may be another file. */
static void
take_item (HsFolder *self, const Item *item, gboolean anew)
{
  Entry *entry = g_hash_table_lookup (self->by_name, item->name);
  struct stat status;

  if (entry == NULL)
    entry = add_entry (self, item->name);
  else if (entry->kind == KIND_FILE && anew)
    {
      entry->state = 0;
      note_change (self, entry, HS_CHANGE_REWRITTEN);
    }
  else if (entry->kind == KIND_FILE && entry->inode != item->inode
           && look_at (self, entry->name, &status) && state_of (&status) != entry->state)
    {
      entry->state = state_of (&status);
      note_change (self, entry, HS_CHANGE_REWRITTEN);
    }
  set_kind (self, entry, item->kind);
  entry->inode = item->inode;
  entry->listing = self->n_listings;
}

static void
drop_unlisted (HsFolder *self)
{
  for (guint i = 0; i < self->entries->len; i++)
    {
      Entry *entry = self->entries->pdata[i];
      struct stat status;

      /* A listing may miss a file that is replaced under it, but not twice running. */
      if (entry->kind != KIND_GONE && entry->listing != self->n_listings
          && (entry->listing + 1 != self->n_listings || !look_at (self, entry->name, &status)))
        set_kind (self, entry, KIND_GONE);
    }
}

/* Keeps memory bounded in a folder that files pass through. */
static void
forget_gone (HsFolder *self)
{
  if (self->entries->len - self->n_files < HS_MAX_FRAMES / 4 || self->changed->len > 0
      || self->ungrouped->len > 0)
    return;
  for (guint i = self->entries->len; i-- > 0;)
    {
      const Entry *entry = self->entries->pdata[i];
      if (entry->kind == KIND_GONE)
        {
          g_hash_table_remove (self->by_name, entry->name);
          g_ptr_array_remove_index_fast (self->entries, i);
        }
    }
  self->n_latest = 0;
}

static gboolean
is_same_folder (const HsStamp *a, const HsStamp *b)
{
  return a->device == b->device && a->inode == b->inode;
}

static void
take_listing (HsFolder *self, const GArray *items, const HsStamp *stamp)
{
  if (items->len == 0 && self->entries->len > 0 && stamp->device != self->stamp.device)
    {
      g_clear_error (&self->error);
      hs_error_set (&self->error, HS_ERROR_IO, _ ("the card or disk is no longer mounted here"));
      return;
    }

  const gboolean anew =
      self->tried && (self->error != NULL || !is_same_folder (stamp, &self->stamp));
  g_clear_error (&self->error);
  if (anew || self->n_listings == 0)
    self->first_listed = g_get_real_time ();
  if (!hs_stamp_equal (stamp, &self->stamp))
    self->stamped = g_get_monotonic_time ();
  self->stamp = *stamp;
  self->incarnation += anew ? 1 : 0;
  forget_gone (self);
  self->n_listings++;
  for (guint i = 0; i < items->len; i++)
    take_item (self, &g_array_index (items, Item, i), anew);
  drop_unlisted (self);
}

void
hs_folder_list (HsFolder *self)
{
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (Item));
  g_autoptr (GStringChunk) names = g_string_chunk_new (4096);
  HsStamp stamp = { 0 };

  self->listed = g_get_monotonic_time ();
  self->forbidden = FALSE;
  if (read_items (self, items, names, &stamp))
    take_listing (self, items, &stamp);
  self->tried = TRUE;
  self->told = FALSE;
  self->cost = g_get_monotonic_time () - self->listed;
}

/* Lists the folder and returns FALSE if it is not the one that was last listed. */
static gboolean
check_in_place (HsFolder *self, HsStamp *stamp)
{
  struct stat status;

  if (self->error == NULL && stat (own_path (self), &status) == 0)
    {
      *stamp = hs_stamp_from_stat (&status);
      if (is_same_folder (stamp, &self->stamp))
        return TRUE;
    }
  hs_folder_list (self);
  return FALSE;
}

static gboolean
touch_name (HsFolder *self, const char *name)
{
  Entry *entry = g_hash_table_lookup (self->by_name, name);
  struct stat status;
  HsStamp stamp;

  if (!look_at (self, name, &status))
    {
      const gboolean deleted = errno == ENOENT;
      if (entry == NULL)
        return TRUE;
      /* It may have gone with its card. */
      if (!check_in_place (self, &stamp))
        return FALSE;
      if (deleted)
        set_kind (self, entry, KIND_GONE);
      return TRUE;
    }

  const Kind kind = kind_of (self, name, S_ISDIR (status.st_mode));
  if (entry == NULL && (kind == KIND_GONE || self->n_files >= HS_MAX_FRAMES))
    return TRUE;
  if (entry == NULL)
    entry = add_entry (self, name);
  else if (entry->kind == KIND_FILE)
    note_change (self, entry, HS_CHANGE_REWRITTEN);
  set_kind (self, entry, kind);
  entry->state = state_of (&status);
  return TRUE;
}

static int
compare_turns (const void *a, const void *b, void *names)
{
  const size_t first = GPOINTER_TO_SIZE (g_hash_table_lookup (names, a));
  const size_t second = GPOINTER_TO_SIZE (g_hash_table_lookup (names, b));

  return (first > second) - (first < second);
}

void
hs_folder_touch (HsFolder *self, GHashTable *names)
{
  g_autoptr (GList) ordered =
      g_list_sort_with_data (g_hash_table_get_keys (names), compare_turns, names);
  HsStamp stamp;

  if (!check_in_place (self, &stamp))
    return;
  self->told = TRUE;
  for (const GList *name = ordered; name != NULL && touch_name (self, name->data);)
    name = name->next;
}

void
hs_folder_poll (HsFolder *self)
{
  const int64_t rested = g_get_monotonic_time () - self->listed;
  HsStamp stamp;

  if ((self->error != NULL && rested < self->cost * 2) || !check_in_place (self, &stamp))
    return;

  const gboolean unsure = self->listed < self->stamped + STAMP_GRAIN
                          && self->listed + rested > self->stamped + STAMP_GRAIN;
  const int64_t rest = unsure || !hs_stamp_equal (&stamp, &self->stamp)
                           ? self->cost * (self->told ? REST_WHEN_TOLD : REST_WHEN_CHANGED)
                           : MAX (self->cost * REST_WHEN_QUIET, QUIET_INTERVAL);
  if (rested >= rest)
    hs_folder_list (self);
}

static void
poll_file (HsFolder *self, Entry *entry)
{
  struct stat status;

  if (entry->kind != KIND_FILE || !look_at (self, entry->name, &status))
    return;

  /* A listing takes no stamps, so the first look can only go by the clock. */
  const int64_t written =
      status.st_mtim.tv_sec < INT32_MAX * INT64_C (16) && status.st_mtim.tv_sec > 0
          ? status.st_mtim.tv_sec * G_TIME_SPAN_SECOND + status.st_mtim.tv_nsec / 1000
          : 0;
  if (entry->state != 0
          ? entry->state != state_of (&status)
          : written >= self->first_listed && written <= g_get_real_time () + STAMP_GRAIN)
    note_change (self, entry, HS_CHANGE_REWRITTEN);
  entry->state = state_of (&status);
}

uint32_t
hs_folder_poll_files (HsFolder *self, uint32_t count)
{
  if (self->error != NULL)
    return 0;
  for (uint32_t i = 0; i < MIN (self->n_latest, LATEST_FILES); i++)
    poll_file (self, self->latest[i]);
  count = MIN (count, self->entries->len);
  for (uint32_t i = 0; i < count; i++)
    poll_file (self, self->entries->pdata[self->next_polled++ % self->entries->len]);
  return count;
}

const char *
hs_folder_path (const HsFolder *self)
{
  return self->path;
}

HsFolderFilter
hs_folder_filter (const HsFolder *self)
{
  return (HsFolderFilter){ self->like, self->pattern_text != NULL ? &self->pattern : NULL };
}

const GError *
hs_folder_error (const HsFolder *self)
{
  return self->error;
}

gboolean
hs_folder_is_forbidden (const HsFolder *self)
{
  return self->forbidden;
}

uint32_t
hs_folder_incarnation (const HsFolder *self)
{
  return self->incarnation;
}

uint64_t
hs_folder_device (const HsFolder *self)
{
  return self->stamp.device;
}

uint32_t
hs_folder_n_files (const HsFolder *self)
{
  return self->n_files;
}

static void
regroup (HsFolder *self)
{
  g_autofree Entry **files = g_new (Entry *, self->n_files);
  g_autofree const char **names = g_new (const char *, self->n_files);
  g_autofree uint32_t *owners = g_new (uint32_t, self->n_files);
  g_autoptr (GPtrArray) old = self->clips;
  uint32_t count = 0;

  for (guint i = 0; i < self->entries->len; i++)
    {
      Entry *entry = self->entries->pdata[i];
      if (entry->kind == KIND_FILE)
        files[count] = entry, names[count++] = entry->name;
      else
        entry->clip = NO_CLIP;
    }
  self->clips = hs_group_names (self->path, names, count, hs_folder_filter (self).pattern, owners);

  g_autofree uint8_t *compared = g_new0 (uint8_t, self->clips->len);
  for (uint32_t i = 0; i < count; i++)
    {
      void **clip = &self->clips->pdata[owners[i]];
      if (!compared[owners[i]] && files[i]->clip != NO_CLIP
          && hs_clip_equal (*clip, old->pdata[files[i]->clip]))
        {
          hs_clip_unref (*clip);
          *clip = hs_clip_ref (old->pdata[files[i]->clip]);
        }
      compared[owners[i]] = TRUE;
      files[i]->clip = owners[i];
    }
}

/* Adds a landed frame to its clip without a look at the other files. */
static gboolean
extend_a_clip (HsFolder *self, Entry *entry)
{
  for (guint i = 0; i < self->clips->len; i++)
    {
      HsClip *clip = self->clips->pdata[i];
      HsClip *longer =
          hs_clip_length (clip) >= HS_SETTLED_LENGTH ? hs_clip_extend (clip, entry->name) : NULL;

      if (longer != NULL)
        {
          hs_clip_unref (clip);
          self->clips->pdata[i] = longer;
          entry->clip = i;
          return TRUE;
        }
    }
  return FALSE;
}

const GPtrArray *
hs_folder_clips (HsFolder *self)
{
  self->regroup |= self->ungrouped->len > MAX_EXTENSIONS_AT_ONCE;
  for (guint i = 0; i < self->ungrouped->len && !self->regroup; i++)
    self->regroup = !extend_a_clip (self, self->ungrouped->pdata[i]);
  if (self->regroup)
    regroup (self);
  self->regroup = FALSE;
  g_ptr_array_set_size (self->ungrouped, 0);
  return self->clips;
}

HsClip *
hs_folder_clip_of (HsFolder *self, const char *name)
{
  const GPtrArray *clips = hs_folder_clips (self);
  const Entry *entry = g_hash_table_lookup (self->by_name, name);

  return entry != NULL && entry->kind == KIND_FILE ? clips->pdata[entry->clip] : NULL;
}

static int
compare_names (const void *a, const void *b)
{
  return hs_name_compare (*(const char *const *) a, *(const char *const *) b);
}

const GPtrArray *
hs_folder_subfolders (HsFolder *self)
{
  if (self->subfolders != NULL)
    return self->subfolders;
  self->subfolders = g_ptr_array_new ();
  for (guint i = 0; i < self->entries->len; i++)
    {
      Entry *entry = self->entries->pdata[i];
      if (entry->kind == KIND_FOLDER)
        g_ptr_array_add (self->subfolders, entry->name);
    }
  g_ptr_array_sort (self->subfolders, compare_names);
  return self->subfolders;
}

void
hs_folder_keep_subfolder (HsFolder *self, const char *name)
{
  Entry *entry = g_hash_table_lookup (self->by_name, name);

  if (entry != NULL)
    entry->kept = TRUE;
}

void
hs_folder_take_changes (HsFolder *self, HsChangeFunc func, void *data)
{
  for (guint i = 0; i < self->changed->len; i++)
    {
      Entry *entry = self->changed->pdata[i];
      if (entry->kind == KIND_FILE)
        func (entry->name, entry->change, data);
      entry->change = 0;
    }
  g_ptr_array_set_size (self->changed, 0);
}

void
hs_folder_fail_empty (const HsFolder *self, GError **error)
{
  hs_error_set (error, HS_ERROR_IO, "%s",
                self->pattern_text != NULL
                    ? _ ("no file has this name or matches it as a pattern")
                    : _ ("there are no frames (.exr, .sxr or .ari) in this folder"));
}
