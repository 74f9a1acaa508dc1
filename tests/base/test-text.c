#include "base/half.h"
#include "base/json.h"
#include "support/support.h"

#include <json-glib/json-glib.h>
#include <math.h>

static void
test_printable (void)
{
  static const char *const cases[][2] = {
    { "撮影 é <b>", "撮影 é <b>" },
    { "a\n\t\r", "a\\n\\t\\r" },
    { "\x1b[2J\x7f", "\\x1b[2J\\x7f" },
    { "\xc2\x9b", "\\u009b" },
    { "\xe2\x80\xae", "\\u202e" }, /* NOLINT(misc-misleading-bidirectional): the subject */
    { "\xe9t\xe6\x92", "\\xe9t\\xe6\\x92" },
    { "\xed\xa0\x80\xc0\xaf", "\\xed\\xa0\\x80\\xc0\\xaf" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = hs_text_printable (cases[i][0]);
      g_assert_cmpstr (text, ==, cases[i][1]);
    }
}

static void
test_shorten (void)
{
  char fits[] = "abc", longer[] = "ééééé", cut[] = "a\xf0\0zzzzzzzz";

  g_assert_cmpstr (hs_text_shorten (fits, 3), ==, "abc");
  g_assert_cmpstr (hs_text_shorten (longer, 2), ==, "éé…");
  hs_text_shorten (cut, 2);
  g_assert_cmpmem (cut, sizeof cut, "a\xf0\0zzzzzzzz", sizeof cut);
}

static void
test_numbers (void)
{
  g_assert_cmpstr (hs_number_float (800).text, ==, "800");
  g_assert_cmpstr (hs_number_float (0.1f).text, ==, "0.1");
  g_assert_cmpstr (hs_number_double (0.1 + 0.2).text, ==, "0.30000000000000004");
  g_assert_cmpstr (hs_number_double (-NAN).text, ==, "nan");
  g_assert_cmpstr (hs_number_half (hs_half_from_float (0.18f)).text, ==, "0.18");
  g_assert_cmpstr (hs_number_significant (999.7, 3).text, ==, "1000");
  g_assert_cmpstr (hs_number_rounded (100, 2).text, ==, "100");
  g_assert_cmpstr (hs_number_rounded (-0.001, 2).text, ==, "0");
  for (uint16_t half = 0; half <= 0x7c00; half++)
    g_assert_cmpuint (
        hs_half_from_float ((float) g_ascii_strtod (hs_number_half (half).text, NULL)), ==, half);
}

static void
test_json (void)
{
  g_autoptr (GString) json = g_string_new (NULL);
  g_autoptr (GString) all = g_string_new ("🎬\u2028");

  for (gunichar character = 1; character < 0x100; character++)
    g_string_append_unichar (all, character);
  hs_json_open (json, '[');
  hs_json_string (json, all->str);
  hs_json_string (json, "\xff:");
  hs_json_number (json, hs_number_double (1.5e-20));
  hs_json_number (json, hs_number_double (-INFINITY));
  hs_json_open (json, '{');
  hs_json_string_member (json, "{", NULL);
  hs_json_integer_member (json, "n", INT64_MAX);
  hs_json_close (json, '}');
  hs_json_boolean (json, TRUE);
  hs_json_close (json, ']');

  g_autofree char *printable = hs_text_printable (json->str);
  g_autoptr (JsonNode) node = json_from_string (json->str, NULL);
  g_assert_cmpstr (json->str, ==, printable);
  g_assert_nonnull (node);
  JsonArray *array = json_node_get_array (node);
  g_assert_cmpstr (json_array_get_string_element (array, 0), ==, all->str);
  g_assert_cmpstr (json_array_get_string_element (array, 1), ==, "\\xff:");
  g_assert_cmpfloat (json_array_get_double_element (array, 2), ==, 1.5e-20);
  g_assert_cmpstr (json_array_get_string_element (array, 3), ==, "-inf");
  g_assert_true (json_object_get_null_member (json_array_get_object_element (array, 4), "{"));
  g_assert_cmpint (json_object_get_int_member (json_array_get_object_element (array, 4), "n"), ==,
                   INT64_MAX);
  g_assert_true (json_array_get_boolean_element (array, 5));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/base/text/escapes-what-is-not-text", test_printable);
  g_test_add_func ("/base/text/shortens-by-characters", test_shorten);
  g_test_add_func ("/base/text/numbers-are-short-and-exact", test_numbers);
  g_test_add_func ("/base/json/reads-back-in-json-glib", test_json);
  return g_test_run ();
}
