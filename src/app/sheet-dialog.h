#pragma once

#include "app/output-dialog.h"

/* Writes a PDF contact sheet. Takes @scopes. */
HsOutputDialog *hs_sheet_dialog_open (GtkWindow *parent, HsScopes *scopes);
