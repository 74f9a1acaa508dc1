/* Runs: a signed byte n, then -n bytes to copy if it is negative, or else one byte to repeat n + 1
 * times.
 *
 * Deltas: the bytes at even places come first and those at odd places after them. Each but the very
 * first is then stored as its difference from the one before, plus 128, modulo 256. */

#include "exr/codecs/bytes.h"

#include "exr/codecs/bytes-avx2.h"

enum
{
  LONGEST_RUN = 128,
  DELTA_BIAS = 128
};

typedef struct
{
  const uint8_t *input;
  const uint8_t *input_end;
  uint8_t *output;
  uint8_t *output_end;
} Runs;

static gboolean
expand_runs_c (Runs *runs)
{
  const uint8_t *input = runs->input;
  uint8_t *output = runs->output;

  while (input < runs->input_end)
    {
      const gboolean literal = *input > INT8_MAX;
      const ptrdiff_t length = literal ? 256 - *input : *input + 1;
      const ptrdiff_t stored = literal ? length : 1;

      input++;
      if (stored > runs->input_end - input || length > runs->output_end - output)
        return FALSE;
      if (literal)
        memcpy (output, input, (size_t) length);
      else
        memset (output, *input, (size_t) length);
      input += stored;
      output += length;
    }
  runs->output = output;
  return TRUE;
}

/* The even and the odd bytes, undone side by side. */
typedef struct
{
  const uint8_t *even;
  const uint8_t *odd;
  uint8_t last_even;
  uint8_t last_odd;
} Deltas;

/* What @count deltas add to a byte. */
static uint8_t
sum_deltas_c (const uint8_t *deltas, size_t count)
{
  uint8_t sum = 0;

  for (size_t i = 0; i < count; i++)
    sum = (uint8_t) (sum + deltas[i] - DELTA_BIAS);
  return sum;
}

static void
restore_pairs_c (Deltas *deltas, uint8_t *output, size_t count)
{
  Deltas at = *deltas;

  for (size_t i = 0; i < count; i++)
    {
      *output++ = at.last_even = (uint8_t) (at.last_even + *at.even++ - DELTA_BIAS);
      *output++ = at.last_odd = (uint8_t) (at.last_odd + *at.odd++ - DELTA_BIAS);
    }
  *deltas = at;
}

#if HS_HAVE_AVX2
/* Grain makes the kind and the length of a run unpredictable. So, while there is room, every run is
 * written at the greatest length without a branch, and the next one overwrites the excess. */
HS_TARGET_AVX2 static gboolean
expand_runs_avx2 (Runs *runs)
{
  Runs at = *runs;

  while (at.input_end - at.input > LONGEST_RUN && at.output_end - at.output >= LONGEST_RUN)
    {
      const ptrdiff_t code = (ptrdiff_t) (int8_t) at.input[0];
      const ptrdiff_t literal = -(ptrdiff_t) (code < 0);
      const __m256i is_literal = _mm256_set1_epi8 ((char) at.input[0]);
      const __m256i repeated = _mm256_set1_epi8 ((char) at.input[1]);

#pragma GCC unroll 4
      for (size_t i = 0; i < LONGEST_RUN; i += sizeof (__m256i))
        _mm256_storeu_si256 (
            (__m256i *) (at.output + i),
            _mm256_blendv_epi8 (repeated, _mm256_loadu_si256 ((const __m256i *) (at.input + 1 + i)),
                                is_literal));
      at.input += 2 + (~code & literal);
      at.output += 1 + (code ^ literal);
    }
  *runs = at;
  return expand_runs_c (runs);
}

/* An even number of biases cancel. */
HS_TARGET_AVX2 static uint8_t
sum_deltas_avx2 (const uint8_t *deltas, size_t count)
{
  __m256i sums[2] = { 0 };
  size_t done = 0;

  for (; done + sizeof sums <= count; done += sizeof sums)
    for (size_t i = 0; i < G_N_ELEMENTS (sums); i++)
      sums[i] =
          _mm256_add_epi8 (sums[i], _mm256_loadu_si256 ((const __m256i *) (deltas + done) + i));

  const __m256i quarters =
      _mm256_sad_epu8 (_mm256_add_epi8 (sums[0], sums[1]), _mm256_setzero_si256 ());
  return (uint8_t) (quarters[0] + quarters[1] + quarters[2] + quarters[3]
                    + sum_deltas_c (deltas + done, count - done));
}

HS_TARGET_AVX2 static void
restore_pairs_avx2 (Deltas *deltas, uint8_t *output, size_t count)
{
  const uint8_t *even = deltas->even, *odd = deltas->odd;
  __m256i last = _mm256_set1_epi16 ((int16_t) (deltas->last_even | deltas->last_odd << 8));
  size_t done = 0;

  for (; done + 16 <= count; done += 16)
    {
      const __m256i pairs = _mm256_sub_epi8 (hs_bytes_load_words (even + done, odd + done),
                                             _mm256_set1_epi8 ((char) DELTA_BIAS));
      _mm256_storeu_si256 ((__m256i *) (output + 2 * done),
                           hs_bytes_sum_words (pairs, &last, TRUE));
    }
  *deltas = (Deltas){ even + done, odd + done, (uint8_t) last[0], (uint8_t) (last[0] >> 8) };
  restore_pairs_c (deltas, output + 2 * done, count - done);
}
#endif

gboolean
hs_bytes_expand_runs (const uint8_t *data, size_t size, uint8_t *output, size_t capacity,
                      size_t *actual)
{
  Runs runs = { data, data + size, output, output + capacity };

  if (!HS_CPU_PICK (expand_runs_c, expand_runs_avx2) (&runs))
    return FALSE;
  if (actual != NULL)
    *actual = (size_t) (runs.output - output);
  return actual != NULL || runs.output == runs.output_end;
}

static uint8_t
advance (uint8_t byte, const uint8_t *deltas, size_t count)
{
  return (uint8_t) (byte + HS_CPU_PICK (sum_deltas_c, sum_deltas_avx2) (deltas, count));
}

/* The odd bytes go on from the last even one, which a quick sum finds ahead of time. */
static Deltas
start_deltas (const uint8_t *data, size_t size)
{
  const size_t n_even = size - size / 2;

  return (Deltas){ data, data + n_even, DELTA_BIAS, advance (DELTA_BIAS, data, n_even) };
}

void
hs_bytes_restore (const uint8_t *deltas, size_t size, uint8_t *output)
{
  Deltas at = start_deltas (deltas, size);

  HS_CPU_PICK (restore_pairs_c, restore_pairs_avx2) (&at, output, size / 2);
  if (size % 2 != 0)
    output[size - 1] = advance (at.last_even, at.even, 1);
}

void
hs_bytes_restore_block (const uint8_t *deltas, const HsBlock *block)
{
  void (*const restore_pairs) (Deltas *, uint8_t *, size_t) =
      HS_CPU_PICK (restore_pairs_c, restore_pairs_avx2);
  Deltas at = start_deltas (deltas, block->raw_size);

  for (HsBlockRow row = { 0 }; hs_block_next_row (block, &row);)
    if (row.data != NULL)
      {
        const size_t skipped = row.offset / 2 - (size_t) (at.even - deltas);
        if (skipped > 0)
          at = (Deltas){ at.even + skipped, at.odd + skipped,
                         advance (at.last_even, at.even, skipped),
                         advance (at.last_odd, at.odd, skipped) };
        restore_pairs (&at, row.data, row.size / 2);
      }
}
