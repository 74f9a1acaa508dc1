#include "clip/paths.h"

#include "base/limits.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#define DIGITS "0123456789"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DIR, closedir)

/* A file name with a place for the frame number. */
typedef struct
{
  const char *prefix;
  size_t prefix_length;
  size_t padding; /* 0 or 1 for any */
  const char *suffix;
} Pattern;

typedef struct
{
  char *name;
  gboolean numbered;
  gboolean absent; /* kept in any range, so that a mistyped name is reported */
  int64_t number;
} Entry;

static const char *
base_name (const char *path)
{
  const char *slash = strrchr (path, '/');
  return slash != NULL ? slash + 1 : path;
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

static gboolean
is_minus_sign (const char *name, const char *at)
{
  return at[0] == '-' && g_ascii_isdigit (at[1]) && (at == name || strchr ("._- ", at[-1]) != NULL);
}

gboolean
hs_path_frame_number (const char *path, int64_t *number)
{
  const char *name = base_name (path);
  const char *dot = strrchr (name, '.');
  const char *at =
      dot != NULL && !g_ascii_isdigit (dot[1]) && dot[1] != '-' ? dot : name + strlen (name);

  while (at > name && !g_ascii_isdigit (at[-1]))
    at--;
  if (at == name)
    return FALSE;
  while (at > name && g_ascii_isdigit (at[-1]))
    at--;
  return read_number (at > name && is_minus_sign (name, at - 1) ? at - 1 : at, number) != NULL;
}

/* Compares two runs of digits of any length, and moves past them. */
static int
compare_digits (const char **a, const char **b)
{
  const char *first = *a + strspn (*a, "0"), *second = *b + strspn (*b, "0");
  const size_t first_length = strspn (first, DIGITS), second_length = strspn (second, DIGITS);

  *a = first + first_length;
  *b = second + second_length;
  if (first_length != second_length)
    return first_length < second_length ? -1 : 1;
  return memcmp (first, second, first_length);
}

static int
compare_naturally (const char *first, const char *second)
{
  const char *a = first, *b = second;

  while (*a != '\0' || *b != '\0')
    {
      const gboolean a_negative = is_minus_sign (first, a), b_negative = is_minus_sign (second, b);
      /* Against other text, every number sorts as the digit 0 does. */
      const uint8_t a_key =
          a_negative || g_ascii_isdigit (*a) ? '0' : (uint8_t) g_ascii_tolower (*a);
      const uint8_t b_key =
          b_negative || g_ascii_isdigit (*b) ? '0' : (uint8_t) g_ascii_tolower (*b);

      if (a_key != b_key)
        return a_key - b_key;
      if (a_negative != b_negative)
        return b_negative - a_negative;
      if (a_key != '0' || a_negative)
        a++, b++;

      const int order = a_key == '0' ? compare_digits (&a, &b) : 0;
      if (order != 0)
        return a_negative ? -order : order;
    }
  return strcmp (first, second);
}

static int
compare_names (const void *a, const void *b)
{
  return compare_naturally (((const Entry *) a)->name, ((const Entry *) b)->name);
}

static int
compare_numbers (const void *a, const void *b)
{
  const Entry *first = a, *second = b;

  if (first->number != second->number)
    return first->number < second->number ? -1 : 1;
  return strcmp (first->name, second->name);
}

/* Finds the last ####, %d or %04d in @name that starts before @limit. */
static gboolean
find_pattern (const char *name, size_t limit, Pattern *pattern)
{
  for (size_t at = limit; at-- > 0;)
    {
      const char *field = name + at;
      const size_t digits = strspn (field + 1, DIGITS);

      if (field[0] == '#' && (at == 0 || field[-1] != '#'))
        *pattern = (Pattern){ name, at, strspn (field, "#"), field + strspn (field, "#") };
      else if (field[0] == '%' && field[digits + 1] == 'd')
        *pattern = (Pattern){ name, at, digits > 0 ? g_ascii_strtoull (field + 1, NULL, 10) : 0,
                              field + digits + 2 };
      else
        continue;
      return TRUE;
    }
  return FALSE;
}

static gboolean
matches (const Pattern *pattern, const char *name, int64_t *number)
{
  if (strncmp (name, pattern->prefix, pattern->prefix_length) != 0
      || !g_str_has_suffix (name + pattern->prefix_length, pattern->suffix))
    return FALSE;

  const char *start = name + pattern->prefix_length;
  g_autofree char *field = g_strndup (start, strlen (start) - strlen (pattern->suffix));
  const char *end = read_number (field, number);
  if (end == NULL || *end != '\0')
    return FALSE;

  /* Programs differ over whether a minus sign counts towards the padding. */
  const char *digits = field + (field[0] == '-');
  return pattern->padding <= 1 || strlen (field) == pattern->padding
         || strlen (digits) == pattern->padding
         || (strlen (field) > pattern->padding && digits[0] != '0');
}

static gboolean
is_frame_name (const char *name)
{
  static const char *const extensions[] = { ".exr", ".sxr", ".ari" };
  const char *dot = strrchr (name, '.');

  for (size_t i = 0; name[0] != '.' && dot != NULL && i < G_N_ELEMENTS (extensions); i++)
    if (g_ascii_strcasecmp (dot, extensions[i]) == 0)
      return TRUE;
  return FALSE;
}

static gboolean
is_folder (DIR *folder, const struct dirent *item)
{
  struct stat status;

  if (item->d_type != DT_UNKNOWN && item->d_type != DT_LNK)
    return item->d_type == DT_DIR;
  return fstatat (dirfd (folder), item->d_name, &status, 0) == 0 && S_ISDIR (status.st_mode);
}

static void
entry_clear (void *entry)
{
  g_free (((Entry *) entry)->name);
}

/* Adds what matches @pattern, or every frame if it is NULL. GDir would hide a read error, and a
 * pulled card would look like a shorter clip. */
static gboolean
list_folder (const char *path, const Pattern *pattern, GArray *entries, GError **error)
{
  g_autoptr (DIR) folder = opendir (path[0] != '\0' ? path : ".");
  const struct dirent *item;

  while (folder != NULL && (errno = 0, item = readdir (folder)) != NULL)
    {
      Entry entry = { .numbered = TRUE };
      if (!(pattern != NULL ? matches (pattern, item->d_name, &entry.number)
                            : is_frame_name (item->d_name))
          || is_folder (folder, item))
        continue;
      if (entries->len == HS_MAX_FRAMES)
        return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more frames than the limit of %d"),
                        HS_MAX_FRAMES);
      if (pattern == NULL)
        entry.numbered = hs_path_frame_number (item->d_name, &entry.number);
      entry.name = g_strdup (item->d_name);
      g_array_append_val (entries, entry);
    }
  if (errno != 0)
    return hs_fail_errno (error, _ ("cannot read the folder"));
  g_array_sort (entries, pattern != NULL ? compare_numbers : compare_names);
  return TRUE;
}

/* Fills @entries with names, and returns the folder that they are in: "" or ending in a slash. */
static char *
find_entries (const char *path, GArray *entries, GError **error)
{
  const char *name = base_name (path);
  g_autofree char *folder = NULL;
  struct stat status;
  Pattern pattern;

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    {
      if (list_folder (path, NULL, entries, error) && entries->len == 0)
        hs_error_set (error, HS_ERROR_IO,
                      _ ("there are no frames (.exr, .sxr or .ari) in this folder"));
      return g_strconcat (path, name[0] != '\0' ? "/" : "", NULL);
    }

  folder = g_strndup (path, (size_t) (name - path));
  const gboolean absent = lstat (path, &status) != 0;
  if (!absent || !find_pattern (name, strlen (name), &pattern))
    {
      Entry entry = { .name = g_strdup (name), .absent = absent };
      entry.numbered = hs_path_frame_number (name, &entry.number);
      g_array_append_val (entries, entry);
      return g_steal_pointer (&folder);
    }

  /* In a.####.take#2.exr, the field is whichever finds files. */
  while (list_folder (folder, &pattern, entries, error) && entries->len == 0)
    if (!find_pattern (name, pattern.prefix_length, &pattern))
      {
        hs_error_set (error, HS_ERROR_IO, _ ("no file has this name or matches it as a pattern"));
        break;
      }
  return g_steal_pointer (&folder);
}

GPtrArray *
hs_paths_expand_range (const char *path, const HsFrameRange *range, GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  GError *cause = NULL;

  g_array_set_clear_func (entries, entry_clear);
  g_autofree char *folder = find_entries (path, entries, &cause);
  for (guint i = 0; cause == NULL && i < entries->len; i++)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);
      if (range == NULL || entry->absent
          || (entry->numbered && entry->number >= range->first && entry->number <= range->last))
        g_ptr_array_add (paths, g_strconcat (folder, entry->name, NULL));
    }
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
  return hs_paths_expand_range (path, NULL, error);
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
