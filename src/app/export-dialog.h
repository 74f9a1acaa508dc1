#pragma once

#include "app/output-dialog.h"
#include "color/space.h"

/* Takes @scopes. The layer, the pair of eyes and @space start as they are on show. */
HsOutputDialog *hs_export_dialog_open (GtkWindow *parent, HsSession *session, HsScopes *scopes,
                                       HsSpace space);
