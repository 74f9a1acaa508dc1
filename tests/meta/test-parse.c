#include "meta/format.h"
#include "meta/parse.h"
#include "support/support.h"

#include <locale.h>
#include <math.h>

#define FLOATS(...)                                                                                \
  (const float[]){ __VA_ARGS__ }, sizeof (const float[]) { __VA_ARGS__ }
#define INTS(...)                                                                                  \
  (const int32_t[]){ __VA_ARGS__ }, sizeof (const int32_t[]) { __VA_ARGS__ }
#define BYTES(text) text, sizeof text - 1
#define UUID "\x0f\xef\x08\x86\xf5\xf8\xbb\x9f\x4b\xba\x7c\x9e\x6f\x24\xc9\x54" /* Table A.1 */

/* The subject is a known attribute, or else a type. */
static const struct
{
  const char *subject;
  const char *text;
  const void *bytes;
  size_t size;
} accepted[] = {
  { "framesPerSecond", "23.976", INTS (24000, 1001) },
  { "framesPerSecond", "23,976", INTS (24000, 1001) },
  { "framesPerSecond", "23.98 fps", INTS (24000, 1001) },
  { "framesPerSecond", "23.97", INTS (24000, 1001) },
  { "framesPerSecond", " 24000 / 1001 ", INTS (24000, 1001) },
  { "framesPerSecond", "29.97", INTS (30000, 1001) },
  { "framesPerSecond", "59.94p", INTS (60000, 1001) },
  { "framesPerSecond", "119.88", INTS (120000, 1001) },
  { "framesPerSecond", "24.000", INTS (24, 1) },
  { "framesPerSecond", "12.5", INTS (25, 2) },
  { "framesPerSecond", "23.95", INTS (479, 20) },
  { "framesPerSecond", "23.976 fps (24000/1001)", INTS (24000, 1001) },
  { "rational", "23.976", INTS (2997, 125) },
  { "rational", "-0.5", INTS (-1, 2) },
  { "timeCode", "01:02:03:04", INTS (0x01020304, 0) },
  { "timeCode", "01:02:03;04", INTS (0x01020344, 0) },
  { "timeCode", "1:2:3:4", INTS (0x01020304, 0) },
  { "timeCode", "23595939", INTS (0x23595939, 0) },
  { "timeCode", "00;10;00;00", INTS (0x00100040, 0) },
  { "capDate", "2026-03-04T05:06:07", BYTES ("2026:03:04 05:06:07") },
  { "capDate", "2024/2/29 5:06", BYTES ("2024:02:29 05:06:00") },
  { "capDate", "2026-03-04T05:06:07.250Z", BYTES ("2026:03:04 05:06:07") },
  { "aperture", "2,8", FLOATS (2.8f) },
  { "aperture", "T2.8", FLOATS (2.8f) },
  { "aperture", "f/5,6", FLOATS (5.6f) },
  { "aperture", "\u00a0 t 2.8\t\n", FLOATS (2.8f) },
  { "aperture", "２．８", FLOATS (2.8f) },
  { "expTime", "1/48", FLOATS (1.0f / 48) },
  { "expTime", "1/48 s", FLOATS (1.0f / 48) },
  { "expTime", "20ms", FLOATS (0.02f) },
  { "expTime", "0,020", FLOATS (0.02f) },
  { "focalLength", "35mm", FLOATS (35) },
  { "focalLength", "3,5 cm", FLOATS (35) },
  { "focus", "inf", FLOATS (INFINITY) },
  { "focus", "∞", FLOATS (INFINITY) },
  { "focus", "5'6\"", FLOATS (1.6764f) },
  { "focus", "10 ft", FLOATS (3.048f) },
  { "interocularDistance", "−65mm", FLOATS (-0.065f) },
  { "isoSpeed", "EI 800", FLOATS (800) },
  { "altitude", "1,234.5", FLOATS (1234.5f) },
  { "altitude", "1.234,5", FLOATS (1234.5f) },
  { "latitude", "33.9 S", FLOATS (-33.9f) },
  { "latitude", "48°7'30\"N", FLOATS (48.125f) },
  { "longitude", "W 118.25", FLOATS (-118.25f) },
  { "longitude", "11.5E", FLOATS (11.5f) },
  { "utcOffset", "UTC+01:00", FLOATS (3600) },
  { "utcOffset", "-0800", FLOATS (-28800) },
  { "utcOffset", "5.5h", FLOATS (19800) },
  { "utcOffset", "3600", FLOATS (3600) },
  { "utcOffset", "UTC", FLOATS (0) },
  { "cameraPosition", "1,2,3", FLOATS (1, 2, 3) },
  { "cameraPosition", "1,5 2,5 3", FLOATS (1.5f, 2.5f, 3) },
  { "cameraPosition", "(1.5, 2, -3)", FLOATS (1.5f, 2, -3) },
  { "cameraPosition", "100 200 50cm", FLOATS (1, 2, 0.5f) },
  { "cameraPosition", "1, 2, 3 m", FLOATS (1, 2, 3) },
  { "cameraPosition", "1m 2m 50cm", FLOATS (1, 2, 0.5f) },
  { "cameraPosition", "1 2 3e2", FLOATS (1, 2, 300) },
  { "displayWindow", "(0 0) - (63 35)", INTS (0, 0, 63, 35) },
  { "displayWindow", "-2,-2,9,9", INTS (-2, -2, 9, 9) },
  { "displayWindow", "1920x1080+64-36", INTS (64, -36, 1983, 1043) },
  { "uuid", "0fef0886-f5f8-bb9f-4bba-7c9e6f24c954", BYTES (UUID) },
  { "uuid", "{0FEF0886F5F8BB9F4BBA7C9E6F24C954}", BYTES (UUID) },
  { "multiView", "right, left,", BYTES ("\5\0\0\0right\4\0\0\0left") },
  { "multiView", "[\"a,\"\"\", \"\"]", BYTES ("\3\0\0\0a,\"\0\0\0\0") },
  { "owner", " e\u0301, 2,8 ", BYTES ("\u00e9, 2,8") },
  { "free", "3 bytes", BYTES ("\0\0\0") },
  { "int", "-2147483648", INTS (INT32_MIN) },
  { "int", "+1,000,000", INTS (1000000) },
  { "int", "010", INTS (10) },
  { "short", "-2", BYTES ("\xfe\xff") },
  { "unsignedLong", "18446744073709551615", INTS (-1, -1) },
  { "half", "65504", BYTES ("\xff\x7b") },
  { "double", "0.1", &(const double){ 0.1 }, 8 },
  { "floatvector", "1,5; 2", FLOATS (1.5f, 2) },
  { "envmap", "Cube", BYTES ("\1") },
  { "bytes", "0xff 00", BYTES ("\0\0\0\0\xff\0") },
};

static const char *const refused[][3] = {
  { "isoSpeed", "1,600", "1.600 or 1600" },
  { "isoSpeed", "1.600", "decimals or thousands" },
  { "cameraCCTSetting", "5.600 K", "decimals or thousands" },
  { "imageCounter", "1.600", "decimals or thousands" },
  { "floatvector", "1,5", "one number or two" },
  { "utcOffset", "2", "hours or seconds" },
  { "capDate", "03/04/2026 05:06", "year first" },
  { "capDate", "2026-02-29 00:00:00", "no such day" },
  { "capDate", "2026-03-04 05:06 PM", "such as" },
  { "timeCode", "01:02:03.04", "drop-frame" },
  { "timeCode", "24:00:00:00", "23" },
  { "timeCode", "00:00:00:40", "39" },
  { "timeCode", "00:01:00;01", "skips" },
  { "focalLength", "35 kg", "such as 35 mm" },
  { "focalLength", "", "such as" },
  { "focalLength", "24-70", "not a number" },
  { "aperture", "2.8.1", "not a number" },
  { "aperture", "T2.8 1/3", "not a number" },
  { "latitude", "-33 S", "not a number" },
  { "expTime", "1/0", "zero" },
  { "framesPerSecond", "24/0", "zero" },
  { "framesPerSecond", "25 fps (24000/1001)", "such as" },
  { "float", "1e39", "too large" },
  { "float", "1e-50", "too small" },
  { "half", "65520", "too large" },
  { "double", "1e999", "too large" },
  { "int", "2147483648", "2147483647" },
  { "int", "2.5", "whole" },
  { "unsignedChar", "-1", "0 to 255" },
  { "cameraPosition", "1 2", "3 numbers" },
  { "cameraPosition", "1,5 2", "3 numbers" },
  { "uuid", "0fef", "32 hex" },
  { "multiView", "\"a", "quotes" },
  { "owner", "\xff", "UTF-8" },
  { "envmap", "ball", "latlong, cube" },
  { "preview", "1", "cannot be typed" },
  { "acme.blob", "abc", "pairs" },
  { "free", "2000000", "1048576" },
};

static HsAttribute *
parse (const char *subject, const char *text, GError **error)
{
  const HsKnownAttribute *known = hs_catalogue_find (subject);
  return hs_attribute_parse (subject, known != NULL ? hs_type_info (known->type)->name : subject,
                             text, NULL, TRUE, error);
}

static void
test_accepted (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (accepted); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HsAttribute) value = parse (accepted[i].subject, accepted[i].text, &error);

      if (value == NULL || value->size != accepted[i].size
          || memcmp (value->data, accepted[i].bytes, value->size) != 0)
        g_test_fail_printf ("%s = %s: %s", accepted[i].subject, accepted[i].text,
                            value == NULL ? error->message : "misread");
    }
}

static void
test_refused (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (refused); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HsAttribute) value = parse (refused[i][0], refused[i][1], &error);

      if (value != NULL)
        g_error ("%s = %s was accepted", refused[i][0], refused[i][1]);
      assert_contains (error->message, refused[i][2]);
    }
}

static void
assert_reads_back (const HsAttribute *value, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsAttribute) again =
      hs_attribute_parse (value->name, value->type_name, text, value, TRUE, &error);

  g_assert_no_error (error);
  if (!hs_attribute_same_value (value, again))
    g_error ("%s = %s reads back as another value", value->name, text);
}

static void
test_escaped_bytes (void)
{
  static const char *const stored[][2] = { { "comments", "caf\xe9" },
                                           { "imageDigestMD5", "\x01" },
                                           { "imageDigestMD5", "sixteen bytes..." } };

  for (size_t i = 0; i < G_N_ELEMENTS (stored); i++)
    {
      g_autoptr (HsAttribute) value =
          hs_attribute_new (stored[i][0], "string", stored[i][1], strlen (stored[i][1]));
      g_autofree char *text = hs_attribute_to_edit_text (value);

      g_assert_cmpstr (text, !=, stored[i][1]);
      assert_reads_back (value, text);
    }
}

static void
test_shown_text (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (accepted); i++)
    {
      g_autoptr (HsAttribute) value = parse (accepted[i].subject, accepted[i].text, NULL);
      g_autofree char *for_editing = hs_attribute_to_edit_text (value);
      g_autofree char *shown = hs_attribute_to_text (value, TRUE);

      assert_reads_back (value, for_editing);
      if (value->type != HS_TYPE_BYTES && value->type != HS_TYPE_STRING_VECTOR)
        assert_reads_back (value, shown);
    }
}

static void
check_random_value (const char *name, HsType type)
{
  uint32_t words[32];

  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    words[i] = (uint32_t) g_test_rand_int ();
  g_autoptr (HsAttribute) value =
      hs_attribute_new_typed (name, type, words, hs_type_info (type)->size);
  g_autofree char *text = hs_attribute_to_edit_text (value);
  /* Text has one NaN, and bytes have many. */
  if (strstr (text, "nan") == NULL)
    assert_reads_back (value, text);
}

static void
test_random_numbers (void)
{
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (int32_t round = 0; round < 20; round++)
    {
      for (HsType type = HS_TYPE_UNKNOWN; type < HS_N_TYPES; type++)
        if (hs_type_info (type)->scalar != HS_SCALAR_NONE)
          check_random_value ("any", type);
      for (size_t i = 0; i < count; i++)
        if (known[i].unit != HS_UNIT_NONE && hs_type_info (known[i].type)->scalar != HS_SCALAR_NONE)
          check_random_value (known[i].name, known[i].type);
    }
  g_autoptr (HsAttribute) seconds = hs_attribute_new_float ("utcOffset", -1000);
  g_autofree char *text = hs_attribute_to_edit_text (seconds);
  assert_reads_back (seconds, text);
}

static void
test_decimal_comma (void)
{
  support_use_decimal_comma ();
  test_accepted ();
  test_shown_text ();
  g_assert_cmpstr (hs_number_float (2.8f).text, ==, "2.8");
  setlocale (LC_NUMERIC, "C");
}

static void
test_fields (void)
{
  g_autoptr (HsAttribute) stored =
      hs_attribute_new_typed ("timeCode", HS_TYPE_TIMECODE, (const uint32_t[]){ 0xc08080c0, 7 }, 8);
  g_autoptr (HsAttribute) timed =
      hs_attribute_parse ("timeCode", "timecode", "01:02:03:04", stored, TRUE, NULL);
  g_autoptr (HsAttribute) marked = hs_attribute_parse_field (timed, 0, "12 34 ab cd", NULL);
  g_autoptr (HsAttribute) matrix = parse ("m33f", "1 0 0 0 1 0 0 0 1", NULL);
  g_autoptr (HsAttribute) sheared = hs_attribute_parse_field (matrix, 1, "4 5,5 6", NULL);
  static const float rows[] = { 1, 0, 0, 4, 5.5f, 6, 0, 0, 1 };

  g_assert_cmpmem (timed->data, 8, "\x84\x83\x82\xc1\7\0\0\0", 8);
  g_assert_cmpmem (marked->data, 8, "\x84\x83\x82\xc1\xcd\xab\x34\x12", 8);
  g_assert_cmpmem (sheared->data, sheared->size, rows, sizeof rows);
  g_assert_null (hs_attribute_parse_field (timed, 1, "yes", NULL));
  g_assert_null (hs_attribute_parse_field (matrix, 3, "1 2 3", NULL));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/meta/parse/takes-what-people-type", test_accepted);
  g_test_add_func ("/meta/parse/explains-refusals", test_refused);
  g_test_add_func ("/meta/parse/reads-back-shown-text", test_shown_text);
  g_test_add_func ("/meta/parse/keeps-bytes-that-are-shown-as-escapes", test_escaped_bytes);
  g_test_add_func ("/meta/parse/reads-back-any-number", test_random_numbers);
  g_test_add_func ("/meta/parse/ignores-the-locale", test_decimal_comma);
  g_test_add_func ("/meta/parse/changes-one-part-of-a-value", test_fields);
  return g_test_run ();
}
