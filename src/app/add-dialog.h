#pragma once

#include "app/session.h"

#include <adwaita.h>

/* Adds a known attribute, or one of the user's own, to the inspected part. It emits "added" with
 * the name. */
#define HS_TYPE_ADD_DIALOG (hs_add_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HsAddDialog, hs_add_dialog, HS, ADD_DIALOG, AdwWindow)

GtkWindow *hs_add_dialog_new (GtkWindow *parent, HsSession *session);
