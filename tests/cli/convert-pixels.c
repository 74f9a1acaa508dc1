#include "cli/convert-aids.h"
#include "color/oracle.h"

#include <math.h>

#define SMALL ((HsBox){ -2, 1, 16, 4 })

/* OpenColorIO's matrix, as oiiotool takes one: for row vectors. */
static char *
matrix_option (const char *style, gboolean inverse)
{
  GString *text = g_string_new ("--ccmatrix ");

  for (size_t row = 0; row < 3; row++)
    {
      float rgb[3] = { row == 0, row == 1, row == 2 };
      oracle_apply_builtin (style, inverse, rgb);
      g_string_append_printf (text, "%s%.9f,%.9f,%.9f", row > 0 ? "," : "", rgb[0], rgb[1], rgb[2]);
    }
  return g_string_free (text, FALSE);
}

/* oiiotool reads @output's @channels, and works out @recipe. Errors are shares of a pixel's largest
 * value. */
static void
assert_pixels (const char *output, const char *channels, const char *recipe, double worst,
               double mean)
{
  run_shell ("oiiotool --no-autopremult %s --ch %s --chnames R,G,B --compression none -o read.exr "
             "%s --chnames R,G,B -d float --compression none --scanline -o:all=0 wanted.exr",
             output, channels, recipe);

  g_autoptr (HsFrame) read = decode_scratch ("read.exr");
  g_autoptr (HsFrame) wanted = decode_scratch ("wanted.exr");
  const HsBox box = wanted->data_window;
  const HsBox outer = read->data_window;
  double sum = 0;

  g_assert_true (hs_box_equal (hs_box_intersect (outer, box), box));
  for (int32_t y = 0; y < hs_box_height (box); y++)
    for (int32_t x = 0; x < hs_box_width (box); x++)
      {
        double size = 1e-4, error = 0, total = 0;

        for (size_t i = 0; i < 3; i++)
          {
            const double value = hs_plane_value (&wanted->planes[i], x, y);
            const double difference =
                fabs (hs_plane_value (&read->planes[i], x + box.x_min - outer.x_min,
                                      y + box.y_min - outer.y_min)
                      - CLAMP (value, -65504, 65504));
            total += value;
            size = MAX (size, MIN (fabs (value), 65504));
            error = difference <= error ? error : difference;
          }
        if (isfinite (total) && !(error <= worst * size))
          g_error ("%s is off by %g of %g at %d, %d", output, error, size, x, y);
        sum += isfinite (total) ? error / size : 0;
      }
  g_assert_cmpfloat (sum / (double) (hs_box_width (box) * hs_box_height (box)), <=, mean);
}

/* Half a unit in the last place of a half, and a little for the matrices' own rounding. */
#define ROUNDING 6e-4

typedef struct
{
  const char *name;
  const char *right; /* how oiiotool picks the eye */
  const char *left;
  gboolean as_stored;
  const char *twin; /* the same picture in RGB, where oiiotool cannot make it from this file */
  double mean;
} Sample;

static const Sample unusual[] = {
  { "adjuster-stereo.exr", "--ch R,G,B", "--ch left.R,left.G,left.B", TRUE },
  { "Carrots.exr", "--ch R,G,B", NULL, TRUE },
  { "Fog.exr", "--ch right.Y,right.Y,right.Y", "--ch Y,Y,Y", TRUE },
  { "Garden.exr", "--ch Y,Y,Y", NULL, TRUE },
  { "GrayRampsDiagonal.exr", "--ch Y,Y,Y", NULL, TRUE },
  { "GrayRampsHorizontal.exr", "--ch Y,Y,Y", NULL, TRUE },
  { "WideFloatRange.exr", "--ch G,G,G", NULL, TRUE },
  { "layout-document-sample.exr", "--ch G,G,G", NULL, TRUE },
  { "singlepart.0001.exr", "--ch R,G,B", "--ch left.R,left.G,left.B" },
  { "multipart.0001.exr", "--subimage rgba_right --ch R,G,B", "--subimage rgba_left --ch R,G,B" },
  { "XYZ.exr", "--ch R,G,B", .twin = "Rec709.exr", .mean = 1e-3 },
  { "Rec709_YC.exr", "--ch R,G,B", .twin = "Rec709.exr", .mean = 0.03 },
  { "Flowers.exr" }, /* oiiotool does not read subsampled chroma */
};

static void
convert_sample (const char *path, const char *rec709)
{
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  Sample sample = { name, "--ch R,G,B", NULL, g_str_has_suffix (folder, "/aces") };

  for (size_t i = 0; i < G_N_ELEMENTS (unusual); i++)
    sample = strcmp (name, unusual[i].name) == 0 ? unusual[i] : sample;

  g_autofree char *header = shell ("\"$0\" convert --force '%s' out.exr; \"$0\" check out.exr >&2; "
                                   "exrheader out.exr >header; tr -d '\\0' <header",
                                   path);
  g_assert_null (strstr (header, "incomplete"));
  assert_contains (header, "acesImageContainerFlag (type int): 1");
  g_assert_cmpint (strstr (header, "multiView (type stringvector):\n    \"right\"\n    \"left\"")
                       != NULL,
                   ==, sample.left != NULL);
  if (sample.right == NULL)
    run_shell ("oiiotool --stats out.exr");
  for (size_t eye = 0; eye < 2 && (eye == 0 ? sample.right : sample.left) != NULL; eye++)
    {
      g_autofree char *recipe = g_strdup_printf (
          "-i:type=float '%s/%s' %s %s", folder, sample.twin != NULL ? sample.twin : name,
          eye == 0 ? sample.right : sample.left, sample.as_stored ? "" : rec709);
      assert_pixels ("out.exr", eye == 0 ? "R,G,B" : "left.R,left.G,left.B", recipe,
                     sample.twin != NULL ? INFINITY : ROUNDING, MAX (sample.mean, ROUNDING));
    }
}

static void
test_samples (void)
{
  g_autofree char *root = support_sample ("openexr/LICENSE");

  if (root == NULL)
    return;

  g_autofree char *folder = g_path_get_dirname (root);
  g_autofree char *list =
      shell ("find '%s' '%s/../aces' -name '*.exr' ! -path '*/Deep/*' | sort", folder, folder);
  g_auto (GStrv) paths = g_strsplit (g_strchomp (list), "\n", -1);
  g_autofree char *to_acescg = matrix_option ("UTILITY - ACES-AP1_to_LINEAR-REC709_BFD", TRUE);
  g_autofree char *to_aces = matrix_option ("ACEScg_to_ACES2065-1", FALSE);
  g_autofree char *rec709 = g_strjoin (" ", to_acescg, to_aces, NULL);

  g_assert_cmpuint (g_strv_length (paths), >, 40);
  for (char **path = paths; *path != NULL; path++)
    convert_sample (*path, rec709);
}

static void
test_codecs (void)
{
  static const char *const codecs[] = { "none",  "rle", "zips", "zip",  "piz",
                                        "pxr24", "b44", "b44a", "dwaa", "dwab" };
  g_autofree char *acescg = matrix_option ("ACEScg_to_ACES2065-1", FALSE);
  g_autoptr (GString) making =
      g_string_new ("oiiotool --pattern noise:type=uniform:min=0.1:max=4 75x43 3 --origin -7+3");

  for (size_t i = 0; i < G_N_ELEMENTS (codecs); i++)
    g_string_append_printf (making, " -d %s %s --compression %s -o %s.exr",
                            i % 2 ? "float" : "half", i % 3 ? "--scanline" : "--tile 16 16",
                            codecs[i], codecs[i]);
  run_shell ("%s; \"$0\" convert --input-space acescg . out/; \"$0\" check out", making->str);
  for (size_t i = 0; i < G_N_ELEMENTS (codecs); i++)
    {
      g_autofree char *output = g_strdup_printf ("out/%s.exr", codecs[i]);
      g_autofree char *recipe = g_strdup_printf ("-i:type=float %s.exr %s", codecs[i], acescg);
      /* Decoders of DWA differ in their last bit. */
      assert_pixels (output, "R,G,B", recipe, codecs[i][0] == 'd' ? 1e-2 : ROUNDING, ROUNDING);
    }
}

static float
log_ramp (const char *channel, int32_t x, int32_t y)
{
  return (float) (x * (channel[0] % 4 + 2) + y) / 128;
}

static void
test_acescct (void)
{
  write_with ("in.exr", (BuilderSpec){ SMALL, .plain = TRUE, .pixel = log_ramp }, NULL);
  cli_expect (0, "convert --input-space acescct in.exr out.exr", "read as ACEScct");

  g_autoptr (HsFrame) frame = decode_scratch ("out.exr");
  for (int32_t x = SMALL.x_min; x <= SMALL.x_max; x++)
    {
      float rgb[3] = { log_ramp ("R", x, 2), log_ramp ("G", x, 2), log_ramp ("B", x, 2) };
      oracle_apply_builtin ("ACEScct_to_ACES2065-1", FALSE, rgb);
      for (size_t i = 0; i < 3; i++)
        g_assert_cmpfloat_with_epsilon (sample_at (frame, (char[]){ "RGB"[i], 0 }, x, 2), rgb[i],
                                        1e-3 * fabsf (rgb[i]) + 1e-6);
    }
}

/* Every half, signalling NaNs too, through a lossless codec and through the plain C kernels. */
static void
test_bit_for_bit (void)
{
  if (!cli_copy_sample ("openexr/TestImages/AllHalfValues.exr", "in.exr"))
    return;
  run_shell ("\"$0\" convert --input-space aces2065-1 in.exr a.exr; HALFSTOP_CPU=c \"$0\" convert "
             "a.exr b.exr;"
             "for c in R G B; do for f in in a b; do \"$0\" dump --channel $c $f.exr >$f; done; "
             "cmp in a; cmp in b; done");
  assert_attribute ("b.exr", "originalImageFlag", NULL);
  run_shell ("\"$0\" convert in.exr fast.exr; HALFSTOP_CPU=c \"$0\" convert in.exr plain.exr;"
             "for f in fast plain; do \"$0\" dump --channel G $f.exr >$f; done; cmp fast plain");
}

static void
test_overflow_and_alpha (void)
{
  run_shell ("oiiotool --pattern constant:color=1e9,-70000,inf,1.5 12x2 4 "
             "--fill:color=65519,nan,1e-9,-1 12x1+0+1 -d float -o in.exr");

  g_autoptr (SupportRun) run = cli_run (0, "convert --input-space aces2065-1 in.exr out.exr");
  g_autoptr (HsFrame) frame = decode_scratch ("out.exr");
  assert_contains (run->err, "clamped to ±65504");
  assert_contains (run->err, "alpha is clamped");
  for (int32_t x = 0; x < 12; x++)
    {
      g_assert_cmpfloat (sample_at (frame, "R", x, 0), ==, 65504);
      g_assert_cmpfloat (sample_at (frame, "G", x, 0), ==, -65504);
      g_assert_cmpfloat (sample_at (frame, "B", x, 0), ==, INFINITY);
      g_assert_cmpfloat (sample_at (frame, "A", x, 0), ==, 1);
      g_assert_cmpfloat (sample_at (frame, "R", x, 1), ==, 65504);
      g_assert_true (isnan (sample_at (frame, "G", x, 1)));
      g_assert_cmpfloat (sample_at (frame, "B", x, 1), ==, 0);
      g_assert_cmpfloat (sample_at (frame, "A", x, 1), ==, 0);
    }

  /* ACEScg's matrix has a negative term, which would make NaN of an infinite white. */
  run_shell ("oiiotool --pattern constant:color=inf,inf,inf 2x2 3 -d half -o white.exr; \"$0\" "
             "convert --input-space acescg white.exr bright.exr; \"$0\" check out.exr bright.exr");
  g_autoptr (HsFrame) bright = decode_scratch ("bright.exr");
  g_assert_cmpfloat (sample_at (bright, "B", 0, 0), ==, 65504);
}

static float
by_eye (const char *channel, int32_t x, int32_t y)
{
  return g_str_has_suffix (channel, "A") ? 0.5f : builder_default_pixel (channel, x, y);
}

static void
test_views (void)
{
  /* The bare channels are the first view's, which here is the left. */
  write_with ("one.exr",
              (BuilderSpec){ SMALL, .plain = TRUE, .channels = "B G R right.B right.G right.R" },
              with (NULL, "multiView", "stringvector", "\4\0\0\0left\5\0\0\0right", 17));
  write_with ("l.exr", (BuilderSpec){ { 0, 0, 3, 3 }, &SMALL, "A B G R", by_eye }, NULL);
  write_with ("r.exr", (BuilderSpec){ { 2, -1, 6, 2 }, &SMALL }, NULL);
  run_shell ("\"$0\" convert --input-space aces2065-1 one.exr swapped.exr");
  cli_expect (0, "convert --left l.exr --right r.exr pair.exr", "different data windows");
  run_shell ("\"$0\" check swapped.exr pair.exr");

  g_autoptr (HsFrame) swapped = decode_scratch ("swapped.exr");
  g_assert_cmpfloat (sample_at (swapped, "R", 3, 2), ==, builder_default_pixel ("right.R", 3, 2));
  g_assert_cmpfloat (sample_at (swapped, "left.R", 3, 2), ==, builder_default_pixel ("R", 3, 2));
  g_assert_cmpfloat (sample_at (swapped, "left.R", 3, 2), !=, sample_at (swapped, "R", 3, 2));

  g_autoptr (HsFrame) pair = decode_scratch ("pair.exr");
  g_assert_true (hs_box_equal (pair->data_window, (HsBox){ 0, -1, 6, 3 }));
  for (int32_t y = -1; y <= 3; y++)
    for (int32_t x = 0; x <= 6; x++)
      {
        const gboolean in_left = x <= 3 && y >= 0, in_right = x >= 2 && y <= 2;
        g_assert_cmpfloat (sample_at (pair, "left.G", x, y), ==,
                           in_left ? builder_default_pixel ("G", x, y) : 0);
        g_assert_cmpfloat (sample_at (pair, "left.A", x, y), ==, in_left ? 0.5 : 0);
        g_assert_cmpfloat (sample_at (pair, "G", x, y), ==,
                           in_right ? builder_default_pixel ("G", x, y) : 0);
        g_assert_cmpfloat (sample_at (pair, "A", x, y), ==, in_right);
      }
}

static void
test_layers (void)
{
  write_with ("in.exr",
              (BuilderSpec){ SMALL, .plain = TRUE, .channels = "B G R Z spec.B spec.G spec.R" },
              NULL);
  cli_expect (0, "convert --layer spec --input-space aces2065-1 in.exr spec.exr",
              "dropped: “RGB”, “Z”");
  cli_expect (0, "convert --layer Z in.exr depth.exr", "is data");
  cli_expect (2, "convert --layer diffuse in.exr none.exr",
              "no layer “diffuse”, only “RGB”, “spec.RGB”, “Z”");

  g_autoptr (HsFrame) spec = decode_scratch ("spec.exr");
  g_autoptr (HsFrame) depth = decode_scratch ("depth.exr");
  g_assert_cmpuint (spec->n_planes, ==, 3);
  g_assert_cmpfloat (sample_at (spec, "B", 1, 2), ==, builder_default_pixel ("spec.B", 1, 2));
  g_assert_cmpfloat (sample_at (depth, "G", 1, 2), ==, builder_default_pixel ("Z", 1, 2));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/convert/agrees-with-other-programs-on-every-flat-sample", test_samples);
  g_test_add_func ("/cli/convert/reads-every-codec-tiles-and-float", test_codecs);
  g_test_add_func ("/cli/convert/undoes-acescct", test_acescct);
  g_test_add_func ("/cli/convert/keeps-aces-halves-bit-for-bit", test_bit_for_bit);
  g_test_add_func ("/cli/convert/clamps-overflow-and-alpha", test_overflow_and_alpha);
  g_test_add_func ("/cli/convert/gives-the-right-eye-the-bare-names", test_views);
  g_test_add_func ("/cli/convert/takes-a-chosen-layer", test_layers);
  return g_test_run ();
}
