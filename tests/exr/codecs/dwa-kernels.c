#include "base/cpu.h"
#include "base/half.h"
#include "exr/codecs/dwa-spectra.h"
#include "exr/codecs/scratch.h"
#include "support/support.h"

#include <math.h>

static void
test_readers_agree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  size_t short_rounds = 0;

  for (size_t round = 0; round < 2000; round++)
    {
      const size_t count = round % HS_DWA_STRIP_SPECTRA + 1;
      const size_t length =
          (size_t) g_rand_int_range (random, 0, (int32_t) count * 2 * HS_DWA_SQUARE);
      const size_t with_slack = length + HS_SCRATCH_SLACK / sizeof (uint16_t);
      const double run_share = g_rand_double_range (random, -0.2, 1);
      g_autofree uint16_t *symbols = g_new (uint16_t, with_slack);
      const uint16_t *end = symbols + length;
      HsDwaStrip plain = { 0 }, vector = { 0 };

      for (size_t i = 0; i < with_slack; i++)
        symbols[i] =
            (uint16_t) (g_rand_double (random) < run_share
                            ? 0xff00 + g_rand_int_range (random, 0, round % 5 == 0 ? 256 : 9)
                            : g_rand_int_range (random, 0, 0xff00));
      hs_cpu_force (HS_CPU_C);
      const uint16_t *next = hs_dwa_read_spectra (symbols, end, count, &plain);
      g_assert_true (hs_dwa_read_spectra (symbols, end, count, NULL) == next);
      hs_cpu_force (hs_cpu_supported ());
      g_assert_true (hs_dwa_read_spectra (symbols, end, count, &vector) == next);
      g_assert_true (hs_dwa_read_spectra (symbols, end, count, NULL) == next);
      if (next == NULL)
        {
          short_rounds++;
          continue;
        }
      g_assert_cmpmem (plain.spectra, sizeof plain.spectra, vector.spectra, sizeof vector.spectra);
      g_assert_cmpmem (plain.detailed, sizeof plain.detailed, vector.detailed,
                       sizeof vector.detailed);
    }
  g_assert_true (short_rounds > 100 && short_rounds < 1000);
}

static void
test_transforms_agree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (size_t round = 0; round < 300; round++)
    {
      HsDwaStrip plain = { 0 }, vector;
      const size_t n_channels = round % 2 == 0 ? 3 : 1;
      /* Any half, any below 2, or tiny ones. */
      const uint32_t mask = round % 3 == 0 ? 0xffff : round % 3 == 1 ? 0xbfff : 0x87ff;

      for (size_t i = 0; i < HS_DWA_STRIP_SPECTRA; i++)
        {
          plain.detailed[i] = g_rand_int_range (random, 0, 4) > 0;
          for (size_t k = 0; k < HS_DWA_SQUARE; k++)
            plain.spectra[i * HS_DWA_SQUARE + k] = (uint16_t) (g_rand_int (random) & mask);
        }
      vector = plain;
      hs_cpu_force (HS_CPU_C);
      hs_dwa_transform (&plain, HS_DWA_STRIP_SQUARES, n_channels);
      hs_cpu_force (hs_cpu_supported ());
      hs_dwa_transform (&vector, HS_DWA_STRIP_SQUARES, n_channels);

      for (size_t c = 0; c < n_channels; c++)
        for (size_t y = 0; y < HS_DWA_SIDE; y++)
          for (size_t x = 0; x < HS_DWA_STRIP_WIDTH; x++)
            if (!isnan (hs_half_to_float (plain.halves[c][y][x]))
                || !isnan (hs_half_to_float (vector.halves[c][y][x])))
              g_assert_cmphex (plain.halves[c][y][x], ==, vector.halves[c][y][x]);
    }
}

static void
test_widenings_agree (void)
{
  for (size_t count = 0; count <= HS_DWA_STRIP_WIDTH; count++)
    {
      uint16_t halves[HS_DWA_STRIP_WIDTH];
      float plain[HS_DWA_STRIP_WIDTH] = { 0 }, vector[HS_DWA_STRIP_WIDTH] = { 0 };

      for (size_t i = 0; i < G_N_ELEMENTS (halves); i++)
        halves[i] = (uint16_t) g_test_rand_int ();
      hs_cpu_force (HS_CPU_C);
      hs_dwa_widen (halves, plain, count);
      hs_cpu_force (hs_cpu_supported ());
      hs_dwa_widen (halves, vector, count);
      g_assert_cmpmem (plain, sizeof plain, vector, sizeof vector);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/dwa/readers-agree", test_readers_agree);
  g_test_add_func ("/exr/dwa/transforms-agree", test_transforms_agree);
  g_test_add_func ("/exr/dwa/widenings-agree", test_widenings_agree);
  return g_test_run ();
}
