#include "cli/json.h"
#include "mxf/mxf-builder.h"

/* Frames 1, 2 and 4 are longer, and all have a fault that --fix would repair in a file. */
static GByteArray *
uneven_frame (uint32_t number, const MxfSpec *spec)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "capDate", "string", "2026-01-02 03:04:05", 19);
  GByteArray *frame = builder_build (&(BuilderSpec){ { 0, 0, 7, 3 }, .attributes = attributes });
  return g_byte_array_append (frame, (const uint8_t *) "", number % 3 != 0 ? 1 : 0);
}

static char *
write_faulty (void)
{
  return mxf_builder_write (
      "bad.mxf", &(MxfSpec){ 5, uneven_frame, .index = MXF_INDEX_VARIABLE, .no_rip = TRUE,
                             .changes = (const MxfChange[]){ { 0x29, 0x320f, "00" }, { 0 } } });
}

static void
test_one_object (void)
{
  g_free (mxf_builder_write ("good.mxf", &(MxfSpec){ 0 }));
  g_free (write_faulty ());
  cli_write_frame ("a.1.exr", 0);
  cli_expect (0, "check good.mxf", "");

  g_autoptr (JsonNode) root =
      run_json (1, "check --json good.mxf a.1.exr bad.mxf good.mxf good.mxf");
  assert_json (root, "$[*].path",
               "[\"good.mxf\",\"a.1.exr\",\"bad.mxf\",\"good.mxf\",\"good.mxf\"]");
  assert_json (root, "$[*].conforms", "[true,true,false,true,true]");
  assert_json (root, "$[0].findings", "[[]]");
  assert_json (root, "$[2].format", "[\"mxf\"]");
  assert_json (root, "$[2].findings[*].rule",
               "[\"forbidden-item\",\"date\",\"byte-count\",\"no-rip\"]");
  assert_json (root, "$[2].findings[*].standard",
               "[\"ST 2065-5\",\"ST 2065-4\",\"ST 2065-5\",null]");
  assert_json (root, "$[2].findings[*].frames", "[null,[[0,4]],[[1,2],[4,4]],null]");
  assert_json (root, "$[2].findings[*].fix", "[null,null,null,null]");

  g_autoptr (SupportRun) text = cli_run (1, "check bad.mxf");
  assert_contains (text->out, "bad.mxf, frames 0–4\n");
  assert_contains (text->out, "The MXF wrapping does not conform");
  assert_contains (text->out, "(ST 2065-5, 4.2)\n    Frames 1–2, 4\n");
}

static void
test_range (void)
{
  g_free (write_faulty ());

  g_autoptr (JsonNode) root = run_json (1, "check --json --frames 2-3 bad.mxf");
  assert_json (root, "$[*].checked", "[[2,3]]");
  assert_json (root, "$[0].findings[*].frames", "[null,[[2,3]],[[2,2]],null]");
  cli_expect (2, "check --frames 5-9 bad.mxf", "bad.mxf");
}

static void
test_past_garbled_key (void)
{
  for (uint32_t garbled = 0; garbled < 2; garbled++)
    {
      g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
      g_autofree char *path = mxf_builder_write_placed ("a.mxf", &(MxfSpec){ 6 }, offsets);
      g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (path));

      bytes->data[g_array_index (offsets, uint64_t, garbled) - 24] = 0;
      bytes->data[g_array_index (offsets, uint64_t, 4)] = 0;
      g_free (support_write ("a.mxf", bytes->data, bytes->len));

      g_autoptr (JsonNode) root = run_json (1, "check --json a.mxf");
      assert_json (root, "$[*].checked", "[[0,5]]");

      g_autoptr (SupportRun) text = cli_run (1, "check a.mxf");
      assert_contains (text->out, "The MXF file is damaged");
      assert_contains (text->out, "(ST 2065-5, 5.2.1)\n    Frame 4\n");
    }
}

static void
test_fix (void)
{
  g_autofree char *path = write_faulty ();
  g_autoptr (GBytes) before = support_read (path);

  cli_write_frame ("a.1.exr", 0);

  g_autoptr (SupportRun) run = cli_run (1, "check --fix --add-digests --add-uuid bad.mxf a.1.exr");
  g_autoptr (GBytes) after = support_read (path);
  assert_contains (run->err, "bad.mxf: an MXF file is never changed");
  assert_contains (run->err, "1 frame changed");
  g_assert_true (g_bytes_equal (before, after));
  cli_expect (1, "check --fix bad.mxf", "no frame was changed");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/check-mxf/gives-one-object-for-a-file", test_one_object);
  g_test_add_func ("/cli/check-mxf/keeps-to-a-range", test_range);
  g_test_add_func ("/cli/check-mxf/goes-past-a-garbled-key", test_past_garbled_key);
  g_test_add_func ("/cli/check-mxf/never-fixes-one", test_fix);
  return g_test_run ();
}
