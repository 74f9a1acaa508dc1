#include "color/space.h"
#include "color/ocio.h"
#include "color/oracle.h"
#include "support/support.h"

#include <math.h>

typedef float Chromaticities[8];

static const Chromaticities ap0 = { 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f };
static const Chromaticities ap1 = { 0.713f, 0.293f, 0.165f,   0.83f,
                                    0.128f, 0.044f, 0.32168f, 0.33767f };
static const Chromaticities xyz = { 1, 0, 0, 1, 0, 0, 1 / 3.0f, 1 / 3.0f };

static HsAttributes *
make_header (const float *chromaticities, const char *id, gboolean flagged)
{
  HsAttributes *header = hs_attributes_new ();

  if (chromaticities != NULL)
    hs_attributes_set (header, hs_attribute_new_typed ("chromaticities", HS_TYPE_CHROMATICITIES,
                                                       chromaticities, sizeof (Chromaticities)));
  if (id != NULL)
    hs_attributes_set (header, hs_attribute_new_string ("colorInteropID", id));
  if (flagged)
    hs_attributes_set (header, hs_attribute_new_int ("acesImageContainerFlag", 1));
  return header;
}

static HsInputColor
read_color (const float *chromaticities, const char *id, gboolean flagged, HsSpace space)
{
  g_autoptr (HsAttributes) header = make_header (chromaticities, id, flagged);
  return hs_input_color_new (header, space);
}

/* Compares with OpenColorIO: with @style, or if that is NULL, with its way from XYZ. A display's
 * curve leaves 0 and 1 as they are, so its inverse serves for its primaries. */
static void
assert_matrix (HsInputColor color, const char *style)
{
  for (size_t column = 0; column < 3; column++)
    {
      float rgb[3] = { column == 0, column == 1, column == 2 };
      const gboolean through_xyz = style == NULL || g_str_has_prefix (style, "DISPLAY");

      if (style != NULL)
        oracle_apply_builtin (style, through_xyz, rgb);
      if (through_xyz)
        oracle_apply_builtin ("UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD", TRUE, rgb);
      for (size_t row = 0; row < 3; row++)
        g_assert_cmpfloat_with_epsilon (color.to_aces[row][column], rgb[row], 1e-5);
    }
}

static void
test_matches_opencolorio (void)
{
  static const char *const styles[HS_N_SPACES] = {
    [HS_SPACE_FROM_FILE] = "DISPLAY - CIE-XYZ-D65_to_sRGB",
    [HS_SPACE_ACES2065_1] = "IDENTITY",
    [HS_SPACE_ACESCG] = "ACEScg_to_ACES2065-1",
    [HS_SPACE_ACESCCT] = "ACEScg_to_ACES2065-1",
    [HS_SPACE_REC709] = "DISPLAY - CIE-XYZ-D65_to_sRGB",
    [HS_SPACE_REC2020] = "DISPLAY - CIE-XYZ-D65_to_REC.1886-REC.2020",
    [HS_SPACE_P3_D65] = "DISPLAY - CIE-XYZ-D65_to_G2.6-P3-D65",
  };
  static const Chromaticities dci = { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.314f, 0.351f };

  for (HsSpace space = 0; space < HS_N_SPACES; space++)
    assert_matrix (read_color (NULL, NULL, FALSE, space), styles[space]);

  /* OpenColorIO adapts twice, by way of D65, which for Bradford comes to the same. */
  const HsInputColor custom = read_color (dci, NULL, FALSE, HS_SPACE_FROM_FILE);
  assert_matrix (custom, "DISPLAY - CIE-XYZ-D65_to_G2.6-P3-DCI-BFD");
  g_assert_cmpstr (custom.name, ==, "Custom primaries");
}

static void
test_adapts_xyz_from_its_neutral (void)
{
  g_autoptr (HsAttributes) header = make_header (xyz, NULL, FALSE);
  const float tungsten[2] = { 0.4476f, 0.4074f };

  assert_matrix (hs_input_color_new (header, HS_SPACE_FROM_FILE), NULL);

  hs_attributes_set (
      header, hs_attribute_new_typed ("adoptedNeutral", HS_TYPE_V2F, tungsten, sizeof tungsten));
  HsInputColor color = hs_input_color_new (header, HS_SPACE_FROM_FILE);
  for (size_t row = 0; row < 3; row++)
    g_assert_cmpfloat_with_epsilon (color.to_aces[row][0] * 0.4476 + color.to_aces[row][1] * 0.4074
                                        + color.to_aces[row][2] * 0.145,
                                    0.4074, 1e-6);

  hs_attributes_set (header, hs_attribute_new_typed ("adoptedNeutral", HS_TYPE_V2F,
                                                     (float[]){ 0, 0 }, sizeof tungsten));
  color = hs_input_color_new (header, HS_SPACE_FROM_FILE);
  assert_matrix (color, NULL);
  assert_contains (color.warning, "adoptedNeutral");
}

static void
test_ranks_attributes (void)
{
  static const struct
  {
    const float *chromaticities;
    const char *id;
    gboolean flagged;
    const char *name;
    const char *origin;
    const char *warning;
  } cases[] = {
    { NULL, NULL, FALSE, "Rec. 709", "assumed" },
    { NULL, "unknown", TRUE, "ACES2065-1", "assumed" },
    { NULL, "lin_ap1_scene", FALSE, "ACEScg", "colorInteropID" },
    { NULL, "g22_adobergb_scene", FALSE, "Adobe RGB (γ 2.2)", "colorInteropID" },
    { NULL, "data", FALSE, "Data", "colorInteropID" },
    { NULL, "pq_rec2020_display", FALSE, "Rec. 709", "assumed", "not known" },
    { ap0, "lin_ap0_scene", TRUE, "ACES2065-1", "chromaticities" },
    { ap1, "acescct_ap1_scene", FALSE, "ACEScct", "chromaticities" },
    { ap0, "lin_rec709_scene", FALSE, "ACES2065-1", "chromaticities", "disagrees" },
    { ap0, "data", FALSE, "ACES2065-1", "chromaticities", "disagrees" },
    { ap1, NULL, TRUE, "ACEScg", "chromaticities", "flagged" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsInputColor color =
          read_color (cases[i].chromaticities, cases[i].id, cases[i].flagged, HS_SPACE_FROM_FILE);

      g_assert_cmpstr (color.name, ==, cases[i].name);
      assert_contains (color.origin, cases[i].origin);
      if (cases[i].warning != NULL)
        assert_contains (color.warning, cases[i].warning);
      else
        g_assert_null (color.warning);
    }
}

static void
test_survives_degenerate_chromaticities (void)
{
  static const Chromaticities bad[] = {
    { 0 },
    { 0.1f, 0.1f, 0.2f, 0.2f, 0.4f, 0.4f, 0.3f, 0.3f },
    { 0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3f, 0 },
    { 0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.64f, 0.33f },
    { 0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 31.27f, 32.9f },
    { NAN, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3f, 0.3f },
    { 0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3f, INFINITY },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      const HsInputColor color = read_color (bad[i], NULL, TRUE, HS_SPACE_FROM_FILE);
      assert_matrix (color, "IDENTITY");
      assert_contains (color.warning, "chromaticities");
    }
}

static void
test_shaders_ignore_the_locale (void)
{
  HsShader *plain[HS_N_VIEWS * HS_N_DISPLAYS];

  for (uint32_t i = 0; i < G_N_ELEMENTS (plain); i++)
    plain[i] = hs_ocio_make_shader (NULL, i / HS_N_DISPLAYS, i % HS_N_DISPLAYS, NULL);
  support_use_decimal_comma ();
  for (uint32_t i = 0; i < G_N_ELEMENTS (plain); i++)
    {
      g_autoptr (HsShader) german =
          hs_ocio_make_shader (NULL, i / HS_N_DISPLAYS, i % HS_N_DISPLAYS, NULL);
      assert_contains (german->code, "finish");
      g_assert_cmpstr (german->code, ==, plain[i]->code);
      hs_shader_free (plain[i]);
    }

  g_autofree char *number = g_strdup_printf ("%.1f", 0.5);
  g_assert_cmpstr (number, ==, "0,5");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/color/input/matches-opencolorio", test_matches_opencolorio);
  g_test_add_func ("/color/input/adapts-xyz-from-its-neutral", test_adapts_xyz_from_its_neutral);
  g_test_add_func ("/color/input/ranks-attributes", test_ranks_attributes);
  g_test_add_func ("/color/input/survives-degenerate-chromaticities",
                   test_survives_degenerate_chromaticities);
  g_test_add_func ("/color/view/shaders-ignore-the-locale", test_shaders_ignore_the_locale);
  return g_test_run ();
}
