#pragma once

#include "meta/property.h"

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
  char *text;
  char *edit_text;      /* of a field; NULL if it cannot be typed */
  char *saved_text;     /* of a changed attribute that the file has */
  HsProperty *property; /* NULL for a group */
  size_t field;
  const char *why_locked;
  gboolean expandable;
  gboolean expanded;
  gboolean changed;
  gboolean removed;
  gboolean varies; /* along the clip */
  gboolean plottable;
  gboolean blank;  /* the frame has no header, and the row only keeps its place */
  char *elsewhere; /* the file that it is being typed into, if that is not on show */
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
  gboolean wants_focus;
};

HsTreeItem *hs_tree_item_new (const char *key);

/* Takes what @content holds. */
void hs_tree_item_set_content (HsTreeItem *self, HsItemContent content);

void hs_tree_item_set_draft (HsTreeItem *self, const char *draft, const char *refusal);

/* The value as it would be typed, or NULL if it cannot be. */
char *hs_tree_item_edit_text (const HsTreeItem *self);

/* The value for the clipboard. */
char *hs_tree_item_copy_text (const HsTreeItem *self);

/* Plain text, or NULL for a group. */
char *hs_tree_item_tooltip (const HsTreeItem *self);
