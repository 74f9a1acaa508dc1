#include "bench/timing.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define ROUNDS 5
#define N_FRAMES 16

static void
run_script (const char *script)
{
  g_autoptr (SupportRun) run = support_run ("sh", "-ec", script, CLI, NULL);

  g_assert_cmpint (run->status, ==, 0);
}

/* Removing the last one's output is not timed. */
static double
time_script (const char *script)
{
  run_script ("rm -rf out; mkdir out; sync -f out");

  const int64_t start = g_get_monotonic_time ();
  run_script (script);
  return (double) (g_get_monotonic_time () - start) / 1000;
}

static void
bench_speed (void)
{
  static const struct
  {
    const char *title;
    size_t peer;
    const char *script;
  } race[] = {
    { "cp of the frames, flushed", 0, "cp --reflink=never in/* out; sync out/* out" },
    { "wrap by frame", 0, "\"$0\" convert in out/a.mxf" },
    { "wrap by clip", 0, "\"$0\" convert --wrapping clip in out/a.mxf" },
    { "wrap with --verify", 0, "\"$0\" convert --verify in out/a.mxf" },
    { "cp of the MXF file, flushed", 4, "cp --reflink=never a.mxf out; sync out/* out" },
    { "unwrap", 4, "\"$0\" convert a.mxf out" },
  };
  g_autofree char *scratch = support_path (".");
  g_autofree char *making =
      g_strdup_printf ("mkdir in; \"$0\" convert --fps 24 one.exr signed.exr; for i in $(seq %d); "
                       "do cp signed.exr in/a.$i.exr; done; \"$0\" convert in a.mxf",
                       N_FRAMES);
  double times[G_N_ELEMENTS (race)][ROUNDS], medians[G_N_ELEMENTS (race)];

  g_assert_no_errno (g_chdir (scratch));
  g_free (builder_write ("one.exr", &(BuilderSpec){ { 0, 0, 4095, 2159 } }));
  run_script (making);
  for (size_t round = 0; round < ROUNDS; round++)
    for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
      times[i][round] = time_script (race[i].script);
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    {
      medians[i] = timing_median (times[i], ROUNDS);
      g_test_message ("%d frames of 4096 × 2160, %s: %.0f ms; %.2f times cp", N_FRAMES,
                      race[i].title, medians[i], medians[i] / medians[race[i].peer]);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/mxf-write/speed", bench_speed);
  return g_test_run ();
}
