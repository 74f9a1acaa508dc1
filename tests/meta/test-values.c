#include "base/json.h"
#include "meta/format.h"
#include "meta/property.h"
#include "meta/value-json.h"
#include "support/support.h"

#include <json-glib/json-glib.h>

static JsonNode *
json_of (const HsAttribute *value)
{
  g_autoptr (GString) json = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  hs_json_open (json, '{');
  hs_attribute_write_json (value, json);
  hs_json_close (json, '}');
  JsonNode *node = json_from_string (json->str, &error);
  g_assert_no_error (error);
  return node;
}

static void
test_text_and_json (void)
{
  static const struct
  {
    const char *name, *type, *bytes;
    size_t size;
    const char *text, *json;
  } cases[] = {
    { "focus", "float", "\0\0\x80\x7f", 4, "∞", "\"inf\"" },
    { "focalLength", "float", "\0\0\x0c\x42", 4, "35 mm", "35" },
    { "latitude", "float", "\0\0\xc0\xbf", 4, "1.5° S", "-1.5" },
    { "utcOffset", "float", "\0\0\x61\x45", 4, "3600 s (UTC+01:00)", "3600" },
    { "a", "half", "\0\xc1", 2, "-2.5", "-2.5" },
    { "a", "unsignedInt", "\xff\xff\xff\xff", 4, "4294967295", "4294967295" },
    { "a", "v2i", "\1\0\0\0\xff\xff\xff\xff", 8, "1, -1", "[1,-1]" },
    { "captureRate", "rational", "\xc0\x5d\0\0\xe9\3\0\0", 8, "23.976 fps (24000/1001)",
      "{\"n\":24000,\"d\":1001}" },
    { "a", "timecode", "\x44\3\2\1\0\0\0\0", 8, "01:02:03;04",
      "{\"time\":\"01:02:03;04\",\"time_and_flags\":16909124,\"user_data\":0}" },
    { "a", "stringVector", "\1\0\0\0a\1\0\0\0\n", 10, "a, \\n", "[\"a\",\"\\n\"]" },
    { "a", "compression", "\4", 1, "PIZ", "4" },
    { "a", "string", "\x1b[\"\\", 4, "\\x1b[\"\\", "\"\\u001b[\\\"\\\\\"" },
    { "a", "string", "a\0b", 3, "a\\x00b", "\"610062\",\"encoding\":\"hex\"" },
    { "a", "float", "\1\2", 2, "2 bytes: 0102", "\"0102\",\"encoding\":\"hex\"" },
    { "uuid", "string", "0FEF0886f5f8bb9f4bba7c9e6f24c954", 32,
      "0fef0886-f5f8-bb9f-4bba-7c9e6f24c954", "\"0fef0886-f5f8-bb9f-4bba-7c9e6f24c954\"" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HsAttribute) value =
          hs_attribute_new (cases[i].name, cases[i].type, cases[i].bytes, cases[i].size);
      g_autofree char *text = hs_attribute_to_text (value, TRUE);
      g_autofree char *json = g_strdup_printf ("{\"value\":%s}", cases[i].json);
      g_autoptr (JsonNode) expected = json_from_string (json, NULL);
      g_autoptr (JsonNode) written = json_of (value);

      g_assert_cmpstr (text, ==, cases[i].text);
      g_assert_true (json_node_equal (written, expected));
    }
}

/* From ST 2065-4, clause 7, and OpenEXR's file layout. */
static void
test_sizes (void)
{
  static const struct
  {
    size_t size;
    const char *types;
  } sizes[] = {
    { 1, "compression lineOrder envmap deepImageState unsignedChar" },
    { 2, "half short unsignedShort" },
    { 4, "int float unsignedInt" },
    { 8, "double rational timecode v2i v2f unsignedLong preview" },
    { 9, "tiledesc" },
    { 12, "v3i v3f" },
    { 16, "box2i box2f v2d" },
    { 24, "v3d" },
    { 28, "keycode keyCode" },
    { 32, "chromaticities" },
    { 36, "m33f" },
    { 64, "m44f" },
    { 72, "m33d" },
    { 128, "m44d" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_auto (GStrv) types = g_strsplit (sizes[i].types, " ", -1);
      for (char **type = types; *type != NULL; type++)
        for (size_t size = sizes[i].size - 1; size <= sizes[i].size + 1; size++)
          {
            g_autoptr (HsAttribute) value = hs_attribute_new ("a", *type, NULL, size);
            g_assert_true ((value->type != HS_TYPE_UNKNOWN) == (size == sizes[i].size));
          }
    }
}

static void
test_any_bytes (void)
{
  static const char *const names[] = { "any", "uuid", "utcOffset", "expTime", "captureRate" };
  uint8_t bytes[128];

  for (HsType type = HS_TYPE_UNKNOWN; type < HS_N_TYPES; type++)
    for (size_t round = 0; round < 200; round++)
      {
        for (size_t i = 0; i < sizeof bytes; i++)
          bytes[i] = (uint8_t) (round % 2 && g_test_rand_int_range (0, 4) ? 0 : g_test_rand_int ());
        const size_t size = hs_type_info (type)->size > 0 ? hs_type_info (type)->size : round % 41;
        g_autoptr (HsAttribute) value =
            hs_attribute_new_typed (names[round % G_N_ELEMENTS (names)], type, bytes, size);
        g_autofree char *text = hs_attribute_to_text (value, TRUE);
        g_autofree char *printable = hs_text_printable (text);
        g_autofree char *for_editing = hs_attribute_to_edit_text (value);
        g_autoptr (JsonNode) json = json_of (value);

        g_assert_true (json_object_has_member (json_node_get_object (json), "value"));
        g_assert_cmpstr (text, ==, printable);
        g_assert_true (for_editing == NULL || g_utf8_validate (for_editing, -1, NULL));
      }
}

static void
test_catalogue (void)
{
  size_t count, per_eye = 0, in_clause_8 = 0;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (size_t i = 0; i < count; i++)
    {
      g_assert_true (hs_catalogue_find (known[i].name) == &known[i]);
      per_eye += (known[i].flags & HS_KNOWN_PER_EYE) != 0;
      in_clause_8 += known[i].clause != NULL && known[i].clause[0] == '8';
    }
  g_assert_cmpuint (in_clause_8, ==, 58);
  g_assert_cmpuint (per_eye, ==, 37); /* Table 18 */
  g_assert_nonnull (hs_catalogue_find ("left.focus"));
  g_assert_null (hs_catalogue_find ("left.owner"));
}

static void
test_groups (void)
{
  static const char *const names[] = { "com.arri.camera.Roll", "odd\n",      "lensMake",
                                       "left.lensMake",        "cameraMake", "lensModel" };
  g_autoptr (HsAttributes) header = hs_attributes_new ();
  g_autoptr (GString) order = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    hs_attributes_append (header, hs_attribute_new_string (names[i], "x"));
  g_autoptr (GPtrArray) properties = hs_properties_from_attributes (header);
  hs_properties_sort (properties);
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      g_string_append_printf (order, "%s/%s ", property->group, property->name);
    }
  g_assert_cmpstr (order->str, ==,
                   "Camera/cameraMake Lens/lensMake Lens/lensModel Stereo/left.lensMake "
                   "Other/odd\\n Vendor: com.arri/com.arri.camera.Roll ");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/meta/values/have-text-and-json", test_text_and_json);
  g_test_add_func ("/meta/values/must-fit-their-type", test_sizes);
  g_test_add_func ("/meta/values/any-bytes-are-printable", test_any_bytes);
  g_test_add_func ("/meta/catalogue/covers-the-standard", test_catalogue);
  g_test_add_func ("/meta/properties/fall-into-groups", test_groups);
  return g_test_run ();
}
