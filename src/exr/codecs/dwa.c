/* A chunk starts with eleven 64-bit numbers: see read_chunk(). From version 2 on, rules follow that
 * give each channel a method (dwa-plan.c), after their size in 16 bits, which counts itself. Then
 * come four sections, any of which may be empty:
 *
 * 1. The deflated channels, one whole channel after another, as a zlib stream.
 * 2. The AC coefficients of the lossy channels (dwa-lossy.c), as a Huffman or a zlib stream.
 * 3. Their DC coefficients, packed as ZIP packs a chunk.
 * 4. The run-length channels, as a zlib stream of runs such as RLE has. Each channel has the first
 *    bytes of all its samples, then all the second bytes, and so on. */

#include "exr/codecs/dwa.h"

#include "exr/codecs/bytes.h"
#include "exr/codecs/dwa-lossy.h"
#include "exr/codecs/huffman.h"

enum
{
  FIRST_VERSION_WITH_RULES = 2,
  LAST_VERSION = 2,
  AC_A_SQUARE = 63,
};

enum
{
  AC_HUFFMAN,
  AC_DEFLATE
};

/* The methods are decoded in turn, so they share their slots. */
enum
{
  SLOT_GROUPS,
  SLOT_INFLATED,
  SLOT_VALUES,
  SLOT_DC
};

typedef struct
{
  const uint8_t *data;
  uint64_t size;
  uint64_t count; /* of the bytes or coefficients that it unpacks to */
} Section;

typedef struct
{
  Section deflated, ac, dc, runs;
  uint64_t runs_inflated_size;
  uint64_t ac_coding;
  const HsDwaGroup *groups;
  uint32_t n_groups;
} Chunk;

/* What a chunk holds by one method. */
typedef struct
{
  size_t bytes;
  size_t squares;
  const HsDwaGroup *end; /* after the last wanted group; NULL if there is none */
} Share;

static gboolean
read_chunk (Chunk *self, HsReader reader, const HsBlock *block, HsScratch *scratch)
{
  const uint64_t version = hs_reader_u64 (&reader);
  HsReader rules = { 0 };

  self->deflated.count = hs_reader_u64 (&reader);
  self->deflated.size = hs_reader_u64 (&reader);
  self->ac.size = hs_reader_u64 (&reader);
  self->dc.size = hs_reader_u64 (&reader);
  self->runs.size = hs_reader_u64 (&reader);
  self->runs_inflated_size = hs_reader_u64 (&reader);
  self->runs.count = hs_reader_u64 (&reader);
  self->ac.count = hs_reader_u64 (&reader);
  self->dc.count = hs_reader_u64 (&reader);
  self->ac_coding = hs_reader_u64 (&reader);
  if (version >= FIRST_VERSION_WITH_RULES)
    {
      /* Too small a size wraps round, and overruns. */
      const size_t size = hs_reader_u16 (&reader) - sizeof (uint16_t);
      rules = hs_reader_new (hs_reader_bytes (&reader, size), size);
    }
  self->deflated.data = hs_reader_bytes (&reader, self->deflated.size);
  self->ac.data = hs_reader_bytes (&reader, self->ac.size);
  self->dc.data = hs_reader_bytes (&reader, self->dc.size);
  self->runs.data = hs_reader_bytes (&reader, self->runs.size);

  HsDwaGroup *groups = hs_scratch_get (scratch, SLOT_GROUPS, block->n_channels * sizeof *groups);
  if (reader.overrun || version > LAST_VERSION || groups == NULL)
    return FALSE;
  self->groups = groups;
  self->n_groups = hs_dwa_plan (version >= FIRST_VERSION_WITH_RULES ? &rules : NULL, block, groups);
  return self->n_groups > 0;
}

static size_t
channel_size (const HsBlockChannel *channel)
{
  return hs_block_row_size (channel) * (size_t) channel->height;
}

static Share
find_share (const Chunk *self, HsDwaMethod method)
{
  Share share = { 0 };

  for (const HsDwaGroup *group = self->groups; group < self->groups + self->n_groups; group++)
    if (group->method == method && group->channels[0]->height > 0)
      {
        share.bytes += channel_size (group->channels[0]);
        share.squares += hs_dwa_count_squares (group->channels[0]) * group->n_channels;
        if (hs_dwa_group_is_wanted (group))
          share.end = group + 1;
      }
  return share;
}

static uint8_t *
inflate_section (const Section *section, size_t size, HsScratch *scratch, uint32_t slot)
{
  uint8_t *bytes = hs_scratch_get (scratch, slot, size);

  return bytes != NULL
                 && hs_scratch_inflate (scratch, section->data, section->size, bytes, size, NULL)
             ? bytes
             : NULL;
}

static const uint8_t *
expand_runs (const Chunk *self, HsScratch *scratch)
{
  /* At worst each byte is a run of its own. */
  if (self->runs_inflated_size > 2 * self->runs.count)
    return NULL;

  const uint8_t *runs =
      inflate_section (&self->runs, self->runs_inflated_size, scratch, SLOT_INFLATED);
  uint8_t *bytes = hs_scratch_get (scratch, SLOT_VALUES, self->runs.count);
  return runs != NULL && bytes != NULL
                 && hs_bytes_expand_runs (runs, self->runs_inflated_size, bytes, self->runs.count,
                                          NULL)
             ? bytes
             : NULL;
}

typedef uint8_t Bytes __attribute__ ((vector_size (16), aligned (1), may_alias));

/* Joins bytes that lie @spacing apart into samples of @size bytes. */
static void
join_bytes (const uint8_t *bytes, size_t spacing, size_t size, uint8_t *row, size_t width)
{
  size_t x = 0;

  if (size == 2)
    for (; x + sizeof (Bytes) <= width; x += sizeof (Bytes))
      {
        const Bytes low = *(const Bytes *) (bytes + x),
                    high = *(const Bytes *) (bytes + spacing + x);
        Bytes *out = (Bytes *) (row + 2 * x);

        out[0] = __builtin_shufflevector (low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6,
                                          22, 7, 23);
        out[1] = __builtin_shufflevector (low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29,
                                          14, 30, 15, 31);
      }
  for (; x < width; x++)
    for (size_t i = 0; i < size; i++)
      row[x * size + i] = bytes[i * spacing + x];
}

static void
store_lossless (const uint8_t *bytes, HsDwaMethod method, const HsBlockChannel *channel)
{
  const size_t width = (size_t) channel->width, height = (size_t) channel->height;
  const size_t size = hs_sample_size (channel->channel->type);

  for (size_t y = 0; y < height; y++)
    if (method == HS_DWA_RUNS)
      join_bytes (bytes + y * width, width * height, size, hs_block_row (channel, (int64_t) y),
                  width);
    else
      memcpy (hs_block_row (channel, (int64_t) y), bytes + y * width * size, width * size);
}

static gboolean
decode_lossless (const Chunk *self, HsDwaMethod method, HsScratch *scratch)
{
  const Section *section = method == HS_DWA_RUNS ? &self->runs : &self->deflated;
  const Share share = find_share (self, method);

  /* Checked even if unwanted: a damaged rule moves channels from one method to another. */
  if (section->count != share.bytes)
    return FALSE;
  if (share.end == NULL)
    return TRUE;

  const uint8_t *bytes = method == HS_DWA_RUNS
                             ? expand_runs (self, scratch)
                             : inflate_section (section, section->count, scratch, SLOT_INFLATED);
  if (bytes == NULL)
    return FALSE;
  for (const HsDwaGroup *group = self->groups; group < share.end; group++)
    if (group->method == method)
      {
        if (hs_dwa_group_is_wanted (group))
          store_lossless (bytes, method, group->channels[0]);
        bytes += channel_size (group->channels[0]);
      }
  return TRUE;
}

static const uint16_t *
unpack_ac (const Chunk *self, HsScratch *scratch)
{
  const size_t size = self->ac.count * sizeof (uint16_t);

  if (self->ac_coding == AC_DEFLATE)
    return (const uint16_t *) inflate_section (&self->ac, size, scratch, SLOT_VALUES);

  uint16_t *values = hs_scratch_get (scratch, SLOT_VALUES, size);
  return self->ac_coding == AC_HUFFMAN && values != NULL
                 && hs_huffman_decode (self->ac.data, self->ac.size, values, self->ac.count,
                                       scratch)
             ? values
             : NULL;
}

static const uint16_t *
unpack_dc (const Chunk *self, HsScratch *scratch)
{
  const size_t size = self->dc.count * sizeof (uint16_t);
  const uint8_t *deltas = inflate_section (&self->dc, size, scratch, SLOT_INFLATED);
  void *values = hs_scratch_get (scratch, SLOT_DC, size);

  if (deltas == NULL || values == NULL)
    return NULL;
  hs_bytes_restore (deltas, size, values);
  return values;
}

static gboolean
decode_lossy (const Chunk *self, HsScratch *scratch)
{
  const Share share = find_share (self, HS_DWA_LOSSY);

  if (self->dc.count != share.squares || self->ac.count > share.squares * AC_A_SQUARE)
    return FALSE;
  if (share.end == NULL)
    return TRUE;

  HsDwaCoefficients coefficients = { .ac = unpack_ac (self, scratch),
                                     .dc = unpack_dc (self, scratch) };
  if (coefficients.ac == NULL || coefficients.dc == NULL)
    return FALSE;
  coefficients.ac_end = coefficients.ac + self->ac.count;
  for (const HsDwaGroup *group = self->groups; group < share.end; group++)
    {
      if (group->method == HS_DWA_LOSSY && !hs_dwa_decode_lossy (group, &coefficients))
        return FALSE;
      if (group->in_doubt && hs_dwa_group_is_wanted (group))
        scratch->layer_in_doubt = TRUE;
    }
  return TRUE;
}

gboolean
hs_dwa_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  Chunk chunk;

  return read_chunk (&chunk, hs_reader_new (data, size), block, scratch)
         && decode_lossless (&chunk, HS_DWA_DEFLATED, scratch)
         && decode_lossless (&chunk, HS_DWA_RUNS, scratch) && decode_lossy (&chunk, scratch);
}
