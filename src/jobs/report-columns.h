#pragma once

#include "clip/timing.h"

/* What a report can tell of a frame, under names that are the same for every format. */

#define HS_CELL_ASSUMED " (assumed)" /* after a colour space that the file does not name */

typedef enum
{
  HS_COLUMN_ATTRIBUTE, /* the first of `sources` that the frame has */
  HS_COLUMN_DATE,
  HS_COLUMN_FORMAT,
  HS_COLUMN_WIDTH,
  HS_COLUMN_HEIGHT,
  HS_COLUMN_COLOR_SPACE,
  HS_COLUMN_EYES,
  HS_COLUMN_RATE,

  /* The rest are of a row as a whole, and not of its frames. */
  HS_COLUMN_PATH,
  HS_COLUMN_CLIP,
  HS_COLUMN_FIRST,
  HS_COLUMN_LAST,
  HS_COLUMN_FRAMES,
  HS_COLUMN_MISSING,
  HS_COLUMN_START,
  HS_COLUMN_END,
  HS_COLUMN_PROBLEM,
} HsColumnKind;

typedef enum
{
  HS_REPORT_PER_FRAME = 1 << 0,
  HS_REPORT_PER_CLIP = 1 << 1
} HsReportRows;

enum
{
  HS_MAX_COLUMN_SOURCES = 4
};

typedef struct
{
  const char *name;  /* public */
  const char *title; /* not yet translated; NULL for an attribute that is chosen by its own name */
  HsColumnKind kind;
  HsReportRows suits;
  HsReportRows usual; /* where it is a default */
  const char *sources[HS_MAX_COLUMN_SOURCES];
} HsColumn;

const HsColumn *hs_columns_all (size_t *count);

/* A new array of HsColumn from a list with commas, in which "default" and "all" stand for several
 * and any name that is not a column's is an attribute's. NULL is "default". */
GArray *hs_columns_parse (const char *list, HsReportRows rows, GError **error);

typedef struct
{
  char *text; /* NULL if there is no value; not printable */
  gboolean numeric;
  double number;
} HsReportCell;

void hs_report_cell_clear (HsReportCell *self);

/* Takes @text. */
static inline HsReportCell
hs_report_cell_text (char *text)
{
  return (HsReportCell){ text };
}

HsReportCell hs_report_cell_integer (int64_t value);

/* What a report needs of one frame's header. */
typedef struct
{
  GError *error; /* it cannot be read, and all else is empty */
  char *container_damage;
  char *damage;
  HsTiming timing;
  int64_t width;
  int64_t height;
  HsReportCell *cells; /* one a column; empty from HS_COLUMN_PATH on */
  guint n_cells;
} HsFrameFacts;

void hs_frame_facts_read (HsFrameFacts *self, const char *path, const GArray *columns);
void hs_frame_facts_clear (HsFrameFacts *self);
