#include "jobs/journal-folder.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define ID_FORM "00000000-000000-000000"
#define ALWAYS_KEPT 10
#define MAX_KEPT 1000
#define MAX_KEPT_BYTES ((uint64_t) 1 << 30)
#define MAX_AGE (90 * G_TIME_SPAN_DAY)
#define PLAN_GRACE G_TIME_SPAN_MINUTE /* a new plan has no lock for a moment */

char *
hs_journal_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "halfstop", "batches", NULL);
}

char *
hs_journal_path (const char *id, const char *extension)
{
  g_autofree char *folder = hs_journal_folder ();
  return g_strdup_printf ("%s/%s.%s", folder, id, extension);
}

/* A journal is durable only if the folders above it are. */
static void
flush_ancestors (const char *folder)
{
  g_autofree char *path = g_strdup (folder);

  for (char *slash = strrchr (path, '/'); slash != NULL && slash > path;
       slash = strrchr (path, '/'))
    {
      *slash = '\0';
      hs_folder_flush (path, NULL);
    }
}

gboolean
hs_journal_folder_prepare (GError **error)
{
  g_autofree char *folder = hs_journal_folder ();
  const gboolean is_new = !g_file_test (folder, G_FILE_TEST_IS_DIR);

  if (g_mkdir_with_parents (folder, 0700) != 0 || access (folder, W_OK | X_OK) != 0)
    {
      hs_fail_errno (error, _ ("cannot keep a journal here"));
      hs_error_name_file (error, folder);
      return FALSE;
    }
  if (is_new)
    flush_ancestors (folder);
  return TRUE;
}

const char *
hs_journal_state_name (HsJournalState state)
{
  static const char *const names[HS_JOURNAL_N_STATES] = { "planning",     "editing", "edited",
                                                          "stopped",      "undoing", "undone",
                                                          "partly-undone" };
  return names[state];
}

gboolean
hs_journal_id_is_valid (const char *id)
{
  for (size_t i = 0; i < sizeof ID_FORM; i++)
    if (ID_FORM[i] == '0' ? !g_ascii_isdigit (id[i]) : id[i] != ID_FORM[i])
      return FALSE;
  return TRUE;
}

static int
newest_first (const void *a, const void *b)
{
  return strcmp ((*(HsJournalInfo *const *) b)->id, (*(HsJournalInfo *const *) a)->id);
}

GPtrArray *
hs_journal_folder_scan (void)
{
  GPtrArray *found = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_journal_info_free);
  g_autofree char *folder = hs_journal_folder ();
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;)
    {
      const char *dot = strchr (name, '.');
      g_autofree char *id = dot != NULL ? g_strndup (name, (size_t) (dot - name)) : NULL;

      if (id == NULL || !hs_journal_id_is_valid (id))
        continue;
      for (HsJournalState state = 0; state < HS_JOURNAL_N_STATES; state++)
        if (strcmp (dot + 1, hs_journal_state_name (state)) == 0)
          {
            const HsJournalInfo info = { .id = g_strdup (id), .state = state };
            g_ptr_array_add (found, g_memdup2 (&info, sizeof info));
          }
    }
  g_ptr_array_sort (found, newest_first);
  return found;
}

gboolean
hs_journal_lock (int fd, GError **error)
{
  if (flock (fd, LOCK_EX | LOCK_NB) == 0)
    return TRUE;
  /* Without a lock, a running batch could not be told from an interrupted one. */
  return errno == EWOULDBLOCK ? hs_fail (error, HS_ERROR_LOCKED, _ ("this batch is still running"))
                              : hs_fail_errno (error, _ ("cannot lock the journal"));
}

gboolean
hs_journal_delete (const char *id, HsJournalState state, GError **error)
{
  g_autofree char *path = hs_journal_path (id, hs_journal_state_name (state));
  g_autofree char *times = hs_journal_path (id, HS_JOURNAL_TIMES);
  const int fd = open (path, O_RDWR | O_CLOEXEC);

  if (fd < 0)
    return hs_fail_errno (error, _ ("cannot delete the journal"));

  const gboolean deleted =
      hs_journal_lock (fd, error)
      && (unlink (path) == 0 || hs_fail_errno (error, _ ("cannot delete the journal")));
  if (deleted)
    unlink (times);
  close (fd);
  return deleted;
}

void
hs_journal_folder_prune (void)
{
  g_autoptr (GPtrArray) all = hs_journal_folder_scan ();
  uint64_t count = 0, bytes = 0;

  for (guint i = 0; i < all->len; i++)
    {
      const HsJournalInfo *info = all->pdata[i];
      g_autofree char *path = hs_journal_path (info->id, hs_journal_state_name (info->state));
      struct stat status;

      if (hs_journal_state_is_unfinished (info->state) || stat (path, &status) != 0)
        continue;

      const int64_t age = g_get_real_time () - status.st_mtime * G_TIME_SPAN_SECOND;
      gboolean stale = age > PLAN_GRACE;
      if (info->state != HS_JOURNAL_PLANNING)
        {
          count++;
          bytes += (uint64_t) status.st_size;
          stale =
              count > ALWAYS_KEPT && (count > MAX_KEPT || bytes > MAX_KEPT_BYTES || age > MAX_AGE);
        }
      if (stale)
        hs_journal_delete (info->id, info->state, NULL);
    }
}
