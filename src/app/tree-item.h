#pragma once

#include "app/tree-cell.h"

#include <gio/gio.h>

typedef enum
{
  HS_ITEM_GROUP,
  HS_ITEM_ATTRIBUTE,
  HS_ITEM_FIELD,
} HsItemKind;

/* What a row of the tree says. All text is printable. */
typedef struct
{
  HsItemKind kind;
  char *name;
  HsProperty *property; /* gives the attribute's name and description; NULL for a group */
  HsCell cells[2];      /* a group has only a text and `changed` in the first */
  gboolean paired;      /* else the second is empty */
  gboolean eyes;        /* Left and Right, rather than A and B */
  gboolean differs;
  gboolean expandable;
  gboolean expanded;
  char *elsewhere;  /* the file that it is being typed into, if that is not on show */
  gboolean of_file; /* it tells of the MXF file, and not of the frame */
} HsItemContent;

#define HS_TYPE_TREE_ITEM (hs_tree_item_get_type ())
G_DECLARE_FINAL_TYPE (HsTreeItem, hs_tree_item, HS, TREE_ITEM, GObject)

/* A row of the tree. It outlives changes of content, so that selection and scrolling stay, and
 * holds an edit in progress, because row widgets are reused. It emits "changed". */
struct _HsTreeItem
{
  GObject parent_instance;
  char *key;
  HsItemContent content;
  char *draft;   /* what is being typed, or NULL */
  char *refusal; /* why the draft was not taken, or NULL */
  size_t draft_column;
  gboolean wants_focus;
};

HsTreeItem *hs_tree_item_new (const char *key);

/* Takes what @content holds. */
void hs_tree_item_set_content (HsTreeItem *self, HsItemContent content);

void hs_tree_item_set_draft (HsTreeItem *self, const char *draft, const char *refusal);

/* A row that is not paired has the one cell in either column. */
static inline const HsCell *
hs_tree_item_cell (const HsTreeItem *self, size_t column)
{
  return &self->content.cells[self->content.paired ? column : 0];
}

/* The cell that a plot of the row follows, which is @column's if that will do; or NULL. */
const HsCell *hs_tree_item_plotted_cell (const HsTreeItem *self, size_t column);

/* The value as it would be typed, or NULL if it cannot be. */
char *hs_tree_item_edit_text (const HsTreeItem *self, size_t column);

/* The value for the clipboard, or NULL if there is none. */
char *hs_tree_item_copy_text (const HsTreeItem *self, size_t column);

/* Plain text, or NULL for a group. */
char *hs_tree_item_tooltip (const HsTreeItem *self, size_t column);
