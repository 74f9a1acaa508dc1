#include "clip/reel.h"
#include "jobs/convert.h"
#include "mxf/mxf-builder.h"
#include "support/support.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* The linker sends the product's writes, flushes and renames here. Each in turn meets the event. */

#define N_FRAMES 3

typedef enum
{
  EVENT_FAULT,
  EVENT_CANCEL,
  EVENT_CHANGE
} Event;

static Event event;
static atomic_bool armed, struck;
static _Atomic int64_t calls_left;
static gboolean disk_is_full;
static GCancellable *cancellable;
static char *source_path;

/* Whether the call fails. @early if the job will look at its source and its cancellable again. */
static gboolean
fails (gboolean early)
{
  if (!armed || (event != EVENT_FAULT && !early))
    return FALSE;
  if (calls_left-- == 0)
    {
      struck = TRUE;
      if (event == EVENT_CANCEL)
        g_cancellable_cancel (cancellable);
      if (event == EVENT_CHANGE)
        g_assert_no_errno (utimensat (AT_FDCWD, source_path,
                                      (const struct timespec[]){ { 1 }, { g_random_int () >> 2 } },
                                      0));
    }
  errno = EIO;
  return struck && event == EVENT_FAULT;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define INTERCEPT(type, name, early, parameters, ...)                                              \
  type __real_##name parameters;                                                                   \
  type __wrap_##name parameters;                                                                   \
  type __wrap_##name parameters { return fails (early) ? -1 : __real_##name (__VA_ARGS__); }

INTERCEPT (ssize_t, write, FALSE, (int fd, const void *data, size_t size), fd, data, size)
INTERCEPT (ssize_t, copy_file_range, TRUE,
           (int from, off64_t *at, int to, off64_t *to_at, size_t size, unsigned flags), from, at,
           to, to_at, MIN (size, 400), flags)
INTERCEPT (int, linkat, FALSE, (int at, const char *from, int to_at, const char *to, int flags), at,
           from, to_at, to, flags)
INTERCEPT (int, renameat2, FALSE,
           (int at, const char *from, int to_at, const char *to, unsigned flags), at, from, to_at,
           to, flags)
INTERCEPT (int, rename, FALSE, (const char *from, const char *to), from, to)

int __wrap_fsync (int fd);
int __real_statvfs64 (const char *path, struct statvfs *status);
__typeof__ (__real_statvfs64) __wrap_statvfs64;

/* A folder's flush comes after the file is whole. */
int
__wrap_fsync (int fd)
{
  struct stat status;

  return fstat (fd, &status) == 0 && S_ISREG (status.st_mode) && fails (FALSE) ? -1 : 0;
}

int
__wrap_statvfs64 (const char *path, struct statvfs *status)
{
  const int result = __real_statvfs64 (path, status);

  if (disk_is_full)
    *status = (struct statvfs){ .f_frsize = 1, .f_blocks = 1000000, .f_bavail = 1500 };
  return result;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static HsConversion *
conversion_new (const char *name)
{
  g_autoptr (HsClip) clip = hs_reel_clip (source_path, NULL);
  g_autofree char *destination = support_path (name);
  HsConversion *conversion = hs_conversion_new (destination, &(HsConvertOptions){ 0 }, NULL);

  for (uint32_t i = 0; i < N_FRAMES; i++)
    hs_conversion_add (conversion, clip, i);
  return conversion;
}

/* Empties the folder, whose files must all be whole, and returns how many it had. */
static uint64_t
clear_outputs (void)
{
  g_autofree char *folder = support_path ("out");
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  uint64_t count = 0;

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL; count++)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);

      g_assert_nonnull (document);
      g_assert_null (hs_document_evident_damage (document));
      g_assert_null (hs_document_container_damage (document));
      g_assert_no_errno (g_unlink (path));
    }
  return count;
}

static void
try_each_call (const char *name, gboolean one_file)
{
  for (int64_t call = 0;; call++)
    {
      g_autoptr (HsConversion) conversion = conversion_new (name);
      g_autoptr (GCancellable) own = cancellable = g_cancellable_new ();
      const HsConvertResult *result = hs_conversion_result (conversion);
      HsProgress progress = { own };

      g_assert_true (hs_conversion_check (conversion, &progress, NULL));
      calls_left = call;
      struck = FALSE;
      armed = TRUE;
      hs_conversion_run (conversion, &progress);
      armed = FALSE;
      g_assert_cmpuint (clear_outputs (), ==,
                        one_file ? result->n_written / N_FRAMES : result->n_written);
      if (!struck)
        {
          g_assert_cmpuint (result->n_written, ==, N_FRAMES);
          g_assert_cmpint (call, >=, N_FRAMES);
          return;
        }
      if (one_file || event != EVENT_CANCEL)
        g_assert_cmpuint (result->n_written, <, one_file ? 1 : N_FRAMES);
      g_assert_cmpint (result->failures->len == 0, ==, event == EVENT_CANCEL);
      if (event == EVENT_CHANGE)
        g_assert_error ((GError *) result->failures->pdata[0], HS_ERROR, HS_ERROR_CHANGED_ON_DISK);
    }
}

static void
test_event (const void *which)
{
  G_GNUC_UNUSED g_autofree char *path = source_path = mxf_builder_write ("m.mxf", &(MxfSpec){ 0 });

  event = *(const Event *) which;
  try_each_call ("out/a.mxf", TRUE);
  try_each_call ("out/a.#.exr", FALSE);
}

static void
test_full_disk (void)
{
  static const char *const names[] = { "out/a.mxf", "out/a.#.exr" };
  G_GNUC_UNUSED g_autofree char *path = source_path = mxf_builder_write ("m.mxf", &(MxfSpec){ 0 });

  disk_is_full = TRUE;
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autoptr (HsConversion) conversion = conversion_new (names[i]);
      g_autoptr (GError) error = NULL;

      g_assert_false (hs_conversion_check (conversion, &(HsProgress){ 0 }, &error));
      assert_contains (error->message, "the disk has 1.5");
    }
  disk_is_full = FALSE;
}

int
main (int argc, char **argv)
{
  static const Event events[] = { EVENT_FAULT, EVENT_CANCEL, EVENT_CHANGE };

  support_init (&argc, &argv);
  g_test_add_data_func ("/jobs/wrap/a-fault-leaves-no-partial-file", &events[0], test_event);
  g_test_add_data_func ("/jobs/wrap/a-cancel-leaves-no-partial-file", &events[1], test_event);
  g_test_add_data_func ("/jobs/wrap/a-source-that-changes-fails", &events[2], test_event);
  g_test_add_func ("/jobs/wrap/a-full-disk-is-refused-beforehand", test_full_disk);
  return g_test_run ();
}
