#pragma once

#include "app/tree-entries.h"
#include "app/tree-item.h"

/* The rows of one pass over the entries. */
typedef struct
{
  GHashTable *old_items; /* by key */
  GPtrArray *items;
  gboolean paired;
  gboolean eyes;
} HsTreeRows;

/* Takes what @content holds. The old item with @key is used again, if there is one. */
void hs_tree_rows_add (HsTreeRows *rows, const char *key, HsItemContent content);

/* A new array of HsField: the parts of a compound value. */
GPtrArray *hs_cell_fields (const HsCell *cell);

/* A row for each of the parts that @entry's two cells have. */
void hs_tree_rows_add_fields (HsTreeRows *rows, const HsEntry *entry, GPtrArray *first,
                              GPtrArray *second);
