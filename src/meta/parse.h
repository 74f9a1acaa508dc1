#pragma once

#include "base/error.h"
#include "meta/attribute.h"

/* Makes an attribute from @text as a person types it. The catalogue gives the unit. @previous,
 * which may be NULL, supplies what the text does not say, such as a timecode's user bits. @aces
 * says whether the container flag is set. An error says what would be accepted. */
HsAttribute *hs_attribute_parse (const char *name, const char *type_name, const char *text,
                                 const HsAttribute *previous, gboolean aces, GError **error);

/* Returns @previous with one of the fields that hs_attribute_fields() lists changed. */
HsAttribute *hs_attribute_parse_field (const HsAttribute *previous, size_t field, const char *text,
                                       GError **error);

/* The zone at the end of a typed date ("+01:00" or "Z"), or NULL. */
char *hs_date_zone (const char *text);

/* Whether a value is a real date written as ST 2065-4, 8.14 wants. */
gboolean hs_date_is_valid (const uint8_t *data, size_t size);
