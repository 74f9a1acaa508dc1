#include "exr/codecs/piz-palette.h"

#include "base/cpu.h"

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

enum
{
  BITMAP_BYTES = (G_MAXUINT16 + 1) / 8
};

gboolean
hs_piz_palette_read (HsPizPalette *self, HsReader *reader)
{
  const uint32_t first = hs_reader_u16 (reader);
  const uint32_t last = hs_reader_u16 (reader);
  const uint32_t size = first <= last ? last - first + 1 : 0;
  const uint8_t *bitmap = hs_reader_bytes (reader, size);
  uint32_t n = 1, dense_start = 0;

  if (bitmap == NULL || last >= BITMAP_BYTES)
    return FALSE;

  /* Zero is always there, whatever its bit says. */
  self->words[0] = self->dense_first_rank = self->dense_last_rank = 0;
  for (uint32_t i = 0; i < size; i++)
    {
      if (bitmap[i] != 255)
        dense_start = 0;
      else if (dense_start == 0)
        dense_start = n;
      for (uint32_t bits = bitmap[i] & (first + i == 0 ? 254U : 255U); bits != 0; bits &= bits - 1)
        self->words[n++] = (uint16_t) ((first + i) * 8 + (uint32_t) __builtin_ctz (bits));
      if (dense_start != 0
          && n - 1 - dense_start > (uint32_t) (self->dense_last_rank - self->dense_first_rank))
        {
          self->dense_first_rank = (uint16_t) dense_start;
          self->dense_last_rank = (uint16_t) (n - 1);
        }
    }
  self->n_words = n;
  return TRUE;
}

static gboolean
apply_c (const HsPizPalette *self, const uint16_t *ranks, uint16_t *words, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      if (ranks[i] >= self->n_words)
        return FALSE;
      words[i] = self->words[ranks[i]];
    }
  return TRUE;
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static inline __m256i
look_up (const HsPizPalette *self, __m256i ranks)
{
  const int *words = (const void *) self->words;
  const __m256i even =
      _mm256_i32gather_epi32 (words, _mm256_and_si256 (ranks, _mm256_set1_epi32 (0xffff)), 2);
  const __m256i odd = _mm256_i32gather_epi32 (words, _mm256_srli_epi32 (ranks, 16), 2);

  return _mm256_blend_epi16 (even, _mm256_slli_epi32 (odd, 16), 0xaa);
}

HS_TARGET_AVX2 static inline bool
all_at_most (__m256i values, __m256i limit)
{
  const __m256i excess = _mm256_subs_epu16 (values, limit);

  return _mm256_testz_si256 (excess, excess);
}

HS_TARGET_AVX2 static gboolean
apply_avx2 (const HsPizPalette *self, const uint16_t *ranks, uint16_t *words, size_t count)
{
  const __m256i dense_first = _mm256_set1_epi16 ((int16_t) self->dense_first_rank);
  const __m256i dense_reach =
      _mm256_set1_epi16 ((int16_t) (self->dense_last_rank - self->dense_first_rank));
  const __m256i dense_word = _mm256_set1_epi16 ((int16_t) self->words[self->dense_first_rank]);
  __m256i highest = _mm256_setzero_si256 ();
  size_t i = 0;

  for (; i + 16 <= count; i += 16)
    {
      const __m256i some = _mm256_loadu_si256 ((const void *) (ranks + i));
      const __m256i into_dense = _mm256_sub_epi16 (some, dense_first);

      highest = _mm256_max_epu16 (highest, some);
      _mm256_storeu_si256 ((void *) (words + i), all_at_most (into_dense, dense_reach)
                                                     ? _mm256_add_epi16 (into_dense, dense_word)
                                                     : look_up (self, some));
    }
  return all_at_most (highest, _mm256_set1_epi16 ((int16_t) (self->n_words - 1)))
         && apply_c (self, ranks + i, words + i, count - i);
}
#endif

gboolean
hs_piz_palette_apply (const HsPizPalette *self, const uint16_t *ranks, uint16_t *words,
                      size_t count)
{
  return HS_CPU_PICK (apply_c, apply_avx2) (self, ranks, words, count);
}
