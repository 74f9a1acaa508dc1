#pragma once

#include "app/tree-item.h"

#include <gtk/gtk.h>

/* Shows a list item's HsTreeItem, and hands what the user does to the "tree" actions above it. */
#define HS_TYPE_TREE_ROW (hs_tree_row_get_type ())
G_DECLARE_FINAL_TYPE (HsTreeRow, hs_tree_row, HS, TREE_ROW, GtkBox)

GtkListItemFactory *hs_tree_row_factory_new (void);

/* The row that shows @item among the children of @list, or NULL. */
GtkWidget *hs_tree_row_find (GtkListView *list, const HsTreeItem *item);
