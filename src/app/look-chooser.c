#include "app/look-chooser.h"

GtkFileChooserNative *
hs_look_chooser_new (GtkWindow *parent, const char *title, GtkFileChooserAction action,
                     HsLookFileKind kind, const char *near, GCallback on_response)
{
  static const char *const titles[] = {
    [HS_LOOK_FILE_CDL] = N_ ("ASC CDL"),
    [HS_LOOK_FILE_LUT] = N_ ("LUTs"),
    [HS_LOOK_FILE_CONFIG] = N_ ("OpenColorIO Configs"),
  };
  GtkFileChooserNative *self = gtk_file_chooser_native_new (title, parent, action, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (self);
  g_autoptr (GtkFileFilter) fitting = gtk_file_filter_new ();
  g_autoptr (GtkFileFilter) everything = gtk_file_filter_new ();

  gtk_file_filter_set_name (fitting, _ (titles[kind]));
  for (const char *const *suffix = hs_look_file_suffixes (kind); *suffix != NULL; suffix++)
    gtk_file_filter_add_suffix (fitting, *suffix);
  gtk_file_filter_set_name (everything, _ ("All Files"));
  gtk_file_filter_add_pattern (everything, "*");
  gtk_file_chooser_add_filter (chooser, fitting);
  gtk_file_chooser_add_filter (chooser, everything);
  if (near != NULL && g_path_is_absolute (near))
    {
      g_autofree char *path = g_path_get_dirname (near);
      g_autoptr (GFile) folder = g_file_new_for_path (path);
      gtk_file_chooser_set_current_folder (chooser, folder, NULL);
    }
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self), TRUE);
  g_signal_connect_object (self, "response", on_response, parent, G_CONNECT_SWAPPED);
  return self;
}

char *
hs_look_chooser_path (GtkFileChooser *chooser, int response)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  return file != NULL ? g_file_get_path (file) : NULL;
}
