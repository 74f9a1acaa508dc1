#pragma once

#include "app/session.h"
#include "app/view-options.h"

#include <adwaita.h>

#define HS_TYPE_WINDOW (hs_window_get_type ())
G_DECLARE_FINAL_TYPE (HsWindow, hs_window, HS, WINDOW, AdwApplicationWindow)

HsWindow *hs_window_new (GtkApplication *application, HsSession *session, HsViewOptions *options,
                         GSettings *settings);
