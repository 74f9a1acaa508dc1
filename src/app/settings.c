#include "app/settings.h"

static GSettingsSchema *
schema_near_program (const char *relative)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  if (program == NULL)
    return NULL;

  g_autofree char *folder = g_path_get_dirname (program);
  g_autofree char *path = g_build_filename (folder, relative, NULL);
  g_autoptr (GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory (path, NULL, FALSE, NULL);

  return source != NULL ? g_settings_schema_source_lookup (source, HS_APP_ID, FALSE) : NULL;
}

GSettings *
hs_settings_new (void)
{
  /* GLib searches neither a build folder nor a prefix such as /opt/halfstop, and aborts without. */
  g_autoptr (GSettingsSchema) schema = schema_near_program ("../../data");

  if (schema == NULL)
    schema = schema_near_program ("../share/glib-2.0/schemas");
  return schema != NULL ? g_settings_new_full (schema, NULL, NULL) : g_settings_new (HS_APP_ID);
}
