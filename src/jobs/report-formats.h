#pragma once

#include "jobs/report-row.h"

typedef enum
{
  HS_REPORT_CSV,
  HS_REPORT_ALE,
  HS_REPORT_JSON,
  HS_N_REPORT_FORMATS
} HsReportFormat;

/* "csv", "ale" or "json", which is also the extension; and the name for people. */
const char *hs_report_format_id (HsReportFormat format);
const char *hs_report_format_title (HsReportFormat format);

/* Turns rows into text, one at a time. */
typedef struct
{
  HsReportFormat format;
  const GArray *columns;
  gboolean byte_order_mark; /* for CSV */
  HsRational assumed_rate;  /* for an ALE of frames that give none; n is 0 for 24 */
  GString *text;            /* for the caller to take away */

  uint64_t n_rows;
  HsRational first_rate;
} HsReportWriter;

/* For ALE, adds the column that Tape comes from, and fails if there are too many. */
gboolean hs_report_prepare_columns (HsReportFormat format, GArray *columns, GError **error);

void hs_report_write_row (HsReportWriter *self, const HsReportRow *row, GPtrArray *notes);
void hs_report_write_end (HsReportWriter *self);
