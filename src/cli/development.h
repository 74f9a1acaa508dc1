#pragma once

#include "base/error.h"
#include "image/development.h"

/* The options that develop ARRIRAW otherwise than as shot, as typed. */
typedef struct
{
  char *exposure_index;
  char *kelvin;
  char *tint;
  char *packing;
  char *mosaic;
} HsCliDevelopment;

/* clang-format off */
#define HS_CLI_DEVELOPMENT_OPTIONS(typed) \
  { "ei", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->exposure_index, \
    N_ ("Develop ARRIRAW at this exposure index, from 50 to 12800"), N_ ("INDEX") }, \
  { "white-balance", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->kelvin, \
    N_ ("Develop it for this colour temperature, from 2000 to 11000"), N_ ("KELVIN") }, \
  { "tint", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->tint, \
    N_ ("Develop it with this tint, from -16 to 16"), N_ ("STEPS") }, \
  { "packing", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->packing, \
    N_ ("Unpack it as rdd30 or lsb-first, whatever the camera"), N_ ("PACKING") }, \
  { "mosaic", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->mosaic, \
    N_ ("Take its colour filter to be rggb, grbg, gbrg or bggr"), N_ ("ORDER") }
/* clang-format on */

gboolean hs_cli_development_read (const HsCliDevelopment *self, HsDevelopment *development,
                                  GError **error);
void hs_cli_development_clear (HsCliDevelopment *self);
