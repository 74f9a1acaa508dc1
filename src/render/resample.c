#include "render/resample.h"

#include "base/cpu.h"
#include "base/half.h"

#include <math.h>

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

/* A vector kernel loads this many texels from the first that it needs. */
#define WINDOW 16

/* Along one axis: the texel under a device pixel, and the shares of those before and after it. */
typedef struct
{
  int32_t nearest;
  float before;
  float after;
} Taps;

/* The same for each device pixel of a row. */
typedef struct
{
  int32_t *nearest;
  float *before;
  float *after;
} Columns;

struct HsResampler
{
  const HsPlane *planes[HS_N_SLOTS];
  const HsSampling *sampling;
  HsAffine to_texels;
  HsBox readable;

  /* An upright picture is filtered down its columns into `rows`, and then along those. */
  gboolean upright;
  int32_t first_column;
  int32_t n_columns;
  Columns columns; /* counted from `first_column` */
  int32_t y;
  float *rows[HS_N_SLOTS];
  float *row_memory;
};

static Taps
find_taps (const HsSampling *sampling, double position, double footprint, int32_t first,
           int32_t last)
{
  const double inside = CLAMP (position, first, last + 1.0);
  const int32_t nearest = MIN ((int32_t) inside, last);
  Taps taps = { nearest };

  if (sampling->taps > 1 && nearest > first)
    taps.before = hs_most ((float) (0.5 - (inside - nearest) / footprint), 0);
  if (sampling->taps > 1 && nearest < last)
    taps.after = hs_most ((float) (0.5 - (nearest + 1 - inside) / footprint), 0);
  return taps;
}

/* A mean with NaN or infinity in it gives way to the nearest texel, so that they do not spread. */
HS_TWINNED float
finite_or (float mean, float nearest)
{
  return fabsf (mean) < INFINITY ? mean : nearest;
}

static inline float
mean_of_three (float first, float nearest, float last, float before, float after)
{
  return finite_or (nearest + (before * (first - nearest) + after * (last - nearest)), nearest);
}

static void
filter_floats_down (const void *const rows[3], Taps taps, float *out, int32_t count)
{
  const float *above = rows[0], *nearest = rows[1], *below = rows[2];

  for (int32_t x = 0; x < count; x++)
    out[x] = mean_of_three (above[x], nearest[x], below[x], taps.before, taps.after);
}

static void
filter_halves_down_c (const void *const rows[3], Taps taps, float *out, int32_t count)
{
  const uint16_t *above = rows[0], *nearest = rows[1], *below = rows[2];

  for (int32_t x = 0; x < count; x++)
    out[x] = mean_of_three (hs_half_to_float (above[x]), hs_half_to_float (nearest[x]),
                            hs_half_to_float (below[x]), taps.before, taps.after);
}

static void
filter_along_c (const float *row, Columns columns, float *out)
{
  for (size_t i = 0; i < HS_SPAN; i++)
    {
      const float *nearest = row + columns.nearest[i];
      out[i] =
          mean_of_three (nearest[-1], nearest[0], nearest[1], columns.before[i], columns.after[i]);
    }
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static inline __m256
means_of_three (__m256 first, __m256 nearest, __m256 last, __m256 before, __m256 after)
{
  const __m256 mean = nearest + (before * (first - nearest) + after * (last - nearest));
  const __m256 magnitude = _mm256_andnot_ps (_mm256_set1_ps (-0.0f), mean);

  return _mm256_blendv_ps (nearest, mean,
                           _mm256_cmp_ps (magnitude, _mm256_set1_ps (INFINITY), _CMP_LT_OQ));
}

HS_TARGET_AVX2 static inline __m256
load_halves (const uint16_t *halves)
{
  return _mm256_cvtph_ps (_mm_loadu_si128 ((const void *) halves));
}

HS_TARGET_AVX2 static void
filter_halves_down_avx2 (const void *const rows[3], Taps taps, float *out, int32_t count)
{
  const uint16_t *above = rows[0], *nearest = rows[1], *below = rows[2];
  const __m256 before = _mm256_set1_ps (taps.before);
  const __m256 after = _mm256_set1_ps (taps.after);
  int32_t x = 0;

  for (; x + 8 <= count; x += 8)
    _mm256_storeu_ps (out + x, means_of_three (load_halves (above + x), load_halves (nearest + x),
                                               load_halves (below + x), before, after));
  _mm256_zeroupper ();
  filter_halves_down_c ((const void *const[]){ above + x, nearest + x, below + x }, taps, out + x,
                        count - x);
}

HS_TARGET_AVX2 static inline __m256
pick_from_window (const float *window, __m256i places)
{
  return _mm256_blendv_ps (_mm256_permutevar8x32_ps (_mm256_loadu_ps (window), places),
                           _mm256_permutevar8x32_ps (_mm256_loadu_ps (window + 8), places),
                           _mm256_castsi256_ps (_mm256_slli_epi32 (places, 28)));
}

/* A device pixel is at most two texels wide, so eight of them lie within one window. */
HS_TARGET_AVX2 static void
filter_along_avx2 (const float *row, Columns columns, float *out)
{
  for (size_t i = 0; i < HS_SPAN; i += 8)
    {
      const int32_t first = MIN (columns.nearest[i], columns.nearest[i + 7]);
      const __m256i places = _mm256_sub_epi32 (
          _mm256_loadu_si256 ((const void *) (columns.nearest + i)), _mm256_set1_epi32 (first));

      _mm256_storeu_ps (out + i, means_of_three (pick_from_window (row + first - 1, places),
                                                 pick_from_window (row + first, places),
                                                 pick_from_window (row + first + 1, places),
                                                 _mm256_loadu_ps (columns.before + i),
                                                 _mm256_loadu_ps (columns.after + i)));
    }
}
#endif

static void
lay_out_columns (HsResampler *self, int32_t width)
{
  const size_t count = (size_t) width + HS_SPAN;
  const Columns columns = { g_new (int32_t, count), g_new (float, count), g_new (float, count) };

  for (size_t x = 0; x < count; x++)
    {
      const Taps taps =
          find_taps (self->sampling, self->to_texels.xx * ((double) x + 0.5) + self->to_texels.x0,
                     self->sampling->footprint.x, self->readable.x_min, self->readable.x_max);
      columns.nearest[x] = taps.nearest;
      columns.before[x] = taps.before;
      columns.after[x] = taps.after;
    }

  const int32_t ends[] = { columns.nearest[0], columns.nearest[count - 1] };
  self->columns = columns;
  self->first_column = MAX (MIN (ends[0], ends[1]) - 1, self->readable.x_min);
  self->n_columns = MIN (MAX (ends[0], ends[1]) + 1, self->readable.x_max) - self->first_column + 1;
  for (size_t x = 0; x < count; x++)
    columns.nearest[x] -= self->first_column;

  const size_t stride = (size_t) self->n_columns + WINDOW;
  self->row_memory = g_new0 (float, WINDOW + HS_N_SLOTS * stride);
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    self->rows[slot] = self->row_memory + WINDOW + slot * stride;
}

HsResampler *
hs_resampler_new (const HsPane *pane, const HsSampling *sampling, const HsShading *shading)
{
  HsResampler *self = g_new0 (HsResampler, 1);

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (shading->slots[slot] >= 0)
      self->planes[slot] = &pane->picture->levels[sampling->level][shading->slots[slot]];
  self->sampling = sampling;
  self->to_texels = hs_affine_invert (&sampling->to_pane);
  self->readable = hs_rect_touched (sampling->shown);
  self->upright = self->to_texels.xy == 0 && self->to_texels.yx == 0;
  self->y = -1;
  if (self->upright)
    lay_out_columns (self, pane->area.width);
  return self;
}

void
hs_resampler_free (HsResampler *self)
{
  g_free (self->columns.nearest);
  g_free (self->columns.before);
  g_free (self->columns.after);
  g_free (self->row_memory);
  g_free (self);
}

static void
filter_down (HsResampler *self, int32_t y)
{
  const Taps taps =
      find_taps (self->sampling, self->to_texels.yy * (y + 0.5) + self->to_texels.y0,
                 self->sampling->footprint.y, self->readable.y_min, self->readable.y_max);

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      const HsPlane *plane = self->planes[slot];
      if (plane == NULL)
        continue;

      const uint8_t *nearest = (const uint8_t *) hs_plane_row (plane, taps.nearest)
                               + (size_t) self->first_column * hs_sample_size (plane->type);
      const void *const rows[] = { taps.before > 0 ? nearest - plane->stride : nearest, nearest,
                                   taps.after > 0 ? nearest + plane->stride : nearest };
      if (plane->type == HS_SAMPLE_HALF)
        (HS_CPU_PICK (filter_halves_down_c, filter_halves_down_avx2)) (rows, taps, self->rows[slot],
                                                                       self->n_columns);
      else
        filter_floats_down (rows, taps, self->rows[slot], self->n_columns);
    }
  self->y = y;
}

static void
read_upright (HsResampler *self, int32_t x, int32_t y, HsSpan *span)
{
  const Columns columns = { self->columns.nearest + x, self->columns.before + x,
                            self->columns.after + x };

  if (y != self->y)
    filter_down (self, y);
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (self->planes[slot] != NULL)
      (HS_CPU_PICK (filter_along_c, filter_along_avx2)) (self->rows[slot], columns,
                                                         span->values[slot]);
}

/* Along one axis of a rotated picture, for a span: the nearest texel, the next nearest and its
 * share. */
typedef struct
{
  int32_t texels[2][HS_SPAN];
  float share[HS_SPAN];
} Pairs;

HS_TWINNED void
find_pairs (Pairs *restrict pairs, const HsSampling *sampling, double start, double step,
            double footprint, int32_t first, int32_t last)
{
  /* Counting from a texel nearby keeps the floats small, and positive. */
  const int32_t origin = (int32_t) floor (CLAMP (start, -1e9, 1e9)) - 4 * HS_SPAN;
  const float offset = (float) (CLAMP (start, -1e9, 1e9) - origin);
  const float stride = (float) CLAMP (step, -4, 4);
  const float most = sampling->taps > 1 ? 0.5f : 0;
  const float slope = (float) (1 / fmin (footprint, 1));

  for (int32_t i = 0; i < HS_SPAN; i++)
    {
      const float position = offset + stride * (float) i;
      const int32_t whole = (int32_t) position;
      const float part = position - (float) whole;
      const int32_t nearest = origin + whole;
      const int32_t next = nearest + (part < 0.5f ? -1 : 1);

      pairs->texels[0][i] = MIN (MAX (nearest, first), last);
      pairs->texels[1][i] = MIN (MAX (next, first), last);
      pairs->share[i] = hs_most (most - hs_least (part, 1 - part) * slope, 0);
    }
}

/* The nearest texels, then those beside them, and the same from the next rows. */
HS_TWINNED void
collect (const HsPlane *plane, const Pairs *across, const Pairs *down,
         float values[restrict 4 * HS_SPAN])
{
  uint16_t halves[4 * HS_SPAN];

  for (size_t row = 0; row < 2; row++)
    if (plane->type == HS_SAMPLE_HALF)
      for (size_t i = 0; i < HS_SPAN; i++)
        {
          const uint16_t *texels = hs_plane_row (plane, down->texels[row][i]);
          halves[2 * row * HS_SPAN + i] = texels[across->texels[0][i]];
          halves[(2 * row + 1) * HS_SPAN + i] = texels[across->texels[1][i]];
        }
    else
      for (size_t i = 0; i < HS_SPAN; i++)
        {
          const float *texels = hs_plane_row (plane, down->texels[row][i]);
          values[2 * row * HS_SPAN + i] = texels[across->texels[0][i]];
          values[(2 * row + 1) * HS_SPAN + i] = texels[across->texels[1][i]];
        }
  if (plane->type == HS_SAMPLE_HALF)
    hs_plane_read_row (&(HsPlane){ (uint8_t *) halves, 0, 4 * HS_SPAN, 1, HS_SAMPLE_HALF }, 0,
                       values);
}

HS_TWINNED void
read_rotated (const HsResampler *self, int32_t x, int32_t y, HsSpan *restrict span)
{
  const HsPoint start = hs_affine_apply (&self->to_texels, (HsPoint){ x + 0.5, y + 0.5 });
  const HsSampling *sampling = self->sampling;
  Pairs across, down;

  find_pairs (&across, sampling, start.x, self->to_texels.xx, sampling->footprint.x,
              self->readable.x_min, self->readable.x_max);
  find_pairs (&down, sampling, start.y, self->to_texels.yx, sampling->footprint.y,
              self->readable.y_min, self->readable.y_max);
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    {
      float texels[4][HS_SPAN];
      if (self->planes[slot] == NULL)
        continue;

      collect (self->planes[slot], &across, &down, (float *) texels);
      for (size_t i = 0; i < HS_SPAN; i++)
        {
          const float near = texels[0][i] + across.share[i] * (texels[1][i] - texels[0][i]);
          const float far = texels[2][i] + across.share[i] * (texels[3][i] - texels[2][i]);
          span->values[slot][i] = finite_or (near + down.share[i] * (far - near), texels[0][i]);
        }
    }
}

static void
read_rotated_c (const HsResampler *self, int32_t x, int32_t y, HsSpan *span)
{
  read_rotated (self, x, y, span);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
read_rotated_avx2 (const HsResampler *self, int32_t x, int32_t y, HsSpan *span)
{
  read_rotated (self, x, y, span);
}
#endif

void
hs_resampler_read (HsResampler *self, int32_t x, int32_t y, HsSpan *span)
{
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (self->planes[slot] == NULL)
      memset (span->values[slot], 0, sizeof span->values[slot]);
  if (self->upright)
    read_upright (self, x, y, span);
  else
    (HS_CPU_PICK (read_rotated_c, read_rotated_avx2)) (self, x, y, span);
}
