#include "jobs/revert.h"

#include "base/text.h"
#include "cli/arguments.h"
#include "cli/batches.h"
#include "cli/commands.h"
#include "jobs/journal-folder.h"

static HsExit
list_batches (void)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GPtrArray) batches = hs_revert_list (notes);

  for (guint i = 0; i < batches->len; i++)
    {
      const HsJournalInfo *info = batches->pdata[i];
      g_autofree char *folder = hs_text_from_path (info->folder);
      g_autofree char *title = hs_text_printable (info->title);

      hs_cli_print ("%s\t%s\t%" G_GUINT64_FORMAT "\t%s\t%s\n", info->id,
                    hs_journal_state_name (info->state), info->n_frames, folder, title);
    }
  hs_cli_flush ();
  hs_cli_say_notes (NULL, notes);
  return notes->len == 0 ? HS_EXIT_FINE : HS_EXIT_REFUSED;
}

/* It opens no journal, so a damaged one is not passed over for an older batch. */
static char *
newest_not_undone (void)
{
  g_autoptr (GPtrArray) batches = hs_journal_folder_scan ();

  for (guint i = 0; i < batches->len; i++)
    {
      const HsJournalInfo *info = batches->pdata[i];
      if (info->state != HS_JOURNAL_UNDONE && info->state != HS_JOURNAL_PLANNING)
        return g_strdup (info->id);
    }
  return NULL;
}

static void
report_frame (const HsBatchFrame *frame, void *data)
{
  HsExit *status = data;
  const HsExit found = g_error_matches (frame->error, HS_ERROR, HS_ERROR_CHANGED_ON_DISK)
                           ? HS_EXIT_FOUND
                           : HS_EXIT_REFUSED;

  hs_cli_say (NULL, "%s", frame->error->message);
  *status = MAX (*status, found);
}

static HsExit
undo (const char *id, const char *folder, gboolean ignore_times)
{
  g_autoptr (GError) error = NULL;
  HsProgress progress = { NULL };
  HsExit status = HS_EXIT_FINE;
  HsBatchResult result;
  const HsRevertRequest request = { id,      folder,    ignore_times,     report_frame,
                                    &status, &progress, hs_cli_batch_tick };

  hs_cli_batch_begin (&progress);
  if (!hs_revert (&request, &result, &error))
    status = hs_cli_refuse (error);
  if (result.id[0] != '\0')
    hs_cli_print (_ ("%s: %u restored, %u already as before, %u left alone\n"), result.id,
                  (guint) hs_batch_result_changed (&result),
                  (guint) result.counts[HS_BATCH_UNCHANGED],
                  (guint) result.counts[HS_BATCH_FAILED]);
  hs_cli_flush ();
  hs_cli_batch_end (&progress);
  return status;
}

static HsExit
recover (const char *id, const char *folder)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_autoptr (GError) error = NULL;
  uint64_t n_mended;

  if (id == NULL)
    {
      const gboolean mended = hs_recover_all (notes);
      hs_cli_say_notes (NULL, notes);
      return mended ? HS_EXIT_FINE : HS_EXIT_REFUSED;
    }
  if (!hs_recover (id, folder, &n_mended, &error))
    return hs_cli_refuse (error);
  hs_cli_print (_ ("%s: every frame is whole; %u had to be restored\n"), id, (guint) n_mended);
  return HS_EXIT_FINE;
}

HsExit
hs_cli_revert (char **words)
{
  g_autofree char *folder = NULL;
  gboolean list = FALSE, mend = FALSE, forget = FALSE, ignore_times = FALSE;
  const GOptionEntry options[] = {
    { "list", 0, 0, G_OPTION_ARG_NONE, &list, N_ ("List the batches, newest first") },
    { "folder", 0, 0, G_OPTION_ARG_FILENAME, &folder,
      N_ ("Where the batch’s folder is now, if it has moved"), N_ ("PATH") },
    { "ignore-times", 0, 0, G_OPTION_ARG_NONE, &ignore_times,
      N_ ("Also restore frames whose modification time alone has changed") },
    { "recover", 0, 0, G_OPTION_ARG_NONE, &mend,
      N_ ("Only mend what an interrupted batch left half written") },
    { "forget", 0, 0, G_OPTION_ARG_NONE, &forget,
      N_ ("Delete the batch’s journal, and change no frame") },
    { NULL },
  };
  const HsCliSyntax syntax = {
    _ ("[JOB]"),
    _ ("Undoes a batch of edits: JOB, or else the newest that is not undone.\nA frame that has "
       "changed since is left alone and named."),
    options, .paths_optional = TRUE
  };
  g_autoptr (GError) error = NULL;
  HsExit status;
  g_auto (GStrv) jobs = hs_cli_parse (&syntax, words, &status);

  if (jobs == NULL)
    return status;
  if (g_strv_length (jobs) > (list ? 0 : 1) || list + mend + forget > 1)
    return hs_cli_misuse (
        words[0], _ ("give one JOB at most, and one of --list, --recover and --forget at most"));
  if (jobs[0] == NULL && (forget || (mend && folder != NULL)))
    return hs_cli_misuse (words[0], _ ("name the JOB; --list shows them"));
  if (list)
    return list_batches ();
  if (forget)
    return hs_revert_forget (jobs[0], &error) ? HS_EXIT_FINE : hs_cli_refuse (error);
  if (mend)
    return recover (jobs[0], folder);

  g_autofree char *id = jobs[0] != NULL ? g_strdup (jobs[0]) : newest_not_undone ();
  if (id != NULL)
    return undo (id, folder, ignore_times);
  hs_cli_say (NULL, _ ("there is no batch to undo"));
  return HS_EXIT_REFUSED;
}
