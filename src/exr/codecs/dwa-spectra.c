/* A square's 63 AC coefficients are halves in JPEG's zigzag order. The symbol 0xffNN stands for NN
 * zeros, and 0xff00 for zeros to the end of the square. */

#include "exr/codecs/dwa-spectra.h"

#include "base/cpu.h"

#include <string.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

enum
{
  ZEROS = 0xff00,
  MOST_COEFFICIENTS = HS_DWA_STRIP_SPECTRA * HS_DWA_SQUARE,
};

/* Where each coefficient of a strip goes, from the order in which they are stored. */
static uint16_t places[MOST_COEFFICIENTS];

static void
fill_places (void)
{
  size_t next = 0;

  for (int32_t diagonal = 0; diagonal < 2 * HS_DWA_SIDE - 1; diagonal++)
    for (int32_t step = 0; step <= diagonal; step++)
      {
        const int32_t across = diagonal % 2 == 0 ? step : diagonal - step;
        const int32_t down = diagonal - across;

        if (across < HS_DWA_SIDE && down < HS_DWA_SIDE)
          places[next++] = (uint16_t) (across * HS_DWA_SIDE + down);
      }
  for (; next < MOST_COEFFICIENTS; next++)
    places[next] = places[next - HS_DWA_SQUARE] + HS_DWA_SQUARE;
}

static const uint16_t *
read_c (const uint16_t *symbols, const uint16_t *end, size_t count, HsDwaStrip *strip)
{
  for (size_t i = 0; i < count; i++)
    {
      const uint16_t *first = symbols;

      for (size_t position = 1; position < HS_DWA_SQUARE; symbols++)
        {
          if (symbols == end)
            return NULL;

          /* A mask, since a branch here cannot be predicted. */
          const uint16_t symbol = *symbols;
          const uint32_t literal = -(uint32_t) (symbol < ZEROS);
          if (strip != NULL)
            strip->spectra[i * HS_DWA_SQUARE + places[position]] = (uint16_t) (symbol & literal);
          position += ((uint8_t) (symbol - 1) & ~literal) + 1;
        }
      if (strip != NULL)
        strip->detailed[i] = symbols - first > 1;
    }
  return symbols;
}

#if HS_HAVE_AVX2
enum
{
  LANES = sizeof (__m256i) / sizeof (uint16_t),
  BATCH = 16 * LANES,
};

/* Symbols made ready without regard to squares, so that little waits for where one ends. */
typedef struct
{
  _Alignas(32) uint16_t values[MOST_COEFFICIENTS + BATCH]; /* 0 for a run */
  uint16_t starts[MOST_COEFFICIENTS + BATCH]; /* the coefficients before each, modulo 2^16 */
  __m256i total;
  size_t count;
} Tally;

/* Past the end it takes whatever the slack holds. */
HS_TARGET_AVX2 static void
tally_batch (Tally *self, const uint16_t *symbols, size_t available)
{
  const __m256i ones = _mm256_set1_epi16 (1), low_bytes = _mm256_set1_epi16 (0xff);
  const __m256i last_of_half = _mm256_set1_epi16 (0x0f0e);
  const size_t first = self->count;
  __m256i total = self->total;

  for (size_t i = first; i < first + BATCH; i += LANES)
    {
      const __m256i symbol = _mm256_loadu_si256 ((const __m256i *) (symbols + MIN (i, available)));
      const __m256i run = _mm256_cmpeq_epi16 (_mm256_srli_epi16 (symbol, 8), low_bytes);
      /* The end mark spans 256. */
      const __m256i span =
          _mm256_add_epi16 (_mm256_sub_epi16 (symbol, ones) & low_bytes & run, ones);
      __m256i sum = _mm256_add_epi16 (span, _mm256_slli_si256 (span, 2));

      sum = _mm256_add_epi16 (sum, _mm256_slli_si256 (sum, 4));
      sum = _mm256_add_epi16 (sum, _mm256_slli_si256 (sum, 8));

      const __m256i own = _mm256_shuffle_epi8 (sum, last_of_half);
      const __m256i other = _mm256_permute4x64_epi64 (own, 0x4e);
      sum = _mm256_add_epi16 (sum, _mm256_blend_epi32 (_mm256_setzero_si256 (), other, 0xf0));
      _mm256_store_si256 ((__m256i *) (self->values + i), _mm256_andnot_si256 (run, symbol));
      _mm256_store_si256 ((__m256i *) (self->starts + i),
                          _mm256_add_epi16 (_mm256_sub_epi16 (sum, span), total));
      total = _mm256_add_epi16 (total, _mm256_add_epi16 (own, other));
    }
  self->total = total;
  self->count = first + BATCH;
}

/* Gives 64 symbols their positions as if all were in square @index, and counts those that are. */
HS_TARGET_AVX2 static inline size_t
measure_square (const uint16_t *starts, size_t index, uint16_t *positions)
{
  const __m256i origin = _mm256_set1_epi16 ((int16_t) starts[0]);
  const __m256i first = _mm256_set1_epi16 ((int16_t) (index * HS_DWA_SQUARE + 1));
  __m256i inside[HS_DWA_SQUARE / LANES];

#pragma GCC unroll 4
  for (size_t i = 0; i < G_N_ELEMENTS (inside); i++)
    {
      const __m256i offsets =
          _mm256_sub_epi16 (_mm256_loadu_si256 ((const __m256i *) starts + i), origin);

      inside[i] = _mm256_cmpgt_epi16 (_mm256_set1_epi16 (HS_DWA_SQUARE - 1), offsets);
      _mm256_storeu_si256 ((__m256i *) positions + i, _mm256_add_epi16 (offsets, first));
    }
  return (size_t) _mm_popcnt_u32 (
             (uint32_t) _mm256_movemask_epi8 (_mm256_packs_epi16 (inside[0], inside[1])))
         + (size_t) _mm_popcnt_u32 (
             (uint32_t) _mm256_movemask_epi8 (_mm256_packs_epi16 (inside[2], inside[3])));
}

HS_TARGET_AVX2 static const uint16_t *
read_avx2 (const uint16_t *symbols, const uint16_t *end, size_t count, HsDwaStrip *strip)
{
  const size_t available = (size_t) (end - symbols);
  uint16_t positions[MOST_COEFFICIENTS + 1];
  Tally tally;
  size_t used = 0;

  tally.total = _mm256_setzero_si256 ();
  tally.count = 0;
  for (size_t i = 0; i < count; i++)
    {
      if (tally.count < used + HS_DWA_SQUARE)
        tally_batch (&tally, symbols, available);

      const size_t length = measure_square (tally.starts + used, i, positions + used);
      if (strip != NULL)
        strip->detailed[i] = length > 1;
      used += length;
    }
  if (used > available)
    return NULL;
  if (strip != NULL)
#pragma GCC unroll 8
    for (size_t i = 0; i < used; i++)
      strip->spectra[places[positions[i]]] = tally.values[i];
  return symbols + used;
}
#endif

const uint16_t *
hs_dwa_read_spectra (const uint16_t *symbols, const uint16_t *end, size_t count, HsDwaStrip *strip)
{
  static gsize filled;

  if (g_once_init_enter (&filled))
    {
      fill_places ();
      g_once_init_leave (&filled, 1);
    }
  if (strip != NULL)
    memset (strip->spectra, 0, count * HS_DWA_SQUARE * sizeof *strip->spectra);
  return HS_CPU_PICK (read_c, read_avx2) (symbols, end, count, strip);
}
