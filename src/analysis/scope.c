#include "analysis/linear.h"
#include "analysis/scope-private.h"

#define GREY 0.18f

/* Half a step of eight bits: a display value that near to an end is shown as that end. */
#define DISPLAY_MARGIN (0.5f / 255)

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
  Scan scan = { source, .to_acescg = hs_scope_to_acescg (&source->placed.color) };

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
