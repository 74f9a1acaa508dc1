#pragma once

#include "app/session.h"
#include "app/tree-item.h"

/* The attributes of a session's inspected part as a flat list of the rows that can be seen. */
typedef struct HsTree HsTree;

HsTree *hs_tree_new (void);
void hs_tree_free (HsTree *self);

/* Of HsTreeItem. */
GListModel *hs_tree_model (HsTree *self);

/* @typed, which may be NULL, names the attribute that is being typed. While that is in another
 * frame its rows stay as they were. */
void hs_tree_update (HsTree *self, HsSession *session, const char *typed);

/* Keeps the attributes whose name, value or group holds every word of @query. */
void hs_tree_search (HsTree *self, const char *query);

void hs_tree_set_expanded (HsTree *self, const HsTreeItem *item, gboolean expanded);

/* Opens the attribute's group. Returns its position, or -1. */
int32_t hs_tree_reveal (HsTree *self, const char *name);

/* Every attribute that the search keeps, as lines of text. */
char *hs_tree_to_text (const HsTree *self);
