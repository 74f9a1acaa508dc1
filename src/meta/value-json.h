#pragma once

#include "meta/attribute.h"

/* Writes the member "value", and "encoding": "hex" where the value is bytes. The forms are public:
 * see docs/command-line.md. */
void hs_attribute_write_json (const HsAttribute *self, GString *json);
