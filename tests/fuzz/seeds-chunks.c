/* The codecs' first inputs: chunks that OpenEXR writes, in the form that chunk.h gives. */

#include "exr/chunks.h"
#include "exr/codecs/huffman.h"
#include "exr/reference.h"
#include "fuzz/chunk.h"
#include "fuzz/seeds.h"

/* Among the numbers that start a DWA chunk. */
enum
{
  DWA_FIRST_SIZE = 2,
  DWA_AC_SIZE = 3,
  DWA_LAST_SIZE = 5,
  DWA_AC_COUNT = 8,
  DWA_AC_CODING = 10,
  DWA_N_NUMBERS = 11,
};

/* Appends what a zlib stream holds or, given their count, the values of a Huffman stream. */
static void
append_unpacked (GByteArray *seed, const uint8_t *data, size_t size, size_t huffman_count)
{
  const size_t capacity = 1 << 18;
  HsScratch scratch = { 0 };
  void *contents = hs_scratch_get (&scratch, 0, capacity);
  size_t length = huffman_count * sizeof (uint16_t);

  g_assert_true (huffman_count > 0
                     ? hs_huffman_decode (data, size, contents, huffman_count, &scratch)
                     : hs_scratch_inflate (&scratch, data, size, contents, capacity, &length));
  hs_append_unsigned (seed, CHUNK_NOT_DEFLATED, 1);
  g_byte_array_append (seed, contents, (guint) length);
  hs_scratch_clear (&scratch);
}

static void
append_unpacked_dwa (GByteArray *seed, const uint8_t *data)
{
  const guint start = seed->len;
  uint64_t numbers[DWA_N_NUMBERS];
  uint16_t rules_size;

  memcpy (numbers, data, sizeof numbers);
  memcpy (&rules_size, data + sizeof numbers, sizeof rules_size);
  g_byte_array_append (seed, data, sizeof numbers + rules_size);
  data += sizeof numbers + rules_size;
  for (size_t i = DWA_FIRST_SIZE; i <= DWA_LAST_SIZE; i++)
    {
      const guint before = seed->len;
      const gboolean huffman = i == DWA_AC_SIZE && numbers[DWA_AC_CODING] == 0;

      if (numbers[i] > 0)
        append_unpacked (seed, data, numbers[i], huffman ? numbers[DWA_AC_COUNT] : 0);
      data += numbers[i];
      numbers[i] = seed->len - before;
    }
  numbers[DWA_AC_CODING] = 1;
  memcpy (seed->data + start, numbers, sizeof numbers);
}

static GByteArray *
describe (const HsPart *image, HsBox area)
{
  GByteArray *seed = g_byte_array_new ();

  hs_append_unsigned (seed, (uint64_t) hs_box_width (area) - 1, 1);
  hs_append_unsigned (seed, (uint64_t) hs_box_height (area) - 1, 1);
  hs_append_unsigned (seed, (uint64_t) area.y_min, 1);
  for (uint32_t i = 0; i < image->n_channels; i++)
    {
      const HsChannel *channel = &image->channels[i];

      hs_append_string (seed, channel->name);
      hs_append_unsigned (seed,
                          channel->type | (channel->perceptually_linear ? CHUNK_LINEAR : 0)
                              | (uint32_t) (channel->x_sampling - 1) << CHUNK_X_SAMPLING_SHIFT
                              | (uint32_t) (channel->y_sampling - 1) << CHUNK_Y_SAMPLING_SHIFT,
                          1);
    }
  hs_append_string (seed, "");
  return seed;
}

static void
add_first_chunk (const char *target, const ReferenceSpec *spec)
{
  g_autofree char *path = support_path ("a.exr");

  reference_write (path, spec);

  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  g_autoptr (HsExrFile) file = hs_exr_read (source, NULL);
  const HsExrPart *part = hs_exr_part (file, 0);
  g_autoptr (GArray) levels = hs_exr_part_levels (part);
  const HsExrLevel *level = &g_array_index (levels, HsExrLevel, 0);
  const HsBox area = hs_exr_chunk_area (part, level, 0);
  gboolean rebuilt;
  g_autofree HsExrChunk *chunk = hs_exr_find_chunks (file, 0, level, source, &rebuilt, NULL);
  g_autofree uint8_t *data = g_malloc0 (chunk->size + HS_SCRATCH_SLACK);
  uint64_t raw_size = 0;

  for (const HsChannel *channel = part->image.channels;
       channel < part->image.channels + part->image.n_channels; channel++)
    raw_size += (uint64_t) (hs_box_width (area) / channel->x_sampling
                            * ((hs_box_height (area) - 1) / channel->y_sampling + 1))
                * hs_sample_size (channel->type);
  if (chunk->size == raw_size)
    return;
  g_assert_true (hs_source_read (source, chunk->offset, data, chunk->size, NULL));
  seed_add_array (target,
                  g_byte_array_append (describe (&part->image, area), data, (guint) chunk->size));

  g_autoptr (GByteArray) unpacked = describe (&part->image, area);
  if (spec->compression == HS_COMPRESSION_DWAA)
    append_unpacked_dwa (unpacked, data);
  else if (spec->compression == HS_COMPRESSION_ZIP || spec->compression == HS_COMPRESSION_PXR24)
    append_unpacked (unpacked, data, chunk->size, 0);
  else
    return;
  seed_add (target, unpacked->data, unpacked->len);
}

void
seeds_make_chunks (void)
{
  static const char *const targets[] = {
    [HS_COMPRESSION_RLE] = "rle",     [HS_COMPRESSION_ZIP] = "zip", [HS_COMPRESSION_PIZ] = "piz",
    [HS_COMPRESSION_PXR24] = "pxr24", [HS_COMPRESSION_B44] = "b44", [HS_COMPRESSION_B44A] = "b44",
    [HS_COMPRESSION_DWAA] = "dwa",
  };
  static const ReferenceSpec pictures[] = {
    { .window = { 0, 0, 10, 8 }, "B G R" },
    { .window = { 0, 0, 16, 8 }, "A B G R Z:f id:u" },
    { .window = { 0, -4, 19, 5 }, "BY:2p RY:2p Y:p" },
    { .window = { 0, 0, 17, 8 }, "a.B:f a.G:f a.R:f b.B b.G b.R" },
    { .window = { 0, 0, 69, 17 }, "Y" },
    { .window = { 0, 0, 199, 0 }, "A:f R" },
    { .window = { 0, 0, 0, 31 }, "A:u G" },
  };

  for (size_t compression = 0; compression < G_N_ELEMENTS (targets); compression++)
    for (size_t i = 0; targets[compression] != NULL && i < G_N_ELEMENTS (pictures); i++)
      for (ReferenceContent content = 0; content < N_REFERENCE_CONTENTS; content++)
        {
          ReferenceSpec spec = pictures[i];

          spec.compression = (int) compression;
          spec.content = content;
          add_first_chunk (targets[compression], &spec);
        }
}
