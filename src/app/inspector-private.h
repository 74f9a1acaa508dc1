#pragma once

#include "app/inspector.h"
#include "app/tree.h"

struct _HsInspector
{
  GtkBox parent_instance;
  GtkSearchEntry *search;
  GtkDropDown *part_chooser;
  GtkLabel *read_only_label;
  GtkListView *list;
  GtkWidget *nothing_found;
  GMenuModel *row_menu;

  HsSession *session;
  HsTree *tree;
  GtkSingleSelection *selection;
  GtkPopover *popover;
  gboolean updating;
  guint update_soon;

  HsTreeItem *editing;
  char *edit_start; /* the text that the edit began with */
  guint commit_soon;
};

/* Installs the "tree" actions, which work on the selected row, and their keys. */
void hs_inspector_class_install_actions (GtkWidgetClass *widget_class);
void hs_inspector_add_shortcuts (HsInspector *self);

/* Brings the tree up to the frame on show now. */
void hs_inspector_update (HsInspector *self);

void hs_inspector_end_edit (HsInspector *self);

/* Selects the row, scrolls to it and gives it the keyboard. */
void hs_inspector_select (HsInspector *self, uint32_t position);
