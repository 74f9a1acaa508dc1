#include "base/half.h"
#include "base/workers.h"
#include "bench/peer.h"
#include "bench/timing.h"
#include "clip/document.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>

enum
{
  WIDTH = 4096,
  HEIGHT = 2160,
  ROUNDS = 9
};

#define PLANES_SIZE ((size_t) WIDTH * HEIGHT * 3 * sizeof (uint16_t))
#define GRAIN 0.02

static const char *const codecs[] = { "none",  "rle", "zips", "zip",  "piz",
                                      "pxr24", "b44", "b44a", "dwaa", "dwab" };

typedef struct
{
  const char *path;
  void *planes;
} Input;

static double
interpolate (const HsPlane *plane, double x, double y)
{
  const int32_t left = (int32_t) x, top = (int32_t) y;

  return (hs_plane_value (plane, left, top) * (left + 1 - x)
          + hs_plane_value (plane, left + 1, top) * (x - left))
             * (top + 1 - y)
         + (hs_plane_value (plane, left, top + 1) * (left + 1 - x)
            + hs_plane_value (plane, left + 1, top + 1) * (x - left))
               * (y - top);
}

/* A photograph, enlarged, with roughly Gaussian grain of 2 % in each sample. */
static void
make_picture (const char *photograph, uint16_t *samples)
{
  g_autoptr (HsDocument) document = hs_document_open (photograph, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (const HsPlane *plane = frame->planes; plane < frame->planes + 3; plane++)
    for (int32_t y = 0; y < HEIGHT; y++)
      for (int32_t x = 0; x < WIDTH; x++)
        {
          const uint32_t dice = g_rand_int (random);
          const double noise =
              ((dice & 255) + (dice >> 8 & 255) + (dice >> 16 & 255) + (dice >> 24) - 510.0)
              / 147.8;
          *samples++ =
              hs_half_from_float ((float) (interpolate (plane, x * (plane->width - 1.0) / WIDTH,
                                                        y * (plane->height - 1.0) / HEIGHT)
                                           * (1 + GRAIN * noise)));
        }
}

static void
read_ours (void *data)
{
  const Input *input = data;
  g_autoptr (HsDocument) document = hs_document_open (input->path, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);

  g_assert_nonnull (frame);
  g_assert_null (frame->damage);
}

static void
read_peer (void *data)
{
  const Input *input = data;
  peer_read (input->path, input->planes);
}

static double
status_bytes (const char *field)
{
  g_autofree char *status = NULL;

  g_assert_true (g_file_get_contents ("/proc/self/status", &status, NULL, NULL));
  return g_ascii_strtod (strstr (status, field) + strlen (field), NULL) * 1024;
}

/* Runs in a process of its own, whose pool of buffers is empty. */
static int
print_peak_memory (const char *path)
{
  const double before = status_bytes ("VmRSS:");

  hs_workers_set_count (2);
  read_ours (&(Input){ path });
  g_print ("%.0f\n", status_bytes ("VmHWM:") - before);
  return 0;
}

/* Prints a row of the table in docs/performance.md. */
static void
bench_codec (const void *compression)
{
  const char *name = codecs[GPOINTER_TO_INT (compression)];
  g_autofree char *photograph = support_sample ("aces/carrots.exr");
  g_autofree char *path = support_path ("frame.exr");
  g_autoptr (HsBuffer) planes = hs_buffer_new (PLANES_SIZE, NULL);
  Input input = { path, planes->data };
  g_autoptr (GString) times = g_string_new (NULL);
  GStatBuf status;

  if (photograph == NULL)
    return;
  make_picture (photograph, input.planes);
  peer_set_threads (2);
  peer_write (path, GPOINTER_TO_INT (compression), WIDTH, HEIGHT, input.planes);
  g_assert_no_errno (g_stat (path, &status));

  for (uint32_t threads = 1; threads <= 2; threads++)
    {
      Contender race[] = { { read_ours, &input }, { read_peer, &input } };

      hs_workers_set_count (threads);
      peer_set_threads (threads);
      timing_race (race, G_N_ELEMENTS (race), ROUNDS);
      g_string_append_printf (times, " %.1f ms | %.1f |", race[0].milliseconds,
                              race[1].milliseconds / race[0].milliseconds);
    }

  g_autofree char *self = g_file_read_link ("/proc/self/exe", NULL);
  g_autoptr (SupportRun) run = support_run (self, "--peak-memory", path, NULL);
  g_assert_cmpint (run->status, ==, 0);
  g_test_message ("| %s | %.0f MB |%s %.2f |", name, (double) status.st_size / 1e6, times->str,
                  g_ascii_strtod (run->out, NULL) / (double) (PLANES_SIZE + status.st_size));
}

int
main (int argc, char **argv)
{
  if (argc == 3 && strcmp (argv[1], "--peak-memory") == 0)
    return print_peak_memory (argv[2]);

  support_init (&argc, &argv);
  g_test_message (
      "| Codec | File | One thread | Times as fast | Two threads | Times as fast | Peak memory |");
  for (size_t i = 0; i < G_N_ELEMENTS (codecs); i++)
    {
      g_autofree char *name = g_strconcat ("/bench/codecs/", codecs[i], NULL);
      g_test_add_data_func (name, GINT_TO_POINTER (i), bench_codec);
    }
  return g_test_run ();
}
