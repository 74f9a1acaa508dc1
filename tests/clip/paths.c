#include "clip/paths.h"

#include "support/support.h"

#include <glib/gstdio.h>

/* Makes empty files, and folders where a name ends in a slash, and moves in among them. */
static void
make_files (const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);
  g_autofree char *folder = support_path (".");

  g_assert_no_errno (g_chdir (folder));
  for (GStrv name = list; *name != NULL; name++)
    if (g_str_has_suffix (*name, "/"))
      g_assert_no_errno (g_mkdir (*name, 0755));
    else
      g_free (support_write (*name, "", 0));
}

static void
assert_expands (const char *path, const HsFrameRange *range, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) paths = hs_paths_expand_range (path, range, NULL, &error);

  g_assert_no_error (error);
  g_ptr_array_add (paths, NULL);
  g_autofree char *found = g_strjoinv (" ", (char **) paths->pdata);
  g_assert_cmpstr (found, ==, expected);
}

static void
assert_fails (const char *path, const HsFrameRange *range, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_paths_expand_range (path, range, NULL, &error));
  g_assert_true (g_str_has_prefix (error->message, path));
  assert_contains (error->message, cause);
}

static void
test_folder (void)
{
  const char *frames = "f/a.9.EXR f/a.10.exr f/B.2.Ari f/b.11.ari f/\xff.exr";

  make_files ("f/ f/a.10.exr f/a.9.EXR f/._a.9.exr f/.a.exr f/notes.txt f/b.11.ari f/B.2.Ari "
              "f/inner.exr/ f/\xff.exr empty/");
  assert_expands ("f", NULL, frames);
  assert_expands ("f/", NULL, frames);
  assert_fails ("empty", NULL, "no frames");
}

static void
test_order (void)
{
  make_files ("n/ n/a.1.exr n/a.-1.exr n/a.0.exr n/a.-10.exr n/a.-2.exr "
              "n/a.100000000000000000000.exr h/ h/a-10.exr h/a-2.exr h/a-01.exr");
  assert_expands (
      "n", NULL,
      "n/a.-10.exr n/a.-2.exr n/a.-1.exr n/a.0.exr n/a.1.exr n/a.100000000000000000000.exr");
  assert_expands ("h", NULL, "h/a-01.exr h/a-2.exr h/a-10.exr");
}

static void
test_patterns (void)
{
  const char *four = "a.-0002.exr a.-001.exr a.0007.exr a.1001.exr a.10000.exr";
  const char *any = "a.-0002.exr a.-001.exr a.5.exr a.0007.exr a.000008.exr a.1001.exr a.10000.exr";

  make_files ("a.0007.exr a.1001.exr a.10000.exr a.-001.exr a.-0002.exr a.5.exr a.000008.exr a.exr "
              "a..exr a.1x.exr ._a.0007.exr a.0009.exr.bak a.0010.exr/ \xe9.1.exr");
  assert_expands ("a.####.exr", NULL, four);
  assert_expands ("a.%04d.exr", NULL, four);
  assert_expands ("a.#.exr", NULL, any);
  assert_expands ("a.%d.exr", NULL, any);
  assert_expands ("./a.######.exr", NULL, "./a.000008.exr");
  assert_expands ("\xe9.#.exr", NULL, "\xe9.1.exr");
  assert_fails ("b.#.exr", NULL, "no file");
  assert_fails ("gone/a.#.exr", NULL, "cannot read the folder");
}

static void
test_real_names_win (void)
{
  make_files ("a.#.exr a.1.exr 5%d.exr 51.exr s#1/ s#1/take#2.01.exr s#1/b.01.take#2.exr");
  assert_expands ("a.#.exr", NULL, "a.#.exr");
  assert_expands ("5%d.exr", NULL, "5%d.exr");
  assert_expands ("s#1/take#2.##.exr", NULL, "s#1/take#2.01.exr");
  assert_expands ("s#1/b.##.take#2.exr", NULL, "s#1/b.01.take#2.exr");
  assert_expands ("absent.exr", NULL, "absent.exr");
}

static void
test_ranges (void)
{
  make_files ("a.-1.v2.exr a.1.v2.exr a.3.v2.exr f/ f/a.1.exr f/a.2.exr f/a.3.exr f/poster.exr");
  assert_expands ("a.#.v2.exr", &(HsFrameRange){ -1, 1 }, "a.-1.v2.exr a.1.v2.exr");
  assert_expands ("f", &(HsFrameRange){ 0, 2 }, "f/a.1.exr f/a.2.exr");
  assert_expands ("mistyped", &(HsFrameRange){ 0, 2 }, "mistyped");
  assert_fails ("f", &(HsFrameRange){ 4, 9 }, "from 4 to 9");
  assert_fails ("f/a.1.exr", &(HsFrameRange){ 2, 2 }, "no frame 2");
}

static void
test_folder_goes_clip_by_clip (void)
{
  make_files ("f/ f/a.2.right.exr f/a.1.left.exr f/a.1.right.exr f/a.2.left.EXR");
  assert_expands ("f", NULL, "f/a.1.left.exr f/a.2.left.EXR f/a.1.right.exr f/a.2.right.exr");
  assert_expands ("f/a.#.left.exr", NULL, "f/a.1.left.exr f/a.2.left.EXR");
}

static void
test_range_goes_by_the_clip (void)
{
  make_files ("f/ f/a.7.v2.exr f/a.8.v2.exr f/s_010_c0007.exr f/s_010_c0008.exr f/still_v7.exr");
  assert_expands ("f", &(HsFrameRange){ 7, 7 }, "f/a.7.v2.exr f/s_010_c0007.exr");
  assert_expands ("f/a.7.v2.exr", &(HsFrameRange){ 7, 7 }, "f/a.7.v2.exr");
  assert_expands ("f/s_010_c0007.exr", &(HsFrameRange){ 7, 7 }, "f/s_010_c0007.exr");
  assert_fails ("f/a.7.v2.exr", &(HsFrameRange){ 2, 2 }, "no frame 2");
  assert_fails ("f/still_v7.exr", &(HsFrameRange){ 1, 7 }, "from 1 to 7");
}

static void
test_range_text (void)
{
  static const struct
  {
    const char *text;
    HsFrameRange range;
  } good[] = { { "1001-1024", { 1001, 1024 } },
               { "-5--1", { -5, -1 } },
               { "010", { 10, 10 } },
               { " 1 – 2 ", { 1, 2 } } };
  static const char *const bad[] = { "", "5-", "9-1", "1-2-3", "1.5", "x", "99999999999999999999" };
  HsFrameRange range;

  for (size_t i = 0; i < G_N_ELEMENTS (good); i++)
    {
      g_assert_true (hs_frame_range_parse (good[i].text, &range, NULL));
      g_assert_cmpmem (&range, sizeof range, &good[i].range, sizeof range);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (hs_frame_range_parse (bad[i], &range, NULL));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/paths/folder-is-its-frames", test_folder);
  g_test_add_func ("/clip/paths/natural-order", test_order);
  g_test_add_func ("/clip/paths/patterns-with-any-padding", test_patterns);
  g_test_add_func ("/clip/paths/real-names-are-not-patterns", test_real_names_win);
  g_test_add_func ("/clip/paths/ranges", test_ranges);
  g_test_add_func ("/clip/paths/folder-goes-clip-by-clip", test_folder_goes_clip_by_clip);
  g_test_add_func ("/clip/paths/range-goes-by-the-clip", test_range_goes_by_the_clip);
  g_test_add_func ("/clip/paths/reads-typed-ranges", test_range_text);
  return g_test_run ();
}
