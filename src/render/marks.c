#include "render/marks.h"

#define CLIPPED_STRIPE 0xff900010u
#define RING_EDGE 0xff000000u
#define STRIPE_WIDTH 4
#define RING_RADIUS 7
#define FAINTEST 32 /* of 256 */

/* A square of this side holds a device pixel's centre however it is turned. */
#define TURNED_CELL 1.42

static const uint32_t colors[HS_N_MARK_KINDS] = {
  [HS_MARK_SHARP] = 0xff30ff40u,    [HS_MARK_CLIPPED] = 0xffff4040u,
  [HS_MARK_NEGATIVE] = 0xff40a8ffu, [HS_MARK_INFINITE] = 0xffffe020u,
  [HS_MARK_NAN] = 0xffff40ffu,
};

typedef struct
{
  uint32_t *pixels;
  int32_t width;
  int32_t height;
  int32_t scale;
} Target;

/* Columns or rows of a target, from `first` to before `end`. */
typedef struct
{
  int32_t first;
  int32_t end;
} Span;

uint32_t
hs_mark_color (HsMarkKind kind)
{
  return colors[kind];
}

gboolean
hs_marks_are_visible (const HsMarks *marks)
{
  for (HsMarkKind kind = 0; kind < HS_N_MARK_KINDS; kind++)
    if (marks->counts[kind] > 0)
      return TRUE;
  return FALSE;
}

/* The device pixels whose centres lie in pixel @index, or else the one that its own lies in. */
static Span
span_of (int32_t index, double step, double origin, int32_t grow, int32_t size)
{
  const double middle = (index + 0.5) * step + origin, reach = fabs (step) / 2;
  double first = ceil (middle - reach - 0.5), end = ceil (middle + reach - 0.5);

  if (end <= first)
    {
      first = floor (middle);
      end = first + 1;
    }
  if (end - first <= 2 * grow)
    {
      first -= grow;
      end += grow;
    }
  return (Span){ (int32_t) CLAMP (first, 0, size), (int32_t) CLAMP (end, 0, size) };
}

static void
fill (const Target *target, HsMarkKind kind, Span columns, Span rows)
{
  const int32_t shift = __builtin_ctz (STRIPE_WIDTH) + (target->scale > 1);
  const uint32_t stripes[] = { colors[kind],
                               kind == HS_MARK_CLIPPED ? CLIPPED_STRIPE : colors[kind] };

  for (int32_t y = rows.first; y < rows.end; y++)
    {
      uint32_t *row = target->pixels + (ptrdiff_t) y * target->width;

      for (int32_t x = columns.first; x < columns.end; x++)
        row[x] = stripes[(x + y) >> shift & 1];
    }
}

/* For a transform that does not turn. Rows that share their device pixels are joined first. */
static void
draw_upright (const Target *target, const HsMask *mask, HsMarkKind kind, HsBox box,
              const HsAffine *transform)
{
  const int32_t grow = kind >= HS_MARK_INFINITE ? target->scale : 0, end = box.x_max + 1;
  g_autofree Span *columns = g_new0 (Span, (size_t) mask->width);
  g_autofree uint64_t *joined = g_new0 (uint64_t, (size_t) mask->stride);
  Span rows = span_of (box.y_min, transform->yy, transform->y0, grow, target->height);

  for (int32_t x = box.x_min; x < end; x++)
    columns[x] = span_of (x, transform->xx, transform->x0, grow, target->width);
  for (int32_t y = box.y_min; y <= box.y_max; y++)
    {
      const Span next = span_of (y + 1, transform->yy, transform->y0, grow, target->height);

      for (int32_t word = 0; word < mask->stride; word++)
        joined[word] |= hs_mask_row (mask, y)[word];
      if (y < box.y_max && next.first == rows.first && next.end == rows.end)
        continue;
      for (int32_t x = hs_mask_row_find (joined, box.x_min, end, TRUE); x < end;)
        {
          const int32_t after = hs_mask_row_find (joined, x, end, FALSE);
          const Span a = columns[x], b = columns[after - 1];

          fill (target, kind, (Span){ MIN (a.first, b.first), MAX (a.end, b.end) }, rows);
          x = hs_mask_row_find (joined, after, end, TRUE);
        }
      memset (joined, 0, (size_t) mask->stride * sizeof *joined);
      rows = next;
    }
}

/* Both are premultiplied. */
static uint32_t
over (uint32_t top, uint32_t bottom)
{
  const uint32_t rest = 255 - (top >> 24);

  return top + ((bottom & 0xff00ffu) * rest >> 8 & 0xff00ffu)
         + ((bottom >> 8 & 0xff00ffu) * rest & 0xff00ff00u);
}

/* Zoomed out, specks of sharp texture would run together and hide the picture. So a device pixel is
 * only as opaque as the share of an edge, two pixels wide, that it holds. */
static void
draw_peaking_reduced (const Target *target, const HsMask *mask, HsBox box,
                      const HsAffine *transform)
{
  const double edge = 2 / sqrt (fabs (transform->xx * transform->yy)) - 1;
  const uint32_t weight = (uint32_t) ceil (256 / edge), color = colors[HS_MARK_SHARP];
  const int32_t end = box.x_max + 1;
  g_autofree int32_t *columns = g_new0 (int32_t, (size_t) mask->width);
  /* The last takes what lies outside the target. */
  g_autofree uint32_t *sums = g_new0 (uint32_t, (size_t) target->width + 1);

  for (int32_t x = box.x_min; x < end; x++)
    {
      const Span span = span_of (x, transform->xx, transform->x0, 0, target->width);
      columns[x] = span.first < span.end ? span.first : target->width;
    }
  for (int32_t y = box.y_min; y <= box.y_max; y++)
    {
      const uint64_t *row = hs_mask_row (mask, y);
      const Span rows = span_of (y, transform->yy, transform->y0, 0, target->height);
      const Span next = span_of (y + 1, transform->yy, transform->y0, 0, target->height);

      for (int32_t x = hs_mask_row_find (row, box.x_min, end, TRUE); x < end;
           x = hs_mask_row_find (row, x + 1, end, TRUE))
        sums[columns[x]] += weight;
      if (y < box.y_max && next.first == rows.first && next.end == rows.end)
        continue;
      for (int32_t x = 0; rows.first < rows.end && x < target->width; x++)
        if (sums[x] > 0)
          {
            const uint32_t share = CLAMP (sums[x], FAINTEST, 256);
            uint32_t *at = target->pixels + (ptrdiff_t) rows.first * target->width + x;

            *at = over (((color & 0xff00ffu) * share >> 8 & 0xff00ffu)
                            | ((color >> 8 & 0xff00ffu) * share & 0xff00ff00u),
                        *at);
          }
      memset (sums, 0, ((size_t) target->width + 1) * sizeof *sums);
    }
}

static void
draw_masks (const Target *target, const HsMarks *marks, HsBox box, const HsAffine *transform)
{
  const gboolean reduced = fabs (transform->xx) < 1 && fabs (transform->yy) < 1;

  for (HsMarkKind kind = 0; kind < HS_N_MARK_KINDS; kind++)
    if (marks->counts[kind] > 0 && kind == HS_MARK_SHARP && reduced)
      draw_peaking_reduced (target, marks->masks[kind], box, transform);
    else if (marks->counts[kind] > 0)
      draw_upright (target, marks->masks[kind], kind, box, transform);
}

/* Draws upright first, in cells too large for the turn to lose. */
static void
draw_turned (const Target *target, const HsMarks *marks, HsBox box, const HsAffine *transform)
{
  const double across = fmin (hypot (transform->xx, transform->yx) / TURNED_CELL, 1);
  const double down = fmin (hypot (transform->xy, transform->yy) / TURNED_CELL, 1);
  const HsAffine to_cells = { across, 0, -across * box.x_min, 0, down, -down * box.y_min };
  const HsAffine from_target = hs_affine_multiply (to_cells, hs_affine_invert (transform));
  /* Where a pixel is larger than a cell, a grown mark would cover its neighbours. */
  Target cells = { NULL, (int32_t) ceil ((double) hs_box_width (box) * across),
                   (int32_t) ceil ((double) hs_box_height (box) * down),
                   across < 1 && down < 1 ? target->scale : 0 };
  const size_t size = (size_t) cells.width * (size_t) cells.height * sizeof (uint32_t);
  g_autofree uint32_t *pixels = g_malloc0 (size);

  cells.pixels = pixels;
  draw_masks (&cells, marks, box, &to_cells);
  for (int32_t y = 0; y < target->height; y++)
    {
      const HsPoint start = hs_affine_apply (&from_target, (HsPoint){ 0.5, y + 0.5 });

      for (int32_t x = 0; x < target->width; x++)
        {
          const double u = start.x + x * from_target.xx, v = start.y + x * from_target.yx;
          const uint32_t color = u >= 0 && v >= 0 && u < cells.width && v < cells.height
                                     ? pixels[(ptrdiff_t) v * cells.width + (ptrdiff_t) u]
                                     : 0;

          uint32_t *at = target->pixels + (ptrdiff_t) y * target->width + x;

          if (color != 0)
            *at = over (color, *at);
        }
    }
}

/* It has dark edges, so that it shows on any picture; but they cover no other mark. */
static void
draw_ring (const Target *target, HsRect pixel, uint32_t color)
{
  const HsPoint centre = { (pixel.left + pixel.right) / 2, (pixel.top + pixel.bottom) / 2 };
  const double radius =
      hypot (pixel.right - centre.x, pixel.bottom - centre.y) + RING_RADIUS * target->scale;
  const double reach = radius + 2 * target->scale;
  const Span columns = span_of (0, 2 * reach, centre.x - reach, 0, target->width);
  const Span rows = span_of (0, 2 * reach, centre.y - reach, 0, target->height);

  for (int32_t y = rows.first; y < rows.end; y++)
    for (int32_t x = columns.first; x < columns.end; x++)
      {
        const double dx = x + 0.5 - centre.x, dy = y + 0.5 - centre.y;
        const double off = fabs (sqrt (dx * dx + dy * dy) - radius) / target->scale;
        uint32_t *at = target->pixels + (ptrdiff_t) y * target->width + x;

        if (off < 0.9)
          *at = color;
        else if (off < 1.9 && *at != colors[HS_MARK_NAN] && *at != colors[HS_MARK_INFINITE]
                 && *at != colors[HS_MARK_NEGATIVE])
          *at = RING_EDGE;
      }
}

/* The lowest of many negative pixels are grain, and their rings would dance about. */
static void
draw_rings (const Target *target, const HsMarks *marks, HsBox box, const HsAffine *transform)
{
  for (guint i = marks->fault_stops->len; i-- > 0;)
    {
      const HsFaultStop *stop = &g_array_index (marks->fault_stops, HsFaultStop, i);
      const HsRect pixel = { stop->x, stop->y, stop->x + 1, stop->y + 1 };

      if (hs_box_contains (box, stop->x, stop->y)
          && (stop->kind != HS_MARK_NEGATIVE || marks->counts[stop->kind] <= HS_MAX_FAULT_STOPS))
        draw_ring (target, hs_affine_bounds (transform, pixel), colors[stop->kind]);
    }
}

void
hs_marks_draw (const HsMarks *marks, const HsPane *pane, int32_t scale, uint32_t *pixels)
{
  const Target target = { pixels, pane->area.width, pane->area.height, scale };
  const HsBox window = pane->picture->frame->data_window, shown = hs_pane_shown_data (pane);
  const HsAffine transform =
      hs_affine_multiply (pane->transform, (HsAffine){ 1, 0, window.x_min, 0, 1, window.y_min });
  const HsAffine inverse = hs_affine_invert (&transform);
  const HsRect sight = hs_affine_bounds (&inverse, (HsRect){ 0, 0, target.width, target.height });
  const HsRect rect = { fmax (sight.left, (double) shown.x_min - window.x_min),
                        fmax (sight.top, (double) shown.y_min - window.y_min),
                        fmin (sight.right, (double) shown.x_max - window.x_min + 1),
                        fmin (sight.bottom, (double) shown.y_max - window.y_min + 1) };

  if (hs_rect_is_empty (rect))
    return;
  if (transform.xy == 0 && transform.yx == 0)
    draw_masks (&target, marks, hs_rect_touched (rect), &transform);
  else
    draw_turned (&target, marks, hs_rect_touched (rect), &transform);
  draw_rings (&target, marks, hs_rect_touched (rect), &transform);
}
