/* A chunk holds one channel after another. Float and uint channels are stored raw. A half channel
 * is cut into squares of 4x4 samples, row by row, which may overhang its right and bottom edges.
 *
 * A square works on ranks: a half's bits, mapped so that they sort as its value does. It is
 * big-endian: the rank of the top left sample in 16 bits, then four columns of four 6-bit fields.
 * The first field is a shift. Any other, less 32 and shifted, is the step to its sample from the
 * one to the left or, in the first column, from the one above. A shift of 13 or more marks a flat
 * square, which ends after three bytes.
 *
 * A perceptually linear channel stores exp (x / 8) for x. */

#include "exr/codecs/b44.h"

#include "base/cpu.h"
#include "base/half.h"

#include <math.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

enum
{
  SIDE = 4,
  FULL_SIZE = 14,
  FLAT_SIZE = 3,
  FLAT_SHIFT = 13,
  STEP_BIAS = 32,
  HALF_SIGN = 0x8000,
  HALF_INFINITY = 0x7c00,
};

/* Kernels read up to four squares into the slack before they look at where the chunk ends. */
G_STATIC_ASSERT (3 * FULL_SIZE + 16 <= HS_SCRATCH_SLACK);

/* Where one row of squares goes. Rows that overhang repeat the last one inside; kernels write from
 * the bottom up, so the right samples end up there. */
typedef struct
{
  uint16_t *rows[SIDE];
  size_t width;
} Strip;

static inline size_t
square_size (const uint8_t *square)
{
  return square[2] >= FLAT_SHIFT << 2 ? FLAT_SIZE : FULL_SIZE;
}

static inline uint16_t
half_from_rank (uint32_t rank)
{
  return (uint16_t) (rank & HALF_SIGN ? rank ^ HALF_SIGN : ~rank);
}

static inline void
unpack_square (const uint8_t *square, uint16_t halves[SIDE][SIDE])
{
  const uint32_t shift = square[2] >> 2;
  const uint32_t scale = shift < FLAT_SHIFT ? 1u << shift : 0;
  uint32_t ranks[SIDE] = { (uint32_t) (square[0] << 8 | square[1]) };

#pragma GCC unroll 4
  for (size_t x = 0; x < SIDE; x++)
    {
      const uint8_t *column = square + 2 + 3 * x;
      const uint32_t fields = (uint32_t) (column[0] << 16 | column[1] << 8 | column[2]);

#pragma GCC unroll 4
      for (size_t y = 0; y < SIDE; y++)
        {
          const uint32_t step = ((fields >> (18 - 6 * y) & 63) - STEP_BIAS) * scale;
          if (x > 0 || y > 0)
            ranks[y] = ranks[x > 0 ? y : y - 1] + step;
          halves[y][x] = half_from_rank (ranks[y]);
        }
    }
}

/* A kernel fills a strip from sample @x on and returns the offset after the last square it read,
 * which is beyond @size if the chunk is too short. */
static size_t
unpack_strip_c (const uint8_t *data, size_t size, size_t offset, Strip strip, size_t x)
{
  for (; x < strip.width && offset <= size; x += SIDE, offset += square_size (data + offset))
    {
      uint16_t halves[SIDE][SIDE];

      unpack_square (data + offset, halves);
      for (size_t y = SIDE; y-- > 0;)
        if (x + SIDE <= strip.width)
          memcpy (strip.rows[y] + x, halves[y], sizeof halves[y]);
        else
          memcpy (strip.rows[y] + x, halves[y], (strip.width - x) * sizeof (uint16_t));
    }
  return offset;
}

#if HS_HAVE_AVX2
/* Four squares lie side by side, a row of each in 64 bits. */
HS_TARGET_AVX2 static inline void
store_row (uint16_t *row, __m256i steps)
{
  __m256i ranks = _mm256_add_epi16 (steps, _mm256_slli_epi64 (steps, 16));

  ranks = _mm256_add_epi16 (ranks, _mm256_slli_epi64 (ranks, 32));
  _mm256_storeu_si256 ((__m256i *) row,
                       ~ranks ^ _mm256_srli_epi16 (_mm256_srai_epi16 (ranks, 15), 1));
}

/* Steps from the low six bits of each word of @fields. The first column becomes ranks. */
HS_TARGET_AVX2 static inline __m256i
scale_row (__m256i fields, __m256i scale, __m256i above)
{
  const __m256i steps =
      _mm256_sub_epi16 (fields & _mm256_set1_epi16 (63), _mm256_set1_epi16 (STEP_BIAS));

  return _mm256_add_epi16 (_mm256_mullo_epi16 (steps, scale), above & _mm256_set1_epi64x (0xffff));
}

HS_TARGET_AVX2 static inline void
unpack_four (const uint8_t *const squares[4], const Strip *strip, size_t x)
{
  /* Of each column's three bytes, the first two hold the upper rows and the last two the lower. */
  const __m256i by_rows = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (3, 2, 6, 5, 9, 8, 12, 11, 4, 3, 7, 6, 10, 9, 13, 12));
  const __m256i even =
      _mm256_loadu2_m128i ((const __m128i_u *) squares[2], (const __m128i_u *) squares[0]);
  const __m256i odd =
      _mm256_loadu2_m128i ((const __m128i_u *) squares[3], (const __m128i_u *) squares[1]);
  const __m256i even_rows = _mm256_shuffle_epi8 (even, by_rows),
                odd_rows = _mm256_shuffle_epi8 (odd, by_rows);
  const __m256i upper = _mm256_unpacklo_epi64 (even_rows, odd_rows);
  const __m256i lower = _mm256_unpackhi_epi64 (even_rows, odd_rows);
  const __m256i starts = _mm256_unpacklo_epi64 (even, odd);
  const __m256i corner = _mm256_slli_epi16 (starts, 8) | _mm256_srli_epi16 (starts, 8);

  const __m256i top = _mm256_srli_epi16 (upper, 10);
  const __m256i shift = top & _mm256_set1_epi64x (63);
  const __m256i scale = _mm256_sllv_epi64 (_mm256_set1_epi16 (1), shift)
                        & _mm256_cmpgt_epi64 (_mm256_set1_epi64x (FLAT_SHIFT), shift);

  const __m256i first =
      _mm256_blend_epi16 (scale_row (top, scale, _mm256_setzero_si256 ()), corner, 0x11);
  const __m256i second = scale_row (_mm256_srli_epi16 (upper, 4), scale, first);
  const __m256i third = scale_row (_mm256_srli_epi16 (lower, 6), scale, second);

  store_row (strip->rows[3] + x, scale_row (lower, scale, third));
  store_row (strip->rows[2] + x, third);
  store_row (strip->rows[1] + x, second);
  store_row (strip->rows[0] + x, first);
}

HS_TARGET_AVX2 static size_t
unpack_strip_avx2 (const uint8_t *data, size_t size, size_t offset, Strip strip, size_t x)
{
  for (; x + 4 * SIDE <= strip.width && offset <= size; x += 4 * SIDE)
    {
      const uint8_t *squares[4];

#pragma GCC unroll 4
      for (size_t i = 0; i < G_N_ELEMENTS (squares); i++)
        {
          squares[i] = data + offset;
          offset += square_size (squares[i]);
        }
      unpack_four (squares, &strip, x);
    }
  return unpack_strip_c (data, size, offset, strip, x);
}
#endif

/* 8 ln x for every half, and zero for those below zero or not finite. */
static const uint16_t *
logarithms (void)
{
  static uint16_t table[UINT16_MAX + 1];
  static gsize ready;

  if (g_once_init_enter (&ready))
    {
      for (uint32_t half = 0; half < HALF_INFINITY; half++)
        table[half] = hs_half_from_float (8 * logf (hs_half_to_float ((uint16_t) half)));
      table[HALF_SIGN] = table[0];
      g_once_init_leave (&ready, 1);
    }
  return table;
}

static void
take_logarithms (const HsBlockChannel *channel)
{
  const uint16_t *table = logarithms ();

  for (int32_t y = 0; y < channel->height; y++)
    {
      uint16_t *row = hs_block_row (channel, y);
      for (int32_t x = 0; x < channel->width; x++)
        row[x] = table[row[x]];
    }
}

/* Like the kernels, these return the offset after what they read. */

static size_t
unpack_channel (const uint8_t *data, size_t size, size_t offset, const HsBlockChannel *channel)
{
  for (int32_t top = 0; top < channel->height; top += SIDE)
    {
      Strip strip = { .width = (size_t) channel->width };
      for (int32_t y = 0; y < SIDE; y++)
        strip.rows[y] = hs_block_row (channel, MIN (top + y, channel->height - 1));
      offset = HS_CPU_PICK (unpack_strip_c, unpack_strip_avx2) (data, size, offset, strip, 0);
    }
  if (channel->channel->perceptually_linear && offset <= size)
    take_logarithms (channel);
  return offset;
}

static size_t
skip_channel (const uint8_t *data, size_t size, size_t offset, const HsBlockChannel *channel)
{
  const size_t columns = ((size_t) channel->width + SIDE - 1) / SIDE;
  const size_t rows = ((size_t) channel->height + SIDE - 1) / SIDE;

  for (size_t i = 0; i < columns * rows && offset <= size; i++)
    offset += square_size (data + offset);
  return offset;
}

static size_t
copy_channel (const uint8_t *data, size_t size, size_t offset, const HsBlockChannel *channel)
{
  const size_t row_size = hs_block_row_size (channel);
  const size_t end = offset + row_size * (size_t) channel->height;

  if (channel->data != NULL && end <= size)
    for (int32_t y = 0; y < channel->height; y++)
      memcpy (hs_block_row (channel, y), data + offset + row_size * (size_t) y, row_size);
  return end;
}

gboolean
hs_b44_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  size_t offset = 0;

  for (uint32_t i = 0; i < block->n_channels && offset <= size; i++)
    {
      const HsBlockChannel *channel = &block->channels[i];
      if (channel->channel->type != HS_SAMPLE_HALF)
        offset = copy_channel (data, size, offset, channel);
      else if (channel->data == NULL)
        offset = skip_channel (data, size, offset, channel);
      else
        offset = unpack_channel (data, size, offset, channel);
    }
  return offset <= size;
}
