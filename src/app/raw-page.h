#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* The page on which ARRIRAW is developed otherwise than as shot. */
#define HS_TYPE_RAW_PAGE (hs_raw_page_get_type ())
G_DECLARE_FINAL_TYPE (HsRawPage, hs_raw_page, HS, RAW_PAGE, GtkBox)

/* Has @pages offer the page "raw" whenever ARRIRAW is on show. It is built when first needed. */
void hs_raw_page_offer (GtkStack *pages, HsSession *session);
