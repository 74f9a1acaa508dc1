#pragma once

#include "render/viewport.h"

#include <gtk/gtk.h>

/* Where a widget's top left is on its monitor, in device pixels. Wayland does not tell where a
 * window is, so there it is counted from the window's surface, which is right in full screen. */
HsPoint hs_screen_origin (GtkWidget *widget);
