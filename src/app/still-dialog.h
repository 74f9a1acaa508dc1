#pragma once

#include "app/output-dialog.h"
#include "app/still-options.h"

/* Takes @scopes, and copies what @job points to. Format, size and burn-ins are kept in @settings.
 */
HsOutputDialog *hs_still_dialog_open (GtkWindow *parent, HsSession *session, HsScopes *scopes,
                                      const HsStillJob *job, GSettings *settings);
