#pragma once

#include "app/tree-entries.h"
#include "app/tree-item.h"

/* The attributes of a session's inspected part, and those of the other eye or clip beside them, as
 * a flat list of the rows that can be seen. */
typedef struct HsTree HsTree;

HsTree *hs_tree_new (void);
void hs_tree_free (HsTree *self);

/* Of HsTreeItem. */
GListModel *hs_tree_model (HsTree *self);

/* @typed, which may be NULL, names the row that is being typed into. It is not filtered out, and
 * while the typing is for another frame it stays as it was. */
void hs_tree_update (HsTree *self, HsSession *session, const char *typed);

/* Whether to have two columns where there is a pair, as at first, and then to list only what
 * differs. They take effect at the next update. */
void hs_tree_set_options (HsTree *self, gboolean side_by_side, gboolean only_differences);

/* Whether the rows have two values now. */
gboolean hs_tree_is_paired (const HsTree *self);
uint32_t hs_tree_count_differences (const HsTree *self);

/* Keeps the attributes whose name, values or group hold every word of @query. */
void hs_tree_search (HsTree *self, const char *query);

void hs_tree_set_expanded (HsTree *self, const HsTreeItem *item, gboolean expanded);

/* Opens the group of the row that has this attribute. Returns its position, or -1. */
int32_t hs_tree_reveal (HsTree *self, const char *name);

/* Every attribute that is listed, as lines of text; side by side, with tabs between the columns. */
char *hs_tree_to_text (const HsTree *self);
