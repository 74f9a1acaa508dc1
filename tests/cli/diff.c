#include "cli/run.h"

#include <json-glib/json-glib.h>
#include <math.h>

static JsonNode *
run_json (int status, const char *arguments)
{
  g_autofree char *line = g_strconcat ("diff --json ", arguments, NULL);
  g_autoptr (SupportRun) run = cli_run (status, line);
  JsonNode *root = json_from_string (run->out, NULL);

  g_assert_nonnull (root);
  return root;
}

static JsonObject *
first_part (JsonNode *root)
{
  return json_array_get_object_element (
      json_object_get_array_member (json_array_get_object_element (json_node_get_array (root), 0),
                                    "parts"),
      0);
}

static double
figure (JsonNode *root, const char *key)
{
  return json_object_get_double_member (json_object_get_object_member (first_part (root), "pixels"),
                                        key);
}

static double
number_after (const char *text, const char *label)
{
  assert_contains (text, label);
  return g_ascii_strtod (strstr (text, label) + strlen (label), NULL);
}

static void
write_spec (const char *name, BuilderSpec spec)
{
  g_free (builder_write (name, &spec));
}

static void
test_agrees_with_oiiotool (void)
{
  static const char *const types[] = { "half", "float" };
  g_autofree char *a = support_path ("a.exr");
  g_autofree char *b = support_path ("b.exr");

  for (size_t i = 0; i < G_N_ELEMENTS (types); i++)
    {
      g_autoptr (SupportRun) made = support_run (
          "oiiotool", "--pattern", "noise:type=uniform:min=0:max=0.5", "101x70", "3", "-d", "half",
          "-o", a, "--box:color=0.9,0.1,0.3:fill=1", "7,30,50,66", "-d", types[i], "-o", b, NULL);
      g_autoptr (SupportRun) peer =
          support_run ("oiiotool", "--fail", "0", "--warn", "0", a, b, "--diff", NULL);
      g_autoptr (JsonNode) root = run_json (1, "a.exr b.exr");
      JsonObject *place = json_object_get_object_member (
          json_object_get_object_member (first_part (root), "pixels"), "max_at");
      g_autofree char *where =
          g_strdup_printf ("@ (%d, %d, %s)", (int) json_object_get_int_member (place, "x"),
                           (int) json_object_get_int_member (place, "y"),
                           json_object_get_string_member (place, "channel"));

      g_assert_cmpint (made->status, ==, 0);
      g_assert_cmpfloat_with_epsilon (figure (root, "rms"),
                                      number_after (peer->out, "RMS error = "), 1e-5);
      g_assert_cmpfloat_with_epsilon (figure (root, "psnr"),
                                      number_after (peer->out, "Peak SNR = "), 1e-3);
      g_assert_cmpfloat_with_epsilon (figure (root, "max_difference"),
                                      number_after (peer->out, "Max error  = "), 1e-5);
      g_autofree char *count = g_strdup_printf (" %d pixels", (int) figure (root, "differing"));
      assert_contains (peer->out, count);
      assert_contains (peer->out, where);
    }
}

static float
odd_first (const char *channel, int32_t x, int32_t y)
{
  return y > 0 || channel[0] != 'R' ? 0
                                    : (const float[]){ NAN, INFINITY, NAN, INFINITY, -0.0f, 1 }[x];
}

static float
odd_second (const char *channel, int32_t x, int32_t y)
{
  return y > 0 || channel[0] != 'R' ? 0
                                    : (const float[]){ NAN, INFINITY, 1, -INFINITY, 0, 1.5f }[x];
}

static void
test_nan_and_tolerance (void)
{
  write_spec ("a.exr", (BuilderSpec){ { 0, 0, 5, 1 }, .pixel = odd_first });
  write_spec ("b.exr", (BuilderSpec){ { 0, 0, 5, 1 }, .pixel = odd_second });
  g_autoptr (JsonNode) exact = run_json (1, "a.exr b.exr");
  g_autoptr (JsonNode) loose = run_json (1, "--tolerance 0.5 a.exr b.exr");

  g_assert_cmpfloat (figure (exact, "differing"), ==, 3);
  g_assert_cmpfloat (figure (exact, "not_finite"), ==, 2);
  g_assert_cmpfloat (figure (exact, "max_difference"), ==, 0.5);
  g_assert_cmpfloat_with_epsilon (figure (exact, "psnr"), 10 * log10 (34 / 0.25), 1e-9);
  g_assert_cmpfloat (figure (loose, "differing"), ==, 2);
  cli_expect (0, "diff a.exr a.exr", "");
  cli_expect (2, "diff --tolerance -1 a.exr b.exr", "--tolerance");
}

static float
shifted (const char *channel, int32_t x, int32_t y)
{
  return builder_default_pixel (channel, x - 10, y + 4);
}

static void
test_windows_spaces_and_damage (void)
{
  write_spec ("a.exr", (BuilderSpec){ { 0, 0, 3, 2 } });
  write_spec ("moved.exr",
              (BuilderSpec){ { 11, -4, 15, -2 }, &(HsBox){ 10, -4, 13, -2 }, .pixel = shifted });
  write_spec ("large.exr", (BuilderSpec){ { 0, 0, 7, 5 } });
  write_spec ("plain.exr", (BuilderSpec){ { 0, 0, 3, 2 }, .pixel = odd_second, .plain = TRUE });
  cli_write_frame ("whole.exr", 0);
  cli_write_frame ("cut.exr", 5);
  g_autoptr (JsonNode) moved = run_json (1, "a.exr moved.exr");
  g_autoptr (JsonNode) cut = run_json (1, "whole.exr cut.exr");
  g_autoptr (SupportRun) large = cli_run (1, "diff a.exr large.exr");
  g_autoptr (SupportRun) plain = cli_run (1, "diff a.exr plain.exr");

  g_assert_cmpfloat (figure (moved, "compared"), ==, 9);
  g_assert_cmpfloat (figure (moved, "differing"), ==, 0);
  g_assert_cmpfloat (figure (moved, "only_a"), ==, 3);
  g_assert_cmpfloat (figure (moved, "only_b"), ==, 6);
  g_assert_cmpfloat (figure (cut, "missing"), ==, 4);
  g_assert_cmpfloat (figure (cut, "differing"), ==, 0);
  assert_contains (large->out, "differ in size, 4 × 3 and 8 × 6");
  assert_contains (plain->out, "The colour spaces differ");
  g_assert_null (strstr (plain->out, "Largest difference"));
}

static void
test_eyes (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "reelName", "string", "R", 1);
  builder_add_attribute (attributes, "left.reelName", "string", "L\033", 2);
  write_spec ("s.exr", (BuilderSpec){ { 0, 0, 3, 2 },
                                      .channels = "B G R left.B left.G left.R",
                                      .attributes = attributes });
  cli_write_frame ("mono.exr", 0);
  g_autoptr (SupportRun) run = cli_run (1, "diff --no-pixels s.exr");

  assert_contains (run->out, "Attributes that differ: 1");
  assert_contains (run->out, "Left   L\\x1b\n");
  assert_contains (run->out, "Right  R\n");
  cli_expect (0, "diff --no-pixels --ignore 'uuid,reel*' s.exr", "");
  cli_expect (2, "diff mono.exr", "no left and right eye");
}

static void
test_clips (void)
{
  static const char *const names[] = { "a.1.exr", "a.2.exr", "a.3.exr", "b.1.exr", "b.3.exr" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    cli_write_frame (names[i], 0);
  g_autoptr (SupportRun) gap = cli_run (1, "diff 'a.#.exr' 'b.#.exr'");
  g_autoptr (SupportRun) slipped = cli_run (0, "diff --slip 1 --frames 2 'a.#.exr' 'b.#.exr'");

  assert_contains (gap->out, "a.2.exr: B has no frame");
  assert_contains (gap->out, "a.3.exr and b.3.exr: the same");
  g_assert_cmpstr (slipped->out, ==, "a.2.exr and b.3.exr: the same\n");
  cli_expect (0, "diff b.1.exr 'a.#.exr'", "");
  cli_expect (2, "diff 'a.#.exr' nothing.exr", "nothing.exr");
  cli_expect (2, "diff --line-up timecode 'a.#.exr' 'b.#.exr'", "timecode");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/diff/agrees-with-oiiotool", test_agrees_with_oiiotool);
  g_test_add_func ("/cli/diff/counts-nan-without-measuring-it", test_nan_and_tolerance);
  g_test_add_func ("/cli/diff/places-by-display-window-and-says-what-it-cannot",
                   test_windows_spaces_and_damage);
  g_test_add_func ("/cli/diff/compares-eyes", test_eyes);
  g_test_add_func ("/cli/diff/pairs-clips", test_clips);
  return g_test_run ();
}
