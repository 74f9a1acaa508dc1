#pragma once

#include <gio/gio.h>

/* The program's settings, whether or not it has been installed. */
GSettings *hs_settings_new (void);
