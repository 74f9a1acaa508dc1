#pragma once

#include "app/inspector.h"
#include "app/tree.h"

struct _HsInspector
{
  GtkBox parent_instance;
  GtkSearchEntry *search;
  GtkDropDown *part_chooser;
  GtkLabel *read_only_label;
  GtkWidget *one_frame_notice;
  GtkListView *list;
  GtkLabel *nothing_found;
  GtkToggleButton *pair_button;
  GtkWidget *headings;
  GtkCheckButton *differences_button;
  GtkLabel *first_heading;
  GtkLabel *second_heading;
  GMenuModel *row_menu;

  HsSession *session;
  HsTree *tree;
  GtkSingleSelection *selection;
  GtkPopover *popover;
  gboolean updating;
  guint update_soon;
  size_t column;        /* the value that the keys work on, where a row has two */
  HsColumnsKind layout; /* when this or `clip_side` changes, `column` goes back to the main side */
  size_t clip_side;

  HsTreeItem *editing;
  HsEdit edit;      /* where it goes, whatever becomes of the row; it owns its two names */
  char *edit_start; /* the text that the edit began with */
  guint commit_soon;
};

/* Installs the "tree" actions, which work on the selected row, and their keys. */
void hs_inspector_class_install_actions (GtkWidgetClass *widget_class);
void hs_inspector_add_shortcuts (HsInspector *self);

/* Brings the tree up to the frame on show now. */
void hs_inspector_update (HsInspector *self);

/* The button, the headings and the chosen column: inspector-columns.c */
void hs_inspector_update_columns (HsInspector *self);
void hs_inspector_set_column (HsInspector *self, size_t column);

/* Both give up what is being typed. The second also lets go of the row that was kept for it. */
void hs_inspector_drop_edit (HsInspector *self);
void hs_inspector_end_edit (HsInspector *self);

/* Selects the row, scrolls to it and gives it the keyboard. */
void hs_inspector_select (HsInspector *self, uint32_t position);
