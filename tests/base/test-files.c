#include "base/replace.h"
#include "support/support.h"

#include <sys/xattr.h>
#include <unistd.h>

static HsReplacement *
begin (const char *path, HsReplaceMode mode)
{
  g_autoptr (GError) error = NULL;
  HsReplacement *replacement = hs_replacement_begin (path, mode, &error);

  g_assert_no_error (error);
  g_assert_true (hs_replacement_write (replacement, "ours", 4, NULL));
  return replacement;
}

static void
assert_text (const char *path, const char *expected)
{
  g_autoptr (GBytes) bytes = support_read (path);
  g_assert_cmpstr (g_bytes_get_data (bytes, NULL), ==, expected);
}

static void
check_loses_race (const char *path, HsReplaceMode mode, HsError code)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;
  HsReplacement *replacement = begin (path, mode);

  g_assert_true (g_file_set_contents (path, "theirs", -1, NULL));
  g_assert_false (hs_replacement_commit (replacement, &error));
  g_assert_error (error, HS_ERROR, (int) code);
  hs_replacement_free (replacement);
  assert_text (path, "theirs");

  g_autoptr (SupportRun) list = support_run ("ls", "-A", folder, NULL);
  g_assert_cmpstr (list->out, ==, "file\n");
}

static void
test_races (void)
{
  g_autofree char *path = support_path ("file");

  check_loses_race (path, HS_REPLACE_NEW_FILE, HS_ERROR_EXISTS);
  check_loses_race (path, HS_REPLACE_ANY_FILE, HS_ERROR_CHANGED_ON_DISK);

  g_autoptr (HsReplacement) first = begin (path, HS_REPLACE_ANY_FILE);
  g_assert_null (hs_replacement_begin (path, HS_REPLACE_ANY_FILE, NULL));
  assert_text (path, "theirs");
  g_assert_true (hs_replacement_commit (first, NULL));
  assert_text (path, "ours");
}

static void
test_odd_names (void)
{
  g_autofree char *name = g_strnfill (255, '\xe9');
  g_autofree char *target = support_path (name);
  g_autofree char *dangling = support_path ("dangling");
  g_autofree char *loop = support_path ("loop");

  g_assert_no_errno (symlink (name, dangling));
  g_assert_no_errno (symlink ("loop", loop));
  g_autoptr (HsReplacement) replacement = begin (dangling, HS_REPLACE_NEW_FILE);
  g_assert_true (hs_replacement_commit (replacement, NULL));
  assert_text (target, "ours");
  g_assert_null (hs_replacement_begin (loop, HS_REPLACE_ANY_FILE, NULL));
  g_assert_no_errno (unlink (dangling));
  g_assert_no_errno (unlink (loop));
}

static void
test_extended_attributes (void)
{
  g_autofree char *path = support_write ("file", "old", 3);
  char value[8] = "";

  if (setxattr (path, "user.tag", "keeper", 6, 0) != 0)
    {
      g_test_skip ("this file system has no extended attributes");
      return;
    }
  g_autoptr (HsReplacement) replacement = begin (path, HS_REPLACE_ANY_FILE);
  g_assert_true (hs_replacement_commit (replacement, NULL));
  g_assert_cmpint (getxattr (path, "user.tag", value, sizeof value), ==, 6);
  g_assert_cmpstr (value, ==, "keeper");
}

static void
test_source (void)
{
  const size_t size = (9 << 20) + 1;
  g_autofree uint8_t *data = g_malloc (size);
  g_autofree uint8_t *copy = g_malloc (size);
  g_autofree char *pipe = support_path ("pipe");
  g_autofree char *output = support_path ("output");

  for (size_t i = 0; i < size; i++)
    data[i] = (uint8_t) (i % 251);
  g_autofree char *path = support_write ("file", data, size);
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  g_assert_true (hs_source_read_large (source, 1, copy, size - 1, NULL, NULL));
  g_assert_cmpmem (copy, size - 1, data + 1, size - 1);

  g_autoptr (HsReplacement) replacement = begin (output, HS_REPLACE_NEW_FILE);
  g_assert_no_errno (truncate (path, 5 << 20));
  g_assert_false (hs_source_read_large (source, 0, copy, size, NULL, NULL));
  g_assert_false (hs_replacement_copy (replacement, source, 0, NULL));
  g_assert_no_errno (truncate (path, 10 << 20));
  g_assert_false (hs_replacement_copy (replacement, source, 0, NULL));
  g_assert_null (hs_source_reopen (path, &source->stamp, NULL));

  g_assert_no_errno (mkfifo (pipe, 0600));
  g_assert_null (hs_source_open (pipe, NULL));
  g_assert_null (hs_replacement_begin (pipe, HS_REPLACE_ANY_FILE, NULL));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/base/replace/never-loses-another-write", test_races);
  g_test_add_func ("/base/replace/takes-odd-names-and-links", test_odd_names);
  g_test_add_func ("/base/replace/keeps-extended-attributes", test_extended_attributes);
  g_test_add_func ("/base/source/notices-a-changing-file", test_source);
  return g_test_run ();
}
