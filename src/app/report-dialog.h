#pragma once

#include "app/output-dialog.h"

/* Takes @scopes. */
HsOutputDialog *hs_report_dialog_open (GtkWindow *parent, HsSession *session, HsScopes *scopes);
