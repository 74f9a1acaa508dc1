#include "exr/compare.h"

#include "base/cpu.h"
#include "base/half.h"
#include "clip/document.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define DAMAGE_ROUNDS 150

static HsFrame *
decode (const HsDocument *document, HsDecodeRequest request, HsCpuLevel cpu)
{
  g_autoptr (GError) error = NULL;

  hs_cpu_force (cpu);
  HsFrame *frame = hs_document_decode (document, &request, NULL, &error);
  hs_cpu_force (hs_cpu_supported ());
  g_assert_no_error (error);
  /* The DWA tests say which layers get this warning. Their samples must match all the same. */
  if (frame->damage != NULL)
    assert_contains (frame->damage, "layers are swapped");
  return frame;
}

/* Neighbouring halves differ by one, across zero too. All NaNs are alike, and far from any number.
 */
static int32_t
half_rank (const uint8_t *sample, HsSampleType type)
{
  HsReader reader = hs_reader_new (sample, hs_sample_size (type));
  const uint16_t half = type == HS_SAMPLE_HALF ? hs_reader_u16 (&reader)
                                               : hs_half_from_float (hs_reader_f32 (&reader));

  if ((half & 0x7fff) > 0x7c00)
    return 1 << 20;
  return half & 0x8000 ? -(half & 0x7fff) : half;
}

static void
assert_plane (const HsPlane *plane, const HsPlane *expected, uint32_t ulps, const char *what)
{
  const size_t size = hs_sample_size (plane->type);

  for (int32_t y = 0; y < plane->height; y++)
    for (int32_t x = 0;
         x < plane->width
         && (x > 0
             || memcmp (hs_plane_row (plane, y), hs_plane_row (expected, y), size * plane->width)
                    != 0);
         x++)
      {
        const uint8_t *ours = (uint8_t *) hs_plane_row (plane, y) + x * size;
        const uint8_t *theirs = (uint8_t *) hs_plane_row (expected, y) + x * size;
        if (memcmp (ours, theirs, size) != 0
            && (ulps == 0 || plane->type == HS_SAMPLE_UINT
                || (uint32_t) ABS (half_rank (ours, plane->type) - half_rank (theirs, plane->type))
                       > ulps))
          g_error ("%s: sample %d, %d is %s, not %s", what, x, y,
                   hs_plane_value_text (plane, x, y).text,
                   hs_plane_value_text (expected, x, y).text);
      }
}

static void
compare_level (const HsDocument *document, HsDecodeRequest request, uint32_t ulps)
{
  const char *path = hs_document_path (document);
  g_autoptr (HsFrame) plain = decode (document, request, HS_CPU_C);
  g_autoptr (HsFrame) vector = decode (document, request, hs_cpu_supported ());

  g_assert_cmpuint (plain->n_planes, ==, hs_document_part (document, request.part)->n_channels);
  for (uint32_t i = 0; i < plain->n_planes; i++)
    {
      const char *const channel[] = { plain->channels[i].name, NULL };
      g_autofree char *what = g_strdup_printf ("%s, part %u, level %u, channel %s", path,
                                               request.part, request.level, channel[0]);
      g_autoptr (GBytes) bytes =
          reference_read (path, (int) request.part, (int) request.level, channel[0]);
      HsPlane expected = plain->planes[i];

      expected.data = (uint8_t *) g_bytes_get_data (bytes, NULL);
      expected.stride = expected.width * (ptrdiff_t) hs_sample_size (expected.type);
      g_assert_cmpuint (g_bytes_get_size (bytes), ==, expected.stride * expected.height);
      assert_plane (&plain->planes[i], &expected, ulps, what);
      assert_plane (&vector->planes[i], &plain->planes[i], 0, what);

      request.channels = channel;
      g_autoptr (HsFrame) alone = decode (document, request, hs_cpu_supported ());
      assert_plane (&alone->planes[hs_frame_find (alone, channel[0])], &plain->planes[i], 0, what);
    }
}

void
compare_file (const char *path, uint32_t ulps)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_document_open (path, &error);

  g_assert_no_error (error);
  for (uint32_t part = 0; part < hs_document_n_parts (document); part++)
    for (int level = reference_count_levels (path, (int) part) - 1; level >= 0; level--)
      compare_level (document, (HsDecodeRequest){ .part = part, .level = (uint32_t) level }, ulps);
}

void
compare_written (const ReferenceSpec *spec, uint32_t ulps)
{
  g_autofree char *name =
      g_strdup_printf ("%" G_GINT64_FORMAT "x%" G_GINT64_FORMAT " content %d tiles %d %s.exr",
                       hs_box_width (spec->window), hs_box_height (spec->window), spec->content,
                       spec->tile_width, spec->channels);
  g_autofree char *path = support_path (name);

  reference_write (path, spec);
  compare_file (path, ulps);
  g_assert_no_errno (g_remove (path));
}

static const char mixed[] = "A B G R Z:f id:u mask:p n.R:f n.G:f n.B:f";

static const ReferenceSpec awkward[] = {
  { .window = { 0, 0, 0, 0 }, .channels = mixed },
  { .window = { 5, -3, 5, 296 }, .channels = "B G R" },
  { .window = { -150, 7, 150, 7 }, .channels = mixed },
  { .window = { 0, 0, 2, 2 }, .channels = "Y" },
  { .window = { -7, -19, 59, 51 }, .channels = mixed },
  { .window = { -33, -257, 97, 3 }, .channels = "A B G R", .line_order = 1 },
  { .window = { 0, 0, 255, 63 }, .channels = "B:p G:p R:p" },
  { .window = { 1000, 2000, 1520, 2032 }, .channels = "B:f G:f R:f" },
  { .window = { -6, -34, 131, 35 }, .channels = "A BY:2p RY:2p Y" },
  { .window = { -9, -21, 101, 50 }, .channels = "a:3 b:3f c:3u d" },
  { .window = { -5, -9, 94, 61 },
    .channels = mixed,
    .tile_width = 37,
    .tile_height = 23,
    .line_order = 2 },
  { .window = { 3, 4, 72, 44 },
    .channels = "B G R",
    .tile_width = 32,
    .tile_height = 32,
    .level_mode = 1,
    .line_order = 1 },
  { .window = { -20, 0, 16, 18 },
    .channels = "G Z:f",
    .tile_width = 16,
    .tile_height = 9,
    .level_mode = 2,
    .round_up = TRUE },
  { .window = { 0, 0, 20, 40 },
    .channels = "Y",
    .tile_width = 512,
    .tile_height = 512,
    .level_mode = 2,
    .more_parts = 1 },
  { .window = { 1, 1, 50, 50 }, .channels = "B G R", .more_parts = 2 },
};

void
compare_awkward_files (int compression, uint32_t ulps)
{
  for (size_t i = 0; i < G_N_ELEMENTS (awkward); i++)
    for (ReferenceContent content = 0; content < N_REFERENCE_CONTENTS; content++)
      {
        ReferenceSpec spec = awkward[i];
        spec.compression = compression;
        spec.content = content;
        compare_written (&spec, ulps);
      }
}

static void
damage (const ReferenceSpec *spec, GRand *random)
{
  g_autofree char *path = support_path ("whole.exr");

  reference_write (path, spec);
  g_autoptr (GBytes) bytes = support_read (path);
  g_autoptr (HsDocument) whole = hs_document_open (path, NULL);
  g_autoptr (HsFrame) expected = decode (whole, (HsDecodeRequest){ 0 }, HS_CPU_C);
  const int32_t size = (int32_t) g_bytes_get_size (bytes);

  for (int32_t round = 0; round < DAMAGE_ROUNDS; round++)
    {
      g_autofree uint8_t *data = g_memdup2 (g_bytes_get_data (bytes, NULL), size);
      for (int32_t changes = g_rand_int_range (random, 1, 6); changes > 0; changes--)
        data[g_rand_int_range (random, size * 3 / 4, size)] =
            (uint8_t) (round % 3 == 0 ? 255 : g_rand_int (random));

      g_autofree char *damaged_path = support_write ("damaged.exr", data, size);
      g_autoptr (HsDocument) document = hs_document_open (damaged_path, NULL);
      hs_cpu_force (round % 2 == 0 ? HS_CPU_C : hs_cpu_supported ());
      g_autoptr (HsFrame) frame =
          hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);

      /* The first line lies well before the last quarter of the file. */
      for (uint32_t i = 0; i < frame->n_planes; i++)
        {
          HsPlane first_line = frame->planes[i];
          first_line.height = 1;
          assert_plane (&first_line, &expected->planes[i], 0, damaged_path);
        }
    }
  hs_cpu_force (hs_cpu_supported ());
}

void
compare_damaged_files (int compression)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  damage (&(ReferenceSpec){ compression, { -3, -3, 33, 700 }, mixed }, random);
  damage (
      &(ReferenceSpec){
          compression, { 0, 0, 63, 63 }, "B G R", .tile_width = 16, .tile_height = 16 },
      random);
}
