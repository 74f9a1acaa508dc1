#include "bench/timing.h"
#include "mxf/mxf-builder.h"
#include "mxf/mxf.h"
#include "support/support.h"

#define N_FRAMES 100000
#define SOUGHT 77777
#define ROUNDS 7

static void
open_and_seek (void *path)
{
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  g_autoptr (HsMxf) mxf = hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, NULL);
  HsExtent image;

  g_assert_cmpuint (mxf->n_frames, ==, N_FRAMES);
  g_assert_true (hs_mxf_locate (mxf, source, SOUGHT, &image, NULL));

  g_autofree void *data = g_malloc (image.size);
  g_assert_true (hs_source_read (source, image.offset, data, image.size, NULL));
}

static void
open_by_ffprobe (void *path)
{
  g_autoptr (SupportRun) run = support_run ("ffprobe", "-v", "error", "-read_intervals", "3240%+#1",
                                            "-show_entries", "packet=size", path, NULL);
  g_assert_cmpint (run->status, ==, 0);
}

static void
start_ffprobe (void *unused)
{
  g_autoptr (SupportRun) run = support_run ("ffprobe", "-version", NULL);
  g_assert_cmpint (run->status, ==, 0);
}

static void
bench_seek (void)
{
  static const struct
  {
    const char *title;
    MxfSpec spec;
  } layouts[] = {
    { "frame-wrapped, constant index", { .index = MXF_INDEX_CONSTANT } },
    { "frame-wrapped, variable index, 70 partitions",
      { .index = MXF_INDEX_VARIABLE, .frames_a_partition = 1440 } },
    { "frame-wrapped, constant index, no RIP", { .no_rip = TRUE } },
    { "clip-wrapped, constant index", { .clip_wrapped = TRUE } },
    { "frame-wrapped, no index", { .index = MXF_INDEX_NONE } },
    { "clip-wrapped, no index", { .clip_wrapped = TRUE, .index = MXF_INDEX_NONE } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (layouts); i++)
    {
      MxfSpec spec = layouts[i].spec;
      spec.n_frames = N_FRAMES;

      g_autofree char *path = mxf_builder_write ("long.mxf", &spec);
      Contender contenders[] = { { open_and_seek, path },
                                 { open_by_ffprobe, path },
                                 { start_ffprobe, NULL } };
      timing_race (contenders, G_N_ELEMENTS (contenders), ROUNDS);
      g_test_message (
          "%s: %.1f ms; ffprobe %.0f ms, of which %.0f are its start; ratio to the whole %.3f",
          layouts[i].title, contenders[0].milliseconds, contenders[1].milliseconds,
          contenders[2].milliseconds, contenders[0].milliseconds / contenders[1].milliseconds);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/mxf/open-and-seek", bench_seek);
  return g_test_run ();
}
