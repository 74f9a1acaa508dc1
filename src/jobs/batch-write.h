#pragma once

#include "jobs/batch.h"
#include "jobs/journal.h"

/* Takes the frames of a journal from old to new, or back. */
typedef struct
{
  HsJournal *journal; /* unfinished, and at its first record */
  gboolean undo;
  gboolean ignore_times;
  gboolean keep_going;
  gboolean stays_unfinished; /* a frame of an earlier run may still be torn */
  HsBatchReportFunc report;  /* of failures; may be NULL */
  void *data;
  HsProgress *progress;
  HsBatchTickFunc tick;
  HsBatchResult *result; /* its counts are added to */
} HsBatchWrite;

/* Leaves the journal in the state that it earned: still unfinished only if a frame may be torn. */
gboolean hs_batch_write (const HsBatchWrite *job, GError **error);
