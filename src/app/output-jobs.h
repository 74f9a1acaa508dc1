#pragma once

#include "app/output-dialog.h"
#include "jobs/convert.h"
#include "jobs/report.h"

/* The steps that the jobs of several output dialogs share. None touches a widget. */

/* The first and the last of the @count files that @spans would give, a line each. */
char *hs_output_names (const GArray *spans, const char *destination, uint64_t count,
                       gboolean whole_clips);

/* Which frame of the other clip goes with each of the clip on show. */
typedef struct
{
  int64_t offset; /* of its numbers */
  gboolean stands_still;
} HsOutputLineup;

HsOutputLineup hs_output_lineup (HsSession *session);

/* Adds the frames of @span, each as the @eye of a pair with its frame of @other. With @other NULL
 * they stand alone. */
void hs_output_add_span (HsConversion *conversion, const HsSpan *span, const HsClip *other,
                         HsOutputLineup lineup, HsEye eye);

/* Says that nothing was written, and why. */
void hs_output_run_refuse (HsOutputRun *self, const GError *error);

/* Checks and runs @conversion, and lists its failures and notes; the headline is left to the
 * caller. Returns NULL if it was refused, or if the user must first be asked. */
const HsConvertResult *hs_output_run_convert (HsOutputRun *self, HsConversion *conversion,
                                              HsProgress *progress);

/* Saves a report, lists the frames that are damaged or unreadable, and counts them in @n_troubled.
 * The headline is left to the caller only if it returns TRUE. */
gboolean hs_output_run_report (HsOutputRun *self, HsReportOptions options, HsProgress *progress,
                               uint64_t *n_troubled);
