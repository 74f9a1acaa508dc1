#include "base/cpu.h"
#include "base/half.h"
#include "image/geometry.h"
#include "image/planes.h"
#include "support/support.h"

#include <math.h>

static float
ramp (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return (float) (x + 8 * y + 100 * (int32_t) slot);
}

static void
test_reduces_to_means (void)
{
  for (int32_t variant = 0; variant < 4; variant++)
    {
      g_autoptr (HsPicture) picture = planes_make_picture (
          (Planes){ { -2, 3, 34, 72 }, ramp, .floats = variant % 2, .bottom_up = variant / 2 });
      const HsPlane *half = &picture->levels[1][HS_SLOT_GREEN];

      g_assert_cmpuint (picture->n_levels, ==, 8);
      g_assert_cmpint (picture->levels[7][HS_SLOT_RED].height, ==, 1);
      g_assert_null (picture->levels[1][HS_SLOT_ALPHA].data);
      g_assert_cmpint (half->width, ==, 19);
      g_assert_cmpint (half->height, ==, 35);
      for (int32_t y = 0; y < half->height; y++)
        for (int32_t x = 0; x < half->width; x++)
          g_assert_cmpfloat (hs_plane_value (half, x, y), ==,
                             MIN (2 * x + 0.5, 36) + 8 * (2 * y + 0.5) + 100);
    }
}

static float
from_square (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return ((const float *) data)[2 * y + x];
}

static double
mean_of (const float square[4])
{
  g_autoptr (HsPicture) picture =
      planes_make_picture ((Planes){ { 0, 0, 1, 1 }, from_square, square, .floats = TRUE });
  return hs_plane_value (&picture->levels[1][HS_SLOT_RED], 0, 0);
}

static void
test_leaves_nan_out_of_means (void)
{
  g_assert_cmpfloat (mean_of ((float[]){ NAN, 1, -INFINITY, 2 }), ==, 1.5);
  g_assert_cmpfloat (mean_of ((float[]){ FLT_MAX, FLT_MAX, FLT_MAX, FLT_MAX }), ==, FLT_MAX);
  g_assert_cmpfloat (mean_of ((float[]){ INFINITY, INFINITY, INFINITY, INFINITY }), ==, INFINITY);
  g_assert_true (isnan (mean_of ((float[]){ NAN, NAN, NAN, NAN })));
}

static float
any_half (int32_t x, int32_t y, HsSlot slot, const void *data)
{
  return hs_half_to_float ((uint16_t) g_test_rand_int ());
}

static void
test_twins_agree (void)
{
  const HsLayerView view = { 0, { "R" } };

  if (hs_cpu_supported () == HS_CPU_C)
    {
      g_test_skip ("this processor has no AVX2");
      return;
    }
  for (int32_t width = 1; width < 100; width++)
    {
      hs_cpu_force (HS_CPU_C);
      g_autoptr (HsPicture) plain =
          planes_make_picture ((Planes){ { 1, 1, width, 201 }, any_half, .n_slots = 1 });
      hs_cpu_force (HS_CPU_AVX2);
      g_autoptr (HsPicture) vector = hs_picture_new (plain->frame, HS_LAYER_RGB, &view, NULL);

      for (uint32_t level = 1; level < plain->n_levels; level++)
        for (int32_t y = 0; y < plain->levels[level][0].height; y++)
          {
            const size_t size = (size_t) plain->levels[level][0].width * sizeof (uint16_t);
            g_assert_cmpmem (hs_plane_row (&plain->levels[level][0], y), size,
                             hs_plane_row (&vector->levels[level][0], y), size);
          }
    }
}

static void
test_interpolates_chroma (void)
{
  g_autoptr (HsPicture) picture = planes_make_picture (
      (Planes){ { -4, 2, 3, 7 }, ramp, .kind = HS_LAYER_LUMINANCE_CHROMA, .chroma_sampling = 2 });

  for (int32_t y = 0; y < 6; y++)
    for (int32_t x = 0; x < 8; x++)
      g_assert_cmpfloat (hs_plane_value (&picture->levels[0][HS_SLOT_BLUE], x, y), ==,
                         (x + 8 * y) * (MIN (x, 6) / 2.0 + 8 * MIN (y, 4) / 2.0 + 200));

  const HsNumberText stored = hs_picture_stored_text (picture, HS_SLOT_BLUE, -1, 5);
  g_assert_cmpstr (stored.text, ==, "209");
}

static void
test_converts_integers (void)
{
  g_autoptr (HsFrame) frame = hs_frame_new ((HsBox){ 0, 0, 1, 0 });

  hs_frame_add_plane (frame, &(HsChannel){ "id", HS_SAMPLE_UINT, 2, 1 });
  frame->buffer = hs_planes_allocate (frame->planes, 1, NULL);
  *(uint32_t *) hs_plane_row (frame->planes, 0) = UINT32_MAX;

  g_autoptr (HsPicture) picture =
      hs_picture_new (frame, HS_LAYER_SCALAR, &(HsLayerView){ 0, { "id" } }, NULL);
  const HsNumberText stored = hs_picture_stored_text (picture, HS_SLOT_RED, 1, 0);
  g_assert_cmpfloat (hs_plane_value (&picture->levels[0][HS_SLOT_RED], 1, 0), ==, 0x1p32);
  g_assert_cmpstr (stored.text, ==, "4294967295");
}

static void
set_box (HsAttributes *attributes, const char *name, HsBox box)
{
  hs_attributes_set (attributes, hs_attribute_new_typed (name, HS_TYPE_BOX2I, &box, sizeof box));
}

static void
test_geometry_follows_attributes (void)
{
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  const HsPart part = { .data_window = { 1, 2, 30, 40 } };

  set_box (attributes, "displayWindow", (HsBox){ 0, 0, 9, 9 });
  set_box (attributes, "left.displayWindow", (HsBox){ 4, 0, 13, 9 });
  hs_attributes_set (attributes, hs_attribute_new_float ("pixelAspectRatio", 2));
  hs_attributes_set (attributes, hs_attribute_new_float ("imageRotation", -3));
  for (gboolean left = FALSE; left <= TRUE; left++)
    {
      const HsGeometry geometry = hs_geometry_new (&part, attributes, left);
      g_assert_cmpint (geometry.display_window.x_min, ==, left ? 4 : 0);
      g_assert_cmpfloat (geometry.pixel_aspect, ==, 2);
      g_assert_cmpfloat (geometry.rotation, ==, -3);
    }

  set_box (attributes, "displayWindow", (HsBox){ 5, 0, 4, 9 });
  hs_attributes_set (attributes, hs_attribute_new_float ("pixelAspectRatio", 0));
  hs_attributes_set (attributes, hs_attribute_new_float ("imageRotation", NAN));
  const HsGeometry plain = hs_geometry_new (&part, attributes, FALSE);
  g_assert_true (hs_box_equal (plain.display_window, part.data_window));
  g_assert_cmpfloat (plain.pixel_aspect, ==, 1);
  g_assert_cmpfloat (plain.rotation, ==, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/image/picture/reduces-to-means", test_reduces_to_means);
  g_test_add_func ("/image/picture/leaves-nan-out-of-means", test_leaves_nan_out_of_means);
  g_test_add_func ("/image/picture/twins-agree", test_twins_agree);
  g_test_add_func ("/image/picture/interpolates-chroma", test_interpolates_chroma);
  g_test_add_func ("/image/picture/converts-integers", test_converts_integers);
  g_test_add_func ("/image/geometry/follows-attributes", test_geometry_follows_attributes);
  return g_test_run ();
}
