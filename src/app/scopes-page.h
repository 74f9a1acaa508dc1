#pragma once

#include "app/scopes-meter.h"

#include <gtk/gtk.h>

/* The inspector's page of scopes. It measures only while it is in sight. */
#define HS_TYPE_SCOPES_PAGE (hs_scopes_page_get_type ())
G_DECLARE_FINAL_TYPE (HsScopesPage, hs_scopes_page, HS, SCOPES_PAGE, GtkBox)

GtkWidget *hs_scopes_page_new (HsSession *session, HsViewOptions *options);
