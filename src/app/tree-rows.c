#include "app/tree-rows.h"

#include "meta/format.h"

void
hs_tree_rows_add (HsTreeRows *rows, const char *key, HsItemContent content)
{
  HsTreeItem *item = g_hash_table_lookup (rows->old_items, key);

  /* A damaged file may use a name twice, and each needs a row of its own. */
  g_hash_table_remove (rows->old_items, key);
  item = item != NULL ? g_object_ref (item) : hs_tree_item_new (key);
  hs_tree_item_set_content (item, content);
  g_ptr_array_add (rows->items, item);
}

GPtrArray *
hs_cell_fields (const HsCell *cell)
{
  return cell->property == NULL || cell->property->unset || cell->removed
             ? g_ptr_array_new ()
             : hs_attribute_fields (cell->property->attribute);
}

/* The parts of one side's compound value. */
typedef struct
{
  const HsCell *whole;
  GPtrArray *fields;
  GPtrArray *saved;
} Fields;

/* Field @index of @side, or with -1 the place of one that it lacks. */
static HsCell
field_cell (const Fields *side, int32_t index)
{
  const HsField *field = index >= 0 ? side->fields->pdata[index] : NULL;
  const char *saved = index >= 0 && (guint) index < side->saved->len
                          ? ((const HsField *) side->saved->pdata[index])->text
                          : NULL;
  const HsCell *whole = side->whole;
  const gboolean changed = field != NULL && whole->changed && g_strcmp0 (saved, field->text) != 0;

  return (HsCell){ field != NULL ? hs_property_ref (whole->property) : NULL,
                   g_strdup (whole->blank    ? ""
                             : field != NULL ? field->text
                                             : HS_ABSENT_TEXT),
                   g_strdup (field != NULL ? field->edit_text : NULL),
                   g_strdup (changed ? saved : NULL),
                   .target = g_strdup (whole->target),
                   whole->part,
                   (size_t) MAX (index, 0),
                   whole->why_locked,
                   whole->scope,
                   changed,
                   .inherited = whole->inherited,
                   .shared = whole->shared,
                   .blank = whole->blank };
}

static void
add_field (HsTreeRows *rows, const HsEntry *entry, const Fields sides[2], const int32_t indices[2])
{
  const size_t named = indices[0] < 0;
  const HsField *field = sides[named].fields->pdata[indices[named]];
  g_autofree char *key =
      g_strdup_printf ("field %zu %d\n%s", named, indices[named], entry->leader->attribute->name);
  HsItemContent content = {
    HS_ITEM_FIELD,          g_strdup (field->name), hs_property_ref (entry->leader),
    .paired = rows->paired, .eyes = rows->eyes,     .elsewhere = g_strdup (entry->elsewhere)
  };
  const HsCell *cells = content.cells;

  for (size_t side = 0; side < (rows->paired ? 2u : 1u); side++)
    content.cells[side] = field_cell (&sides[side], indices[side]);
  content.differs = entry->differs
                    && (g_strcmp0 (cells[0].text, cells[1].text) != 0
                        || g_strcmp0 (cells[0].edit_text, cells[1].edit_text) != 0);
  hs_tree_rows_add (rows, key, content);
}

/* Fields go together by name, since one list of channels may lack some of another's. */
void
hs_tree_rows_add_fields (HsTreeRows *rows, const HsEntry *entry, GPtrArray *first,
                         GPtrArray *second)
{
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree gboolean *taken = g_new0 (gboolean, second->len + 1);
  Fields sides[] = { { &entry->cells[0], first }, { &entry->cells[1], second } };

  for (size_t side = 0; side < 2; side++)
    sides[side].saved = entry->cells[side].saved != NULL
                            ? hs_attribute_fields (entry->cells[side].saved)
                            : g_ptr_array_new ();
  for (guint i = 0; i < second->len; i++)
    g_hash_table_insert (places, ((const HsField *) second->pdata[i])->name, &second->pdata[i]);
  for (guint i = 0; i < first->len; i++)
    {
      void **place = g_hash_table_lookup (places, ((const HsField *) first->pdata[i])->name);
      const int32_t other = place != NULL ? (int32_t) (place - second->pdata) : -1;

      if (other >= 0)
        taken[other] = TRUE;
      add_field (rows, entry, sides, (const int32_t[]){ (int32_t) i, other });
    }
  for (guint i = 0; i < second->len; i++)
    if (!taken[i])
      add_field (rows, entry, sides, (const int32_t[]){ -1, (int32_t) i });
  g_ptr_array_unref (sides[0].saved);
  g_ptr_array_unref (sides[1].saved);
}
