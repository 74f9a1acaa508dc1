#pragma once

#include "meta/property.h"

/* The attributes of two headers, or of the two eyes of one, side by side. */

typedef struct
{
  HsProperty *leader;   /* gives the name, the group and the description */
  HsProperty *sides[2]; /* NULL for a side that lacks it */
  gboolean inherited;   /* the left eye has no value of its own, so both are the right's */
} HsAttributePair;

/* Both take arrays of HsProperty, and return an array of HsAttributePair, sorted by group. */
GArray *hs_attribute_pairs_new (const GPtrArray *first, const GPtrArray *second);

/* Left and right, by ST 2065-4, clause 9. A `left.` name that Table 18 does not allow keeps its
 * prefix, and has no right side. */
GArray *hs_attribute_pairs_of_eyes (const GPtrArray *properties);

/* By type, stored bytes and meaning. Either may be NULL, which equals a field that is not set. */
gboolean hs_properties_differ (const HsProperty *a, const HsProperty *b);

/* For two that differ but read the same, a sentence that says how; else NULL. */
char *hs_properties_hidden_difference (const HsProperty *a, const HsProperty *b);
