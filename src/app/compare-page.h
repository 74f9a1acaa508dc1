#pragma once

#include "app/session.h"
#include "app/view-options.h"

#include <gtk/gtk.h>

/* The page on which a second clip is chosen and lined up, above the panels that measure the pair.
 */
#define HS_TYPE_COMPARE_PAGE (hs_compare_page_get_type ())
G_DECLARE_FINAL_TYPE (HsComparePage, hs_compare_page, HS, COMPARE_PAGE, GtkBox)

void hs_compare_page_bind (HsComparePage *self, HsSession *session, HsViewOptions *options);
