#include "aces/faulty.h"
#include "bench/timing.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define N_FRAMES 8
#define ROUNDS 5

typedef struct
{
  const char *title;
  const char *script;
  double processor_seconds; /* of all its runs */
} Command;

static SupportRun *
run_script (const char *script)
{
  SupportRun *run = support_run ("sh", "-c", script, CLI, NULL);

  g_assert_cmpint (run->status, ==, 0);
  return run;
}

static void
run_command (void *data)
{
  Command *command = data;
  const double before = timing_children_seconds ();

  support_run_free (run_script (command->script));
  command->processor_seconds += timing_children_seconds () - before;
}

static void
enter_scratch (void)
{
  g_autofree char *scratch = support_path (".");
  g_assert_no_errno (g_chdir (scratch));
}

static void
bench_digests (void)
{
  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { 0, 0, 4095, 2159 }, .channels = "A B G R" });
  Command commands[] = {
    { "md5sum", "exec md5sum *.exr" },
    { "check on one thread", "HALFSTOP_THREADS=1 exec \"$0\" check ." },
    { "check", "exec \"$0\" check ." },
  };
  Contender race[G_N_ELEMENTS (commands)];

  for (int32_t i = 0; i < N_FRAMES; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%d.exr", i);
      g_free (support_write (name, file->data, file->len));
    }
  enter_scratch ();
  support_run_free (run_script ("XDG_STATE_HOME=$PWD/state \"$0\" check --add-digests ."));
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    race[i] = (Contender){ run_command, &commands[i] };
  timing_race (race, G_N_ELEMENTS (race), ROUNDS);
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    g_test_message (
        "%d 4K RGBA frames, %s: %.0f ms; %.2f of md5sum’s time, %.2f of its processor time",
        N_FRAMES, commands[i].title, race[i].milliseconds,
        race[i].milliseconds / race[0].milliseconds,
        commands[i].processor_seconds / commands[0].processor_seconds);
}

/* A child of this process would start with its size, so a shell in between does the forking. */
static double
peak_megabytes (void)
{
  g_autoptr (SupportRun) run = run_script (
      "\"$0\" check . >/dev/null & "
      "while line=$(grep VmHWM /proc/$!/status); do peak=$line; done; echo ${peak#*:}; wait $!");
  return g_ascii_strtod (run->out, NULL) / 1024;
}

static void
bench_memory (void)
{
  uint8_t uuid[] = A_UUID;

  for (int32_t i = 1; i <= 10000; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%05d.exr", i);

      memcpy (uuid, &i, sizeof i);
      g_autoptr (GByteArray) file =
          faulty_build ((BuilderSpec){ { 0, 0, 63, 35 } },
                        (const Extra[MAX_EXTRAS]){ { "uuid", "string", uuid, 16 },
                                                   INT ("imageCounter", i),
                                                   TEXT ("Software", "a"),
                                                   TEXT ("capDate", "2026:03:04 05:06:07") });
      g_free (support_write (name, file->data, file->len));
      if (i != 1000 && i != 10000)
        continue;
      enter_scratch ();
      g_test_message ("%d frames: at most %.1f MiB resident", i, peak_megabytes ());
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/check/digests", bench_digests);
  g_test_add_func ("/bench/check/memory", bench_memory);
  return g_test_run ();
}
