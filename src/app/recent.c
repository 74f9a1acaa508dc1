#include "app/recent.h"

#include "base/error.h"
#include "base/text.h"

#include <gtk/gtk.h>

#define APPLICATION "Halfstop"
#define MAX_ITEMS 10
#define NAME_CHARACTERS 48

static gboolean
add (void *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);
  g_autofree char *content_type = g_content_type_guess (path, NULL, 0, NULL);
  g_autofree char *application = g_strdup (APPLICATION);
  g_autofree char *command = g_strdup ("halfstop %f");

  gtk_recent_manager_add_full (
      gtk_recent_manager_get_default (), uri,
      &(GtkRecentData){ .mime_type = content_type, .app_name = application, .app_exec = command });
  return G_SOURCE_REMOVE;
}

/* Reading the desktop's list takes time, so it waits until the picture has been drawn. */
void
hs_recent_add (const char *path)
{
  g_idle_add_full (G_PRIORITY_LOW, add, g_strdup (path), g_free);
}

static int
compare_newest_first (const void *a, const void *b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static void
append_item (GMenu *menu, const char *uri)
{
  g_autofree char *path = g_filename_from_uri (uri, NULL, NULL);
  if (path == NULL)
    return;

  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *folder_name = hs_text_shorten (hs_text_from_basename (folder), NAME_CHARACTERS);
  g_autofree char *name = hs_text_shorten (hs_text_from_basename (path), NAME_CHARACTERS);
  g_autoptr (GString) label = g_string_new (NULL);

  g_string_printf (label, "%s – %s", name, folder_name);
  g_string_replace (label, "_", "__", 0); /* a single one would mark a mnemonic */

  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, "win.open-uri", "s", uri);
  g_menu_append_item (menu, item);
}

void
hs_recent_fill_menu (GMenu *menu)
{
  g_autolist (GtkRecentInfo) items = g_list_sort (
      gtk_recent_manager_get_items (gtk_recent_manager_get_default ()), compare_newest_first);

  g_menu_remove_all (menu);
  for (const GList *item = items;
       item != NULL && g_menu_model_get_n_items (G_MENU_MODEL (menu)) < MAX_ITEMS;
       item = item->next)
    if (gtk_recent_info_has_application (item->data, APPLICATION))
      append_item (menu, gtk_recent_info_get_uri (item->data));
  if (g_menu_model_get_n_items (G_MENU_MODEL (menu)) == 0)
    g_menu_append (menu, _ ("No Recent Files"), "win.none");
}
