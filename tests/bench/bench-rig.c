#include "analysis/placed-side.h"
#include "analysis/rig-warp.h"
#include "analysis/rig.h"
#include "base/workers.h"
#include "bench/peer.h"
#include "bench/timing.h"
#include "clip/side.h"
#include "support/support.h"

#define ROUNDS 9

static const RigWarp warp = {
  "openexr/Tiles/GoldenGate.exr", 4096, 2160, 0.05, 3.3, 0.4, 1.01, 0.5, 0.05
};

typedef struct
{
  char *paths[HS_N_EYES];
  HsLoaded *frames[HS_N_EYES];
  HsRig *rig;
  void *memory;
} Pair;

static void
load (void *data)
{
  Pair *pair = data;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      g_clear_pointer (&pair->frames[eye], hs_loaded_unref);
      pair->frames[eye] = hs_loaded_new (hs_document_open (pair->paths[eye], NULL), NULL);
      hs_loaded_decode (pair->frames[eye], &(HsChoice){ 0 }, NULL);
    }
}

static void
measure (void *data)
{
  Pair *pair = data;
  HsPlaced eyes[HS_N_EYES];

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsSide side =
          hs_side_new (pair->frames[eye]->document, 0, pair->frames[eye]->pictures, eye);
      eyes[eye] = hs_side_placed (&side, HS_SPACE_FROM_FILE);
    }
  hs_rig_free (pair->rig);
  pair->rig = hs_rig_measure (eyes, NULL, NULL);
}

static void
read_peer (void *data)
{
  const Pair *pair = data;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    peer_read (pair->paths[eye], pair->memory);
}

static void
bench_rig (void)
{
  if (!rig_warp_write (&warp))
    return;

  g_autoptr (HsBuffer) buffer = hs_buffer_new ((size_t) warp.width * warp.height * 6, NULL);
  Pair pair = { { support_path ("a.exr"), support_path ("b.exr") }, .memory = buffer->data };

  for (uint32_t threads = 1; threads <= 2; threads++)
    {
      Contender race[] = { { load, &pair }, { measure, &pair }, { read_peer, &pair } };

      hs_workers_set_count (threads);
      peer_set_threads (threads);
      timing_race (race, G_N_ELEMENTS (race), ROUNDS);
      g_test_message ("4096x2160 pair, threads %u: loading %.0f ms, measuring %.0f ms; %.2f times "
                      "OpenEXR's reading (%.0f ms)",
                      threads, race[0].milliseconds, race[1].milliseconds,
                      race[1].milliseconds / race[2].milliseconds, race[2].milliseconds);
    }

  const HsRig *rig = pair.rig;
  const double parallax = warp.parallax * warp.width;
  g_test_message ("errors: offset %.3f px, rotation %.4f°, scale %.4f %%, exposure %.4f stop; near "
                  "%.3f, median %.3f, far %.3f px",
                  rig->vertical_offset.value - warp.vertical_offset,
                  rig->rotation.value - warp.rotation, 100 * (rig->scale.value - warp.scale),
                  rig->exposure.value - warp.stops, rig->near - parallax, rig->median - parallax,
                  rig->far - parallax);
  g_assert_cmpint (rig->outcome, ==, HS_RIG_MEASURED);
  hs_rig_free (pair.rig);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      hs_loaded_unref (pair.frames[eye]);
      g_free (pair.paths[eye]);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/rig", bench_rig);
  return g_test_run ();
}
