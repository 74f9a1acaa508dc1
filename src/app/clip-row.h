#pragma once

#include "app/check-badge.h"
#include "clip/clip.h"

#include <gtk/gtk.h>

/* One clip in the side pane. Rows that all have a subfolder, or all have none, are equally tall. */
#define HS_TYPE_CLIP_ROW (hs_clip_row_get_type ())
G_DECLARE_FINAL_TYPE (HsClipRow, hs_clip_row, HS, CLIP_ROW, GtkBox)

/* @subfolder is printable, or NULL. While @preview is NULL, a sequence keeps the one that it had.
 */
void hs_clip_row_show (HsClipRow *self, const HsClip *clip, const char *subfolder,
                       const HsPreview *preview);

/* After hs_clip_row_show(). @result is NULL unless the whole clip has been checked. */
void hs_clip_row_show_check (HsClipRow *self, const HsClipCheck *result);

void hs_clip_row_set_selected (HsClipRow *self, gboolean selected);
