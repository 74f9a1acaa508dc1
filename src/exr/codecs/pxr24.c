/* A chunk is one zlib stream of rows, in the order of a raw chunk. A row holds the differences
 * between the bits of neighbouring samples, starting from zero: first the top byte of every
 * difference, then the next byte of every one, and so on. A float has no lowest byte. */

#include "exr/codecs/pxr24.h"

#include "exr/codecs/bytes-avx2.h"

/* A kernel fills a row from sample @x on; the samples before it are there already. */

static void
sum_halves_c (const uint8_t *bytes, uint16_t *row, size_t x, size_t width)
{
  for (uint16_t sum = x > 0 ? row[x - 1] : 0; x < width; x++)
    row[x] = sum = (uint16_t) (sum + (bytes[x] << 8 | bytes[width + x]));
}

static void
sum_wide_c (const uint8_t *bytes, uint32_t *row, size_t x, size_t width, gboolean has_lowest)
{
  for (uint32_t sum = x > 0 ? row[x - 1] : 0; x < width; x++)
    row[x] = sum += (uint32_t) bytes[x] << 24 | (uint32_t) bytes[width + x] << 16
                    | (uint32_t) bytes[2 * width + x] << 8
                    | (has_lowest ? bytes[3 * width + x] : 0u);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
sum_halves_avx2 (const uint8_t *bytes, uint16_t *row, size_t x, size_t width)
{
  __m256i total = _mm256_set1_epi16 ((int16_t) (x > 0 ? row[x - 1] : 0));

  for (; x + 16 <= width; x += 16)
    _mm256_storeu_si256 (
        (__m256i *) (row + x),
        hs_bytes_sum_words (hs_bytes_load_words (bytes + width + x, bytes + x), &total, FALSE));
  sum_halves_c (bytes, row, x, width);
}

HS_TARGET_AVX2 static inline __m256i
load_widened (const uint8_t *bytes, int shift)
{
  return _mm256_slli_epi32 (_mm256_cvtepu8_epi32 (_mm_loadu_si64 (bytes)), shift);
}

HS_TARGET_AVX2 static void
sum_wide_avx2 (const uint8_t *bytes, uint32_t *row, size_t x, size_t width, gboolean has_lowest)
{
  __m256i total = _mm256_set1_epi32 ((int32_t) (x > 0 ? row[x - 1] : 0));

  for (; x + 8 <= width; x += 8)
    {
      __m256i sums = load_widened (bytes + x, 24) | load_widened (bytes + width + x, 16)
                     | load_widened (bytes + 2 * width + x, 8);
      if (has_lowest)
        sums |= load_widened (bytes + 3 * width + x, 0);
      sums = _mm256_add_epi32 (sums, _mm256_slli_si256 (sums, 4));
      sums = _mm256_add_epi32 (sums, _mm256_slli_si256 (sums, 8));

      const __m256i own_lane = _mm256_shuffle_epi32 (sums, 0xff);
      const __m256i other_lane = _mm256_permute2x128_si256 (own_lane, own_lane, 0x01);
      sums =
          _mm256_add_epi32 (sums, _mm256_blend_epi32 (_mm256_setzero_si256 (), other_lane, 0xf0));
      _mm256_storeu_si256 ((__m256i *) (row + x), _mm256_add_epi32 (sums, total));
      total = _mm256_add_epi32 (total, _mm256_add_epi32 (own_lane, other_lane));
    }
  sum_wide_c (bytes, row, x, width, has_lowest);
}
#endif

gboolean
hs_pxr24_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  uint8_t *bytes = hs_scratch_get (scratch, 0, block->raw_size);
  size_t left;

  if (bytes == NULL || !hs_scratch_inflate (scratch, data, size, bytes, block->raw_size, &left))
    return FALSE;
  for (HsBlockRow row = { 0 }; hs_block_next_row (block, &row);)
    {
      const HsSampleType type = row.channel->channel->type;
      const size_t width = (size_t) row.channel->width;
      const size_t stored = type == HS_SAMPLE_FLOAT ? 3 * width : row.size;

      if (stored > left)
        return FALSE;
      if (row.data != NULL && type == HS_SAMPLE_HALF)
        HS_CPU_PICK (sum_halves_c, sum_halves_avx2) (bytes, row.data, 0, width);
      else if (row.data != NULL)
        HS_CPU_PICK (sum_wide_c, sum_wide_avx2) (bytes, row.data, 0, width, type == HS_SAMPLE_UINT);
      bytes += stored;
      left -= stored;
    }
  return TRUE;
}
