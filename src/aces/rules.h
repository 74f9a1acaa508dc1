#pragma once

#include "aces/rule-table.h"
#include "meta/attribute.h"
#include "meta/catalogue.h"

/* What ST 2065-4 asks of the attributes of a header with the container flag, and what OpenEXR asks
 * of any. Only what an edit can change is checked. */

#define HS_ACES_FLAG "acesImageContainerFlag"

/* The bytes of multiView (8.44). */
#define HS_ACES_VIEWS "\5\0\0\0right\4\0\0\0left"

typedef struct
{
  HsRule rule;
  gboolean warning; /* not enough to refuse an edit */
  uint32_t part;
  char *name;    /* of the attribute */
  char *message; /* says what would be accepted */
  char *wanted;  /* the value alone; NULL if the table of rules has it */
} HsViolation;

/* An array of HsViolation. */
GPtrArray *hs_rules_check (const GPtrArray *headers);

/* The same for one header, taken as an ACES container's whether or not it has the flag. */
GPtrArray *hs_rules_check_container (const HsAttributes *header);

/* Whether any channel is the left eye's. */
gboolean hs_rules_is_stereo (const HsAttributes *header);

/* Table 17 */
gboolean hs_rules_are_aces_primaries (const HsAttribute *chromaticities);

/* 8.57 makes timecodeRate the rate that a timecode counts at. 0 if there is none. */
int64_t hs_rules_timecode_rate (const HsAttributes *header);

/* Why @name cannot be set, or cannot be removed; NULL if it can. Translated and static. */
const char *hs_rules_why_locked (const HsAttributes *header, const char *name);
const char *hs_rules_why_required (const GPtrArray *headers, uint32_t part, const char *name);

/* The catalogue's entry for @name, unless only ST 2065-4 defines it and @header has no flag. */
const HsKnownAttribute *hs_rules_definition (const HsAttributes *header, const char *name);
