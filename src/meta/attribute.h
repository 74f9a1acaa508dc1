#pragma once

#include "base/box.h"
#include "meta/types.h"

/* A name, a type and the value's bytes, exactly as a file holds them. Immutable and counted.
 * Names may be any bytes but zero, and a value is never a C string. */
typedef struct
{
  const char *name;
  const char *type_name;
  HsType type; /* HS_TYPE_UNKNOWN also when the bytes do not fit the named type */
  size_t size;
  const uint8_t *data;
} HsAttribute;

HsAttribute *hs_attribute_new (const char *name, const char *type_name, const void *data,
                               size_t size);
HsAttribute *hs_attribute_new_typed (const char *name, HsType type, const void *data, size_t size);
HsAttribute *hs_attribute_new_string (const char *name, const char *text);
HsAttribute *hs_attribute_new_int (const char *name, int32_t value);
HsAttribute *hs_attribute_new_float (const char *name, float value);

/* A string of @size zero bytes. */
HsAttribute *hs_attribute_new_zeros (const char *name, size_t size);

HsAttribute *hs_attribute_ref (const HsAttribute *self);
void hs_attribute_unref (HsAttribute *self);

/* Compares types and values, not names. Either may be NULL. */
gboolean hs_attribute_same_value (const HsAttribute *a, const HsAttribute *b);

/* The bytes that it takes in a header. */
size_t hs_attribute_stored_size (const HsAttribute *self);

/* How many numbers it holds, for a type that is a run of numbers; otherwise 0. */
size_t hs_attribute_count (const HsAttribute *self);
double hs_attribute_number (const HsAttribute *self, size_t index);

static inline HsReader
hs_attribute_reader (const HsAttribute *self)
{
  return hs_reader_new (self->data, self->size);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsAttribute, hs_attribute_unref)

/* The attributes of one header, in their stored order. */
typedef struct
{
  GPtrArray *items;
  GHashTable *by_name;
} HsAttributes;

HsAttributes *hs_attributes_new (void);
HsAttributes *hs_attributes_copy (const HsAttributes *self);
void hs_attributes_free (HsAttributes *self);

static inline size_t
hs_attributes_length (const HsAttributes *self)
{
  return self->items->len;
}

static inline const HsAttribute *
hs_attributes_at (const HsAttributes *self, size_t index)
{
  return self->items->pdata[index];
}

/* Of two with one name this finds the later, as OpenEXR does. */
const HsAttribute *hs_attributes_find (const HsAttributes *self, const char *name);

/* NULL unless it is there with a whole value of @type. */
const HsAttribute *hs_attributes_find_typed (const HsAttributes *self, const char *name,
                                             HsType type);

/* Takes @attribute and adds it at the end, even if its name is taken. */
void hs_attributes_append (HsAttributes *self, HsAttribute *attribute);

/* Takes @attribute and puts it in the place of those of its name, or at the end. */
void hs_attributes_set (HsAttributes *self, HsAttribute *attribute);

/* Both are among its own. With a NULL @leader, @attribute becomes the first. */
void hs_attributes_move_after (HsAttributes *self, const HsAttribute *attribute,
                               const HsAttribute *leader);

void hs_attributes_remove (HsAttributes *self, const char *name);

/* Whether both would be stored as the same bytes. */
gboolean hs_attributes_equal (const HsAttributes *a, const HsAttributes *b);

/* With the zero byte that ends a header. */
size_t hs_attributes_stored_size (const HsAttributes *self);

/* Copies a value of a fixed-size @type to @value. If there is none, returns FALSE and leaves
 * @value. */
gboolean hs_attributes_get (const HsAttributes *self, const char *name, HsType type, void *value);

/* NULL if there is no string of this name. Free it. */
char *hs_attributes_dup_string (const HsAttributes *self, const char *name);

/* Whether acesImageContainerFlag is 1 (ST 2065-4, 8.2). */
gboolean hs_attributes_have_aces_flag (const HsAttributes *self);

/* An array that owns HsAttributes, one for each part of a file. */
GPtrArray *hs_headers_new (void);
GPtrArray *hs_headers_copy (const GPtrArray *headers);
gboolean hs_headers_equal (const GPtrArray *a, const GPtrArray *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsAttributes, hs_attributes_free)
