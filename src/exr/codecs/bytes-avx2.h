#pragma once

#include "base/cpu.h"

#include <stdint.h>

#if HS_HAVE_AVX2
#include <immintrin.h>

/* Vector steps that the predictors of ZIP and PXR24 share. */

/* 16 words, each of one byte from @low and one from @high. */
HS_TARGET_AVX2 static inline __m256i
hs_bytes_load_words (const uint8_t *low, const uint8_t *high)
{
  return _mm256_or_si256 (
      _mm256_cvtepu8_epi16 (_mm_loadu_si128 ((const __m128i *) low)),
      _mm256_slli_epi16 (_mm256_cvtepu8_epi16 (_mm_loadu_si128 ((const __m128i *) high)), 8));
}

HS_TARGET_AVX2 static inline __m256i
hs_bytes_add_words (__m256i a, __m256i b, gboolean bytewise)
{
  return bytewise ? _mm256_add_epi8 (a, b) : _mm256_add_epi16 (a, b);
}

/* The running sums of 16 words, on top of @total, which has the sum so far in every word and is
 * brought up to date. If @bytewise, the low and the high bytes are summed apart. */
HS_TARGET_AVX2 static inline __m256i
hs_bytes_sum_words (__m256i words, __m256i *total, gboolean bytewise)
{
  const __m256i fourth_to_rest = _mm256_set_epi64x (0x0706070607060706, -1, 0x0706070607060706, -1);

  words = hs_bytes_add_words (words, _mm256_slli_epi64 (words, 16), bytewise);
  words = hs_bytes_add_words (words, _mm256_slli_epi64 (words, 32), bytewise);
  words = hs_bytes_add_words (words, _mm256_shuffle_epi8 (words, fourth_to_rest), bytewise);

  /* Only one addition waits for the step before. */
  const __m256i own_lane = _mm256_shuffle_epi8 (words, _mm256_set1_epi16 (0x0f0e));
  const __m256i other_lane = _mm256_permute2x128_si256 (own_lane, own_lane, 0x01);
  words = hs_bytes_add_words (words, _mm256_blend_epi32 (_mm256_setzero_si256 (), other_lane, 0xf0),
                              bytewise);
  words = hs_bytes_add_words (words, *total, bytewise);
  *total =
      hs_bytes_add_words (*total, hs_bytes_add_words (own_lane, other_lane, bytewise), bytewise);
  return words;
}
#endif
