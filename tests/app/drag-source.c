/* Stands in for a file manager: a small window from which one file can be dragged. */

#include <gtk/gtk.h>

int
main (int argc, char **argv)
{
  gtk_init ();

  g_autoptr (GFile) file = g_file_new_for_path (argv[1]);
  g_autofree char *uri = g_file_get_uri (file);
  g_autofree char *list = g_strconcat (uri, "\r\n", NULL);
  g_autoptr (GBytes) bytes = g_bytes_new (list, strlen (list));
  GtkDragSource *source = gtk_drag_source_new ();
  GtkWidget *label = gtk_label_new ("file");

  gtk_drag_source_set_content (source, gdk_content_provider_new_for_bytes ("text/uri-list", bytes));
  gtk_widget_add_controller (label, GTK_EVENT_CONTROLLER (source));
  gtk_window_present (g_object_new (GTK_TYPE_WINDOW, "title", "drag-source", "decorated", FALSE,
                                    "default-width", 200, "default-height", 200, "child", label,
                                    NULL));
  g_main_loop_run (g_main_loop_new (NULL, FALSE));
  return 0;
}
