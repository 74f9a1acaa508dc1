#include "analysis/rig-scene.h"
#include "analysis/rig-warp.h"
#include "arriraw/ari-builder.h"
#include "cli/json.h"

#include <math.h>

static const HsBox window = { 0, 0, 319, 199 };
static const RigScene faulty = {
  .disc = -6, .wall = 4, .vertical_offset = 2, .stops = { -0.5, -0.5, -0.5 }
};

static double
number (JsonNode *root, const char *path)
{
  g_autoptr (JsonNode) matches = json_path_query (path, root, NULL);
  JsonNode *first = json_array_get_element (json_node_get_array (matches), 0);

  return JSON_NODE_HOLDS_NULL (first) ? NAN : json_node_get_double (first);
}

static float
left_pixel (const char *channel, int32_t x, int32_t y)
{
  return rig_scene_value (&(RigScene){ 0 }, x - 159.5, y - 99.5, 0);
}

static float
right_pixel (const char *channel, int32_t x, int32_t y)
{
  return rig_scene_value (&faulty, x - 159.5, y - 99.5, 0);
}

static float
flopped_pixel (const char *channel, int32_t x, int32_t y)
{
  return right_pixel (channel, window.x_max - x, y);
}

static float
stereo_pixel (const char *channel, int32_t x, int32_t y)
{
  return g_str_has_prefix (channel, "left.") ? left_pixel (channel, x, y)
                                             : right_pixel (channel, x, y);
}

static float
grey_pixel (const char *channel, int32_t x, int32_t y)
{
  return 0.18f;
}

static void
write_stereo (const char *name, BuilderPixel pixel, GByteArray *attributes)
{
  builder_add_attribute (attributes, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  g_free (builder_write (name, &(BuilderSpec){ window, .channels = "B G R left.B left.G left.R",
                                               .pixel = pixel, .attributes = attributes }));
  g_byte_array_unref (attributes);
}

static void
write_eye (const char *name, BuilderPixel pixel, uint32_t label)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "timeCode", "timecode", (const uint32_t[]){ label, 0 }, 8);
  builder_add_attribute (attributes, "framesPerSecond", "rational", (const int32_t[]){ 24, 1 }, 8);
  g_free (builder_write (name, &(BuilderSpec){ window, .pixel = pixel, .attributes = attributes }));
}

static void
test_photograph (const void *data)
{
  const RigWarp *warp = data;

  if (!rig_warp_write (warp))
    return;

  g_autoptr (JsonNode) root = run_json (0, "stereo --json a.exr b.exr");
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].vertical_offset"), warp->vertical_offset,
                                  0.25);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].rotation"), warp->rotation, 0.05);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].scale"), warp->scale, 0.001);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].exposure_difference"), warp->stops, 0.05);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax.near"), warp->parallax * warp->width,
                                  0.25);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax.median"),
                                  warp->parallax * warp->width, 0.25);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax.far"), warp->parallax * warp->width,
                                  0.25);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax_percent.median"),
                                  100 * warp->parallax, 0.05);
}

/* One photograph in two files, whose bare channels are opposite eyes. */
static void
test_real_pair (void)
{
  if (!cli_copy_sample ("aces/adjuster-stereo.exr", "aces.exr")
      || !cli_copy_sample ("openexr/MultiView/Adjuster.exr", "plain.exr"))
    return;

  g_autoptr (JsonNode) aces = run_json (1, "stereo --json aces.exr");
  g_autoptr (JsonNode) plain = run_json (0, "stereo --json plain.exr");
  g_assert_cmpfloat (number (aces, "$[0].confidence"), >, 0.9);
  g_assert_cmpfloat_with_epsilon (number (aces, "$[0].vertical_offset"),
                                  number (plain, "$[0].vertical_offset"), 0.1);
  g_assert_cmpfloat_with_epsilon (number (aces, "$[0].parallax.far"),
                                  number (plain, "$[0].parallax.far"), 1);
  assert_json (aces, "$[0].mismatches[*].name", "[\"aperture\"]");
}

static void
test_stereo_file (void)
{
  write_stereo ("a.exr", stereo_pixel, g_byte_array_new ());

  g_autoptr (JsonNode) root = run_json (0, "stereo --json --matches a.exr");
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].vertical_offset"), 2, 0.1);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax.near"), -6, 0.25);
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].parallax.far"), 4, 0.25);
  g_assert_cmpfloat_with_epsilon (
      number (root, "$[0].matches[0].right_x") - number (root, "$[0].matches[0].left_x"), -6, 1);
  assert_json (root, "$[0].mismatches", "[[]]");

  g_autoptr (SupportRun) text = cli_run (0, "stereo a.exr");
  assert_contains (text->out, "right is lower");
  assert_contains (text->out, "−0.50 stop     right is darker");
}

static void
test_cannot_measure (void)
{
  write_stereo ("a.exr", grey_pixel, g_byte_array_new ());

  g_autoptr (JsonNode) root = run_json (1, "stereo --json a.exr");
  g_autoptr (SupportRun) text = cli_run (1, "stereo a.exr");
  assert_json (root, "$[0].vertical_offset", "[null]");
  assert_json (root, "$[0].parallax.*", "[null,null,null]");
  assert_json (root, "$[0].outcome", "[\"no-texture\"]");
  g_assert_cmpstr (text->out, ==, "a.exr: cannot measure: the picture has too little texture\n");
}

static void
test_mirror_rig (void)
{
  write_eye ("a.exr", left_pixel, 0);
  write_eye ("b.exr", flopped_pixel, 0);

  g_autoptr (JsonNode) mirrored = run_json (1, "stereo --json a.exr b.exr");
  g_autoptr (JsonNode) righted = run_json (0, "stereo --json --flop-right a.exr b.exr");
  assert_json (mirrored, "$[0].outcome", "[\"flopped\"]");
  g_assert_cmpfloat_with_epsilon (number (righted, "$[0].parallax.near"), -6, 0.25);
}

static void
test_left_attributes (void)
{
  static const struct
  {
    const char *name;
    float value;
  } values[] = { { "focalLength", 35 },   { "left.focalLength", 36 }, { "focus", INFINITY },
                 { "left.focus", 9 },     { "aperture", 2 },          { "left.aperture", 4 },
                 { "expTime", 0.02f },    { "left.expTime", 0.01f },  { "isoSpeed", 800 },
                 { "left.isoSpeed", 400 } };
  GByteArray *differing = g_byte_array_new (), *shared = g_byte_array_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (values); i++)
    {
      builder_add_attribute (differing, values[i].name, "float", &values[i].value, 4);
      if (i < 4)
        builder_add_attribute (shared, values[i].name, "float", &values[i / 2 * 2].value, 4);
    }
  builder_add_attribute (differing, "timeCode", "timecode", (const uint32_t[]){ 0x01020304, 0 }, 8);
  builder_add_attribute (differing, "left.timeCode", "timecode",
                         (const uint32_t[]){ 0x01020305, 0 }, 8);
  /* User bits are no part of the time. */
  builder_add_attribute (shared, "timeCode", "timecode", (const uint32_t[]){ 0x01020304, 0 }, 8);
  builder_add_attribute (shared, "left.timeCode", "timecode", (const uint32_t[]){ 0x01020304, 7 },
                         8);
  write_stereo ("a.exr", stereo_pixel, differing);
  write_stereo ("b.exr", stereo_pixel, shared);

  g_autoptr (JsonNode) root = run_json (1, "stereo --json a.exr");
  assert_json (root, "$[0].mismatches[*].name",
               "[\"timeCode\",\"focalLength\",\"focus\",\"aperture\",\"expTime\",\"isoSpeed\"]");
  assert_json (root, "$[0].mismatches[0].*", "[\"timeCode\",\"01:02:03:05\",\"01:02:03:04\"]");
  assert_json (root, "$[0].mismatches[1].*", "[\"focalLength\",\"36 mm\",\"35 mm\"]");
  cli_expect (0, "stereo b.exr", "");
}

static void
test_parts (void)
{
  g_autofree char *a = support_path ("a.exr"), *b = support_path ("b.exr"),
                  *both = support_path ("both.exr");

  write_eye ("a.exr", left_pixel, 0);
  write_eye ("b.exr", right_pixel, 0);

  g_autoptr (SupportRun) made = support_run (
      "oiiotool", b, "--sattrib", "view", "right", "--sattrib", "name", "r", "--attrib:type=float",
      "focus", "3", a, "--sattrib", "view", "left", "--sattrib", "name", "l", "--attrib:type=float",
      "focus", "2", "--siappend", "-o", both, NULL);
  g_assert_cmpint (made->status, ==, 0);

  g_autoptr (JsonNode) root = run_json (1, "stereo --json both.exr");
  assert_json (root, "$[0].mismatches[*].*", "[\"focus\",\"2 m\",\"3 m\"]");
  g_assert_cmpfloat_with_epsilon (number (root, "$[0].vertical_offset"), 2, 0.1);
}

/* The offsets are those of RDD 30, 6.1. */
static void
test_arriraw (void)
{
  for (uint32_t eye = 0; eye < 2; eye++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 64, 32 });

      ari_put_u32 (file, 0x074, 800 * (eye + 1));
      ari_put_u32 (file, 0x18c, 20833 - 10000 * eye);
      ari_put_u32 (file, 0x1a8, 0x01020304 + eye);
      ari_put_u32 (file, 0x374, 1);
      ari_put_u32 (file, 0x378, 2000 + 500 * eye);
      ari_put_u32 (file, 0x37c, 35000 + 1000 * eye);
      ari_put_u32 (file, 0x384, 4000 + 1000 * eye);
      g_free (support_write (eye == 0 ? "a.ari" : "b.ari", file->data, file->len));
    }

  g_autoptr (JsonNode) root = run_json (1, "stereo --json a.ari b.ari");
  assert_json (root, "$[0].mismatches[*].name",
               "[\"timeCode\",\"focalLength\",\"focus\",\"aperture\",\"expTime\",\"isoSpeed\"]");
  assert_json (root, "$[0].mismatches[5].*", "[\"isoSpeed\",\"EI 800\",\"EI 1600\"]");
}

static void
test_clips (void)
{
  write_eye ("s_left.0001.exr", left_pixel, 5);
  write_eye ("s_left.0002.exr", left_pixel, 6);
  write_eye ("s_right.0011.exr", right_pixel, 5);
  write_eye ("s_right.0012.exr", right_pixel, 6);

  g_autoptr (JsonNode) named = run_json (0, "stereo --json --frames 2 s_left.#.exr s_right.#.exr");
  g_autoptr (JsonNode) lone = run_json (0, "stereo --json s_right.0012.exr");
  g_autoptr (JsonNode) folder = run_json (0, "stereo --json .");
  g_autoptr (JsonNode) slipped =
      run_json (1, "stereo --json --frames 1 --slip 1 s_left.#.exr s_right.#.exr");
  assert_json (named, "$[*].right", "[\"s_right.0012.exr\"]");
  assert_json (lone, "$[*].left", "[\"s_left.0002.exr\"]");
  g_assert_cmpfloat_with_epsilon (number (lone, "$[0].vertical_offset"), 2, 0.1);
  assert_json (folder, "$[*].outcome", "[\"measured\",\"measured\"]");
  assert_json (slipped, "$[*].mismatches[*].name", "[\"timeCode\"]");

  write_eye ("s_left.0003.exr", left_pixel, 7);
  cli_expect (2, "stereo ./s_left.0003.exr",
              "s_left.0003.exr: the other eye, s_right.####.exr, has no frame");
  cli_expect (2, "stereo --frames 3 s_left.#.exr s_right.#.exr",
              "s_left.0003.exr: the other eye has no frame");
}

static void
test_bad_input (void)
{
  g_autoptr (GByteArray) file = builder_build (&(BuilderSpec){ window, .pixel = right_pixel });

  write_eye ("a.exr", left_pixel, 0);
  g_free (support_write ("cut.exr", file->data, file->len * 3 / 4));
  cli_expect (1, "stereo a.exr cut.exr", "cut.exr");
  cli_expect (2, "stereo a.exr", "a.exr: it is not stereo");
  cli_expect (2, "stereo a.exr none.exr", "none.exr");
  cli_expect (2, "stereo a.exr a.exr a.exr", "name one PATH");

  g_autoptr (JsonNode) root = run_json (2, "stereo --json none.exr");
  assert_json (root, "$[*].path", "[\"none.exr\"]");
}

int
main (int argc, char **argv)
{
  static const RigWarp warps[] = {
    { "openexr/ScanLines/MtTamWest.exr", 1214, 732, 0.05, 3.3, 0.4, 1.01, 0.5, 0.05 },
    { "openexr/ScanLines/Cannon.exr", 780, 566, -0.05, -7.6, -1.5, 0.975, -1, 0.1 },
    { "aces/carrots.exr", 600, 400, 0.003, 0.4, 4, 1.04, 0.1, 0.02 },
  };

  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (warps); i++)
    {
      g_autofree char *name =
          g_strconcat ("/cli/stereo/photograph/", strrchr (warps[i].sample, '/') + 1, NULL);
      g_test_add_data_func (name, &warps[i], test_photograph);
    }
  g_test_add_func ("/cli/stereo/real-pair", test_real_pair);
  g_test_add_func ("/cli/stereo/stereo-file", test_stereo_file);
  g_test_add_func ("/cli/stereo/cannot-measure", test_cannot_measure);
  g_test_add_func ("/cli/stereo/mirror-rig", test_mirror_rig);
  g_test_add_func ("/cli/stereo/mismatches/left-attributes", test_left_attributes);
  g_test_add_func ("/cli/stereo/mismatches/parts", test_parts);
  g_test_add_func ("/cli/stereo/mismatches/arriraw", test_arriraw);
  g_test_add_func ("/cli/stereo/clips", test_clips);
  g_test_add_func ("/cli/stereo/bad-input", test_bad_input);
  return g_test_run ();
}
