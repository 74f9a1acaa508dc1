#include "color/looks.h"
#include "color/oracle.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>
#include <sys/stat.h>

typedef struct
{
  float rgb[3 * 4];
} Colors;

static const Colors scene = { { 0.18f, 0.18f, 0.18f, 0.3f, 0.1f, 0.05f, 0.002f, 0.004f, 0.01f, 0.2f,
                                0.05f, 2 } };

static const char collection[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    "<ColorCorrectionCollection xmlns=\"urn:ASC:CDL:v1.01\">\n"
    " <ColorCorrection id=\"A001\"><SatNode><Saturation>0.5</Saturation></SatNode>\n"
    " </ColorCorrection>\n"
    " <ColorCorrection id=\"Café\">\n"
    "  <SOPNode><Slope>1.1 1 0.9</Slope><Offset>-0.03 0.01 0.04</Offset>\n"
    "   <Power>0.95 1 1.15</Power></SOPNode>\n"
    "  <SATNode><Saturation>0.85</Saturation></SATNode>\n"
    " </ColorCorrection>\n"
    "</ColorCorrectionCollection>\n";

static char *
write_text (const char *name, const char *text)
{
  return support_write (name, text, strlen (text));
}

static Colors
show (const HsLook *look, HsView view, HsDisplay display)
{
  Colors shown = scene;

  g_assert_true (hs_look_apply (look, view, display, shown.rgb, 4, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (shown.rgb); i++)
    shown.rgb[i] = CLAMP (shown.rgb[i], 0, 1);
  return shown;
}

static Colors
show_recipe (HsLookRecipe recipe)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsLook) look = hs_look_new (&recipe, &error);

  g_assert_no_error (error);
  return show (look, HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB);
}

static void
assert_same (Colors a, Colors b)
{
  for (size_t i = 0; i < G_N_ELEMENTS (a.rgb); i++)
    g_assert_cmpfloat_with_epsilon (a.rgb[i], b.rgb[i], 1e-4);
}

static void
test_matches_opencolorio (void)
{
  support_use_decimal_comma ();

  g_autoptr (GArray) cases = looks_make_cases ();
  for (guint i = 0; i < cases->len; i++)
    {
      const LookCase *one = &g_array_index (cases, LookCase, i);
      Colors expected = scene;

      g_test_message ("%s", one->name);
      oracle_apply_steps (one->steps, expected.rgb, 4);
      assert_same (show (one->look, one->view, one->display), expected);
    }
}

/* Each maker's specification gives the code value of an 18 % grey. */
static void
test_lut_spaces_place_grey (void)
{
  static const double greys[HS_LUT_SPACE_DISPLAY] = {
    [HS_LUT_SPACE_ACESCCT] = 0.4136,     [HS_LUT_SPACE_ACESCC] = 0.4136,
    [HS_LUT_SPACE_ACES2065_1] = 0.18,    [HS_LUT_SPACE_ACESCG] = 0.18,
    [HS_LUT_SPACE_LOGC3] = 400 / 1023.0, [HS_LUT_SPACE_LOGC4] = 0.2784,
    [HS_LUT_SPACE_SLOG3] = 420 / 1023.0, [HS_LUT_SPACE_SLOG3_CINE] = 420 / 1023.0,
    [HS_LUT_SPACE_LOG3G10] = 1 / 3.0,    [HS_LUT_SPACE_VLOG] = 433 / 1023.0,
    [HS_LUT_SPACE_CLOG2] = 0.398,        [HS_LUT_SPACE_CLOG3] = 0.343,
  };
  g_autofree char *path = write_text ("same.cube", "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n");

  for (HsLutSpace space = 0; space < HS_LUT_SPACE_DISPLAY; space++)
    {
      const Colors shown = show_recipe (
          (HsLookRecipe){ .lut_path = path, .lut_space = space, .lut_role = HS_LUT_ROLE_DISPLAY });
      Colors expected = scene;

      g_assert_cmpfloat_with_epsilon (shown.rgb[1], greys[space], 1e-3);
      if (space == HS_LUT_SPACE_LOGC4 && oracle_has_version (2, 2, 0))
        {
          oracle_apply_steps (
              "!<BuiltinTransform> {style: ARRI_LOGC4_to_ACES2065-1, direction: inverse}",
              expected.rgb, 4);
          assert_same (shown, expected);
        }
    }
}

/* In each way that a tool saves text; NULL after the last. */
static char *
write_variant (const char *name, const char *text, size_t variant)
{
  static const struct
  {
    const char *encoding;
    const char *start;
    const char *line_end;
  } ways[] = {
    { "UTF-8", "\ufeff", "\n" },      { "UTF-8", "", "\r\n" },        { "UTF-8", "", "\r" },
    { "UTF-16LE", "\ufeff", "\r\n" }, { "UTF-16BE", "\ufeff", "\n" }, { "UTF-16LE", "", "\r\n" },
    { "WINDOWS-1252", "", "\r\n" },   { "UTF-8", "\n\n", "  \n" },
  };
  if (variant >= G_N_ELEMENTS (ways))
    return NULL;

  g_autoptr (GString) whole = g_string_new (text);
  gsize size;

  g_string_replace (whole, "\n", ways[variant].line_end, 0);
  g_string_replace (whole, "UTF-8", ways[variant].encoding, 1);
  g_string_prepend (whole, ways[variant].start);

  g_autofree char *bytes =
      g_convert (whole->str, -1, ways[variant].encoding, "UTF-8", NULL, &size, NULL);
  return support_write (name, bytes, size);
}

static void
test_reads_files_as_tools_save_them (void)
{
  g_autofree char *cube = looks_make_cube (5);
  g_autofree char *plain = write_text ("plain.cube", cube);
  g_autofree char *config = looks_write_config ();
  g_autofree char *config_text = NULL;
  const Colors by_cube = show_recipe ((HsLookRecipe){ .lut_path = plain });
  const Colors by_config =
      show_recipe ((HsLookRecipe){ .config_path = config, .config_view = "Film" });

  g_assert_true (g_file_get_contents (config, &config_text, NULL, NULL));
  for (size_t i = 0;; i++)
    {
      g_autofree char *lut = write_variant ("Día $HOME 100%.CUBE", cube, i);
      g_autofree char *grades = write_variant ("Day 1.CCC", collection, i);
      g_autofree char *other = write_variant ("Config.OCIO", config_text, i);
      g_autoptr (GError) error = NULL;
      HsCdl cdl;

      if (lut == NULL)
        break;
      assert_same (show_recipe ((HsLookRecipe){ .lut_path = lut }), by_cube);
      assert_same (show_recipe ((HsLookRecipe){ .config_path = other, .config_view = "Film" }),
                   by_config);
      hs_cdl_read (grades, "Café", &cdl, &error);
      g_assert_no_error (error);
      g_assert_true (hs_cdl_equal (&cdl, &looks_cdl));
    }
}

static void
test_rereads_a_changed_file (void)
{
  g_autofree char *path = write_text ("a.cube", "LUT_1D_SIZE 2\n0.25 0.25 0.25\n0.25 0.25 0.25\n");
  g_autofree char *config = looks_write_config ();
  const HsLookRecipe recipe = { .lut_path = path, .lut_role = HS_LUT_ROLE_DISPLAY };
  const HsLookRecipe film = { .config_path = config, .config_view = "Film" };
  const char *const changed = "LUT_1D_SIZE 2\n0.75 0.75 0.75\n0.75 0.75 0.75\n";
  g_autoptr (HsLook) old = hs_look_new (&recipe, NULL);

  g_assert_cmpfloat (show_recipe (film).rgb[0], <, 0.5);
  g_free (write_text ("a.cube", changed));
  g_free (write_text ("film.cube", changed));
  g_assert_cmpfloat (show_recipe (recipe).rgb[0], ==, 0.75);
  g_assert_cmpfloat (show_recipe (film).rgb[0], ==, 0.75);

  /* A look that is in use needs its file no longer. */
  g_assert_cmpint (g_unlink (path), ==, 0);
  g_autoptr (HsLook) graded = hs_look_new_with_cdl (old, &looks_cdl, NULL);
  g_assert_cmpfloat (show (graded, HS_VIEW_ACES_SDR, HS_DISPLAY_P3).rgb[0], ==, 0.25);
}

static void
assert_refused (HsLookRecipe recipe, const char *file, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_look_new (&recipe, &error));
  g_test_message ("%s", error->message);
  assert_contains (error->message, file);
  assert_contains (error->message, cause);
  g_assert_null (strstr (error->message, "halfstop-"));
}

static void
test_names_file_and_cause (void)
{
  static const char *const luts[][3] = {
    { "empty.cube", "\n", "empty" },
    { "short.cube", "LUT_3D_SIZE 2\n0 0 0\n1 0 0\n", "expected 8" },
    { "comma.cube", "LUT_1D_SIZE 2\n0 0 0\n0,9 0,9 0,9\n", "line 3 has a comma" },
    { "domain.cube", "LUT_1D_SIZE 2\nDOMAIN_MAX 1,5 1,5 1,5\n0 0 0\n1 1 1\n", "line 2" },
    { "resolve.cube", "LUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 1\n0 0 0\n", "expected 8" },
    { "shaper.cube", "TITLE \"a\"\nLUT_1D_SIZE 2\nLUT_3D_SIZE 2\n0 0 0\n1 1 1\n0 0 0\n",
      "expected 8" },
    { "flag.cube", "LUT_1D_SIZE 2\nlut_in_video_range 0\n0 0 0\n1 1 1\n", "lut_in_video_range" },
    { "word.cube", "LUT_1D_SIZE 2\n0 0 0\n1 one 1\n", "one" },
    { "huge.cube", "LUT_3D_SIZE 2000\n0 0 0\n", "at most 129" },
    { "notes.txt", "Day 1\n", "not a LUT" },
    { "cut.clf", "<ProcessList id=\"a\" compCLFversion=\"3.0\">\n<Matrix", "line (3)" },
  };
  g_autofree char *config = looks_write_config ();
  g_autofree char *gone = support_path ("gone.cube");
  g_autofree char *pipe = support_path ("pipe.cube");
  g_autofree char *foreign =
      write_text ("other.ocio", "ocio_profile_version: 2\nroles: {default: a}\n"
                                "colorspaces:\n  - !<ColorSpace> {name: a}\n");

  for (size_t i = 0; i < G_N_ELEMENTS (luts); i++)
    {
      g_autofree char *path = write_text (luts[i][0], luts[i][1]);
      assert_refused ((HsLookRecipe){ .lut_path = path }, luts[i][0], luts[i][2]);
    }
  g_assert_cmpint (mkfifo (pipe, 0600), ==, 0);
  assert_refused ((HsLookRecipe){ .lut_path = pipe }, "pipe.cube", "regular file");
  assert_refused ((HsLookRecipe){ .lut_path = gone }, "gone.cube", "No such file");
  assert_refused ((HsLookRecipe){ .config_path = config, .config_view = "Print" }, "config.ocio",
                  "Print");
  assert_refused ((HsLookRecipe){ .config_path = config, .config_look = "cold" }, "config.ocio",
                  "cold");
  assert_refused ((HsLookRecipe){ .config_path = foreign, .config_view = "a" }, "other.ocio",
                  "aces_interchange");
  assert_refused ((HsLookRecipe){ .aces_output = "aces2-none" }, "aces2-none", "OpenColorIO");
  assert_refused ((HsLookRecipe){ .has_cdl = TRUE }, "CDL", "power");
}

static void
test_cdl_lists_and_refuses (void)
{
  static const char *const faults[][3] = {
    { "1.1 1 0.9", "1,1 1", "line 6: Slope needs 3 numbers" },
    { "1.1 1 0.9", "1.1 1", "“1.1 1”" },
    { "1.1 1 0.9", "1 1 1 1", "“1 1 1 1”" },
    { "0.85", "0,85", "“0,85”" },
    { "1.1 1 0.9", "-1 1 1", "slope" },
    { "1.1 1 0.9", "nan 1 1", "slope" },
    { "0.95 1", "0 1", "power" },
    { "<Power>0.95 1 1.15</Power>", "", "no Power" },
    { "<SatNode><Saturation>0.5</Saturation></SatNode>", "<Sat>0.5</Sat>", "no numbers" },
    { "<SatNode><Saturation>0.5</Saturation></SatNode>", "0.5", "no numbers" },
    { "><SatNode><Saturation>0.5</Saturation></SatNode>", " sat=\"0.5\">", "no numbers" },
    { "<SatNode><Saturation>0.5</Saturation></SatNode>", "<SatNode/>", "no Saturation" },
    { "</ColorCorrectionCollection>", "", "line" },
  };
  g_autofree char *path = write_text ("day.ccc", collection);
  g_autoptr (GArray) entries = hs_cdl_read_all (path, NULL);
  g_autoptr (GError) error = NULL;
  HsCdl cdl;

  g_assert_cmpuint (entries->len, ==, 2);
  g_assert_cmpstr (g_array_index (entries, HsCdlEntry, 1).id, ==, "Café");
  g_assert_true (hs_cdl_read (path, NULL, &cdl, NULL));
  g_assert_true (hs_cdl_equal (&cdl, &(HsCdl){ { 1, 1, 1 }, { 0 }, { 1, 1, 1 }, 0.5 }));
  g_assert_false (hs_cdl_read (path, "B002", &cdl, &error));
  assert_contains (error->message, "B002");

  for (size_t i = 0; i < G_N_ELEMENTS (faults); i++)
    {
      g_autoptr (GString) text = g_string_new (collection);

      g_string_replace (text, faults[i][0], faults[i][1], 1);
      g_free (write_text ("day.ccc", text->str));
      g_clear_error (&error);

      const gboolean in_first = strstr (faults[i][0], "0.5") != NULL;
      const gboolean in_neither = strstr (faults[i][0], "Collection") != NULL;
      g_assert_cmpint (hs_cdl_read (path, in_first ? "Café" : "A001", &cdl, NULL), ==, !in_neither);
      g_assert_true (!in_first || hs_cdl_equal (&cdl, &looks_cdl));
      g_assert_false (hs_cdl_read (path, in_first ? "A001" : "Café", &cdl, &error));
      g_test_message ("%s", error->message);
      assert_contains (error->message, "day.ccc");
      assert_contains (error->message, faults[i][2]);
    }
}

static void
test_cdl_may_be_empty (void)
{
  g_autofree char *path =
      write_text ("day.ccc", "<ColorCorrectionCollection><ColorCorrection id=\"a\"/>\n"
                             "<ColorCorrection id=\"b\">\n<Description>None</Description>\n"
                             "</ColorCorrection></ColorCorrectionCollection>");

  for (const char *const *id = (const char *const[]){ "a", "b", NULL }; *id != NULL; id++)
    {
      g_autofree char *steps = g_strdup_printf (
          "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1, direction: inverse}\n"
          "!<FileTransform> {src: \"%s\", cccid: %s}",
          path, *id);
      Colors expected = scene;
      HsCdl cdl;

      g_assert_true (hs_cdl_read (path, *id, &cdl, NULL));
      g_autoptr (HsLook) look = hs_look_new_with_cdl (NULL, &cdl, NULL);
      oracle_apply_steps (steps, expected.rgb, 4);
      assert_same (show (look, HS_VIEW_LOG, HS_DISPLAY_SRGB), expected);
    }
}

static void
test_cdl_refuses_bytes_that_are_not_text (void)
{
  static const char text[] = "<ASC_CDL><Slope><![CDATA[\xff\0]]></Power></ASC_CDL>";
  g_autofree char *path = support_write ("a.cc", text, sizeof text - 1);
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_cdl_read_all (path, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_UNKNOWN_FORMAT);
}

static void
test_cdl_reads_other_spellings (void)
{
  static const char *const spellings[][3] = {
    { "SOPNode", "ASC_SOP", "Café" }, { "SATNode", "cdl:Satnode", "Café" },
    { "Slope", "slope", "Café" },     { "1.1 1 0.9", "\n+1.1,\t1e0, .9 ", "Café" },
    { " id=\"Café\"", "", "#2" },     { "Café", "A001", "A001#2" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (spellings); i++)
    {
      g_autoptr (GString) text = g_string_new (collection);
      HsCdl cdl;

      g_string_replace (text, spellings[i][0], spellings[i][1], 0);

      g_autofree char *path = write_text ("day.cdl", text->str);
      g_assert_true (hs_cdl_read (path, spellings[i][2], &cdl, NULL));
      g_assert_true (hs_cdl_equal (&cdl, &looks_cdl));
    }
}

static void
test_opencolorio_reads_a_saved_cdl (void)
{
  g_autofree char *text = hs_cdl_to_text (&looks_cdl, "A001");
  g_autofree char *path = write_text ("saved.cdl", text);
  g_autofree char *steps =
      g_strdup_printf ("!<BuiltinTransform> {style: ACEScct_to_ACES2065-1, direction: inverse}\n"
                       "!<FileTransform> {src: \"%s\", cccid: A001}",
                       path);
  g_autoptr (HsLook) look = hs_look_new_with_cdl (NULL, &looks_cdl, NULL);
  Colors expected = scene;

  oracle_apply_steps (steps, expected.rgb, 4);
  assert_same (show (look, HS_VIEW_LOG, HS_DISPLAY_SRGB), expected);
}

static void
test_reads_a_title_with_an_input_range (void)
{
  g_autofree char *path = write_text (
      "a.cube", "TITLE \"Day 1\"\nLUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 2\n0 0 0\n1 1 1\n");
  const Colors shown = show_recipe ((HsLookRecipe){
      .lut_path = path, .lut_space = HS_LUT_SPACE_ACES2065_1, .lut_role = HS_LUT_ROLE_DISPLAY });

  g_assert_cmpfloat_with_epsilon (shown.rgb[0], 0.09, 1e-5);
}

#define HALVING_CUBE "0 0 0\n.5 0 0\n0 .5 0\n.5 .5 0\n0 0 .5\n.5 0 .5\n0 .5 .5\n.5 .5 .5\n"

/* Resolve's description of the format has video range as 64 to 940, in ten bits. */
static void
test_reads_cubes_of_resolve (void)
{
  const double in_video = (64 + 0.18 * 876) / 1023;
  const struct
  {
    const char *text;
    double grey;
  } cases[] = {
    { "TITLE \"x\"\nLUT_1D_SIZE 2\nLUT_3D_SIZE 2\n0 0 0\n.5 .5 .5\n" HALVING_CUBE, 0.045 },
    { "LUT_1D_SIZE 2\n title\t\"#1\"\nLUT_3D_SIZE 2 # small\n# shaper\n0 0 0\n.5 .5 .5\n"
      "  # cube\n" HALVING_CUBE "# end",
      0.045 },
    { "# LUT_3D_SIZE 200, LUT_IN_VIDEO_RANGE\nLUT_3D_SIZE 2\n" HALVING_CUBE, 0.09 },
    { "LUT_3D_SIZE 2\nLUT_IN_VIDEO_RANGE\n" HALVING_CUBE, in_video / 2 },
    { "LUT_OUT_VIDEO_RANGE \r\nLUT_3D_SIZE 2\n" HALVING_CUBE, (0.09 * 1023 - 64) / 876 },
    { "LUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 "
      "1\nLUT_IN_VIDEO_RANGE\nLUT_OUT_VIDEO_RANGE\n" HALVING_CUBE,
      (in_video / 2 * 1023 - 64) / 876 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = write_text ("a.cube", cases[i].text);
      const Colors shown = show_recipe ((HsLookRecipe){ .lut_path = path,
                                                        .lut_space = HS_LUT_SPACE_ACES2065_1,
                                                        .lut_role = HS_LUT_ROLE_DISPLAY });

      g_assert_cmpfloat_with_epsilon (shown.rgb[0], cases[i].grey, 1e-5);
    }
}

static void
test_cdl_reads_back (void)
{
  const HsCdl written = { { 1.1, 1 / 3.0, 0 }, { -0.03, 1e-7, 0 }, { 0.95, 1, 1.15 }, 0.85 };

  support_use_decimal_comma ();

  g_autofree char *text = hs_cdl_to_text (&written, "<A&B> \"é\"");
  g_autofree char *path = write_text ("saved.cdl", text);
  HsCdl read;

  assert_contains (text, "<Power>0.950000 1.000000 1.150000</Power>");
  g_assert_true (hs_cdl_read (path, "<A&B> \"é\"", &read, NULL));
  g_assert_true (hs_cdl_equal (&read, &written));
}

static void
test_takes_a_look_s_name_literally (void)
{
  static const char *const names[] = { "1", "+1", "-1", "+1 stop", "Day, ext", "a|b", "a:b" };
  g_autoptr (GString) text =
      g_string_new ("ocio_profile_version: 2\nroles: {default: aces}\n"
                    "colorspaces:\n  - !<ColorSpace> {name: aces}\nlooks:\n");

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    g_string_append_printf (text,
                            "  - !<Look> {name: \"%s\", process_space: aces, transform: "
                            "!<MatrixTransform> {offset: [0.%zu, 0, 0, 0]}}\n",
                            names[i], i + 1);

  g_autofree char *path = write_text ("signs.ocio", text->str);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autoptr (HsLook) look =
          hs_look_new (&(HsLookRecipe){ .config_path = path, .config_look = names[i] }, NULL);
      g_autofree char *steps =
          g_strdup_printf ("!<MatrixTransform> {offset: [0.%zu, 0, 0, 0]}\n"
                           "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1, direction: inverse}",
                           i + 1);
      Colors expected = scene;

      g_assert_nonnull (look);
      oracle_apply_steps (steps, expected.rgb, 4);
      assert_same (show (look, HS_VIEW_LOG, HS_DISPLAY_SRGB), expected);
    }
}

static void
test_lists_a_config (void)
{
  g_autofree char *path = looks_write_config ();
  g_autoptr (HsConfigMenu) menu = hs_config_menu_new (path, NULL);

  g_assert_cmpstrv (menu->displays, ((const char *const[]){ "Monitor", "Wall", NULL }));
  g_assert_cmpstrv (menu->views[0], ((const char *const[]){ "Film", "Log", NULL }));
  g_assert_cmpstrv (menu->views[1], ((const char *const[]){ "Log", NULL }));
  g_assert_cmpstrv (menu->looks, ((const char *const[]){ "warm", NULL }));
}

/* Academy's ACES 2.0 puts an 18 % grey at 10 of 100 nits, which sRGB encodes as 0.349. */
static void
test_finds_aces_outputs (void)
{
  size_t count;
  const HsAcesOutput *outputs = hs_aces_outputs (&count);

  g_assert_cmpint (count > 0, ==, oracle_has_version (2, 4, 2));
  for (size_t i = 0; i < count; i++)
    {
      g_test_message ("%s: %s", outputs[i].id, outputs[i].title);
      g_assert_cmpfloat_with_epsilon (
          show_recipe ((HsLookRecipe){ .aces_output = outputs[i].id }).rgb[1], 0.349, 0.01);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/color/look/matches-opencolorio", test_matches_opencolorio);
  g_test_add_func ("/color/look/lut-spaces-place-grey", test_lut_spaces_place_grey);
  g_test_add_func ("/color/look/reads-files-as-tools-save-them",
                   test_reads_files_as_tools_save_them);
  g_test_add_func ("/color/look/rereads-a-changed-file", test_rereads_a_changed_file);
  g_test_add_func ("/color/look/names-file-and-cause", test_names_file_and_cause);
  g_test_add_func ("/color/look/lists-a-config", test_lists_a_config);
  g_test_add_func ("/color/look/takes-a-look-s-name-literally", test_takes_a_look_s_name_literally);
  g_test_add_func ("/color/look/finds-aces-outputs", test_finds_aces_outputs);
  g_test_add_func ("/color/cdl/lists-and-refuses", test_cdl_lists_and_refuses);
  g_test_add_func ("/color/cdl/refuses-bytes-that-are-not-text",
                   test_cdl_refuses_bytes_that_are_not_text);
  g_test_add_func ("/color/cdl/an-empty-one-is-as-in-opencolorio", test_cdl_may_be_empty);
  g_test_add_func ("/color/cdl/reads-back", test_cdl_reads_back);
  g_test_add_func ("/color/cdl/reads-other-spellings", test_cdl_reads_other_spellings);
  g_test_add_func ("/color/cdl/opencolorio-reads-a-saved-one", test_opencolorio_reads_a_saved_cdl);
  g_test_add_func ("/color/look/reads-a-title-with-an-input-range",
                   test_reads_a_title_with_an_input_range);
  g_test_add_func ("/color/look/reads-cubes-of-resolve", test_reads_cubes_of_resolve);
  return g_test_run ();
}
