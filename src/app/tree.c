#include "app/tree.h"

#include "meta/format.h"

/* An attribute, with how it stands against the file. */
typedef struct
{
  HsProperty *property;
  char *saved_text;
  HsAttribute *saved; /* set with `saved_text` */
  const char *why_locked;
  gboolean changed;
  gboolean removed;
  gboolean varies;
  gboolean blank;
  char *elsewhere;
} Entry;

struct HsTree
{
  GListStore *store;
  GArray *entries;     /* sorted by group */
  GHashTable *toggled; /* the keys of closed groups and of open attributes */
  GStrv words;
};

/* The rows of one pass over the entries. */
typedef struct
{
  GHashTable *old_items; /* by key */
  GPtrArray *items;
} Rows;

static void
entry_clear (void *data)
{
  Entry *entry = data;

  g_clear_pointer (&entry->property, hs_property_unref);
  g_free (entry->elsewhere);
  g_free (entry->saved_text);
  g_clear_pointer (&entry->saved, hs_attribute_unref);
}

static GArray *
entries_new (void)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));

  g_array_set_clear_func (entries, entry_clear);
  return entries;
}

HsTree *
hs_tree_new (void)
{
  HsTree *self = g_new0 (HsTree, 1);

  self->store = g_list_store_new (HS_TYPE_TREE_ITEM);
  self->entries = entries_new ();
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
  g_strfreev (self->words);
  g_free (self);
}

GListModel *
hs_tree_model (HsTree *self)
{
  return G_LIST_MODEL (self->store);
}

static gboolean
matches (const HsTree *self, const HsProperty *property)
{
  if (self->words[0] == NULL)
    return TRUE;

  g_autofree char *text = g_strjoin ("\n", property->name, property->text, property->group, NULL);
  g_autofree char *folded = g_utf8_casefold (text, -1);
  for (GStrv word = self->words; *word != NULL; word++)
    if (strstr (folded, *word) == NULL)
      return FALSE;
  return TRUE;
}

static char *
group_key (const HsProperty *property)
{
  return g_strconcat ("group\n", property->group, NULL);
}

static char *
attribute_key (const char *name)
{
  return g_strconcat ("attribute\n", name, NULL);
}

static void
add_row (Rows *rows, const char *key, HsItemContent content)
{
  HsTreeItem *item = g_hash_table_lookup (rows->old_items, key);

  /* A damaged file may use a name twice, and each needs a row of its own. */
  g_hash_table_remove (rows->old_items, key);
  item = item != NULL ? g_object_ref (item) : hs_tree_item_new (key);
  hs_tree_item_set_content (item, content);
  g_ptr_array_add (rows->items, item);
}

static void
add_attribute (const HsTree *self, Rows *rows, const Entry *entry)
{
  const HsProperty *property = entry->property;
  g_autofree char *key = attribute_key (property->attribute->name);
  g_autoptr (GPtrArray) fields = property->unset || entry->removed
                                     ? g_ptr_array_new ()
                                     : hs_attribute_fields (property->attribute);
  g_autoptr (GPtrArray) saved_fields =
      entry->saved != NULL ? hs_attribute_fields (entry->saved) : g_ptr_array_new ();
  const gboolean expanded = fields->len > 0 && g_hash_table_contains (self->toggled, key);

  add_row (rows, key,
           (HsItemContent){
               HS_ITEM_ATTRIBUTE, g_strdup (property->name),
               g_strdup (entry->blank ? "" : property->text), .varies = entry->varies,
               .plottable = !property->unset && hs_survey_can_plot (property->attribute),
               .blank = entry->blank, .elsewhere = g_strdup (entry->elsewhere),
               .saved_text = g_strdup (entry->saved_text), .property = hs_property_ref (property),
               .why_locked = entry->why_locked, .expandable = fields->len > 0, .expanded = expanded,
               .changed = entry->changed, .removed = entry->removed });
  for (guint i = 0; expanded && i < fields->len; i++)
    {
      const HsField *field = fields->pdata[i];
      const char *saved =
          i < saved_fields->len ? ((const HsField *) saved_fields->pdata[i])->text : NULL;
      const gboolean changed = entry->changed && g_strcmp0 (saved, field->text) != 0;
      g_autofree char *field_key = g_strdup_printf ("field %u\n%s", i, property->attribute->name);

      add_row (rows, field_key,
               (HsItemContent){ HS_ITEM_FIELD, g_strdup (field->name),
                                g_strdup (entry->blank ? "" : field->text),
                                g_strdup (field->edit_text), changed ? g_strdup (saved) : NULL,
                                hs_property_ref (property), i, entry->why_locked,
                                .changed = changed, .blank = entry->blank,
                                .elsewhere = g_strdup (entry->elsewhere) });
    }
}

static const Entry *
entry_at (const HsTree *self, guint index)
{
  return &g_array_index (self->entries, Entry, index);
}

/* Adds the group that starts at entry @first. Returns where the next starts. */
static guint
add_group (const HsTree *self, Rows *rows, guint first)
{
  const HsProperty *leader = entry_at (self, first)->property;
  g_autofree char *key = group_key (leader);
  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  const gboolean expanded = self->words[0] != NULL || !g_hash_table_contains (self->toggled, key);
  gboolean changed = FALSE;
  guint next = first;

  for (; next < self->entries->len
         && strcmp (entry_at (self, next)->property->group, leader->group) == 0;
       next++)
    if (matches (self, entry_at (self, next)->property))
      {
        g_ptr_array_add (found, (Entry *) entry_at (self, next));
        changed = changed || entry_at (self, next)->changed;
      }
  if (found->len > 0)
    add_row (rows, key,
             (HsItemContent){ HS_ITEM_GROUP, g_strdup (leader->group),
                              expanded ? g_strdup ("") : g_strdup_printf ("%u", found->len),
                              .expandable = TRUE, .expanded = expanded,
                              .changed = changed && !expanded });
  for (guint i = 0; expanded && i < found->len; i++)
    add_attribute (self, rows, found->pdata[i]);
  return next;
}

static void
rebuild (HsTree *self)
{
  g_autoptr (GPtrArray) old = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GHashTable) old_items = g_hash_table_new (g_str_hash, g_str_equal);
  Rows rows = { old_items, items };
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

/* The saved attributes in their order, edited or removed, and then the new ones. */
static GPtrArray *
list_properties (const HsAttributes *saved, const HsAttributes *edited)
{
  g_autoptr (HsAttributes) all = hs_attributes_new ();

  for (size_t i = 0; i < hs_attributes_length (saved); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (saved, i);
      const HsAttribute *current = hs_attributes_find (edited, attribute->name);
      const gboolean shadowed = hs_attributes_find (saved, attribute->name) != attribute;
      hs_attributes_append (all,
                            hs_attribute_ref (current != NULL && !shadowed ? current : attribute));
    }
  for (size_t i = 0; i < hs_attributes_length (edited); i++)
    if (hs_attributes_find (saved, hs_attributes_at (edited, i)->name) == NULL)
      hs_attributes_append (all, hs_attribute_ref (hs_attributes_at (edited, i)));
  return hs_properties_from_attributes (all);
}

static void
compare_with_file (Entry *entry, const HsEditor *editor, uint32_t part)
{
  const char *name = entry->property->attribute->name;
  const HsAttributes *originals = hs_editor_original_headers (editor)->pdata[part];
  const HsAttribute *saved = hs_attributes_find (originals, name);
  const HsAttribute *current = hs_attributes_find (hs_editor_headers (editor)->pdata[part], name);

  entry->why_locked = hs_editor_why_locked (editor, part, name);
  entry->changed = !hs_attribute_same_value (saved, current);
  entry->removed = current == NULL;
  if (entry->changed && saved != NULL)
    {
      entry->saved = hs_attribute_ref (saved);
      entry->saved_text = hs_attribute_to_text (saved, hs_attributes_have_aces_flag (originals));
    }
}

static GArray *
list_entries (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);
  g_autoptr (GPtrArray) properties = NULL;
  GArray *entries = entries_new ();

  if (shown->editor != NULL)
    properties = list_properties (hs_editor_original_headers (shown->editor)->pdata[shown->part],
                                  hs_session_attributes (session, shown->part));
  else
    properties = shown->document != NULL ? hs_document_properties (shown->document, shown->part)
                                         : hs_properties_new ();
  hs_properties_sort (properties);

  for (guint i = 0; i < properties->len; i++)
    {
      Entry entry = { hs_property_ref (properties->pdata[i]),
                      .why_locked = hs_document_why_read_only (shown->document) };
      if (shown->editor != NULL)
        compare_with_file (&entry, shown->editor, shown->part);
      entry.varies = hs_survey_varies (hs_session_survey (session), shown->part,
                                       entry.property->attribute->name);
      g_array_append_val (entries, entry);
    }
  return entries;
}

static int32_t
find_entry (const GArray *entries, const char *name)
{
  for (guint i = 0; i < entries->len; i++)
    if (strcmp (g_array_index (entries, Entry, i).property->attribute->name, name) == 0)
      return (int32_t) i;
  return -1;
}

/* Moves an entry of @old to @entries, in place of its namesake or else at the end of its group. */
static void
keep_entry (GArray *entries, GArray *old, const char *name, const char *path)
{
  const int32_t from = find_entry (old, name);
  int32_t to = find_entry (entries, name);

  if (from < 0)
    return;

  Entry entry = g_array_index (old, Entry, from);
  g_array_index (old, Entry, from) = (Entry){ 0 };
  g_free (entry.elsewhere);
  entry.elsewhere = hs_text_from_basename (path);
  if (to >= 0)
    g_array_remove_index (entries, (guint) to);
  else
    {
      to = (int32_t) entries->len;
      for (guint i = 0; i < entries->len; i++)
        if (strcmp (g_array_index (entries, Entry, i).property->group, entry.property->group) == 0)
          to = (int32_t) i + 1;
    }
  g_array_insert_val (entries, (guint) to, entry);
}

/* An unreadable frame in a clip must not cost the list its place. */
static GArray *
blank_entries (const GArray *old)
{
  GArray *entries = entries_new ();

  for (guint i = 0; i < old->len; i++)
    {
      const Entry entry = { hs_property_ref (g_array_index (old, Entry, i).property),
                            .why_locked = _ ("this frame’s header has not been read"),
                            .blank = TRUE };
      g_array_append_val (entries, entry);
    }
  return entries;
}

void
hs_tree_update (HsTree *self, HsSession *session, const char *typed)
{
  const HsListing *listing = hs_session_listing (session);
  const HsShown *shown = hs_session_shown (session);
  const gboolean in_clip =
      listing->clip != NULL && (shown->path == NULL || hs_clip_length (listing->clip) > 1);
  g_autoptr (GArray) old = self->entries;

  self->entries = shown->document == NULL && in_clip ? blank_entries (old) : list_entries (session);
  if (typed != NULL && hs_session_typing_elsewhere (session) != NULL)
    keep_entry (self->entries, old, typed, hs_session_typing_elsewhere (session));
  rebuild (self);
}

void
hs_tree_search (HsTree *self, const char *query)
{
  g_autofree char *folded = g_utf8_casefold (query, -1);

  g_strfreev (self->words);
  self->words = g_strsplit (g_strstrip (folded), " ", -1);
  rebuild (self);
}

void
hs_tree_set_expanded (HsTree *self, const HsTreeItem *item, gboolean expanded)
{
  if (expanded == (item->content.kind == HS_ITEM_GROUP))
    g_hash_table_remove (self->toggled, item->key);
  else
    g_hash_table_add (self->toggled, g_strdup (item->key));
  rebuild (self);
}

int32_t
hs_tree_reveal (HsTree *self, const char *name)
{
  g_autofree char *key = attribute_key (name);

  for (guint i = 0; i < self->entries->len; i++)
    if (strcmp (entry_at (self, i)->property->attribute->name, name) == 0)
      {
        g_autofree char *group = group_key (entry_at (self, i)->property);
        g_hash_table_remove (self->toggled, group);
      }
  rebuild (self);
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (self->store)); i++)
    {
      g_autoptr (HsTreeItem) item = g_list_model_get_item (G_LIST_MODEL (self->store), i);
      if (strcmp (item->key, key) == 0)
        return (int32_t) i;
    }
  return -1;
}

char *
hs_tree_to_text (const HsTree *self)
{
  g_autoptr (GPtrArray) properties = g_ptr_array_new ();
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->entries->len; i++)
    if (!entry_at (self, i)->removed && !entry_at (self, i)->blank
        && entry_at (self, i)->elsewhere == NULL && matches (self, entry_at (self, i)->property))
      g_ptr_array_add (properties, entry_at (self, i)->property);
  hs_properties_append_text (properties, "", text);
  return g_string_free (text, FALSE);
}
