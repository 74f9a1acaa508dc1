#include "analysis/marks.h"

#include "arriraw/ari-builder.h"
#include "base/cpu.h"
#include "image/planes.h"

#include <math.h>

/* Neither a whole number of words nor of bands, and away from the origin. */
static const HsBox window = { -20, 10, 579, 309 };

static HsMarks *
find (Planes planes, HsMarkRecipe recipe)
{
  planes.window = window;

  g_autoptr (HsPicture) picture = planes_make_picture (planes);
  const HsCpuLevel level = hs_cpu_level ();
  HsMarks *marks = hs_marks_new (picture, &recipe);

  hs_cpu_force (HS_CPU_C);

  g_autoptr (HsMarks) plain = hs_marks_new (picture, &recipe);
  hs_cpu_force (level);
  for (HsMarkKind kind = 0; kind < HS_N_MARK_KINDS; kind++)
    if (marks->masks[kind] != NULL)
      g_assert_cmpmem (marks->masks[kind], hs_mask_bytes (marks->masks[kind]), plain->masks[kind],
                       hs_mask_bytes (plain->masks[kind]));
  return marks;
}

static uint64_t
count_in (const HsMask *mask, HsBox box)
{
  uint64_t count = 0;

  for (int32_t y = box.y_min; y <= box.y_max; y++)
    for (int32_t x = box.x_min; x <= box.x_max; x++)
      count += hs_mask_get (mask, x, y);
  return count;
}

/* Nearly normal, with a standard deviation of 1. */
static float
grain (int32_t x, int32_t y)
{
  uint32_t dice = (uint32_t) (x + y * 4099) * 2654435761U;

  dice = (dice ^ dice >> 15) * 2246822519U;
  dice ^= dice >> 13;
  return ((float) ((dice & 255) + (dice >> 8 & 255) + (dice >> 16 & 255) + (dice >> 24)) - 510)
         / 147.8f;
}

typedef struct
{
  float blur; /* the standard deviation of the lens, in pixels */
  float gain;
  float grain; /* as a share of the darker side */
  gboolean level;
} Edge;

/* Two stops, between columns or rows 127 and 128, which is where bands and words meet. */
static float
edge_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const Edge *edge = data;
  const float distance = (float) (edge->level ? y : x) - 127.5f;
  const float light = 2.5f + 1.5f * erff (distance / (edge->blur * (float) G_SQRT2));

  return 0.1f * edge->gain * (light + sqrtf (light) * edge->grain * grain (x, y));
}

static HsMarks *
peak (Edge edge, double sensitivity)
{
  return find ((Planes){ .value = edge_value, &edge },
               (HsMarkRecipe){ .peaking = TRUE, .sensitivity = sensitivity });
}

static uint64_t
count_sharp (Edge edge, double sensitivity)
{
  g_autoptr (HsMarks) marks = peak (edge, sensitivity);
  return marks->counts[HS_MARK_SHARP];
}

static void
test_peaking_marks_the_edge (void)
{
  g_autoptr (HsMarks) upright = peak ((Edge){ 0.6f, 1 }, 0.5);
  g_autoptr (HsMarks) level = peak ((Edge){ 0.6f, 1, .level = TRUE }, 0.5);

  /* A pixel to each side, but for three at the picture's borders. */
  g_assert_cmpuint (upright->counts[HS_MARK_SHARP], ==, 588);
  g_assert_cmpuint (count_in (upright->masks[HS_MARK_SHARP], (HsBox){ 127, 3, 128, 296 }), ==, 588);
  g_assert_cmpuint (level->counts[HS_MARK_SHARP], ==, 1188);
  g_assert_cmpuint (count_in (level->masks[HS_MARK_SHARP], (HsBox){ 3, 127, 596, 128 }), ==, 1188);
}

static void
test_peaking_sensitivity (void)
{
  g_assert_cmpuint (count_sharp ((Edge){ 0.3f, 1 }, 0), >, 0);
  g_assert_cmpuint (count_sharp ((Edge){ 0.9f, 1 }, 0), ==, 0);
  g_assert_cmpuint (count_sharp ((Edge){ 0.9f, 1 }, 0.5), >, 0);
  g_assert_cmpuint (count_sharp ((Edge){ 1.4f, 1 }, 0.5), ==, 0);
  g_assert_cmpuint (count_sharp ((Edge){ 1.4f, 1 }, 1), >, 0);
  g_assert_cmpuint (count_sharp ((Edge){ 2.5f, 1 }, 1), ==, 0);
}

static void
test_peaking_ignores_exposure (void)
{
  static const float gains[] = { 0.003f, 0.4f, 27, 3000 };

  for (size_t i = 0; i < G_N_ELEMENTS (gains); i++)
    {
      g_assert_cmpuint (count_sharp ((Edge){ 0.6f, gains[i] }, 0.5), ==, 588);
      g_assert_cmpuint (count_sharp ((Edge){ 2, gains[i] }, 0.5), ==, 0);
    }
}

static void
test_peaking_ignores_grain (void)
{
  g_autoptr (HsMarks) marks = peak ((Edge){ 0.5f, 1, 0.1f }, 0.5);

  g_assert_cmpuint (count_in (marks->masks[HS_MARK_SHARP], (HsBox){ 127, 0, 128, 299 }), >, 400);
  for (int32_t tenths = 1; tenths <= 9; tenths += 2)
    {
      const Edge soft = { 4, 1, (float) tenths / 10 };

      g_assert_cmpuint (count_sharp (soft, 0.5), <, 18); /* one pixel in 10,000 */
      g_assert_cmpuint (count_sharp (soft, 1), <, 180);
    }
}

static float
flat_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return 0.5f;
}

static void
test_missing_pixels_have_no_edges (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture ((Planes){ window, flat_value });

  hs_frame_mark_missing (picture->frame, (HsBox){ -20, 110, 579, 209 });

  g_autoptr (HsMarks) marks = hs_marks_new (picture, &(HsMarkRecipe){ .peaking = TRUE });
  g_assert_cmpuint (marks->counts[HS_MARK_SHARP], ==, 0);
  g_assert_cmpuint (marks->n_pixels, ==, 120000);
}

typedef struct
{
  float peak;
  float limit;
  gboolean red_only;
  float steps; /* a stop, as a log file would have; 0 for any */
  gboolean hot;
} Glow;

static float
unclipped (const Glow *glow, int32_t x, int32_t y)
{
  const float value = glow->peak * exp2f (-hypotf ((float) x - 300, (float) y - 150) / 30)
                      * (1 + 0.01f * grain (x, y));

  return glow->steps > 0 ? exp2f (roundf (log2f (value) * glow->steps) / glow->steps) : value;
}

static float
glow_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  const Glow *glow = data;

  if (glow->hot && x == 5 && y == 5)
    return 5000;
  return fminf (unclipped (glow, x, y), glow->limit)
         * (glow->red_only && slot != HS_SLOT_RED ? 0.01f : 1);
}

static float
glow_in_acescct (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (log2f (glow_value (x, y, slot, data)) + 9.72f) / 17.52f;
}

static HsMarks *
find_clipping (Glow glow)
{
  return find ((Planes){ .value = glow_value, &glow }, (HsMarkRecipe){ .clipping = TRUE });
}

static void
test_clipping_finds_the_level (void)
{
  /* Each is cut a stop under its peak, and falls by a stop in 30 pixels. */
  const double disc = G_PI * pow (30 * (1 - log2 (0.98)), 2);
  static const Glow glows[] = {
    { 2, 1 },
    { 70, 35 },
    { 16, 8, .red_only = TRUE },
    { 16, 8, .steps = 58 },
    { 16, 8, .hot = TRUE },
  };

  for (const Glow *glow = glows; glow < glows + G_N_ELEMENTS (glows); glow++)
    {
      g_autoptr (HsMarks) marks = find_clipping (*glow);

      g_assert_false (marks->by_sensor);
      g_assert_cmpfloat (marks->clip_level, ==, glow->limit);
      g_assert_cmpfloat_with_epsilon ((double) marks->counts[HS_MARK_CLIPPED], disc, 60);
      g_assert_cmpuint (count_in (marks->masks[HS_MARK_CLIPPED], (HsBox){ 281, 131, 319, 169 }), ==,
                        1521);
    }

  g_autoptr (HsMarks) coded =
      find ((Planes){ .value = glow_in_acescct, &glows[1], .floats = TRUE },
            (HsMarkRecipe){ .clipping = TRUE, .encoding = HS_ENCODING_ACESCCT });
  g_assert_cmpfloat_with_epsilon (coded->clip_level, 35, 0.2);
  g_assert_cmpfloat_with_epsilon ((double) coded->counts[HS_MARK_CLIPPED], disc, 60);
}

static float
wall_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return 4 * (1 + 0.005f * grain (x, y));
}

static void
test_clipping_spares_what_is_only_bright (void)
{
  static const Glow glows[] = { { 900, INFINITY }, { 900, INFINITY, .steps = 58 }, { 1, 0.5f } };
  g_autoptr (HsMarks) wall =
      find ((Planes){ .value = wall_value }, (HsMarkRecipe){ .clipping = TRUE });

  g_assert_cmpuint (wall->counts[HS_MARK_CLIPPED], ==, 0);
  g_assert_cmpfloat_with_epsilon (wall->top, 4, 0.1);
  for (const Glow *glow = glows; glow < glows + G_N_ELEMENTS (glows); glow++)
    {
      g_autoptr (HsMarks) marks = find_clipping (*glow);
      g_assert_cmpuint (marks->counts[HS_MARK_CLIPPED], ==, 0);
    }
}

/* By RDD 30, 6.2.2, code 4074 is 97.9 % of the range above black, and 4075 is 98.0 %. */
static uint32_t
sensor_code (const void *data, int32_t x, int32_t y, int32_t colour)
{
  if (x >= 20 && x < 60 && y >= 50 && y < 80)
    return 4095;
  if (x >= 100 && x < 110 && y < 10)
    return colour == 2 ? 4075 : 1000;
  if (x == 135 && y == 99)
    return 4095;
  return x >= 120 && y < 10 ? 4074 : 2000;
}

static void
test_sensor_clipping (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 136, 100, sensor_code });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (HsPicture) picture =
      hs_picture_new (ari->frame, HS_LAYER_RGB, &(HsLayerView){ 0, { "R", "G", "B" } }, NULL);
  g_autoptr (HsMarks) marks = hs_marks_new (picture, &(HsMarkRecipe){ .clipping = TRUE });
  const HsMask *mask = marks->masks[HS_MARK_CLIPPED];

  g_assert_true (marks->by_sensor);
  g_assert_cmpuint (hs_mask_count (ari->frame->saturated), ==, 1200 + 25 + 1);
  g_assert_cmpuint (marks->counts[HS_MARK_CLIPPED], ==, 1200 + 100 + 4);
  g_assert_cmpuint (count_in (mask, (HsBox){ 20, 50, 59, 79 }), ==, 1200);
  g_assert_cmpuint (count_in (mask, (HsBox){ 100, 0, 109, 9 }), ==, 100);
  g_assert_cmpuint (count_in (mask, (HsBox){ 134, 98, 135, 99 }), ==, 4);

  /* An export has lost the photosites, but what was burnt out in every colour is still found. */
  g_clear_pointer (&ari->frame->saturated, g_free);

  g_autoptr (HsMarks) exported = hs_marks_new (picture, &(HsMarkRecipe){ .clipping = TRUE });
  g_assert_cmpuint (count_in (exported->masks[HS_MARK_CLIPPED], (HsBox){ 24, 54, 55, 75 }), ==,
                    704);
  g_assert_cmpuint (count_in (exported->masks[HS_MARK_CLIPPED], (HsBox){ 0, 0, 90, 45 }), ==, 0);
}

static float
few_faults (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  static const struct
  {
    int32_t x, y;
    float values[HS_N_SLOTS];
  } pixels[] = {
    { 0, 0, { -0.25f } },         { 7, 0, { -0.0f, 65504 } }, { 64, 3, { -1, INFINITY, NAN } },
    { 9, 64, { -2, -INFINITY } }, { 30, 200, { 0, 0, -3 } },  { 599, 299, { 0, 0, 0, NAN } },
    { 40, 40, { 0, 0, 0, -1 } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (pixels); i++)
    if (pixels[i].x == x && pixels[i].y == y)
      return pixels[i].values[slot];
  return 0.18f;
}

static void
assert_stop (const HsMarks *marks, guint index, HsFaultStop expected)
{
  g_assert_cmpuint (index, <, marks->fault_stops->len);

  const HsFaultStop *stop = &g_array_index (marks->fault_stops, HsFaultStop, index);
  g_assert_cmpint (stop->kind, ==, expected.kind);
  g_assert_cmpint (stop->x, ==, expected.x);
  g_assert_cmpint (stop->y, ==, expected.y);
  g_assert_true (hs_mask_get (marks->masks[stop->kind], stop->x, stop->y));
}

static void
test_few_faults (void)
{
  for (gboolean floats = FALSE; floats <= TRUE; floats++)
    {
      g_autoptr (HsMarks) marks = find (
          (Planes){ .value = few_faults, .n_slots = 4, .floats = floats, .bottom_up = floats },
          (HsMarkRecipe){ .faults = TRUE });

      g_assert_cmpuint (marks->counts[HS_MARK_NAN], ==, 2);
      g_assert_cmpuint (marks->counts[HS_MARK_INFINITE], ==, 1);
      g_assert_cmpuint (marks->counts[HS_MARK_NEGATIVE], ==, 2);
      g_assert_cmpuint (marks->fault_stops->len, ==, 5);
      assert_stop (marks, 0, (HsFaultStop){ HS_MARK_NAN, 64, 3 });
      assert_stop (marks, 1, (HsFaultStop){ HS_MARK_NAN, 599, 299 });
      assert_stop (marks, 2, (HsFaultStop){ HS_MARK_INFINITE, 9, 64 });
      assert_stop (marks, 3, (HsFaultStop){ HS_MARK_NEGATIVE, 30, 200 });
      assert_stop (marks, 4, (HsFaultStop){ HS_MARK_NEGATIVE, 0, 0 });
    }
}

/* Grain around black, a hole of NaN, one more far from it, and one deep value. */
static float
many_faults (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  if ((x >= 50 && x < 250 && y >= 20 && y < 120) || (x == 500 && y == 250))
    return NAN;
  return x == 401 && y == 77 && slot == HS_SLOT_BLUE ? -0.5f : 0.001f * grain (x, y);
}

static void
test_many_faults (void)
{
  g_autoptr (HsMarks) marks =
      find ((Planes){ .value = many_faults }, (HsMarkRecipe){ .faults = TRUE });

  g_assert_cmpuint (marks->counts[HS_MARK_NAN], ==, 20001);
  g_assert_cmpfloat_with_epsilon ((double) marks->counts[HS_MARK_NEGATIVE], 80000, 1000);
  assert_stop (marks, 0, (HsFaultStop){ HS_MARK_NAN, 50, 20 });
  assert_stop (marks, 1, (HsFaultStop){ HS_MARK_NAN, 500, 250 });
  assert_stop (marks, 2, (HsFaultStop){ HS_MARK_NEGATIVE, 401, 77 });
  g_assert_cmpuint (marks->fault_stops->len, <=, 2 + HS_NEGATIVE_STOPS);
}

static float
signed_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return slot != HS_SLOT_RED ? -0.5f : x == 3 && y == 4 ? NAN : 0.5f;
}

static void
test_chroma_and_data_may_be_negative (void)
{
  const HsMarkRecipe all = { TRUE, TRUE, TRUE };
  g_autoptr (HsMarks) chroma = find (
      (Planes){ .value = signed_value, .kind = HS_LAYER_LUMINANCE_CHROMA, .chroma_sampling = 2 },
      all);
  g_autoptr (HsMarks) normals =
      find ((Planes){ .value = signed_value, .kind = HS_LAYER_VECTOR }, all);

  g_assert_cmpuint (chroma->counts[HS_MARK_NEGATIVE], ==, 0);
  g_assert_cmpuint (chroma->counts[HS_MARK_NAN], ==, 1);
  g_assert_cmpuint (chroma->counts[HS_MARK_SHARP], ==, 0);
  g_assert_cmpuint (normals->counts[HS_MARK_NAN], ==, 1);
  g_assert_null (normals->masks[HS_MARK_NEGATIVE]);
  g_assert_null (normals->masks[HS_MARK_SHARP]);
  g_assert_null (normals->masks[HS_MARK_CLIPPED]);
}

static float
nan_value (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return NAN;
}

static void
test_tiny_pictures (void)
{
  for (int32_t width = 1; width <= 71; width += 7)
    for (int32_t height = 1; height <= 8; height++)
      {
        g_autoptr (HsPicture) picture =
            planes_make_picture ((Planes){ { 0, 0, width - 1, height - 1 }, nan_value });
        g_autoptr (HsMarks) marks = hs_marks_new (picture, &(HsMarkRecipe){ TRUE, TRUE, TRUE });

        g_assert_cmpuint (marks->counts[HS_MARK_NAN], ==, (uint64_t) width * height);
        g_assert_cmpuint (marks->counts[HS_MARK_SHARP] + marks->counts[HS_MARK_CLIPPED], ==, 0);
      }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/analysis/peaking/marks-the-edge", test_peaking_marks_the_edge);
  g_test_add_func ("/analysis/peaking/sensitivity", test_peaking_sensitivity);
  g_test_add_func ("/analysis/peaking/ignores-exposure", test_peaking_ignores_exposure);
  g_test_add_func ("/analysis/peaking/ignores-grain", test_peaking_ignores_grain);
  g_test_add_func ("/analysis/peaking/missing-pixels", test_missing_pixels_have_no_edges);
  g_test_add_func ("/analysis/clipping/finds-the-level", test_clipping_finds_the_level);
  g_test_add_func ("/analysis/clipping/only-bright", test_clipping_spares_what_is_only_bright);
  g_test_add_func ("/analysis/clipping/sensor", test_sensor_clipping);
  g_test_add_func ("/analysis/faults/few", test_few_faults);
  g_test_add_func ("/analysis/faults/many", test_many_faults);
  g_test_add_func ("/analysis/faults/chroma-and-data", test_chroma_and_data_may_be_negative);
  g_test_add_func ("/analysis/marks/tiny-pictures", test_tiny_pictures);
  return g_test_run ();
}
