#include "color/looks.h"

#include "color/oracle.h"
#include "support/support.h"

#include <math.h>

#define BUILTIN(style) "!<BuiltinTransform> {style: " style "}\n"
#define INVERSE(style) "!<BuiltinTransform> {style: " style ", direction: inverse}\n"
#define CCT "ACEScct_to_ACES2065-1"
#define LOGC3 "ARRI_ALEXA-LOGC-EI800-AWG_to_ACES2065-1"
#define IN_CCT(step) INVERSE (CCT) step BUILTIN (CCT)
#define GAMUT BUILTIN ("ACES-LMT - ACES 1.3 Reference Gamut Compression")
#define OUTPUT(name) BUILTIN ("ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - " name)
#define SRGB BUILTIN ("DISPLAY - CIE-XYZ-D65_to_sRGB")
#define REC1886 BUILTIN ("DISPLAY - CIE-XYZ-D65_to_REC.1886-REC.709")
#define SDR OUTPUT ("SDR-VIDEO_1.0") SRGB
#define LUT "!<FileTransform> {src: \"FILE\", interpolation: best}\n"
#define WARM "!<CDLTransform> {offset: [0.02, 0, -0.02]}\n"
#define CDL                                                                                        \
  IN_CCT ("!<CDLTransform> {slope: [1.1, 1, 0.9], offset: [-0.03, 0.01, 0.04], "                   \
          "power: [0.95, 1, 1.15], sat: 0.85}\n")

const HsCdl looks_cdl = { { 1.1, 1, 0.9 }, { -0.03, 0.01, 0.04 }, { 0.95, 1, 1.15 }, 0.85 };

static void
append_number (GString *text, double number, char end)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (text, g_ascii_formatd (digits, sizeof digits, "%.6f", number));
  g_string_append_c (text, end);
}

static double
contrast (double value)
{
  return value - 0.05 * sin (2 * G_PI * value);
}

char *
looks_make_cube (int32_t side)
{
  GString *text = g_string_new ("TITLE \"Café\"\n");

  g_string_append_printf (text, "LUT_3D_SIZE %d\n", side);
  for (int32_t i = 0; i < side * side * side; i++)
    {
      const div_t rows = div (i, side);
      const div_t layers = div (rows.quot, side);
      const double red = rows.rem / (side - 1.0);
      const double green = layers.rem / (side - 1.0);
      const double blue = layers.quot / (side - 1.0);

      append_number (text, contrast (0.9 * red + 0.1 * green), ' ');
      append_number (text, contrast (green) + 0.05 * red * (blue - green), ' ');
      append_number (text, 0.95 * contrast (0.85 * blue + 0.15 * red), '\n');
    }
  return g_string_free (text, FALSE);
}

/* Longer than a texture may be wide. */
static char *
make_curve (void)
{
  GString *text = g_string_new ("LUT_1D_SIZE 5000\n");

  for (int32_t i = 0; i < 5000; i++)
    {
      append_number (text, contrast (i / 4999.0), ' ');
      append_number (text, i / 4999.0, ' ');
      append_number (text, 0.9 * i / 4999.0, '\n');
    }
  return g_string_free (text, FALSE);
}

static char *
write_text (const char *name, const char *text)
{
  return support_write (name, text, strlen (text));
}

char *
looks_write_config (void)
{
  g_autofree char *cube = looks_make_cube (5);

  g_free (write_text ("film.cube", cube));
  return write_text ("config.ocio",
                     "ocio_profile_version: 2\n"
                     "search_path: .\n"
                     "roles: {default: cct, aces_interchange: linear}\n"
                     "displays:\n"
                     "  Monitor:\n"
                     "    - !<View> {name: Film, colorspace: film}\n"
                     "    - !<View> {name: Log, colorspace: cct}\n"
                     "  Wall:\n"
                     "    - !<View> {name: Log, colorspace: cct}\n"
                     "looks:\n"
                     "  - !<Look>\n"
                     "    name: warm\n"
                     "    process_space: cct\n"
                     "    transform: " WARM "colorspaces:\n"
                     "  - !<ColorSpace> {name: linear}\n"
                     "  - !<ColorSpace>\n"
                     "    name: cct\n"
                     "    to_scene_reference: !<BuiltinTransform> {style: " CCT "}\n"
                     "  - !<ColorSpace>\n"
                     "    name: film\n"
                     "    from_scene_reference: !<GroupTransform>\n"
                     "      children:\n"
                     "        - !<BuiltinTransform> {style: " CCT ", direction: inverse}\n"
                     "        - !<FileTransform> {src: film.cube, interpolation: linear}\n");
}

static const char clf[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                          "<ProcessList id=\"tint\" compCLFversion=\"3.0\">\n"
                          "<Matrix inBitDepth=\"32f\" outBitDepth=\"32f\">\n"
                          "<Array dim=\"3 3\">0.9 0.1 0 0 1 0 0 0.1 0.7</Array></Matrix>\n"
                          "</ProcessList>\n";

static void
clear_case (void *data)
{
  LookCase *self = data;

  hs_look_unref (self->look);
  g_free (self->steps);
}

GArray *
looks_make_cases (void)
{
  g_autofree char *cube_text = looks_make_cube (17);
  g_autofree char *curve_text = make_curve ();
  g_autofree char *cube = write_text ("show.cube", cube_text);
  g_autofree char *curve = write_text ("curve.cube", curve_text);
  g_autofree char *matrix = write_text ("tint.clf", clf);
  g_autofree char *config = looks_write_config ();
  g_autofree char *film = support_path ("film.cube");
  const struct
  {
    const char *name;
    HsLookRecipe recipe;
    const char *steps;
    HsView view;
    HsDisplay display;
  } kinds[] = {
    { "cdl", { .has_cdl = TRUE, .cdl = looks_cdl }, CDL SDR },
    { "gamut", { .gamut_compress = TRUE }, GAMUT SDR },
    { "cube", { .lut_path = cube }, IN_CCT (LUT) SDR },
    { "all", { TRUE, TRUE, looks_cdl, cube }, GAMUT CDL IN_CCT (LUT) SDR },
    { "log view", { TRUE, TRUE, looks_cdl, cube }, GAMUT CDL INVERSE (CCT) LUT, HS_VIEW_LOG },
    { "raw view", { TRUE, TRUE, looks_cdl, cube }, BUILTIN ("IDENTITY"), HS_VIEW_RAW },
    { "curve",
      { .lut_path = curve },
      IN_CCT (LUT) OUTPUT ("SDR-VIDEO_1.0") REC1886,
      .display = HS_DISPLAY_REC1886 },
    { "clf", { .lut_path = matrix, .lut_space = HS_LUT_SPACE_ACES2065_1 }, LUT SDR },
    { "display LUT",
      { FALSE, TRUE, looks_cdl, cube, HS_LUT_SPACE_LOGC3, HS_LUT_ROLE_DISPLAY },
      CDL INVERSE (LOGC3) LUT,
      .display = HS_DISPLAY_P3 },
    { "display LUT in the log view",
      { FALSE, TRUE, looks_cdl, cube, HS_LUT_SPACE_LOGC3, HS_LUT_ROLE_DISPLAY },
      CDL INVERSE (CCT),
      HS_VIEW_LOG },
    { "after the view", { .lut_path = cube, .lut_space = HS_LUT_SPACE_DISPLAY }, SDR LUT },
    { "config look", { .config_path = config, .config_look = "warm" }, IN_CCT (WARM) SDR },
    { "config view",
      { .config_path = config, .config_look = "warm", .config_view = "Film" },
      INVERSE (CCT) WARM "!<FileTransform> {src: \"FILE\", interpolation: linear}" },
    { "ACES 2.0",
      { .has_cdl = TRUE, .cdl = looks_cdl, .aces_output = "aces2-sdr-100nit-rec709" },
      CDL OUTPUT ("SDR-100nit-REC709_2.0") SRGB },
  };
  GArray *cases = g_array_new (FALSE, FALSE, sizeof (LookCase));

  g_array_set_clear_func (cases, clear_case);
  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (kinds[i].recipe.aces_output == NULL || oracle_has_version (2, 4, 2))
      {
        const char *lut = kinds[i].recipe.lut_path;
        g_autoptr (GError) error = NULL;
        GString *steps = g_string_new (kinds[i].steps);

        g_string_replace (steps, "FILE", lut != NULL ? lut : film, 0);

        const LookCase made = { kinds[i].name, hs_look_new (&kinds[i].recipe, &error),
                                kinds[i].view, kinds[i].display, g_string_free (steps, FALSE) };
        g_assert_no_error (error);
        g_array_append_val (cases, made);
      }
  return cases;
}
