#include "color/space.h"

#include "base/error.h"
#include "color/matrix.h"

#include <math.h>

/* Writers round the same primaries differently: D65 is 0.3127 or 0.31271. */
#define SAME_CHROMATICITY 2e-4

#define ACES_WHITE                                                                                 \
  {                                                                                                \
    0.32168, 0.33767                                                                               \
  }
#define D65                                                                                        \
  {                                                                                                \
    0.3127, 0.3290                                                                                 \
  }

typedef enum
{
  GAMUT_AP0,
  GAMUT_AP1,
  GAMUT_REC709,
  GAMUT_REC2020,
  GAMUT_P3_D65,
  GAMUT_ADOBE_RGB,
  GAMUT_XYZ,
  GAMUT_CUSTOM,
} Gamut;

static const struct
{
  const char *interop_id;
  const char *name;
  HsPrimaries primaries;
} gamuts[GAMUT_CUSTOM] = {
  [GAMUT_AP0] = { "ap0",
                  "ACES2065-1",
                  { { { 0.7347, 0.2653 }, { 0, 1 }, { 0.0001, -0.077 } }, ACES_WHITE } },
  [GAMUT_AP1] = { "ap1",
                  "ACEScg",
                  { { { 0.713, 0.293 }, { 0.165, 0.830 }, { 0.128, 0.044 } }, ACES_WHITE } },
  [GAMUT_REC709] = { "rec709",
                     "Rec. 709",
                     { { { 0.64, 0.33 }, { 0.30, 0.60 }, { 0.15, 0.06 } }, D65 } },
  [GAMUT_REC2020] = { "rec2020",
                      "Rec. 2020",
                      { { { 0.708, 0.292 }, { 0.170, 0.797 }, { 0.131, 0.046 } }, D65 } },
  [GAMUT_P3_D65] = { "p3d65",
                     "P3-D65",
                     { { { 0.680, 0.320 }, { 0.265, 0.690 }, { 0.150, 0.060 } }, D65 } },
  [GAMUT_ADOBE_RGB] = { "adobergb",
                        "Adobe RGB",
                        { { { 0.64, 0.33 }, { 0.21, 0.71 }, { 0.15, 0.06 } }, D65 } },
  [GAMUT_XYZ] = { "ciexyzd65",
                  "CIE XYZ",
                  { { { 1, 0 }, { 0, 1 }, { 0, 0 } }, { 1.0 / 3, 1.0 / 3 } } },
};

static const struct
{
  const char *interop_id;
  const char *name;
} encodings[HS_ENCODING_DATA] = {
  [HS_ENCODING_LINEAR] = { "lin" },
  [HS_ENCODING_ACESCCT] = { "acescct", "ACEScct" },
  [HS_ENCODING_SRGB] = { "srgb", "sRGB" },
  [HS_ENCODING_GAMMA_18] = { "g18", "γ 1.8" },
  [HS_ENCODING_GAMMA_22] = { "g22", "γ 2.2" },
  [HS_ENCODING_GAMMA_24] = { "g24", "γ 2.4" },
};

typedef struct
{
  Gamut gamut;
  HsEncoding encoding;
} Meaning;

static const struct
{
  const char *id;
  const char *title;
  Meaning meaning;
} spaces[HS_N_SPACES] = {
  [HS_SPACE_FROM_FILE] = { "file", N_ ("From the File") },
  [HS_SPACE_ACES2065_1] = { "aces2065-1", N_ ("ACES2065-1"), { GAMUT_AP0 } },
  [HS_SPACE_ACESCG] = { "acescg", N_ ("ACEScg"), { GAMUT_AP1 } },
  [HS_SPACE_ACESCCT] = { "acescct", N_ ("ACEScct"), { GAMUT_AP1, HS_ENCODING_ACESCCT } },
  [HS_SPACE_REC709] = { "rec709", N_ ("Linear Rec. 709"), { GAMUT_REC709 } },
  [HS_SPACE_REC2020] = { "rec2020", N_ ("Linear Rec. 2020"), { GAMUT_REC2020 } },
  [HS_SPACE_P3_D65] = { "p3-d65", N_ ("Linear P3-D65"), { GAMUT_P3_D65 } },
};

const char *
hs_space_id (HsSpace space)
{
  return spaces[space].id;
}

const char *
hs_space_title (HsSpace space)
{
  return _ (spaces[space].title);
}

static gboolean
is_same (HsChromaticity a, HsChromaticity b)
{
  return fabs (a.x - b.x) < SAME_CHROMATICITY && fabs (a.y - b.y) < SAME_CHROMATICITY;
}

static Gamut
recognize (const HsPrimaries *primaries)
{
  for (Gamut gamut = 0; gamut < GAMUT_CUSTOM; gamut++)
    {
      const HsPrimaries *known = &gamuts[gamut].primaries;
      if (is_same (primaries->rgb[0], known->rgb[0]) && is_same (primaries->rgb[1], known->rgb[1])
          && is_same (primaries->rgb[2], known->rgb[2]) && is_same (primaries->white, known->white))
        return gamut;
    }
  return GAMUT_CUSTOM;
}

/* An ID is "data", or [namespace:]curve_primaries_state. */
static gboolean
parse_interop_id (const char *id, Meaning *meaning)
{
  const char *colon = strrchr (id, ':');
  g_auto (GStrv) words = g_strsplit (colon != NULL ? colon + 1 : id, "_", 4);

  if (strcmp (id, "data") == 0)
    {
      *meaning = (Meaning){ GAMUT_AP0, HS_ENCODING_DATA };
      return TRUE;
    }
  if (g_strv_length (words) != 3
      || (strcmp (words[2], "scene") != 0 && strcmp (words[2], "display") != 0))
    return FALSE;
  for (HsEncoding encoding = 0; encoding < HS_ENCODING_DATA; encoding++)
    for (Gamut gamut = 0; gamut < GAMUT_CUSTOM; gamut++)
      if (strcmp (words[0], encodings[encoding].interop_id) == 0
          && strcmp (words[1], gamuts[gamut].interop_id) == 0)
        {
          *meaning = (Meaning){ gamut, encoding };
          return TRUE;
        }
  return FALSE;
}

static gboolean
set_primaries (HsInputColor *self, const HsPrimaries *primaries, HsChromaticity neutral)
{
  HsMatrix to_xyz, from_xyz;

  if (!hs_primaries_to_xyz (primaries, &to_xyz)
      || !hs_primaries_from_xyz (&gamuts[GAMUT_AP0].primaries, neutral, &from_xyz))
    return FALSE;

  const HsMatrix to_aces = hs_matrix_multiply (from_xyz, to_xyz);
  memcpy (self->to_aces, to_aces.m, sizeof self->to_aces);
  memcpy (self->luminance, to_xyz.m[1], sizeof self->luminance);
  return TRUE;
}

static void
set_meaning (HsInputColor *self, Meaning meaning)
{
  const HsPrimaries *primaries = &gamuts[meaning.gamut].primaries;
  const char *name = gamuts[meaning.gamut].name;

  /* The white of XYZ only fixes the scale of its axes, and says nothing of the scene's light. */
  set_primaries (self, primaries,
                 meaning.gamut == GAMUT_XYZ ? (HsChromaticity) D65 : primaries->white);
  self->encoding = meaning.encoding;
  if (meaning.encoding == HS_ENCODING_DATA)
    g_strlcpy (self->name, _ ("Data"), sizeof self->name);
  else if (meaning.encoding == HS_ENCODING_LINEAR)
    g_strlcpy (self->name, name, sizeof self->name);
  else if (meaning.encoding == HS_ENCODING_ACESCCT && meaning.gamut == GAMUT_AP1)
    g_strlcpy (self->name, encodings[meaning.encoding].name, sizeof self->name);
  else
    g_snprintf (self->name, sizeof self->name, "%s (%s)", name, encodings[meaning.encoding].name);
}

/* @named is what colorInteropID says, or NULL. */
static gboolean
use_chromaticities (HsInputColor *self, const HsAttributes *attributes, const Meaning *named)
{
  float xy[8];
  float neutral[2];

  if (!hs_attributes_get (attributes, "chromaticities", HS_TYPE_CHROMATICITIES, xy))
    return FALSE;

  const HsPrimaries primaries = { { { xy[0], xy[1] }, { xy[2], xy[3] }, { xy[4], xy[5] } },
                                  { xy[6], xy[7] } };
  const Gamut gamut = recognize (&primaries);
  const gboolean agrees =
      named != NULL && named->gamut == gamut && named->encoding != HS_ENCODING_DATA;

  if (gamut != GAMUT_CUSTOM)
    set_meaning (self, agrees ? *named : (Meaning){ gamut });
  else if (set_primaries (self, &primaries, primaries.white))
    g_strlcpy (self->name, _ ("Custom primaries"), sizeof self->name);
  else
    return FALSE;

  if (gamut == GAMUT_XYZ && hs_attributes_get (attributes, "adoptedNeutral", HS_TYPE_V2F, neutral)
      && !set_primaries (self, &gamuts[gamut].primaries,
                         (HsChromaticity){ neutral[0], neutral[1] }))
    self->warning = _ ("adoptedNeutral is not a possible white, so D65 is used.");
  if (named != NULL && !agrees)
    self->warning = _ ("colorInteropID disagrees with chromaticities, which is used.");
  self->origin = _ ("from chromaticities");
  return TRUE;
}

static gboolean
is_aces (const HsInputColor *self)
{
  return self->encoding == HS_ENCODING_LINEAR && strcmp (self->name, gamuts[GAMUT_AP0].name) == 0;
}

static HsInputColor
read_from_file (const HsAttributes *attributes)
{
  g_autofree char *id = hs_attributes_dup_string (attributes, "colorInteropID");
  const gboolean flagged = hs_attributes_have_aces_flag (attributes);
  HsInputColor self = { 0 };
  Meaning meaning = { flagged ? GAMUT_AP0 : GAMUT_REC709 };
  const gboolean named = id != NULL && parse_interop_id (id, &meaning);

  if (id != NULL && !named && id[0] != '\0' && strcmp (id, "unknown") != 0)
    self.warning = _ ("colorInteropID names a colour space that is not known here.");
  if (!use_chromaticities (&self, attributes, named ? &meaning : NULL))
    {
      set_meaning (&self, meaning);
      self.assumed = !named && !flagged;
      self.by_interop_id = named;
      self.origin = named     ? _ ("from colorInteropID")
                    : flagged ? _ ("assumed: the file is an ACES container")
                              : _ ("assumed: OpenEXR’s default");
      if (hs_attributes_find (attributes, "chromaticities") != NULL)
        self.warning = _ ("chromaticities does not describe a colour space, and is ignored.");
    }
  if (flagged && !is_aces (&self) && self.warning == NULL)
    self.warning =
        _ ("The file is flagged as an ACES container, but its colours are not ACES2065-1.");
  return self;
}

HsInputColor
hs_input_color_new (const HsAttributes *attributes, HsSpace space)
{
  HsInputColor self = read_from_file (attributes);

  memcpy (self.chroma_weights, self.luminance, sizeof self.chroma_weights);
  if (space != HS_SPACE_FROM_FILE)
    {
      set_meaning (&self, spaces[space].meaning);
      self.origin = _ ("chosen by you");
      self.altered = TRUE;
      self.warning = NULL;
      self.assumed = FALSE;
      self.by_interop_id = FALSE;
    }

  /* A long translation may have been cut inside a character. */
  const char *end;
  g_utf8_validate (self.name, -1, &end);
  self.name[end - self.name] = '\0';
  return self;
}
