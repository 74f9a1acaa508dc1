#pragma once

#include "clip/clip.h"
#include "jobs/batch-changes.h"

#include <gtk/gtk.h>

/* One change in the list of Edit Many Frames. Signals: "changed" and "removed". */
#define HS_TYPE_BATCH_ROW (hs_batch_row_get_type ())
G_DECLARE_FINAL_TYPE (HsBatchRow, hs_batch_row, HS, BATCH_ROW, GtkBox)

/* The names of @header are offered, with the standard ones. @change may be NULL. */
GtkWidget *hs_batch_row_new (const HsAttributes *header, const HsChange *change);

/* Replaces the value, unless the user has changed the row. */
void hs_batch_row_offer (HsBatchRow *self, const char *text);

/* Adds nothing if the row is blank, and is FALSE if it is half filled in. A frame to copy from may
 * be given by its number in @clip. */
gboolean hs_batch_row_add_to (HsBatchRow *self, const HsClip *clip, GArray *changes);
