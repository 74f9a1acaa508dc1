#include "app/settings.h"

/* A program that has not been installed finds its schema in the build folder. */
static GSettingsSchemaSource *
uninstalled_schemas (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = program != NULL ? g_path_get_dirname (program) : NULL;
  g_autofree char *data =
      folder != NULL ? g_build_filename (folder, "..", "..", "data", NULL) : NULL;

  return data != NULL ? g_settings_schema_source_new_from_directory (data, NULL, FALSE, NULL)
                      : NULL;
}

GSettings *
hs_settings_new (void)
{
  GSettingsSchemaSource *source = uninstalled_schemas ();
  g_autoptr (GSettingsSchema) schema =
      source != NULL ? g_settings_schema_source_lookup (source, HS_APP_ID, FALSE) : NULL;

  g_clear_pointer (&source, g_settings_schema_source_unref);
  return schema != NULL ? g_settings_new_full (schema, NULL, NULL) : g_settings_new (HS_APP_ID);
}
