#pragma once

#include "app/check-page.h"
#include "app/frame-choices.h"

/* Asks what to fix, and fixes it on the page's job bar. Takes @frame_choices. */
void hs_fix_dialog_open (GtkWindow *parent, HsCheckPage *page, HsFrameChoices *frame_choices);
