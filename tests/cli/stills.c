#include "app/look-files.h"
#include "cli/run.h"
#include "color/oracle.h"
#include "mxf/mxf-builder.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <math.h>

#define WIDTH 70
#define HEIGHT 40

#define TO_ACESCCT "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1, direction: inverse}\n"
#define FROM_ACESCCT "!<BuiltinTransform> {style: ACEScct_to_ACES2065-1}\n"
#define VIEW                                                                                       \
  "!<BuiltinTransform> {style: ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-VIDEO_1.0}\n"         \
  "!<BuiltinTransform> {style: DISPLAY - CIE-XYZ-D65_to_sRGB}\n"
#define CDL                                                                                        \
  "!<CDLTransform> {slope: [1.1, 0.9, 1.05], offset: [0.02, -0.01, 0], power: [0.9, 1.1, 1], "     \
  "sat: 0.8}\n"

static int32_t
index_of (const char *channel)
{
  return (int32_t) (strchr ("RGB", channel[strlen (channel) - 1]) - "RGB");
}

/* Twelve stops of many hues, exact as halves. The left eye is a stop darker. */
static float
chart (const char *channel, int32_t x, int32_t y)
{
  const int32_t step = abs (x * 3 + y * (index_of (channel) * 2 + 1) + index_of (channel) * 5) % 16;
  return ldexpf (1 + (float) step / 4, abs (x) / 6 - 9 - (channel[0] == 'l'));
}

static float
grey (const char *channel, int32_t x, int32_t y)
{
  return 0.18f;
}

static void
write_chart (const char *name, BuilderSpec spec)
{
  spec.data_window = (HsBox){ 0, 0, WIDTH - 1, HEIGHT - 1 };
  spec.pixel = chart;
  g_free (builder_write (name, &spec));
}

static void
write_text (const char *name, const char *text)
{
  g_free (support_write (name, text, strlen (text)));
}

static gboolean
exists (const char *name)
{
  g_autofree char *path = support_path (name);
  return g_file_test (path, G_FILE_TEST_EXISTS);
}

static GdkPixbuf *
load (const char *name, const char *type)
{
  g_autofree char *path = support_path (name);
  g_autoptr (GBytes) bytes = support_read (path);
  g_autoptr (GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type (type, NULL);

  g_assert_true (gdk_pixbuf_loader_write_bytes (loader, bytes, NULL));
  g_assert_true (gdk_pixbuf_loader_close (loader, NULL));
  return g_object_ref (gdk_pixbuf_loader_get_pixbuf (loader));
}

/* Converts in.exr, and checks the size. */
static GdkPixbuf *
still (const char *flags, int32_t width, int32_t height)
{
  g_autofree char *arguments = g_strconcat ("convert --force in.exr out.png ", flags, NULL);

  cli_expect (0, arguments, "");

  GdkPixbuf *picture = load ("out.png", "png");
  g_assert_cmpint (gdk_pixbuf_get_width (picture), ==, width);
  g_assert_cmpint (gdk_pixbuf_get_height (picture), ==, height);
  return picture;
}

static const uint8_t *
at (const GdkPixbuf *picture, int32_t x, int32_t y)
{
  return gdk_pixbuf_read_pixels (picture) + (ptrdiff_t) y * gdk_pixbuf_get_rowstride (picture)
         + (ptrdiff_t) x * gdk_pixbuf_get_n_channels (picture);
}

/* The chart times @gain, through @steps, lies in @picture from column @left on. */
static void
assert_chart (const GdkPixbuf *picture, int32_t left, float gain, const char *steps)
{
  static float rgb[HEIGHT * WIDTH * 3];

  for (int32_t i = 0; i < HEIGHT * WIDTH * 3; i++)
    rgb[i] = gain * chart ((const char[]){ "RGB"[i % 3], 0 }, i / 3 % WIDTH, i / 3 / WIDTH);
  oracle_apply_steps (steps, rgb, (size_t) HEIGHT * WIDTH);
  for (int32_t i = 0; i < HEIGHT * WIDTH * 3; i++)
    {
      const uint8_t code = at (picture, left + i / 3 % WIDTH, i / 3 / WIDTH)[i % 3];
      g_assert_cmpfloat_with_epsilon (code, rgb[i] * 255, 0.6);
    }
}

static void
assert_converts (const char *flags, float gain, const char *steps)
{
  g_autoptr (GdkPixbuf) picture = still (flags, WIDTH, HEIGHT);
  assert_chart (picture, 0, gain, steps);
}

/* Each output is a curve of its own input, with a little of the next. Returns the oracle's step. */
static char *
write_cube (void)
{
  enum
  {
    SIZE = 9
  };
  g_autoptr (GString) text = g_string_new ("LUT_3D_SIZE 9\n");

  for (int32_t i = 0; i < SIZE * SIZE * SIZE; i++)
    {
      const int32_t in[] = { i % SIZE, i / SIZE % SIZE, i / SIZE / SIZE };
      for (size_t c = 0; c < 3; c++)
        g_string_append_printf (text, "0.%03d%c", in[c] * (80 + 3 * in[c]) + 15 * in[(c + 1) % 3],
                                c < 2 ? ' ' : '\n');
    }

  g_autofree char *path = support_write ("show.CUBE", text->str, text->len);
  return g_strdup_printf ("!<FileTransform> {src: \"%s\", interpolation: tetrahedral}\n", path);
}

static void
test_looks (void)
{
  g_autofree char *lut = write_cube ();
  g_autofree char *as_look = g_strconcat (TO_ACESCCT, lut, FROM_ACESCCT VIEW, NULL);
  g_autofree char *as_display = g_strconcat (TO_ACESCCT CDL, lut, NULL);

  write_chart ("in.exr", (BuilderSpec){ 0 });
  write_text ("day.ccc",
              "<ColorCorrectionCollection><ColorCorrection "
              "id=\"one\"><SatNode><Saturation>0</Saturation></SatNode></ColorCorrection>\r\n"
              "<ColorCorrection id=\"two\"><SOPNode><Slope>1.1 0.9 1.05</Slope><Offset>0.02 -0.01 "
              "0</Offset>"
              "<Power>0.9 1.1 "
              "1</Power></SOPNode><SatNode><Saturation>0.8</Saturation></SatNode></"
              "ColorCorrection></ColorCorrectionCollection>");
  assert_converts ("", 1, VIEW);
  assert_converts ("--exposure -1,5", exp2f (-1.5f), VIEW);
  assert_converts ("--view log", 1, TO_ACESCCT);
  assert_converts ("--cdl day.ccc --cdl-id two --exposure 1", 2, TO_ACESCCT CDL FROM_ACESCCT VIEW);
  assert_converts ("--lut show.CUBE", 1, as_look);
  assert_converts ("--cdl day.ccc --cdl-id two --lut show.CUBE --lut-role display", 1, as_display);
}

static void
test_config (void)
{
  write_chart ("in.exr", (BuilderSpec){ 0 });
  write_text ("show.ocio", "ocio_profile_version: 2\n"
                           "roles: {default: ACES2065-1, aces_interchange: ACES2065-1}\n"
                           "displays:\n  Cart:\n    - !<View> {name: Flat, colorspace: "
                           "ACES2065-1}\n    - !<View> {name: Half, colorspace: half}\n"
                           "looks:\n  - !<Look> {name: lift, process_space: ACES2065-1, transform: "
                           "!<MatrixTransform> {offset: [0.1, 0.1, 0.1, 0]}}\n"
                           "colorspaces:\n  - !<ColorSpace> {name: ACES2065-1}\n"
                           "  - !<ColorSpace> {name: half, from_scene_reference: "
                           "!<ExponentTransform> {value: [0.5, 0.5, 0.5, 1]}}\n");
  assert_converts ("--ocio-config show.ocio --view Half --look lift", 1,
                   "!<MatrixTransform> {offset: [0.1, 0.1, 0.1, 0]}\n!<ExponentTransform> {value: "
                   "[0.5, 0.5, 0.5, 1]}\n");
  cli_expect (2, "convert in.exr x.png --ocio-config show.ocio --view Whole",
              "Flat, Half, not “Whole”");
}

static void
test_names_in_any_case (void)
{
  static const char twice[] = "!<CDLTransform> {slope: [2, 2, 2]}\n";

  write_chart ("in.exr", (BuilderSpec){ 0 });
  write_text ("c.ocio", NAMESAKE_CONFIG);
  assert_converts ("--view ACES-SDR --display sRGB", 1, VIEW);
  assert_converts ("--ocio-config c.ocio --display sRGB", 1, twice);
  assert_converts ("--ocio-config c.ocio --view Log", 1, twice);
  g_setenv ("OCIO", "c.ocio", TRUE);
  assert_converts ("--display sRGB", 1, VIEW);
  assert_converts ("--view Log", 1, TO_ACESCCT);
  assert_converts ("--view Film --display sRGB", 1, twice);
  g_unsetenv ("OCIO");
}

static void
test_geometry (void)
{
  g_autoptr (GByteArray) turned = g_byte_array_new ();

  write_chart ("in.exr", (BuilderSpec){ 0 });
  g_autoptr (GdkPixbuf) whole = still ("", WIDTH, HEIGHT);

  write_chart ("in.exr", (BuilderSpec){ .display_window = &(HsBox){ 50, -2, 79, 17 } });
  g_autoptr (GdkPixbuf) cropped = still ("", 30, 20);
  for (int32_t i = 0; i < 30 * 20; i++)
    {
      const int32_t x = i % 30, y = i / 30;
      const uint8_t *expected =
          x < 20 && y >= 2 ? at (whole, x + 50, y - 2) : (const uint8_t *) "\0\0";
      g_assert_cmpmem (at (cropped, x, y), 3, expected, 3);
    }

  builder_add_attribute (turned, "imageRotation", "float", &(float){ 90 }, 4);
  write_chart ("in.exr", (BuilderSpec){ .attributes = turned });
  g_autoptr (GdkPixbuf) upright = still ("", HEIGHT, WIDTH);
  for (int32_t i = 0; i < WIDTH * HEIGHT * 3; i++)
    g_assert_cmpint (abs (at (upright, HEIGHT - 1 - i / 3 / WIDTH, i / 3 % WIDTH)[i % 3]
                          - at (whole, i / 3 % WIDTH, i / 3 / WIDTH)[i % 3]),
                     <=, 1);
}

/* ACES 0.18 is 91 in sRGB, up to the last row and column. */
static void
test_sizes (void)
{
  static const struct
  {
    const char *flags;
    int32_t width, height;
  } cases[] = {
    { "", 202, 57 },
    { "--desqueeze 1.3x", 131, 57 },
    { "--desqueeze 4:3", 135, 57 },
    { "--desqueeze 3:1", 303, 57 },
    { "--desqueeze x3", 303, 57 },
    { "--desqueeze 0,5", 101, 114 },
    { "--size 33%", 67, 19 },
    { "--size 50", 50, 14 },
    { "--size x200", 709, 200 },
    { "--size 1000×19", 67, 19 },
    { "--size 1", 1, 1 },
  };

  g_free (builder_write ("in.exr",
                         &(BuilderSpec){ { -3, 5, 97, 61 }, .pixel = grey, .pixel_aspect = 2 }));
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GdkPixbuf) picture = still (cases[i].flags, cases[i].width, cases[i].height);
      for (int32_t n = 0; n < cases[i].width * cases[i].height; n++)
        g_assert_cmpmem (at (picture, n % cases[i].width, n / cases[i].width), 3, "\x5b\x5b\x5b",
                         3);
    }
  cli_expect (2, "convert in.exr x.png --size 32000", "past the limit");
}

static float
columns (const char *channel, int32_t x, int32_t y)
{
  return (float) (x & 1);
}

static float
rows (const char *channel, int32_t x, int32_t y)
{
  return (float) (y & 1);
}

static void
test_anamorphic_detail (void)
{
  g_autoptr (GByteArray) turned = g_byte_array_new ();
  BuilderSpec spec = { { 0, 0, 63, 31 }, .pixel = columns, .pixel_aspect = 2 };

  g_free (builder_write ("in.exr", &spec));
  g_autoptr (GdkPixbuf) kept = still ("--view raw --size 50%", 64, 16);
  builder_add_attribute (turned, "imageRotation", "float", &(float){ 90 }, 4);
  spec.attributes = turned;
  g_free (builder_write ("in.exr", &spec));
  g_autoptr (GdkPixbuf) on_its_side = still ("--view raw --size 50%", 16, 64);
  g_free (builder_write ("in.exr", &(BuilderSpec){ { 0, 0, 63, 31 }, .pixel = rows }));
  g_autoptr (GdkPixbuf) averaged = still ("--view raw --desqueeze 4 --size 25%", 64, 8);
  g_autoptr (GdkPixbuf) tall = still ("--view raw --desqueeze 0.5 --size 50%", 32, 32);

  for (int32_t i = 0; i < 64; i++)
    {
      g_assert_cmpint (at (kept, i, i / 4)[0], ==, i % 2 * 255);
      g_assert_cmpint (at (on_its_side, i / 4, i)[0], ==, i % 2 * 255);
      g_assert_cmpint (at (averaged, i, i / 8)[0], ==, 128);
      g_assert_cmpint (at (tall, i / 2, i / 2)[0], ==, i / 2 % 2 * 255);
    }
}

/* From 0 to 1 within 5 to 64, and glaring around that. */
static float
framed_noise (const char *channel, int32_t x, int32_t y)
{
  return MIN (x, y) < 5 || MAX (x, y) > 64
             ? 50000
             : (float) ((x * x * 7 + y * y * 3 + x * y + index_of (channel) * 5) % 17) / 16;
}

/* Enlarging without a filter first makes each of the still's pixels a whole block for oiiotool. */
static void
test_reduces_the_display_window (void)
{
  static const int32_t sizes[] = { 45, 30, 18, 15, 7, 1 };
  g_autofree char *folder = support_path (".");

  g_free (builder_write (
      "in.exr",
      &(BuilderSpec){ { -2, 0, 73, 73 }, &(HsBox){ 5, 5, 64, 64 }, .pixel = framed_noise }));
  for (size_t n = 0; n < G_N_ELEMENTS (sizes); n++)
    {
      const int32_t size = sizes[n];
      g_autofree char *flags = g_strdup_printf ("--view raw --size %d", size);
      g_autofree char *script = g_strdup_printf (
          "cd \"$0\" && oiiotool in.exr --cut 60x60+5+5 --resample:interp=0 1260x1260 "
          "--resize:filter=box %dx%d -d uint8 -o expected.tif",
          size, size);
      g_autoptr (SupportRun) run = support_run ("sh", "-c", script, folder, NULL);
      g_autoptr (GdkPixbuf) expected = load ("expected.tif", "tiff");
      g_autoptr (GdkPixbuf) picture = still (flags, size, size);

      g_assert_cmpint (run->status, ==, 0);
      for (int32_t i = 0; i < size * size * 3; i++)
        g_assert_cmpint (abs (at (picture, i / 3 % size, i / 3 / size)[i % 3]
                              - at (expected, i / 3 % size, i / 3 / size)[i % 3]),
                         <=, 1);
    }
}

static float
framed_grey (const char *channel, int32_t x, int32_t y)
{
  return MIN (x, y) < 5 || MAX (x, y) > 64 ? 50000 : (x + y) % 7 == 0 ? NAN : 0.25f;
}

static void
test_reduces_a_tilted_frame (void)
{
  g_autoptr (GByteArray) turned = g_byte_array_new ();

  builder_add_attribute (turned, "imageRotation", "float", &(float){ 30 }, 4);
  g_free (builder_write ("in.exr", &(BuilderSpec){ { 0, 0, 73, 73 },
                                                   &(HsBox){ 5, 5, 64, 64 },
                                                   .pixel = framed_grey,
                                                   .attributes = turned }));
  g_autoptr (GdkPixbuf) picture = still ("--view raw --size 20", 20, 20);

  g_assert_cmpint (at (picture, 10, 10)[0], ==, 64);
  g_assert_cmpint (at (picture, 0, 0)[0], ==, 0);
  for (int32_t i = 0; i < 20 * 20; i++)
    g_assert_cmpint (at (picture, i % 20, i / 20)[0] % 64, ==, 0);
}

static void
test_stereo (void)
{
  g_autoptr (GByteArray) views = g_byte_array_new ();

  builder_add_attribute (views, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  write_chart ("in.exr",
               (BuilderSpec){ .channels = "B G R left.B left.G left.R", .attributes = views });
  assert_converts ("", 0.5f, VIEW);
  assert_converts ("--stereo right", 1, VIEW);

  g_autoptr (GdkPixbuf) both = still ("--stereo side-by-side", 2 * WIDTH, HEIGHT);
  g_autoptr (GdkPixbuf) anaglyph = still ("--stereo anaglyph", WIDTH, HEIGHT);
  assert_chart (both, 0, 0.5f, VIEW);
  assert_chart (both, WIDTH, 1, VIEW);
  g_assert_cmpint (at (anaglyph, 40, 9)[0], ==, at (both, 40, 9)[0]);
  g_assert_cmpint (at (anaglyph, 40, 9)[1], ==, at (both, WIDTH + 40, 9)[1]);

  g_free (
      builder_write ("grey.exr", &(BuilderSpec){ { 0, 0, WIDTH - 1, HEIGHT - 1 }, .pixel = grey }));
  cli_expect (0, "convert --left grey.exr --right in.exr pair.png", "");
  g_autoptr (GdkPixbuf) pair = load ("pair.png", "png");
  g_assert_cmpint (at (pair, 9, 9)[0], ==, 91);
  assert_chart (pair, WIDTH, 1, VIEW);
}

static char *
describe (const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (SupportRun) run = support_run ("oiiotool", "--info", "-v", "--stats", path, NULL);

  g_assert_cmpint (run->status, ==, 0);
  g_assert_cmpstr (run->err, ==, "");
  return g_strdup (run->out);
}

/* The X of the red colorant, or 0 without a profile. */
static double
red_x (const GdkPixbuf *picture)
{
  const char *encoded = gdk_pixbuf_get_option ((GdkPixbuf *) picture, "icc-profile");
  gsize size;
  uint32_t word;

  if (encoded == NULL)
    return 0;

  g_autofree uint8_t *profile = g_base64_decode (encoded, &size);
  memcpy (&word, (const char *) memmem (profile, size, "rXYZ", 4) + 4, sizeof word);
  memcpy (&word, profile + GUINT32_FROM_BE (word) + 8, sizeof word);
  return GUINT32_FROM_BE (word) / 65536.0;
}

/* The colorants are those of the ICC's registry for sRGB and Display P3. */
static void
test_formats (void)
{
  static const char *const files[][2] = { { "a.PNG", "png" },
                                          { "a.jpeg", "jpeg" },
                                          { "a.tif", "tiff" } };
  static const struct
  {
    const char *flags, *description;
    double red_x;
    int32_t grey;
  } cases[] = {
    { "", "ACES SDR, sRGB", 0.4361, 91 },
    { "--display p3", "ACES SDR, Display P3", 0.5151, 91 },
    { "--lut same.cube --lut-space display --lut-role display --display p3",
      "ACES SDR, Display P3, LUT same.cube", 0.5151, 91 },
    { "--view log", "Log (ACEScct)", 0, 105 },
    { "--lut show.CUBE --lut-role display", "display LUT show.CUBE", 0, 89 },
  };

  g_free (write_cube ());
  write_text ("same.cube", "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n");
  g_free (builder_write ("in.exr", &(BuilderSpec){ { 0, 0, 500, 400 }, .pixel = grey }));
  for (size_t i = 0; i < G_N_ELEMENTS (files) * G_N_ELEMENTS (cases); i++)
    {
      const char *const *file = files[i % G_N_ELEMENTS (files)];
      const size_t n = i / G_N_ELEMENTS (files);
      g_autofree char *arguments =
          g_strdup_printf ("convert --force in.exr %s %s", file[0], cases[n].flags);

      cli_expect (0, arguments, "");
      g_autoptr (GdkPixbuf) picture = load (file[0], file[1]);
      g_autofree char *text = describe (file[0]);
      g_assert_cmpint (at (picture, 500, 400)[1], ==, cases[n].grey);
      g_assert_cmpfloat_with_epsilon (red_x (picture), cases[n].red_x, 2e-4);
      assert_contains (text, cases[n].description);
    }

  write_chart ("in.exr", (BuilderSpec){ 0 });
  cli_expect (0, "convert in.exr b.tiff", "");
  g_autoptr (GdkPixbuf) tiff = load ("b.tiff", "tiff");
  assert_chart (tiff, 0, 1, VIEW);
}

static int32_t
count_white (const GdkPixbuf *picture, HsBox box)
{
  int32_t count = 0;

  for (int32_t y = box.y_min; y <= box.y_max; y++)
    for (int32_t x = box.x_min; x <= box.x_max; x++)
      count += at (picture, x, y)[1] > 150;
  return count;
}

static void
write_slated (const char *owner, uint32_t time)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "owner", "string", owner, strlen (owner));
  builder_add_attribute (more, "timeCode", "timecode", (const uint32_t[]){ time, 0 }, 8);
  g_free (builder_write ("in.exr",
                         &(BuilderSpec){ { 0, 0, 799, 599 }, .pixel = grey, .attributes = more }));
}

static void
test_burn_ins (void)
{
  const HsBox top = { 0, 0, 799, 29 }, name = { 0, 570, 399, 599 }, time = { 400, 570, 799, 599 };

  write_slated ("<b>", 0x11111111);
  g_autoptr (GdkPixbuf) first = still ("--burn-in timecode,owner", 800, 600);
  write_slated ("<b> and a longer name", 0x08080808);
  g_autoptr (GdkPixbuf) second = still ("--burn-in 'timecode, owner' --burn-in name", 800, 600);

  g_assert_cmpint (count_white (first, name), ==, 0);
  g_assert_cmpint (count_white (second, name), >, 30);
  g_assert_cmpint (count_white (first, top), >, 30);
  g_assert_cmpint (count_white (second, top), >, 2 * count_white (first, top));
  /* Eights and zeros take more ink than ones. */
  g_assert_cmpint (count_white (second, time), >, count_white (first, time));
  for (int32_t y = 30; y < 570; y++)
    g_assert_cmpint (at (second, 20, y)[1], ==, 91);
  cli_expect (0, "convert in.exr a.png --burn-in onwer", "no attribute “onwer”");
  cli_expect (0, "convert in.exr b.png --burn-in timecode --size 40", "too small");
}

static GdkPixbuf *
slate_of_eye (const char *eye, uint32_t left, uint32_t right)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();
  g_autofree char *flags = g_strconcat ("--burn-in timecode,timeCode --stereo ", eye, NULL);

  builder_add_attribute (more, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  builder_add_attribute (more, "left.timeCode", "timecode", (const uint32_t[]){ left, 0 }, 8);
  builder_add_attribute (more, "timeCode", "timecode", (const uint32_t[]){ right, 0 }, 8);
  g_free (builder_write ("in.exr", &(BuilderSpec){ { 0, 0, 299, 99 },
                                                   .channels = "B G R left.B left.G left.R",
                                                   .pixel = grey,
                                                   .attributes = more }));
  return still (flags, 300, 100);
}

static gboolean
same_pixels (const GdkPixbuf *a, const GdkPixbuf *b)
{
  return memcmp (at (a, 0, 0), at (b, 0, 0), gdk_pixbuf_get_byte_length (a)) == 0;
}

static void
test_burn_ins_of_eyes (void)
{
  g_autoptr (GdkPixbuf) left = slate_of_eye ("left", 0x01020304, 0x05060708);
  g_autoptr (GdkPixbuf) right = slate_of_eye ("right", 0x01020304, 0x05060708);
  g_autoptr (GdkPixbuf) swapped = slate_of_eye ("right", 0x05060708, 0x01020304);

  g_assert_false (same_pixels (left, right));
  g_assert_true (same_pixels (left, swapped));
}

static void
test_channel (void)
{
  write_chart ("in.exr", (BuilderSpec){ 0 });
  write_text ("red.cc", "<ColorCorrection><SOPNode><Slope>1.3 1 0.8</Slope><Offset>0 0 "
                        "0</Offset><Power>1 1 1</Power></SOPNode></ColorCorrection>");
  g_autoptr (GdkPixbuf) plain = still ("--channel blue", WIDTH, HEIGHT);
  g_autoptr (GdkPixbuf) graded = still ("--channel blue --cdl red.cc", WIDTH, HEIGHT);
  float blue[3] = { chart ("B", 50, 9), chart ("B", 50, 9), chart ("B", 50, 9) };

  oracle_apply (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, blue);
  g_assert_cmpfloat_with_epsilon (at (plain, 50, 9)[0], blue[0] * 255, 0.6);
  g_assert_cmpint (at (graded, 50, 9)[0], ==, at (graded, 50, 9)[2]);
}

static void
test_data_under_a_look (void)
{
  g_free (
      builder_write ("in.exr", &(BuilderSpec){ { 0, 0, 3, 3 }, .channels = "Z", .pixel = grey }));
  cli_expect (0, "convert in.exr a.png --gamut-compress", "shows no look");
  cli_expect (0, "convert in.exr b.png", "");
}

static void
test_clips (void)
{
  for (int32_t i = 1; i <= 3; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%04d.exr", i);
      cli_write_frame (name, i == 2 ? 5 : 0);
    }
  cli_expect (2, "convert a.####.exr one.png", "needs ####");
  cli_expect (1, "convert a.####.exr out/b.##.jpg", "2 of 3 frames were written");
  g_assert_true (exists ("out/b.01.jpg") && !exists ("out/b.02.jpg") && exists ("out/b.03.jpg"));

  g_free (mxf_builder_write ("m.mxf", &(MxfSpec){ 0 }));
  cli_expect (0, "convert m.mxf --frames 1-2 out/{name}.png", "");
  g_assert_false (exists ("out/m.0000.png"));
  g_object_unref (load ("out/m.0002.png", "png"));
}

static void
test_arriraw (void)
{
  if (!cli_copy_sample ("arriraw/carrots.ari", "in.ari"))
    return;
  cli_expect (0, "convert --burn-in isoSpeed,timeCode in.ari burnt.png", "");
  support_run_free (cli_run (0, "convert --ei 1600 in.ari in.exr"));
  support_run_free (cli_run (0, "convert --ei 1600 in.ari direct.png"));
  g_autoptr (GdkPixbuf) raw = load ("direct.png", "png");
  g_autoptr (GdkPixbuf) aces = still ("", gdk_pixbuf_get_width (raw), gdk_pixbuf_get_height (raw));

  for (int32_t y = 0; y < gdk_pixbuf_get_height (raw); y++)
    g_assert_cmpmem (at (raw, 0, y), 3 * gdk_pixbuf_get_width (raw), at (aces, 0, y),
                     3 * gdk_pixbuf_get_width (raw));
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "in.exr old.png", "--force replaces it" },
    { "odd.png odd.png --force", "never written over" },
    { "in.exr x.png --lut bad.cube", "bad.cube" },
    { "in.exr x.png --cdl gone.cdl", "gone.cdl" },
    { "in.exr x.png --lut ''", "each take a file" },
    { "in.exr x.png --lut-role look", "need --lut" },
    { "in.exr x.png --view raw --gamut-compress", "shows no look" },
    { "in.exr x.png --false-color --gamut-compress", "false colour shows no look" },
    { "in.exr x.png --channel alpha --gamut-compress", "alpha shows no look" },
    { "in.exr x.png --stereo difference --gamut-compress", "two sides shows no look" },
    { "in.exr x.png --view bright", "aces-sdr, un-tone-mapped" },
    { "in.exr x.png --exposure 33", "from -32 to 32" },
    { "in.exr x.png --desqueeze 2:0", "from 0.1 to 10" },
    { "in.exr x.png --size 0", "a size is" },
    { "in.exr x.png --size 1x2x3", "a size is" },
    { "in.exr x.png --quality 50", "only to JPEG" },
    { "in.exr x.png --layer depth", "no layer “depth”" },
    { "in.exr x.png --set owner=me", "does not apply" },
    { "in.exr x.exr --exposure 1", "--exposure does not apply" },
  };

  write_chart ("in.exr", (BuilderSpec){ 0 });
  write_chart ("odd.png", (BuilderSpec){ 0 });
  write_text ("old.png", "old");
  write_text ("bad.cube", "LUT_3D_SIZE 2\n0 0 0\n");
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *arguments = g_strconcat ("convert ", cases[i][0], NULL);
      cli_expect (2, arguments, cases[i][1]);
    }

  g_autofree char *folder = support_path (".");
  g_autoptr (SupportRun) left = support_run (
      "sh", "-c", "cd \"$0\" && ls -A && cat old.png && cmp in.exr odd.png", folder, NULL);
  g_assert_cmpstr (left->out, ==, "bad.cube\nin.exr\nodd.png\nold.png\nold");
}

static void
test_spares_footage (void)
{
  static const char *const attempts[] = {
    "convert in.exr to-mxf.png",
    "convert in.exr to-exr.png",
    "convert in.exr to-blank.png",
    "convert in.exr to-nothing.png",
    "convert in.exr clip.jpg",
    "convert in.exr frame.tif",
    "convert in.exr cut.png",
    "convert in.exr raw.png",
    "convert in.exr scan.png",
    "convert in.exr to-mxf.exr",
    "convert in.exr clip.exr",
    "convert in.exr raw.exr",
    "convert --fps 24 in.exr to-exr.mxf",
    "convert --fps 24 in.exr frame.mxf",
    "report --output cut.csv in.exr",
    "report --output cut.pdf in.exr",
    "report --output to-mxf.pdf in.exr",
  };
  static const char sums[] = "cd \"$0\" && ls -A && find . -type f | sort | xargs md5sum";
  g_autofree char *folder = support_path (".");

  write_chart ("in.exr", (BuilderSpec){ 0 });
  g_free (mxf_builder_write ("m.mxf", &(MxfSpec){ 0 }));
  write_text ("raw.png", "ARRI\x12\x34\x56\x78 and no more");
  write_text ("scan.png", "SDPX and no more");
  write_text ("blank.exr", "its start is lost");

  g_autoptr (SupportRun) made = support_run (
      "sh", "-ec",
      "cd \"$0\"; for e in png exr pdf; do ln -s m.mxf to-mxf.$e; done;"
      "for e in png mxf; do ln -s other.exr to-exr.$e; done; ln -s blank.exr to-blank.png;"
      "ln -s new.exr to-nothing.png; cp m.mxf clip.jpg; cp m.mxf clip.exr; cp raw.png raw.exr;"
      "for f in other.exr frame.tif frame.mxf; do cp in.exr $f; done;"
      "for e in png csv pdf; do head -c 40 in.exr > cut.$e; done",
      folder, NULL);
  g_assert_cmpint (made->status, ==, 0);

  g_autoptr (SupportRun) before = support_run ("sh", "-c", sums, folder, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (attempts); i++)
    {
      g_autofree char *arguments = g_strconcat (attempts[i], " --force", NULL);
      cli_expect (2, arguments, " never ");
    }

  g_autoptr (SupportRun) after = support_run ("sh", "-c", sums, folder, NULL);
  g_assert_cmpstr (after->out, ==, before->out);
  support_run_free (cli_run (0, "convert --force in.exr other.exr"));
  support_run_free (cli_run (0, "convert --force --fps 24 in.exr m.mxf"));
}

static void
test_links (void)
{
  g_autoptr (SupportRun) run = support_run ("ldd", CLI, NULL);

  assert_contains (run->out, "libglib");
  g_assert_false (
      g_regex_match_simple ("cairo|pango|pixbuf|OpenColorIO|epoxy|gtk", run->out, 0, 0));
}

int
main (int argc, char **argv)
{
  g_unsetenv ("OCIO");
  support_init (&argc, &argv);
  g_test_add_func ("/cli/stills/match-opencolorio-with-a-cdl-and-a-lut", test_looks);
  g_test_add_func ("/cli/stills/take-a-config-s-view-and-look", test_config);
  g_test_add_func ("/cli/stills/read-names-as-the-window-does", test_names_in_any_case);
  g_test_add_func ("/cli/stills/are-cropped-and-turned", test_geometry);
  g_test_add_func ("/cli/stills/are-scaled-and-desqueezed-to-the-edge", test_sizes);
  g_test_add_func ("/cli/stills/keep-anamorphic-detail", test_anamorphic_detail);
  g_test_add_func ("/cli/stills/average-the-display-window-alone", test_reduces_the_display_window);
  g_test_add_func ("/cli/stills/take-in-no-overscan-or-nan-when-tilted",
                   test_reduces_a_tilted_frame);
  g_test_add_func ("/cli/stills/show-two-eyes", test_stereo);
  g_test_add_func ("/cli/stills/say-what-their-values-are", test_formats);
  g_test_add_func ("/cli/stills/carry-burn-ins", test_burn_ins);
  g_test_add_func ("/cli/stills/burn-in-each-eye-s-own-timecode", test_burn_ins_of_eyes);
  g_test_add_func ("/cli/stills/keep-one-channel-grey-under-a-look", test_channel);
  g_test_add_func ("/cli/stills/say-that-data-shows-no-look", test_data_under_a_look);
  g_test_add_func ("/cli/stills/cover-clips-but-not-damaged-frames", test_clips);
  g_test_add_func ("/cli/stills/develop-arriraw", test_arriraw);
  g_test_add_func ("/cli/stills/refuse-and-harm-nothing", test_refusals);
  g_test_add_func ("/cli/stills/no-output-replaces-another-format", test_spares_footage);
  g_test_add_func ("/cli/stills/cost-other-commands-no-library", test_links);
  return g_test_run ();
}
