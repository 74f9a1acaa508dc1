#include "analysis/scope.h"

#include "image/planes.h"
#include "support/support.h"

#include <math.h>

enum
{
  ROWS = 201, /* ten to a stop, with grey in row 100 */
  SIDE = 1301 /* of a vectorscope: a thousand cells to a display value */
};

/* 75 % bars as SMPTE RP 219 codes them in ten bits: Y, Cb and Cr. */
static const struct
{
  float rgb[3];
  int32_t codes[3];
} bars[HS_N_SCOPE_TARGETS] = {
  { { 1, 0, 0 }, { 204, 435, 848 } }, { { 1, 1, 0 }, { 674, 176, 543 } },
  { { 0, 1, 0 }, { 534, 253, 207 } }, { { 0, 1, 1 }, { 581, 589, 176 } },
  { { 0, 0, 1 }, { 111, 848, 481 } }, { { 1, 0, 1 }, { 251, 771, 817 } },
};

static gboolean
as_stored (float *values, size_t count, void *data, GError **error)
{
  return TRUE;
}

static HsScopeSource
source_of (const HsPicture *picture, HsSpace space, HsScopeScale scale)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();

  return (HsScopeSource){ { picture, .color = hs_input_color_new (none, space) },
                          picture->frame->data_window,
                          { 0, 1, 2 },
                          { 1, 0 },
                          scale,
                          as_stored };
}

static HsScopeTally tally;

static HsScope *
measure (const HsScopeSource *source, HsScopeKind kind, int32_t width, uint64_t budget)
{
  HsScope *scope = hs_scope_new (kind, width, kind == HS_SCOPE_VECTORSCOPE ? width : ROWS);

  g_assert_true (hs_scope_measure (source, &scope, 1, budget, &tally, NULL, NULL));
  return scope;
}

static uint32_t
count_at (const HsScope *scope, int32_t lane, int32_t column, double stops)
{
  return *hs_scope_cell (scope, lane, column, (int32_t) lround (100 - 10 * stops));
}

/* Eight steps of ten pixels, from −4 to +3 stops. */
static float
wedge (int32_t x, int32_t y, HsSlot slot, const void *unused)
{
  return ldexpf (0.18f, x / 10 - 4);
}

static float
flat (int32_t x, int32_t y, HsSlot slot, const void *color)
{
  return ((const float *) color)[slot];
}

static HsPicture *
flat_picture (float red, float green, float blue)
{
  return planes_make_picture (
      (Planes){ { 0, 0, 3, 4 }, flat, (const float[]){ red, green, blue }, .floats = TRUE });
}

static void
test_wedge (void)
{
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { -30, 7, 49, 12 }, wedge, .bottom_up = TRUE });
  HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);
  g_autoptr (HsScope) waveform = measure (&source, HS_SCOPE_WAVEFORM, 8, 0);
  g_autoptr (HsScope) histogram = measure (&source, HS_SCOPE_HISTOGRAM, 0, 0);

  source.across[0] = -2;
  g_autoptr (HsScope) mirrored = measure (&source, HS_SCOPE_WAVEFORM, 8, 0);
  for (int32_t step = 0; step < 8; step++)
    {
      g_assert_cmpuint (count_at (waveform, 0, step, step - 4), ==, 60);
      g_assert_cmpuint (count_at (mirrored, 0, 7 - step, step - 4), ==, 60);
      for (int32_t lane = 0; lane < HS_N_SCOPE_SIGNALS; lane++)
        g_assert_cmpuint (*hs_scope_cell (histogram, lane, 60 + 10 * step, 0), ==, 60);
    }
  g_assert_cmpuint (tally.n_pixels, ==, 480);
  g_assert_false (tally.sampled);

  /* On its side, each column of the screen crosses all the steps. */
  source.across[0] = 0;
  source.across[1] = 1;
  g_assert_cmpint (hs_scope_source_columns (&source), ==, 6);
  g_autoptr (HsScope) turned = measure (&source, HS_SCOPE_WAVEFORM, 6, 0);
  for (int32_t step = 0; step < 8; step++)
    for (int32_t column = 0; column < 6; column++)
      g_assert_cmpuint (count_at (turned, 0, column, step - 4), ==, 10);
}

static void
test_crop (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { -30, 7, 49, 12 }, wedge });
  HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);

  source.area = (HsBox){ 10, 8, 29, 9 };
  g_autoptr (HsScope) waveform = measure (&source, HS_SCOPE_WAVEFORM, 2, 0);
  g_assert_cmpuint (count_at (waveform, 0, 0, 0), ==, 20);
  g_assert_cmpuint (count_at (waveform, 0, 1, 1), ==, 20);
  g_assert_cmpuint (tally.n_pixels, ==, 40);

  source.area = (HsBox){ 100, 8, 49, 9 };
  hs_scope_free (measure (&source, HS_SCOPE_WAVEFORM, 2, 100));
  g_assert_cmpuint (tally.n_pixels, ==, 0);
}

static void
test_channels_and_luminance (void)
{
  g_autoptr (HsPicture) picture = flat_picture (0.72f, 0.18f, 0.045f);
  const HsScopeSource aces = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);
  const HsScopeSource rec709 = source_of (picture, HS_SPACE_REC709, HS_SCOPE_STOPS);
  g_autoptr (HsScope) parade = measure (&aces, HS_SCOPE_PARADE, 1, 0);
  g_autoptr (HsScope) in_aces = measure (&aces, HS_SCOPE_WAVEFORM, 1, 0);
  g_autoptr (HsScope) in_rec709 = measure (&rec709, HS_SCOPE_WAVEFORM, 1, 0);

  for (int32_t lane = 0; lane < 3; lane++)
    g_assert_cmpuint (count_at (parade, lane, 0, 2 - 2 * lane), ==, 20);
  /* The weights of ST 2065-1 and of BT.709. */
  g_assert_cmpuint (count_at (in_aces, 0, 0, log2 (4 * 0.34397 + 0.72817 - 0.07213 / 4)), ==, 20);
  g_assert_cmpuint (count_at (in_rec709, 0, 0, log2 (4 * 0.2126 + 0.7152 + 0.0722 / 4)), ==, 20);
}

static void
test_other_encodings (void)
{
  /* Grey in ACEScct (S-2016-001), a stop over it and two under. */
  g_autoptr (HsPicture) coded = flat_picture (0.413588f, 0.470666f, 0.299433f);
  const HsScopeSource log = source_of (coded, HS_SPACE_ACESCCT, HS_SCOPE_STOPS);
  g_autoptr (HsScope) of_log = measure (&log, HS_SCOPE_PARADE, 1, 0);

  g_assert_cmpuint (count_at (of_log, 0, 0, 0), ==, 20);
  g_assert_cmpuint (count_at (of_log, 1, 0, 1), ==, 20);
  g_assert_cmpuint (count_at (of_log, 2, 0, -2), ==, 20);

  /* Y, (R − Y) / Y and (B − Y) / Y */
  g_autoptr (HsPicture) chroma = planes_make_picture ((Planes){ { 0, 0, 3, 3 },
                                                                flat,
                                                                (const float[]){ 0.18f, 1, -0.5f },
                                                                HS_LAYER_LUMINANCE_CHROMA,
                                                                .chroma_sampling = 2 });
  const HsScopeSource split = source_of (chroma, HS_SPACE_FROM_FILE, HS_SCOPE_STOPS);
  g_autoptr (HsScope) of_split = measure (&split, HS_SCOPE_HISTOGRAM, 0, 0);

  g_assert_cmpuint (*hs_scope_cell (of_split, HS_SCOPE_RED, 110, 0), ==, 16);
  g_assert_cmpuint (*hs_scope_cell (of_split, HS_SCOPE_BLUE, 90, 0), ==, 16);
  g_assert_cmpuint (*hs_scope_cell (of_split, HS_SCOPE_LUMINANCE, 100, 0), ==, 16);
}

static HsChroma
only_chroma (const HsScopeSource *source)
{
  g_autoptr (HsScope) scope = measure (source, HS_SCOPE_VECTORSCOPE, SIDE, 0);
  const double radius = (SIDE - 1) / 2.0;

  for (int32_t y = 0; y < SIDE; y++)
    for (int32_t x = 0; x < SIDE; x++)
      if (*hs_scope_cell (scope, 0, x, y) == tally.n_pixels)
        return (HsChroma){ x / radius - 1, 1 - y / radius };
  g_assert_not_reached ();
}

static void
assert_chroma (HsChroma found, HsChroma expected)
{
  g_assert_cmpfloat_with_epsilon (found.blue, expected.blue, 0.002);
  g_assert_cmpfloat_with_epsilon (found.red, expected.red, 0.002);
}

static void
test_color_bars (void)
{
  const double codes_to_edge = 896 * hs_scope_chroma_limit (HS_SCOPE_DISPLAY);

  for (uint32_t i = 0; i < HS_N_SCOPE_TARGETS; i++)
    {
      const float *rgb = bars[i].rgb;
      const int32_t *codes = bars[i].codes;
      g_autoptr (HsPicture) picture = flat_picture (0.75f * rgb[0], 0.75f * rgb[1], 0.75f * rgb[2]);
      const HsScopeSource shown = source_of (picture, HS_SPACE_REC709, HS_SCOPE_DISPLAY);
      const HsScopeSource lit = source_of (picture, HS_SPACE_REC709, HS_SCOPE_STOPS);
      const HsChroma coded = { (codes[1] - 512) / codes_to_edge, (codes[2] - 512) / codes_to_edge };
      g_autoptr (HsScope) histogram = measure (&shown, HS_SCOPE_HISTOGRAM, 0, 0);

      g_assert_cmpuint (*hs_scope_cell (histogram, HS_SCOPE_LUMINANCE,
                                        (int32_t) lround ((codes[0] - 64) / 4.38), 0),
                        ==, 20);
      assert_chroma (only_chroma (&shown), coded);
      assert_chroma (hs_scope_target (HS_SCOPE_DISPLAY, i, 0.75), coded);
      assert_chroma (only_chroma (&lit), hs_scope_target (HS_SCOPE_STOPS, i, 1));
    }
}

static void
test_chroma_in_stops (void)
{
  const double limit = hs_scope_chroma_limit (HS_SCOPE_STOPS);

  /* A stop more of red alone is a Cr of a half, at any exposure above the toe. */
  for (int32_t stops = -4; stops <= 8; stops += 4)
    {
      const float grey = ldexpf (0.18f, stops);
      g_autoptr (HsPicture) picture = flat_picture (2 * grey, grey, grey);
      const HsScopeSource source = source_of (picture, HS_SPACE_ACESCG, HS_SCOPE_STOPS);

      assert_chroma (only_chroma (&source), (HsChroma){ -0.11457 / limit, 0.5 / limit });
    }
}

static double
degrees (HsChroma chroma)
{
  return atan2 (chroma.red, chroma.blue) * 180 / G_PI;
}

static void
test_skin_line (void)
{
  /* A ColorChecker's dark and light skin in ACES (ST 2065-1). */
  static const float skins[][3] = { { 0.11877f, 0.08709f, 0.05895f },
                                    { 0.40002f, 0.31916f, 0.23736f } };

  g_assert_cmpfloat_with_epsilon (degrees (hs_scope_skin_line (HS_SCOPE_DISPLAY)), 123, 1e-6);
  for (size_t i = 0; i < G_N_ELEMENTS (skins); i++)
    {
      g_autoptr (HsPicture) picture = flat_picture (skins[i][0], skins[i][1], skins[i][2]);
      const HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);

      g_assert_cmpfloat_with_epsilon (degrees (only_chroma (&source)),
                                      degrees (hs_scope_skin_line (HS_SCOPE_STOPS)), 10);
    }
}

static float
extremes (int32_t x, int32_t y, HsSlot slot, const void *unused)
{
  return (const float[]){ NAN, INFINITY, 3e38f, -INFINITY, -1, 0, 0.18f, 0.18f }[x];
}

static void
test_extremes (void)
{
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 7, 0 }, extremes, .floats = TRUE });
  const HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);

  hs_frame_mark_missing (picture->frame, (HsBox){ 7, 0, 7, 0 });
  hs_scope_free (measure (&source, HS_SCOPE_VECTORSCOPE, 9, 0));
  g_autoptr (HsScope) waveform = measure (&source, HS_SCOPE_WAVEFORM, 8, 0);
  for (int32_t x = 1; x < 7; x++)
    g_assert_cmpuint (count_at (waveform, 0, x, x < 3 ? 10 : x < 6 ? -10 : 0), ==, 1);
  g_assert_cmpuint (tally.n_pixels, ==, 6);
  g_assert_cmpuint (tally.n_high, ==, 2);
  g_assert_cmpuint (tally.n_low, ==, 3);
}

static float
one_glint (int32_t x, int32_t y, HsSlot slot, const void *unused)
{
  return x == 700 && y == 100 ? 0.18f * 256 : 0.18f;
}

static void
test_sample_and_glint (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ { 0, 0, 1000, 499 }, one_glint });
  const HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);
  g_autoptr (HsScope) sample = measure (&source, HS_SCOPE_WAVEFORM, 333, 3330);

  g_assert_true (tally.sampled);
  for (int32_t x = 0; x < 333; x++)
    g_assert_cmpuint (count_at (sample, 0, x, 0), ==, 10);

  g_autoptr (HsScope) whole = measure (&source, HS_SCOPE_WAVEFORM, 10, 0);
  uint32_t pixels[ROWS][10];
  hs_scope_paint (whole, (uint32_t *) pixels);
  g_assert_cmpuint (pixels[20][6] & 255, >=, 40);
  g_assert_cmpuint (pixels[100][6] & 255, >=, 230);
  g_assert_cmpuint (pixels[20][5], ==, 0);
}

static void
test_cancel (void)
{
  g_autoptr (HsPicture) picture = flat_picture (1, 1, 1);
  const HsScopeSource source = source_of (picture, HS_SPACE_ACES2065_1, HS_SCOPE_STOPS);
  g_autoptr (HsScope) scope = hs_scope_new (HS_SCOPE_HISTOGRAM, 0, 0);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_false (hs_scope_measure (&source, &scope, 1, 0, &tally, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/analysis/scope/wedge-makes-a-staircase", test_wedge);
  g_test_add_func ("/analysis/scope/counts-only-the-area", test_crop);
  g_test_add_func ("/analysis/scope/channels-and-luminance", test_channels_and_luminance);
  g_test_add_func ("/analysis/scope/log-and-chroma-files", test_other_encodings);
  g_test_add_func ("/analysis/scope/bars-hit-their-targets", test_color_bars);
  g_test_add_func ("/analysis/scope/chroma-in-stops-ignores-exposure", test_chroma_in_stops);
  g_test_add_func ("/analysis/scope/skin-is-near-its-line", test_skin_line);
  g_test_add_func ("/analysis/scope/extremes-and-missing-pixels", test_extremes);
  g_test_add_func ("/analysis/scope/even-sample-and-a-lone-glint", test_sample_and_glint);
  g_test_add_func ("/analysis/scope/can-be-cancelled", test_cancel);
  return g_test_run ();
}
