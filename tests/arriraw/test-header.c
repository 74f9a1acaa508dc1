#include "arriraw/ari-builder.h"
#include "arriraw/fields.h"
#include "clip/document.h"
#include "meta/property.h"
#include "meta/timecode.h"

#include <locale.h>
#include <math.h>

static GByteArray *
small_file (void)
{
  return ari_build (&(AriSpec){ 32, 24 });
}

static GPtrArray *
properties_of (const GByteArray *file)
{
  g_autoptr (Ari) ari = ari_open (file);
  return hs_arriraw_properties (ari->raw);
}

static const HsProperty *
find (const GPtrArray *properties, const char *name)
{
  for (guint i = 0; i < properties->len; i++)
    if (strcmp (((HsProperty *) properties->pdata[i])->name, name) == 0)
      return properties->pdata[i];
  return NULL;
}

static const HsProperty *
get (const GPtrArray *properties, const char *name)
{
  const HsProperty *property = find (properties, name);
  if (property == NULL)
    g_error ("there is no %s", name);
  return property;
}

static void
assert_text (const GByteArray *file, const char *name, const char *text)
{
  g_autoptr (GPtrArray) properties = properties_of (file);
  g_assert_cmpstr (get (properties, name)->text, ==, text);
}

static void
test_table_is_ordered_and_names_unique (void)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  uint32_t end = 0;

  for (size_t i = 0; i < hs_arri_n_fields; i++)
    {
      const HsArriField *field = &hs_arri_fields[i];
      g_assert_true (g_hash_table_add (names, (char *) field->name));
      g_assert_true (g_regex_match_simple ("^[a-z][A-Za-z0-9]+$", field->name, 0, 0));
      g_assert_true (field->offset >= end || field->mask != 0);
      end = field->offset + field->size;
    }
}

static void
test_covers_all_of_rdd_30 (void)
{
  /* Each subheader's defined content, less the reserved timecodes and the three bytes after the
   * camera index. */
  static const uint32_t spans[][2] = { { 0x000, 16 },  { 0x010, 60 },  { 0x054, 224 },
                                       { 0x160, 25 },  { 0x17c, 172 }, { 0x268, 144 },
                                       { 0x370, 116 }, { 0x438, 56 },  { 0x4f0, 448 },
                                       { 0x718, 180 }, { 0x7f4, 40 },  { 0x848, 4 } };
  gboolean covered[4096] = { FALSE };

  for (size_t i = 0; i < hs_arri_n_fields; i++)
    for (uint32_t k = 0; k < hs_arri_fields[i].size; k++)
      covered[hs_arri_fields[i].offset + k] = TRUE;
  for (size_t i = 0; i < G_N_ELEMENTS (spans); i++)
    for (uint32_t k = 0; k < spans[i][1]; k++)
      g_assert_true (covered[spans[i][0] + k]);
}

static void
test_words_values_in_set_units (void)
{
  /* A value of NaN stands for one that is not a single number. */
  static const struct
  {
    const char *name;
    const char *text;
    double value;
    uint32_t words[2][2];
  } cases[] = {
    { "exposureIndex", "EI 1280", 1280, { { 0x074, 1280 } } },
    { "tint", "-1.5", -1.5, { { 0x060, 0xbfc00000 } } },
    { "flip", "unknown (7)", 7, { { 0x0c8, 7 } } },
    { "cameraId", "R1ZA", NAN, { { 0x174, 0x52315a41 } } },
    { "creationDate", "2014-08-16", NAN, { { 0x17c, 0x20140816 } } },
    { "exposureTime", "1/48 s (20.833 ms)", 0.020833, { { 0x18c, 20833 } } },
    { "shutterAngle", "172.8°", 172.8, { { 0x190, 172800 } } },
    { "projectFps", "23.976 fps", 23.976, { { 0x1a4, 23976 } } },
    { "masterTimecode", "11:24:46;28", NAN, { { 0x1a8, 0x11244628 }, { 0x1b4, 1 } } },
    { "masterTimecode", "01:02:03:47", NAN, { { 0x1a8, 0x01020347 } } },
    { "magazineSerialNumber", "4294967298", 4294967298, { { 0x268, 2 }, { 0x26c, 1 } } },
    { "duplicateFrame", "yes", 1, { { 0x2c4, 2 } } },
    { "focusDistance", "2.931 m (9′ 7.4″)", 2.931, { { 0x374, 1 }, { 0x378, 2931 } } },
    { "focusDistance", "6′ 0″ (1.829 m)", 1.8285460, { { 0x374, 0 }, { 0x378, 71990 } } },
    { "focusDistance", "∞", NAN, { { 0x374, 1 } } },
    { "focalLength", "32.5 mm", 32.5, { { 0x37c, 32500 } } },
    { "tStop", "T5.6", 5.656854, { { 0x384, 6000 } } },
    { "tStop", "T1.78 (1.4 + 7/10)", 1.782003, { { 0x384, 2667 } } },
    { "tStop", "closed", NAN, { { 0x384, (uint32_t) -2 } } },
    { "ndFilterDensity", "ND 1.3 (4.3 stops)", 1.3, { { 0x388, 1300 << 16 | 1 } } },
    { "ndFilterDensity", "ND 0.3 (1 stop)", 0.3, { { 0x388, 300 << 16 | 1 } } },
    { "ndFilterDensity", "ND 2.1 (7 stops)", 2.1, { { 0x388, 2100 << 16 | 2 } } },
    { "encoderLag", "3", 3, { { 0x3dc, 0x00020001 }, { 0x3e0, 0x00030001 } } },
    { "encoderLag", "3", 3, { { 0x3dc, 0x03010201 }, { 0x3e0, 0 } } },
    { "longitude", "118.326789° W", -118.326789, { { 0x444, 1 }, { 0x448, 1183267890 } } },
    { "latitude", "33.5° S", -33.5, { { 0x43c, 1 }, { 0x440, (uint32_t) -335000000 } } },
    { "cameraRoll", "-0.1°", -0.1, { { 0x45c, 0 }, { 0x460, 0xffff } } },
    { "cameraRoll", "no sensor", NAN, { { 0x45c, 0x0fff }, { 0x460, 0xffff } } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = small_file ();
      for (size_t k = 0; k < 2 && cases[i].words[k][0] != 0; k++)
        ari_put_u32 (file, cases[i].words[k][0], cases[i].words[k][1]);

      g_autoptr (GPtrArray) properties = properties_of (file);
      const HsProperty *property = get (properties, cases[i].name);
      g_assert_cmpstr (property->text, ==, cases[i].text);
      if (!isnan (cases[i].value))
        g_assert_cmpfloat_with_epsilon (hs_attribute_number (property->attribute, 0),
                                        cases[i].value, 1e-5);
    }
}

static void
test_ignores_decimal_comma (void)
{
  support_use_decimal_comma ();
  test_words_values_in_set_units ();
  setlocale (LC_ALL, "C.UTF-8");
}

static void
test_codex_minis_store_plain_t_stop (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 8, 2, .camera = "A-MINI" });

  ari_put_u32 (file, 0x384, 4000);
  assert_text (file, "tStop", "T2.8");
  ari_put (file, 0x2a4, "Codex Digital", 14);
  assert_text (file, "tStop", "T4");
}

static void
test_describes_and_types_fields (void)
{
  g_autoptr (GByteArray) file = small_file ();

  ari_put_u32 (file, 0x384, 4500);
  ari_put_u32 (file, 0x1a8, 0x11244628);
  ari_put_u32 (file, 0x1b4, 1);

  g_autoptr (GPtrArray) properties = properties_of (file);
  const HsProperty *stop = get (properties, "tStop");
  const HsAttribute *timecode = get (properties, "masterTimecode")->attribute;

  g_assert_cmpstr (stop->group, ==, "Lens data");
  assert_contains (stop->description, "94 11 00 00 (4500) at offset 0x384 · RDD 30, 6.1.5");
  g_assert_cmpint (timecode->type, ==, HS_TYPE_TIMECODE);
  g_assert_cmpmem (timecode->data, timecode->size, "\x68\x46\x24\x11\0\0\0\0", 8);
}

static void
test_unset_fields_keep_their_type (void)
{
  g_autoptr (GByteArray) file = small_file ();
  g_autoptr (GPtrArray) sparse = properties_of (file);

  for (guint i = 0; i < 4096; i++)
    file->data[i] = file->data[i] == 0xff ? 1 : file->data[i];

  g_autoptr (GPtrArray) full = properties_of (file);
  for (guint i = 0; i < sparse->len; i++)
    {
      const HsProperty *property = sparse->pdata[i];
      g_assert_cmpint (property->unset, ==, strcmp (property->text, "unset") == 0);
      g_assert_cmpint (property->attribute->type, !=, HS_TYPE_UNKNOWN);
      g_assert_cmpint (property->attribute->type, ==, get (full, property->name)->attribute->type);
    }
  g_assert_true (get (sparse, "focusDistance")->unset);
  g_assert_null (find (sparse, "ltcTimecodeTimebase"));
  g_assert_nonnull (find (full, "ltcTimecodeTimebase"));
}

static void
test_obeys_length_words (void)
{
  g_autoptr (GByteArray) file = small_file ();

  ari_put (file, 0x2f8, "ARRI ALEXA XT", 14);
  ari_put_u32 (file, 0x370, 23);

  g_autoptr (GPtrArray) properties = properties_of (file);
  g_assert_null (find (properties, "cameraModel"));
  g_assert_nonnull (find (properties, "lensSerialNumber"));
  g_assert_null (find (properties, "tStop"));
  g_assert_nonnull (find (properties, "latitude"));

  ari_put_u32 (file, 0x160, 432);
  assert_text (file, "cameraModel", "ARRI ALEXA XT");
}

static void
test_text_may_be_any_bytes (void)
{
  g_autoptr (GByteArray) file = small_file ();

  ari_put (file, 0x4f8, "B007R58LSc\xc3\xa8ne\xff!", 16);
  ari_put (file, 0x510, "a\n\x80<b>", 7);
  assert_text (file, "reelName", "B007R58L");
  assert_text (file, "scene", "Scène");
  assert_text (file, "take", "a\\n\\x80<b>");
}

static void
test_any_field_value_is_printable (void)
{
  for (int32_t round = 0; round < 200; round++)
    {
      g_autoptr (GByteArray) file = small_file ();

      /* The words that place the pixels stay, so that the colour fields are used too. */
      for (int32_t i = 0x54; i < 4096; i++)
        file->data[i] = (uint8_t) ari_noise (NULL, i, round, 0);

      g_autoptr (Ari) ari = ari_open (file);
      g_autoptr (GPtrArray) properties = hs_arriraw_properties (ari->raw);
      g_assert_true (isfinite (ari_value (ari, "R", 3, 3)));
      for (guint i = 0; i < properties->len; i++)
        {
          const char *text = ((HsProperty *) properties->pdata[i])->text;
          g_assert_true (g_utf8_validate (text, -1, NULL));
          for (; *text != '\0'; text = g_utf8_next_char (text))
            g_assert_false (g_unichar_iscntrl (g_utf8_get_char (text)));
        }
    }
}

static void
test_shows_cut_and_hde_headers (void)
{
  g_autoptr (GByteArray) file = small_file ();

  g_assert_false (hs_arriraw_sniff (file->data, 7));
  g_assert_false (hs_arriraw_sniff ((const uint8_t *) "ARRIVALS", 8));
  ari_put (file, 0, "CDXA", 4);
  assert_text (file, "exposureIndex", "EI 800");

  g_autoptr (Ari) cut = ari_open (g_byte_array_set_size (file, 0x076));
  g_autoptr (GPtrArray) properties = hs_arriraw_properties (cut->raw);
  g_assert_cmpstr (get (properties, "whiteBalance")->text, ==, "5600 K");
  g_assert_null (find (properties, "exposureIndex"));
  assert_contains (cut->error->message, "after 118 of 4096 bytes");
}

static void
test_places_the_picture (void)
{
  static const struct
  {
    int32_t area[4];
    HsBox window;
    uint32_t flip;
    gboolean flip_x, flip_y;
    float stored_aspect, aspect;
  } cases[] = {
    { { 3, 5, 20, 10 }, { 3, 5, 22, 14 }, 1, TRUE, FALSE, 2, 2 },
    { { 4, -58, 10, 1198 }, { 4, 0, 13, 23 }, 2, FALSE, TRUE, 1.3f, 1.3f },
    { { 40, 0, INT32_MAX, 8 }, { 0, 0, 31, 23 }, 3, TRUE, TRUE, 0, 1 },
    { { 0, 0, 0, 0 }, { 0, 0, 31, 23 }, 12, TRUE, TRUE, -2, 1 },
    { { -1, -1, -1, -1 }, { 0, 0, 31, 23 }, UINT32_MAX, FALSE, FALSE, NAN, 1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = small_file ();
      HsBox window = { 0 };
      float aspect = 0;

      ari_put (file, 0x024, cases[i].area, sizeof cases[i].area);
      ari_put (file, 0x0c4, &cases[i].stored_aspect, 4);
      ari_put_u32 (file, 0x0c8, cases[i].flip);

      g_autoptr (Ari) ari = ari_open (file);
      const HsPart *part = hs_arriraw_part (ari->raw);
      hs_attributes_get (part->attributes, "displayWindow", HS_TYPE_BOX2I, &window);
      hs_attributes_get (part->attributes, "pixelAspectRatio", HS_TYPE_FLOAT, &aspect);
      g_assert_true (hs_box_equal (part->data_window, (HsBox){ 0, 0, 31, 23 }));
      g_assert_true (hs_box_equal (window, cases[i].window));
      g_assert_cmpfloat (aspect, ==, cases[i].aspect);
      g_assert_true (part->flip_x == cases[i].flip_x && part->flip_y == cases[i].flip_y);
    }
}

/* @expected holds names and texts in turn. */
static void
assert_real_header (const char *sample, const char *const *expected)
{
  g_autofree char *path = support_sample (sample);
  if (path == NULL)
    return;

  g_autoptr (Ari) ari = ari_open_path (path);
  g_autoptr (GPtrArray) properties = hs_arriraw_properties (ari->raw);
  for (; *expected != NULL; expected += 2)
    g_assert_cmpstr (get (properties, expected[0])->text, ==, expected[1]);
  assert_contains (ari->error->message, "without pixels");
}

static void
test_reads_real_mini_lf (void)
{
  assert_real_header ("arriraw/minilf_sup7.03_sdi.hdr",
                      (const char *const[]){ "cameraModel",
                                             "ARRI ALEXA Mini LF",
                                             "cameraId",
                                             "APY6",
                                             "cameraSerialNumber",
                                             "33630",
                                             "whiteBalance",
                                             "6000 K",
                                             "colorMatrix",
                                             "unset",
                                             "colorFilterPattern",
                                             "GRBG",
                                             "activeImageArea",
                                             "1721 × 1198 at (100, -58)",
                                             "cameraRoll",
                                             "-1.8°",
                                             "focalLength",
                                             "70 mm",
                                             "ldsLag",
                                             "1",
                                             "clipName",
                                             "A000C000_130101_APY6",
                                             "frameLine1Area",
                                             "1721 × 968 at (100, 57)",
                                             "noiseReductionStrength",
                                             "2.5",
                                             NULL });
}

static void
test_reads_real_alexa_265 (void)
{
  assert_real_header (
      "arriraw/alexa265_sup5.02_sdi.hdr",
      (const char *const[]){
          "cameraTypeId",
          "ALEXA 265",
          "cameraId",
          "0V2X",
          "creationDate",
          "2026-10-26",
          "creationTime",
          "16:14:43.00",
          "masterTimecode",
          "05:23:40:22",
          "masterTimecodeFrameCount",
          "unset",
          "tStop",
          "unknown",
          "reelName",
          "unset",
          "longReelName",
          "AT0071_0V2X",
          "focusDistance",
          "0′ 2.6″ (0.066 m) by RDD 30, or 8′ 6″ (2.592 m) if the stored 2592 is millimetres",
          NULL });
}

static void
test_refusals_say_what_to_use (void)
{
  static const uint32_t changes[][2] = { { 0x000, 0x41584443 },
                                         { 0x164, 10 },
                                         { 0x048, 32 * 24 * 13 / 8 } };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autoptr (GByteArray) file = small_file ();
      ari_put_u32 (file, changes[i][0], changes[i][1]);

      g_autoptr (Ari) ari = ari_open (file);
      assert_contains (ari->error->message, "ARRI Reference Tool");
      assert_text (file, "exposureIndex", "EI 800");
    }
}

static void
test_names_mxf_arriraw (void)
{
#define LABEL "\x06\x0e\x2b\x34\x04\x01\x01\x0d"
  static const char *const cases[][2] = {
    { LABEL "\x0d\x01\x03\x01\x02\x22\x01\x00", "is MXF/ARRIRAW, which" },
    { LABEL "\x0d\x01\x03\x01\x02\x22\x02\x00", "MXF/ARRIRAW in High Density Encoding" },
    { LABEL "\x04\x01\x02\x01\x02\x01\x01\x03", "MXF/ARRIRAW with 13-bit pixels, which" },
    { "........ARRI\x12\x34\x56\x78", "MXF/ARRIRAW or ProRes" },
    { LABEL "\x0d\x01\x03\x01\x02\x10\x60\x01", "MXF" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      uint8_t bytes[300] = { 0x06, 0x0e, 0x2b, 0x34 };
      g_autoptr (GError) error = NULL;

      memcpy (bytes + sizeof bytes - 16, cases[i][0], 16);
      g_autofree char *path = support_write ("clip.mxf", bytes, sizeof bytes);
      g_assert_null (hs_document_open (path, &error));
      assert_contains (error->message, cases[i][1]);
      g_assert_cmpint (strstr (error->message, "ARRI Reference Tool") != NULL, ==,
                       i + 1 < G_N_ELEMENTS (cases));
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/arriraw/header/table-is-ordered-and-names-unique",
                   test_table_is_ordered_and_names_unique);
  g_test_add_func ("/arriraw/header/covers-all-of-rdd-30", test_covers_all_of_rdd_30);
  g_test_add_func ("/arriraw/header/words-values-in-set-units", test_words_values_in_set_units);
  g_test_add_func ("/arriraw/header/ignores-decimal-comma", test_ignores_decimal_comma);
  g_test_add_func ("/arriraw/header/codex-minis-store-plain-t-stop",
                   test_codex_minis_store_plain_t_stop);
  g_test_add_func ("/arriraw/header/describes-and-types-fields", test_describes_and_types_fields);
  g_test_add_func ("/arriraw/header/unset-fields-keep-their-type",
                   test_unset_fields_keep_their_type);
  g_test_add_func ("/arriraw/header/obeys-length-words", test_obeys_length_words);
  g_test_add_func ("/arriraw/header/text-may-be-any-bytes", test_text_may_be_any_bytes);
  g_test_add_func ("/arriraw/header/any-field-value-is-printable",
                   test_any_field_value_is_printable);
  g_test_add_func ("/arriraw/header/shows-cut-and-hde-headers", test_shows_cut_and_hde_headers);
  g_test_add_func ("/arriraw/header/places-the-picture", test_places_the_picture);
  g_test_add_func ("/arriraw/header/reads-real-mini-lf", test_reads_real_mini_lf);
  g_test_add_func ("/arriraw/header/reads-real-alexa-265", test_reads_real_alexa_265);
  g_test_add_func ("/arriraw/header/refusals-say-what-to-use", test_refusals_say_what_to_use);
  g_test_add_func ("/arriraw/header/names-mxf-arriraw", test_names_mxf_arriraw);
  return g_test_run ();
}
