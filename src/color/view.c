#include "color/view.h"

typedef struct
{
  const char *id;
  const char *title;
} Name;

static const Name views[HS_N_VIEWS] = {
  [HS_VIEW_ACES_SDR] = { "aces-sdr", N_ ("ACES SDR") },
  [HS_VIEW_UN_TONE_MAPPED] = { "un-tone-mapped", N_ ("Un-tone-mapped") },
  [HS_VIEW_LOG] = { "log", N_ ("Log (ACEScct)") },
  [HS_VIEW_RAW] = { "raw", N_ ("Raw") },
};

static const Name displays[HS_N_DISPLAYS] = {
  [HS_DISPLAY_SRGB] = { "srgb", N_ ("sRGB") },
  [HS_DISPLAY_REC1886] = { "rec1886", N_ ("Rec. 1886") },
  [HS_DISPLAY_P3] = { "p3", N_ ("Display P3") },
  [HS_DISPLAY_P3_D65] = { "p3-d65", N_ ("P3-D65 (Gamma 2.6)") },
};

const char *
hs_view_id (HsView view)
{
  return views[view].id;
}

const char *
hs_view_title (HsView view)
{
  return _ (views[view].title);
}

const char *
hs_display_id (HsDisplay display)
{
  return displays[display].id;
}

const char *
hs_display_title (HsDisplay display)
{
  return _ (displays[display].title);
}
