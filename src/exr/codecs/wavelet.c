/* A writer turns each square of 2 x 2 samples into a mean, at the top left, and three differences:
 * first across, then down. An odd last column or row is paired in its one direction. The means of
 * the whole squares are a grid of half the size, which is treated likewise until a side is below 2.
 *
 * Here each of those grids is copied out and made dense, so that one kernel serves every level. */

#include "exr/codecs/wavelet.h"

#include "base/cpu.h"

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

/* The kernels work on squares from @first to the end of a row of them, row @y of @coarse. */
typedef void (*Kernel) (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first);

/* From a mean and a difference to the two words. The plain form takes the difference as signed; the
 * modular form takes it as unsigned, and offsets the first word by half the range. */
static inline void
unpair (uint16_t *mean, uint16_t *difference, gboolean modular)
{
  const uint16_t half = (uint16_t) (*difference >> 1 | (modular ? 0 : *difference & 0x8000));
  const uint16_t second = (uint16_t) (*mean - half);

  *mean = (uint16_t) (second + *difference + (modular ? 0x8000 : 0));
  *difference = second;
}

static void
collect_means_c (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first)
{
  const size_t depth = fine->depth;
  const uint16_t *top = hs_wavelet_row (fine, 2 * y);
  uint16_t *means = hs_wavelet_row (coarse, y);

  for (size_t i = first * depth; i < coarse->width * depth; i++)
    means[i] = top[2 * i - (i & (depth - 1))];
}

static void
undo_squares_c (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first)
{
  const size_t depth = fine->depth;
  const gboolean modular = fine->modular;
  const uint16_t *means = hs_wavelet_row (coarse, y);
  uint16_t *top = hs_wavelet_row (fine, 2 * y);
  uint16_t *bottom = hs_wavelet_row (fine, 2 * y + 1);

  for (size_t i = first * depth; i < coarse->width * depth; i++)
    {
      const size_t left = 2 * i - (i & (depth - 1)), right = left + depth;
      uint16_t square[] = { means[i], top[right], bottom[left], bottom[right] };

      unpair (&square[0], &square[2], modular);
      unpair (&square[1], &square[3], modular);
      unpair (&square[0], &square[1], modular);
      unpair (&square[2], &square[3], modular);
      top[left] = square[0];
      top[right] = square[1];
      bottom[left] = square[2];
      bottom[right] = square[3];
    }
}

#if HS_HAVE_AVX2
enum
{
  VECTOR_MEANS = 8 /* the words of a coarse row that go with one vector of a fine row */
};

HS_TARGET_AVX2 static void
collect_means_avx2 (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first)
{
  const size_t depth = fine->depth, end = coarse->width * depth;
  const uint16_t *top = hs_wavelet_row (fine, 2 * y);
  uint16_t *means = hs_wavelet_row (coarse, y);
  const __m256i left_bytes =
      _mm256_set1_epi64x (depth == 1 ? 0x0d0c090805040100 : 0x0b0a090803020100);
  size_t i = first * depth;

  for (; i + VECTOR_MEANS <= end; i += VECTOR_MEANS)
    {
      const __m256i lefts =
          _mm256_shuffle_epi8 (_mm256_loadu_si256 ((const void *) (top + 2 * i)), left_bytes);
      _mm_storeu_si128 ((void *) (means + i),
                        _mm256_castsi256_si128 (_mm256_permute4x64_epi64 (lefts, 0x08)));
    }
  collect_means_c (fine, coarse, y, i / depth);
}

/* @offset is 0x8000 for the modular form, and otherwise zero. */
HS_TARGET_AVX2 static inline void
unpair_avx2 (__m256i *mean, __m256i *difference, __m256i offset)
{
  const __m256i half = _mm256_andnot_si256 (offset, _mm256_srai_epi16 (*difference, 1));
  const __m256i second = _mm256_sub_epi16 (*mean, half);

  *mean = _mm256_add_epi16 (second, _mm256_xor_si256 (*difference, offset));
  *difference = second;
}

/* Swaps the top right and bottom left samples of each square. */
HS_TARGET_AVX2 static inline void
transpose_squares (__m256i *top, __m256i *bottom, size_t depth)
{
  const __m256i upper = *top, lower = *bottom;

  *top = depth == 1 ? _mm256_blend_epi16 (upper, _mm256_slli_epi32 (lower, 16), 0xaa)
                    : _mm256_blend_epi32 (upper, _mm256_slli_epi64 (lower, 32), 0xaa);
  *bottom = depth == 1 ? _mm256_blend_epi16 (_mm256_srli_epi32 (upper, 16), lower, 0xaa)
                       : _mm256_blend_epi32 (_mm256_srli_epi64 (upper, 32), lower, 0xaa);
}

/* Returns the square that it stopped before. */
HS_TARGET_AVX2 __attribute__ ((always_inline)) static inline size_t
undo_vectors (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first, size_t depth)
{
  const uint16_t *means = hs_wavelet_row (coarse, y);
  uint16_t *top = hs_wavelet_row (fine, 2 * y);
  uint16_t *bottom = hs_wavelet_row (fine, 2 * y + 1);
  const __m256i offset = _mm256_set1_epi16 (fine->modular ? G_MININT16 : 0);
  const size_t end = coarse->width * depth;
  size_t i = first * depth;

  for (; i + VECTOR_MEANS <= end; i += VECTOR_MEANS)
    {
      const __m128i lefts = _mm_loadu_si128 ((const void *) (means + i));
      __m256i upper = _mm256_loadu_si256 ((const void *) (top + 2 * i));
      __m256i lower = _mm256_loadu_si256 ((const void *) (bottom + 2 * i));

      upper = depth == 1 ? _mm256_blend_epi16 (_mm256_cvtepu16_epi32 (lefts), upper, 0xaa)
                         : _mm256_blend_epi32 (_mm256_cvtepu32_epi64 (lefts), upper, 0xaa);
      unpair_avx2 (&upper, &lower, offset);
      transpose_squares (&upper, &lower, depth);
      unpair_avx2 (&upper, &lower, offset);
      transpose_squares (&upper, &lower, depth);
      _mm256_storeu_si256 ((void *) (top + 2 * i), upper);
      _mm256_storeu_si256 ((void *) (bottom + 2 * i), lower);
    }
  return i / depth;
}

HS_TARGET_AVX2 static void
undo_squares_avx2 (const HsWavelet *fine, const HsWavelet *coarse, size_t y, size_t first)
{
  undo_squares_c (fine, coarse, y,
                  fine->depth == 1 ? undo_vectors (fine, coarse, y, first, 1)
                                   : undo_vectors (fine, coarse, y, first, 2));
}
#endif

static void
undo_odd_edges (const HsWavelet *self)
{
  const size_t depth = self->depth;

  for (size_t word = 0; word < depth; word++)
    {
      uint16_t *last_row = hs_wavelet_row (self, self->height - 1) + word;
      const size_t last_column = (self->width - 1) * depth + word;

      for (size_t y = 0; self->width % 2 != 0 && y + 1 < self->height; y += 2)
        unpair (hs_wavelet_row (self, y) + last_column, hs_wavelet_row (self, y + 1) + last_column,
                self->modular);
      for (size_t x = 0; self->height % 2 != 0 && x + 1 < self->width; x += 2)
        unpair (last_row + x * depth, last_row + (x + 1) * depth, self->modular);
    }
}

void
hs_wavelet_undo (const HsWavelet *self, uint16_t *work)
{
  const HsWavelet coarse = { work, self->width / 2, self->height / 2, self->depth, self->modular };
  const Kernel collect_means = HS_CPU_PICK (collect_means_c, collect_means_avx2);
  const Kernel undo_squares = HS_CPU_PICK (undo_squares_c, undo_squares_avx2);

  if (coarse.width == 0 || coarse.height == 0)
    return;
  for (size_t y = 0; y < coarse.height; y++)
    collect_means (self, &coarse, y, 0);
  hs_wavelet_undo (&coarse, hs_wavelet_row (&coarse, coarse.height));
  for (size_t y = 0; y < coarse.height; y++)
    undo_squares (self, &coarse, y, 0);
  undo_odd_edges (self);
}
