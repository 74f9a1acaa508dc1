#pragma once

#include "app/output-dialog.h"
#include "app/still-options.h"

/* Takes @frame_choices, and copies what @job points to. Format, size and burn-ins are kept in
 * @settings.
 */
HsOutputDialog *hs_still_dialog_open (GtkWindow *parent, HsSession *session,
                                      HsFrameChoices *frame_choices, const HsStillJob *job,
                                      GSettings *settings);
