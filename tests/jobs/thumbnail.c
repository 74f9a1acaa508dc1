#include "jobs/thumbnail.h"
#include "arriraw/ari-builder.h"
#include "support/exr-builder.h"

#include <math.h>

/* The ACES SDR view of OpenColorIO, on an sRGB display. */
#define BLACK 0x000000
#define GREY 0x5b5b5b  /* 0.18 */
#define LIGHT 0xcfcfcf /* 1 */
#define RED 0xa72320   /* 0.30, 0.10, 0.05 */
#define WHITE 0xffffff

static HsThumbnail *
thumbnail_of (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_document_open (path, &error);
  g_assert_no_error (error);

  HsThumbnail *thumbnail = hs_thumbnail_new (document, 40, 40, NULL, &error);
  g_assert_no_error (error);
  return thumbnail;
}

static HsThumbnail *
build (const BuilderSpec *spec)
{
  g_autofree char *path = builder_write ("a.exr", spec);
  return thumbnail_of (path);
}

static const uint8_t *
pixel_at (const HsThumbnail *thumbnail, int32_t x, int32_t y)
{
  return (const uint8_t *) g_bytes_get_data (thumbnail->pixels, NULL)
         + 3 * (y * thumbnail->width + x);
}

static void
assert_pixel (const HsThumbnail *thumbnail, int32_t x, int32_t y, int32_t expected)
{
  for (int32_t i = 0; i < 3; i++)
    g_assert_cmpfloat_with_epsilon (pixel_at (thumbnail, x, y)[i], expected >> (16 - 8 * i) & 255,
                                    1.5);
}

/* Of 400 × 200. */
static float
quarters (const char *channel, int32_t x, int32_t y)
{
  if (x < 200 && y < 100)
    return channel[0] == 'R' ? 0.30f : channel[0] == 'G' ? 0.10f : 0.05f;
  return y < 100 ? 1 : 0.18f;
}

static void
test_view (void)
{
  g_autoptr (HsThumbnail) thumbnail =
      build (&(BuilderSpec){ { 0, 0, 399, 199 }, .pixel = quarters, .channels = "A B G R" });

  g_assert_cmpint (thumbnail->width, ==, 40);
  g_assert_cmpint (thumbnail->height, ==, 20);
  g_assert_null (thumbnail->damage);
  assert_pixel (thumbnail, 0, 0, RED);
  assert_pixel (thumbnail, 39, 0, LIGHT);
  assert_pixel (thumbnail, 39, 19, GREY);
}

static void
test_windows (void)
{
  g_autoptr (HsThumbnail) thumbnail = build (&(BuilderSpec){ { -100, 50, 299, 199 },
                                                             &(HsBox){ 100, 0, 499, 99 },
                                                             .pixel = quarters,
                                                             .pixel_aspect = 0.5f });

  g_assert_cmpint (thumbnail->width, ==, 40);
  g_assert_cmpint (thumbnail->height, ==, 20);
  assert_pixel (thumbnail, 0, 9, BLACK);
  assert_pixel (thumbnail, 0, 10, RED);
  assert_pixel (thumbnail, 19, 19, LIGHT);
  assert_pixel (thumbnail, 20, 19, BLACK);
}

static void
test_rotation (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  builder_add_attribute (attributes, "imageRotation", "float", &(float){ 90 }, 4);
  g_autoptr (HsThumbnail) thumbnail =
      build (&(BuilderSpec){ { 0, 0, 399, 199 }, .pixel = quarters, .attributes = attributes });

  g_assert_cmpint (thumbnail->width, ==, 20);
  assert_pixel (thumbnail, 18, 1, RED);
  assert_pixel (thumbnail, 18, 38, LIGHT);
}

static float
not_finite (const char *channel, int32_t x, int32_t y)
{
  static const float bands[] = { NAN, INFINITY, -INFINITY };
  return y < 300 ? bands[y / 100] : (x + y) % 2 == 0 ? NAN : 0.18f;
}

static void
test_not_finite (void)
{
  g_autoptr (HsThumbnail) thumbnail =
      build (&(BuilderSpec){ { 0, 0, 399, 399 }, .pixel = not_finite });

  assert_pixel (thumbnail, 5, 5, BLACK);
  assert_pixel (thumbnail, 5, 15, WHITE);
  assert_pixel (thumbnail, 5, 25, BLACK);
  assert_pixel (thumbnail, 5, 35, GREY);
}

static void
test_one_channel (void)
{
  g_autoptr (HsThumbnail) grey = build (
      &(BuilderSpec){ { 300, 100, 300, 100 }, .pixel = quarters, .channels = "Y", .plain = TRUE });
  g_autoptr (HsThumbnail) depth = build (
      &(BuilderSpec){ { 300, 100, 300, 100 }, .pixel = quarters, .channels = "Z", .plain = TRUE });

  assert_pixel (grey, 39, 39, GREY);
  assert_pixel (depth, 0, 0, 0x2e2e2e); /* 0.18 × 255 */
}

static uint32_t
bright_corner (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return x < 32 && y < 32 ? 3000 : 256;
}

static void
test_flips (void)
{
  for (int32_t flip = 0; flip < 4; flip++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 64, 64, bright_corner });
      ari_put_u32 (file, 0x0c8, (uint32_t) flip);
      g_autofree char *path = support_write ("a.ari", file->data, file->len);
      g_autoptr (HsThumbnail) thumbnail = thumbnail_of (path);

      for (int32_t corner = 0; corner < 4; corner++)
        g_assert_cmpint (pixel_at (thumbnail, corner & 1 ? 35 : 5, corner & 2 ? 35 : 5)[1] > 128,
                         ==, corner == flip);
    }
}

/* OpenEXR's samples hold one picture in three encodings. */
static void
test_input_colour (void)
{
  static const char *const others[] = { "openexr/Chromaticities/XYZ.exr",
                                        "openexr/Chromaticities/Rec709_YC.exr" };
  g_autofree char *path = support_sample ("openexr/Chromaticities/Rec709.exr");
  if (path == NULL)
    return;

  g_autoptr (HsThumbnail) expected = thumbnail_of (path);
  for (size_t i = 0; i < G_N_ELEMENTS (others); i++)
    {
      g_autofree char *other = support_sample (others[i]);
      g_autoptr (HsThumbnail) thumbnail = thumbnail_of (other);
      const size_t size = g_bytes_get_size (expected->pixels);
      double sum = 0;

      for (size_t k = 0; k < size; k++)
        sum += abs (pixel_at (thumbnail, 0, 0)[k] - pixel_at (expected, 0, 0)[k]);
      g_test_message ("%s differs by %g", others[i], sum / (double) size);
      g_assert_cmpfloat (sum / (double) size, <, 2);
    }
}

static void
test_cut_short (void)
{
  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { 0, 0, 399, 199 }, .pixel = quarters });
  g_autofree char *path = support_write ("a.exr", file->data, file->len / 2);
  g_autoptr (HsThumbnail) thumbnail = thumbnail_of (path);

  g_assert_nonnull (thumbnail->damage);
  assert_pixel (thumbnail, 0, 0, RED);
  assert_pixel (thumbnail, 0, 19, BLACK);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/jobs/thumbnail/aces-sdr-view", test_view);
  g_test_add_func ("/jobs/thumbnail/windows-and-aspect", test_windows);
  g_test_add_func ("/jobs/thumbnail/rotation", test_rotation);
  g_test_add_func ("/jobs/thumbnail/nan-and-infinity", test_not_finite);
  g_test_add_func ("/jobs/thumbnail/one-channel", test_one_channel);
  g_test_add_func ("/jobs/thumbnail/flips", test_flips);
  g_test_add_func ("/jobs/thumbnail/input-colour", test_input_colour);
  g_test_add_func ("/jobs/thumbnail/cut-short", test_cut_short);
  return g_test_run ();
}
