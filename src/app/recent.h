#pragma once

#include <gio/gio.h>

/* The frames that were opened lately, in the desktop's own list. */

void hs_recent_add (const char *path);

/* Fills @menu with items for the action "win.open-uri". */
void hs_recent_fill_menu (GMenu *menu);
