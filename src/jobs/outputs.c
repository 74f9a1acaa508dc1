#include "jobs/outputs.h"

#include "base/frame-path.h"
#include "base/replace.h"
#include "clip/document.h"
#include "clip/name.h"
#include "clip/reel.h"

#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define MAX_LINKS 40
#define SEPARATORS "._- "

typedef struct
{
  uint64_t device;
  uint64_t available;
  uint64_t needed; /* for good, as far as is known */
} Volume;

struct HsOutputs
{
  GArray *volumes;
  GHashTable *paths;    /* resolved */
  GHashTable *existing; /* from a file's identity to one of those paths */
};

HsOutputs *
hs_outputs_new (void)
{
  HsOutputs *self = g_new (HsOutputs, 1);

  self->volumes = g_array_new (FALSE, FALSE, sizeof (Volume));
  self->paths = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->existing = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return self;
}

void
hs_outputs_free (HsOutputs *self)
{
  g_array_unref (self->volumes);
  g_hash_table_unref (self->existing);
  g_hash_table_unref (self->paths);
  g_free (self);
}

/* NULL if there is no such file. */
static char *
identify (const char *path)
{
  struct stat status;

  return stat (path, &status) == 0 ? g_strdup_printf (
             "%llx:%llx", (unsigned long long) status.st_dev, (unsigned long long) status.st_ino)
                                   : NULL;
}

/* Where @path will lead once its folders are made, which realpath() cannot tell. NULL for a loop of
 * links. */
static char *
resolve (const char *path)
{
  g_autofree char *resolved = g_path_is_absolute (path) ? g_strdup ("/") : realpath (".", NULL);
  g_autoptr (GString) rest = g_string_new (path);

  for (int32_t links = 0; resolved != NULL && rest->len > 0;)
    {
      const size_t length = strcspn (rest->str, "/");
      g_autofree char *name = g_strndup (rest->str, length);
      g_autofree char *next = g_canonicalize_filename (name, resolved);
      g_autofree char *link = g_file_read_link (next, NULL);

      g_string_erase (rest, 0, (gssize) MIN (length + 1, rest->len));
      if (link != NULL && ++links > MAX_LINKS)
        return NULL;
      if (link != NULL)
        g_string_prepend (g_string_prepend_c (rest, '/'), link);
      if (link == NULL || g_path_is_absolute (link))
        {
          g_free (resolved);
          resolved = g_strdup (link == NULL ? next : "/");
        }
    }
  return g_steal_pointer (&resolved);
}

/* The innermost folder of an absolute @path that exists. */
static char *
nearest_folder (const char *path, struct stat *status)
{
  char *folder = g_path_get_dirname (path);

  while (stat (folder, status) != 0 && strcmp (folder, "/") != 0)
    {
      char *parent = g_path_get_dirname (folder);
      g_free (folder);
      folder = parent;
    }
  return folder;
}

static gboolean
check_new (const char *path, GError **error)
{
  struct stat status;
  g_autofree char *folder = nearest_folder (path, &status);

  if (lstat (path, &status) != 0 && errno != ENOENT)
    return hs_fail_errno (error, _ ("cannot write the file"));
  return access (folder, W_OK | X_OK) == 0
         || hs_fail_errno (error, _ ("cannot write in the file’s folder"));
}

static gboolean
check_existing (const char *path, GError **error)
{
  const HsFootage footage = hs_footage_at (path);
  g_autoptr (HsDocument) old = footage == HS_FOOTAGE_MXF ? hs_document_open (path, NULL) : NULL;
  uint64_t other_links;

  if (footage == HS_FOOTAGE_ARRIRAW)
    return hs_fail (error, HS_ERROR_LOCKED,
                    _ ("this is an ARRIRAW frame, and Halfstop never writes over one"));
  /* It may be a camera's original, and is surely no earlier export. */
  if (footage == HS_FOOTAGE_MXF && old == NULL && hs_reel_is_mxf (path))
    return hs_fail (error, HS_ERROR_LOCKED,
                    _ ("this MXF file holds no ACES frames that can be read, and Halfstop never "
                       "writes over such a one"));
  return hs_replacement_check (path, HS_REPLACE_ANY_FILE, &other_links, error);
}

const char *
hs_outputs_add (HsOutputs *self, const char *path, gboolean *exists, GError **error)
{
  g_autofree char *resolved = resolve (path);
  g_autofree char *identity = resolved != NULL ? identify (resolved) : NULL;

  *exists = identity != NULL;
  if (resolved == NULL)
    hs_error_set (error, HS_ERROR_IO, _ ("the path cannot be followed"));
  else if (g_hash_table_contains (self->paths, resolved))
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("two frames would be written to this one file"));
  else if (*exists ? check_existing (resolved, error) : check_new (resolved, error))
    {
      if (*exists)
        g_hash_table_insert (self->existing, g_steal_pointer (&identity), resolved);
      g_hash_table_add (self->paths, resolved);
      return g_steal_pointer (&resolved);
    }
  hs_error_name_file (error, path);
  return NULL;
}

static char *
file_of (const HsClip *clip, uint32_t index)
{
  g_autofree char *path = hs_clip_path (clip, index);

  return hs_frame_path_file (path);
}

gboolean
hs_outputs_spare (const HsOutputs *self, const HsClip *clip, GCancellable *cancellable,
                  GError **error)
{
  const uint32_t n_files = hs_clip_mxf_path (clip) != NULL ? 1 : hs_clip_length (clip);

  for (uint32_t i = 0; g_hash_table_size (self->existing) > 0 && i < n_files; i++)
    {
      g_autofree char *path = file_of (clip, i);
      g_autofree char *identity = identify (path);
      const char *output = identity != NULL ? g_hash_table_lookup (self->existing, identity) : NULL;

      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      if (output != NULL)
        {
          g_autofree char *name = hs_text_from_path (path);
          hs_error_set (error, HS_ERROR_LOCKED,
                        _ ("this is the input %s, which is never written over"), name);
          hs_error_name_file (error, output);
          return FALSE;
        }
    }
  return TRUE;
}

gboolean
hs_output_check_footage (const char *path, HsFootage own, GError **error)
{
  const HsFootage old = hs_footage_at (path);

  if (old == HS_FOOTAGE_NONE || old == own)
    return TRUE;
  hs_error_set (error, HS_ERROR_LOCKED,
                _ ("this is a frame or clip of another format, or has the name of one, and "
                   "Halfstop never writes over such a file"));
  hs_error_name_file (error, path);
  return FALSE;
}

gboolean
hs_output_check_not_frame (const char *path, GError **error)
{
  return hs_footage_at (path) == HS_FOOTAGE_NONE
         || hs_fail (error, HS_ERROR_LOCKED,
                     _ ("a report never takes the place or the name of a frame"));
}

static Volume *
find_volume (HsOutputs *self, const char *path)
{
  struct stat status = { 0 };
  g_autofree char *folder = nearest_folder (path, &status);
  struct statvfs sizes;

  for (guint i = 0; i < self->volumes->len; i++)
    if (g_array_index (self->volumes, Volume, i).device == status.st_dev)
      return &g_array_index (self->volumes, Volume, i);

  /* Some network file systems give no sizes. */
  const gboolean known = statvfs (folder, &sizes) == 0 && sizes.f_blocks > 0 && sizes.f_frsize > 0;
  const Volume volume = { status.st_dev,
                          known ? (uint64_t) sizes.f_bavail * sizes.f_frsize : UINT64_MAX };
  g_array_append_val (self->volumes, volume);
  return &g_array_index (self->volumes, Volume, self->volumes->len - 1);
}

gboolean
hs_outputs_need_space (HsOutputs *self, const char *path, uint64_t bytes, GError **error)
{
  Volume *volume = find_volume (self, path);
  struct stat old;

  volume->needed += bytes;
  if (volume->needed > volume->available)
    {
      g_autofree char *needed = g_format_size (volume->needed);
      g_autofree char *available = g_format_size (volume->available);
      hs_error_set (error, HS_ERROR_IO,
                    _ ("the disk has %s free, and the job needs %s as far as this file"), available,
                    needed);
      hs_error_name_file (error, path);
      return FALSE;
    }
  /* A file that is replaced gives its room back, but only afterwards. */
  if (stat (path, &old) == 0 && old.st_nlink == 1)
    volume->needed -= MIN (bytes, (uint64_t) old.st_size);
  return TRUE;
}

HsReplacement *
hs_output_begin (const char *path, gboolean exists, GError **error)
{
  HsReplacement *file =
      hs_output_make_folder (path, error)
          ? hs_replacement_begin (path, exists ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE, error)
          : NULL;

  if (file == NULL)
    hs_error_name_file (error, path);
  return file;
}

gboolean
hs_output_commit (HsReplacement *file, const char *path, GError **error)
{
  if (hs_replacement_commit (file, error))
    return TRUE;
  hs_error_name_file (error, path);
  return FALSE;
}

gboolean
hs_output_make_folder (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return g_mkdir_with_parents (folder, 0777) == 0
         || hs_fail_errno (error, _ ("cannot make the file’s folder"));
}

/* The field that follows the clip's numbers, at both its ends. */
static gboolean
find_number (const HsClip *clip, const char *name, HsNameField *field)
{
  g_autofree char *last_path = hs_clip_path (clip, hs_clip_length (clip) - 1);
  HsNameField fields[HS_MAX_NAME_FIELDS], last;

  for (uint32_t i = hs_clip_is_numbered (clip) ? hs_name_fields (name, fields) : 0; i-- > 0;)
    if (fields[i].number == hs_clip_first (clip)
        && fields[i].start < strlen (hs_name_of_path (last_path))
        && hs_name_read_field (hs_name_of_path (last_path), fields[i].start, &last)
        && last.number == hs_clip_last (clip))
      {
        *field = fields[i];
        return TRUE;
      }
  return FALSE;
}

char *
hs_clip_stem (const HsClip *clip)
{
  g_autofree char *path = file_of (clip, 0);
  const char *name = hs_name_of_path (path);
  g_autoptr (GString) stem = g_string_new_len (name, hs_name_extension (name) - name);
  HsNameField field;

  if (hs_clip_mxf_path (clip) == NULL && find_number (clip, name, &field))
    {
      size_t start = field.start, end = hs_name_field_end (&field);

      if (start > 0 && strchr (SEPARATORS, name[start - 1]) != NULL)
        start--;
      else if (start == 0 && end < stem->len && strchr (SEPARATORS, name[end]) != NULL)
        end++;
      g_string_erase (stem, (gssize) start, (gssize) (end - start));
    }
  if (strspn (stem->str, ".") < stem->len)
    return g_strdup (stem->str);

  /* Frames that have only a number go by their folder. */
  g_autofree char *whole = g_canonicalize_filename (hs_clip_folder (clip), NULL);
  return g_strdup (strcmp (whole, "/") != 0 ? hs_name_of_path (whole) : "clip");
}
