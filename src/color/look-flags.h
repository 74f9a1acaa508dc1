#pragma once

#include "color/look.h"

/* The options that make a look, as typed; NULL where one was not given. Both programs have them. */
typedef struct
{
  char *cdl;
  char *cdl_id;
  char *lut;
  char *lut_space;
  char *lut_role;
  gboolean gamut_compress;
  char *config;
  char *look;
} HsLookFlags;

/* clang-format off */
#define HS_LOOK_OPTIONS(typed) \
  { "cdl", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->cdl, \
    N_ ("Apply this .cdl, .cc or .ccc file in ACEScct"), N_ ("FILE") }, \
  { "cdl-id", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->cdl_id, \
    N_ ("Take the correction with this id, instead of the first"), N_ ("ID") }, \
  { "lut", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->lut, \
    N_ ("Apply this LUT, such as a .cube or .clf file"), N_ ("FILE") }, \
  { "lut-space", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->lut_space, \
    N_ ("What the LUT expects: acescct (the default), logc3, logc4, display and others"), \
    N_ ("SPACE") }, \
  { "lut-role", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->lut_role, \
    N_ ("Whether the LUT goes before the view (the default) or in its place"), "look|display" }, \
  { "gamut-compress", 0, 0, G_OPTION_ARG_NONE, &(typed)->gamut_compress, \
    N_ ("Apply the ACES reference gamut compression") }, \
  { "ocio-config", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->config, \
    N_ ("Take views, displays and looks from this config, instead of $OCIO"), N_ ("FILE") }, \
  { "look", 0, 0, G_OPTION_ARG_FILENAME, &(typed)->look, \
    N_ ("Apply this look of the config"), N_ ("NAME") }
/* clang-format on */

/* Changes in @recipe what the flags name, and leaves the rest. It reads the CDL file. @recipe
 * borrows from @self. */
gboolean hs_look_flags_read (const HsLookFlags *self, HsLookRecipe *recipe, GError **error);

/* Reads --view and --display, of which either may be NULL. Halfstop's exact names come first, the
 * ACES 2.0 outputs among them, then those of the config, then Halfstop's in any case. The last two
 * change places unless @self names the config. @recipe borrows the names. */
gboolean hs_look_flags_read_view (const HsLookFlags *self, const char *view_name,
                                  const char *display_name, HsView *view, HsDisplay *display,
                                  HsLookRecipe *recipe, GError **error);

/* Inline, so that a program can take the flags without linking OpenColorIO. */
static inline void
hs_look_flags_clear (HsLookFlags *self)
{
  g_free (self->cdl);
  g_free (self->cdl_id);
  g_free (self->lut);
  g_free (self->lut_space);
  g_free (self->lut_role);
  g_free (self->config);
  g_free (self->look);
  *self = (HsLookFlags){ 0 };
}
