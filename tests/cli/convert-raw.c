#include "arriraw/ari-builder.h"
#include "cli/convert-aids.h"

/* ARRI's transform gives these for the codes, at EI 800 and 5600 K. */
static const uint32_t worked_codes[] = { 2000, 2048, 1800 };
static const double worked_aces[] = { 3.06005, 2.19776, 2.19614 };

static void
put_text (GByteArray *file, size_t offset, const char *text)
{
  ari_put (file, offset, text, strlen (text) + 1);
}

/* Frees @file. */
static void
write_raw (const char *name, GByteArray *file)
{
  g_free (support_write (name, file->data, file->len));
  g_byte_array_unref (file);
}

static GByteArray *
flat_frame (void)
{
  return ari_build (&(AriSpec){ 32, 16, ari_flat, worked_codes });
}

static void
put_time (GByteArray *file, uint32_t rate, uint32_t timecode, uint32_t count)
{
  ari_put (file, 0x1a0, (const uint32_t[]){ rate, rate, timecode, count, rate, 0 }, 24);
}

/* Frames 1 to 3, from 01:00:00:22 at 24 a second. */
static void
write_clip (const char *stem, const char *label)
{
  static const uint32_t timecodes[] = { 0x01000022, 0x01000023, 0x01000100 };

  for (uint32_t i = 0; i < G_N_ELEMENTS (timecodes); i++)
    {
      g_autofree char *name = g_strdup_printf ("%s.%04u.ari", stem, i + 1);
      GByteArray *file = flat_frame ();

      put_time (file, 24000, timecodes[i], 86422 + i);
      put_text (file, 0x178, label);
      put_text (file, 0x4f8, stem);
      ari_put_u32 (file, 0x074, label[0] == 'A' ? 800 : 400);
      write_raw (name, file);
    }
}

/* The channels' averages, as OpenImageIO reads them. */
static void
assert_averages (const char *name, const char *channels, double factor)
{
  g_autofree char *text =
      shell ("oiiotool %s --ch %s --printstats | grep 'Stats Avg'", name, channels);
  char *cursor = strchr (text, ':') + 1;

  for (size_t i = 0; i < G_N_ELEMENTS (worked_aces); i++)
    g_assert_cmpfloat_with_epsilon (g_ascii_strtod (cursor, &cursor), worked_aces[i] * factor,
                                    0.002 * factor);
}

static void
test_pixels_without_the_look (void)
{
  GByteArray *file = flat_frame ();

  put_text (file, 0x0cc, "Night");
  ari_put (file, 0x0fc, (const float[]){ 0.5f, 2, 1, 1, 0.1f, 0, 0, 1, 1, 1, 0.1f, 0, 0 }, 52);
  ari_put_u32 (file, 0x130, 3);
  g_free (support_write ("a.ari", file->data, file->len));
  put_text (file, 0x0cc, "None");
  write_raw ("none.ari", file);
  run_shell ("cp a.ari before");
  cli_expect (0, "convert a.ari a.exr", "");
  cli_expect (0, "check a.exr", "");
  assert_averages ("a.exr", "R,G,B", 1);
  assert_attribute ("a.exr", "halfstop.arri.lookName", "Night");
  assert_attribute ("a.exr", "halfstop.arri.saturation", "0.5");
  run_shell ("cmp a.ari before");
  cli_expect (0, "convert none.ari none.exr", "");
  assert_attribute ("none.exr", "halfstop.arri.saturation", NULL);
}

static void
test_development (void)
{
  write_raw ("a.ari", flat_frame ());
  cli_expect (0, "convert --ei 1600 a.ari a.exr", "not as shot");
  assert_averages ("a.exr", "R,G,B", 2);
  cli_expect (0, "convert --white-balance 3200K --tint -2 --packing rdd30 a.ari b.exr",
              "not as shot");

  g_autofree char *a = shell ("exrheader a.exr | tr -d '\\0' | grep -a 'iso\\|halfstop.raw'");
  g_autofree char *b = shell ("exrheader b.exr | tr -d '\\0' | grep -a 'Kelvin\\|halfstop.raw'");
  assert_contains (a, "isoSpeed (type float): 800\n");
  assert_contains (a, "raw.exposureIndex (type int): 1600\n");
  assert_contains (b, "wbKelvin (type int): 5600\n");
  assert_contains (b, "raw.whiteBalance (type int): 3200\n");
  assert_contains (b, "raw.tint (type float): -2\n");

  g_autoptr (HsFrame) cooled = decode_scratch ("b.exr");
  g_assert_cmpfloat (sample_at (cooled, "B", 8, 8), >, 1.2 * worked_aces[2]);

  write_raw ("c.ari", ari_build (&(AriSpec){ 32, 16, ari_flat, worked_codes, .pattern = "BGGR",
                                             .lsb_first = TRUE }));
  cli_expect (0, "convert --packing lsb-first --mosaic BGGR c.ari c.exr", "");
  assert_averages ("c.exr", "R,G,B", 1);
  assert_attribute ("c.exr", "halfstop.raw.mosaic", "BGGR");
  cli_expect (2, "convert --ei 0 a.ari d.exr", "from 50 to 12800");
  cli_expect (2, "convert --mosaic rgb a.ari d.exr", "one of rggb");
}

/* With the settings of the frame that ARRI's converter made the sample from. */
static void
test_attributes_equal_arris (void)
{
  static const char shared[] = "^\\(cameraFirm\\|cameraL\\|cameraMake\\|cameraSer\\|expT\\|foc\\|"
                               "imageC\\|iso\\|lens\\|orig\\|reel\\|timecodeR\\|    time "
                               "\\|interim\\|com.arri.camera.[^AE]\\|com.arri.camera.Eye\\)";
  static const uint32_t words[][2] = {
    { 0x058, 5 },          { 0x05c, 5500 },       { 0x0bc, 2 },     { 0x0c0, 100 },
    { 0x0c8, 0 },          { 0x168, 1 },          { 0x16c, 23192 }, { 0x170, 2719 },
    { 0x17c, 0x20000101 }, { 0x180, 0x01001700 }, { 0x18c, 20000 }, { 0x190, 172800 },
    { 0x2c4, 0 },          { 0x374, 1 },          { 0x378, 3969 },  { 0x37c, 100000 },
    { 0x380, 8939063 },    { 0x460, 6 },          { 0x464, 0 },     { 0x468, 0 },
    { 0x9d0, 28 },         { 0x9dc, 0 },          { 0x9e0, 0 },
  };

  if (!cli_copy_sample ("aces/alexa-metadata.exr", "arri.exr"))
    return;

  GByteArray *file = flat_frame ();
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    ari_put_u32 (file, words[i][0], words[i][1]);
  ari_put (file, 0x060, (const float[]){ -1, 1.68334f, 1, 1.42f }, 16);
  put_time (file, 24000, 0x01181906, 112782);
  put_text (file, 0x178, "A");
  put_text (file, 0x2e0, "7.1HD:23192");
  put_text (file, 0x398, "Zeiss MP100 T1.3");
  put_text (file, 0x4f8, "A004R23J");
  put_text (file, 0x500, "1");
  put_text (file, 0x510, "C001");
  put_text (file, 0x698, "A004C001_130313_R23J");
  write_raw ("a.ari", file);
  cli_expect (0, "convert a.ari a.exr", "");
  cli_expect (0, "check a.exr", "");

  g_autofree char *theirs = shell ("exrheader arri.exr | grep -a '%s'", shared);
  g_autofree char *ours = shell ("exrheader a.exr | grep -a '%s'", shared);
  g_assert_cmpstr (ours, ==, theirs);
  g_assert_cmpuint (count_in (ours, "\n"), >, 30);
  run_shell ("exrheader a.exr | grep -a 'capDate.*2000:01:01 01:00:17'");
}

static void
test_unset_gives_nothing (void)
{
  write_raw ("a.ari", flat_frame ());
  cli_expect (0, "convert a.ari a.exr", "");

  g_autofree char *names = shell ("exrheader a.exr | grep -ao '^[a-zA-Z0-9.]* (type' | cut -d' ' "
                                  "-f1 | grep -v '^halfstop.raw' | xargs");
  g_assert_cmpstr (
      names, ==,
      "acesImageContainerFlag cameraMake cameraModel channels chromaticities "
      "com.arri.camera.ColorVersion com.arri.camera.WbFactor "
      "compression dataWindow displayWindow free imageDigestMD5 interim.camera.wbKelvin isoSpeed "
      "lineOrder metadataDigestMD5 "
      "originalImageFlag pixelAspectRatio screenWindowCenter screenWindowWidth type uuid\n");
}

/* A real header, given pixels. */
static void
test_real_headers (void)
{
  static const char *const cases[][4] = {
    { "arriraw/minilf_sup7.03_sdi.hdr", "ARRI-ALEXA_Mini_LF-SN_APY6", "A000APY6", "untested" },
    { "arriraw/alexa265_sup5.02_sdi.hdr", "ARRI-ALEXA_265-SN_0V2X", "AT0071_0V2X",
      "focus is left out" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = support_sample (cases[i][0]);
      if (path == NULL)
        return;

      g_autoptr (GBytes) header = support_read (path);
      GByteArray *file = flat_frame ();
      ari_put (file, 0x054, (const uint8_t *) g_bytes_get_data (header, NULL) + 0x054,
               4096 - 0x054);
      write_raw ("a.ari", file);
      cli_expect (0, "convert --force a.ari a.exr", cases[i][3]);
      cli_expect (0, "check a.exr", "");
      assert_attribute ("a.exr", "cameraIdentifier", cases[i][1]);
      assert_attribute ("a.exr", "reelName", cases[i][2]);
      assert_attribute ("a.exr", "focus", NULL);
      assert_attribute ("a.exr", "aperture", NULL);
      assert_attribute ("a.exr", "comments", NULL);
    }
}

static void
test_mirrors_as_the_viewer (void)
{
  static const char *const turns[] = { "", "--flop", "--flip", "--flip --flop" };

  for (uint32_t flip = 0; flip < G_N_ELEMENTS (turns); flip++)
    {
      GByteArray *file = ari_build (&(AriSpec){ 32, 16 });

      ari_put (file, 0x024, (const uint32_t[]){ 2, 4, 20, 10 }, 16);
      ari_put (file, 0x0c4, &(float){ 2 }, 4);
      ari_put_u32 (file, 0x0c8, flip);
      write_raw ("a.ari", file);
      cli_expect (0, "convert --force a.ari a.exr", "");
      cli_expect (0, "check a.exr", "");
      run_shell ("exrheader a.exr | grep -ac 'displayWindow.*(2 4) - (21 13)\\|pixelAspectRatio.*: "
                 "2$' | grep 2");
      run_shell ("oiiotool a.exr --cut 20x10+2+4 %s -o shown%u.exr && oiiotool --fail 0 shown0.exr "
                 "shown%u.exr --diff",
                 turns[flip], flip, flip);
      assert_attribute ("a.exr", "com.arri.camera.ImageOrient", flip == 0 ? "No flip" : NULL);
    }
}

static void
test_fast_timecode_shares_labels (void)
{
  GByteArray *file = flat_frame ();

  put_time (file, 50000, 0x01000047, 180047);
  write_raw ("a.ari", file);
  cli_expect (0, "convert a.ari a.exr", "");
  cli_expect (0, "check a.exr", "");

  /* At 25 labels a second the field mark is the bit that OpenEXR calls bgf2. */
  g_autofree char *text = shell ("exrheader a.exr | grep -a -A3 '^timeCode'");
  assert_contains (text, "time 01:00:00:23");
  assert_contains (text, "bgf2 1");
}

static void
test_stereo (void)
{
  write_clip ("L", "A");
  write_clip ("R", "B");
  support_run_free (
      cli_run (0, "convert --left L.####.ari --right R.####.ari --set reelName=S1 s.####.exr"));
  cli_expect (0, "check s.####.exr", "");
  assert_averages ("s.0002.exr", "left.R,left.G,left.B", 1);
  assert_averages ("s.0002.exr", "R,G,B", 0.5);
  assert_attribute ("s.0002.exr", "left.cameraLabel", "A");
  assert_attribute ("s.0002.exr", "cameraLabel", "B");
  assert_attribute ("s.0002.exr", "reelName", "S1");
  assert_attribute ("s.0002.exr", "left.reelName", NULL);
  assert_attribute ("s.0003.exr", "timeCode", "01:00:01:00");
}

static void
test_set_and_remove (void)
{
  write_clip ("a", "A");
  cli_expect (0,
              "convert --set owner=Us --remove cameraLabel --set timeCode=10:00:00:23 --set "
              "imageCounter=7 a.####.ari b.####.exr",
              "");
  cli_expect (0, "check b.####.exr", "");
  assert_attribute ("b.0003.exr", "owner", "Us");
  assert_attribute ("b.0003.exr", "cameraLabel", NULL);
  assert_attribute ("b.0003.exr", "timeCode", "10:00:01:01");
  assert_attribute ("b.0003.exr", "imageCounter", "9");
  cli_expect (
      0, "convert --set captureRate=2 --set 'capDate=2026-12-31 23:59:59' a.####.ari c.####.exr",
      "");
  run_shell ("exrheader c.0002.exr | grep -a '2026:12:31 23:59:59' && exrheader c.0003.exr | grep "
             "-a '2027:01:01 00:00:00'");
  cli_expect (2, "convert --set aperture=wide a.####.ari d.####.exr", "aperture");
  cli_expect (2, "convert --remove chromaticities a.0001.ari d.0001.exr", "cannot be removed");
  g_assert_false (scratch_exists ("d.0001.exr"));
}

static void
test_refusals (void)
{
  GByteArray *hde = flat_frame ();

  ari_put (hde, 0, "CDXA", 4);
  write_raw ("a.arx", hde);
  write_raw ("cut.ari", g_byte_array_set_size (flat_frame (), 4096 + 480));
  cli_expect (2, "convert a.arx a.exr", "High Density Encoding");
  cli_expect (1, "convert cut.ari a.exr", "6 of 16 lines are missing");
  g_assert_false (scratch_exists ("a.exr"));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/convert-raw/pixels-without-the-look", test_pixels_without_the_look);
  g_test_add_func ("/cli/convert-raw/development", test_development);
  g_test_add_func ("/cli/convert-raw/attributes-equal-arris", test_attributes_equal_arris);
  g_test_add_func ("/cli/convert-raw/unset-gives-nothing", test_unset_gives_nothing);
  g_test_add_func ("/cli/convert-raw/real-headers", test_real_headers);
  g_test_add_func ("/cli/convert-raw/mirrors-as-the-viewer", test_mirrors_as_the_viewer);
  g_test_add_func ("/cli/convert-raw/fast-timecode-shares-labels",
                   test_fast_timecode_shares_labels);
  g_test_add_func ("/cli/convert-raw/stereo", test_stereo);
  g_test_add_func ("/cli/convert-raw/set-and-remove", test_set_and_remove);
  g_test_add_func ("/cli/convert-raw/refusals", test_refusals);
  return g_test_run ();
}
