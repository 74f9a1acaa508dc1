#pragma once

#include "meta/property.h"

/* Writes the member "value", and "encoding": "hex" where the value is bytes. The forms are public:
 * see docs/command-line.md. */
void hs_attribute_write_json (const HsAttribute *self, GString *json);

/* Writes the members "type", "value" (null if it is unset) and "text". */
void hs_property_write_json (const HsProperty *self, GString *json);
