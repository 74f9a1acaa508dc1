#pragma once

#include "meta/types.h"

typedef enum
{
  HS_GROUP_IMAGE,
  HS_GROUP_CAMERA,
  HS_GROUP_LENS,
  HS_GROUP_TIME,
  HS_GROUP_PLACE,
  HS_GROUP_STEREO,
  HS_GROUP_PRODUCTION,
  HS_GROUP_INTEGRITY,
  HS_GROUP_OTHER,
  HS_GROUP_VENDOR,
} HsGroup;

/* What a value stands for, which decides how it is shown and what may be typed. */
typedef enum
{
  HS_UNIT_NONE,
  HS_UNIT_METRES,
  HS_UNIT_MILLIMETRES,
  HS_UNIT_MICRONS,
  HS_UNIT_SECONDS,
  HS_UNIT_DEGREES,
  HS_UNIT_LATITUDE,
  HS_UNIT_LONGITUDE,
  HS_UNIT_STOP,
  HS_UNIT_EXPOSURE_INDEX,
  HS_UNIT_KELVIN,
  HS_UNIT_NITS,
  HS_UNIT_RATE,
  HS_UNIT_UTC_OFFSET,
  HS_UNIT_DATE,
  HS_UNIT_UUID,
  HS_UNIT_DIGEST,
  HS_UNIT_PADDING,
} HsUnit;

typedef enum
{
  HS_KNOWN_REQUIRED = 1 << 0,      /* in every OpenEXR header */
  HS_KNOWN_ACES_REQUIRED = 1 << 1, /* Table 5 */
  HS_KNOWN_LOCKED = 1 << 2,        /* describes the stored bytes */
  HS_KNOWN_PER_EYE = 1 << 3,       /* Table 18 */
  HS_KNOWN_POSITIVE = 1 << 4,
  HS_KNOWN_MAY_BE_INFINITE = 1 << 5,
  HS_KNOWN_SHARED = 1 << 6,    /* all parts of an OpenEXR file must agree */
  HS_KNOWN_ACES_ONLY = 1 << 7, /* OpenEXR does not define it */
} HsKnownFlags;

typedef struct
{
  const char *name;
  HsType type;
  HsGroup group;
  const char *clause;      /* of ST 2065-4; NULL for those that only OpenEXR defines */
  const char *description; /* not yet translated */
  HsKnownFlags flags;
  HsUnit unit;
  double range[2];     /* inclusive; both 0 for none */
  const char *example; /* where the type's own would mislead */
  const char *partner; /* must be present with it */
} HsKnownAttribute;

#define HS_LEFT_PREFIX "left."

const HsKnownAttribute *hs_catalogue_all (size_t *count);

/* Also finds `left.` and a name of Table 18, and a vendor's `.lensAttributes` (8.36). */
const HsKnownAttribute *hs_catalogue_find (const char *name);

/* The known name that differs from @name in letter case alone, or NULL. */
const char *hs_catalogue_respell (const char *name);

/* A new `left.` name for @name, or NULL unless Table 18 has it. */
char *hs_catalogue_left_name (const char *name);

/* What follows `left.` in @name, or NULL. */
const char *hs_name_without_left (const char *name);

/* Translated. @aces says whether the container flag is set, which turns utcOffset's sign round. */
const char *hs_known_description (const HsKnownAttribute *known, gboolean aces);

/* A value to show as a hint. @known may be NULL. */
const char *hs_known_example (const HsKnownAttribute *known, HsType type);

const char *hs_group_title (HsGroup group);
