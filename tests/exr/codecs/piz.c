#include "base/cpu.h"
#include "exr/codecs/piz-palette.h"
#include "exr/codecs/wavelet.h"
#include "exr/compare.h"
#include "exr/header.h"
#include "support/support.h"

static void
test_awkward_files (void)
{
  compare_awkward_files (HS_COMPRESSION_PIZ, 0);
}

static void
test_damaged_files (void)
{
  compare_damaged_files (HS_COMPRESSION_PIZ);
}

static void
test_samples (void)
{
  static const char *const names[] = {
    "Chromaticities/Rec709_YC.exr",
    "Chromaticities/XYZ.exr",
    "DisplayWindow/t08.exr",
    "LuminanceChroma/Garden.exr",
    "MultiView/Fog.exr",
    "ScanLines/CandleGlass.exr",
    "ScanLines/MtTamWest.exr",
    "TestImages/AllHalfValues.exr",
    "TestImages/stripes.exr",
    "Tiles/GoldenGate.exr",
  };
  g_autofree char *folder = support_sample ("openexr");

  for (size_t i = 0; folder != NULL && i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = g_build_filename (folder, names[i], NULL);
      compare_file (path, 0);
    }
}

/* Only big chunks have enough different words for the modular wavelet, or many levels of it. */
static void
test_big_chunks (void)
{
  for (ReferenceContent content = 0; content < N_REFERENCE_CONTENTS; content++)
    {
      compare_written (
          &(ReferenceSpec){ HS_COMPRESSION_PIZ, { 0, 0, 2046, 62 }, "G Z:f id:u", content }, 0);
      compare_written (&(ReferenceSpec){ HS_COMPRESSION_PIZ,
                                         { 0, 0, 510, 382 },
                                         "G Z:f",
                                         content,
                                         .tile_width = 512,
                                         .tile_height = 512 },
                       0);
    }
}

static void
test_huge_flat_picture (void)
{
  compare_written (&(ReferenceSpec){ HS_COMPRESSION_PIZ,
                                     { 0, 0, 4095, 4095 },
                                     "Y",
                                     REFERENCE_FLAT,
                                     .tile_width = 4096,
                                     .tile_height = 4096 },
                   0);
}

static uint16_t *
random_words (size_t count, int32_t from, int32_t to)
{
  uint16_t *words = g_new (uint16_t, count);

  for (size_t i = 0; i < count; i++)
    words[i] = (uint16_t) g_test_rand_int_range (from, to);
  return words;
}

static void
test_wavelet_kernels (void)
{
  for (size_t round = 0; round < 400; round++)
    {
      HsWavelet grid = { NULL, round / 4 + 1, (size_t) g_test_rand_int_range (1, 70), round % 2 + 1,
                         round / 2 % 2 != 0 };
      const size_t count = grid.width * grid.height * grid.depth;
      g_autofree uint16_t *plain = random_words (count, 0, 65536);
      g_autofree uint16_t *vector = g_memdup2 (plain, count * 2);
      g_autofree uint16_t *work = g_malloc (hs_wavelet_work_size (&grid));

      hs_cpu_force (HS_CPU_C);
      grid.words = plain;
      hs_wavelet_undo (&grid, work);
      hs_cpu_force (hs_cpu_supported ());
      grid.words = vector;
      hs_wavelet_undo (&grid, work);
      g_assert_cmpmem (plain, count * 2, vector, count * 2);
    }
}

static void
check_ranks (const HsPizPalette *palette, const GArray *expected, HsCpuLevel cpu)
{
  const int32_t count = g_test_rand_int_range (1, 100);
  const int32_t from = g_test_rand_int_range (0, (int32_t) expected->len);
  g_autofree uint16_t *ranks =
      random_words ((size_t) count, from, MIN (from + 40, (int32_t) expected->len));
  g_autofree uint16_t *words = g_new (uint16_t, count);

  hs_cpu_force (cpu);
  g_assert_true (hs_piz_palette_apply (palette, ranks, words, (size_t) count));
  for (int32_t i = 0; i < count; i++)
    g_assert_cmpuint (words[i], ==, g_array_index (expected, uint16_t, ranks[i]));
  ranks[g_test_rand_int_range (0, count)] = (uint16_t) expected->len;
  g_assert_cmpint (hs_piz_palette_apply (palette, ranks, words, (size_t) count), ==,
                   expected->len > G_MAXUINT16);
}

static void
test_palette_kernels (void)
{
  static const struct
  {
    uint32_t first, last;
    int32_t gap_percent;
  } bitmaps[] = { { 0, 8191, 0 },     { 0, 8191, 1 }, { 0, 30, 10 },
                  { 8100, 8191, 10 }, { 7, 99, 100 }, { 8191, 0, 0 } };
  g_autofree HsPizPalette *palette = g_new0 (HsPizPalette, 1);

  for (size_t i = 0; i < G_N_ELEMENTS (bitmaps); i++)
    {
      g_autoptr (GByteArray) bytes = g_byte_array_new ();
      g_autoptr (GArray) expected = g_array_new (FALSE, TRUE, sizeof (uint16_t));

      g_array_set_size (expected, 1);
      hs_append_unsigned (bytes, bitmaps[i].first, 2);
      hs_append_unsigned (bytes, bitmaps[i].last, 2);
      for (uint32_t at = bitmaps[i].first; at <= bitmaps[i].last; at++)
        {
          const uint32_t bits = g_test_rand_int_range (0, 100) < bitmaps[i].gap_percent
                                    ? (uint8_t) g_test_rand_int ()
                                    : 255;
          hs_append_unsigned (bytes, bits, 1);
          for (uint32_t word = MAX (at * 8, 1); word < at * 8 + 8; word++)
            if (bits >> word % 8 & 1)
              g_array_append_vals (expected, &(uint16_t){ (uint16_t) word }, 1);
        }

      HsReader reader = hs_reader_new (bytes->data, bytes->len - 1);
      g_assert_false (hs_piz_palette_read (palette, &reader));
      reader = hs_reader_new (bytes->data, bytes->len);
      g_assert_true (hs_piz_palette_read (palette, &reader));
      g_assert_cmpuint (palette->n_words, ==, expected->len);
      for (int round = 0; round < 1000; round++)
        check_ranks (palette, expected, round % 2 == 0 ? HS_CPU_C : hs_cpu_supported ());
    }
}

static void
test_bitmap_past_the_last_word (void)
{
  static const uint8_t bytes[] = { 0xff, 0x1f, 0x00, 0x20, 1, 1 };
  g_autofree HsPizPalette *palette = g_new0 (HsPizPalette, 1);
  HsReader reader = hs_reader_new (bytes, sizeof bytes);

  g_assert_false (hs_piz_palette_read (palette, &reader));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/piz/matches-openexr-on-awkward-files", test_awkward_files);
  g_test_add_func ("/exr/piz/matches-openexr-on-samples", test_samples);
  g_test_add_func ("/exr/piz/matches-openexr-on-big-chunks", test_big_chunks);
  g_test_add_func ("/exr/piz/accepts-a-huge-flat-picture", test_huge_flat_picture);
  g_test_add_func ("/exr/piz/survives-damage", test_damaged_files);
  g_test_add_func ("/exr/piz/wavelet-kernels-agree", test_wavelet_kernels);
  g_test_add_func ("/exr/piz/palette-kernels-follow-the-bitmap", test_palette_kernels);
  g_test_add_func ("/exr/piz/refuses-a-bitmap-past-the-last-word", test_bitmap_past_the_last_word);
  return g_test_run ();
}
