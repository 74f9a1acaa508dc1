#include "image/reduce.h"

#include "base/cpu.h"
#include "base/half.h"

#include <math.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

static float
finite_mean (float top_left, float top_right, float bottom_left, float bottom_right)
{
  const float mean = ((top_left + bottom_left) + (top_right + bottom_right)) * 0.25f;
  if (isfinite (mean))
    return mean;

  const float samples[] = { top_left, top_right, bottom_left, bottom_right };
  double sum = 0;
  int32_t count = 0;
  for (size_t i = 0; i < G_N_ELEMENTS (samples); i++)
    if (isfinite (samples[i]))
      {
        sum += samples[i];
        count++;
      }
  return count > 0 ? (float) (sum / count) : top_left;
}

static void
reduce_halves_c (const uint16_t *top, const uint16_t *bottom, uint16_t *out, int32_t width)
{
  for (int32_t x = 0; x < width; x += 2)
    {
      const int32_t next = MIN (x + 1, width - 1);
      out[x / 2] = hs_half_from_float (
          finite_mean (hs_half_to_float (top[x]), hs_half_to_float (top[next]),
                       hs_half_to_float (bottom[x]), hs_half_to_float (bottom[next])));
    }
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static inline __m256
add_rows (const uint16_t *top, const uint16_t *bottom)
{
  return _mm256_add_ps (_mm256_cvtph_ps (_mm_loadu_si128 ((const void *) top)),
                        _mm256_cvtph_ps (_mm_loadu_si128 ((const void *) bottom)));
}

HS_TARGET_AVX2 static void
reduce_halves_avx2 (const uint16_t *top, const uint16_t *bottom, uint16_t *out, int32_t width)
{
  int32_t x = 0;

  for (; x + 16 <= width; x += 16)
    {
      const __m256 pairs =
          _mm256_hadd_ps (add_rows (top + x, bottom + x), add_rows (top + x + 8, bottom + x + 8));
      const __m256 sums = _mm256_castpd_ps (_mm256_permute4x64_pd (_mm256_castps_pd (pairs), 0xd8));
      const __m256 zero_if_finite = _mm256_sub_ps (sums, sums);

      if (G_LIKELY (
              _mm256_movemask_ps (_mm256_cmp_ps (zero_if_finite, zero_if_finite, _CMP_UNORD_Q))
              == 0))
        _mm_storeu_si128 ((void *) (out + x / 2),
                          _mm256_cvtps_ph (_mm256_mul_ps (sums, _mm256_set1_ps (0.25f)), 0));
      else
        reduce_halves_c (top + x, bottom + x, out + x / 2, 16);
    }
  reduce_halves_c (top + x, bottom + x, out + x / 2, width - x);
}
#endif

static void
reduce_floats (const float *top, const float *bottom, float *out, int32_t width)
{
  for (int32_t x = 0; x < width; x += 2)
    {
      const int32_t next = MIN (x + 1, width - 1);
      out[x / 2] = finite_mean (top[x], top[next], bottom[x], bottom[next]);
    }
}

void
hs_reduce_row (const HsPlane *plane, const HsPlane *half_size, int32_t y)
{
  const void *top = hs_plane_row (plane, (int64_t) y * 2);
  const void *bottom = hs_plane_row (plane, MIN (2 * y + 1, plane->height - 1));

  if (plane->type == HS_SAMPLE_HALF)
    HS_CPU_PICK (reduce_halves_c, reduce_halves_avx2)
  (top, bottom, hs_plane_row (half_size, y), plane->width);
  else reduce_floats (top, bottom, hs_plane_row (half_size, y), plane->width);
}
