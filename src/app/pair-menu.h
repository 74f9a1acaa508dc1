#pragma once

#include "app/canvas.h"

/* The popover that says how two eyes or two clips are shown. */
#define HS_TYPE_PAIR_MENU (hs_pair_menu_get_type ())
G_DECLARE_FINAL_TYPE (HsPairMenu, hs_pair_menu, HS, PAIR_MENU, GtkPopover)

GtkWidget *hs_pair_menu_new (HsCanvas *canvas, HsViewOptions *options);
