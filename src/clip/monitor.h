#pragma once

#include <gio/gio.h>

/* Gathers the names in one folder that the system's events speak of, as the thread-default main
 * context runs. It holds nothing open that would stop a card from being ejected. */
typedef struct HsMonitor HsMonitor;

/* Sets *@stirred on each event. A folder that cannot be monitored simply has none. */
HsMonitor *hs_monitor_new (const char *path, gboolean *stirred);
void hs_monitor_free (HsMonitor *self);

/* The names since the last call, for hs_folder_touch(); NULL if there was no event. */
GHashTable *hs_monitor_take (HsMonitor *self);
