#include "app/look-choice.h"

static const struct
{
  const char *key;
  size_t offset;
  HsLookParts parts;
  gboolean is_path;
} texts[] = {
  { "cdl-file", offsetof (HsLookChoice, cdl_path), HS_LOOK_PART_CDL | HS_LOOK_PART_CDL_FILE, TRUE },
  { "cdl-id", offsetof (HsLookChoice, cdl_id), HS_LOOK_PART_CDL | HS_LOOK_PART_CDL_FILE },
  { "lut-file", offsetof (HsLookChoice, recipe.lut_path), HS_LOOK_PART_LUT, TRUE },
  { NULL, offsetof (HsLookChoice, recipe.config_path), HS_LOOK_PART_CONFIG },
  { "ocio-look", offsetof (HsLookChoice, recipe.config_look), HS_LOOK_PART_CONFIG_LOOK },
  { "ocio-display", offsetof (HsLookChoice, recipe.config_display), HS_LOOK_PART_OUTPUT },
  { "ocio-view", offsetof (HsLookChoice, recipe.config_view), HS_LOOK_PART_OUTPUT },
  { "aces-output", offsetof (HsLookChoice, recipe.aces_output), HS_LOOK_PART_OUTPUT },
};

#define TEXT_OF(choice, i) G_STRUCT_MEMBER (const char *, choice, texts[i].offset)

static const char *
intern (const char *text)
{
  return text != NULL && text[0] != '\0' ? g_intern_string (text) : NULL;
}

const char *const *
hs_look_file_suffixes (HsLookFileKind kind)
{
  static const char *const suffixes[][20] = {
    [HS_LOOK_FILE_CDL] = { "cdl", "cc", "ccc" },
    [HS_LOOK_FILE_LUT] = { "cube", "clf", "ctf", "3dl", "csp", "cub", "itx", "look", "lut", "m3d",
                           "mga", "spi1d", "spi3d", "spimtx", "vf", "icc", "icm", "pf" },
    [HS_LOOK_FILE_CONFIG] = { "ocio", "ocioz" },
  };

  return suffixes[kind];
}

HsLookFileKind
hs_look_file_kind (const char *path)
{
  const char *point = strrchr (path, '.');
  g_autofree char *suffix = g_ascii_strdown (point != NULL ? point + 1 : "", -1);

  for (HsLookFileKind kind = HS_LOOK_FILE_CDL; kind <= HS_LOOK_FILE_CONFIG; kind++)
    if (g_strv_contains (hs_look_file_suffixes (kind), suffix))
      return kind;
  return HS_LOOK_FILE_NONE;
}

HsLookChoice
hs_look_choice_none (void)
{
  return (HsLookChoice){ .recipe.cdl = hs_cdl_identity () };
}

void
hs_look_choice_take (HsLookChoice *self, HsLookParts parts, const HsLookChoice *other)
{
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    if (parts & texts[i].parts)
      TEXT_OF (self, i) = intern (TEXT_OF (other, i));
  if (parts & HS_LOOK_PART_GAMUT)
    self->recipe.gamut_compress = other->recipe.gamut_compress;
  if (parts & HS_LOOK_PART_LUT_SPACE)
    self->recipe.lut_space = other->recipe.lut_space;
  if (parts & HS_LOOK_PART_LUT_ROLE)
    self->recipe.lut_role = other->recipe.lut_role;
  if (parts & (HS_LOOK_PART_CDL | HS_LOOK_PART_CDL_FILE))
    {
      self->recipe.cdl = other->recipe.cdl;
      self->recipe.has_cdl = !hs_cdl_is_identity (&other->recipe.cdl);
      self->cdl_index = other->cdl_index;
      self->cdl_edited = other->cdl_edited;
    }
}

gboolean
hs_look_choice_is_graded (const HsLookChoice *self)
{
  return self->recipe.gamut_compress || self->recipe.has_cdl || self->cdl_path != NULL
         || self->recipe.lut_path != NULL || self->recipe.config_look != NULL;
}

static const char *
read_text (GSettings *settings, const char *key, gboolean is_path)
{
  g_autofree char *text = NULL;

  g_settings_get (settings, key, is_path ? "^ay" : "s", &text);
  return intern (text);
}

const char *
hs_look_choice_usual_config (GSettings *settings)
{
  const char *preferred = settings != NULL ? read_text (settings, "ocio-config", TRUE) : NULL;

  return preferred != NULL ? preferred : intern (g_getenv ("OCIO"));
}

HsLookChoice
hs_look_choice_restore (GSettings *settings)
{
  HsLookChoice self = hs_look_choice_none ();
  const char *space = read_text (settings, "lut-space", FALSE);
  const char *role = read_text (settings, "lut-role", FALSE);
  HsCdl cdl;

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    if (texts[i].key != NULL)
      TEXT_OF (&self, i) = read_text (settings, texts[i].key, texts[i].is_path);
  for (HsLutSpace i = 0; i < HS_N_LUT_SPACES; i++)
    if (g_strcmp0 (space, hs_lut_space_id (i)) == 0)
      self.recipe.lut_space = i;
  for (HsLutRole i = 0; i < HS_N_LUT_ROLES; i++)
    if (g_strcmp0 (role, hs_lut_role_id (i)) == 0)
      self.recipe.lut_role = i;
  g_settings_get (settings, "cdl", "((ddd)(ddd)(ddd)d)", &cdl.slope[0], &cdl.slope[1],
                  &cdl.slope[2], &cdl.offset[0], &cdl.offset[1], &cdl.offset[2], &cdl.power[0],
                  &cdl.power[1], &cdl.power[2], &cdl.saturation);
  if (hs_cdl_check (&cdl, NULL))
    self.recipe.cdl = cdl;
  self.cdl_index = g_settings_get_uint (settings, "cdl-index");
  self.cdl_edited = g_settings_get_boolean (settings, "cdl-edited");
  self.recipe.gamut_compress = g_settings_get_boolean (settings, "gamut-compress");
  self.recipe.config_path = hs_look_choice_usual_config (settings);
  return self;
}

/* Some backends rewrite a file for each key that is set. */
static void
update_key (GSettings *settings, const char *key, GVariant *floating)
{
  g_autoptr (GVariant) value = g_variant_ref_sink (floating);
  g_autoptr (GVariant) stored = g_settings_get_value (settings, key);

  if (!g_variant_equal (value, stored))
    g_settings_set_value (settings, key, value);
}

void
hs_look_choice_store (const HsLookChoice *self, GSettings *settings)
{
  const HsCdl *cdl = &self->recipe.cdl;

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    if (texts[i].key != NULL)
      update_key (settings, texts[i].key,
                  g_variant_new (texts[i].is_path ? "^ay" : "s",
                                 TEXT_OF (self, i) != NULL ? TEXT_OF (self, i) : ""));
  update_key (settings, "cdl",
              g_variant_new ("((ddd)(ddd)(ddd)d)", cdl->slope[0], cdl->slope[1], cdl->slope[2],
                             cdl->offset[0], cdl->offset[1], cdl->offset[2], cdl->power[0],
                             cdl->power[1], cdl->power[2], cdl->saturation));
  update_key (settings, "cdl-index", g_variant_new_uint32 (self->cdl_index));
  update_key (settings, "cdl-edited", g_variant_new_boolean (self->cdl_edited));
  update_key (settings, "gamut-compress", g_variant_new_boolean (self->recipe.gamut_compress));
  update_key (settings, "lut-space",
              g_variant_new_string (hs_lut_space_id (self->recipe.lut_space)));
  update_key (settings, "lut-role", g_variant_new_string (hs_lut_role_id (self->recipe.lut_role)));
}
