#pragma once

#include "jobs/check-clip.h"
#include "jobs/report-row.h"

/* What a contact sheet says of one clip. All text is printable, and of a bounded length. */

typedef enum
{
  HS_TONE_PLAIN,
  HS_TONE_GOOD,
  HS_TONE_BAD,
} HsSheetTone;

typedef struct
{
  const char *label;
  char *text;
  HsSheetTone tone;
} HsSheetLine;

/* The list for hs_columns_parse() that the rows must have been made with. */
const char *hs_sheet_columns (void);

/* A new array of HsSheetLine. What the clip does not tell has no line. @folder may be NULL. */
GArray *hs_sheet_lines_new (const HsReportRow *row, const HsClipCheck *check, const char *folder);
