#include "analysis/scope.h"

#include "analysis/linear.h"
#include "base/half.h"
#include "color/matrix.h"

#include <math.h>

#define GREY 0.18f

/* The axis that NTSC called I, from Cb. */
#define SKIN_DEGREES 123.0

/* Half a step of eight bits: a display value that near to an end is shown as that end. */
#define DISPLAY_MARGIN (0.5f / 255)

/* ITU-R BT.709-6, 3.2 and 3.3 */
#define LUMA_RED 0.2126f
#define LUMA_BLUE 0.0722f
#define LUMA_GREEN (1 - LUMA_RED - LUMA_BLUE)

/* A colour on its way through a row. */
typedef struct
{
  float values[3];
} Color;

typedef struct
{
  const HsScopeSource *source;
  int32_t n_across; /* the grid of samples */
  int32_t n_down;
  HsMatrix to_acescg;
  float *row;                        /* of one plane */
  int32_t *xs;                       /* of the samples in it */
  Color *colors;                     /* those of one row that count */
  float *places;                     /* theirs, from 0 at the screen's left to 1 */
  float *levels[HS_N_SCOPE_SIGNALS]; /* from 0 to 1 on the scale */
  size_t count;
} Scan;

HsScope *
hs_scope_new (HsScopeKind kind, int32_t width, int32_t height)
{
  HsScope *self = g_new (HsScope, 1);

  *self = kind == HS_SCOPE_HISTOGRAM
              ? (HsScope){ kind, HS_SCOPE_BINS, 1, HS_N_SCOPE_SIGNALS }
              : (HsScope){ kind, MAX (width, 1), MAX (height, 1), kind == HS_SCOPE_PARADE ? 3 : 1 };
  self->counts =
      g_new0 (uint32_t, (size_t) self->n_lanes * (size_t) self->width * (size_t) self->height);
  return self;
}

void
hs_scope_free (HsScope *self)
{
  g_free (self->counts);
  g_free (self);
}

/* NaN gives @low. */
static inline float
clamp (float value, float low, float high)
{
  return value > low ? (value < high ? value : high) : low;
}

static inline float
luma (Color color)
{
  return LUMA_RED * color.values[0] + LUMA_GREEN * color.values[1] + LUMA_BLUE * color.values[2];
}

static HsMatrix
to_acescg (const HsInputColor *color)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor acescg = hs_input_color_new (none, HS_SPACE_ACESCG);
  HsMatrix from, back;

  memcpy (from.m, color->to_aces, sizeof from.m);
  memcpy (back.m, acescg.to_aces, sizeof back.m);
  return hs_matrix_multiply (hs_matrix_invert (&back), from);
}

/* ACEScct (Academy S-2016-001) in stops. Its toe keeps the noise of shadows near the centre. */
static inline Color
to_log (const HsMatrix *to_acescg, Color linear)
{
  Color result;

  for (size_t c = 0; c < 3; c++)
    {
      const double *row = to_acescg->m[c];
      const float value = clamp ((float) (row[0] * linear.values[0] + row[1] * linear.values[1]
                                          + row[2] * linear.values[2]),
                                 0, HS_HALF_MAX);

      result.values[c] =
          value > 0x1p-7f ? log2f (value) : -7 + (value - 0x1p-7f) * (10.5402377f * 17.52f);
    }
  return result;
}

double
hs_scope_chroma_limit (HsScopeScale scale)
{
  return scale == HS_SCOPE_STOPS ? 3.25 : 0.65;
}

static inline HsChroma
chroma_of (HsScopeScale scale, Color coded)
{
  const double per_limit = 1 / hs_scope_chroma_limit (scale);
  const float y = luma (coded);

  return (HsChroma){ (coded.values[2] - y) * (per_limit / (2 * (1 - LUMA_BLUE))),
                     (coded.values[0] - y) * (per_limit / (2 * (1 - LUMA_RED))) };
}

static HsChroma
chroma_of_rec709 (Color linear)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor rec709 = hs_input_color_new (none, HS_SPACE_REC709);
  const HsMatrix matrix = to_acescg (&rec709);

  return chroma_of (HS_SCOPE_STOPS, to_log (&matrix, linear));
}

HsChroma
hs_scope_target (HsScopeScale scale, uint32_t index, double amplitude)
{
  static const Color bars[HS_N_SCOPE_TARGETS] = {
    { { 1, 0, 0 } }, { { 1, 1, 0 } }, { { 0, 1, 0 } },
    { { 0, 1, 1 } }, { { 0, 0, 1 } }, { { 1, 0, 1 } }
  };
  const HsChroma full = chroma_of (HS_SCOPE_DISPLAY, bars[index]);

  return scale == HS_SCOPE_STOPS ? chroma_of_rec709 (bars[index])
                                 : (HsChroma){ full.blue * amplitude, full.red * amplitude };
}

HsChroma
hs_scope_skin_line (HsScopeScale scale)
{
  const HsChroma line = { cos (SKIN_DEGREES * G_PI / 180), sin (SKIN_DEGREES * G_PI / 180) };

  if (scale == HS_SCOPE_DISPLAY)
    return line;

  /* Through a face on that line, with a luma of 0.6 and a chroma of 0.1, at gamma 2.4. */
  const float red = 0.6f + 0.2f * (1 - LUMA_RED) * (float) line.red;
  const float blue = 0.6f + 0.2f * (1 - LUMA_BLUE) * (float) line.blue;
  const float green = (0.6f - LUMA_RED * red - LUMA_BLUE * blue) / LUMA_GREEN;
  const HsChroma face =
      chroma_of_rec709 ((Color){ { powf (red, 2.4f), powf (green, 2.4f), powf (blue, 2.4f) } });
  const double length = hypot (face.blue, face.red);

  return (HsChroma){ face.blue / length, face.red / length };
}

static gboolean
is_on_its_side (const HsScopeSource *self)
{
  return fabs (self->across[1]) > fabs (self->across[0]);
}

int32_t
hs_scope_source_columns (const HsScopeSource *self)
{
  return (int32_t) MAX (
      is_on_its_side (self) ? hs_box_height (self->area) : hs_box_width (self->area), 1);
}

/* Every column of the widest scope gets the same number of samples. */
static void
choose_grid (Scan *self, HsScope *const *scopes, size_t n_scopes, uint64_t budget)
{
  const int64_t width = hs_box_width (self->source->area);
  const int64_t height = hs_box_height (self->source->area);
  const int64_t columns = hs_scope_source_columns (self->source);
  int64_t across = columns, down = width * height / columns;

  if (budget > 0 && (uint64_t) (width * height) > budget)
    {
      across = 1;
      for (size_t i = 0; i < n_scopes; i++)
        across = MAX (across, (int64_t) scopes[i]->width
                                  * (scopes[i]->kind == HS_SCOPE_PARADE ? scopes[i]->n_lanes : 1));
      across = MIN (across, columns);
      down = CLAMP ((int64_t) budget / across, 1, down);
    }
  self->n_across = (int32_t) (is_on_its_side (self->source) ? down : across);
  self->n_down = (int32_t) (is_on_its_side (self->source) ? across : down);
}

/* The pixel in the middle of part @index of @parts. */
static int32_t
sample_at (int32_t index, int32_t parts, int64_t length)
{
  return (int32_t) ((2 * (int64_t) index + 1) * length / (2 * (int64_t) parts));
}

static void
gather (Scan *self, int32_t y)
{
  const HsPicture *picture = self->source->placed.picture;

  for (size_t c = 0; c < 3; c++)
    {
      const int32_t slot = self->source->slots[c];

      if (slot >= 0)
        hs_plane_read_row (&picture->levels[0][slot], y - picture->frame->data_window.y_min,
                           self->row);
      for (int32_t i = 0; i < self->n_across; i++)
        self->colors[i].values[c] = slot >= 0 ? self->row[self->xs[i]] : 0;
    }
}

/* Spoils the places of the pixels that the file lacks. */
static void
mark_missing (Scan *self, int32_t y)
{
  const HsFrame *frame = self->source->placed.picture->frame;

  for (guint m = 0; m < frame->missing->len; m++)
    {
      const HsBox box = g_array_index (frame->missing, HsBox, m);

      for (int32_t i = 0; y >= box.y_min && y <= box.y_max && i < self->n_across; i++)
        if (hs_box_contains (box, (int64_t) frame->data_window.x_min + self->xs[i], y))
          self->places[i] = -1;
    }
}

static void
read_row (Scan *self, int32_t index)
{
  const HsScopeSource *source = self->source;
  const double reach[] = { source->across[0] * (double) hs_box_width (source->area),
                           source->across[1] * (double) hs_box_height (source->area) };
  const double span = fabs (reach[0]) + fabs (reach[1]);
  const double step = reach[0] / span / self->n_across;
  const double start =
      0.5 + (reach[1] * ((index + 0.5) / self->n_down - 0.5) - reach[0] / 2) / span + step / 2;
  const int32_t y =
      source->area.y_min + sample_at (index, self->n_down, hs_box_height (source->area));

  gather (self, y);
  for (int32_t i = 0; i < self->n_across; i++)
    self->places[i] = clamp ((float) (start + i * step), 0, 1);
  mark_missing (self, y);

  self->count = 0;
  for (int32_t i = 0; i < self->n_across; i++)
    {
      const float *values = self->colors[i].values;

      if (self->places[i] < 0
          || (source->scale == HS_SCOPE_STOPS
              && (isnan (values[0]) || isnan (values[1]) || isnan (values[2]))))
        continue;
      self->places[self->count] = self->places[i];
      self->colors[self->count++] = self->colors[i];
    }
}

static void
linearise (Scan *self)
{
  const HsPlaced *placed = &self->source->placed;
  const gboolean plain =
      placed->picture->kind == HS_LAYER_RGB && placed->color.encoding == HS_ENCODING_LINEAR;

  for (size_t i = 0; i < self->count; i++)
    {
      float *values = self->colors[i].values;
      double wide[3];

      /* Sums of infinities must stay numbers. */
      for (size_t c = 0; c < 3; c++)
        wide[c] = values[c] = clamp (values[c], -1e18f, 1e18f);
      if (plain)
        continue;
      hs_linear_from_planes (placed->picture->kind, &placed->color, wide);
      for (size_t c = 0; c < 3; c++)
        values[c] = (float) CLAMP (wide[c], -1e18, 1e18);
    }
}

static inline float
level_in_stops (float linear)
{
  const float range = 1 << HS_SCOPE_MAX_STOPS;
  return 0.5f + log2f (clamp (linear / GREY, 1 / range, range)) / (2 * HS_SCOPE_MAX_STOPS);
}

static void
find_levels (Scan *self, HsScopeSignal signal)
{
  const double *weights = self->source->placed.color.luminance;
  const gboolean stops = self->source->scale == HS_SCOPE_STOPS;

  for (size_t i = 0; i < self->count; i++)
    {
      const float *values = self->colors[i].values;
      const float value =
          signal != HS_SCOPE_LUMINANCE ? values[signal]
          : stops
              ? (float) (weights[0] * values[0] + weights[1] * values[1] + weights[2] * values[2])
              : luma (self->colors[i]);

      self->levels[signal][i] = stops ? level_in_stops (value) : value;
    }
}

static void
tally_row (const Scan *self, HsScopeTally *tally)
{
  const gboolean stops = self->source->scale == HS_SCOPE_STOPS;
  const float high = stops ? GREY * (1 << HS_SCOPE_MAX_STOPS) : 1 - DISPLAY_MARGIN;
  const float low = stops ? GREY / (1 << HS_SCOPE_MAX_STOPS) : DISPLAY_MARGIN;

  tally->n_pixels += self->count;
  for (size_t i = 0; i < self->count; i++)
    {
      const float *values = self->colors[i].values;

      tally->n_high += MAX (MAX (values[0], values[1]), values[2]) >= high;
      tally->n_low += MIN (MIN (values[0], values[1]), values[2]) <= low;
    }
}

/* The nearest of @size cells, whose first and last are centred on 0 and 1. */
static inline int32_t
cell_at (float level, int32_t size)
{
  return (int32_t) (2 * clamp (level, 0, 1) * (float) (size - 1) + 1) / 2;
}

static HsScopeSignal
signal_of (const HsScope *scope, int32_t lane)
{
  return scope->kind == HS_SCOPE_WAVEFORM ? HS_SCOPE_LUMINANCE : (HsScopeSignal) lane;
}

static void
count_levels (const Scan *self, HsScope *scope, int32_t lane)
{
  const float *levels = self->levels[signal_of (scope, lane)];
  const int32_t width = scope->width, height = scope->height;
  uint32_t *counts = hs_scope_cell (scope, lane, 0, 0);

  for (size_t i = 0; i < self->count; i++)
    if (scope->kind == HS_SCOPE_HISTOGRAM)
      counts[cell_at (levels[i], width)]++;
    else
      counts[(height - 1 - cell_at (levels[i], height)) * width
             + MIN ((int32_t) (self->places[i] * (float) width), width - 1)]++;
}

static void
count_chroma (const Scan *self, HsScope *scope)
{
  const HsScopeScale scale = self->source->scale;

  for (size_t i = 0; i < self->count; i++)
    {
      const HsChroma chroma =
          chroma_of (scale, scale == HS_SCOPE_STOPS ? to_log (&self->to_acescg, self->colors[i])
                                                    : self->colors[i]);
      const double square = chroma.blue * chroma.blue + chroma.red * chroma.red;
      const double half = square > 1 ? 0.5 / sqrt (square) : 0.5;

      (*hs_scope_cell (scope, 0, cell_at ((float) (0.5 + half * chroma.blue), scope->width),
                       cell_at ((float) (0.5 - half * chroma.red), scope->height)))++;
    }
}

static void
count_row (Scan *self, HsScope *const *scopes, size_t n_scopes)
{
  gboolean found[HS_N_SCOPE_SIGNALS] = { FALSE };

  for (size_t i = 0; i < n_scopes; i++)
    {
      if (scopes[i]->kind == HS_SCOPE_VECTORSCOPE)
        {
          count_chroma (self, scopes[i]);
          continue;
        }
      for (int32_t lane = 0; lane < scopes[i]->n_lanes; lane++)
        {
          const HsScopeSignal signal = signal_of (scopes[i], lane);

          if (!found[signal])
            find_levels (self, signal);
          found[signal] = TRUE;
          count_levels (self, scopes[i], lane);
        }
    }
}

static gboolean
convert_row (Scan *self, GError **error)
{
  const HsScopeSource *source = self->source;

  if (source->scale == HS_SCOPE_STOPS)
    {
      linearise (self);
      return TRUE;
    }
  if (self->count > 0
      && !source->to_display ((float *) self->colors, self->count, source->data, error))
    return FALSE;
  for (size_t i = 0; i < self->count; i++)
    for (size_t c = 0; c < 3; c++)
      self->colors[i].values[c] = clamp (self->colors[i].values[c], 0, 1);
  return TRUE;
}

gboolean
hs_scope_measure (const HsScopeSource *source, HsScope *const *scopes, size_t n_scopes,
                  uint64_t budget, HsScopeTally *tally, GCancellable *cancellable, GError **error)
{
  const HsBox data = source->placed.picture->frame->data_window;
  const int64_t width = hs_box_width (source->area);
  Scan scan = { source, .to_acescg = to_acescg (&source->placed.color) };

  *tally = (HsScopeTally){ 0 };
  if (hs_box_is_empty (source->area))
    return TRUE;
  choose_grid (&scan, scopes, n_scopes, budget);
  tally->sampled = scan.n_across < width || scan.n_down < hs_box_height (source->area);

  const size_t length = (size_t) scan.n_across;
  g_autofree float *row = g_new (float, (size_t) hs_box_width (data));
  g_autofree int32_t *xs = g_new (int32_t, length);
  g_autofree Color *colors = g_new (Color, length);
  g_autofree float *places = g_new (float, (1 + HS_N_SCOPE_SIGNALS) * length);

  scan.row = row;
  scan.xs = xs;
  scan.colors = colors;
  scan.places = places;
  for (size_t signal = 0; signal < HS_N_SCOPE_SIGNALS; signal++)
    scan.levels[signal] = places + (1 + signal) * length;
  for (int32_t i = 0; i < scan.n_across; i++)
    xs[i] = source->area.x_min - data.x_min + sample_at (i, scan.n_across, width);
  for (int32_t index = 0; index < scan.n_down; index++)
    {
      read_row (&scan, index);
      if (g_cancellable_set_error_if_cancelled (cancellable, error) || !convert_row (&scan, error))
        return FALSE;
      tally_row (&scan, tally);
      count_row (&scan, scopes, n_scopes);
    }
  return TRUE;
}
