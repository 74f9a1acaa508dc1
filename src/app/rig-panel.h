#pragma once

#include "app/session.h"
#include "app/view-options.h"

#include <gtk/gtk.h>

/* What differs between the two eyes on show. It hides itself while there are none. */
#define HS_TYPE_RIG_PANEL (hs_rig_panel_get_type ())
G_DECLARE_FINAL_TYPE (HsRigPanel, hs_rig_panel, HS, RIG_PANEL, GtkBox)

void hs_rig_panel_bind (HsRigPanel *self, HsSession *session, HsViewOptions *options);
