#pragma once

#include "app/output-dialog.h"
#include "color/space.h"

/* Takes @frame_choices. The layer, the pair of eyes and @space start as they are on show. */
HsOutputDialog *hs_export_dialog_open (GtkWindow *parent, HsSession *session,
                                       HsFrameChoices *frame_choices, HsSpace space);
