#include "aces/fixture.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOBODY 65534
#define KILLED 100 /* unlike any HsError */
#define SAVED 101

typedef struct
{
  Opened *file; /* with an unsaved edit */
  GBytes *original;
  char *folder;
} Scene;

static void
set_up (Scene *scene, const void *unused)
{
  scene->file = opened_build ((BuilderSpec){ .filler = 10000 });
  scene->original = support_read (scene->file->path);
  scene->folder = g_path_get_dirname (scene->file->path);
  edit (scene->file, "owner=Me");
}

static void
tear_down (Scene *scene, const void *unused)
{
  opened_free (scene->file);
  g_bytes_unref (scene->original);
  g_free (scene->folder);
}

static void
assert_untouched (const Scene *scene)
{
  g_autoptr (SupportRun) list = support_run ("ls", "-A", scene->folder, NULL);

  assert_holds (scene->file->path, scene->original);
  g_assert_cmpstr (list->out, ==, "frame.exr\n");
}

static void
assert_save_fails (Scene *scene, HsSaveRequest request, HsError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (try_save (scene->file, request, &error));
  g_assert_error (error, HS_ERROR, (int) code);
  assert_contains (error->message, words);
}

static void
assert_has_edit (const char *path)
{
  g_autoptr (Opened) file = opened_new (path);
  assert_value (file, "owner", "Me");
}

/* Saves in a child process after @prepare. Returns the HsError, KILLED or SAVED. */
static int
save_in_child (Scene *scene, void (*prepare) (void), gboolean dry_run)
{
  const pid_t child = fork ();
  int status;

  g_assert_no_errno (child);
  if (child == 0)
    {
      GError *error = NULL;
      /* The folders above are closed to other users. */
      g_assert_no_errno (chdir (scene->folder));
      scene->file->path = (char *) "frame.exr";
      prepare ();
      _exit (try_save (scene->file, (HsSaveRequest){ .dry_run = dry_run }, &error) ? SAVED
                                                                                   : error->code);
    }
  g_assert_no_errno (waitpid (child, &status, 0));
  if (WIFEXITED (status))
    return WEXITSTATUS (status);
  g_assert_cmpint (WTERMSIG (status), ==, SIGKILL);
  return KILLED;
}

static void
limit_file_size (void)
{
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 5000, 5000 }));
}

static void
kill_self (int unused)
{
  raise (SIGKILL);
}

static void
die_half_way (void)
{
  signal (SIGXFSZ, kill_self);
  limit_file_size ();
}

static void
drop_privileges (void)
{
  if (geteuid () == 0)
    g_assert_true (setgid (NOBODY) == 0 && setuid (NOBODY) == 0);
}

static void
test_full_disk (Scene *scene, const void *unused)
{
  g_assert_cmpint (save_in_child (scene, limit_file_size, FALSE), ==, HS_ERROR_IO);
  assert_untouched (scene);
}

static void
test_kill (Scene *scene, const void *unused)
{
  const int nameless = open (scene->folder, O_TMPFILE | O_WRONLY, 0600);

  g_assert_cmpint (save_in_child (scene, die_half_way, FALSE), ==, KILLED);
  assert_holds (scene->file->path, scene->original);
  if (nameless >= 0)
    {
      close (nameless);
      assert_untouched (scene);
    }
  save (scene->file);
  assert_has_edit (scene->file->path);
}

static void
test_read_only (Scene *scene, const void *unused)
{
  g_assert_no_errno (chmod (scene->file->path, 0444));
  assert_save_fails (scene, (HsSaveRequest){ 0 }, HS_ERROR_IO, "read-only");
  assert_save_fails (scene, (HsSaveRequest){ .dry_run = TRUE }, HS_ERROR_IO, "read-only");

  g_assert_no_errno (chmod (scene->file->path, 0666));
  g_assert_no_errno (chmod (scene->folder, 0555));
  g_assert_cmpint (save_in_child (scene, drop_privileges, FALSE), ==, HS_ERROR_IO);
  g_assert_cmpint (save_in_child (scene, drop_privileges, TRUE), ==, HS_ERROR_IO);

  /* Writable, but not by this user. */
  g_assert_no_errno (chmod (scene->folder, 0777));
  g_assert_no_errno (chmod (scene->file->path, geteuid () == 0 ? 0644 : 0464));
  g_assert_cmpint (save_in_child (scene, drop_privileges, FALSE), ==, HS_ERROR_IO);
  assert_untouched (scene);

  g_assert_no_errno (chmod (scene->file->path, 0666));
  g_assert_cmpint (save_in_child (scene, drop_privileges, FALSE), ==, SAVED);
  assert_has_edit (scene->file->path);
}

static void
test_permissions (Scene *scene, const void *unused)
{
  struct stat before, after;

  if (geteuid () == 0)
    g_assert_no_errno (chown (scene->file->path, NOBODY, NOBODY));
  g_assert_no_errno (chmod (scene->file->path, 0662));
  g_assert_no_errno (stat (scene->file->path, &before));
  save (scene->file);
  g_assert_no_errno (stat (scene->file->path, &after));
  g_assert_cmpuint (after.st_mode, ==, before.st_mode);
  g_assert_cmpuint (after.st_uid, ==, before.st_uid);
  g_assert_cmpuint (after.st_gid, ==, before.st_gid);
}

static void
test_links (Scene *scene, const void *unused)
{
  g_autofree char *soft = support_path ("soft.exr");
  g_autofree char *hard = support_path ("hard.exr");

  g_assert_no_errno (symlink ("frame.exr", soft));
  g_assert_no_errno (link (scene->file->path, hard));
  g_autoptr (Opened) linked = opened_new (soft);
  edit (linked, "owner=Me");
  save (linked);
  assert_noted (linked, "1 other hard link");
  g_assert_true (g_file_test (soft, G_FILE_TEST_IS_SYMLINK));
  assert_has_edit (scene->file->path);
  assert_holds (hard, scene->original);
}

static void
test_changed_on_disk (Scene *scene, const void *unused)
{
  const char *path = scene->file->path;
  const int fd = open (path, O_WRONLY);

  /* In the header, with the size and the time as they were. */
  g_assert_cmpint (pwrite (fd, "A", 1, 8), ==, 1);
  g_assert_no_errno (
      futimens (fd, (const struct timespec[]){ { 0 }, scene->file->stamp.modified }));
  assert_save_fails (scene, (HsSaveRequest){ 0 }, HS_ERROR_CHANGED_ON_DISK, "changed");

  g_assert_cmpint (pwrite (fd, "a", 1, 8), ==, 1);
  g_assert_no_errno (futimens (fd, (const struct timespec[]){ { 0 }, { 1000 } }));
  assert_save_fails (scene, (HsSaveRequest){ 0 }, HS_ERROR_CHANGED_ON_DISK, "changed");
  close (fd);
  assert_untouched (scene);
}

static void
test_writes_nothing (Scene *scene, const void *unused)
{
  g_autofree char *output = support_path ("other.bin");
  const HsStamp stamp = scene->file->stamp;

  g_assert_true (try_save (scene->file, (HsSaveRequest){ .dry_run = TRUE }, NULL));
  g_assert_true (
      try_save (scene->file, (HsSaveRequest){ .output = output, .dry_run = TRUE }, NULL));
  assert_noted (scene->file, ".exr");
  hs_editor_undo (scene->file->editor);
  save (scene->file);
  g_assert_true (hs_stamp_equal (&stamp, &scene->file->stamp));
  assert_untouched (scene);
}

static void
test_save_as (Scene *scene, const void *unused)
{
  g_autofree char *output = support_path ("other.exr");
  g_autofree char *itself = support_path ("./frame.exr");

  g_assert_true (try_save (scene->file, (HsSaveRequest){ .output = output }, NULL));
  assert_has_edit (output);
  assert_save_fails (scene, (HsSaveRequest){ .output = output }, HS_ERROR_EXISTS, "other.exr: ");
  assert_save_fails (scene, (HsSaveRequest){ .output = itself }, HS_ERROR_EXISTS, "exists");
  assert_save_fails (scene,
                     (HsSaveRequest){ .output = scene->folder, .output_mode = HS_REPLACE_ANY_FILE },
                     HS_ERROR_IO, "folder");
  assert_holds (scene->file->path, scene->original);

  g_autoptr (GBytes) edited = support_read (output);
  hs_editor_undo (scene->file->editor);
  g_assert_true (try_save (
      scene->file, (HsSaveRequest){ .output = output, .output_mode = HS_REPLACE_ANY_FILE }, NULL));
  assert_holds (output, scene->original);
  hs_editor_redo (scene->file->editor);
  g_assert_true (try_save (
      scene->file, (HsSaveRequest){ .output = itself, .output_mode = HS_REPLACE_ANY_FILE }, NULL));
  assert_holds (scene->file->path, edited);
}

static void
add (const char *path, void (*test) (Scene *, const void *))
{
  g_test_add (path, Scene, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  add ("/aces/save/survives-a-full-disk", test_full_disk);
  add ("/aces/save/survives-a-kill", test_kill);
  add ("/aces/save/respects-read-only", test_read_only);
  add ("/aces/save/keeps-permissions", test_permissions);
  add ("/aces/save/follows-links", test_links);
  add ("/aces/save/notices-a-change-on-disk", test_changed_on_disk);
  add ("/aces/save/dry-run-and-no-change-write-nothing", test_writes_nothing);
  add ("/aces/save/writes-under-another-name", test_save_as);
  return g_test_run ();
}
