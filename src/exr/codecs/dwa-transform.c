/* The result is rounded to half before a steep curve makes it linear, so the least change in a sum
 * can move a sample by dozens of units in the last place. The weights therefore have the seven
 * digits, and the sums the grouping, that give what OpenEXR gives on a processor with AVX. */

#include "exr/codecs/dwa-transform.h"

#include "base/cpu.h"
#include "base/half.h"

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__ ((always_inline))
#define UNROLLED _Pragma ("GCC unroll 8")

/* Wn is cos (n pi / 16) / 2. */
#define W1 0.4903927f
#define W2 0.4619398f
#define W3 0.4157349f
#define W4 0.3535536f
#define W5 0.2777855f
#define W6 0.1913422f
#define W7 0.09754573f

/* The compiler splits this to suit the processor, so both twins share their sums. */
typedef float Line __attribute__ ((vector_size (HS_DWA_SIDE * sizeof (float))));
typedef Line Square[HS_DWA_SIDE];

INLINE void
mirror (const Line even[4], const Line odd[4], Square out)
{
  UNROLLED
  for (size_t i = 0; i < 4; i++)
    {
      out[i] = even[i] + odd[i];
      out[7 - i] = even[i] - odd[i];
    }
}

INLINE void
invert_across (Square s)
{
  const Line level = W4 * s[0], middle = W4 * s[4];
  const Line even[] = {
    (level + W2 * s[2]) + (middle + W6 * s[6]),
    (level + W6 * s[2]) - (middle + W2 * s[6]),
    (level - W6 * s[2]) - (middle - W2 * s[6]),
    (level - W2 * s[2]) + (middle - W6 * s[6]),
  };
  const Line odd[] = {
    (W1 * s[1] + W3 * s[3]) + (W5 * s[5] + W7 * s[7]),
    (W3 * s[1] - W7 * s[3]) - (W1 * s[5] + W5 * s[7]),
    (W5 * s[1] - W1 * s[3]) + (W7 * s[5] + W3 * s[7]),
    (W7 * s[1] - W5 * s[3]) + (W3 * s[5] - W1 * s[7]),
  };

  mirror (even, odd, s);
}

INLINE void
invert_down (const Square s, Square out)
{
  const Line outer = W4 * s[0] + W4 * s[4], outer_slope = W2 * s[2] + W6 * s[6];
  const Line inner = W4 * s[0] - W4 * s[4], inner_slope = W6 * s[2] - W2 * s[6];
  const Line even[] = { outer + outer_slope, inner + inner_slope, inner - inner_slope,
                        outer - outer_slope };
  const Line odd[] = {
    (W1 * s[1] + W3 * s[3]) + (W5 * s[5] + W7 * s[7]),
    W3 * s[1] - (W7 * s[3] + W1 * s[5]) - W5 * s[7],
    W5 * s[1] - W1 * s[3] + W7 * s[5] + W3 * s[7],
    (W7 * s[1] + W3 * s[5]) - (W5 * s[3] + W1 * s[7]),
  };

  mirror (even, odd, out);
}

INLINE void
fill (float first, Square out)
{
  const Line level = first * (Line){ W4, W4, W4, W4, W4, W4, W4, W4 } * W4;

  UNROLLED
  for (size_t y = 0; y < HS_DWA_SIDE; y++)
    out[y] = level;
}

typedef void (*InvertFunc) (const uint16_t *spectrum, gboolean detailed, Square out);
typedef void (*NarrowFunc) (const Line *line, uint16_t *halves);

INLINE void
transform (HsDwaStrip *strip, size_t n_squares, size_t n_channels, InvertFunc invert,
           NarrowFunc narrow)
{
  for (size_t i = 0, x = 0; i < n_squares * n_channels; i += n_channels, x += HS_DWA_SIDE)
    {
      Square squares[3];

      for (size_t c = 0; c < n_channels; c++)
        invert (strip->spectra + (i + c) * HS_DWA_SQUARE, strip->detailed[i + c], squares[c]);
      UNROLLED
      for (size_t y = 0; y < HS_DWA_SIDE; y++)
        if (n_channels == 3)
          {
            /* Rec. 709, to the format's four places. */
            const Line red = squares[0][y] + 1.5747f * squares[2][y];
            const Line green = squares[0][y] - 0.1873f * squares[1][y] - 0.4682f * squares[2][y];
            const Line blue = squares[0][y] + 1.8556f * squares[1][y];

            narrow (&red, &strip->halves[0][y][x]);
            narrow (&green, &strip->halves[1][y][x]);
            narrow (&blue, &strip->halves[2][y][x]);
          }
        else
          narrow (&squares[0][y], &strip->halves[0][y][x]);
    }
}

static void
invert_c (const uint16_t *spectrum, gboolean detailed, Square out)
{
  Square columns, rows;

  if (!detailed)
    {
      fill (hs_half_to_float (spectrum[0]), out);
      return;
    }
  for (size_t i = 0; i < HS_DWA_SQUARE; i++)
    columns[i / HS_DWA_SIDE][i % HS_DWA_SIDE] = hs_half_to_float (spectrum[i]);
  invert_across (columns);
  for (size_t y = 0; y < HS_DWA_SIDE; y++)
    for (size_t x = 0; x < HS_DWA_SIDE; x++)
      rows[y][x] = columns[x][y];
  invert_down (rows, out);
}

static void
narrow_c (const Line *line, uint16_t *halves)
{
  for (size_t x = 0; x < HS_DWA_SIDE; x++)
    halves[x] = hs_half_from_float ((*line)[x]);
}

static void
transform_c (HsDwaStrip *strip, size_t n_squares, size_t n_channels)
{
  transform (strip, n_squares, n_channels, invert_c, narrow_c);
}

static void
widen_c (const uint16_t *halves, float *floats, size_t count)
{
  for (size_t i = 0; i < count; i++)
    floats[i] = hs_half_to_float (halves[i]);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 INLINE Line
load_avx2 (const uint16_t *halves)
{
  return _mm256_cvtph_ps (_mm_loadu_si128 ((const __m128i *) halves));
}

HS_TARGET_AVX2 INLINE void
transpose_avx2 (Square s)
{
  Square pairs, fours;

  UNROLLED
  for (size_t i = 0; i < HS_DWA_SIDE; i += 2)
    {
      pairs[i] = _mm256_unpacklo_ps (s[i], s[i + 1]);
      pairs[i + 1] = _mm256_unpackhi_ps (s[i], s[i + 1]);
    }
  UNROLLED
  for (size_t i = 0; i < 4; i++)
    {
      const size_t from = i / 2 * 4 + i % 2;
      fours[2 * i] = _mm256_shuffle_ps (pairs[from], pairs[from + 2], 0x44);
      fours[2 * i + 1] = _mm256_shuffle_ps (pairs[from], pairs[from + 2], 0xee);
    }
  UNROLLED
  for (size_t i = 0; i < 4; i++)
    {
      s[i] = _mm256_permute2f128_ps (fours[i], fours[i + 4], 0x20);
      s[i + 4] = _mm256_permute2f128_ps (fours[i], fours[i + 4], 0x31);
    }
}

HS_TARGET_AVX2 static inline void
invert_avx2 (const uint16_t *spectrum, gboolean detailed, Square out)
{
  Square square;

  if (!detailed)
    {
      fill (_cvtsh_ss (spectrum[0]), out);
      return;
    }
  UNROLLED
  for (size_t i = 0; i < HS_DWA_SIDE; i++)
    square[i] = load_avx2 (spectrum + i * HS_DWA_SIDE);
  invert_across (square);
  transpose_avx2 (square);
  invert_down (square, out);
}

HS_TARGET_AVX2 static inline void
narrow_avx2 (const Line *line, uint16_t *halves)
{
  _mm_storeu_si128 ((__m128i *) halves, _mm256_cvtps_ph (*line, _MM_FROUND_TO_NEAREST_INT));
}

HS_TARGET_AVX2 __attribute__ ((flatten)) static void
transform_avx2 (HsDwaStrip *strip, size_t n_squares, size_t n_channels)
{
  if (n_channels == 3)
    transform (strip, n_squares, 3, invert_avx2, narrow_avx2);
  else
    transform (strip, n_squares, 1, invert_avx2, narrow_avx2);
}

HS_TARGET_AVX2 static void
widen_avx2 (const uint16_t *halves, float *floats, size_t count)
{
  size_t i = 0;

  for (; i + HS_DWA_SIDE <= count; i += HS_DWA_SIDE)
    _mm256_storeu_ps (floats + i, load_avx2 (halves + i));
  widen_c (halves + i, floats + i, count - i);
}
#endif

void
hs_dwa_transform (HsDwaStrip *strip, size_t n_squares, size_t n_channels)
{
  HS_CPU_PICK (transform_c, transform_avx2) (strip, n_squares, n_channels);
}

void
hs_dwa_widen (const uint16_t *halves, float *floats, size_t count)
{
  HS_CPU_PICK (widen_c, widen_avx2) (halves, floats, count);
}
