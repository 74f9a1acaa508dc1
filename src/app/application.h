#pragma once

#include <adwaita.h>

/* One process has one window, so that a fault in one frame's window cannot cost another's edits. */
#define HS_TYPE_APPLICATION (hs_application_get_type ())
G_DECLARE_FINAL_TYPE (HsApplication, hs_application, HS, APPLICATION, AdwApplication)

GApplication *hs_application_new (void);
