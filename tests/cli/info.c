#include "cli/json.h"

static JsonObject *
find_named (JsonNode *root, const char *list, const char *name)
{
  JsonObject *file = json_array_get_object_element (json_node_get_array (root), 0);
  JsonObject *part =
      json_array_get_object_element (json_object_get_array_member (file, "parts"), 0);
  JsonArray *items = json_object_get_array_member (part, list);

  for (guint i = 0; i < json_array_get_length (items); i++)
    if (strcmp (json_object_get_string_member (json_array_get_object_element (items, i), "name"),
                name)
        == 0)
      return json_array_get_object_element (items, i);
  g_error ("there is no %s in %s", name, list);
}

static void
test_json (void)
{
  cli_write_frame ("a.exr", 0);
  g_autoptr (JsonNode) root = run_json (0, "info --json a.exr");
  JsonObject *blob = find_named (root, "attributes", "acme.blob");

  assert_json (root, "$[*].format", "[\"aces\"]");
  assert_json (root, "$[0].parts[0].attributes[4].value", "[[-1,-1,2,1]]");
  g_assert_cmpstr (
      json_object_get_string_member (find_named (root, "attributes", "owner"), "value"), ==,
      "\033[2J\"é");
  g_assert_cmpstr (json_object_get_string_member (blob, "type"), ==, "acme.type");
  g_assert_cmpstr (json_object_get_string_member (blob, "value"), ==, "00ff");
  g_assert_cmpstr (json_object_get_string_member (blob, "encoding"), ==, "hex");
}

static void
test_any_locale (void)
{
  static const char *const locales[] = { "C", "de_DE.UTF-8", "C.UTF-8" };

  support_use_decimal_comma ();
  cli_write_frame ("é\xff.exr", 0);
  for (size_t i = 0; i < G_N_ELEMENTS (locales); i++)
    {
      g_setenv ("LC_ALL", locales[i], TRUE);
      g_autoptr (JsonNode) root = run_json (0, "info --json --stats é\xff.exr");
      g_autoptr (SupportRun) text = cli_run (0, "info é\xff.exr");

      assert_json (root, "$[*].path_hex", "[\"c3a9ff2e657872\"]");
      g_assert_cmpfloat_with_epsilon (
          json_object_get_double_member (find_named (root, "attributes", "aperture"), "value"), 2.8,
          1e-9);
      assert_contains (text->out, "é\\xff.exr: ");
      assert_contains (text->out, "2.8");
      assert_contains (text->out, "\\x1b[2J\"é");
    }
}

static void
test_goes_on (void)
{
  cli_write_frame ("a.10.exr", 0);
  cli_write_frame ("a.9.exr", 1);
  g_free (support_write ("a.8.exr", "text", 4));
  g_autoptr (JsonNode) root = run_json (2, "info --json 'a.#.exr' 'b.#.exr'");

  assert_json (root, "$[*].path", "[\"a.8.exr\",\"a.9.exr\",\"a.10.exr\",\"b.#.exr\"]");
  assert_json (root, "$[0].error", "[\"a.8.exr: this is not an ACES, OpenEXR or ARRIRAW frame\"]");
  assert_json (root, "$[1].damage", "[\"the file is cut short\"]");
  assert_json (root, "$[*].format", "[\"aces\",\"aces\"]");

  g_autoptr (SupportRun) cut = cli_run (1, "info a.9.exr");
  assert_contains (cut->out, "dataWindow");
  assert_contains (cut->err, "a.9.exr: the file is cut short");
  cli_expect (0, "info --frames 10-20 a.*.exr", "");
  cli_expect (2, "info --frames 11-20 .", "no frame from 11 to 20");
  cli_expect (2, "info --frames 10 . mistyped", "mistyped");
}

static void
test_stats_match_oiiotool (void)
{
  static const char *const keys[][2] = { { "min", "Stats Min: " },
                                         { "max", "Stats Max: " },
                                         { "mean", "Stats Avg: " } };
  g_autofree char *path = support_path ("a.exr");
  g_autoptr (SupportRun) made =
      support_run ("oiiotool", "--pattern", "noise:mean=1:stddev=3", "301x203", "3", "-d", "float",
                   "--compression", "none", "-o", path, NULL);
  g_autoptr (SupportRun) peer = support_run ("oiiotool", "--stats", path, NULL);
  g_autoptr (JsonNode) root = run_json (0, "info --json --stats a.exr");

  g_assert_cmpint (made->status, ==, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      assert_contains (peer->out, keys[i][1]);
      const double red =
          g_ascii_strtod (strstr (peer->out, keys[i][1]) + strlen (keys[i][1]), NULL);
      g_assert_cmpfloat_with_epsilon (
          json_object_get_double_member (find_named (root, "channels", "R"), keys[i][0]), red,
          2e-6);
    }
}

static void
test_stats_without_pixels (void)
{
  cli_write_frame ("a.exr", 3 * (8 + 4 * 3 * 2) - 1);
  g_autoptr (JsonNode) root = run_json (1, "info --json --stats a.exr");

  g_assert_true (json_object_get_null_member (find_named (root, "channels", "R"), "mean"));
}

static void
test_arriraw (void)
{
  if (!cli_copy_sample ("arriraw/minilf_sup7.03_sdi.hdr", "a.ari"))
    return;

  g_autoptr (SupportRun) run = cli_run (1, "info --json a.ari");
  assert_contains (run->out, "\"format\":\"arriraw\"");
  assert_contains (run->out, "\"value\":null");
}

static void
test_usage (void)
{
  g_autoptr (SupportRun) version = cli_run (0, "--version");
  g_autoptr (SupportRun) help = cli_run (0, "edit --help");

  g_assert_cmpstr (version->out, ==, "halfstop-cli " HS_VERSION "\n");
  assert_contains (help->out, "--dry-run");
  cli_write_frame ("-a.exr", 0);
  cli_expect (0, "info -- -a.exr", "");
  cli_expect (2, "", "--help");
  cli_expect (2, "inf\xff", "not a command");
  cli_expect (2, "info", "name a file");
  cli_expect (2, "info --jsn .", "--jsn");
  cli_expect (2, "info --frames 9-1 .", "backwards");
  cli_expect (2, "info . >/dev/full", "standard output");
  cli_expect (2, "--help >/dev/full", "standard output");
}

/* Neighbours differ in a value, a name, a type or what the container flag makes of a value. */
static void
write_varied_frame (const char *name, int32_t number)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  const float hour = 3600;

  builder_add_attribute (attributes, "imageCounter", "int", &number, sizeof number);
  builder_add_attribute (attributes, number % 2 ? "odd" : "even", "float", &hour, sizeof hour);
  builder_add_attribute (attributes, "blob", number % 3 ? "int" : "float", &hour, sizeof hour);
  builder_add_attribute (attributes, "utcOffset", "float", &hour, sizeof hour);
  builder_add_attribute (attributes, "acesImageContainerFlag", "int", &(int32_t){ number % 5 == 0 },
                         sizeof (int32_t));
  g_free (builder_write (name, &(BuilderSpec){ .plain = TRUE, .attributes = attributes }));
}

static void
test_many_frames (void)
{
  enum
  {
    N_KINDS = 7,
    N_FRAMES = 600
  };
  g_autoptr (GString) expected = g_string_new (NULL);
  g_auto (GStrv) alone = g_new0 (char *, N_KINDS + 1);

  for (int32_t kind = 0; kind < N_KINDS; kind++)
    {
      write_varied_frame ("one", kind);
      g_autoptr (SupportRun) run = cli_run (0, "info one");
      alone[kind] = g_strdup (run->out + strlen ("one"));
    }
  for (int32_t i = 0; i < N_FRAMES; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%d.exr", i);
      write_varied_frame (name, i % N_KINDS);
      g_string_append_printf (expected, "%s%s%s", i > 0 ? "\n" : "", name, alone[i % N_KINDS]);
    }

  g_setenv ("HALFSTOP_THREADS", "4", TRUE);
  g_autoptr (SupportRun) run = cli_run (0, "info 'a.#.exr'");
  g_unsetenv ("HALFSTOP_THREADS");
  g_assert_cmpstr (run->out, ==, expected->str);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/info/json-keys-and-values", test_json);
  g_test_add_func ("/cli/info/same-in-any-locale", test_any_locale);
  g_test_add_func ("/cli/info/goes-on-after-a-bad-file", test_goes_on);
  g_test_add_func ("/cli/info/statistics-match-oiiotool", test_stats_match_oiiotool);
  g_test_add_func ("/cli/info/statistics-without-pixels-are-null", test_stats_without_pixels);
  g_test_add_func ("/cli/info/unset-arriraw-fields-are-null", test_arriraw);
  g_test_add_func ("/cli/info/many-frames-read-as-each-alone", test_many_frames);
  g_test_add_func ("/cli/usage", test_usage);
  return g_test_run ();
}
