#include "jobs/batch-clip.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

/* The linker sends the product's writes, flushes and renames here. */

#define N_FRAMES 4
#define NEW_REEL "B002"

typedef enum
{
  FAULT_ONCE,
  FAULT_FOR_GOOD,
  FAULT_KILL
} Fault;
typedef enum
{
  CHILD_SUCCEEDED,
  CHILD_FAILED,
  CHILD_MET_NO_FAULT,
  CHILD_KILLED
} Ending;

/* Two are patched, one grows and one shrinks. */
static const char *const old_reels[N_FRAMES] = { "A001", "A1", "A001", "A000001" };

static Fault fault;
static int64_t calls_left = -1;
static gboolean struck, like_a_card, disk_is_full;
static GString *trace;

static gboolean
is_due (char call)
{
  if (trace != NULL && (trace->len == 0 || trace->str[trace->len - 1] != call))
    g_string_append_c (trace, call);
  if (calls_left-- != 0 && !(struck && fault == FAULT_FOR_GOOD))
    return FALSE;
  struck = TRUE;
  return TRUE;
}

static int
strike (void)
{
  if (fault == FAULT_KILL)
    raise (SIGKILL);
  errno = EIO;
  return -1;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
ssize_t __real_pwrite64 (int fd, const void *data, size_t size, off64_t offset);
ssize_t __real_write (int fd, const void *data, size_t size);
ssize_t __real_copy_file_range (int from, off64_t *at, int to, off64_t *to_at, size_t size,
                                unsigned flags);
int __real_rename (const char *from, const char *to);
int __real_linkat (int from_folder, const char *from, int to_folder, const char *to, int flags);
int __real_access (const char *path, int mode);
int __real_fstatvfs64 (int fd, struct statvfs *status);
__typeof__ (__real_pwrite64) __wrap_pwrite64;
__typeof__ (__real_write) __wrap_write;
__typeof__ (__real_copy_file_range) __wrap_copy_file_range;
__typeof__ (__real_rename) __wrap_rename;
__typeof__ (__real_linkat) __wrap_linkat;
__typeof__ (__real_access) __wrap_access;
__typeof__ (__real_fstatvfs64) __wrap_fstatvfs64;
int __wrap_fsync (int fd);

static gboolean
is_frame (int fd)
{
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", fd);
  g_autofree char *path = g_file_read_link (link, NULL);

  return path != NULL && strstr (path, "/scratch") != NULL;
}

/* A write that fails is torn: its later half lands, and the earlier does not. */
ssize_t
__wrap_pwrite64 (int fd, const void *data, size_t size, off64_t offset)
{
  const gboolean was_struck = struck;

  if (!is_due (is_frame (fd) ? 'W' : 'w'))
    return __real_pwrite64 (fd, data, size, offset);
  if (!was_struck)
    __real_pwrite64 (fd, (const char *) data + size / 2, size - size / 2,
                     offset + (off64_t) size / 2);
  return strike ();
}

ssize_t
__wrap_write (int fd, const void *data, size_t size)
{
  return is_frame (fd) && is_due ('W') ? strike () : __real_write (fd, data, size);
}

ssize_t
__wrap_copy_file_range (int from, off64_t *at, int to, off64_t *to_at, size_t size, unsigned flags)
{
  return is_due ('W') ? strike ()
                      : __real_copy_file_range (from, at, to, to_at, MIN (size, 150), flags);
}

/* No power is cut here, so the disk need not be waited for. */
int
__wrap_fsync (int fd)
{
  return is_due (is_frame (fd) ? 'F' : 'f') ? strike () : 0;
}

int
__wrap_rename (const char *from, const char *to)
{
  return is_due (g_str_has_suffix (to, ".exr") ? 'R' : 'r') ? strike () : __real_rename (from, to);
}

int
__wrap_linkat (int from_folder, const char *from, int to_folder, const char *to, int flags)
{
  return is_due ('F') ? strike () : __real_linkat (from_folder, from, to_folder, to, flags);
}

/* Without /proc the new files have names from the start, as on FAT. */
int
__wrap_access (const char *path, int mode)
{
  return like_a_card && strcmp (path, "/proc/self/fd") == 0 ? -1 : __real_access (path, mode);
}

int
__wrap_fstatvfs64 (int fd, struct statvfs *status)
{
  const int result = __real_fstatvfs64 (fd, status);

  status->f_bavail = disk_is_full ? 0 : status->f_bavail;
  return result;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void
write_old_frames (void)
{
  for (int32_t i = 0; i < N_FRAMES; i++)
    clip_write (i + 1, old_reels[i]);
}

static gboolean
edit (void)
{
  HsBatchResult result;
  return clip_edit (N_FRAMES, NEW_REEL, (HsBatchRequest){ 0 }, &result, NULL);
}

static gboolean
undo (void)
{
  char id[HS_BATCH_ID_SIZE];
  HsBatchResult result;

  clip_newest_batch (id);
  return hs_revert (&(HsRevertRequest){ id }, &result, NULL) && result.counts[HS_BATCH_FAILED] == 0;
}

static Ending
run_in_child (gboolean (*work) (void), int64_t good_calls)
{
  const pid_t child = fork ();
  int status;

  g_assert_no_errno (child);
  if (child == 0)
    {
      calls_left = good_calls;
      const gboolean succeeded = work ();
      _exit (!struck ? CHILD_MET_NO_FAULT : succeeded ? CHILD_SUCCEEDED : CHILD_FAILED);
    }
  g_assert_no_errno (waitpid (child, &status, 0));
  g_assert_true (WIFEXITED (status) || WTERMSIG (status) == SIGKILL);
  return WIFEXITED (status) ? (Ending) WEXITSTATUS (status) : CHILD_KILLED;
}

static int32_t
count_frames (gboolean old_ones, gboolean new_ones)
{
  int32_t count = 0;

  for (int32_t i = 0; i < N_FRAMES; i++)
    count += (old_ones && clip_holds (i + 1, old_reels[i]))
             || (new_ones && clip_holds (i + 1, NEW_REEL));
  return count;
}

static void
assert_no_strays (void)
{
  g_autofree char *folder = support_path (".");
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (listing)) != NULL;)
    g_assert_true (g_str_has_suffix (name, ".exr"));
}

typedef struct
{
  const char *path;
  Fault fault;
  gboolean undoing;
} Case;

/* Whatever befell it, each frame is whole after recovery, and undoing gives the originals. */
static void
check_aftermath (const Case *test, Ending ending)
{
  char id[HS_BATCH_ID_SIZE];

  if (ending == CHILD_SUCCEEDED || ending == CHILD_MET_NO_FAULT)
    g_assert_cmpint (count_frames (test->undoing, !test->undoing), ==, N_FRAMES);
  if (test->fault == FAULT_ONCE)
    g_assert_cmpint (count_frames (TRUE, TRUE), ==, N_FRAMES);
  g_assert_true (hs_recover_all (NULL));
  g_assert_cmpint (count_frames (TRUE, TRUE), ==, N_FRAMES);
  assert_no_strays ();

  const HsJournalState state = clip_newest_batch (id);
  g_assert_false (hs_journal_state_is_unfinished (state));
  if (state != HS_JOURNAL_PLANNING)
    g_assert_true (undo () && hs_revert_forget (id, NULL));
  g_assert_cmpint (count_frames (TRUE, FALSE), ==, N_FRAMES);
}

static void
test_each_call (const void *data)
{
  const Case *test = data;
  int32_t n_torn = 0;

  fault = test->fault;
  for (like_a_card = FALSE; like_a_card <= TRUE; like_a_card++)
    {
      Ending ending = CHILD_FAILED;
      int64_t call = 0;

      for (; ending != CHILD_MET_NO_FAULT; call++)
        {
          write_old_frames ();
          g_assert_true (!test->undoing || edit ());
          ending = run_in_child (test->undoing ? undo : edit, call);
          n_torn += N_FRAMES - count_frames (TRUE, TRUE);
          check_aftermath (test, ending);
        }
      g_assert_cmpint (call, >, 15);
    }
  like_a_card = FALSE;
  g_assert_true ((n_torn > 0) == (fault != FAULT_ONCE));
}

/* What a power cut needs. Capitals are for frames: Write, Flush and Rename. */
static void
test_order (void)
{
  write_old_frames ();
  trace = g_string_new (NULL);
  g_assert_true (edit ());

  g_autofree char *calls = g_string_free (g_steal_pointer (&trace), FALSE);
  if (!g_regex_match_simple ("^f?wfrfW(FR){2}w?Fwrf$", calls, 0, 0))
    g_error ("%s", calls);
}

static void
test_full_disk (void)
{
  g_autoptr (GError) error = NULL;
  HsBatchResult result;

  write_old_frames ();
  disk_is_full = TRUE;
  g_assert_false (clip_edit (N_FRAMES, NEW_REEL, (HsBatchRequest){ 0 }, &result, &error));
  assert_contains (error->message, "free space");
  g_assert_cmpint (count_frames (TRUE, FALSE), ==, N_FRAMES);
  g_assert_true (clip_edit (1, NEW_REEL, (HsBatchRequest){ 0 }, &result, NULL));
  disk_is_full = FALSE;
}

/* The card is away at the next start, and comes back in another place. */
static void
test_card_moves (void)
{
  g_autofree char *folder = support_path ("");
  g_autofree char *moved = g_build_filename (g_get_home_dir (), "moved", NULL);
  char id[HS_BATCH_ID_SIZE];
  uint64_t n_mended;

  fault = FAULT_KILL;
  write_old_frames ();
  for (int64_t call = 0; count_frames (TRUE, TRUE) == N_FRAMES; call++)
    {
      g_assert_true (hs_recover_all (NULL));
      g_assert_cmpint (run_in_child (edit, call), ==, CHILD_KILLED);
    }
  g_assert_no_errno (rename (folder, moved));
  g_assert_false (hs_recover_all (NULL));
  g_assert_cmpint (clip_newest_batch (id), ==, HS_JOURNAL_EDITING);
  g_assert_true (hs_recover (id, moved, &n_mended, NULL));
  g_assert_cmpuint (n_mended, ==, 1);
  g_assert_no_errno (rename (moved, folder));
  g_assert_cmpint (count_frames (TRUE, FALSE), ==, N_FRAMES);
}

int
main (int argc, char **argv)
{
  static const Case cases[] = {
    { "/jobs/batch/survives-a-failure-of-each-call", FAULT_ONCE },
    { "/jobs/batch/survives-losing-the-disk-at-each-call", FAULT_FOR_GOOD },
    { "/jobs/batch/survives-a-kill-at-each-call", FAULT_KILL },
    { "/jobs/revert/survives-a-failure-of-each-call", FAULT_ONCE, TRUE },
    { "/jobs/revert/survives-losing-the-disk-at-each-call", FAULT_FOR_GOOD, TRUE },
    { "/jobs/revert/survives-a-kill-at-each-call", FAULT_KILL, TRUE },
  };

  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_each_call);
  g_test_add_func ("/jobs/batch/flushes-the-journal-first-and-closes-it-last", test_order);
  g_test_add_func ("/jobs/batch/checks-free-space-first", test_full_disk);
  g_test_add_func ("/jobs/batch/waits-for-a-card-that-is-away", test_card_moves);
  return g_test_run ();
}
