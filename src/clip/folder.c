#include "clip/clip-private.h"
#include "clip/folder-private.h"
#include "clip/group.h"

#define MAX_EXTENSIONS_AT_ONCE 256

static gboolean
is_usual (const char *like)
{
  return like == NULL || hs_name_is_frame (like) || hs_name_is_mxf (like);
}

char *
hs_folder_key (const char *path, HsFolderFilter filter)
{
  if (filter.pattern != NULL)
    return g_strdup_printf ("%zu:%s/%s", filter.pattern->prefix_length, filter.pattern->prefix,
                            path);
  if (is_usual (filter.like))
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
  else if (!is_usual (filter.like))
    self->like = g_strdup (filter.like);
  self->entries = g_ptr_array_new_with_free_func (g_free);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  self->clips = hs_clips_new ();
  self->reels = g_hash_table_new_full (NULL, NULL, NULL, hs_reel_entry_free);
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
  g_hash_table_unref (self->reels);
  g_hash_table_unref (self->by_name);
  g_ptr_array_unref (self->entries);
  g_free (self->pattern_text);
  g_free (self->like);
  g_free (self->path);
  g_free (self);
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

int
hs_folder_errno (const HsFolder *self)
{
  return self->cause;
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
  Entry *entry = g_hash_table_lookup (self->by_name, name);

  if (entry != NULL && entry->kind == KIND_REEL)
    return hs_folder_reel_of (self, entry);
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
      if (entry->kind == KIND_FILE || entry->kind == KIND_REEL)
        func (entry->name, entry->change, data);
      entry->change = 0;
    }
  g_ptr_array_set_size (self->changed, 0);
}

void
hs_folder_fail_empty (const HsFolder *self, GError **error)
{
  if (hs_folder_tell_refusal (self, error))
    return;
  hs_error_set (error, HS_ERROR_IO, "%s",
                self->pattern_text != NULL
                    ? _ ("no file has this name or matches it as a pattern")
                    : _ ("there are no frames (.exr, .sxr, .ari or .mxf) in this folder"));
}
