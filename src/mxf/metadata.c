#include "mxf/metadata.h"

enum
{
  PRIMER_ENTRY = 2 + HS_UL_SIZE,
  MAX_SETS = 262144,
  MAX_ITEMS = 4 * MAX_SETS,
};

typedef struct
{
  HsUl ul;
  HsMxfItemId id;
} PrimerEntry;

static guint
hash_uid (const void *uid)
{
  guint hash = 0;

  for (size_t i = 0; i < HS_UL_SIZE; i++)
    hash = hash * 16777619u ^ ((const uint8_t *) uid)[i];
  return hash;
}

static gboolean
same_uid (const void *a, const void *b)
{
  return memcmp (a, b, HS_UL_SIZE) == 0;
}

static void
set_free (void *data)
{
  g_array_unref (((HsMxfSet *) data)->items);
  g_free (data);
}

static void
parse_primer (HsMxfMetadata *self, HsReader value)
{
  const uint64_t count = hs_reader_big (&value, 4);

  self->whole &= hs_reader_big (&value, 4) == PRIMER_ENTRY || count == 0;
  for (uint64_t i = 0; self->whole && i < count; i++)
    {
      const uint16_t tag = (uint16_t) hs_reader_big (&value, 2);
      PrimerEntry entry = { .ul = hs_reader_ul (&value) };
      self->whole = !value.overrun;
      if (value.overrun || g_hash_table_contains (self->primer, GUINT_TO_POINTER (tag)))
        continue;
      entry.id = hs_mxf_item_identify (tag, &entry.ul);
      g_hash_table_insert (self->primer, GUINT_TO_POINTER (tag), g_memdup2 (&entry, sizeof entry));
    }
}

static void
parse_items (HsMxfMetadata *self, HsMxfSet *set, size_t *n_items)
{
  HsReader value = set->value;

  while (hs_reader_remaining (&value) > 0)
    {
      HsMxfItem item = { .tag = (uint16_t) hs_reader_big (&value, 2) };
      item.size = (uint16_t) hs_reader_big (&value, 2);
      item.data = hs_reader_bytes (&value, item.size);
      if (value.overrun || ++*n_items > MAX_ITEMS)
        {
          self->whole = FALSE;
          return;
        }

      const PrimerEntry *entry = g_hash_table_lookup (self->primer, GUINT_TO_POINTER (item.tag));
      item.ul = entry != NULL ? &entry->ul : NULL;
      item.id = entry != NULL ? entry->id : hs_mxf_item_identify (item.tag, NULL);
      g_array_append_val (set->items, item);
      if (item.id == HS_ITEM_INSTANCE_UID && item.size == HS_UL_SIZE)
        g_hash_table_insert (self->by_uid, (void *) item.data, set);
    }
}

HsMxfMetadata *
hs_mxf_metadata_parse (GBytes *bytes)
{
  HsMxfMetadata *self = g_new0 (HsMxfMetadata, 1);
  HsReader reader = hs_reader_new (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  size_t n_items = 0;

  self->sets = g_ptr_array_new_with_free_func (set_free);
  self->whole = TRUE;
  self->bytes = g_bytes_ref (bytes);
  self->primer = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self->by_uid = g_hash_table_new (hash_uid, same_uid);
  while (hs_reader_remaining (&reader) > 0)
    {
      HsKlv klv;
      const uint8_t *data = hs_klv_parse (&reader, &klv) == HS_KLV_FOUND
                                ? hs_reader_bytes (&reader, klv.length)
                                : NULL;
      if (data == NULL || self->sets->len == MAX_SETS)
        {
          self->whole = FALSE;
          break;
        }
      if (hs_ul_is (&klv.key, HS_KEY_PRIMER))
        parse_primer (self, hs_reader_new (data, klv.length));
      else if (!hs_ul_is (&klv.key, HS_KEY_FILL))
        {
          HsMxfSet *set = g_new (HsMxfSet, 1);
          *set = (HsMxfSet){ klv.key, hs_ul_is (&klv.key, HS_KEY_SET) ? klv.key.bytes[14] : 0,
                             hs_reader_new (data, klv.length),
                             g_array_new (FALSE, FALSE, sizeof (HsMxfItem)) };
          g_ptr_array_add (self->sets, set);
          if (hs_ul_is (&klv.key, "\x06\x0e\x2b\x34\x02\x53"))
            parse_items (self, set, &n_items);
        }
    }
  return self;
}

void
hs_mxf_metadata_free (HsMxfMetadata *self)
{
  g_hash_table_unref (self->by_uid);
  g_hash_table_unref (self->primer);
  g_ptr_array_unref (self->sets);
  g_bytes_unref (self->bytes);
  g_free (self);
}

const HsMxfSet *
hs_mxf_metadata_first (const HsMxfMetadata *self, HsMxfSetKind kind)
{
  for (guint i = 0; i < self->sets->len; i++)
    if (((const HsMxfSet *) self->sets->pdata[i])->kind == kind)
      return self->sets->pdata[i];
  return NULL;
}

const HsMxfSet *
hs_mxf_metadata_resolve (const HsMxfMetadata *self, const HsUl *uid)
{
  return g_hash_table_lookup (self->by_uid, uid->bytes);
}

const HsMxfSet *
hs_mxf_metadata_follow (const HsMxfMetadata *self, const HsMxfSet *set, HsMxfItemId id)
{
  HsUl uid;
  return hs_mxf_set_ul (set, id, &uid) ? hs_mxf_metadata_resolve (self, &uid) : NULL;
}

GPtrArray *
hs_mxf_metadata_follow_all (const HsMxfMetadata *self, const HsMxfSet *set, HsMxfItemId id)
{
  g_autoptr (GArray) uids = hs_mxf_set_uls (set, id);
  GPtrArray *sets = g_ptr_array_new ();

  for (guint i = 0; i < uids->len; i++)
    {
      const HsMxfSet *found = hs_mxf_metadata_resolve (self, &g_array_index (uids, HsUl, i));
      if (found != NULL)
        g_ptr_array_add (sets, (void *) found);
    }
  return sets;
}

const HsMxfItem *
hs_mxf_set_find (const HsMxfSet *self, HsMxfItemId id)
{
  for (guint i = 0; self != NULL && i < self->items->len; i++)
    if (g_array_index (self->items, HsMxfItem, i).id == id)
      return &g_array_index (self->items, HsMxfItem, i);
  return NULL;
}

static gboolean
read_sized (const HsMxfSet *self, HsMxfItemId id, size_t size, HsReader *reader)
{
  const HsMxfItem *item = hs_mxf_set_find (self, id);

  if (item == NULL || item->size != size)
    return FALSE;
  *reader = hs_reader_new (item->data, size);
  return TRUE;
}

gboolean
hs_mxf_set_integer (const HsMxfSet *self, HsMxfItemId id, int64_t *value)
{
  const HsMxfType type = hs_mxf_item_info (id)->type;
  const size_t size = hs_mxf_type_size (type);
  HsReader reader;

  if (size == 0 || size > sizeof *value || !read_sized (self, id, size, &reader))
    return FALSE;

  const uint64_t bits = hs_reader_big (&reader, size);
  *value = type == HS_MXF_I32 ? (int32_t) bits : (int64_t) bits;
  return TRUE;
}

gboolean
hs_mxf_set_rational (const HsMxfSet *self, HsMxfItemId id, HsRational *value)
{
  HsReader reader;

  if (!read_sized (self, id, sizeof *value, &reader))
    return FALSE;
  value->n = (int32_t) hs_reader_big (&reader, 4);
  value->d = (uint32_t) hs_reader_big (&reader, 4);
  return TRUE;
}

gboolean
hs_mxf_set_ul (const HsMxfSet *self, HsMxfItemId id, HsUl *value)
{
  HsReader reader;

  if (!read_sized (self, id, HS_UL_SIZE, &reader))
    return FALSE;
  *value = hs_reader_ul (&reader);
  return TRUE;
}

GArray *
hs_mxf_set_uls (const HsMxfSet *self, HsMxfItemId id)
{
  const HsMxfItem *item = hs_mxf_set_find (self, id);
  HsReader reader = item != NULL ? hs_reader_new (item->data, item->size) : hs_reader_new (NULL, 0);

  return hs_reader_uls (&reader);
}

gboolean
hs_mxf_set_has_label (const HsMxfSet *self, HsMxfItemId id, HsLabel label)
{
  HsUl ul;
  return hs_mxf_set_ul (self, id, &ul) && hs_label_is (&ul, label);
}
