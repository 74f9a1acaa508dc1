#pragma once

#include "color/look-flags.h"
#include "jobs/convert.h"

/* The options of `convert` that only a still has, as typed. */
typedef struct
{
  char *view;
  char *display;
  char *exposure;
  char *channel;
  char *stereo;
  char *size;
  char *desqueeze;
  char *quality;
  char **burn_ins;
  gboolean normalize;
  gboolean false_color;
  HsLookFlags look;
} HsCliStills;

/* clang-format off */
#define HS_CLI_STILL_OPTIONS(typed) \
  { "view", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->view, \
    N_ ("For a still: aces-sdr (the default), un-tone-mapped, log, raw, or a config’s view"), \
    N_ ("NAME") }, \
  { "display", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->display, \
    N_ ("For a still: srgb (the default), rec1886, p3, p3-d65, or a config’s display"), \
    N_ ("NAME") }, \
  { "exposure", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->exposure, \
    N_ ("Make a still brighter or darker, from -32 to 32"), N_ ("STOPS") }, \
  HS_LOOK_OPTIONS (&(typed)->look), \
  { "channel", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->channel, \
    N_ ("Show only red, green, blue, alpha or luminance"), N_ ("NAME") }, \
  { "normalize", 0, 0, G_OPTION_ARG_NONE, &(typed)->normalize, \
    N_ ("Show a data layer’s range as black to white") }, \
  { "false-color", 0, 0, G_OPTION_ARG_NONE, &(typed)->false_color, \
    N_ ("Show exposure in false colour, with its legend") }, \
  { "stereo", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->stereo, \
    N_ ("Show two eyes as left, right, side-by-side, anaglyph or another mode"), N_ ("MODE") }, \
  { "size", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->size, \
    N_ ("Scale a still: 50%, a width such as 1920, x1080, or to fit 1920x1080"), N_ ("SIZE") }, \
  { "desqueeze", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->desqueeze, \
    N_ ("Widen a still by this, instead of by the pixel aspect ratio"), N_ ("FACTOR") }, \
  { "burn-in", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &(typed)->burn_ins, \
    N_ ("Write name, frame, timecode, view or any attributes on a still"), N_ ("LIST") }, \
  { "quality", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->quality, \
    N_ ("A JPEG’s quality, from 1 to 100; 95 by default"), "N" }
/* clang-format on */

/* The name of one that was given, without its dashes; or NULL. */
const char *hs_cli_stills_given (const HsCliStills *self);

void hs_cli_stills_clear (HsCliStills *self);

typedef struct
{
  const HsCliStills *typed;
  const HsSourceOptions *source;
  gboolean paired; /* --left and --right */
  const char *destination;
} HsCliStillRequest;
