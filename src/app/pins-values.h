#pragma once

#include "app/scene.h"

/* Finds the values of pinned attributes. It keeps the worded rows of the ARRIRAW headers and MXF
 * files that it last saw. Start it as zeros. */
typedef struct
{
  struct HsPinSource
  {
    HsDocument *document;
    GPtrArray *rows; /* of HsProperty; NULL until they are needed */
  } sources[HS_N_EYES];
} HsPinValues;

void hs_pin_values_clear (HsPinValues *self);

/* The value on the sides that are on show, as the tree words it; both, if they differ. @name is
 * printable. */
char *hs_pin_values_text (HsPinValues *self, const HsScene *scene, const char *name);
