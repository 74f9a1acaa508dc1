#include "clip/paths.h"

#include "clip/folder.h"
#include "clip/reel.h"

#include <errno.h>
#include <sys/stat.h>

static void
add_frames (const HsClip *clip, const HsFrameRange *range, GPtrArray *paths)
{
  if (range != NULL && !hs_clip_is_numbered (clip))
    return;
  for (uint32_t i = range != NULL ? hs_clip_search (clip, range->first) : 0;
       i < hs_clip_length (clip) && (range == NULL || hs_clip_number (clip, i) <= range->last); i++)
    g_ptr_array_add (paths, hs_clip_path (clip, i));
}

static void
add_folder (HsFolder *folder, const HsFrameRange *range, GPtrArray *paths, GError **error)
{
  g_autoptr (GPtrArray) clips = hs_folder_argument_clips (folder);

  if (hs_folder_error (folder) != NULL)
    g_propagate_error (error, g_error_copy (hs_folder_error (folder)));
  else if (clips->len == 0)
    hs_folder_fail_empty (folder, error);
  for (guint i = 0; i < clips->len; i++)
    add_frames (clips->pdata[i], range, paths);
}

GHashTable *
hs_paths_listings_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) hs_folder_free);
}

static HsFolder *
listed_parent (const char *file, GHashTable *listings)
{
  const char *name = hs_name_of_path (file);
  const HsFolderFilter filter = { .like = name };
  g_autofree char *parent = g_strndup (file, (size_t) (name - file));
  g_autofree char *key = hs_folder_key (parent, filter);
  HsFolder *folder = g_hash_table_lookup (listings, key);

  if (folder == NULL)
    {
      folder = hs_folder_new (parent, filter);
      hs_folder_list (folder);
      g_hash_table_insert (listings, g_steal_pointer (&key), folder);
    }
  return folder;
}

HsClip *
hs_paths_listed_clip (const char *path, GHashTable *listings)
{
  g_autofree char *file = hs_frame_path_file (path);
  HsFolder *folder = listed_parent (file, listings);

  if (hs_frame_path_parse (path, NULL) > 0)
    hs_folder_mark_mxf (folder, hs_name_of_path (file));

  const HsClip *clip = hs_folder_clip_of (folder, hs_name_of_path (file));
  return clip != NULL && hs_clip_find_path (clip, path, NULL) ? hs_clip_ref (clip)
                                                              : hs_clip_new_for_file (path);
}

/* A name with several numbers needs its siblings to tell which is the frame's. */
static HsClip *
clip_of_file (const char *path, GHashTable *listings)
{
  HsNameField fields[HS_MAX_NAME_FIELDS];

  return hs_name_fields (hs_name_of_path (path), fields) < 2
             ? hs_clip_new_for_file (path)
             : hs_paths_listed_clip (path, listings);
}

static gboolean
is_in_range (const char *path, const HsFrameRange *range, GHashTable *listings)
{
  g_autoptr (GHashTable) own = listings == NULL ? hs_paths_listings_new () : NULL;
  g_autoptr (HsClip) clip = clip_of_file (path, listings != NULL ? listings : own);
  int64_t number;

  return hs_clip_is_numbered (clip) && hs_clip_find_path (clip, path, &number)
         && number >= range->first && number <= range->last;
}

static void
add_argument (const char *path, const HsFrameRange *range, GHashTable *listings, GPtrArray *paths,
              GError **error)
{
  g_autoptr (HsFolder) folder = NULL;
  struct stat status;
  const gboolean absent = lstat (path, &status) != 0;

  if (absent && hs_frame_path_parse (path, NULL) == 0)
    folder = hs_folder_list_pattern (path);
  else if (!absent && !S_ISREG (status.st_mode) && g_file_test (path, G_FILE_TEST_IS_DIR))
    {
      g_autofree char *lead = g_strconcat (path, g_str_has_suffix (path, "/") ? "" : "/", NULL);
      folder = hs_folder_new (lead, (HsFolderFilter){ 0 });
      hs_folder_list (folder);
    }

  const gboolean is_mxf = !absent && folder == NULL && hs_reel_is_mxf (path);
  g_autoptr (HsClip) reel = is_mxf ? hs_reel_clip (path, NULL) : NULL;

  /* A mistyped name or a refused MXF is kept in any range, so that it is reported. */
  if (folder != NULL)
    add_folder (folder, range, paths, error);
  else if (reel != NULL)
    add_frames (reel, range, paths);
  else if (range == NULL || absent || is_mxf || is_in_range (path, range, listings))
    g_ptr_array_add (paths, g_strdup (path));
}

GPtrArray *
hs_paths_expand_range (const char *path, const HsFrameRange *range, GHashTable *listings,
                       GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  GError *cause = NULL;

  add_argument (path, range, listings, paths, &cause);
  if (paths->len > 0)
    return g_steal_pointer (&paths);

  if (cause == NULL && range != NULL && range->first == range->last)
    hs_error_set (&cause, HS_ERROR_INVALID_VALUE, _ ("there is no frame %lld"),
                  (long long) range->first);
  else if (cause == NULL && range != NULL)
    hs_error_set (&cause, HS_ERROR_INVALID_VALUE, _ ("there is no frame from %lld to %lld"),
                  (long long) range->first, (long long) range->last);
  hs_error_name_file (&cause, path);
  g_propagate_error (error, cause);
  return NULL;
}

GPtrArray *
hs_paths_expand (const char *path, GError **error)
{
  return hs_paths_expand_range (path, NULL, NULL, error);
}

/* Reads digits with an optional minus sign. Returns their end, or NULL. */
static const char *
read_number (const char *text, int64_t *number)
{
  char *end;

  if (!g_ascii_isdigit (text[text[0] == '-']))
    return NULL;
  errno = 0;
  *number = g_ascii_strtoll (text, &end, 10);
  return errno == 0 ? end : NULL;
}

gboolean
hs_frame_range_parse (const char *text, HsFrameRange *range, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text, "–", -1);
  g_autofree char *tidy = g_strstrip (g_strjoinv ("-", words));
  const char *end = read_number (tidy, &range->first);

  if (end != NULL)
    {
      range->last = range->first;
      end += strspn (end, " ");
      if (*end == '-')
        end = read_number (end + 1 + strspn (end + 1, " "), &range->last);
    }
  if (end == NULL || *end != '\0')
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("“%s” is not a frame number or a range such as 1001-1024"), text);
  return range->first <= range->last
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the range “%s” runs backwards"), text);
}
