#include "bench/timing.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define ROUNDS 3

static void
shell (const char *script)
{
  g_autoptr (SupportRun) run = support_run ("sh", "-ec", script, CLI, NULL);

  if (run->status != 0)
    g_error ("%s: %s", script, run->err);
  if (run->out[0] != '\0')
    g_test_message ("%s", g_strstrip (run->out));
}

static void
run_script (void *script)
{
  shell (script);
}

static void
write_frames (uint32_t count, int32_t width, int32_t height)
{
  g_autofree char *scratch = support_path (".");
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "owner", "string", "0000000000000000000", 19);
  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { 0, 0, width - 1, height - 1 }, .attributes = more });
  g_assert_no_errno (g_chdir (scratch));
  g_setenv ("XDG_STATE_HOME", g_get_user_state_dir (), TRUE);
  for (uint32_t i = 0; i < count; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%05u.exr", i);
      g_assert_true (g_file_set_contents_full (name, (const char *) file->data, file->len,
                                               G_FILE_SET_CONTENTS_NONE, 0644, NULL));
    }
  shell ("sync a.*.exr; mkdir -p copies");
}

/* Small frames favour the peer, whose time grows with the picture. */
static void
bench_in_place (void)
{
  Contender race[] = {
    { run_script,
      (char
           *) "for f in a.*.exr; do exrstdattr -owner x $f copies/$f; done; sync copies/* copies" },
    { run_script, (char *) "\"$0\" edit --set owner=$(date +%s%N) ." },
  };

  write_frames (1000, 480, 270);
  /* A thousand processes are too slow to run in rounds. */
  const int64_t start = g_get_monotonic_time ();
  race[0].run (race[0].data);
  race[0].milliseconds = (double) (g_get_monotonic_time () - start) / 1000;
  timing_race (&race[1], 1, ROUNDS);
  g_test_message ("exrstdattr %.0f ms, in place %.0f ms: %.1f times as fast", race[0].milliseconds,
                  race[1].milliseconds, race[0].milliseconds / race[1].milliseconds);
}

/* Both give up as many old blocks as they write new ones. */
static void
bench_rewrite (void)
{
  Contender race[] = {
    { run_script, (char *) "cp --remove-destination a.*.exr copies; sync copies/* copies" },
    { run_script, (char *) "printf x >>length; \"$0\" edit --set owner=$(cat length) ." },
  };

  write_frames (40, 1920, 1080);
  timing_race (race, G_N_ELEMENTS (race), ROUNDS);
  g_test_message ("cp %.0f ms, rewriting %.0f ms: %.2f of its time", race[0].milliseconds,
                  race[1].milliseconds, race[1].milliseconds / race[0].milliseconds);
}

static void
bench_memory (void)
{
  write_frames (10000, 4, 4);
  for (int32_t count = 1000; count <= 10000; count *= 10)
    {
      g_autofree char *last = g_strdup_printf ("0-%d", count - 1);
      g_autofree char *change = g_strdup_printf ("owner=%019d", count);
      const char *const argv[] = { CLI, "edit", "--set", change, "--frames", last, ".", NULL };
      struct rusage usage;
      GPid child;
      int status;

      g_assert_true (g_spawn_async (NULL, (char **) argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL,
                                    NULL, &child, NULL));
      g_assert_true (wait4 (child, &status, 0, &usage) == child && status == 0);
      g_test_message ("%d frames: %.1f MiB at the peak", count, (double) usage.ru_maxrss / 1024);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/batch/memory", bench_memory);
  g_test_add_func ("/bench/batch/rewrite", bench_rewrite);
  g_test_add_func ("/bench/batch/in-place", bench_in_place);
  return g_test_run ();
}
