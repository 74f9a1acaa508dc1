/* Each command runs twice on the same files, in the C locale and in German, and what it writes
 * for other programs must not differ. */

#include "arriraw/ari-builder.h"
#include "cli/convert-aids.h"
#include "color/cdl.h"

#include <json-glib/json-glib.h>

#define C_LOCALE "C"
#define GERMAN "de_DE.UTF-8"

/* The keys that docs/translating.md gives as text for people. */
static const char *const prose_keys[] = { "text",    "error",   "damage", "caveat",
                                          "problem", "message", "found",  "wanted",
                                          "fix",     "advice",  "notes",  NULL };

typedef struct
{
  const char *arguments;
  int status;
  /* A script, run afterwards in the C locale, that prints what was written. If it is NULL, the
   * command's own output is compared. */
  const char *result;
  const char *expected; /* a part of that, so that two empty results do not pass */
} Case;

#define UUID "--set uuid=0fef0886-f5f8-4b9f-8bba-7c9e6f24c954 " /* or else it is random */
#define REPORTED "clip/ pair.exr odd.exr raw.ari reel.mxf"
#define RAW_CHOICES "cameraType,whiteBalanceApplied,dataSpace,flip"

static const Case cases[] = {
  { "info --json --stats clip/ pair.exr odd.exr", 0, NULL, "2.8" },
  { "info --json --stats raw.ari", 0, NULL, "exposureIndex" },
  { "info --json --stats reel.mxf", 0, NULL, "File.Wrapping" },
  { "info --json cut.exr absent.exr", 2, NULL, "damage" },
  { "check --json clip/ pair.exr odd.exr cut.exr raw.ari", 1, NULL, "chromaticities" },
  { "check --json reel.mxf", 0, NULL, "reel.mxf" },
  { "check --json --add-digests --dry-run clip/", 0, NULL, "a.0001.exr" },
  { "diff --json clip/a.0001.exr odd.exr", 1, NULL, "aperture" },
  { "diff --json raw.ari clip/a.0001.exr", 1, NULL, "raw.ari" },
  { "diff --json pair.exr", 1, NULL, "pair.exr" },
  { "stereo --json --matches pair.exr", 0, NULL, "vertical_offset" },
  { "report --format json --columns all " REPORTED, 0, NULL, "Custom primaries" },
  { "report --format json --per clip --columns all " REPORTED, 0, NULL, "23.976" },
  { "report --format csv --columns all " REPORTED, 0, NULL, "Custom primaries" },
  { "report --format csv --per clip --columns all " REPORTED, 0, NULL, "varies: 2.8 to 5.6" },
  { "report --format csv --columns " RAW_CHOICES " raw.ari", 0, NULL, ",no," },
  { "report --columns all --output a.ale " REPORTED, 0, "cat a.ale", "FPS\t23.976" },
  { "edit --set focalLength=32.5 --set isoSpeed=1280,5 --set framesPerSecond=29.97 "
    "--count timeCode=10:00:00:00 --remove aperture clip/",
    0, "md5sum clip/* && exrheader clip/a.0002.exr | tr -d '\\0'",
    "focalLength (type float): 32.5" },
  { "edit --set focalLength=32.5 --output b.exr pair.exr", 0, "md5sum b.exr", "b.exr" },
  { "edit --set focalLength=32.5 --remove aperture clip/", 0,
    "\"$0\" revert --list | cut -f 2-4 && \"$0\" revert >/dev/null && diff -r clip ../files/clip",
    "edited\t2" },
  { "check --fix --add-digests clip/", 0, "md5sum clip/*", "a.0002.exr" },
  { "convert " UUID "odd.exr b.exr", 0, "md5sum b.exr", "b.exr" },
  { "convert " UUID "raw.ari b.exr", 0, "md5sum b.exr", "b.exr" },
  { "convert reel.mxf 'b.####.exr'", 0, "md5sum b.*", "b.0001.exr" },
  { "convert --fps 29.97 clip/ b.mxf", 0,
    "wc -c b.mxf && ffprobe -v quiet -show_streams b.mxf | grep -v umid", "30000/1001" },
  { "convert --exposure 0.5 --size 50% pair.exr b.png", 0, "oiiotool --hash b.png | grep SHA",
    "SHA-1" },
  { "dump --channel R pair.exr | md5sum", 0, NULL, "-" },
};

static float
speckled_pixel (const char *channel, int32_t x, int32_t y)
{
  const int32_t shift = g_str_has_prefix (channel, "left.") ? 0 : 2;
  const uint32_t cell = (uint32_t) ((x + shift) / 4 * 7919 + y / 4 * 104729);

  return 0.05f + (float) (cell * cell * 2654435761u >> 24) / 512;
}

static void
write_files (void)
{
  static const float primaries[8] = { 0.7f, 0.3f, 0.2f, 0.7f, 0.1f, 0.05f, 0.31f, 0.33f };
  static const int32_t rate[2] = { 24000, 1001 };
  const HsBox small = { 0, 0, 7, 3 };

  run_shell ("mkdir -p files/clip");
  for (int32_t frame = 1; frame <= 2; frame++)
    {
      g_autofree char *name = g_strdup_printf ("files/clip/a.%04d.exr", frame);
      GByteArray *more = with (NULL, "framesPerSecond", "rational", rate, sizeof rate);
      write_with (name, (BuilderSpec){ small },
                  with (more, "aperture", "float", &(float){ 2.8f * (float) frame }, 4));
    }
  write_with ("files/odd.exr", (BuilderSpec){ small, .plain = TRUE, .pixel_aspect = 1.5f },
              with (NULL, "chromaticities", "chromaticities", primaries, sizeof primaries));
  write_with ("files/pair.exr",
              (BuilderSpec){ { 0, 0, 319, 199 },
                             .channels = "B G R left.B left.G left.R",
                             .pixel = speckled_pixel },
              with (NULL, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17));
  cli_write_frame ("files/cut.exr", 10);

  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 32 });
  g_free (support_write ("files/raw.ari", raw->data, raw->len));
  support_run_free (cli_run (0, "convert files/clip/ files/reel.mxf"));
}

/* The folder is the same each time, since its path is in some results. */
static char *
outcome (const Case *self, const char *locale)
{
  g_autofree char *folder = support_path (".");
  g_autofree char *script = g_strdup_printf (
      "cd \"$1\" && rm -rf work && cp -r files work && cd work && "
      "export XDG_STATE_HOME=\"$PWD/state\" LANGUAGE= LC_ALL=%s && \"$0\" %s %s; status=$?; "
      "export LC_ALL=C; %s && exit $status",
      locale, self->arguments, self->result != NULL ? ">/dev/null" : "",
      self->result != NULL ? self->result : "true");
  g_autoptr (SupportRun) run = support_run ("sh", "-c", script, CLI, folder, NULL);

  if (run->status != self->status)
    g_error ("“%s” gave %d in %s: %s", self->arguments, run->status, locale, run->err);
  return g_strdup (run->out);
}

/* The keys stay, and so does the fact that there is text. */
static void
blank_prose (JsonNode *node, gboolean is_prose)
{
  if (JSON_NODE_HOLDS_ARRAY (node))
    for (guint i = 0; i < json_array_get_length (json_node_get_array (node)); i++)
      blank_prose (json_array_get_element (json_node_get_array (node), i), is_prose);
  else if (JSON_NODE_HOLDS_OBJECT (node))
    {
      JsonObjectIter members;
      const char *key;
      JsonNode *value;

      json_object_iter_init (&members, json_node_get_object (node));
      while (json_object_iter_next (&members, &key, &value))
        blank_prose (value, g_strv_contains (prose_keys, key));
    }
  else if (is_prose && json_node_get_value_type (node) == G_TYPE_STRING)
    json_node_set_string (node, "");
}

static GStrv
comparable_lines (const Case *self, const char *locale)
{
  g_autofree char *text = outcome (self, locale);

  assert_contains (text, self->expected);
  if (strstr (self->arguments, "json") != NULL)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (JsonNode) root = json_from_string (text, &error);

      g_assert_no_error (error);
      blank_prose (root, FALSE);
      g_free (text);
      text = json_to_string (root, TRUE);
    }
  return g_strsplit (text, "\n", -1);
}

static void
test_same_in_german (void)
{
  write_files ();
  support_use_decimal_comma ();
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_auto (GStrv) plain = comparable_lines (&cases[i], C_LOCALE);
      g_auto (GStrv) german = comparable_lines (&cases[i], GERMAN);

      for (size_t line = 0; plain[line] != NULL && german[line] != NULL; line++)
        if (strcmp (plain[line], german[line]) != 0)
          {
            g_test_message ("%s: “%s” became “%s”", cases[i].arguments, plain[line], german[line]);
            g_test_fail ();
          }
      g_assert_cmpuint (g_strv_length (german), ==, g_strv_length (plain));
    }
}

/* Without this, the comparison would also pass if no translation were found. */
static void
test_speaks_german (void)
{
  static const Case spoken[] = {
    { "info cut.exr absent.exr 2>&1", 2, NULL, "Datei" },
    { "check clip/a.0001.exr clip/a.0002.exr", 0, NULL, "2 Frames" },
    { "report --format json --per clip cut.exr", 1, NULL, "abgeschnitten" },
    { "report --output a.pdf odd.exr", 0, "pdftotext a.pdf -", "Primärfarben" },
  };

  write_files ();
  support_use_decimal_comma ();
  for (size_t i = 0; i < G_N_ELEMENTS (spoken); i++)
    {
      g_autofree char *plain = outcome (&spoken[i], C_LOCALE);
      g_autofree char *german = outcome (&spoken[i], GERMAN);

      assert_contains (german, spoken[i].expected);
      g_assert_null (strstr (plain, spoken[i].expected));
    }
}

/* Only the window saves a CDL. */
static void
test_cdl (void)
{
  const HsCdl cdl = { { 1.25, 1, 1 }, { -0.5, 0, 0 }, { 1, 1, 2.5 }, 0.75 };

  support_use_decimal_comma ();
  g_autofree char *text = hs_cdl_to_text (&cdl, NULL);
  assert_contains (text, "<Slope>1.25");
  assert_contains (text, "<Offset>-0.5");
  assert_contains (text, "<Saturation>0.75");
  g_assert_null (strchr (text, ','));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/locale/files-are-the-same-in-german", test_same_in_german);
  g_test_add_func ("/cli/locale/people-are-told-in-german", test_speaks_german);
  g_test_add_func ("/cli/locale/cdl", test_cdl);
  return g_test_run ();
}
