#include "app/disk-guard.h"

#include <dirent.h>
#include <glib.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

static atomic_int is_up;
static atomic_uint calls;

void
disk_guard_set (int up)
{
  is_up = up;
}

uint32_t
disk_guard_calls (void)
{
  return calls;
}

static void
check (const char *call)
{
  if (gettid () != getpid ())
    calls++;
  else if (is_up)
    g_error ("the main thread called %s", call);
}

#define GUARD(type, name, parameters, arguments)                                                   \
  type __real_##name parameters;                                                                   \
  type __wrap_##name parameters;                                                                   \
  type __wrap_##name parameters                                                                    \
  {                                                                                                \
    check (#name);                                                                                 \
    return __real_##name arguments;                                                                \
  }

GUARD (int, open64, (const char *path, int flags, mode_t mode), (path, flags, mode))
GUARD (int, stat64, (const char *path, void *status), (path, status))
GUARD (int, lstat64, (const char *path, void *status), (path, status))
GUARD (DIR *, opendir, (const char *path), (path))
GUARD (ssize_t, pread64, (int fd, void *data, size_t size, off_t offset), (fd, data, size, offset))
GUARD (int, access, (const char *path, int mode), (path, mode))
GUARD (gboolean, g_file_test, (const char *path, GFileTest test), (path, test))
