#pragma once

#include "color/look.h"

/* The look that the user has chosen. Its strings are interned, and NULL rather than empty, so it is
 * copied and compared as a plain value. */
typedef struct
{
  HsLookRecipe recipe; /* `cdl` is the identity if there is none */
  const char *cdl_path;
  const char *cdl_id;
  uint32_t cdl_index;  /* tells apart corrections that share an id, or have none */
  gboolean cdl_edited; /* the numbers are no longer the file's */
} HsLookChoice;

typedef enum
{
  HS_LOOK_PART_GAMUT = 1 << 0,
  HS_LOOK_PART_CDL = 1 << 1,      /* the numbers, and where they came from */
  HS_LOOK_PART_CDL_FILE = 1 << 2, /* the same, and the file is to be read */
  HS_LOOK_PART_LUT = 1 << 3,
  HS_LOOK_PART_LUT_SPACE = 1 << 4,
  HS_LOOK_PART_LUT_ROLE = 1 << 5,
  HS_LOOK_PART_CONFIG = 1 << 6,
  HS_LOOK_PART_CONFIG_LOOK = 1 << 7,
  HS_LOOK_PART_OUTPUT = 1 << 8, /* a config's display and view, or an ACES 2.0 output */
  HS_LOOK_PART_ALL = (1 << 9) - 1,
} HsLookParts;

/* What the user's switch takes off: all but the output. */
#define HS_LOOK_PARTS_SWITCHED (HS_LOOK_PART_ALL & ~(HS_LOOK_PART_CONFIG | HS_LOOK_PART_OUTPUT))

typedef enum
{
  HS_LOOK_FILE_NONE,
  HS_LOOK_FILE_CDL,
  HS_LOOK_FILE_LUT,
  HS_LOOK_FILE_CONFIG,
} HsLookFileKind;

/* By the name's suffix, in either case. */
HsLookFileKind hs_look_file_kind (const char *path);

/* Without their points, and ended by NULL. */
const char *const *hs_look_file_suffixes (HsLookFileKind kind);

HsLookChoice hs_look_choice_none (void);

/* Takes @parts from @other, whose strings need not be interned. */
void hs_look_choice_take (HsLookChoice *self, HsLookParts parts, const HsLookChoice *other);

/* Whether the switch has anything to take off. */
gboolean hs_look_choice_is_graded (const HsLookChoice *self);

/* The config of the Preferences, else that of $OCIO, else NULL. @settings may be NULL. */
const char *hs_look_choice_usual_config (GSettings *settings);

HsLookChoice hs_look_choice_restore (GSettings *settings);

/* All but the config, which may have come from a flag or from $OCIO. */
void hs_look_choice_store (const HsLookChoice *self, GSettings *settings);
