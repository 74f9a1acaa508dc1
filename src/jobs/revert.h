#pragma once

#include "jobs/batch.h"
#include "jobs/journal.h"

/* Undoing batches, and mending what an interrupted one left. All of it waits on disks. */

typedef struct
{
  const char *id;
  const char *folder;       /* where the journal's folder is now; NULL if it has not moved */
  gboolean ignore_times;    /* know frames by their contents alone */
  HsBatchReportFunc report; /* of each frame that is left alone or fails; may be NULL */
  void *data;
  HsProgress *progress; /* may be NULL */
  HsBatchTickFunc tick; /* may be NULL */
} HsRevertRequest;

/* Gives the frames their old bytes and times. One that has changed since, or cannot be written,
 * counts as HS_BATCH_FAILED and does not stop the rest. It can be run again. */
gboolean hs_revert (const HsRevertRequest *request, HsBatchResult *result, GError **error);

/* Makes each frame of an interrupted batch wholly old or wholly new, and deletes its temporary
 * files. If a frame is out of reach this fails, and the journal stays unfinished. @n_mended is the
 * number of torn frames. */
gboolean hs_recover (const char *id, const char *folder, uint64_t *n_mended, GError **error);

/* hs_recover() for every interrupted batch, with a line for each in @notes, which may be NULL.
 * FALSE if one stays unfinished. */
gboolean hs_recover_all (GPtrArray *notes);

/* An array of HsJournalInfo, newest first. @notes (may be NULL) tells of those that cannot be read.
 */
GPtrArray *hs_revert_list (GPtrArray *notes);

/* Deletes a journal, even an unfinished one. */
gboolean hs_revert_forget (const char *id, GError **error);
