/* Brings a folder's entries into line with the disk. */

#include "base/limits.h"
#include "clip/folder-private.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>

/* FAT's. A change within it may leave the stamp as it was. */
#define STAMP_GRAIN (2 * G_TIME_SPAN_SECOND)
#define QUIET_INTERVAL (30 * G_TIME_SPAN_SECOND)

/* The pause before the next listing, as a multiple of what the last one took. */
enum
{
  REST_WHEN_CHANGED = 20,
  REST_WHEN_TOLD = 200, /* events are coming, so the listing is only for those that got lost */
  REST_WHEN_QUIET = 1000,
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DIR, closedir)

static gboolean
wants_file (const HsFolder *self, const char *name)
{
  HsNameField field;

  if (self->pattern_text != NULL)
    return hs_pattern_match (&self->pattern, name, &field);
  if (self->like == NULL)
    return hs_name_is_frame (name) || hs_name_is_mxf (name);
  return (name[0] == '.') == (self->like[0] == '.')
         && g_ascii_strcasecmp (hs_name_extension (name), hs_name_extension (self->like)) == 0;
}

static Kind
kind_of (const HsFolder *self, const char *name, gboolean is_folder)
{
  if (is_folder)
    return name[0] != '.' ? KIND_FOLDER : KIND_GONE;
  if (!wants_file (self, name))
    return KIND_GONE;
  return g_ascii_strcasecmp (hs_name_extension (name), ".mxf") == 0 ? KIND_REEL : KIND_FILE;
}

static gboolean
is_file (const Entry *entry)
{
  return entry->kind == KIND_FILE || entry->kind == KIND_REEL;
}

void
hs_folder_note_change (HsFolder *self, Entry *entry, HsChange change)
{
  if (entry->change == 0)
    {
      g_ptr_array_add (self->changed, entry);
      self->latest[self->n_latest++ % LATEST_FILES] = entry;
    }
  entry->change |= (uint8_t) change;
  entry->read = FALSE;
}

static void
set_kind (HsFolder *self, Entry *entry, Kind kind)
{
  if (kind == KIND_FILE && entry->is_mxf)
    kind = KIND_REEL;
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
    }
  if (entry->kind == KIND_REEL)
    g_hash_table_remove (self->reels, entry);
  if (kind == KIND_REEL)
    g_hash_table_insert (self->reels, entry, g_new0 (ReelEntry, 1));
  if ((kind == KIND_FILE || kind == KIND_REEL) && !is_file (entry) && self->tried)
    hs_folder_note_change (self, entry,
                           entry->listing > 0 ? HS_CHANGE_LANDED | HS_CHANGE_REWRITTEN
                                              : HS_CHANGE_LANDED);
  entry->kind = (uint8_t) kind;
  entry->listing = self->n_listings;
}

void
hs_folder_mark_mxf (HsFolder *self, const char *name)
{
  Entry *entry = g_hash_table_lookup (self->by_name, name);

  if (entry == NULL || entry->kind != KIND_FILE)
    return;
  entry->is_mxf = TRUE;
  set_kind (self, entry, KIND_REEL);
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

void
hs_folder_note_state (const HsFolder *self, Entry *entry)
{
  struct stat status;

  if (look_at (self, entry->name, &status))
    entry->state = state_of (&status);
}

static const char *
own_path (const HsFolder *self)
{
  return self->path[0] != '\0' ? self->path : ".";
}

static gboolean
fail_reading (HsFolder *self)
{
  self->cause = errno;
  g_clear_error (&self->error);
  errno = self->cause;
  return hs_fail_errno (&self->error, _ ("cannot read the folder"));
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
  else if (is_file (entry) && anew)
    {
      entry->state = 0;
      hs_folder_note_change (self, entry, HS_CHANGE_REWRITTEN);
    }
  else if (is_file (entry) && entry->inode != item->inode && look_at (self, entry->name, &status)
           && state_of (&status) != entry->state)
    {
      entry->state = state_of (&status);
      hs_folder_note_change (self, entry, HS_CHANGE_REWRITTEN);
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
  self->cause = 0;
  self->doubted = FALSE;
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
  else if (is_file (entry))
    hs_folder_note_change (self, entry, HS_CHANGE_REWRITTEN);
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
  const int64_t rest = unsure || self->doubted || !hs_stamp_equal (&stamp, &self->stamp)
                           ? self->cost * (self->told ? REST_WHEN_TOLD : REST_WHEN_CHANGED)
                           : MAX (self->cost * REST_WHEN_QUIET, QUIET_INTERVAL);
  if (rested >= rest)
    hs_folder_list (self);
}

static void
poll_file (HsFolder *self, Entry *entry)
{
  struct stat status;

  if (!is_file (entry))
    return;
  if (!look_at (self, entry->name, &status))
    {
      self->doubted = TRUE;
      return;
    }

  /* A listing takes no stamps, so the first look can only go by the clock. */
  const int64_t written =
      CLAMP (status.st_mtim.tv_sec, 0, INT64_MAX / G_TIME_SPAN_SECOND - 1) * G_TIME_SPAN_SECOND
      + status.st_mtim.tv_nsec / 1000;
  if (entry->state != 0
          ? entry->state != state_of (&status)
          : written >= self->first_listed && written <= g_get_real_time () + STAMP_GRAIN)
    hs_folder_note_change (self, entry, HS_CHANGE_REWRITTEN);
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
