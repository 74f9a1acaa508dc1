#pragma once

#include "jobs/report.h"

/* An HsReportMaker for a contact sheet: a PDF with a picture and the main facts of each clip. Of
 * the options it uses `check_every_frame` and `trouble`. */
gboolean hs_sheet_stream (const GArray *spans, const HsReportOptions *options, HsReportSink sink,
                          void *data, GPtrArray *notes, HsProgress *progress, GError **error);
