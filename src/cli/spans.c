#include "cli/spans.h"

#include "clip/folder.h"
#include "clip/group.h"
#include "clip/paths.h"
#include "clip/reel.h"
#include "clip/search.h"
#include "meta/number.h"

#include <sys/stat.h>

typedef struct
{
  GArray *spans;
  const HsFrameRange *range; /* or NULL */
  gboolean found;            /* frames, in the range or not */
  char *folder;              /* of the files that wait to be grouped */
  GHashTable *names;
} Finder;

static void
add_clips (Finder *finder, const GPtrArray *clips)
{
  const HsFrameRange range =
      finder->range != NULL ? *finder->range : (HsFrameRange){ G_MININT64, G_MAXINT64 };

  for (guint i = 0; i < clips->len; i++)
    {
      const HsClip *clip = clips->pdata[i];
      const uint32_t first = hs_clip_search (clip, range.first);

      finder->found = TRUE;
      if (finder->range == NULL
          || (hs_clip_is_numbered (clip) && first < hs_clip_length (clip)
              && hs_clip_number (clip, first) <= range.last))
        hs_spans_add (finder->spans, clip, range.first, range.last);
    }
}

static void
add_waiting_files (Finder *finder)
{
  guint count;
  g_autofree const char **names =
      (const char **) g_hash_table_get_keys_as_array (finder->names, &count);
  g_autoptr (GPtrArray) clips =
      count > 0 ? hs_group_names (finder->folder, names, count, NULL, NULL) : NULL;

  if (clips != NULL)
    add_clips (finder, clips);
  g_hash_table_remove_all (finder->names);
  g_clear_pointer (&finder->folder, g_free);
}

static void
add_file (Finder *finder, const char *path)
{
  const char *name = hs_name_of_path (path);
  g_autofree char *folder = g_strndup (path, (size_t) (name - path));

  if (g_strcmp0 (folder, finder->folder) != 0)
    {
      add_waiting_files (finder);
      finder->folder = g_steal_pointer (&folder);
    }
  g_hash_table_add (finder->names, (char *) name);
}

static gboolean
add_mxf (Finder *finder, const char *path, GError **error)
{
  g_autoptr (GPtrArray) clips = hs_clips_new ();
  HsClip *clip = hs_reel_clip (path, error);

  if (clip == NULL)
    return FALSE;
  g_ptr_array_add (clips, clip);
  add_waiting_files (finder);
  add_clips (finder, clips);
  return TRUE;
}

/* Errors name the folder. */
static gboolean
add_tree (Finder *finder, const char *path, GError **error)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (HsNews) latest = NULL;

  g_ptr_array_add (arguments, g_strdup (path));

  g_autoptr (HsSearch) search = hs_search_new (arguments, FALSE);
  do
    {
      HsNews *news = hs_search_step (search);

      if (news == NULL)
        continue;
      g_clear_pointer (&latest, hs_news_free);
      latest = news;
    }
  while (hs_search_is_searching (search));

  add_waiting_files (finder);
  g_assert (latest != NULL); /* the first step always gives news */
  add_clips (finder, latest->clips);
  if (latest->trouble == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&latest->trouble));
  return FALSE;
}

static gboolean
add_argument (Finder *finder, const char *path, GError **error)
{
  g_autoptr (HsFolder) folder = NULL;
  struct stat status;

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    {
      g_autofree char *lead = g_strconcat (path, g_str_has_suffix (path, "/") ? "" : "/", NULL);
      folder = hs_folder_new (lead, (HsFolderFilter){ 0 });
      hs_folder_list (folder);
    }
  else if (hs_reel_is_mxf (path))
    return add_mxf (finder, path, error);
  else if (lstat (path, &status) == 0)
    {
      add_file (finder, path);
      return TRUE;
    }
  else
    {
      const int cause = errno;
      folder = hs_folder_list_pattern (path);
      errno = cause;
      if (folder == NULL)
        return hs_fail_errno (error, _ ("cannot open the file"));
    }

  g_autoptr (GPtrArray) clips = hs_folder_argument_clips (folder);
  add_waiting_files (finder);
  add_clips (finder, clips);
  if (hs_folder_error (folder) != NULL)
    g_propagate_error (error, g_error_copy (hs_folder_error (folder)));
  else if (clips->len == 0)
    hs_folder_fail_empty (folder, error);
  return *error == NULL;
}

static GArray *
find_spans (char **paths, const char *frames, gboolean subfolders, HsExit *status)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GError) error = NULL;
  HsFrameRange range;
  Finder finder = { hs_spans_new (), frames != NULL ? &range : NULL, .names = names };

  if (frames != NULL && !hs_frame_range_parse (frames, &range, &error))
    {
      *status = hs_cli_refuse (error);
      return finder.spans;
    }
  for (char **path = paths; *path != NULL; path++)
    {
      const gboolean is_tree = subfolders && g_file_test (*path, G_FILE_TEST_IS_DIR);

      if (is_tree ? add_tree (&finder, *path, &error) : add_argument (&finder, *path, &error))
        continue;
      if (!is_tree)
        hs_error_name_file (&error, *path);
      *status = hs_cli_refuse (error);
      g_clear_error (&error);
    }
  add_waiting_files (&finder);
  if (finder.found && finder.spans->len == 0)
    {
      hs_cli_say (paths[0], _ ("there is no frame in the range %s"), frames);
      *status = HS_EXIT_REFUSED;
    }
  return finder.spans;
}

GArray *
hs_cli_spans (char **paths, const char *frames, HsExit *status)
{
  return find_spans (paths, frames, FALSE, status);
}

GArray *
hs_cli_spans_with_subfolders (char **paths, const char *frames, HsExit *status)
{
  return find_spans (paths, frames, TRUE, status);
}

gboolean
hs_cli_parse_rate (const char *text, HsRational *rate, GError **error)
{
  g_autofree char *valid = text != NULL ? g_utf8_make_valid (text, -1) : NULL;
  g_autofree char *tidy = valid != NULL ? hs_number_tidy (valid) : NULL;

  return text == NULL
         || (hs_parse_rational (tidy, HS_UNIT_RATE, rate, NULL) && rate->n > 0 && rate->d > 0)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("--fps takes a rate such as 24, 23.976 or 30000/1001, not “%s”"), text);
}
