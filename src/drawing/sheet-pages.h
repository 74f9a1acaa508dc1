#pragma once

#include "drawing/sheet-entry.h"
#include "jobs/report.h"
#include "jobs/thumbnail.h"

/* The pages of a contact sheet, which go to a sink as they are drawn. */
typedef struct HsSheetPages HsSheetPages;

/* In pixels. */
enum
{
  HS_SHEET_THUMBNAIL_WIDTH = 528,
  HS_SHEET_THUMBNAIL_HEIGHT = 300,
};

/* Each page is headed by @title and @summary. */
HsSheetPages *hs_sheet_pages_new (const char *title, const char *summary, HsReportSink sink,
                                  void *data);
void hs_sheet_pages_free (HsSheetPages *self);

/* Finds the next clip its place. Call it for all before any is drawn, so that the pages can be
 * counted. Takes @lines. */
void hs_sheet_pages_plan (HsSheetPages *self, const char *name, GArray *lines);

/* Draws the next clip. @thumbnail may be NULL; @caption goes under it, or in its place. */
gboolean hs_sheet_pages_draw (HsSheetPages *self, const HsThumbnail *thumbnail, const char *caption,
                              GError **error);

gboolean hs_sheet_pages_finish (HsSheetPages *self, GPtrArray *notes, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsSheetPages, hs_sheet_pages_free)
