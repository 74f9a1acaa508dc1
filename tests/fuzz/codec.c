/* One chunk of the compression FUZZ_COMPRESSION. The plain and the vector kernels must agree. */

#include "exr/codecs/codec.h"

#include "base/cpu.h"
#include "exr/header.h"
#include "fuzz/chunk.h"
#include "fuzz/fuzz.h"

#include <libdeflate.h>

enum
{
  MAX_CHANNELS = 12,
  MAX_RAW_SIZE = 48 << 10,
};

typedef enum libdeflate_result Inflate (struct libdeflate_decompressor *inflater, const void *data,
                                        size_t size, void *output, size_t capacity, size_t *actual);

/* The linker's --wrap gives these their names. */
Inflate real_inflate __asm__("__real_libdeflate_zlib_decompress");
Inflate wrap_inflate __asm__("__wrap_libdeflate_zlib_decompress");

/* Contents that must fill the output are repeated until they do, so the shape is free to change. */
enum libdeflate_result
wrap_inflate (struct libdeflate_decompressor *inflater, const void *data, size_t size, void *output,
              size_t capacity, size_t *actual)
{
  const uint8_t *bytes = data;

  if (size < 2 || bytes[0] != CHUNK_NOT_DEFLATED)
    return real_inflate (inflater, data, size, output, capacity, actual);

  const size_t total = actual != NULL ? MIN (size - 1, capacity) : capacity;
  size_t done = MIN (size - 1, total);

  memcpy (output, bytes + 1, done);
  for (; done < total; done *= 2)
    memcpy ((uint8_t *) output + done, output, MIN (done, total - done));
  if (actual != NULL)
    *actual = total;
  return LIBDEFLATE_SUCCESS;
}

typedef struct
{
  HsBlock block;
  HsChannel channels[MAX_CHANNELS];
  HsBlockChannel placed[MAX_CHANNELS];
} Picture;

static void
picture_clear (Picture *self)
{
  for (uint32_t i = 0; i < self->block.n_channels; i++)
    g_free (self->placed[i].data);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Picture, picture_clear)

static void
add_channel (Picture *self, const char *name, uint8_t flags, uint8_t fill)
{
  const HsBox area = self->block.area;
  const int32_t x_sampling = (flags >> CHUNK_X_SAMPLING_SHIFT & 3) + 1;
  HsChannel *channel = &self->channels[self->block.n_channels];
  HsBlockChannel *placed = &self->placed[self->block.n_channels++];

  *channel = (HsChannel){ name, (flags & CHUNK_TYPE) % HS_SAMPLE_UINT16,
                          hs_box_width (area) % x_sampling == 0 ? x_sampling : 1,
                          (flags >> CHUNK_Y_SAMPLING_SHIFT) + 1, (flags & CHUNK_LINEAR) != 0 };
  *placed = (HsBlockChannel){ channel, (int32_t) hs_box_width (area) / channel->x_sampling };
  for (int32_t y = area.y_min; y <= area.y_max; y++)
    placed->height += y % channel->y_sampling == 0;

  const size_t size = hs_block_row_size (placed) * (size_t) placed->height;
  self->block.raw_size += size;
  placed->stride = (ptrdiff_t) hs_block_row_size (placed);
  if ((flags & CHUNK_UNWANTED) == 0)
    placed->data = memset (g_malloc (MAX (size, 1)), fill, size);
}

static gboolean
decode (Picture *self, HsReader reader, HsCpuLevel level, uint8_t fill)
{
  const int32_t right = hs_reader_u8 (&reader);
  const int32_t rows_below = hs_reader_u8 (&reader);
  const int32_t top = (hs_reader_u8 (&reader) ^ 128) - 128;

  self->block = (HsBlock){ { 0, top, right, top + rows_below }, 0, self->placed };
  for (const char *name = hs_reader_string (&reader, HS_MAX_NAME);
       name != NULL && name[0] != '\0' && self->block.n_channels < MAX_CHANNELS
       && self->block.raw_size <= MAX_RAW_SIZE;
       name = hs_reader_string (&reader, HS_MAX_NAME))
    add_channel (self, name, hs_reader_u8 (&reader), fill);

  const size_t size = hs_reader_remaining (&reader);
  if (reader.overrun || size == 0 || self->block.raw_size == 0
      || self->block.raw_size > MAX_RAW_SIZE)
    return FALSE;

  hs_cpu_force (level);
  fuzz_set_fill (fill);

  HsScratch scratch = { 0 };
  uint8_t *chunk =
      memcpy (hs_scratch_get_chunk (&scratch, size), hs_reader_bytes (&reader, size), size);
  const gboolean decoded =
      hs_codec_find (FUZZ_COMPRESSION)->decode (chunk, size, &self->block, &scratch);

  hs_scratch_clear (&scratch);
  return decoded;
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  g_auto (Picture) plain = { 0 };
  g_auto (Picture) vector = { 0 };
  const gboolean decoded = decode (&plain, hs_reader_new (data, size), HS_CPU_C, 0x00);

  g_assert_cmpint (decode (&vector, hs_reader_new (data, size), HS_CPU_AVX2, 0xff), ==, decoded);
  for (uint32_t i = 0; decoded && i < plain.block.n_channels; i++)
    {
      const HsBlockChannel *channel = &plain.placed[i];
      const size_t bytes = hs_block_row_size (channel) * (size_t) channel->height;

      if (channel->data != NULL)
        g_assert_cmpmem (channel->data, bytes, vector.placed[i].data, bytes);
    }
}
