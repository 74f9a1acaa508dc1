#include "app/tree.h"

#include "app/tree-file.h"
#include "app/tree-rows.h"
#include "jobs/diff.h"
#include "mxf/properties.h"

#define OPEN_GROUP "group\n" /* starts the key of a row that is expanded at first */

struct HsTree
{
  GListStore *store;
  GArray *entries;     /* of HsEntry */
  GPtrArray *other;    /* see hs_entries_list_pair() */
  GHashTable *toggled; /* the keys of rows that are not open or closed as at first */
  HsTreeFile file;
  GPtrArray *file_items; /* its rows, kept from frame to frame; NULL when they are due */
  GStrv words;
  char *typed;
  gboolean side_by_side;
  gboolean only_differences;
  gboolean paired;
  gboolean eyes;
};

HsTree *
hs_tree_new (void)
{
  HsTree *self = g_new0 (HsTree, 1);

  self->store = g_list_store_new (HS_TYPE_TREE_ITEM);
  self->entries = hs_entries_new ();
  self->file.entries = hs_entries_new ();
  self->side_by_side = TRUE;
  self->toggled = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->words = g_new0 (char *, 1);
  return self;
}

void
hs_tree_free (HsTree *self)
{
  g_object_unref (self->store);
  g_array_unref (self->entries);
  g_hash_table_unref (self->toggled);
  g_clear_pointer (&self->other, g_ptr_array_unref);
  hs_tree_file_clear (&self->file);
  g_clear_pointer (&self->file_items, g_ptr_array_unref);
  g_strfreev (self->words);
  g_free (self->typed);
  g_free (self);
}

GListModel *
hs_tree_model (HsTree *self)
{
  return G_LIST_MODEL (self->store);
}

static gboolean
matches (const HsTree *self, const HsEntry *entry)
{
  if (!entry->of_file && g_strcmp0 (self->typed, entry->leader->attribute->name) == 0)
    return TRUE;
  if (self->paired && self->only_differences && !entry->differed)
    return FALSE;
  if (self->words[0] == NULL)
    return TRUE;

  const HsProperty *first =
      entry->cells[0].property != NULL ? entry->cells[0].property : entry->leader;
  const HsProperty *second =
      entry->cells[1].property != NULL ? entry->cells[1].property : entry->leader;
  g_autofree char *text = g_strjoin ("\n", entry->of_file ? first->attribute->name : first->name,
                                     first->text, second->text, entry->leader->group, NULL);
  g_autofree char *folded = g_utf8_casefold (text, -1);
  for (GStrv word = self->words; *word != NULL; word++)
    if (strstr (folded, *word) == NULL)
      return FALSE;
  return TRUE;
}

static char *
group_key (const HsEntry *entry)
{
  const char *start = !entry->of_file                           ? OPEN_GROUP
                      : hs_mxf_property_is_main (entry->leader) ? OPEN_GROUP "file\n"
                                                                : "detail\n";
  return g_strconcat (start, entry->leader->group, NULL);
}

static char *
attribute_key (const char *name)
{
  return g_strconcat ("attribute\n", name, NULL);
}

static void
add_attribute (const HsTree *self, HsTreeRows *rows, const HsEntry *entry)
{
  g_autofree char *key = attribute_key (entry->leader->attribute->name);
  const gboolean open = g_hash_table_contains (self->toggled, key);
  g_autoptr (GPtrArray) first = hs_cell_fields (&entry->cells[0]);
  g_autoptr (GPtrArray) second =
      open || first->len == 0 ? hs_cell_fields (&entry->cells[1]) : g_ptr_array_new ();
  const gboolean expandable = first->len + second->len > 0;

  hs_tree_rows_add (
      rows, key,
      (HsItemContent){ HS_ITEM_ATTRIBUTE,
                       g_strdup (entry->leader->name),
                       hs_property_ref (entry->leader),
                       { hs_cell_copy (&entry->cells[0]), hs_cell_copy (&entry->cells[1]) },
                       self->paired,
                       self->eyes,
                       entry->differs,
                       expandable,
                       expandable && open,
                       g_strdup (entry->elsewhere) });
  if (open)
    hs_tree_rows_add_fields (rows, entry, first, second);
}

static void
add_file_row (const HsTree *self, HsTreeRows *rows, const HsEntry *entry)
{
  g_autofree char *key = g_strconcat ("file\n", entry->leader->attribute->name, NULL);

  hs_tree_rows_add (
      rows, key,
      (HsItemContent){ HS_ITEM_ATTRIBUTE,
                       g_strdup (entry->leader->name),
                       hs_property_ref (entry->leader),
                       { hs_cell_copy (&entry->cells[0]), hs_cell_copy (&entry->cells[1]) },
                       self->file.paired,
                       self->eyes,
                       entry->differs,
                       .of_file = TRUE });
}

static guint
count_entries (const HsTree *self)
{
  return self->entries->len + self->file.entries->len;
}

/* The frame's, and then the file's. */
static const HsEntry *
entry_at (const HsTree *self, guint index)
{
  return index < self->entries->len
             ? &g_array_index (self->entries, HsEntry, index)
             : &g_array_index (self->file.entries, HsEntry, index - self->entries->len);
}

/* Adds the group that starts at entry @first. Returns where the next starts. */
static guint
add_group (const HsTree *self, HsTreeRows *rows, guint first)
{
  const HsProperty *leader = entry_at (self, first)->leader;
  const gboolean of_file = entry_at (self, first)->of_file;
  const guint end = of_file ? count_entries (self) : self->entries->len;
  g_autofree char *key = group_key (entry_at (self, first));
  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  const gboolean expanded =
      self->words[0] != NULL
      || g_hash_table_contains (self->toggled, key) != g_str_has_prefix (key, OPEN_GROUP);
  gboolean changed = FALSE;
  gboolean differs = FALSE;
  guint next = first;

  for (; next < end && strcmp (entry_at (self, next)->leader->group, leader->group) == 0; next++)
    {
      const HsEntry *entry = entry_at (self, next);

      if (!matches (self, entry))
        continue;
      g_ptr_array_add (found, (HsEntry *) entry);
      changed = changed || entry->cells[0].changed || entry->cells[1].changed;
      differs = differs || entry->differs;
    }
  if (found->len > 0)
    hs_tree_rows_add (
        rows, key,
        (HsItemContent){
            HS_ITEM_GROUP, g_strdup (leader->group),
            .cells = { { .text = expanded ? g_strdup ("") : g_strdup_printf ("%u", found->len),
                         .changed = changed && !expanded } },
            .differs = differs && !expanded, .expandable = TRUE, .expanded = expanded,
            .of_file = of_file });
  for (guint i = 0; expanded && i < found->len; i++)
    (of_file ? add_file_row : add_attribute) (self, rows, found->pdata[i]);
  return next;
}

static void
add_file (HsTree *self, HsTreeRows *rows)
{
  if (self->file_items == NULL)
    {
      HsTreeRows fresh = { rows->old_items, g_ptr_array_new_with_free_func (g_object_unref) };

      for (guint first = self->entries->len; first < count_entries (self);)
        first = add_group (self, &fresh, first);
      self->file_items = fresh.items;
    }
  for (guint i = 0; i < self->file_items->len; i++)
    g_ptr_array_add (rows->items, g_object_ref (self->file_items->pdata[i]));
}

static void
rebuild (HsTree *self)
{
  g_autoptr (GPtrArray) old = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GHashTable) old_items = g_hash_table_new (g_str_hash, g_str_equal);
  HsTreeRows rows = { old_items, items, self->paired, self->eyes };
  guint same_before = 0;
  guint same_after = 0;

  for (HsTreeItem *item;
       (item = g_list_model_get_item (G_LIST_MODEL (self->store), old->len)) != NULL;)
    {
      g_ptr_array_add (old, item);
      g_hash_table_replace (old_items, item->key, item);
    }
  for (guint first = 0; first < self->entries->len;)
    first = add_group (self, &rows, first);
  add_file (self, &rows);

  /* Only the stretch that differs is replaced, so the list keeps its place. */
  const guint shorter = MIN (old->len, items->len);
  while (same_before < shorter && old->pdata[same_before] == items->pdata[same_before])
    same_before++;
  while (same_before + same_after < shorter
         && old->pdata[old->len - 1 - same_after] == items->pdata[items->len - 1 - same_after])
    same_after++;
  if (same_before + same_after < MAX (old->len, items->len))
    g_list_store_splice (self->store, same_before, old->len - same_before - same_after,
                         items->len > 0 ? items->pdata + same_before : NULL,
                         items->len - same_before - same_after);
}

void
hs_tree_set_options (HsTree *self, gboolean side_by_side, gboolean only_differences)
{
  if (only_differences != self->only_differences)
    g_clear_pointer (&self->file_items, g_ptr_array_unref);
  self->side_by_side = side_by_side;
  self->only_differences = only_differences;
}

gboolean
hs_tree_is_paired (const HsTree *self)
{
  return self->paired;
}

uint32_t
hs_tree_count_differences (const HsTree *self)
{
  uint32_t count = 0;

  for (guint i = 0; i < count_entries (self); i++)
    count += entry_at (self, i)->differs ? 1 : 0;
  return count;
}

static GArray *
list_entries (HsTree *self, HsSession *session)
{
  const HsColumns columns = hs_columns_find (session);

  self->paired = self->side_by_side && columns.kind > HS_COLUMNS_ALIKE;
  self->eyes = columns.eyes;
  if (columns.kind != HS_COLUMNS_FILES)
    g_clear_pointer (&self->other, g_ptr_array_unref);
  return self->paired ? hs_entries_list_pair (session, &columns, &self->other)
                      : hs_entries_list (session);
}

void
hs_tree_update (HsTree *self, HsSession *session, const char *typed)
{
  const HsListing *listing = hs_session_listing (session);
  const HsShown *shown = hs_session_shown (session);
  const gboolean in_clip =
      listing->clip != NULL && (shown->path == NULL || hs_clip_length (listing->clip) > 1);
  const gboolean blank = shown->document == NULL && in_clip;
  const gboolean was_paired = self->paired;
  const gboolean were_eyes = self->eyes;
  g_autoptr (GArray) old = self->entries;

  g_free (self->typed);
  self->typed = g_strdup (typed);
  /* An unreadable frame in a clip must not cost the list its place. */
  self->entries = blank ? hs_entries_blank (old) : list_entries (self, session);
  if ((blank ? hs_tree_file_blank (&self->file)
             : hs_tree_file_update (&self->file, session, self->side_by_side))
      || was_paired != self->paired || were_eyes != self->eyes)
    g_clear_pointer (&self->file_items, g_ptr_array_unref);
  if (typed != NULL && hs_session_typing_elsewhere (session) != NULL)
    hs_entries_keep (self->entries, old, typed, hs_session_typing_elsewhere (session));
  rebuild (self);
}

void
hs_tree_search (HsTree *self, const char *query)
{
  g_autofree char *folded = g_utf8_casefold (query, -1);

  g_strfreev (self->words);
  self->words = g_strsplit (g_strstrip (folded), " ", -1);
  g_clear_pointer (&self->file_items, g_ptr_array_unref);
  rebuild (self);
}

void
hs_tree_set_expanded (HsTree *self, const HsTreeItem *item, gboolean expanded)
{
  g_clear_pointer (&self->file_items, g_ptr_array_unref);
  if (expanded == g_str_has_prefix (item->key, OPEN_GROUP))
    g_hash_table_remove (self->toggled, item->key);
  else
    g_hash_table_add (self->toggled, g_strdup (item->key));
  rebuild (self);
}

int32_t
hs_tree_reveal (HsTree *self, const char *name)
{
  g_autofree char *key = NULL;

  for (guint i = 0; i < self->entries->len && key == NULL; i++)
    {
      const HsEntry *entry = entry_at (self, i);

      if (strcmp (entry->leader->attribute->name, name) == 0
          || g_strcmp0 (entry->cells[0].target, name) == 0)
        {
          g_autofree char *group = group_key (entry);
          g_hash_table_remove (self->toggled, group);
          key = attribute_key (entry->leader->attribute->name);
        }
    }
  rebuild (self);
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (self->store)); i++)
    {
      g_autoptr (HsTreeItem) item = g_list_model_get_item (G_LIST_MODEL (self->store), i);
      if (g_strcmp0 (item->key, key) == 0)
        return (int32_t) i;
    }
  return -1;
}

char *
hs_tree_to_text (const HsTree *self)
{
  g_autoptr (GPtrArray) properties = g_ptr_array_new ();
  GString *text = g_string_new (NULL);

  if (self->paired)
    g_string_printf (text, "%s\t%s\t%s\n", _ ("Attribute"), hs_diff_side_title (self->eyes, 0),
                     hs_diff_side_title (self->eyes, 1));
  for (guint i = 0; i < count_entries (self); i++)
    {
      const HsEntry *entry = entry_at (self, i);
      const HsProperty *first = hs_cell_value (&entry->cells[0]);
      const HsProperty *second = hs_cell_value (&entry->cells[1]);

      if ((first == NULL && second == NULL) || entry->elsewhere != NULL || !matches (self, entry))
        continue;
      if (self->paired)
        g_string_append_printf (
            text, "%s\t%s\t%s\n",
            entry->of_file ? entry->leader->attribute->name : entry->leader->name,
            first != NULL ? first->text : "", second != NULL ? second->text : "");
      else
        g_ptr_array_add (properties, entry->leader);
    }
  hs_properties_append_text (properties, "", text);
  return g_string_free (text, FALSE);
}
