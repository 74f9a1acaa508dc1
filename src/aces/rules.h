#pragma once

#include "meta/attribute.h"
#include "meta/catalogue.h"

/* What ST 2065-4 asks of the attributes of a header with the container flag, and what OpenEXR asks
 * of any. Only what an edit can change is checked. */

#define HS_ACES_FLAG "acesImageContainerFlag"

typedef enum
{
  HS_RULE_TYPE,
  HS_RULE_VALUE,
  HS_RULE_DOUBTFUL_VALUE,
  HS_RULE_VENDOR_NAME,
  HS_RULE_LEFT_NAME,
  HS_RULE_PARTNER,
  HS_RULE_RIGHT_ANGLE,
  HS_RULE_TIMECODE_RATE,
  HS_RULE_FRAME_NUMBER,
  HS_RULE_DROP_FRAME,
  HS_RULE_PART_NAME,
} HsRule;

typedef struct
{
  HsRule rule;
  gboolean warning; /* not enough to refuse an edit */
  uint32_t part;
  char *name;    /* of the attribute */
  char *message; /* says what would be accepted */
} HsViolation;

/* An array of HsViolation. */
GPtrArray *hs_rules_check (const GPtrArray *headers);

/* Why @name cannot be set, or cannot be removed; NULL if it can. Translated and static. */
const char *hs_rules_why_locked (const HsAttributes *header, const char *name);
const char *hs_rules_why_required (const GPtrArray *headers, uint32_t part, const char *name);

/* The catalogue's entry for @name, unless only ST 2065-4 defines it and @header has no flag. */
const HsKnownAttribute *hs_rules_definition (const HsAttributes *header, const char *name);
