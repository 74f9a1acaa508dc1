#include "arriraw/demosaic.h"

#include "arriraw/lanes.h"

/* Green is interpolated along edges with a correction from the curvature of red or blue, as
 * Hamilton and Adams do, but blending the two directions instead of choosing one. Red and blue
 * follow from their differences to green, which vary slowly. */

enum
{
  RING = 8,                /* lines kept, a power of two */
  MARGIN = 2 * HS_N_LANES, /* mirrored samples on either side of a row */
  ROWS_PER_LINE = 3,
};

/* Keeps the weights finite, and even, where the picture is flat. */
#define FLAT 1e-4f

/* A floor right at the darkest neighbour would lift the mean of noise and fine texture. */
#define FLOOR 0.98f

/* Hamilton and Adams take 1/4, which is right for grey. Less overshoots less at coloured edges. */
#define CORRECTION 0.2f

/* A line of the mosaic, split by colour. Chroma is its red or its blue. */
typedef struct
{
  float *green;
  float *chroma;
  float *difference; /* chroma less the green estimated there */
  int32_t phase; /* chroma[i] is in column 2i + phase, between green[i + phase - 1] and the next */
  HsArriColour colour;
} Line;

/* The samples of one colour in a line, in whole vectors. */
static int32_t
row_length (int32_t width)
{
  return (width + 2 * HS_N_LANES - 1) / (2 * HS_N_LANES) * HS_N_LANES;
}

static size_t
row_stride (int32_t width)
{
  return (size_t) row_length (width) + 2 * MARGIN;
}

size_t
HS_TWIN (hs_arri_demosaic_scratch_size) (int32_t width)
{
  return row_stride (width) * (RING * ROWS_PER_LINE + 2 * HS_ARRI_N_COLOURS);
}

/* Reflects about the first and last samples, which keeps the pattern's phase. */
static int32_t
mirror (int32_t position, int32_t size)
{
  const int32_t period = MAX (2 * (size - 1), 1);
  const int32_t folded = ABS (position) % period;
  return MIN (folded, period - folded);
}

static HsArriColour
colour_at (HsArriPattern pattern, int32_t x, int32_t y)
{
  return (HsArriColour) (((x ^ pattern.red_x) & 1) + ((y ^ pattern.red_y) & 1));
}

/* Fills @row with every other photosite of line @y, from column @phase. */
static void
load_row (const HsArriMosaic *mosaic, int32_t y, int32_t phase, float *row)
{
  const uint16_t *codes = mosaic->codes + (ptrdiff_t) (y - mosaic->first_line) * mosaic->width;
  const float *values =
      mosaic->values[colour_at (mosaic->pattern, mirror (phase, mosaic->width), y)];
  const int32_t inside = (mosaic->width - phase + 1) / 2;

  for (int32_t i = -MARGIN; i < 0; i++)
    row[i] = values[codes[mirror (2 * i + phase, mosaic->width)]];
#pragma GCC unroll 4
  for (ptrdiff_t i = 0; i < inside; i++)
    row[i] = values[codes[2 * i + phase]];
  for (int32_t i = inside; i < row_length (mosaic->width) + MARGIN; i++)
    row[i] = values[codes[mirror (2 * i + phase, mosaic->width)]];
}

static void
load_line (const HsArriMosaic *mosaic, int32_t y, Line *line)
{
  line->phase = (y ^ mosaic->pattern.red_y ^ mosaic->pattern.red_x) & 1;
  line->colour = colour_at (mosaic->pattern, line->phase, y);
  load_row (mosaic, mirror (y, mosaic->height), line->phase, line->chroma);
  load_row (mosaic, mirror (y, mosaic->height), 1 - line->phase, line->green);
}

static Line *
line_at (Line ring[RING], int32_t y)
{
  return &ring[y & (RING - 1)];
}

/* Beside a highlight, a correction can overshoot to far below black. So no estimate may be much
 * darker than both the photosite itself and every neighbour of the estimate's colour. */
static inline HsLanes
with_floor (HsLanes estimate, HsLanes own, HsLanes a, HsLanes b)
{
  return hs_lanes_max (estimate, FLOOR * hs_lanes_min (own, hs_lanes_min (a, b)));
}

/* The share that the first of two directions gets, from how much the picture changes along each. */
static inline HsLanes
share_of_first (HsLanes first_change, HsLanes second_change)
{
  const HsLanes first = first_change * first_change + FLAT;
  const HsLanes second = second_change * second_change + FLAT;
  return second / (first + second);
}

static void
estimate_green (Line ring[RING], int32_t y, int32_t length)
{
  const Line line = *line_at (ring, y);
  const Line above = *line_at (ring, y - 1);
  const Line below = *line_at (ring, y + 1);
  const float *two_above = line_at (ring, y - 2)->chroma;
  const float *two_below = line_at (ring, y + 2)->chroma;

  for (ptrdiff_t i = -HS_N_LANES; i < length + HS_N_LANES; i += HS_N_LANES)
    {
      const ptrdiff_t right = i + line.phase;
      const HsLanes own = hs_lanes_load (line.chroma + i);
      const HsLanes w = hs_lanes_load (line.green + right - 1);
      const HsLanes e = hs_lanes_load (line.green + right);
      const HsLanes n = hs_lanes_load (above.green + i);
      const HsLanes s = hs_lanes_load (below.green + i);
      const HsLanes nw = hs_lanes_load (above.chroma + right - 1);
      const HsLanes ne = hs_lanes_load (above.chroma + right);
      const HsLanes sw = hs_lanes_load (below.chroma + right - 1);
      const HsLanes se = hs_lanes_load (below.chroma + right);
      const HsLanes bend_x =
          own + own - hs_lanes_load (line.chroma + i - 1) - hs_lanes_load (line.chroma + i + 1);
      const HsLanes bend_y =
          own + own - hs_lanes_load (two_above + i) - hs_lanes_load (two_below + i);
      const HsLanes change_x = hs_lanes_abs (w - e) + hs_lanes_abs (bend_x)
                               + 0.5f * (hs_lanes_abs (nw - ne) + hs_lanes_abs (sw - se));
      const HsLanes change_y = hs_lanes_abs (n - s) + hs_lanes_abs (bend_y)
                               + 0.5f * (hs_lanes_abs (nw - sw) + hs_lanes_abs (ne - se));
      const HsLanes along_x = 0.5f * (w + e) + CORRECTION * bend_x;
      const HsLanes along_y = 0.5f * (n + s) + CORRECTION * bend_y;
      const HsLanes green = along_y + share_of_first (change_x, change_y) * (along_x - along_y);

      hs_lanes_store (line.difference + i,
                      own - with_floor (green, own, hs_lanes_min (w, e), hs_lanes_min (n, s)));
    }
}

/* The colour of two opposite neighbours, at a photosite whose green is known. */
static inline HsLanes
between (HsLanes green, const Line *a, ptrdiff_t i, const Line *b, ptrdiff_t j)
{
  const HsLanes difference =
      0.5f * (hs_lanes_load (a->difference + i) + hs_lanes_load (b->difference + j));
  return with_floor (green + difference, green, hs_lanes_load (a->chroma + i),
                     hs_lanes_load (b->chroma + j));
}

/* The same from four corners, favouring the diagonal along which the difference changes less. */
static inline HsLanes
between_diagonals (HsLanes green, const Line *above, const Line *below, ptrdiff_t right)
{
  const HsLanes falling = between (green, above, right - 1, below, right);
  const HsLanes rising = between (green, above, right, below, right - 1);
  const HsLanes falling_change = hs_lanes_abs (hs_lanes_load (above->difference + right - 1)
                                               - hs_lanes_load (below->difference + right))
                                 + FLAT;
  const HsLanes rising_change = hs_lanes_abs (hs_lanes_load (above->difference + right)
                                              - hs_lanes_load (below->difference + right - 1))
                                + FLAT;

  return rising + rising_change / (falling_change + rising_change) * (falling - rising);
}

static inline void
store_pixels (float *row, int32_t phase, HsLanes at_chroma, HsLanes at_green)
{
  if (phase == 0)
    hs_lanes_store_interleaved (row, at_chroma, at_green);
  else
    hs_lanes_store_interleaved (row, at_green, at_chroma);
}

static void
complete_line (Line ring[RING], int32_t y, int32_t length, float *const rgb[HS_ARRI_N_COLOURS])
{
  const Line line = *line_at (ring, y);
  const Line above = *line_at (ring, y - 1);
  const Line below = *line_at (ring, y + 1);

  for (ptrdiff_t i = 0; i < length; i += HS_N_LANES)
    {
      const ptrdiff_t right = i + line.phase;
      const ptrdiff_t left_of_green = i - line.phase;
      const HsLanes chroma = hs_lanes_load (line.chroma + i);
      const HsLanes green = hs_lanes_load (line.green + i);
      const HsLanes estimate = chroma - hs_lanes_load (line.difference + i);
      const HsLanes diagonals = between_diagonals (estimate, &above, &below, right);

      store_pixels (rgb[HS_ARRI_GREEN] + 2 * i, line.phase, estimate, green);
      store_pixels (rgb[line.colour] + 2 * i, line.phase, chroma,
                    between (green, &line, left_of_green, &line, left_of_green + 1));
      store_pixels (rgb[above.colour] + 2 * i, line.phase, diagonals,
                    between (green, &above, i, &below, i));
    }
}

void
HS_TWIN (hs_arri_demosaic) (const HsArriMosaic *mosaic, int32_t top, int32_t bottom, float *scratch,
                            HsArriLineFunc func, const void *data)
{
  const size_t stride = row_stride (mosaic->width);
  const int32_t length = row_length (mosaic->width);
  float *const rgb[HS_ARRI_N_COLOURS] = { scratch, scratch + 2 * stride, scratch + 4 * stride };
  float *rows = scratch + 2 * stride * HS_ARRI_N_COLOURS + MARGIN;
  Line ring[RING];

  for (size_t i = 0; i < RING; i++, rows += ROWS_PER_LINE * stride)
    ring[i] = (Line){ rows, rows + stride, rows + 2 * stride };

  /* Green needs two lines on either side, and red and blue one line of finished green. */
  for (int32_t y = top - HS_ARRI_DEMOSAIC_REACH; y < bottom + HS_ARRI_DEMOSAIC_REACH; y++)
    {
      load_line (mosaic, y, line_at (ring, y));
      if (y - 2 >= top - 1)
        estimate_green (ring, y - 2, length);
      if (y - 3 >= top)
        {
          complete_line (ring, y - 3, length, rgb);
          func (data, y - 3, rgb);
        }
    }
}
