#pragma once

#include "clip/clip.h"
#include "clip/counting.h"
#include "jobs/report-columns.h"

/* What one column holds along the frames of a row. */
typedef struct
{
  HsReportCell first;
  HsReportCell last;
  HsReportCell other; /* the first that differs from `first` */
  HsReportCell least; /* these two among its numbers */
  HsReportCell most;
  gboolean varies;
  gboolean has_text; /* some value is not a number */
  gboolean has_gap;  /* some frame has no value */
} HsCourseOfCells;

/* One frame, or some frames of a clip, summed up. Its size does not depend on how many. */
typedef struct
{
  const GArray *columns;
  const HsClip *clip;
  uint32_t first_index;
  uint32_t n_frames;
  uint32_t n_read;
  uint32_t n_damaged;
  uint32_t n_breaks; /* in the timecode */
  int64_t first_break;
  char *container_damage;
  char *cause; /* of the first frame that is unreadable or damaged */
  int64_t width;
  int64_t height;
  HsRational rate;
  HsCounting counting;
  HsTiming start; /* of the first frame that has a timecode, and of the latest */
  HsTiming end;
  int64_t start_number;
  int64_t end_number;
  HsCourseOfCells *cells;
} HsReportRow;

HsReportRow *hs_report_row_new (const GArray *columns, const HsClip *clip, uint32_t first_index);
void hs_report_row_free (HsReportRow *self);

/* Adds the next frame. */
void hs_report_row_add (HsReportRow *self, const HsFrameFacts *facts);

/* Fills in the columns that are of the row as a whole. */
void hs_report_row_finish (HsReportRow *self);

int64_t hs_report_row_first (const HsReportRow *self);
int64_t hs_report_row_last (const HsReportRow *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsReportRow, hs_report_row_free)
