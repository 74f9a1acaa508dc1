#include "bench/timing.h"
#include "clip/watch.h"
#include "support/support.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define N_FRAMES 50000
#define ROUNDS 11
#define RATE 24
#define N_LANDING (10 * RATE)

static char *
frame_name (uint32_t number)
{
  return g_strdup_printf ("A001C003_261221_R1AB.%07u.ari", number);
}

static void
make_frame (uint32_t number)
{
  g_autofree char *name = frame_name (number);
  const int fd = open (name, O_CREAT | O_WRONLY | O_CLOEXEC, 0644);

  g_assert_no_errno (fd);
  close (fd);
}

static void
on_report (const HsWatchReport *report, void *length)
{
  g_assert_cmpuint (report->clips->len, ==, 1);
  *(uint32_t *) length = hs_clip_length (report->clips->pdata[0]);
}

static void
find_clip (void *arguments)
{
  uint32_t length = 0;
  HsWatch *watch = hs_watch_new (arguments, on_report, &length);

  while (length != N_FRAMES)
    g_main_context_iteration (NULL, TRUE);
  hs_watch_free (watch);
}

static void
list_by_ls (void *unused)
{
  g_autoptr (SupportRun) run = support_run ("sh", "-c", "LC_ALL=C exec ls >/dev/null", NULL);
  g_assert_cmpint (run->status, ==, 0);
}

static double
processor_seconds (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

static void
land_frames (const GPtrArray *arguments)
{
  double delays[N_LANDING];
  uint32_t length = 0;
  HsWatch *watch = hs_watch_new (arguments, on_report, &length);

  while (length != N_FRAMES)
    g_main_context_iteration (NULL, TRUE);

  const int64_t start = g_get_monotonic_time ();
  const double used = processor_seconds ();
  for (uint32_t i = 0; i < N_LANDING; i++)
    {
      const int64_t landed = g_get_monotonic_time ();
      make_frame (N_FRAMES + i);
      while (length != N_FRAMES + i + 1)
        g_main_context_iteration (NULL, TRUE);
      delays[i] = (double) (g_get_monotonic_time () - landed) / 1000;

      const int64_t pause = start + (i + 1) * G_TIME_SPAN_SECOND / RATE - g_get_monotonic_time ();
      g_usleep ((gulong) MAX (pause, 0));
    }

  const double seconds = (double) (g_get_monotonic_time () - start) / G_TIME_SPAN_SECOND;
  g_test_message ("%.1f frames a second land: %.1f %% of a core; each is reported after %.0f ms",
                  N_LANDING / seconds, 100 * (processor_seconds () - used) / seconds,
                  timing_median (delays, N_LANDING));
  hs_watch_free (watch);
}

static void
bench_find (void)
{
  g_autofree char *scratch = support_path (".");
  g_autoptr (GPtrArray) folder = g_ptr_array_new ();
  g_autoptr (GPtrArray) glob = g_ptr_array_new_with_free_func (g_free);

  g_assert_no_errno (g_chdir (scratch));
  g_ptr_array_add (folder, scratch);
  for (uint32_t i = 0; i < N_FRAMES; i++)
    {
      make_frame (i);
      g_ptr_array_add (glob, frame_name (i));
    }

  Contender race[] = { { find_clip, folder }, { find_clip, glob }, { list_by_ls } };
  timing_race (race, G_N_ELEMENTS (race), ROUNDS);
  for (size_t i = 0; i < 2; i++)
    g_test_message ("%d frames, %s: %.0f ms; %.1f times as long as ls (%.0f ms)", N_FRAMES,
                    i == 0 ? "by their folder" : "each named", race[i].milliseconds,
                    race[i].milliseconds / race[2].milliseconds, race[2].milliseconds);
  land_frames (folder);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/find", bench_find);
  return g_test_run ();
}
