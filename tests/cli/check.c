#include "aces/faulty.h"
#include "cli/run.h"

#include <json-glib/json-glib.h>

#define EXTRAS(...)                                                                                \
  (const Extra[MAX_EXTRAS]) { __VA_ARGS__ }
#define ACES_PRIMARIES                                                                             \
  NUMBERS ("chromaticities", "chromaticities", float, 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f,    \
           0.32168f, 0.33767f)
#define DIGESTS NO_DIGEST ("imageDigestMD5"), NO_DIGEST ("metadataDigestMD5")

static void
write_file (const char *name, const GByteArray *file)
{
  g_free (support_write (name, file->data, file->len));
}

static GByteArray *
read_file (const char *name)
{
  g_autofree char *path = support_path (name);
  return g_bytes_unref_to_array (support_read (path));
}

static void
assert_holds (const char *name, const GByteArray *expected)
{
  g_autoptr (GByteArray) file = read_file (name);
  g_assert_cmpmem (file->data, file->len, expected->data, expected->len);
}

static void
test_json (void)
{
  g_autoptr (GByteArray) file =
      faulty_build ((BuilderSpec){ 0 }, EXTRAS (TEXT ("capDate", "soon\033[2J")));

  cli_write_frame ("a.1.exr", 0);
  write_file ("a.2.exr", file);

  g_autoptr (SupportRun) run = cli_run (2, "check --json a.#.exr absent.exr");
  g_autoptr (JsonNode) root = json_from_string (run->out, NULL);
  JsonArray *files = json_node_get_array (root);
  JsonObject *faulty = json_array_get_object_element (files, 1);
  JsonObject *finding =
      json_array_get_object_element (json_object_get_array_member (faulty, "findings"), 0);

  g_assert_true (
      json_object_get_boolean_member (json_array_get_object_element (files, 0), "conforms"));
  g_assert_false (json_object_get_boolean_member (faulty, "conforms"));
  g_assert_cmpstr (json_object_get_string_member (faulty, "path"), ==, "a.2.exr");
  g_assert_cmpstr (json_object_get_string_member (faulty, "color"), ==, "aces");
  g_assert_cmpstr (json_object_get_string_member (finding, "severity"), ==, "error");
  g_assert_cmpstr (json_object_get_string_member (finding, "standard"), ==, "ST 2065-4");
  g_assert_cmpstr (json_object_get_string_member (finding, "clause"), ==, "8.14");
  g_assert_cmpstr (json_object_get_string_member (finding, "attribute"), ==, "capDate");
  assert_contains (json_object_get_string_member (finding, "message"), "date");
  assert_contains (
      json_object_get_string_member (json_array_get_object_element (files, 2), "error"),
      "absent.exr");

  g_autoptr (SupportRun) text = cli_run (1, "check .");
  assert_contains (text->out, "1 of 2 frames does not conform");
  g_assert_null (strchr (text->out, '\033'));
}

static void
test_gaps (void)
{
  cli_write_frame ("a.1.exr", 0);
  cli_write_frame ("a.2.exr", 0);
  cli_write_frame ("a.3.exr", 0);
  cli_write_frame ("a.6.exr", 0);
  cli_expect (0, "check a.1.exr a.3.exr", "");
  cli_expect (0, "check a.6.exr", "");
  cli_expect (0, "check --frames 1-4 .", "");
  cli_expect (1, "check --frames 5-8 .", "");

  g_autoptr (SupportRun) run = cli_run (1, "check a.2.exr a.3.exr a.6.exr");
  assert_contains (run->out, "Frames 4–5");
}

static void
test_repairs (void)
{
  const struct
  {
    BuilderSpec spec;
    Extra before[MAX_EXTRAS];
    Extra after[MAX_EXTRAS];
  } repairs[] = {
    { { .plain = FALSE },
      { TEXT ("capDate", "2026-3-04T05:06:07Z\0") },
      { TEXT ("capDate", "2026:03:04 05:06:07") } },
    { { .plain = FALSE },
      { TEXT ("capDate", "2026-03-04T05:06:07+01:00"), FLOAT ("utcOffset", 3600) },
      { TEXT ("capDate", "2026:03:04 05:06:07"), FLOAT ("utcOffset", 3600) } },
    { { .plain = FALSE },
      { TEXT ("owner", ""), TEXT ("a.b", ""), TEXT ("capDate", "") },
      { TEXT ("a.b", "") } },
    { { .plain = FALSE },
      { TEXT ("a.e\u0301", " e\u0301\0 ") },
      { TEXT ("a.\u00e9", " \u00e9\0 ") } },
    { { .plain = FALSE },
      { { "a.b", "stringVector", "\3\0\0\0e\u0301\1\0\0\0a", 12 } },
      { { "a.b", "stringVector", "\2\0\0\0\u00e9\1\0\0\0a", 11 } } },
    { { .plain = FALSE },
      { INT ("a.b", 1), INT ("a.b", 1), TEXT ("free", "ab") },
      { INT ("a.b", 1), TEXT ("free", "\0\0") } },
    { { .plain = FALSE },
      { TEXT ("uuid", "0fef0886-f5f8-4b9f-8bba-7c9e6f24c954") },
      { TEXT ("uuid", A_UUID) } },
    { { .channels = STEREO },
      { INT ("imageCounter", 1), INT ("left.imageCounter", 1) },
      { INT ("imageCounter", 1), VIEWS } },
    { { .plain = TRUE },
      { ACES_PRIMARIES, TEXT ("owner", "") },
      { ACES_PRIMARIES, INT ("acesImageContainerFlag", 1) } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (repairs); i++)
    {
      g_autoptr (GByteArray) before = faulty_build (repairs[i].spec, repairs[i].before);
      g_autoptr (GByteArray) after = faulty_build (repairs[i].spec, repairs[i].after);

      write_file ("a.exr", before);
      cli_expect (0, "check --fix a.exr", "1 frame changed");
      assert_holds ("a.exr", after);
      cli_expect (0, "check --fix a.exr", "no frame was changed");
      support_run_free (cli_run (0, "revert"));
      assert_holds ("a.exr", before);
    }
}

static float
two (const char *channel, int32_t x, int32_t y)
{
  return 2;
}

static void
test_no_guesses (void)
{
  const struct
  {
    BuilderSpec spec;
    Extra extras[MAX_EXTRAS];
  } files[] = {
    { { .plain = TRUE } },
    { { .plain = TRUE }, { ACES_PRIMARIES, FLOAT ("utcOffset", -3600) } },
    { { .plain = TRUE }, { ACES_PRIMARIES, TEXT ("colorInteropID", "lin_ap1_scene") } },
    { { .plain = TRUE }, { ACES_PRIMARIES, NO_DIGEST ("imageDigestMD5") } },
    { { .plain = TRUE, .channels = "A B G R", .pixel = two }, { ACES_PRIMARIES } },
    { { .plain = TRUE, .channels = STEREO }, { ACES_PRIMARIES } },
    { { .plain = FALSE }, { TEXT ("capDate", "03/04/2026 05:06:07") } },
    { { .plain = FALSE }, { TEXT ("capDate", "2026-03-04 05:06") } },
    { { .plain = FALSE }, { TEXT ("capDate", "2026-03-04 05:06:07.5") } },
    { { .plain = FALSE }, { TEXT ("capDate", "2026-03-04T05:06:07+01:00") } },
    { { .plain = FALSE }, { TEXT ("owner", "a"), TEXT ("owner", "") } },
    { { .plain = FALSE }, { INT ("a.\u00e9", 1), INT ("a.e\u0301", 2) } },
    { { .plain = FALSE }, { TEXT ("owner", ""), NO_DIGEST ("metadataDigestMD5") } },
    { { .channels = STEREO }, { VIEWS, TEXT ("lensMake", "a"), TEXT ("left.lensMake", "") } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autoptr (GByteArray) file = faulty_build (files[i].spec, files[i].extras);

      write_file ("a.exr", file);
      g_autoptr (SupportRun) run = cli_run (1, "check --fix a.exr");
      g_assert_null (strstr (run->out, "--fix"));
      assert_holds ("a.exr", file);
    }
}

static void
test_additions (void)
{
  g_autoptr (GByteArray) bare = faulty_build ((BuilderSpec){ 0 }, EXTRAS ({ NULL }));
  g_autoptr (GByteArray) expected = faulty_build ((BuilderSpec){ 0 }, EXTRAS (DIGESTS));

  faulty_sign (expected);
  write_file ("a.1.exr", bare);
  write_file ("a.2.exr", bare);
  cli_expect (0, "check --add-digests --dry-run .", "2 frames would be changed");
  assert_holds ("a.2.exr", bare);
  cli_expect (0, "check --add-digests .", "imageDigestMD5: Add it (2 frames)");
  assert_holds ("a.2.exr", expected);

  /* The check that follows would fail if the two were equal, or the digest stale. */
  cli_expect (0, "check --add-uuid .", "uuid: Add it (2 frames)");
  cli_expect (0, "check --add-uuid --add-digests .", "no frame was changed");
}

static void
test_wrong_digest_stays (void)
{
  g_autoptr (GByteArray) file =
      faulty_build ((BuilderSpec){ 0 }, EXTRAS (NO_DIGEST ("imageDigestMD5"), TEXT ("owner", "")));
  g_autoptr (GByteArray) expected =
      faulty_build ((BuilderSpec){ 0 }, EXTRAS (NO_DIGEST ("imageDigestMD5")));

  write_file ("a.exr", file);
  g_autoptr (SupportRun) run = cli_run (1, "check --fix --add-digests --add-uuid a.exr");
  assert_contains (run->out, "8.29");
  assert_holds ("a.exr", expected);
}

static void
test_samples (void)
{
  if (!cli_copy_sample ("aces/by-aces_container.exr", "a.exr")
      || !cli_copy_sample ("aces/by-exr2aces.exr", "b.exr"))
    return;
  cli_expect (0, "check a.exr", "");
  cli_expect (1, "check b.exr", "");
  cli_expect (0, "check --fix b.exr", "Add the flag");

  g_autofree char *path = support_path ("b.exr");
  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
  assert_contains (run->out, "acesImageContainerFlag (type int): 1");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/check/writes-json-and-text", test_json);
  g_test_add_func ("/cli/check/reports-only-real-gaps", test_gaps);
  g_test_add_func ("/cli/check/repairs-and-reverts", test_repairs);
  g_test_add_func ("/cli/check/never-guesses", test_no_guesses);
  g_test_add_func ("/cli/check/adds-digests-and-uuids", test_additions);
  g_test_add_func ("/cli/check/never-hides-a-wrong-image-digest", test_wrong_digest_stays);
  g_test_add_func ("/cli/check/judges-the-files-of-other-writers", test_samples);
  return g_test_run ();
}
