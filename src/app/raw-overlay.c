#include "app/raw-overlay.h"

#include "arriraw/frame-lines.h"
#include "base/text.h"

#include <math.h>

#define LABEL_INSET 4

static const GdkRGBA master_color = { 1, 0.84f, 0.2f, 1 };
static const GdkRGBA auxiliary_color = { 0.45f, 0.9f, 0.6f, 1 };

static void
fill (const HsPainter *painter, const GdkRGBA *color, double x, double y, double width,
      double height)
{
  gtk_snapshot_append_color (
      painter->snapshot, color,
      &GRAPHENE_RECT_INIT ((float) x, (float) y, (float) width, (float) height));
}

/* The line covers the outermost device pixels inside its area. Labels go down from @taken, which
 * is where the last one ended. */
static void
draw_frame_line (const HsPainter *painter, const HsPane *pane, const HsArriFrameLine *line,
                 double *taken)
{
  const GdkRGBA *color = line->is_master ? &master_color : &auxiliary_color;
  const HsRect bounds = hs_affine_bounds (&pane->transform, hs_rect_from_box (line->area));
  const double left = ceil (bounds.left - 0.5), right = ceil (bounds.right - 0.5);
  const double top = ceil (bounds.top - 0.5), bottom = ceil (bounds.bottom - 0.5);
  const double thickness = round (painter->scale);
  g_autofree char *name = hs_text_printable (line->name);

  if (right <= 0 || bottom <= 0 || left >= pane->area.width || top >= pane->area.height)
    return;
  fill (painter, color, left, top, right - left, thickness);
  fill (painter, color, left, bottom - thickness, right - left, thickness);
  fill (painter, color, left, top, thickness, bottom - top);
  fill (painter, color, right - thickness, top, thickness, bottom - top);

  const HsPoint anchor = { left + LABEL_INSET, fmax (top + LABEL_INSET, *taken) };
  if (top >= 0)
    *taken = anchor.y + hs_painter_label (painter, name, color, anchor, (HsPoint){ 0, 0 });
}

static int
compare_tops (const void *a, const void *b, void *pane)
{
  const HsAffine *transform = &((const HsPane *) pane)->transform;
  const double first =
      hs_affine_bounds (transform, hs_rect_from_box (((const HsArriFrameLine *) a)->area)).top;
  const double second =
      hs_affine_bounds (transform, hs_rect_from_box (((const HsArriFrameLine *) b)->area)).top;

  return (first > second) - (first < second);
}

void
hs_raw_draw_frame_lines (const HsPainter *painter, const HsPane *pane, const HsDocument *document)
{
  const HsArriraw *raw = hs_document_arriraw (document);
  HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES];
  const size_t count = raw != NULL ? hs_arri_frame_lines_read (hs_arriraw_header (raw), lines) : 0;
  double taken = 0;

  g_qsort_with_data (lines, (int) count, sizeof *lines, compare_tops, (void *) pane);
  for (size_t i = 0; i < count; i++)
    draw_frame_line (painter, pane, &lines[i], &taken);
}
