#pragma once

#include "app/check-page.h"
#include "app/scope.h"

/* Asks what to fix, and fixes it on the page's job bar. Takes @scopes. */
void hs_fix_dialog_open (GtkWindow *parent, HsCheckPage *page, HsScopes *scopes);
