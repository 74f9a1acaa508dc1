#include "clip/monitor.h"

#define WRITE_EVENT_INTERVAL_MS 250

struct HsMonitor
{
  GFile *folder;
  GFileMonitor *monitor;
  GHashTable *names;
  size_t turn;
  gboolean *stirred;
};

static void
add_name (HsMonitor *self, GFile *file)
{
  if (file != NULL && g_file_has_parent (file, self->folder))
    g_hash_table_insert (self->names, g_file_get_basename (file), GSIZE_TO_POINTER (++self->turn));
}

static void
on_changed (HsMonitor *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
  if (self->names == NULL)
    self->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  add_name (self, file);
  add_name (self, other);
  *self->stirred = TRUE;
}

HsMonitor *
hs_monitor_new (const char *path, gboolean *stirred)
{
  HsMonitor *self = g_new0 (HsMonitor, 1);
  /* GFile would resolve link/.. by its text. The local VFS needs no session bus. */
  char *real = realpath (path[0] != '\0' ? path : ".", NULL);

  self->stirred = stirred;
  if (real == NULL)
    return self;
  self->folder = g_vfs_get_file_for_path (g_vfs_get_local (), real);
  free (real);
  self->monitor = g_file_monitor_directory (self->folder, G_FILE_MONITOR_WATCH_MOVES, NULL, NULL);
  if (self->monitor != NULL)
    {
      g_file_monitor_set_rate_limit (self->monitor, WRITE_EVENT_INTERVAL_MS);
      g_signal_connect_swapped (self->monitor, "changed", G_CALLBACK (on_changed), self);
    }
  return self;
}

void
hs_monitor_free (HsMonitor *self)
{
  if (self->monitor != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->monitor, self);
      g_file_monitor_cancel (self->monitor);
      g_object_unref (self->monitor);
    }
  g_clear_object (&self->folder);
  g_clear_pointer (&self->names, g_hash_table_unref);
  g_free (self);
}

GHashTable *
hs_monitor_take (HsMonitor *self)
{
  return g_steal_pointer (&self->names);
}
