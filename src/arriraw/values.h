#pragma once

#include "arriraw/fields.h"
#include "arriraw/header.h"
#include "meta/attribute.h"

/* The caller owns both the attribute and the text. */
typedef struct
{
  HsAttribute *attribute; /* in the text's unit; distances are in metres and times in seconds */
  char *text;
  gboolean unset;
} HsArriValue;

HsArriValue hs_arri_value_read (const HsArriField *field, const HsArriHeader *header);
