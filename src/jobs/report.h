#pragma once

#include "jobs/progress.h"
#include "jobs/report-formats.h"
#include "jobs/span.h"

/* The metadata of frames or clips as a table. It reads only headers, and holds only a few at a
 * time. */

typedef gboolean (*HsReportSink) (const char *text, size_t size, void *data, GError **error);

/* A frame that cannot be read, or is cut short (HS_ERROR_DAMAGED with @readable). It still has its
 * row. */
typedef void (*HsReportTrouble) (const GError *error, gboolean readable, void *data);

typedef struct HsReportOptions HsReportOptions;

/* Gives a report to @sink piece by piece. Adds to @notes what the reader should know, each thing
 * once. */
typedef gboolean (*HsReportMaker) (const GArray *spans, const HsReportOptions *options,
                                   HsReportSink sink, void *data, GPtrArray *notes,
                                   HsProgress *progress, GError **error);

struct HsReportOptions
{
  HsReportFormat format;
  HsReportRows rows;
  const char *columns; /* for hs_columns_parse() */
  gboolean byte_order_mark;
  HsRational assumed_rate;
  HsReportTrouble trouble; /* runs on the caller's thread, in frame order */
  void *data;
  HsReportMaker maker;        /* for hs_report_save(); NULL for a table */
  gboolean check_every_frame; /* on a contact sheet, rather than the first of each clip */
};

/* The HsReportMaker of a table. */
gboolean hs_report_stream (const GArray *spans, const HsReportOptions *options, HsReportSink sink,
                           void *data, GPtrArray *notes, HsProgress *progress, GError **error);

/* A new array with an HsReportRow for each span that has frames. It borrows @spans and @columns. Of
 * @options only `trouble` is used. */
GPtrArray *hs_report_clips (const GArray *spans, const GArray *columns,
                            const HsReportOptions *options, HsProgress *progress, GError **error);

/* Writes the file whole or not at all, and never over a frame. Without @replace, one that exists is
 * HS_ERROR_EXISTS. */
gboolean hs_report_save (const GArray *spans, const HsReportOptions *options, const char *path,
                         gboolean replace, GPtrArray *notes, HsProgress *progress, GError **error);
