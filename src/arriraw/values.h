#pragma once

#include "arriraw/fields.h"
#include "arriraw/header.h"
#include "meta/attribute.h"

/* The caller owns both the attribute and the text. */
typedef struct
{
  HsAttribute *attribute; /* in the unit that the text leads with, but lengths in metres or mm */
  char *text;
  gboolean unset;
} HsArriValue;

HsArriValue hs_arri_value_read (const HsArriField *field, const HsArriHeader *header);
