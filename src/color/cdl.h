#pragma once

#include "color/view.h"

G_BEGIN_DECLS

/* An ASC colour decision: (value × slope + offset) ^ power, and then saturation. */
typedef struct
{
  double slope[3];
  double offset[3];
  double power[3];
  double saturation;
} HsCdl;

/* One ColorCorrection of a file. */
typedef struct
{
  char *id; /* UTF-8; among several, "#" and its place are added to one that is empty or taken */
  HsCdl cdl;
  char *fault; /* why it cannot be used, with the line; `cdl` then changes nothing. Else NULL. */
} HsCdlEntry;

HsCdl hs_cdl_identity (void);
gboolean hs_cdl_equal (const HsCdl *a, const HsCdl *b);
gboolean hs_cdl_is_identity (const HsCdl *self);

/* Slope and saturation must not be negative, power must be above zero, and all must be finite. */
gboolean hs_cdl_check (const HsCdl *self, GError **error);

/* The HsCdlEntry items of a .cdl, .cc or .ccc file, at least one. Errors name the file. A
 * fault in one correction is no error until that one is chosen. */
GArray *hs_cdl_read_all (const char *path, GError **error);

/* Fails with the entry's fault, if it has one, naming @path. */
gboolean hs_cdl_entry_check (const HsCdlEntry *self, const char *path, GError **error);

/* The one with @id, or the first if that is NULL or empty. */
gboolean hs_cdl_read (const char *path, const char *id, HsCdl *result, GError **error);

/* The text of a .cdl file, which reads back as the same numbers. @id may be NULL. */
char *hs_cdl_to_text (const HsCdl *self, const char *id);

G_END_DECLS
