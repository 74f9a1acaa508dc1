/* Makes a mosaic of each sample photograph, and measures how near Halfstop and LibRaw come to it.
 */

#include "arriraw/ari-builder.h"
#include "clip/document.h"

#include <math.h>

enum
{
  BORDER = 8,    /* left out of the measure, since LibRaw treats it more simply */
  WHITE = 16384, /* linear counts above black: two stops under the sensor's clip */
  BLACK = 256,
};

static const char *const photographs[] = {
  "aces/carrots.exr",
  "openexr/ScanLines/Cannon.exr",
  "openexr/ScanLines/MtTamWest.exr",
  "openexr/ScanLines/CandleGlass.exr",
  "openexr/Tiles/GoldenGate.exr",
  "openexr/Chromaticities/Rec709.exr",
  "openexr/MultiView/Adjuster.exr",
};

/* Linear RGB, with white at 1. */
typedef struct
{
  int32_t width;
  int32_t height;
  float *rgb;
} Image;

static float *
sample_of (const Image *image, int32_t x, int32_t y, int32_t colour)
{
  return &image->rgb[((ptrdiff_t) y * image->width + x) * 3 + colour];
}

static Image
image_from_frame (const HsFrame *frame, double scale)
{
  static const char *const names[] = { "R", "G", "B" };
  Image image = { frame->planes[0].width / 8 * 8, frame->planes[0].height / 2 * 2 };

  image.rgb = g_new0 (float, (size_t) image.width *(size_t) image.height * 3);
  for (int32_t colour = 0; colour < 3; colour++)
    {
      const HsPlane *plane = &frame->planes[hs_frame_find (frame, names[colour])];
      for (int32_t y = 0; y < image.height; y++)
        for (int32_t x = 0; x < image.width; x++)
          *sample_of (&image, x, y, colour) =
              (float) fmin (fmax (hs_plane_value (plane, x, y) * scale, 0), 1);
    }
  return image;
}

static uint32_t
code_of (const void *image, int32_t x, int32_t y, int32_t colour)
{
  return ari_encode (BLACK + *sample_of (image, x, y, colour) * WHITE);
}

/* With unit gains, and the matrix that undoes the one to ACES, the result is sensor RGB. */
static Ari *
open_mosaic (const Image *truth)
{
  g_autoptr (GByteArray) file =
      ari_build (&(AriSpec){ truth->width, truth->height, code_of, truth });

  ari_put (file, 0x064, (const float[]){ 1, 1, 1 }, 12);
  ari_put (file, 0x080, ari_to_sensor, sizeof ari_to_sensor);
  return ari_open (file);
}

/* LibRaw does not linearise ARRIRAW, so it gets the same photosites as a DNG, raised to @power. */
static char *
write_dng (const Ari *ari, const Image *truth, double power)
{
  enum
  {
    BYTE = 1,
    SHORT = 3,
    LONG = 4,
    DATA_OFFSET = 256
  };
  const uint32_t width = (uint32_t) truth->width, height = (uint32_t) truth->height;
  const uint32_t tags[][4] = {
    { 256, LONG, 1, width },
    { 257, LONG, 1, height },
    { 258, SHORT, 1, 16 },
    { 259, SHORT, 1, 1 },
    { 262, SHORT, 1, 32803 },
    { 273, LONG, 1, DATA_OFFSET },
    { 277, SHORT, 1, 1 },
    { 279, LONG, 1, width * height * 2 },
    { 33421, SHORT, 2, 0x00020002 },
    { 33422, BYTE, 4, 0x01020001 },
    { 50706, BYTE, 4, 0x0401 },
    { 50717, LONG, 1, 65535 },
  };
  g_autoptr (GByteArray) file = g_byte_array_new ();

  g_byte_array_append (file, (const uint8_t *) "II*\0\x08\0\0\0", 8);
  hs_append_unsigned (file, G_N_ELEMENTS (tags), 2);
  for (size_t i = 0; i < 4 * G_N_ELEMENTS (tags); i++)
    hs_append_unsigned (file, tags[i / 4][i % 4], i % 4 < 2 ? 2 : 4);
  while (file->len < DATA_OFFSET)
    hs_append_unsigned (file, 0, 1);

  const HsPlane *photosites = &ari->frame->planes[hs_frame_find (ari->frame, "photosites")];
  for (int32_t y = 0; y < truth->height; y++)
    for (int32_t x = 0; x < truth->width; x++)
      hs_append_unsigned (
          file,
          (uint64_t) lround (
              65535 * pow (fmin ((hs_plane_value (photosites, x, y) - BLACK) / WHITE, 1), power)),
          2);
  return support_write ("mosaic.dng", file->data, file->len);
}

static Image
develop_with_libraw (const Ari *ari, const Image *truth, double power)
{
  g_autofree char *path = write_dng (ari, truth, power);
  g_autofree char *output = g_strconcat (path, ".ppm", NULL);
  g_autoptr (SupportRun) run = support_run ("dcraw_emu", "-q", "3", "-4", "-o", "0", "-c", "0",
                                            "-r", "1", "1", "1", "1", path, NULL);
  const size_t count = (size_t) truth->width * (size_t) truth->height * 3;
  Image image = { truth->width, truth->height, g_new0 (float, count) };

  g_assert_cmpint (run->status, ==, 0);
  g_assert_cmpstr (run->err, ==, "");

  g_autoptr (GBytes) ppm = support_read (output);
  g_assert_cmpuint (g_bytes_get_size (ppm), >, 2 * count);

  const uint8_t *bytes =
      (const uint8_t *) g_bytes_get_data (ppm, NULL) + g_bytes_get_size (ppm) - 2 * count;
  for (size_t i = 0; i < count; i++)
    image.rgb[i] = (float) pow ((bytes[2 * i] << 8 | bytes[2 * i + 1]) / 65535.0, 1 / power);
  return image;
}

static double
to_srgb (double value)
{
  return value <= 0.0031308 ? 12.92 * value : 1.055 * pow (value, 1 / 2.4) - 0.055;
}

/* Over all three colours, on the sRGB curve. Frees @result. */
static double
psnr (const Image *truth, Image result)
{
  double sum = 0;

  for (int32_t y = BORDER; y < truth->height - BORDER; y++)
    for (int32_t x = BORDER; x < truth->width - BORDER; x++)
      for (int32_t colour = 0; colour < 3; colour++)
        sum += pow (to_srgb (*sample_of (truth, x, y, colour))
                        - to_srgb (*sample_of (&result, x, y, colour)),
                    2);
  g_free (result.rgb);
  return -10 * log10 (sum / (3.0 * (truth->width - 2 * BORDER) * (truth->height - 2 * BORDER)));
}

static void
bench_photograph (const void *name)
{
  g_autofree char *peer = g_find_program_in_path ("dcraw_emu");
  g_autofree char *path = support_sample (name);

  if (peer == NULL)
    g_test_skip ("LibRaw's dcraw_emu is not installed");
  if (peer == NULL || path == NULL)
    return;

  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  const Image truth = image_from_frame (frame, 1);
  g_autoptr (Ari) ari = open_mosaic (&truth);
  const double ours =
      psnr (&truth, image_from_frame (ari->frame, 65535 / (WHITE * 0.18 * 800 / 4)));
  const double linear = psnr (&truth, develop_with_libraw (ari, &truth, 1));
  const double rooted = psnr (&truth, develop_with_libraw (ari, &truth, 0.5));

  g_test_message (
      "%s: Halfstop %.2f dB; LibRaw's AHD %.2f dB, or %.2f dB given square roots; lead %+.2f dB",
      (const char *) name, ours, linear, rooted, ours - fmax (linear, rooted));
  if (ours < fmax (linear, rooted))
    g_test_fail ();
  g_free (truth.rgb);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (photographs); i++)
    {
      g_autofree char *name = g_strconcat ("/bench/demosaic", strrchr (photographs[i], '/'), NULL);
      g_test_add_data_func (name, photographs[i], bench_photograph);
    }
  return g_test_run ();
}
