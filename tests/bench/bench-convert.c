#include "bench/timing.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define ROUNDS 3

static void
run_script (void *script)
{
  g_autoptr (SupportRun) run = support_run ("sh", "-ec", script, CLI, NULL);

  g_assert_cmpint (run->status, ==, 0);
}

static void
enter_scratch (void)
{
  g_autofree char *scratch = support_path (".");
  g_assert_no_errno (g_chdir (scratch));
}

/* oiiotool does less: it takes no digests. Both flush what they write. */
static void
bench_speed (void)
{
  g_autofree char *sample = support_sample ("openexr/ScanLines/MtTamWest.exr");
  Contender race[] = {
    { run_script, "rm -f out/*; oiiotool --frames 1-4 in/a.@.exr --ccmatrix "
                  "0.4397,0.0898,0.0175,0.3830,0.8134,0.1115,0.1773,0.0968,0.8710 "
                  "-d half --compression none -o out/a.@.exr; sync out/*" },
    { run_script, "rm -f out/*; \"$0\" convert in out" },
    { run_script, "rm -f out/*; HALFSTOP_THREADS=1 \"$0\" convert in out" },
  };
  static const char *const titles[] = { "oiiotool", "convert", "convert on one thread" };

  if (sample == NULL)
    return;
  enter_scratch ();

  g_autofree char *making =
      g_strdup_printf ("mkdir in out; oiiotool '%s' --ch R,G,B --resample 4096x2160 "
                       "--compression zip -o in/a.1.exr;"
                       "for i in 2 3 4; do ln in/a.1.exr in/a.$i.exr; done",
                       sample);
  run_script (making);
  timing_race (race, G_N_ELEMENTS (race), ROUNDS);
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    g_test_message ("4 frames, %s: %.0f ms; %.2f times as fast as oiiotool", titles[i],
                    race[i].milliseconds, race[0].milliseconds / race[i].milliseconds);
}

static double
peak_megabytes (const char *command, const char *frames, const char *output)
{
  const char *argv[] = { CLI, command, "--frames", frames, "in", output, NULL };
  struct rusage usage;
  GPid child;
  int status;

  g_assert_true (g_spawn_async (NULL, (char **) argv, NULL,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL,
                                &child, NULL));
  g_assert_cmpint (wait4 (child, &status, 0, &usage), ==, child);
  g_assert_cmpint (status, ==, 0);
  return (double) usage.ru_maxrss / 1024;
}

static void
bench_memory (void)
{
  static const char *const ranges[] = { "1-1000", "1-10000" };

  enter_scratch ();
  g_assert_no_errno (g_mkdir ("in", 0755));
  for (int32_t i = 1; i <= 10000; i++)
    {
      g_autofree char *name = g_strdup_printf ("in/a.%05d.exr", i);
      g_free (builder_write (name, &(BuilderSpec){ { 0, 0, 15, 15 } }));
    }
  for (size_t i = 0; i < G_N_ELEMENTS (ranges); i++)
    {
      const double converting = peak_megabytes ("convert", ranges[i], i == 0 ? "few/" : "many/");
      g_test_message ("frames %s: convert peaks at %.1f MB, report at %.1f MB", ranges[i],
                      converting, peak_megabytes ("report", ranges[i], NULL));
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/convert/speed", bench_speed);
  g_test_add_func ("/bench/convert/memory", bench_memory);
  return g_test_run ();
}
