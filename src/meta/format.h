#pragma once

#include "meta/attribute.h"
#include "meta/catalogue.h"

/* One printable line with the unit, for reading. Long lists and byte strings are abridged; text is
 * not. @aces says whether the container flag is set. */
char *hs_attribute_to_text (const HsAttribute *self, gboolean aces);

/* Text that hs_attribute_parse() reads back, or NULL if the value cannot be typed. */
char *hs_attribute_to_edit_text (const HsAttribute *self);

/* Whether a string holds UTF-8 without zero bytes. */
gboolean hs_attribute_is_text (const HsAttribute *self);

/* In the usual 8-4-4-4-12 form, from 16 bytes, 32 hex digits or 36 characters; otherwise NULL. */
char *hs_uuid_to_text (const uint8_t *data, size_t size);

/* Where the payload of a value of type bytes starts, after its hint. */
size_t hs_bytes_payload_offset (const HsAttribute *self);

/* One part of a compound value. */
typedef struct
{
  char *name;
  char *text;
  char *edit_text; /* NULL if it cannot be typed by itself */
} HsField;

/* An array of HsField, empty for a simple value. */
GPtrArray *hs_attribute_fields (const HsAttribute *self);

const char *hs_pixel_type_name (int32_t pixel_type);
