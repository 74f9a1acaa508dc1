#include "cli/json.h"
#include "mxf/mxf-builder.h"

#include <unistd.h>

/* The value of the first object's row @name, as JSON. */
static void
assert_file_value (JsonNode *root, const char *name, const char *expected)
{
  JsonArray *rows = json_object_get_array_member (
      json_array_get_object_element (json_node_get_array (root), 0), "file_attributes");
  g_autofree char *value = NULL;

  for (guint i = 0; i < json_array_get_length (rows) && value == NULL; i++)
    {
      JsonObject *row = json_array_get_object_element (rows, i);
      if (strcmp (json_object_get_string_member (row, "name"), name) == 0)
        value = json_to_string (json_object_get_member (row, "value"), FALSE);
    }
  g_assert_cmpstr (value, ==, expected);
}

static void
test_one_object (void)
{
  g_free (mxf_builder_write ("a.mxf", &(MxfSpec){ .n_frames = 5 }));
  g_free (mxf_builder_write ("b.mxf", &(MxfSpec){ .clip_wrapped = TRUE }));

  g_autoptr (JsonNode) root = run_json (0, "info --json --stats a.mxf b.mxf");
  assert_json (root, "$[*].path", "[\"a.mxf\",\"b.mxf\"]");
  assert_json (root, "$[*].format", "[\"mxf\",\"mxf\"]");
  assert_json (root, "$[*].frame", "[0,0]");
  assert_json (root, "$[*].frames", "[5,3]");
  assert_json (root, "$[1].parts[0].channels[*].name", "[\"B\",\"G\",\"R\"]");
  assert_file_value (root, "File.Wrapping", "\"frame\"");
  assert_file_value (root, "File.Rate", "{\"n\":24,\"d\":1}");
  assert_file_value (root, "File.StartTimecode", "\"01:00:00:00\"");
  assert_file_value (root, "Descriptor.StoredWidth", "8");
  assert_file_value (root, "Descriptor.TransferCharacteristic",
                     "\"060e2b34.04010106.04010101.01060000\"");
}

static void
test_frames (void)
{
  g_free (mxf_builder_write ("a.mxf", &(MxfSpec){ .n_frames = 5 }));

  g_autoptr (JsonNode) root = run_json (0, "info --json --frames 2-3 a.mxf");
  assert_json (root, "$[*].path", "[\"a.mxf\",\"a.mxf\"]");
  assert_json (root, "$[*].frame", "[2,3]");
  assert_json (root, "$[*].file_attributes[0].name", "[\"File.Wrapping\"]");

  g_autoptr (SupportRun) run = cli_run (0, "info --frames 2-3 a.mxf");
  g_assert_true (g_regex_match_simple ("^a.mxf: ACES in MXF\n  MXF: File\n.*\na.mxf, frame 2: "
                                       ".*imageCounter +2\n.*\na.mxf, frame 3: .*imageCounter +3\n",
                                       run->out, G_REGEX_DOTALL, 0));
}

static void
test_damage (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autofree char *path = mxf_builder_write_placed ("a.mxf", &(MxfSpec){ 0 }, offsets);

  g_assert_no_errno (truncate (path, (off_t) g_array_index (offsets, uint64_t, 2) + 10));
  cli_expect (1, "info a.mxf", "a.mxf: ");

  g_autoptr (JsonNode) root = run_json (1, "info --json a.mxf");
  assert_json (root, "$[*].frames", "[2]");
  g_assert_true (json_object_has_member (
      json_array_get_object_element (json_node_get_array (root), 0), "damage"));
}

static void
test_unreadable_frame (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autofree char *path = mxf_builder_write_placed ("a.mxf", &(MxfSpec){ 0 }, offsets);
  g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (path));

  memset (bytes->data + g_array_index (offsets, uint64_t, 0) + 4, 0xff, 40);
  g_free (support_write ("a.mxf", bytes->data, bytes->len));

  g_autoptr (JsonNode) root = run_json (2, "info --json a.mxf");
  assert_json (root, "$[*].format", "[\"mxf\"]");
  assert_json (root, "$[*].parts", "[]");
  assert_file_value (root, "File.Frames", "3");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/info/mxf/one-object-a-file", test_one_object);
  g_test_add_func ("/cli/info/mxf/an-object-a-frame", test_frames);
  g_test_add_func ("/cli/info/mxf/damage", test_damage);
  g_test_add_func ("/cli/info/mxf/tells-of-the-file-without-its-frame", test_unreadable_frame);
  return g_test_run ();
}
