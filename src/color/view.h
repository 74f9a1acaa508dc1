#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#include "base/error.h"

typedef enum
{
  HS_VIEW_ACES_SDR,
  HS_VIEW_UN_TONE_MAPPED,
  HS_VIEW_LOG,
  HS_VIEW_RAW,
  HS_N_VIEWS,
} HsView;

typedef enum
{
  HS_DISPLAY_SRGB,
  HS_DISPLAY_REC1886,
  HS_DISPLAY_P3,     /* Display P3: the sRGB curve */
  HS_DISPLAY_P3_D65, /* gamma 2.6 */
  HS_N_DISPLAYS,
} HsDisplay;

/* The names in flags and settings: "aces-sdr", "un-tone-mapped", "log", "raw". */
const char *hs_view_id (HsView view);
const char *hs_view_title (HsView view);

/* "srgb", "rec1886", "p3", "p3-d65". */
const char *hs_display_id (HsDisplay display);
const char *hs_display_title (HsDisplay display);

G_END_DECLS
