#pragma once

#include "app/output-dialog.h"

/* Writes a PDF contact sheet. Takes @frame_choices. */
HsOutputDialog *hs_sheet_dialog_open (GtkWindow *parent, HsFrameChoices *frame_choices);
