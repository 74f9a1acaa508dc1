#include "fuzz/fuzz.h"

#include "base/workers.h"
#include "meta/property.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define LARGEST_BUFFER ((size_t) 2 << 20) /* larger pictures are slow, and reach no more code */
#define BUFFER_ALIGNMENT 64

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static uint8_t buffer_fill;

/* GLib would raise SIGTRAP, at which libFuzzer does not save the input. */
static void
abort_at_warning (const char *domain, GLogLevelFlags level, const char *message, void *unused)
{
  g_printerr ("%s\n", message);
  if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
    abort ();
}

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  g_log_set_default_handler (abort_at_warning, NULL);
  hs_workers_set_count (1);
  return 0;
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  fuzz_one (data, size);
  return 0;
}

/* These two replace the pool, whose whole pages would hide small overruns from the sanitizer. */
HsBuffer *
hs_buffer_new (size_t size, GError **error)
{
  void *data = NULL;

  if (size > LARGEST_BUFFER || posix_memalign (&data, BUFFER_ALIGNMENT, MAX (size, 1)) != 0)
    {
      hs_error_set (error, HS_ERROR_LIMIT, "there is not enough memory");
      return NULL;
    }
  return g_memdup2 (&(HsBuffer){ memset (data, buffer_fill, size), size }, sizeof (HsBuffer));
}

void
hs_buffer_free (HsBuffer *self)
{
  if (self != NULL)
    free (self->data);
  g_free (self);
}

void
fuzz_set_fill (uint8_t fill)
{
  buffer_fill = fill;
}

const char *
fuzz_file (const uint8_t *data, size_t size)
{
  static int file = -1;
  static char path[32];

  if (file < 0)
    {
      file = memfd_create ("input", MFD_CLOEXEC);
      g_snprintf (path, sizeof path, "/proc/self/fd/%d", file);
    }
  g_assert_cmpint (pwrite (file, data, size, 0), ==, (ssize_t) size);
  g_assert_no_errno (ftruncate (file, (off_t) size));
  return path;
}

/* Its comparisons would only mislead the fuzzer, and slow it. */
__attribute__ ((no_sanitize ("coverage"))) void
fuzz_check_text (const char *text)
{
  if (text == NULL)
    return;
  if (!g_utf8_validate (text, -1, NULL))
    g_error ("not UTF-8: %s", g_strescape (text, NULL));
  for (const uint8_t *at = (const uint8_t *) text; *at != '\0'; at++)
    if (*at < ' '
        || (*at > '~' && (*at & 0xc0) != 0x80
            && hs_text_is_control (g_utf8_get_char ((const char *) at))))
      g_error ("not printable: %s", g_strescape (text, NULL));
}

void
fuzz_check_properties (GPtrArray *properties)
{
  hs_properties_sort (properties);
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];

      fuzz_check_text (property->name);
      fuzz_check_text (property->text);
      fuzz_check_text (property->group);
    }
  g_ptr_array_unref (properties);
}

void
fuzz_check_findings (GPtrArray *findings)
{
  for (guint i = 0; i < findings->len; i++)
    {
      const HsFinding *finding = findings->pdata[i];

      fuzz_check_text (finding->found);
      fuzz_check_text (finding->wanted);
    }
  g_ptr_array_unref (findings);
}

void
fuzz_compare_frames (const HsFrame *a, const HsFrame *b)
{
  g_assert_cmpuint (a->n_planes, ==, b->n_planes);
  g_assert_cmpstr (a->damage, ==, b->damage);
  fuzz_check_text (a->damage);
  for (uint32_t i = 0; i < a->n_planes; i++)
    {
      const HsPlane *plane = &a->planes[i];
      const size_t size = (size_t) plane->width * hs_sample_size (plane->type);

      for (int32_t y = 0; y < plane->height; y++)
        if (memcmp (hs_plane_row (plane, y), hs_plane_row (&b->planes[i], y), size) != 0)
          g_error ("row %d of plane %u differs", y, i);
    }
}
