#pragma once

#include "app/frame-choices.h"

#include <adwaita.h>

#define HS_TYPE_BATCH_DIALOG (hs_batch_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HsBatchDialog, hs_batch_dialog, HS, BATCH_DIALOG, AdwWindow)

/* Edit Many Frames. Takes @frame_choices. It starts with the unsaved edits of the frame on show,
 * which must have an editor. */
GtkWindow *hs_batch_dialog_new (GtkWindow *parent, HsSession *session,
                                HsFrameChoices *frame_choices);
