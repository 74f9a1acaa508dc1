#pragma once

#include "color/cdl.h"

G_BEGIN_DECLS

/* What a LUT expects. One in the role of a look gives the same back. */
typedef enum
{
  HS_LUT_SPACE_ACESCCT,
  HS_LUT_SPACE_ACESCC,
  HS_LUT_SPACE_ACES2065_1,
  HS_LUT_SPACE_ACESCG,
  HS_LUT_SPACE_LOGC3,
  HS_LUT_SPACE_LOGC4,
  HS_LUT_SPACE_SLOG3,
  HS_LUT_SPACE_SLOG3_CINE,
  HS_LUT_SPACE_LOG3G10,
  HS_LUT_SPACE_VLOG,
  HS_LUT_SPACE_CLOG2,
  HS_LUT_SPACE_CLOG3,
  HS_LUT_SPACE_DISPLAY, /* display values: the LUT follows the view, whatever its role */
  HS_N_LUT_SPACES,
} HsLutSpace;

typedef enum
{
  HS_LUT_ROLE_LOOK,    /* from scene to scene, before the view */
  HS_LUT_ROLE_DISPLAY, /* from scene to display values, in place of the view */
  HS_N_LUT_ROLES,
} HsLutRole;

/* The names in flags and settings ("acescct", "logc3"; "look", "display"), and those for people. */
const char *hs_lut_space_id (HsLutSpace space);
const char *hs_lut_space_title (HsLutSpace space);
const char *hs_lut_role_id (HsLutRole role);
const char *hs_lut_role_title (HsLutRole role);

/* The show's colour, in the order of its steps. All zeros is no look, and an empty string is as
 * good as NULL.
 *
 * An output of its own takes the place of HS_VIEW_ACES_SDR and of the display: a display LUT, else
 * `config_view`, else `aces_output`. The un-tone-mapped and log views show the look without that
 * output, and the raw view shows nothing of it. */
typedef struct
{
  gboolean gamut_compress;
  gboolean has_cdl;
  HsCdl cdl; /* in ACEScct, unclamped */
  const char *lut_path;
  HsLutSpace lut_space;
  HsLutRole lut_role;
  const char *config_path; /* read only for `config_look` or `config_view` */
  const char *config_look;
  const char *config_display; /* NULL for the config's default */
  const char *config_view;
  const char *aces_output; /* an `id` of hs_aces_outputs() */
} HsLookRecipe;

/* Whether it would change no picture. */
gboolean hs_look_recipe_is_empty (const HsLookRecipe *self);

/* Whether its LUT takes the place of the view. One that is fed display values has no role. */
gboolean hs_look_recipe_has_display_lut (const HsLookRecipe *self);

/* A recipe with its files read. Immutable and counted; every call is for any thread. */
typedef struct HsLook HsLook;

/* Reads the files as they are now, so it is not for the main thread. Errors name file and cause. */
HsLook *hs_look_new (const HsLookRecipe *recipe, GError **error);

/* @base, or no look if that is NULL, with another CDL, or none if that is NULL. It reads no file,
 * and shares @base's shaders and tables: quick enough for each step of a slider. */
HsLook *hs_look_new_with_cdl (const HsLook *base, const HsCdl *cdl, GError **error);

/* Both accept NULL. */
HsLook *hs_look_ref (const HsLook *self);
void hs_look_unref (HsLook *self);

/* Lives as long as @self. Its strings are NULL rather than empty. @self may be NULL. */
const HsLookRecipe *hs_look_recipe (const HsLook *self);

/* Whether it has an output of its own. @self may be NULL. */
gboolean hs_look_has_output (const HsLook *self);

/* From ACES2065-1 to display values, exactly, for @count colours in place. NaN counts as zero, and
 * results are not clipped. @self may be NULL. Only the first call for a view is slow to start. */
gboolean hs_look_apply (const HsLook *self, HsView view, HsDisplay display, float *rgb,
                        size_t count, GError **error);

/* What an OpenColorIO config offers, in its own order, with the defaults first. */
typedef struct
{
  GStrv displays;
  GStrv *views; /* for each display */
  GStrv looks;
} HsConfigMenu;

/* @path is a file, or what else $OCIO may hold. Fails for a config that has no ACES2065-1. */
HsConfigMenu *hs_config_menu_new (const char *path, GError **error);
void hs_config_menu_free (HsConfigMenu *self);

typedef struct
{
  const char *id;    /* "aces2-sdr-100nit-rec709" */
  const char *title; /* "ACES 2.0 SDR 100 nit Rec. 709" */
} HsAcesOutput;

/* The ACES 2.0 output transforms of the linked OpenColorIO: none before 2.4.2. Static. */
const HsAcesOutput *hs_aces_outputs (size_t *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsLook, hs_look_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsConfigMenu, hs_config_menu_free)

G_END_DECLS
