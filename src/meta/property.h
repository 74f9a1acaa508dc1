#pragma once

#include "meta/attribute.h"

/* An attribute or a camera header's field, worded for people: a row of the tree and a line of
 * `info`. All its text is printable. Counted. */
typedef struct
{
  HsAttribute *attribute;
  gboolean unset; /* the attribute gives only a name and a type */
  char *name;
  char *text;
  char *group;
  uint32_t group_order;
  char *description; /* its meaning, type and clause */
} HsProperty;

/* Takes @attribute, @text, @group and @description. */
HsProperty *hs_property_new (HsAttribute *attribute, char *text, char *group, uint32_t group_order,
                             char *description);
HsProperty *hs_property_ref (const HsProperty *self);
void hs_property_unref (HsProperty *self);

/* An empty array that owns HsProperty. */
GPtrArray *hs_properties_new (void);

/* In stored order. */
GPtrArray *hs_properties_from_attributes (const HsAttributes *attributes);

/* The same, for a frame much like an earlier one: where an attribute is as it was in @earlier, its
 * property is taken from @properties, which were made of @earlier and have not been sorted. */
GPtrArray *hs_properties_following (const HsAttributes *attributes, const HsAttributes *earlier,
                                    const GPtrArray *properties);

/* Brings each group together, and keeps the order within it. */
void hs_properties_sort (GPtrArray *properties);

/* Lines of name and value under group headings, each line led by @indent. */
void hs_properties_append_text (const GPtrArray *sorted, const char *indent, GString *text);
