#include "analysis/marks-private.h"
#include "base/workers.h"

#include <math.h>

/* A tile is a word wide and a band high. */
typedef struct
{
  const HsMarkSource *source;
  HsMask *const *masks;
  int32_t columns;
  HsFaultStop *lowest; /* of each tile; its `lowest` is 0 where nothing is negative */
} Job;

/* Alpha is not light, and R − Y and B − Y are negative in good pictures. */
static gboolean
holds_light (const HsMarkSource *source, const HsPlane *plane)
{
  for (size_t light = 0; light < source->n_lights; light++)
    if (source->lights[light] == plane)
      return TRUE;
  return FALSE;
}

static HsFaultStop
stop_at (const HsMarkSource *source, HsMarkKind kind, int32_t x, int32_t y)
{
  HsFaultStop stop = { kind, x, y };

  for (size_t light = 0; kind == HS_MARK_NEGATIVE && light < source->n_lights; light++)
    stop.lowest = fminf (stop.lowest, (float) hs_plane_value (source->lights[light], x, y));
  return stop;
}

/* @by_column has the lowest value of each column of the band that starts at @top. */
static HsFaultStop
lowest_of_tile (const Job *job, const float *by_column, int32_t left, int32_t top)
{
  HsFaultStop lowest = { HS_MARK_NEGATIVE };
  int32_t column = left;

  for (int32_t x = left; x < left + HS_MASK_WORD; x++)
    column = by_column[x] < by_column[column] ? x : column;
  for (int32_t y = top;
       by_column[column] < lowest.lowest && y < MIN (top + HS_MARK_BAND, job->source->height); y++)
    if (hs_mask_get (job->masks[HS_MARK_NEGATIVE], column, y))
      {
        const HsFaultStop stop = stop_at (job->source, HS_MARK_NEGATIVE, column, y);
        lowest = stop.lowest < lowest.lowest ? stop : lowest;
      }
  return lowest;
}

static void
mark_band (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;
  const HsMarkSource *source = job->source;
  const HsPlane *planes = source->picture->levels[0];
  const int32_t top = (int32_t) band * HS_MARK_BAND;
  g_autofree float *values = g_new0 (float, (size_t) source->padded);
  g_autofree float *by_column = g_new0 (float, (size_t) source->padded);

  for (int32_t y = top; y < MIN (top + HS_MARK_BAND, source->height); y++)
    {
      uint64_t *nan = hs_mask_row (job->masks[HS_MARK_NAN], y);
      uint64_t *infinite = hs_mask_row (job->masks[HS_MARK_INFINITE], y);
      uint64_t *negative =
          job->lowest != NULL ? hs_mask_row (job->masks[HS_MARK_NEGATIVE], y) : NULL;

      for (const HsPlane *plane = planes; plane < planes + HS_N_SLOTS; plane++)
        if (plane->data != NULL)
          {
            hs_plane_read_row (plane, y, values);
            hs_mark_kernels ()->faults (values, source->padded, nan, infinite,
                                        holds_light (source, plane) ? negative : NULL, by_column);
          }
      /* A pixel counts once, for its worst channel. */
      for (int32_t word = 0; word < job->columns; word++)
        {
          infinite[word] &= ~nan[word];
          if (negative != NULL)
            negative[word] &= ~(nan[word] | infinite[word]);
        }
    }
  for (int32_t word = 0; job->lowest != NULL && word < job->columns; word++)
    job->lowest[(int32_t) band * job->columns + word] =
        lowest_of_tile (job, by_column, word * HS_MASK_WORD, top);
}

static void
list_every_pixel (const Job *job, HsMarkKind kind, GArray *stops)
{
  const HsMask *mask = job->masks[kind];

  for (int32_t y = 0; y < mask->height; y++)
    for (int32_t x = hs_mask_row_find (hs_mask_row (mask, y), 0, mask->width, TRUE);
         x < mask->width; x = hs_mask_row_find (hs_mask_row (mask, y), x + 1, mask->width, TRUE))
      {
        const HsFaultStop stop = stop_at (job->source, kind, x, y);
        g_array_append_val (stops, stop);
      }
}

/* The first pixel of each tile that has any, with a `lowest` below 0 to say so. */
static HsFaultStop *
first_of_tiles (const Job *job, HsMarkKind kind)
{
  const HsMask *mask = job->masks[kind];
  HsFaultStop *tiles = g_new0 (HsFaultStop, job->source->n_bands * (size_t) job->columns);

  for (int32_t y = mask->height - 1; y >= 0; y--)
    for (int32_t word = 0; word < job->columns; word++)
      if (hs_mask_row (mask, y)[word] != 0)
        tiles[y / HS_MARK_BAND * job->columns + word] = (HsFaultStop){
          kind, word * HS_MASK_WORD + __builtin_ctzll (hs_mask_row (mask, y)[word]), y, -INFINITY
        };
  return tiles;
}

/* A tile is a stop unless one beside it is lower, or as low and earlier. */
static void
list_neighbourhoods (const Job *job, const HsFaultStop *tiles, GArray *stops)
{
  const int32_t rows = (int32_t) job->source->n_bands, columns = job->columns;

  for (int32_t i = 0; i < rows * columns; i++)
    {
      gboolean leads = tiles[i].lowest < 0;

      for (int32_t row = MAX (i / columns - 1, 0); row < MIN (i / columns + 2, rows); row++)
        for (int32_t column = MAX (i % columns - 1, 0); column < MIN (i % columns + 2, columns);
             column++)
          {
            const int32_t other = row * columns + column;
            leads = leads
                    && (other < i ? tiles[i].lowest < tiles[other].lowest
                                  : tiles[i].lowest <= tiles[other].lowest);
          }
      if (leads)
        g_array_append_val (stops, tiles[i]);
    }
}

static int
compare_stops (const void *first, const void *second)
{
  const HsFaultStop *a = first, *b = second;
  return (a->lowest > b->lowest) - (a->lowest < b->lowest);
}

static void
add_stops (const Job *job, HsMarks *marks, HsMarkKind kind)
{
  const gboolean few = marks->counts[kind] <= HS_MAX_FAULT_STOPS;
  const guint most = !few && kind == HS_MARK_NEGATIVE ? HS_NEGATIVE_STOPS : HS_MAX_FAULT_STOPS;
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (HsFaultStop));
  g_autofree HsFaultStop *firsts =
      !few && kind != HS_MARK_NEGATIVE ? first_of_tiles (job, kind) : NULL;

  if (few)
    list_every_pixel (job, kind, stops);
  else
    list_neighbourhoods (job, firsts != NULL ? firsts : job->lowest, stops);
  /* The sort is stable, so what is not negative stays in reading order. */
  g_array_sort (stops, compare_stops);
  g_array_append_vals (marks->fault_stops, stops->data, MIN (stops->len, most));
}

void
hs_faults_find (HsMarks *marks, const HsMarkSource *source)
{
  const HsMarkKind mildest = source->n_lights > 0 ? HS_MARK_NEGATIVE : HS_MARK_INFINITE;
  Job job = { source, marks->masks, source->padded / HS_MASK_WORD };

  for (HsMarkKind kind = mildest; kind <= HS_MARK_NAN; kind++)
    marks->masks[kind] = hs_mask_new (source->width, source->height);
  if (mildest == HS_MARK_NEGATIVE)
    job.lowest = g_new (HsFaultStop, source->n_bands * (size_t) job.columns);
  hs_workers_run (source->n_bands, mark_band, &job);
  for (HsMarkKind kind = HS_MARK_NAN; kind >= mildest; kind--)
    {
      marks->counts[kind] = hs_mask_count (marks->masks[kind]);
      if (marks->counts[kind] > 0)
        add_stops (&job, marks, kind);
    }
  g_free (job.lowest);
}
