#pragma once

#include "arriraw/layout.h"

/* The CDL application mode (RDD 30, 6.1.3). */
typedef enum
{
  HS_ARRI_LOOK_OFF,
  HS_ARRI_LOOK_MATRIX_SATURATION,
  HS_ARRI_LOOK_ASC_SATURATION,
  HS_ARRI_LOOK_ON_LOG_C,
} HsArriLookMode;

/* The header's look, as it is to be applied: a field that is unset or void holds its default. */
typedef struct
{
  HsArriLookMode mode;
  double printer_lights[HS_ARRI_N_COLOURS];
  double slope[HS_ARRI_N_COLOURS];
  double offset[HS_ARRI_N_COLOURS];
  double power[HS_ARRI_N_COLOURS];
  double saturation;
} HsArriLook;

extern const HsArriLook hs_arri_no_look;

HsArriLook hs_arri_look_from_header (const HsArriHeader *header);

/* Sentences on what the look does, and on what of it is left out. Free them. */
char *hs_arri_look_describe (const HsArriHeader *header);
