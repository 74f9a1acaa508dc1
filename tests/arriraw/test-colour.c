#include "arriraw/ari-builder.h"
#include "exr/decode.h"

#include <math.h>

/* Worked through ARRI's ACES input transform for EI 800 at 5600 K. */
static const uint32_t warm_codes[] = { 2000, 2048, 1800 };
static const double warm_sensor[] = { 3.29730, 2.11106, 2.13896 };
static const double warm_aces[] = { 3.06005, 2.19776, 2.19614 };
static const uint32_t grey_codes[] = { 455, 584, 496 };
static const double grey_aces[] = { 0.17989, 0.18015, 0.18017 };

static const double aces_per_count = 0.18 * 800 / 4 / 65535;
static const char *const rgb[] = { "R", "G", "B" };

static GByteArray *
flat_file (const uint32_t codes[3])
{
  return ari_build (&(AriSpec){ 12, 6, ari_flat, codes });
}

/* Every pixel is @scale times @aces, to the precision of a half. */
static void
assert_flat (const GByteArray *file, const double aces[3], double scale, const char *caveat)
{
  g_autoptr (Ari) ari = ari_open (file);

  g_assert_no_error (ari->error);
  for (int32_t y = 0; y <= ari->frame->data_window.y_max; y++)
    for (int32_t x = 0; x <= ari->frame->data_window.x_max; x++)
      for (size_t i = 0; i < 3; i++)
        g_assert_cmpfloat_with_epsilon (ari_value (ari, rgb[i], x, y), aces[i] * scale,
                                        fabs (aces[i] * scale) * 6e-4 + 1e-12);
  if (caveat != NULL)
    assert_contains (hs_arriraw_caveat (ari->raw), caveat);
  else
    g_assert_cmpstr (hs_arriraw_caveat (ari->raw), ==, NULL);
}

static void
test_develops_worked_examples (void)
{
  g_autoptr (GByteArray) warm = flat_file (warm_codes);
  g_autoptr (GByteArray) grey = flat_file (grey_codes);

  assert_flat (warm, warm_aces, 1, NULL);
  assert_flat (grey, grey_aces, 1, NULL);
  ari_put_u32 (grey, 0x074, 3200);
  assert_flat (grey, grey_aces, 4, NULL);
}

static void
test_right_to_the_edges_at_any_size (void)
{
  static const int32_t sizes[][2] = {
    { 2, 4 }, { 4, 2 }, { 3, 8 }, { 8, 3 }, { 17, 8 }, { 8, 65 }
  };
  static const char *const patterns[] = { "GRBG", "RGGB", "GBRG", "BGGR" };

  for (size_t i = 0; i < 4 * G_N_ELEMENTS (sizes); i++)
    {
      const AriSpec spec = { sizes[i / 4][0], sizes[i / 4][1], ari_flat, warm_codes,
                             .pattern = patterns[i % 4] };
      g_autoptr (GByteArray) file = ari_build (&spec);

      ari_put_u32 (file, 0x054, 252);
      ari_put (file, 0x13c, spec.pattern, 4);
      assert_flat (file, warm_aces, 1, i % 4 > 0 ? spec.pattern : NULL);
    }
}

static void
test_storage_goes_by_camera (void)
{
  static const struct
  {
    const char *camera;
    const char *pattern;
    uint32_t type_id;
    gboolean lsb_first;
    const char *caveat;
  } cases[] = {
    { "ALEXA65", "BGGR", 3, FALSE, "ALEXA 65 is untested" },
    { "ALEXALF", "BGGR", 2, FALSE, "ALEXA LF is untested" },
    { "A-MINI", "BGGR", 4, TRUE, "ALEXA Mini is untested: LSB-first" },
    { "A-MINILF", "GRBG", 9, TRUE, "ALEXA Mini LF is untested" },
    { "", "BGGR", 4, TRUE, "ALEXA Mini is untested" },
    { "NEW\033", "GRBG", 99, FALSE, "“NEW\\x1" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){
          8, 4, ari_flat, warm_codes, cases[i].camera, cases[i].pattern, cases[i].lsb_first });

      ari_put_u32 (file, 0x164, cases[i].type_id);
      ari_put (file, 0x13c, "RGGB", 4); /* beyond the length word, so it does not count */
      assert_flat (file, warm_aces, 1, cases[i].caveat);
    }
}

static void
test_keeps_black_and_negatives (void)
{
  static const double white[] = { 1, 1, 1 };
  g_autoptr (GByteArray) black = flat_file ((const uint32_t[]){ 256, 256, 256 });
  g_autoptr (GByteArray) below = flat_file ((const uint32_t[]){ 6, 6, 6 });

  assert_flat (black, white, 0, NULL);
  /* With the gains marked as applied, equal codes are neutral. */
  ari_put_u32 (below, 0x070, 1);
  assert_flat (below, white, -250 * aces_per_count, NULL);
}

static void
test_falls_back_and_says_so (void)
{
  static const struct
  {
    uint32_t offset;
    uint32_t size;
    const char *caveat;
  } cases[] = {
    { 0x064, 12, "white balance factors" },
    { 0x074, 4, "EI 800 is assumed" },
    { 0x080, 48, "colour matrix: the ALEXA’s for 5600 K" },
    { 0x05c, 84, "5600 K is assumed" },
  };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = flat_file (warm_codes);
      memset (file->data + cases[i / 2].offset, i % 2 ? 0xff : 0, cases[i / 2].size);
      assert_flat (file, warm_aces, 1, cases[i / 2].caveat);
    }

  g_autoptr (GByteArray) file = flat_file (warm_codes);
  ari_put (file, 0x08c, &(float){ 0.25f }, 4);
  assert_flat (file, warm_aces, 1, "offsets");
}

static void
test_uses_table_by_temperature_and_filter (void)
{
  /* ARRI's matrices. In 1 / K, 9900 is half-way between the rows for 9000 and 11000. */
  static const struct
  {
    uint32_t kelvin;
    uint32_t nd;
    double m[3][3];
  } cases[] = {
    { 3200,
      0,
      { { .782790, .093723, .123486 },
        { .043431, 1.042236, -.085667 },
        { .034385, -.326687, 1.292301 } } },
    { 5600,
      1300 << 16 | 1,
      { { .741899, .182160, .075941 },
        { .067695, 1.068880, -.136575 },
        { .082411, -.436201, 1.353790 } } },
    { 20000,
      0,
      { { .854158, .188306, -.042465 },
        { .101107, 1.176949, -.278055 },
        { .049112, -.255040, 1.205928 } } },
    { 9900,
      0,
      { { .845884, .184468, -.030352 },
        { .098373, 1.164751, -.263124 },
        { .048325, -.257244, 1.208919 } } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = flat_file (warm_codes);
      double aces[3] = { 0 };

      for (size_t k = 0; k < 9; k++)
        aces[k / 3] += cases[i].m[k / 3][k % 3] * warm_sensor[k % 3];
      ari_unset (file, 0x080, 48);
      ari_put_u32 (file, 0x05c, cases[i].kelvin);
      ari_put_u32 (file, 0x388, cases[i].nd);
      assert_flat (file, aces, 1, cases[i].nd != 0 ? "Studio ND" : "colour matrix");
    }
}

/* The code of a neutral light that gives green @counts above black. */
static uint32_t
neutral_code (double counts, int32_t colour)
{
  return ari_encode (256 + counts / ari_gains[colour]);
}

static void
test_clipped_highlights_are_neutral (void)
{
  double last = 0;

  /* From below green's clip to beyond red's. */
  for (int32_t counts = 50000; counts < 130000; counts += 2500)
    {
      g_autoptr (GByteArray) file = flat_file ((const uint32_t[]){
          neutral_code (counts, 0), neutral_code (counts, 1), neutral_code (counts, 2) });
      g_autoptr (Ari) ari = ari_open (file);
      const double green = ari_value (ari, "G", 5, 3);

      g_assert_cmpfloat_with_epsilon (ari_value (ari, "R", 5, 3) / green, 1, 0.004);
      g_assert_cmpfloat_with_epsilon (ari_value (ari, "B", 5, 3) / green, 1, 0.004);
      g_assert_cmpfloat (green, >=, last);
      last = green;
    }
}

static void
test_clipped_red_stays_red (void)
{
  static const double red_column[] = { .798857, .077016, .042605 };
  g_autoptr (GByteArray) file = flat_file ((const uint32_t[]){ 4095, 256, 256 });

  assert_flat (file, red_column, (65503 - 256) * ari_gains[0] * aces_per_count, NULL);
}

static uint32_t
bars (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return neutral_code ((*(const gboolean *) data ? x : y) / 7 % 2 ? 5000 : 500, colour);
}

static void
test_straight_edges_have_no_fringes (void)
{
  for (gboolean upright = FALSE; upright <= TRUE; upright++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 28, 28, bars, &upright });
      g_autoptr (Ari) ari = ari_open (file);

      for (int32_t i = 0; i < 28 * 28 * 3; i++)
        {
          const int32_t x = i / 3 % 28;
          const int32_t y = i / 3 / 28;
          const double expected = ((upright ? x : y) / 7 % 2 ? 5000 : 500) * aces_per_count;
          g_assert_cmpfloat_with_epsilon (ari_value (ari, rgb[i % 3], x, y), expected,
                                          expected * 0.01);
        }
    }
}

static uint32_t
spot (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return neutral_code (hypot (x - 11.3, y - 12.1) < 4 ? 50000 : 328, colour);
}

static void
test_highlight_has_no_dark_ring (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 24, 24, spot });

  /* The negative terms of the matrix to ACES would darken false colour. */
  ari_put (file, 0x080, ari_to_sensor, sizeof ari_to_sensor);
  g_autoptr (Ari) ari = ari_open (file);
  for (int32_t i = 0; i < 24 * 24 * 3; i++)
    g_assert_cmpfloat (ari_value (ari, rgb[i % 3], i / 3 % 24, i / 3 / 24), >,
                       0.18 * exp2 (-1.0 / 3));
}

static void
test_carrots_match_their_source (void)
{
  g_autofree char *raw_path = support_sample ("arriraw/carrots.ari");
  g_autofree char *aces_path = support_sample ("aces/carrots.exr");
  if (raw_path == NULL || aces_path == NULL)
    return;

  g_autoptr (Ari) ari = ari_open_path (raw_path);
  g_autoptr (HsSource) source = hs_source_open (aces_path, NULL);
  HsExrFile *exr = hs_exr_read (source, NULL);
  g_autoptr (HsFrame) aces = hs_exr_decode (exr, source, &(HsDecodeRequest){ 0 }, NULL, NULL);

  hs_exr_free (exr);
  for (size_t i = 0; i < 3; i++)
    {
      const HsPlane *plane = &aces->planes[hs_frame_find (aces, rgb[i])];
      double total = 0, bias = 0, error = 0;

      for (int32_t y = 0; y < plane->height; y++)
        for (int32_t x = 0; x < plane->width; x++)
          {
            const double difference = ari_value (ari, rgb[i], x, y) - hs_plane_value (plane, x, y);
            total += hs_plane_value (plane, x, y);
            bias += difference;
            error += fabs (difference);
          }
      g_test_message ("%s: bias %.4f, mean error %.4f", rgb[i], bias / total, error / total);
      g_assert_cmpfloat (fabs (bias) / total, <, 0.005);
      g_assert_cmpfloat (error / total, <, 0.045);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/arriraw/colour/develops-worked-examples", test_develops_worked_examples);
  g_test_add_func ("/arriraw/colour/right-to-the-edges-at-any-size",
                   test_right_to_the_edges_at_any_size);
  g_test_add_func ("/arriraw/colour/storage-goes-by-camera", test_storage_goes_by_camera);
  g_test_add_func ("/arriraw/colour/keeps-black-and-negatives", test_keeps_black_and_negatives);
  g_test_add_func ("/arriraw/colour/falls-back-and-says-so", test_falls_back_and_says_so);
  g_test_add_func ("/arriraw/colour/uses-table-by-temperature-and-filter",
                   test_uses_table_by_temperature_and_filter);
  g_test_add_func ("/arriraw/colour/clipped-highlights-are-neutral",
                   test_clipped_highlights_are_neutral);
  g_test_add_func ("/arriraw/colour/clipped-red-stays-red", test_clipped_red_stays_red);
  g_test_add_func ("/arriraw/colour/straight-edges-have-no-fringes",
                   test_straight_edges_have_no_fringes);
  g_test_add_func ("/arriraw/colour/highlight-has-no-dark-ring", test_highlight_has_no_dark_ring);
  g_test_add_func ("/arriraw/colour/carrots-match-their-source", test_carrots_match_their_source);
  return g_test_run ();
}
