#pragma once

#include "jobs/batch-changes.h"
#include "jobs/batch.h"

/* One preview or batch of the window's, and what there is to show of it. */

typedef struct
{
  char *file;         /* printable */
  GPtrArray *changes; /* of HsAttributeChange; NULL if there was no such frame */
} HsBatchSample;

typedef struct
{
  GArray *spans;
  GArray *changes;
  uint32_t part;
  gboolean preview;
  gboolean keep_going;
  gboolean reserve;
  gboolean replace_wrong_digests;
  const char *watched; /* the path of a frame; borrowed */

  HsBatchResult result;
  GError *error;
  HsBatchSample first; /* of the frames that change */
  HsBatchSample last;
  GPtrArray *troubles; /* the first few */
  GPtrArray *notes;    /* the first few, each once */
  gboolean met_wrong_digest;
  gboolean took_watched; /* it is among the frames, and was not refused */
} HsBatchRun;

/* It shares both arrays. */
HsBatchRun *hs_batch_run_new (GArray *spans, GArray *changes);
void hs_batch_run_free (HsBatchRun *self);

/* Waits on disks. */
void hs_batch_run_work (HsBatchRun *self, HsProgress *progress);

uint64_t hs_batch_run_n_troubles (const HsBatchRun *self);

/* "40 to patch in place · 2 refused", or after the batch "40 patched in place". */
char *hs_batch_run_summary (const HsBatchRun *self);

/* A sentence on why a batch or its undoing ended early, or NULL if @error is. */
char *hs_batch_why_ended (const GError *error);

/* Adds the message to the first few. */
void hs_batch_keep_message (GPtrArray *messages, const char *message);

/* One to a line, and a count of those of @total that were not kept. */
char *hs_batch_join_messages (const GPtrArray *messages, uint64_t total);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsBatchRun, hs_batch_run_free)
