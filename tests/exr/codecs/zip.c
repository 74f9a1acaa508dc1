/* RLE, ZIPS, ZIP, PXR24, B44 and B44A, which all take the same checks. */

#include "base/cpu.h"
#include "clip/document.h"
#include "exr/compare.h"
#include "exr/header.h"
#include "support/support.h"

typedef struct
{
  const char *name;
  int compression;
  const char *samples[8];
} Codec;

static const Codec codecs[] = {
  { "rle", HS_COMPRESSION_RLE },
  { "zips", HS_COMPRESSION_ZIPS, { "Beachball/singlepart.0001", "Beachball/multipart.0001" } },
  { "zip",
    HS_COMPRESSION_ZIP,
    { "ScanLines/Carrots", "TestImages/BrightRings", "TestImages/BrightRingsNanInf",
      "TestImages/WideColorGamut" } },
  { "pxr24",
    HS_COMPRESSION_PXR24,
    { "MultiResolution/ColorCodedLevels", "TestImages/GammaChart", "TestImages/GrayRampsDiagonal",
      "TestImages/GrayRampsHorizontal", "TestImages/RgbRampsDiagonal", "TestImages/SquaresSwirls",
      "TestImages/WideFloatRange" } },
  { "b44", HS_COMPRESSION_B44, { "LuminanceChroma/Flowers", "ScanLines/Cannon" } },
  { "b44a", HS_COMPRESSION_B44A, { "MultiView/Adjuster" } },
};

static void
test_awkward (const void *data)
{
  compare_awkward_files (((const Codec *) data)->compression, 0);
}

static void
test_damaged (const void *data)
{
  compare_damaged_files (((const Codec *) data)->compression);
}

static void
test_samples (const void *data)
{
  for (const char *const *name = ((const Codec *) data)->samples; *name != NULL; name++)
    {
      g_autofree char *relative = g_strdup_printf ("openexr/%s.exr", *name);
      g_autofree char *path = support_sample (relative);
      if (path == NULL)
        return;
      compare_file (path, 0);
    }
}

/* One huge tile shrinks as far as a chunk can. */
static void
test_flat (const void *data)
{
  static const char *const channels[] = { "Y", "Z:f" };

  for (size_t i = 0; i < G_N_ELEMENTS (channels); i++)
    compare_written (&(ReferenceSpec){ ((const Codec *) data)->compression,
                                       { 0, 0, 16383, 127 },
                                       channels[i],
                                       REFERENCE_FLAT,
                                       .tile_width = 16384,
                                       .tile_height = 128 },
                     0);
}

/* Whether a tile still decodes when its data has grown by @change zero bytes, or lost its end. */
static gboolean
decodes_resized (int compression, const char *channels, int32_t change)
{
  g_autofree char *path = support_path ("whole.exr");

  reference_write (path, &(ReferenceSpec){ compression,
                                           { 0, 0, 63, 15 },
                                           channels,
                                           REFERENCE_FLAT,
                                           .tile_width = 64,
                                           .tile_height = 16 });
  g_autoptr (GBytes) whole = support_read (path);
  const size_t size = g_bytes_get_size (whole);
  g_autofree uint8_t *bytes = g_malloc0 (size + (size_t) ABS (change));
  memcpy (bytes, g_bytes_get_data (whole, NULL), size);

  /* The tile's four coordinates are zero, and its size after them is that of the rest. */
  uint32_t header[5] = { 0 };
  do
    g_assert_cmpuint (++header[4] + sizeof header, <, size);
  while (memcmp (bytes + size - header[4] - sizeof header, header, sizeof header) != 0);
  uint8_t *stored_header = bytes + size - header[4] - sizeof header;
  header[4] += (uint32_t) change;
  memcpy (stored_header, header, sizeof header);

  g_autofree char *resized = support_write ("resized.exr", bytes, size + (size_t) change);
  g_autoptr (HsDocument) document = hs_document_open (resized, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  return frame->damage == NULL;
}

/* To OpenEXR too, padding after runs is more runs. */
static void
test_resized (const void *data)
{
  static const char *const channels[] = { "B G R", "A Z:f" };
  const int compression = ((const Codec *) data)->compression;

  for (HsCpuLevel cpu = HS_CPU_C; cpu <= hs_cpu_supported (); cpu++)
    for (size_t i = 0; i < G_N_ELEMENTS (channels); i++)
      for (int32_t change = -20; change <= 4; change++)
        {
          hs_cpu_force (cpu);
          g_assert_cmpint (decodes_resized (compression, channels[i], change), ==,
                           change == 0 || (change > 0 && compression != HS_COMPRESSION_RLE));
        }
}

static void
add_test (const Codec *codec, const char *behaviour, GTestDataFunc test)
{
  g_autofree char *name = g_strdup_printf ("/exr/%s/%s", codec->name, behaviour);
  g_test_add_data_func (name, codec, test);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  for (const Codec *codec = codecs; codec < codecs + G_N_ELEMENTS (codecs); codec++)
    {
      add_test (codec, "matches-openexr", test_awkward);
      add_test (codec, "survives-damage", test_damaged);
      add_test (codec, "reads-huge-flat-chunks", test_flat);
      add_test (codec, "tells-short-chunks-from-padded", test_resized);
      if (codec->samples[0] != NULL)
        add_test (codec, "matches-openexr-on-samples", test_samples);
    }
  return g_test_run ();
}
