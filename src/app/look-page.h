#pragma once

#include "app/look-state.h"

#include <gtk/gtk.h>

/* The inspector's page for the CDL, the LUT and the gamut compression. */
#define HS_TYPE_LOOK_PAGE (hs_look_page_get_type ())
G_DECLARE_FINAL_TYPE (HsLookPage, hs_look_page, HS, LOOK_PAGE, GtkBox)

GtkWidget *hs_look_page_new (HsLookState *looks);
