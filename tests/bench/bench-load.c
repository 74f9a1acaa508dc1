#include "base/workers.h"
#include "bench/peer.h"
#include "bench/timing.h"
#include "clip/document.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <fcntl.h>
#include <unistd.h>

#define ROUNDS 31

typedef struct
{
  const char *path;
  size_t size;
  void *memory; /* reused, and of the kind that frames get */
} Input;

static void
read_bare (void *data)
{
  const Input *input = data;
  const int fd = open (input->path, O_RDONLY);

  g_assert_cmpint (pread (fd, input->memory, input->size, 0), ==, input->size);
  close (fd);
}

static void
read_ours (void *data)
{
  const Input *input = data;
  g_autoptr (HsDocument) document = hs_document_open (input->path, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);

  g_assert_null (frame->damage);
}

static void
read_peer (void *data)
{
  const Input *input = data;
  peer_read (input->path, input->memory);
}

static void
bench_load (void)
{
  g_autoptr (GByteArray) file = builder_build (&(BuilderSpec){ { 0, 0, 4095, 2159 } });
  g_autofree char *path = support_write ("frame.exr", file->data, file->len);
  g_autoptr (HsBuffer) bare_buffer = hs_buffer_new (file->len, NULL);
  g_autoptr (HsBuffer) peer_buffer = hs_buffer_new (file->len, NULL);
  Input bare = { path, file->len, bare_buffer->data };
  Input peer = { path, file->len, peer_buffer->data };

  for (uint32_t threads = 1; threads <= 2; threads++)
    {
      Contender race[] = { { read_ours, &bare }, { read_bare, &bare }, { read_peer, &peer } };

      hs_workers_set_count (threads);
      peer_set_threads (threads);
      timing_race (race, G_N_ELEMENTS (race), ROUNDS);
      g_test_message ("4096x2160 ACES, threads %u: Halfstop %.1f ms; %.2f times a bare pread (%.1f "
                      "ms); %.2f times as fast as OpenEXR (%.1f ms)",
                      threads, race[0].milliseconds, race[0].milliseconds / race[1].milliseconds,
                      race[1].milliseconds, race[2].milliseconds / race[0].milliseconds,
                      race[2].milliseconds);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/load", bench_load);
  return g_test_run ();
}
