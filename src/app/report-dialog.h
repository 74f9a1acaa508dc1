#pragma once

#include "app/output-dialog.h"

/* Takes @frame_choices. */
HsOutputDialog *hs_report_dialog_open (GtkWindow *parent, HsSession *session,
                                       HsFrameChoices *frame_choices);
