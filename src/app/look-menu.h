#pragma once

#include "app/view-options.h"

/* The View menu's section of views and displays. It follows the config while @owner lives. */
GMenuModel *hs_look_menu_new (HsViewOptions *options, GObject *owner);

/* Adds "ocio-look", and a "view" and a "display" that also take "ocio:NAME" for a config's, and the
 * id of an ACES 2.0 output. */
void hs_look_menu_add_actions (HsViewOptions *options, GActionMap *map);
