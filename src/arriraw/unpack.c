#include "arriraw/unpack.h"

#include "base/cpu.h"

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

/* The low and the high byte of each code of a group. In both packings an even code is the lower 12
 * bits of its two bytes, and an odd code the upper 12. */
static const uint8_t byte_orders[][2 * HS_ARRI_GROUP_CODES] = {
  /* Each little-endian word fills from its top, and the codes of each pair are swapped. */
  [HS_ARRI_PACKING_RDD] = { 1, 2, 2, 3, 6, 7, 7, 0, 11, 4, 4, 5, 8, 9, 9, 10 },
  [HS_ARRI_PACKING_LSB_FIRST] = { 0, 1, 1, 2, 3, 4, 4, 5, 6, 7, 7, 8, 9, 10, 10, 11 },
};

static void
unpack_c (const uint8_t *order, const uint8_t *bytes, size_t n_groups, uint16_t *codes)
{
  for (size_t group = 0; group < n_groups; group++, bytes += HS_ARRI_GROUP_BYTES)
    for (size_t i = 0; i < sizeof byte_orders[0]; i += 4)
      {
        *codes++ = (uint16_t) (bytes[order[i]] | (bytes[order[i + 1]] & 15) << 8);
        *codes++ = (uint16_t) (bytes[order[i + 2]] >> 4 | bytes[order[i + 3]] << 4);
      }
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
unpack_avx2 (const uint8_t *order, const uint8_t *bytes, size_t n_groups, uint16_t *codes)
{
  const __m128i shuffle = _mm_loadu_si128 ((const void *) order);
  const __m128i raise_even = _mm_set1_epi32 (1 << 16 | 16);

  /* A load takes 16 bytes, so the last group is left to the plain twin. */
  for (; n_groups > 1; n_groups--, bytes += HS_ARRI_GROUP_BYTES, codes += HS_ARRI_GROUP_CODES)
    {
      const __m128i pairs = _mm_shuffle_epi8 (_mm_loadu_si128 ((const void *) bytes), shuffle);
      _mm_storeu_si128 ((void *) codes, _mm_srli_epi16 (_mm_mullo_epi16 (pairs, raise_even), 4));
    }
  unpack_c (order, bytes, n_groups, codes);
}
#endif

void
hs_arri_unpack (HsArriPacking packing, const uint8_t *bytes, size_t n_groups, uint16_t *codes)
{
  HS_CPU_PICK (unpack_c, unpack_avx2) (byte_orders[packing], bytes, n_groups, codes);
}

uint16_t
hs_arri_linearise (uint32_t code)
{
  if (code < 1024)
    return (uint16_t) code;

  const uint32_t shift = (code >> 9) - 1;
  return (uint16_t) (((512 + (code & 511)) << shift) + (1u << (shift - 1)) - 1);
}
