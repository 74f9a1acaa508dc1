#include "jobs/revert.h"

#include "base/text.h"
#include "jobs/batch-record.h"
#include "jobs/batch-write.h"
#include "jobs/journal-folder.h"

#include <errno.h>
#include <unistd.h>

static void
delete_temporary (const HsJournal *journal, const HsJournalRecord *record)
{
  g_autofree char *folder = g_path_get_dirname (record->path);
  g_autofree char *name = hs_record_temporary_name (record, hs_journal_info (journal)->id);
  g_autofree char *path = g_build_filename (folder, name, NULL);

  unlink (path);
}

static gboolean
mend_torn (const HsJournalRecord *record, uint64_t *n_mended, GError **error)
{
  g_autoptr (HsSource) file = hs_source_open_for_patching (record->path, error);
  HsFound found;

  if (file == NULL || !hs_record_compare (record, file, &found, error))
    return FALSE;
  if (found != HS_FOUND_TORN)
    return TRUE;
  if (!hs_write_at (file->fd, 0, g_bytes_get_data (record->old_header, NULL),
                    g_bytes_get_size (record->old_header), error))
    return FALSE;
  futimens (file->fd, (const struct timespec[]){ { .tv_nsec = UTIME_OMIT },
                                                 hs_file_time_split (record->old_time) });
  ++*n_mended;
  return fsync (file->fd) == 0 || hs_fail_errno (error, _ ("cannot write the file"));
}

static gboolean
mend_frame (const HsJournal *journal, const HsJournalRecord *record, uint64_t *n_mended,
            GError **error)
{
  HsFound found;

  delete_temporary (journal, record);
  /* A time is noted only after the flush. */
  if (hs_journal_info (journal)->state == HS_JOURNAL_EDITING
      && hs_journal_new_time (journal, record->index) != 0)
    return TRUE;

  g_autoptr (HsSource) source = hs_source_open (record->path, error);
  if (source == NULL)
    return FALSE;
  if (!hs_record_fits (record))
    return TRUE;
  if (!hs_record_compare (record, source, &found, error))
    return FALSE;
  /* Another card may be mounted in the place of the one with the torn frame. */
  if (found == HS_FOUND_OTHER)
    return hs_fail (error, HS_ERROR_CHANGED_ON_DISK,
                    _ ("this is not the frame that was being edited"));
  if (found == HS_FOUND_TORN)
    return mend_torn (record, n_mended, error);
  /* After a kill it may be whole only in memory. */
  return fsync (source->fd) == 0 || errno == EINVAL || errno == EROFS
         || hs_fail_errno (error, _ ("cannot write the file"));
}

/* Goes on after a frame that is out of reach, and gives the first such in @unreached. */
static gboolean
mend_frames (HsJournal *journal, uint64_t *n_mended, GError **unreached, GError **error)
{
  for (uint64_t i = 0; i < hs_journal_info (journal)->n_frames; i++)
    {
      g_autoptr (HsJournalRecord) record = hs_journal_next (journal, error);
      GError **cause = *unreached == NULL ? unreached : NULL;

      if (record == NULL)
        return FALSE;
      if (!mend_frame (journal, record, n_mended, cause))
        hs_error_name_file (cause, record->path);
    }
  hs_journal_rewind (journal);
  return TRUE;
}

gboolean
hs_recover (const char *id, const char *folder, uint64_t *n_mended, GError **error)
{
  g_autoptr (HsJournal) journal = hs_journal_open (id, error);
  g_autoptr (GError) unreached = NULL;

  *n_mended = 0;
  if (journal == NULL)
    return FALSE;

  const HsJournalState state = hs_journal_info (journal)->state;
  if (!hs_journal_state_is_unfinished (state))
    return TRUE;
  hs_journal_relocate (journal, folder);
  if (!mend_frames (journal, n_mended, &unreached, error))
    return FALSE;
  if (unreached == NULL)
    return hs_journal_set_state (
        journal, state == HS_JOURNAL_EDITING ? HS_JOURNAL_STOPPED : HS_JOURNAL_PARTLY_UNDONE,
        error);
  g_propagate_error (error, g_steal_pointer (&unreached));
  return FALSE;
}

gboolean
hs_recover_all (GPtrArray *notes)
{
  gboolean mended = TRUE;
  g_autoptr (GPtrArray) all = hs_journal_folder_scan ();

  for (guint i = 0; i < all->len; i++)
    {
      const HsJournalInfo *info = all->pdata[i];
      g_autoptr (GError) error = NULL;
      uint64_t n_mended;

      if (!hs_journal_state_is_unfinished (info->state))
        continue;
      if (!hs_recover (info->id, NULL, &n_mended, &error))
        {
          if (g_error_matches (error, HS_ERROR, HS_ERROR_LOCKED)
              || g_error_matches (error, HS_ERROR, HS_ERROR_GONE))
            continue;
          mended = FALSE;
          hs_notes_add (
              notes, _ ("batch %s was interrupted, and its frames cannot all be checked yet: %s"),
              info->id, error->message);
        }
      else if (n_mended == 0)
        hs_notes_add (notes,
                      _ ("batch %s was interrupted; each of its frames is wholly old or wholly "
                         "new, and it can be undone"),
                      info->id);
      else
        hs_notes_add (notes,
                      ngettext ("batch %s was interrupted; %u half-written frame has its old "
                                "header again, and the rest can be undone",
                                "batch %s was interrupted; %u half-written frames have their old "
                                "headers again, and the rest can be undone",
                                n_mended),
                      info->id, (guint) n_mended);
    }
  return mended;
}

gboolean
hs_revert (const HsRevertRequest *request, HsBatchResult *result, GError **error)
{
  HsProgress unwatched = { NULL };
  g_autoptr (HsJournal) journal = hs_journal_open (request->id, error);
  g_autoptr (GError) unreached = NULL;
  uint64_t n_mended = 0;

  *result = (HsBatchResult){ 0 };
  if (journal == NULL)
    return FALSE;
  g_strlcpy (result->id, request->id, sizeof result->id);
  hs_journal_relocate (journal, request->folder);
  if (hs_journal_state_is_unfinished (hs_journal_info (journal)->state)
      && !mend_frames (journal, &n_mended, &unreached, error))
    return FALSE;
  if (!hs_journal_set_state (journal, HS_JOURNAL_UNDOING, error))
    return FALSE;

  const HsBatchWrite job = { .journal = journal,
                             .undo = TRUE,
                             .ignore_times = request->ignore_times,
                             .keep_going = TRUE,
                             .stays_unfinished = unreached != NULL,
                             .report = request->report,
                             .data = request->data,
                             .progress = request->progress != NULL ? request->progress : &unwatched,
                             .tick = request->tick,
                             .result = result };
  const gboolean ended = hs_batch_write (&job, error);
  result->counts[HS_BATCH_PATCHED] += n_mended;
  result->counts[HS_BATCH_UNCHANGED] -= MIN (n_mended, result->counts[HS_BATCH_UNCHANGED]);
  return ended;
}

GPtrArray *
hs_revert_list (GPtrArray *notes)
{
  g_autoptr (GPtrArray) all = hs_journal_folder_scan ();
  GPtrArray *list = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_journal_info_free);

  for (guint i = 0; i < all->len; i++)
    {
      const HsJournalInfo *named = all->pdata[i];
      g_autoptr (GError) error = NULL;
      HsJournalInfo *info = named->state != HS_JOURNAL_PLANNING
                                ? hs_journal_peek (named->id, named->state, &error)
                                : NULL;

      if (info != NULL)
        g_ptr_array_add (list, info);
      else if (error != NULL && !g_error_matches (error, HS_ERROR, HS_ERROR_GONE))
        hs_notes_add (notes, "%s", error->message);
    }
  return list;
}

gboolean
hs_revert_forget (const char *id, GError **error)
{
  g_autoptr (GPtrArray) all = hs_journal_folder_scan ();

  for (guint i = 0; i < all->len; i++)
    {
      const HsJournalInfo *info = all->pdata[i];
      if (strcmp (info->id, id) == 0)
        return hs_journal_delete (id, info->state, error);
    }
  return hs_fail (error, HS_ERROR_GONE, _ ("there is no batch “%s”"), id);
}
