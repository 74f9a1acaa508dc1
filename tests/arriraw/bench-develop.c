#include "arriraw/ari-builder.h"
#include "base/workers.h"

#include <math.h>

#define RUNS 5

static uint32_t
waves_and_grain (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return ari_encode (2500 + 2000 * sin (x / 40.0 + colour) * cos (y / 55.0)
                     + ari_noise (NULL, x, y, colour) % 64);
}

static double
milliseconds_since (int64_t start)
{
  return (double) (g_get_monotonic_time () - start) / 1000;
}

static void
bench_develop (void)
{
  g_autofree char *peer = g_find_program_in_path ("dcraw_emu");
  if (peer == NULL)
    {
      g_test_skip ("LibRaw's dcraw_emu is not installed");
      return;
    }

  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 3424, 2202, waves_and_grain });
  g_autoptr (Ari) ari = ari_open (file);
  double ours = INFINITY;
  double theirs = INFINITY;

  for (int32_t i = 0; i < RUNS; i++)
    {
      int64_t start = g_get_monotonic_time ();
      g_autoptr (HsFrame) frame = ari_decode (ari, "R", NULL, NULL);
      ours = fmin (ours, milliseconds_since (start));
      g_assert_nonnull (frame);

      start = g_get_monotonic_time ();
      g_autoptr (SupportRun) run = support_run (peer, "-q", "3", "-4", ari->path, NULL);
      theirs = fmin (theirs, milliseconds_since (start));
      g_assert_cmpint (run->status, ==, 0);
      g_assert_cmpstr (run->err, ==, "");
    }
  g_test_message (
      "3424 x 2202, %u threads: Halfstop %.1f ms, LibRaw (AHD, whole process) %.1f ms, ratio %.1f",
      hs_workers_count (), ours, theirs, theirs / ours);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/arriraw/develop", bench_develop);
  return g_test_run ();
}
