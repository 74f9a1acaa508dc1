#include "arriraw/ari-builder.h"
#include "cli/run.h"
#include "exr/reference.h"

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

/* @peer is what oiiotool --diff says of the same pixels. */
static void
assert_agrees (JsonObject *pixels, const char *peer)
{
  JsonObject *place = json_object_get_object_member (pixels, "max_at");
  g_autofree char *count =
      g_strdup_printf (" %d pixels", (int) json_object_get_int_member (pixels, "differing"));
  g_autofree char *where =
      g_strdup_printf ("@ (%d, %d, %s)", (int) json_object_get_int_member (place, "x"),
                       (int) json_object_get_int_member (place, "y"),
                       json_object_get_string_member (place, "channel"));

  g_assert_cmpfloat_with_epsilon (json_object_get_double_member (pixels, "rms"),
                                  number_after (peer, "RMS error = "), 1e-5);
  g_assert_cmpfloat_with_epsilon (json_object_get_double_member (pixels, "psnr"),
                                  number_after (peer, "Peak SNR = "), 1e-3);
  g_assert_cmpfloat_with_epsilon (json_object_get_double_member (pixels, "max_difference"),
                                  number_after (peer, "Max error  = "), 1e-5);
  assert_contains (peer, count);
  assert_contains (peer, where);
}

/* Runs a line of the shell in the scratch folder, and returns what it printed. */
static char *
shell (int status, const char *line)
{
  g_autofree char *folder = support_path (".");
  g_autofree char *script = g_strconcat ("cd \"$0\" && ", line, NULL);
  g_autoptr (SupportRun) run = support_run ("sh", "-c", script, folder, NULL);

  g_assert_cmpint (run->status, ==, status);
  return g_steal_pointer (&run->out);
}

static void
write_noise_pair (const char *second_type)
{
  g_autofree char *line = g_strdup_printf (
      "oiiotool --pattern noise:type=uniform:min=0:max=0.5 101x70 3 -d half -o a.exr "
      "--box:color=0.9,0.1,0.3:fill=1 7,30,50,66 -d %s -o b.exr",
      second_type);

  g_free (shell (0, line));
}

static void
test_levels (void)
{
  write_noise_pair ("half");
  g_free (
      shell (0, "exrmaketiled -m -t 16 16 a.exr am.exr && exrmaketiled -m -t 8 8 b.exr bm.exr"));
  g_autofree char *peer = shell (1, "oiiotool -a --fail 0 --warn 0 am.exr bm.exr --diff");
  g_auto (GStrv) reports = g_strsplit (peer, "MIP level", -1);
  g_autoptr (JsonNode) root = run_json (1, "am.exr bm.exr");
  g_autoptr (SupportRun) flat = cli_run (1, "diff a.exr am.exr");
  JsonArray *smaller = json_object_get_array_member (first_part (root), "smaller_levels");

  g_assert_cmpuint (json_array_get_length (smaller) + 2, ==, g_strv_length (reports));
  for (guint i = 0; i < json_array_get_length (smaller); i++)
    assert_agrees (json_array_get_object_element (smaller, i), reports[i + 2]);
  assert_contains (flat->out, "only the full size is compared");
}

static void
write_reference (const char *name, const char *channels, ReferenceContent content)
{
  g_autofree char *path = support_path (name);
  reference_write (
      path,
      &(ReferenceSpec){ .window = { -4, 6, 35, 75 }, .channels = channels, .content = content });
}

static GBytes *
read_reference (const char *name, const char *channel)
{
  g_autofree char *path = support_path (name);
  return reference_read (path, 0, 0, channel);
}

/* oiiotool compares in floats, which cannot hold these, so the OpenEXR library reads them. */
static void
test_subsampled_integers (void)
{
  write_reference ("a.exr", "id:u2", REFERENCE_RANDOM_BITS);
  write_reference ("b.exr", "id:u2", REFERENCE_PHOTO);
  g_autoptr (GBytes) first = read_reference ("a.exr", "id");
  g_autoptr (GBytes) second = read_reference ("b.exr", "id");
  g_autoptr (JsonNode) root = run_json (1, "a.exr b.exr");
  JsonObject *pixels = json_object_get_object_member (first_part (root), "pixels");
  JsonObject *place = json_object_get_object_member (pixels, "max_at");
  const uint32_t *a = g_bytes_get_data (first, NULL), *b = g_bytes_get_data (second, NULL);
  int64_t n_differing = 0, largest = 0, at = 0;

  g_assert_cmpuint (g_bytes_get_size (first), ==, sizeof *a * 20 * 35);
  for (int64_t i = 0; i < 20 * 35; i++)
    {
      const int64_t distance = llabs ((int64_t) a[i] - b[i]);
      n_differing += distance > 0;
      at = distance > largest ? i : at;
      largest = MAX (largest, distance);
    }
  g_assert_cmpfloat (figure (root, "compared"), ==, 40 * 70);
  g_assert_cmpfloat (figure (root, "differing"), ==, 4 * n_differing);
  g_assert_cmpfloat (figure (root, "max_difference"), ==, largest);
  g_assert_cmpint (json_object_get_int_member (place, "x"), ==, -4 + at % 20 * 2);
  g_assert_cmpint (json_object_get_int_member (place, "y"), ==, 6 + at / 20 * 2);
  g_assert_cmpint (json_object_get_int_member (place, "a"), ==, a[at]);
  g_assert_true (json_object_get_null_member (pixels, "psnr"));
}

static const Ari *developed;

static float
developed_pixel (const char *channel, int32_t x, int32_t y)
{
  return (float) ari_value (developed, channel, x, y);
}

/* The stored picture, mirrored by oiiotool, is what the header's flip asks to see. */
static void
test_mirrored_arriraw (void)
{
  static const char *const turns[] = { "--flop", "--flip", "--rotate180" };
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 32, 16, ari_noise });

  g_autoptr (Ari) plain = ari_open (file);

  developed = plain;
  write_spec ("stored.exr", (BuilderSpec){ { 0, 0, 31, 15 }, .pixel = developed_pixel });
  for (uint32_t i = 0; i < G_N_ELEMENTS (turns); i++)
    {
      g_autofree char *line = g_strdup_printf ("oiiotool stored.exr %s -o shown.exr", turns[i]);

      g_free (shell (0, line));
      ari_put_u32 (file, 0x0c8, i + 1);
      g_free (support_write ("mirrored.ari", file->data, file->len));

      g_autofree char *peer = shell (1, "oiiotool --fail 0 --warn 0 stored.exr shown.exr --diff");
      g_autoptr (JsonNode) alike = run_json (1, "mirrored.ari shown.exr");
      g_autoptr (JsonNode) unlike = run_json (1, "stored.exr mirrored.ari");
      g_assert_cmpfloat (figure (alike, "compared"), ==, 32 * 16);
      g_assert_cmpfloat (figure (alike, "differing"), ==, 0);
      g_assert_cmpfloat_with_epsilon (figure (unlike, "rms"), number_after (peer, "RMS error = "),
                                      1e-3);
    }
}

static void
test_agrees_with_oiiotool (void)
{
  static const char *const types[] = { "half", "float" };

  for (size_t i = 0; i < G_N_ELEMENTS (types); i++)
    {
      write_noise_pair (types[i]);
      g_autofree char *peer = shell (1, "oiiotool --fail 0 --warn 0 a.exr b.exr --diff");
      g_autoptr (JsonNode) root = run_json (1, "a.exr b.exr");

      assert_agrees (json_object_get_object_member (first_part (root), "pixels"), peer);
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
  g_test_add_func ("/cli/diff/compares-every-level", test_levels);
  g_test_add_func ("/cli/diff/subsampled-integers-are-exact", test_subsampled_integers);
  g_test_add_func ("/cli/diff/mirrors-arriraw-as-it-asks", test_mirrored_arriraw);
  g_test_add_func ("/cli/diff/compares-eyes", test_eyes);
  g_test_add_func ("/cli/diff/pairs-clips", test_clips);
  return g_test_run ();
}
