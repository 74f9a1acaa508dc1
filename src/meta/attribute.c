#include "meta/attribute.h"

HsAttribute *
hs_attribute_new (const char *name, const char *type_name, const void *data, size_t size)
{
  const size_t name_size = strlen (name) + 1;
  const size_t type_size = strlen (type_name) + 1;
  HsAttribute *self = g_atomic_rc_box_alloc0 (sizeof *self + size + name_size + type_size);
  uint8_t *storage = (uint8_t *) (self + 1);

  if (data != NULL)
    memcpy (storage, data, size);
  self->data = storage;
  self->size = size;
  self->name = memcpy (storage + size, name, name_size);
  self->type_name = memcpy (storage + size + name_size, type_name, type_size);
  self->type = hs_type_from_name (type_name);
  if (!hs_type_accepts (self->type, storage, size))
    self->type = HS_TYPE_UNKNOWN;
  return self;
}

HsAttribute *
hs_attribute_new_typed (const char *name, HsType type, const void *data, size_t size)
{
  return hs_attribute_new (name, hs_type_info (type)->name, data, size);
}

HsAttribute *
hs_attribute_new_string (const char *name, const char *text)
{
  return hs_attribute_new_typed (name, HS_TYPE_STRING, text, strlen (text));
}

HsAttribute *
hs_attribute_new_int (const char *name, int32_t value)
{
  return hs_attribute_new_typed (name, HS_TYPE_INT, &value, sizeof value);
}

HsAttribute *
hs_attribute_new_float (const char *name, float value)
{
  return hs_attribute_new_typed (name, HS_TYPE_FLOAT, &value, sizeof value);
}

HsAttribute *
hs_attribute_new_zeros (const char *name, size_t size)
{
  return hs_attribute_new_typed (name, HS_TYPE_STRING, NULL, size);
}

HsAttribute *
hs_attribute_ref (const HsAttribute *self)
{
  return g_atomic_rc_box_acquire ((HsAttribute *) self);
}

void
hs_attribute_unref (HsAttribute *self)
{
  g_atomic_rc_box_release (self);
}

gboolean
hs_attribute_same_value (const HsAttribute *a, const HsAttribute *b)
{
  if (a == b || a == NULL || b == NULL)
    return a == b;
  return a->type == b->type
         && (a->type != HS_TYPE_UNKNOWN || strcmp (a->type_name, b->type_name) == 0)
         && a->size == b->size && memcmp (a->data, b->data, a->size) == 0;
}

size_t
hs_attribute_stored_size (const HsAttribute *self)
{
  return strlen (self->name) + 1 + strlen (self->type_name) + 1 + sizeof (int32_t) + self->size;
}

size_t
hs_attribute_count (const HsAttribute *self)
{
  const HsScalar scalar = hs_type_info (self->type)->scalar;
  return scalar == HS_SCALAR_NONE ? 0 : self->size / hs_scalar_size (scalar);
}

double
hs_attribute_number (const HsAttribute *self, size_t index)
{
  const HsScalar scalar = hs_type_info (self->type)->scalar;
  HsReader reader = hs_reader_at (self->data, self->size, index * hs_scalar_size (scalar));
  return hs_scalar_read (scalar, &reader);
}

HsAttributes *
hs_attributes_new (void)
{
  HsAttributes *self = g_new (HsAttributes, 1);
  self->items = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_attribute_unref);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  return self;
}

HsAttributes *
hs_attributes_copy (const HsAttributes *self)
{
  HsAttributes *copy = hs_attributes_new ();
  for (size_t i = 0; i < hs_attributes_length (self); i++)
    hs_attributes_append (copy, hs_attribute_ref (hs_attributes_at (self, i)));
  return copy;
}

void
hs_attributes_free (HsAttributes *self)
{
  g_hash_table_unref (self->by_name);
  g_ptr_array_unref (self->items);
  g_free (self);
}

const HsAttribute *
hs_attributes_find (const HsAttributes *self, const char *name)
{
  return g_hash_table_lookup (self->by_name, name);
}

const HsAttribute *
hs_attributes_find_typed (const HsAttributes *self, const char *name, HsType type)
{
  const HsAttribute *attribute = hs_attributes_find (self, name);
  return attribute != NULL && attribute->type == type ? attribute : NULL;
}

void
hs_attributes_append (HsAttributes *self, HsAttribute *attribute)
{
  g_ptr_array_add (self->items, attribute);
  g_hash_table_replace (self->by_name, (char *) attribute->name, attribute);
}

/* Returns where the first of them stood, or the length. */
static guint
remove_all (HsAttributes *self, const char *name)
{
  guint first = self->items->len;
  g_autofree char *kept_name = g_strdup (name); /* @name may belong to one of them */

  const HsAttribute *latest = hs_attributes_find (self, name);

  if (!g_hash_table_remove (self->by_name, name))
    return first;
  /* Where no name is used twice, there is no need to compare any. */
  if (g_hash_table_size (self->by_name) + 1 == self->items->len
      && g_ptr_array_find (self->items, latest, &first))
    {
      g_ptr_array_remove_index (self->items, first);
      return first;
    }
  for (guint i = self->items->len; i-- > 0;)
    if (strcmp (hs_attributes_at (self, i)->name, kept_name) == 0)
      {
        g_ptr_array_remove_index (self->items, i);
        first = i;
      }
  return first;
}

void
hs_attributes_set (HsAttributes *self, HsAttribute *attribute)
{
  g_ptr_array_insert (self->items, (int) remove_all (self, attribute->name), attribute);
  g_hash_table_replace (self->by_name, (char *) attribute->name, attribute);
}

void
hs_attributes_move_after (HsAttributes *self, const HsAttribute *attribute,
                          const HsAttribute *leader)
{
  guint index = 0;

  g_ptr_array_find (self->items, attribute, &index);
  void *moved = g_ptr_array_steal_index (self->items, index);
  g_ptr_array_insert (self->items,
                      g_ptr_array_find (self->items, leader, &index) ? (int) index + 1 : 0, moved);
}

void
hs_attributes_remove (HsAttributes *self, const char *name)
{
  remove_all (self, name);
}

gboolean
hs_attributes_equal (const HsAttributes *a, const HsAttributes *b)
{
  if (hs_attributes_length (a) != hs_attributes_length (b))
    return FALSE;
  for (size_t i = 0; i < hs_attributes_length (a); i++)
    {
      const HsAttribute *first = hs_attributes_at (a, i);
      const HsAttribute *second = hs_attributes_at (b, i);
      if (first != second
          && (strcmp (first->name, second->name) != 0
              || strcmp (first->type_name, second->type_name) != 0
              || !hs_attribute_same_value (first, second)))
        return FALSE;
    }
  return TRUE;
}

size_t
hs_attributes_stored_size (const HsAttributes *self)
{
  size_t size = 1;
  for (size_t i = 0; i < hs_attributes_length (self); i++)
    size += hs_attribute_stored_size (hs_attributes_at (self, i));
  return size;
}

gboolean
hs_attributes_get (const HsAttributes *self, const char *name, HsType type, void *value)
{
  const HsAttribute *attribute = hs_attributes_find_typed (self, name, type);
  if (attribute != NULL)
    memcpy (value, attribute->data, hs_type_info (type)->size);
  return attribute != NULL;
}

char *
hs_attributes_dup_string (const HsAttributes *self, const char *name)
{
  const HsAttribute *attribute = hs_attributes_find_typed (self, name, HS_TYPE_STRING);
  return attribute != NULL ? g_strndup ((const char *) attribute->data, attribute->size) : NULL;
}

gboolean
hs_attributes_have_aces_flag (const HsAttributes *self)
{
  int32_t flag = 0;
  return hs_attributes_get (self, "acesImageContainerFlag", HS_TYPE_INT, &flag) && flag == 1;
}

GPtrArray *
hs_headers_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) hs_attributes_free);
}

GPtrArray *
hs_headers_copy (const GPtrArray *headers)
{
  GPtrArray *copy = hs_headers_new ();
  for (guint i = 0; i < headers->len; i++)
    g_ptr_array_add (copy, hs_attributes_copy (headers->pdata[i]));
  return copy;
}

gboolean
hs_headers_equal (const GPtrArray *a, const GPtrArray *b)
{
  gboolean equal = a->len == b->len;
  for (guint i = 0; equal && i < a->len; i++)
    equal = hs_attributes_equal (a->pdata[i], b->pdata[i]);
  return equal;
}
