#pragma once

#include "app/session.h"
#include "app/view-options.h"

#include <gtk/gtk.h>

/* How the pixels of the pair on show differ. It measures only while it is mapped and the clip is
 * paused, and is empty without a pair. */
#define HS_TYPE_DIFFERENCE_PANEL (hs_difference_panel_get_type ())
G_DECLARE_FINAL_TYPE (HsDifferencePanel, hs_difference_panel, HS, DIFFERENCE_PANEL, GtkBox)

void hs_difference_panel_bind (HsDifferencePanel *self, HsSession *session, HsViewOptions *options);
