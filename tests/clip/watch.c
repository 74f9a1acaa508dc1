#include "base/replace.h"
#include "follower.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Adds a byte to each file, making it and its folders if need be, in the scratch folder. */
static void
write_files (const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);
  g_autofree char *scratch = support_path (".");

  g_assert_no_errno (g_chdir (scratch));
  for (GStrv name = list; *name != NULL; name++)
    {
      g_autofree char *folder = g_path_get_dirname (*name);
      g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
      if (g_str_has_suffix (*name, "/"))
        continue;

      FILE *file = fopen (*name, "a");
      g_assert_nonnull (file);
      g_assert_no_errno (fputc ('x', file));
      g_assert_no_errno (fclose (file));
    }
}

static void
write_frames (const char *prefix, int32_t first, int32_t last)
{
  for (int32_t number = first; number <= last; number++)
    {
      g_autofree char *name = g_strdup_printf ("%s.%04d.exr", prefix, number);
      write_files (name);
    }
}

static void
assert_finds (const char *arguments, const char *clips, const char *start)
{
  g_autoptr (Follower) follower = follow (NULL, arguments);

  g_assert_cmpstr (follower->listed, ==, clips);
  g_assert_cmpstr (follower->start, ==, start);
  g_assert_cmpstr (follower->trouble, ==, NULL);
  g_assert_cmpstr (follower->newest, ==, NULL);
}

static void
test_arguments (void)
{
  write_files (
      "d/a.1.exr d/a.2.EXR d/._a.3.exr d/b.1.exr d/c.1.aces d/c.2.aces d/e.5 d/e.6 d/notes.txt");
  assert_finds ("d", "d/a.#.exr 1-2 | d/b.1.exr 1", "d/a.1.exr");
  assert_finds ("d/a.2.EXR", "d/a.#.exr 1-2", "d/a.2.EXR");
  assert_finds ("d/c.2.aces d/e.5", "d/c.#.aces 1-2 | d/e.# 5-6", "d/c.2.aces");
  assert_finds ("d/a.%d.exr", "d/a.#.exr 1-2", "d/a.1.exr");
  assert_finds ("d/b.1.exr d/a.1.exr ./d/a.2.EXR d/a.#.exr d/", "d/b.1.exr 1 | d/a.#.exr 1-2",
                "d/b.1.exr");
  assert_finds ("d/a.9.exr", "d/a.9.exr 9", "d/a.9.exr");
  assert_finds ("nowhere/a.exr", "nowhere/a.exr 1", "nowhere/a.exr");
}

static void
test_glob (void)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  write_frames ("a", 1, 100);
  for (int32_t number = 1; number <= 100; number++)
    g_ptr_array_add (paths, g_strdup_printf ("a.%04d.exr", number));

  g_autoptr (Follower) follower = follow_paths (NULL, paths);
  g_assert_cmpstr (follower->listed, ==, "a.####.exr 1-100");
  g_assert_no_errno (g_remove ("a.0001.exr"));
  await_clips (follower, "a.####.exr 2-100");
}

/* Root reads any folder, unless it lays its powers aside. Threads that start later inherit this. */
static void
use_privileges (gboolean use)
{
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
  struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3];

  g_assert_no_errno ((int) syscall (SYS_capget, &header, sets));
  sets[0].effective = use ? sets[0].permitted : 0;
  g_assert_no_errno ((int) syscall (SYS_capset, &header, sets));
}

static void
test_unreadable_folder (void)
{
  write_files ("c/lost+found/x.exr c/r/a.exr");
  g_assert_no_errno (g_chmod ("c/lost+found", 0));
  use_privileges (FALSE);
  assert_finds ("c", "c/r/a.exr 1", "c/r/a.exr");

  g_autoptr (Follower) follower = follow (NULL, "c/lost+found");
  assert_contains (follower->trouble, "c/lost+found: cannot read the folder");
  use_privileges (TRUE);
  g_assert_no_errno (g_chmod ("c/lost+found", 0700));
}

static void
test_subfolders (void)
{
  write_files ("c/r10/a.exr c/r9/x/a.exr c/r9/b.exr c/.Trashes/a.exr c/z.exr "
               "other/o.exr sibling/s.exr");
  g_assert_no_errno (symlink ("..", "c/r9/loop"));
  g_assert_no_errno (symlink ("..", "c/above"));
  g_assert_no_errno (symlink ("r10", "c/latest"));
  g_assert_no_errno (symlink ("../other", "c/s-link"));
  g_assert_no_errno (symlink (".", "other/self"));
  assert_finds ("c", "c/z.exr 1 | c/r9/b.exr 1 | c/r9/x/a.exr 1 | c/r10/a.exr 1 | c/s-link/o.exr 1",
                "c/z.exr");
  g_assert_no_errno (g_remove ("c/r9/loop"));
  g_assert_no_errno (g_remove ("c/above"));
}

static void
test_first_clip_comes_first (void)
{
  write_files ("c/a/ c/b/1.exr c/d/1.exr");

  g_autoptr (Follower) follower = follow ("polled", "c");
  guint first = 0;
  while (strcmp (follower->history->pdata[first], "") == 0)
    first++;
  g_assert_cmpstr (follower->history->pdata[first], ==, "c/b/1.exr 1");
  g_assert_cmpstr (follower->listed, ==, "c/b/1.exr 1 | c/d/1.exr 1");
}

static void
test_depth_limit (void)
{
  write_files ("c/1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/a.exr "
               "c/1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/17/a.exr c/2/a.exr");

  g_autoptr (Follower) follower = follow (NULL, "c");
  g_assert_cmpuint (follower->clips->len, ==, 2);
  assert_contains (follower->trouble, "limit of 16 folders");
}

static void
test_frames_land (const void *polled)
{
  write_files ("c/a.0001.exr c/b.exr");

  g_autoptr (Follower) follower = follow (polled, "c");
  g_autoptr (HsClip) one_frame = hs_clip_ref (follower->clips->pdata[0]);
  g_autoptr (HsClip) still = hs_clip_ref (follower->clips->pdata[1]);
  write_frames ("c/a", 2, 20);
  await_clips (follower, "c/a.####.exr 1-20 | c/b.exr 1");
  g_assert_cmpstr (follower->newest, ==, "c/a.0020.exr");
  g_assert_true (hs_clip_is_same (one_frame, follower->clips->pdata[0]));
  g_assert_true (still == follower->clips->pdata[1]);

  write_files ("c/._a.0030.exr c/a.0022.exr");
  await_clips (follower, "c/a.####.exr 1-20,22 | c/b.exr 1");
  write_files ("c/new/take/n.7.exr");
  await_clips (follower, "c/a.####.exr 1-20,22 | c/b.exr 1 | c/new/take/n.7.exr 7");
  g_assert_cmpstr (follower->newest, ==, "c/new/take/n.7.exr");

  g_assert_no_errno (g_rename ("c/new", "elsewhere"));
  g_assert_no_errno (g_remove ("c/a.0005.exr"));
  await_clips (follower, "c/a.####.exr 1-4,6-20,22 | c/b.exr 1");
  g_assert_cmpstr (follower->trouble, ==, NULL);
  g_assert_true (still == follower->clips->pdata[1]);
}

static void
test_empty_at_first (const void *polled)
{
  write_files ("c/");

  g_autoptr (Follower) folder = follow (polled, "c");
  g_autoptr (Follower) pattern = follow (polled, "c/a.####.exr");
  g_autoptr (Follower) file = follow (polled, "c/a.0001.exr");
  g_autoptr (Follower) unmounted = follow (polled, "later");
  assert_contains (folder->trouble, "c: there are no frames");
  assert_contains (pattern->trouble, "c/a.####.exr: no file");
  write_files ("c/a.0001.exr later/b.exr");
  await_clips (folder, "c/a.0001.exr 1");
  await_clips (pattern, "c/a.0001.exr 1");
  await_rewritten (file, "c/a.0001.exr");
  await_clips (unmounted, "later/b.exr 1");
  g_assert_cmpstr (folder->start, ==, "c/a.0001.exr");
  g_assert_cmpstr (folder->trouble, ==, NULL);
  g_assert_cmpstr (pattern->trouble, ==, NULL);
}

static void
test_rewriting (const void *polled)
{
  write_files ("a.1.exr a.2.exr a.3.exr b.1.exr");

  g_autoptr (Follower) follower = follow (polled, "a.1.exr");
  g_autoptr (HsClip) clip = hs_clip_ref (follower->clips->pdata[0]);
  g_autoptr (HsReplacement) save = hs_replacement_begin ("a.2.exr", HS_REPLACE_ANY_FILE, NULL);
  take_a_turn (follower);
  g_assert_true (hs_replacement_write (save, "saved", 5, NULL)
                 && hs_replacement_commit (save, NULL));
  await_rewritten (follower, "a.2.exr");
  write_files ("b.1.exr b.2.exr a.3.exr");
  await_rewritten (follower, "a.3.exr");

  g_assert_false (g_hash_table_contains (follower->rewritten, "b.1.exr"));
  g_assert_cmpstr (follower->newest, ==, NULL);
  g_assert_true (clip == follower->clips->pdata[0]);
  for (guint i = 0; i < follower->history->len; i++)
    g_assert_cmpstr (follower->history->pdata[i], ==, "a.#.exr 1-3");

  g_assert_no_errno (g_remove ("a.2.exr"));
  await_clips (follower, "a.#.exr 1,3");
  g_hash_table_remove_all (follower->rewritten);
  write_files ("a.2.exr");
  await_rewritten (follower, "a.2.exr");
}

static void
assert_card_comes_back (Follower *follower, const char *clips)
{
  await (follower, follower->trouble == NULL);
  g_assert_cmpstr (follower->listed, ==, clips);
  await_rewritten (follower, "card/r/a.1.exr");
  write_files ("card/r/a.3.exr");
  await_clips (follower, "card/r/a.#.exr 1-3");
}

static void
test_card_is_pulled (const void *polled)
{
  write_files ("card/r/a.1.exr card/r/a.2.exr");

  g_autoptr (Follower) follower = follow (polled, "card");
  g_autoptr (Follower) by_file = follow (polled, "card/r/a.2.exr");
  g_assert_no_errno (g_rename ("card", "pocket"));
  await (follower, follower->trouble != NULL);
  await (by_file, by_file->trouble != NULL);
  assert_contains (follower->trouble, "card: cannot read the folder");
  g_assert_cmpstr (follower->listed, ==, "card/r/a.#.exr 1-2");
  g_assert_cmpstr (by_file->listed, ==, "card/r/a.#.exr 1-2");

  g_assert_no_errno (g_rename ("pocket", "card"));
  assert_card_comes_back (follower, "card/r/a.#.exr 1-2");
  await_clips (by_file, "card/r/a.#.exr 1-3");
}

static void
point_link (const char *link, const char *target)
{
  g_assert_no_errno (symlink (target, ".link"));
  g_assert_no_errno (g_rename (".link", link));
}

/* A link stands in for the mount, which would need privileges. */
static void
test_mount_point_is_left_empty (const void *polled)
{
  g_autofree char *empty = g_mkdtemp (g_strdup ("/dev/shm/halfstop-XXXXXX"));
  struct stat here, there;

  write_files ("disk/r/a.1.exr disk/r/a.2.exr");
  if (empty == NULL || stat (".", &here) != 0 || stat (empty, &there) != 0
      || here.st_dev == there.st_dev)
    g_test_skip ("no second file system");
  else
    {
      point_link ("card", "disk");
      g_autoptr (Follower) follower = follow (polled, "card");
      point_link ("card", empty);
      await (follower, follower->trouble != NULL);
      assert_contains (follower->trouble, "no longer mounted");
      g_assert_cmpstr (follower->listed, ==, "card/r/a.#.exr 1-2");
      point_link ("card", "disk");
      assert_card_comes_back (follower, "card/r/a.#.exr 1-2");
    }
  if (empty != NULL)
    g_assert_no_errno (g_rmdir (empty));
}

static void
test_refresh (void)
{
  write_files ("c/a.1.exr");

  g_autoptr (Follower) follower = follow (NULL, "c");
  g_autoptr (HsClip) clip = hs_clip_ref (follower->clips->pdata[0]);
  const guint n_reports = follower->history->len;
  hs_watch_refresh (follower->watch);
  await (follower, follower->history->len > n_reports);
  g_assert_true (clip == follower->clips->pdata[0]);
}

static gboolean
has_open_file_under (const char *folder)
{
  g_autoptr (GDir) descriptors = g_dir_open ("/proc/self/fd", 0, NULL);
  const char *number;

  while ((number = g_dir_read_name (descriptors)) != NULL)
    {
      g_autofree char *link = g_build_filename ("/proc/self/fd", number, NULL);
      g_autofree char *target = g_file_read_link (link, NULL);
      if (target != NULL && g_str_has_prefix (target, folder))
        return TRUE;
    }
  return FALSE;
}

static void
test_card_can_be_ejected (void)
{
  write_files ("card/r/a.1.exr");

  g_autofree char *scratch = g_get_current_dir ();
  g_autoptr (Follower) follower = follow (NULL, "card");
  await (follower, !has_open_file_under (scratch));
}

static void
test_clash_while_following (void)
{
  write_frames ("a", 1, 20);

  g_autoptr (Follower) follower = follow (NULL, "a.0001.exr");
  g_autoptr (Follower) folder = follow (NULL, ".");
  g_autoptr (HsClip) clip = hs_clip_ref (follower->clips->pdata[0]);
  write_files ("a.001.exr a.0021.exr");
  await_clips (folder, "a.001.exr 1 | a.####.exr 1-21");
  await_clips (follower, "a.####.exr 1-21");
  g_assert_true (hs_clip_is_same (clip, follower->clips->pdata[0]));
}

static void
free_in_report (const HsWatchReport *report, void *data)
{
  HsWatch **watch = data;

  g_assert_nonnull (*watch);
  hs_watch_refresh (*watch);
  g_clear_pointer (watch, hs_watch_free);
}

static void
test_freeing (void)
{
  const GPtrArray arguments = { (void *[]){ (char *) "c" }, 1 };
  HsWatch *unwanted = NULL, *watch;

  write_files ("c/a.1.exr");
  for (int32_t i = 0; i < 20; i++)
    {
      hs_watch_free (hs_watch_new (&arguments, free_in_report, &unwanted));
      watch = hs_watch_new (&arguments, free_in_report, &watch);
      while (watch != NULL)
        g_main_context_iteration (NULL, TRUE);
    }
}

static void
add_both_ways (const char *name, GTestDataFunc func)
{
  g_autofree char *by_events = g_strconcat ("/clip/watch/", name, NULL);
  g_autofree char *by_polling = g_strconcat (by_events, "-without-events", NULL);

  g_test_add_data_func (by_events, NULL, func);
  g_test_add_data_func (by_polling, "polled", func);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/watch/files-folders-and-patterns", test_arguments);
  g_test_add_func ("/clip/watch/glob-is-one-clip", test_glob);
  g_test_add_func ("/clip/watch/subfolders", test_subfolders);
  g_test_add_func ("/clip/watch/first-clip-comes-first", test_first_clip_comes_first);
  g_test_add_func ("/clip/watch/depth-limit", test_depth_limit);
  g_test_add_func ("/clip/watch/refresh", test_refresh);
  g_test_add_func ("/clip/watch/holds-nothing-open", test_card_can_be_ejected);
  g_test_add_func ("/clip/watch/paddings-clash-while-following", test_clash_while_following);
  g_test_add_func ("/clip/watch/unreadable-folder", test_unreadable_folder);
  g_test_add_func ("/clip/watch/freeing", test_freeing);
  add_both_ways ("frames-land", test_frames_land);
  add_both_ways ("empty-at-first", test_empty_at_first);
  add_both_ways ("rewriting", test_rewriting);
  add_both_ways ("card-is-pulled", test_card_is_pulled);
  add_both_ways ("mount-point-is-left-empty", test_mount_point_is_left_empty);
  return g_test_run ();
}
