#include "app/desktop.h"
#include "bench/timing.h"
#include "limits/oversize.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

enum
{
  ROUNDS = 3,
  REST_MICROSECONDS = 400000,
};

/* Less processor time than this during a rest, and the window has finished. */
#define IDLE_MILLISECONDS 20

typedef struct
{
  const char *name;
  LargeSpec sizes[2]; /* the second is four times the first */
} Growth;

static const Growth growths[] = {
  { "attributes",
    { { .more_attributes = 2500, .aces = TRUE }, { .more_attributes = 10000, .aces = TRUE } } },
  { "most-attributes", { { .more_attributes = 65000 }, { .more_attributes = 260000 } } },
  { "faulty-attributes",
    { { .more_attributes = 2500, .prefix = "left.", .aces = TRUE },
      { .more_attributes = 10000, .prefix = "left.", .aces = TRUE } } },
  { "channels", { { 256, 256, 247 }, { 256, 256, 997 } } },
  { "parts", { { .more_parts = 249 }, { .more_parts = 999 } } },
  { "pixels", { { 4096, 4096, 5 }, { 8192, 8192, 5 } } },
};

typedef struct
{
  double milliseconds; /* of the processor, over all threads */
  double megabytes;    /* resident, at the peak */
} Cost;

static Cost
run_command (const char *arguments, const char *path)
{
  g_autofree char *script = g_strconcat ("exec \"$0\" ", arguments, NULL);
  g_autofree char *folder = support_path (".");
  const char *argv[] = { "/bin/sh", "-c", script, CLI, path, NULL };
  const double before = timing_children_seconds ();
  struct rusage usage;
  GPid child;
  int status;

  g_assert_true (g_spawn_async (folder, (char **) argv, NULL,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL
                                    | G_SPAWN_STDERR_TO_DEV_NULL,
                                NULL, NULL, &child, NULL));
  g_assert_cmpint (wait4 (child, &status, 0, &usage), ==, child);
  g_assert_true (WIFEXITED (status) && WEXITSTATUS (status) < 2);
  return (Cost){ (timing_children_seconds () - before) * 1000, (double) usage.ru_maxrss / 1024 };
}

static Cost
cost_so_far (GSubprocess *program)
{
  const char *id = g_subprocess_get_identifier (program);
  g_autofree char *path = g_strdup_printf ("/proc/%s/status", id);
  g_autofree char *status = NULL;
  struct timespec used;
  clockid_t clock;

  g_assert_true (g_file_get_contents (path, &status, NULL, NULL));
  g_assert_cmpint (clock_getcpuclockid ((pid_t) strtol (id, NULL, 10), &clock), ==, 0);
  g_assert_no_errno (clock_gettime (clock, &used));
  return (Cost){ (double) used.tv_sec * 1e3 + (double) used.tv_nsec / 1e6,
                 strtod (strstr (status, "VmHWM:") + strlen ("VmHWM:"), NULL) / 1024 };
}

static Cost
await_rest (GSubprocess *program)
{
  for (Cost before = cost_so_far (program);;)
    {
      g_usleep (REST_MICROSECONDS);

      const Cost after = cost_so_far (program);
      if (after.milliseconds - before.milliseconds < IDLE_MILLISECONDS)
        return after;
      before = after;
    }
}

/* Opens the frame; then shows the check, the scopes, another layer, and searches the attributes. */
static Cost
run_window (const char *keys, const char *path)
{
  g_autoptr (GSubprocess) program =
      desktop_launch ((const char *const[]){ HALFSTOP, path, NULL }, NULL);
  g_autofree char *title = g_path_get_basename (path);
  g_auto (GStrv) presses = g_strsplit (keys, " ", -1);

  desktop_await_window (title);
  for (const int64_t since = g_get_monotonic_time ();
       color_distance (desktop_look_at (440, 380), LARGE_COLOR) > 1;)
    desktop_keep_waiting (since, "the picture");

  Cost cost = await_rest (program);
  for (GStrv key = presses; *key != NULL; key++)
    {
      desktop_do ("key %s", *key);
      cost = await_rest (program);
    }
  g_subprocess_send_signal (program, SIGTERM);
  g_subprocess_wait (program, NULL, NULL);
  return cost;
}

static const struct
{
  const char *title;
  Cost (*run) (const char *arguments, const char *path);
  const char *arguments;
} jobs[] = {
  { "info --stats", run_command, "info --stats \"$1\"" },
  { "check", run_command, "check \"$1\"" },
  { "edit", run_command, "edit --set owner=Us --output edited.exr \"$1\"" },
  { "diff", run_command, "diff \"$1\" \"$1\"" },
  { "convert", run_command, "convert --force \"$1\" converted.exr" },
  { "the window, opening", run_window, "" },
  { "the window, in use", run_window, "alt+3 alt+5 braceright ctrl+f 7" },
};

static Cost
measure (size_t job, const char *path)
{
  g_autofree char *edited = support_path ("edited.exr");
  double milliseconds[ROUNDS], megabytes[ROUNDS];

  for (size_t i = 0; i < ROUNDS; i++)
    {
      const Cost cost = jobs[job].run (jobs[job].arguments, path);

      milliseconds[i] = cost.milliseconds;
      megabytes[i] = cost.megabytes;
      (void) g_remove (edited);
    }
  return (Cost){ timing_median (milliseconds, ROUNDS), timing_median (megabytes, ROUNDS) };
}

/* A child's peak starts from its parent's, so the files are written in a process of their own. */
static char *
write_apart (const char *name, LargeSpec spec)
{
  const pid_t child = fork ();
  int status;

  if (child == 0)
    {
      g_free (large_write (name, spec));
      _exit (0);
    }
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_cmpint (status, ==, 0);
  return support_path (name);
}

/* A cursor that blinks keeps the window busy for ten seconds. */
static void
stop_blinking (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "gtk-4.0", NULL);
  g_autofree char *path = g_build_filename (folder, "settings.ini", NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (g_file_set_contents (path, "[Settings]\ngtk-cursor-blink=false\n", -1, NULL));
}

static void
bench_growth (const void *data)
{
  const Growth *growth = data;
  g_autofree char *quarter = write_apart ("quarter.exr", growth->sizes[0]);
  g_autofree char *whole = write_apart ("whole.exr", growth->sizes[1]);

  stop_blinking ();
  desktop_start (1280, 720);
  for (size_t job = 0; job < G_N_ELEMENTS (jobs); job++)
    {
      /* The first window fills the driver's cache of shaders. */
      if (jobs[job].run == run_window)
        run_window (jobs[job].arguments, quarter);

      const Cost less = measure (job, quarter), more = measure (job, whole);

      g_test_message ("%s: %.0f ms, %.1f times a quarter's %.0f; %.0f MiB, %.1f times its %.0f",
                      jobs[job].title, more.milliseconds, more.milliseconds / less.milliseconds,
                      less.milliseconds, more.megabytes, more.megabytes / less.megabytes,
                      less.megabytes);
    }
  desktop_stop ();
}

static void
bench_refusal (const void *data)
{
  const Limit *limit = data;
  g_autofree char *path = limit->write (limit, 1);
  const double before = timing_children_seconds ();
  const int64_t start = g_get_monotonic_time ();

  assert_refused (limit, "info --stats \"$1\"", path);
  g_test_message ("refused in %.0f ms, with %.0f ms of the processor",
                  (double) (g_get_monotonic_time () - start) / 1000,
                  (timing_children_seconds () - before) * 1000);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  for (size_t i = 0; i < G_N_ELEMENTS (growths); i++)
    {
      g_autofree char *name = g_strconcat ("/bench/growth/", growths[i].name, NULL);
      g_test_add_data_func (name, &growths[i], bench_growth);
    }
  for (const Limit *limit = limits; limit->name != NULL; limit++)
    {
      g_autofree char *name = g_strconcat ("/bench/refusal/", limit->name, NULL);
      g_test_add_data_func (name, limit, bench_refusal);
    }
  return g_test_run ();
}
