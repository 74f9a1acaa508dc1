#include "arriraw/ari-builder.h"
#include "arriraw/frame-lines.h"
#include "arriraw/views.h"

#include <math.h>

/* Linear 3905, 4099 and 3105, worked through ARRI's ACES input transform at EI 800 and 5600 K. */
static const uint32_t warm_codes[] = { 2000, 2048, 1800 };
static const double warm_sensor[] = { 3.29730, 2.11106, 2.13896 };
static const double warm_wide_gamut[] = { 3.50523, 2.08693, 2.18716 };

/* The same patch at EI 800, through ARRI's gains and matrix for each temperature. */
static const struct
{
  uint32_t kelvin;
  double aces[3];
} temperatures[] = {
  { 2000, { 2.07842, 1.92345, 6.92888 } },  { 2100, { 2.09093, 1.94103, 6.42497 } },
  { 2200, { 2.10600, 1.95298, 5.98220 } },  { 2400, { 2.14473, 1.96905, 5.25072 } },
  { 2600, { 2.19316, 1.98163, 4.68053 } },  { 2900, { 2.27732, 2.00042, 4.03895 } },
  { 3200, { 2.36791, 2.02107, 3.57215 } },  { 3500, { 2.45951, 2.04340, 3.22159 } },
  { 3900, { 2.57815, 2.07458, 2.87434 } },  { 4300, { 2.73848, 2.10040, 2.72936 } },
  { 4700, { 2.84791, 2.13145, 2.52267 } },  { 5100, { 2.94776, 2.16171, 2.35805 } },
  { 5600, { 3.06005, 2.19776, 2.19614 } },  { 6500, { 3.23148, 2.25624, 1.98776 } },
  { 7500, { 3.38513, 2.31218, 1.83458 } },  { 9000, { 3.56148, 2.37915, 1.68829 } },
  { 11000, { 3.72927, 2.44522, 1.57289 } },
};
static const double *const warm_aces = temperatures[12].aces;

/* ARRI's Log C for each exposure index. */
typedef struct
{
  uint32_t index;
  double cut, b, c, d, e, f, top;
} Curve;

static const Curve curves[] = {
  { 160, 0.005561, 0.080216, 0.269036, 0.381991, 5.842037, 0.092778, 0.8128 },
  { 200, 0.006208, 0.076621, 0.266007, 0.382478, 5.776265, 0.092782, 0.8341 },
  { 250, 0.006871, 0.072941, 0.262978, 0.382966, 5.710494, 0.092786, 0.8549 },
  { 320, 0.007622, 0.068768, 0.259627, 0.383508, 5.637732, 0.092791, 0.8773 },
  { 400, 0.008318, 0.064901, 0.256598, 0.383999, 5.571960, 0.092795, 0.8968 },
  { 500, 0.009031, 0.060939, 0.253569, 0.384493, 5.506188, 0.092800, 0.9158 },
  { 640, 0.009840, 0.056443, 0.250219, 0.385040, 5.433426, 0.092805, 0.9362 },
  { 800, 0.010591, 0.052272, 0.247190, 0.385537, 5.367655, 0.092809, 0.9539 },
  { 1000, 0.011361, 0.047996, 0.244161, 0.386036, 5.301883, 0.092814, 0.9711 },
  { 1280, 0.012235, 0.043137, 0.240810, 0.386590, 5.229121, 0.092819, 0.9895 },
  { 1600, 0.013047, 0.038625, 0.237781, 0.387093, 5.163350, 0.092824, 1.0054 },
  { 2000, 0.013881, 0.033995, 0.234752, 0.387599, 5.097578, 0.092829, 1.0208 },
  { 2560, 0.014829, 0.028728, 0.231401, 0.388161, 5.024816, 0.092834, 1.0371 },
  { 3200, 0.015710, 0.023831, 0.228372, 0.388671, 4.959044, 0.092840, 1.0513 },
};
static const Curve *const curve_800 = &curves[7];

typedef struct
{
  double rgb[3];
} Colour;

static GByteArray *
flat_file (const uint32_t codes[3])
{
  return ari_build (&(AriSpec){ 12, 6, ari_flat, codes });
}

static Colour
develop (const Ari *ari, HsArriView view, HsDevelopment development)
{
  g_autoptr (HsSource) source = hs_source_open (ari->path, NULL);
  const char *const *names = hs_arri_views[view].channels;
  const HsDecodeRequest request = { 0, (const char *const[]){ names[0], NULL }, 0, &development };
  g_autoptr (HsFrame) frame = hs_arriraw_decode (ari->raw, source, &request, NULL, NULL);
  Colour colour;

  /* Of the mosaic, a red, a green and a blue photosite. */
  for (int32_t i = 0; i < 3; i++)
    colour.rgb[i] = hs_plane_value (
        &frame->planes[hs_frame_find (frame, names[names[1] != NULL ? i : 0])], i == 0, i == 2);
  return colour;
}

static Colour
develop_file (const GByteArray *file, HsArriView view, HsDevelopment development)
{
  g_autoptr (Ari) ari = ari_open (file);
  return develop (ari, view, development);
}

/* To the precision of a half. */
static void
assert_scene (Colour colour, const double expected[3], double scale)
{
  for (size_t i = 0; i < 3; i++)
    g_assert_cmpfloat_with_epsilon (colour.rgb[i], expected[i] * scale, expected[i] * scale * 5e-4);
}

static void
assert_codes (Colour colour, Colour expected, double tolerance)
{
  for (size_t i = 0; i < 3; i++)
    g_assert_cmpfloat_with_epsilon (colour.rgb[i], expected.rgb[i], tolerance);
}

static Colour
log_c (const Curve *curve, const double scene[3], double scale)
{
  Colour codes;

  for (size_t i = 0; i < 3; i++)
    {
      const double x = scene[i] * scale;
      codes.rgb[i] = x > curve->cut ? curve->c * log10 (x / 0.18 + curve->b) + curve->d
                                    : curve->e * x + curve->f;
    }
  return codes;
}

static void
test_every_index_and_temperature (void)
{
  g_autoptr (GByteArray) file = flat_file (warm_codes);
  g_autoptr (Ari) daylight = ari_open (file);

  ari_unset (file, 0x064, 12);
  ari_unset (file, 0x080, 48);
  for (size_t i = 0; i < G_N_ELEMENTS (curves); i++)
    for (size_t k = 0; k < G_N_ELEMENTS (temperatures); k++)
      {
        const HsDevelopment chosen = { curves[i].index, temperatures[k].kelvin };

        ari_put_u32 (file, 0x074, chosen.exposure_index);
        ari_put_u32 (file, 0x05c, chosen.kelvin);
        assert_scene (develop_file (file, HS_ARRI_VIEW_ACES, (HsDevelopment){ 0 }),
                      temperatures[k].aces, curves[i].index / 800.0);
        assert_scene (develop (daylight, HS_ARRI_VIEW_ACES, chosen), temperatures[k].aces,
                      curves[i].index / 800.0);
      }
}

static void
test_balance_starts_from_the_camera (void)
{
  g_autoptr (GByteArray) file = flat_file (warm_codes);
  const double step = pow (10, 0.035);

  /* An ALEXA 265's factors at 3200 K, which are not those of the table. */
  ari_put (file, 0x05c, &(uint32_t){ 3200 }, 4);
  ari_put (file, 0x060, (const float[]){ -2, 1.0712f, 1, 2.3348f }, 16);
  ari_put (file, 0x080, ari_to_sensor, sizeof ari_to_sensor);

  g_autoptr (Ari) ari = ari_open (file);
  const double sensor[] = { warm_sensor[0] / ari_gains[0] * 1.0712, warm_sensor[1],
                            warm_sensor[2] / ari_gains[2] * 2.3348 };
  assert_scene (develop (ari, HS_ARRI_VIEW_ACES, (HsDevelopment){ 800, 3200, TRUE, -2 }), sensor,
                1);
  assert_scene (develop (ari, HS_ARRI_VIEW_ACES, (HsDevelopment){ .has_tint = TRUE, .tint = -1 }),
                (const double[]){ sensor[0] * step, sensor[1], sensor[2] * step }, 1);
}

static void
test_overrides_storage (void)
{
  static const char *const patterns[] = { [HS_MOSAIC_RGGB] = "RGGB", "GRBG", "GBRG", "BGGR" };

  for (HsMosaic mosaic = HS_MOSAIC_RGGB; mosaic <= HS_MOSAIC_BGGR; mosaic++)
    for (gboolean lsb = FALSE; lsb <= TRUE; lsb++)
      {
        /* The camera that the header names packs the other way. */
        g_autoptr (GByteArray) file = ari_build (&(AriSpec){
            12, 6, ari_flat, warm_codes, lsb ? "ALEXA" : "A-MINI", patterns[mosaic], lsb });
        const HsDevelopment chosen = { .packing = lsb ? HS_PACKING_LSB_FIRST : HS_PACKING_RDD_30,
                                       .mosaic = mosaic };

        assert_scene (develop_file (file, HS_ARRI_VIEW_ACES, chosen), warm_aces, 1);
        for (int32_t i = 0; i < 4; i++)
          g_assert_cmpint ("RGB"[hs_mosaic_colour (mosaic, 2 + i % 2, 4 + i / 2)], ==,
                           patterns[mosaic][i]);
      }
}

static void
test_log_c_at_every_index (void)
{
  /* A grey below the cut of every curve, as counts above black. */
  static const uint32_t dark_codes[] = { 259, 259, 259 };
  g_autoptr (GByteArray) warm = flat_file (warm_codes);
  g_autoptr (GByteArray) dark = flat_file (dark_codes);
  g_autoptr (GByteArray) bright = flat_file ((const uint32_t[]){ 3000, 3000, 3000 });

  ari_put_u32 (dark, 0x070, 1);
  ari_put_u32 (bright, 0x070, 1);
  assert_codes (develop_file (warm, HS_ARRI_VIEW_LOG_C, (HsDevelopment){ 0 }),
                (Colour){ { .70456, .64909, .65410 } }, 3e-4);
  for (const Curve *curve = curves; curve < curves + G_N_ELEMENTS (curves); curve++)
    {
      const HsDevelopment chosen = { curve->index };
      const double per_count = 0.18 * curve->index / 4 / 65535;
      const double ones[] = { 1, 1, 1 };

      assert_codes (develop_file (dark, HS_ARRI_VIEW_LOG_C, chosen),
                    log_c (curve, ones, 3 * per_count), 1e-4);
      if (curve->index < 3200)
        assert_codes (develop_file (warm, HS_ARRI_VIEW_LOG_C, chosen),
                      log_c (curve, warm_wide_gamut, curve->index / 800.0), 3e-4);

      /* ARRI's shoulder, in the direction that it is published. */
      double code = develop_file (bright, HS_ARRI_VIEW_LOG_C, chosen).rgb[1];
      const double t = (code - 0.8) / 0.2, r = curve->top - 0.8;
      if (curve->top > 1)
        code = 0.8 + r * t * t * (3 - 2 * t) + 0.2 * t * (1 - t) * (1 - t)
               - 5 * r * r * t * t * (1 - t);
      g_assert_cmpfloat_with_epsilon (code, log_c (curve, ones, (15239 - 256) * per_count).rgb[1],
                                      4e-4);
    }
}

static void
test_sensor_and_mosaic (void)
{
  g_autoptr (GByteArray) file = flat_file (warm_codes);

  assert_codes (develop_file (file, HS_ARRI_VIEW_SENSOR, (HsDevelopment){ 0 }),
                log_c (curve_800, warm_sensor, 1), 3e-4);
  assert_codes (
      develop_file (file, HS_ARRI_VIEW_MOSAIC, (HsDevelopment){ 0 }),
      log_c (curve_800, (const double[]){ 3905 - 256, 4099 - 256, 3105 - 256 }, 0.18 * 200 / 65535),
      3e-4);
}

/* Saturation, then slope, offset, power and printer lights, as the header orders them. */
static const float grade[] = { 0.7f, 1.1f,  1.05f, 0.95f,  0.01f,   -0.02f, 0.03f,
                               0.9f, 1.15f, 1.2f,  0.015f, -0.025f, 0.035f };

static Colour
saturated (Colour colour, double saturation)
{
  const double luma = 0.2126 * colour.rgb[0] + 0.7152 * colour.rgb[1] + 0.0722 * colour.rgb[2];

  for (size_t i = 0; i < 3; i++)
    colour.rgb[i] = luma + saturation * (colour.rgb[i] - luma);
  return colour;
}

static Colour
with_cdl (Colour colour)
{
  for (size_t i = 0; i < 3; i++)
    colour.rgb[i] = pow (colour.rgb[i] * grade[1 + i] + grade[4 + i], grade[7 + i]);
  return colour;
}

/* RDD 30's nominal processing (6.1.3), with the tone map that the manual gives. */
static Colour
nominal (Colour colour, uint32_t mode)
{
  static const double to_rec709[3][3] = { { 1.617523, -0.537287, -0.080237 },
                                          { -0.070573, 1.334613, -0.264040 },
                                          { -0.021102, -0.226954, 1.248056 } };
  Colour display = { 0 };

  for (size_t i = 0; mode > 0 && i < 3; i++)
    colour.rgb[i] += grade[10 + i];
  if (mode == 3)
    colour = saturated (with_cdl (colour), grade[0]);
  for (size_t i = 0; i < 9; i++)
    {
      const double raised =
          pow (pow (10, (colour.rgb[i % 3] - curve_800->d) / curve_800->c) - curve_800->b, 1.5);
      display.rgb[i / 3] += to_rec709[i / 3][i % 3] * raised / (raised + 9);
    }
  display = saturated (display, mode == 1 ? grade[0] : 1);
  for (size_t i = 0; i < 3; i++)
    display.rgb[i] = pow (display.rgb[i], 1 / 2.4);
  return saturated (mode == 1 || mode == 2 ? with_cdl (display) : display,
                    mode == 2 ? grade[0] : 1);
}

static GByteArray *
graded_file (const char *name, uint32_t mode)
{
  GByteArray *file = flat_file ((const uint32_t[]){ 655, 684, 546 });

  ari_put (file, 0x0cc, name, strlen (name) + 1);
  ari_put (file, 0x0fc, grade, sizeof grade);
  ari_put_u32 (file, 0x130, mode);
  return file;
}

static void
test_look_by_mode (void)
{
  const HsDevelopment off = { 0 }, on = { .look = TRUE };

  for (uint32_t mode = 0; mode <= 3; mode++)
    {
      g_autoptr (GByteArray) file = graded_file ("Dusk", mode);
      g_autoptr (GByteArray) none = graded_file ("None", mode);
      const Colour codes = develop_file (file, HS_ARRI_VIEW_LOG_C, off);

      assert_codes (develop_file (file, HS_ARRI_VIEW_VIDEO, on), nominal (codes, mode), 2e-3);
      assert_codes (develop_file (file, HS_ARRI_VIEW_VIDEO, off), nominal (codes, 0), 2e-3);
      assert_codes (develop_file (none, HS_ARRI_VIEW_VIDEO, on), nominal (codes, 0), 2e-3);
      assert_codes (develop_file (file, HS_ARRI_VIEW_ACES, on),
                    develop_file (file, HS_ARRI_VIEW_ACES, off), 1e-9);
    }
}

static void
test_look_says_what_is_left_out (void)
{
  g_autoptr (GByteArray) file = graded_file ("Dusk", 3);
  const Colour plain = develop_file (file, HS_ARRI_VIEW_VIDEO, (HsDevelopment){ 0 });

  ari_unset (file, 0x0fc, sizeof grade);
  ari_put (file, 0x118, &(float){ -1 }, 4);
  ari_put_u32 (file, 0x0ec, 2);

  g_autoptr (Ari) ari = ari_open (file);
  g_autofree char *text = hs_arri_look_describe (hs_arriraw_header (ari->raw));
  assert_codes (develop (ari, HS_ARRI_VIEW_VIDEO, (HsDevelopment){ .look = TRUE }), plain, 1e-9);
  assert_contains (text, "does not allow");
  assert_contains (text, "3D LUT is left out");
}

static void
test_frame_lines_of_a_real_header (void)
{
  g_autofree char *path = support_sample ("arriraw/minilf_sup7.03_sdi.hdr");
  g_autofree char *other = support_sample ("arriraw/alexa265_sup5.02_sdi.hdr");
  HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES];

  if (path == NULL || other == NULL)
    return;

  g_autoptr (Ari) with = ari_open_path (path);
  g_autoptr (Ari) without = ari_open_path (other);
  g_assert_cmpuint (hs_arri_frame_lines_read (hs_arriraw_header (without->raw), lines), ==, 0);
  g_assert_cmpuint (hs_arri_frame_lines_read (hs_arriraw_header (with->raw), lines), ==, 1);
  g_assert_cmpstr (lines[0].name, ==, "AspectRatio:1.78:1_Scal100");
  g_assert_true (lines[0].is_master);
  g_assert_true (hs_box_equal (lines[0].area, (HsBox){ 100, 57, 100 + 1720, 57 + 967 }));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/arriraw/views/every-index-and-temperature", test_every_index_and_temperature);
  g_test_add_func ("/arriraw/views/balance-starts-from-the-camera",
                   test_balance_starts_from_the_camera);
  g_test_add_func ("/arriraw/views/overrides-storage", test_overrides_storage);
  g_test_add_func ("/arriraw/views/log-c-at-every-index", test_log_c_at_every_index);
  g_test_add_func ("/arriraw/views/sensor-and-mosaic", test_sensor_and_mosaic);
  g_test_add_func ("/arriraw/views/look-by-mode", test_look_by_mode);
  g_test_add_func ("/arriraw/views/look-says-what-is-left-out", test_look_says_what_is_left_out);
  g_test_add_func ("/arriraw/views/frame-lines-of-a-real-header",
                   test_frame_lines_of_a_real_header);
  return g_test_run ();
}
