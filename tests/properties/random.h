#pragma once

#include "meta/attribute.h"
#include "support/exr-builder.h"
#include "support/support.h"

/* Random inputs from GLib's test generator. A run prints its seed, and --seed repeats it. */

/* @quick, or a hundred times as many with `-m thorough`. */
uint32_t random_rounds (uint32_t quick);

/* From 0 to just under @end. */
uint32_t random_below (size_t end);

/* UTF-8 on one line, rich in what parsers treat specially. It may be empty. */
char *random_text (void);

/* A whole value of @type, which is one that people can type. Its numbers are never NaN. */
HsAttribute *random_attribute (const char *name, HsType type);

HsType random_type (void);

/* Appends vendors' attributes of any type, known or not, as a header stores them. */
void random_add_attributes (GByteArray *attributes);

/* A small container's layout, with pixels that differ from call to call. */
BuilderSpec random_container (void);
