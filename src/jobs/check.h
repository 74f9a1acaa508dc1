#pragma once

#include "jobs/check-clip.h"
#include "jobs/progress.h"

/* Checks many files, one a thread, and hands over their verdicts in order. */
typedef struct
{
  uint64_t count;

  /* Runs on several threads at once. */
  HsVerdict *(*check) (uint64_t index, void *data, GError **error);

  /* Runs on any thread, for one file at a time, with a verdict or an error. FALSE stops the run. */
  gboolean (*take) (uint64_t index, HsVerdict *verdict, const GError *error, void *data);

  void *data;
  gboolean low_priority;
} HsCheckRun;

void hs_check_run (const HsCheckRun *run);

/* Checks an MXF file, and those of its frames that lie in a range. */
typedef struct
{
  const HsClip *clip;
  int64_t first;
  int64_t last;
  HsProgress *progress;                      /* its `done` counts the frames */
  void (*tick) (const HsProgress *progress); /* after each frame, on any thread; may be NULL */
  const atomic_bool *hold;                   /* may be NULL */
  gboolean low_priority;
} HsReelRun;

/* The result is finished. Errors name the file. */
HsClipCheck *hs_check_reel (const HsReelRun *run, GError **error);

/* Checks the frames of @spans (of HsSpan) at a low priority, and returns an HsClipCheck for each
 * span; NULL if cancelled. While @hold, which may be NULL, is set, it starts on no further frame.
 */
GPtrArray *hs_check_spans (const GArray *spans, HsProgress *progress, const atomic_bool *hold,
                           GError **error);
