#pragma once

#include "app/look-state.h"
#include "app/session.h"

#include <adwaita.h>

#define HS_TYPE_PREFERENCES (hs_preferences_get_type ())
G_DECLARE_FINAL_TYPE (HsPreferences, hs_preferences, HS, PREFERENCES, AdwPreferencesWindow)

GtkWindow *hs_preferences_new (GtkWindow *parent, HsSession *session, HsLookState *looks);
