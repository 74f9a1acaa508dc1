#include "app/plot.h"

#include "base/text.h"

#define MARGIN 4.0

static void
draw_number (GtkWidget *widget, cairo_t *cr, double value, double y, double align)
{
  g_autoptr (PangoLayout) layout =
      gtk_widget_create_pango_layout (widget, hs_number_significant (value, 7).text);
  int width, height;

  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_rectangle (cr, 0, y - align * height, width + 6, height);
  cairo_set_source_rgba (cr, 0.11, 0.11, 0.11, 0.7);
  cairo_fill (cr);
  cairo_move_to (cr, 3, y - align * height);
  cairo_set_source_rgb (cr, 0.7, 0.7, 0.7);
  pango_cairo_show_layout (cr, layout);
}

/* The frames that share a pixel become one upright stroke, so that no spike is lost. */
static void
trace (cairo_t *cr, const HsClip *clip, const GArray *values, const HsRuler *ruler, double zero,
       double scale)
{
  for (uint32_t i = 0, end; i < values->len; i = end)
    {
      const double x = hs_ruler_centre (ruler, hs_clip_number (clip, i));
      const gboolean joined = i > 0 && hs_clip_number (clip, i - 1) + 1 == hs_clip_number (clip, i);
      double low = NAN, high = NAN;

      for (end = i;
           end < values->len && hs_ruler_centre (ruler, hs_clip_number (clip, end)) < x + 1; end++)
        if (isfinite (g_array_index (values, double, end)))
          {
            low = fmin (low, g_array_index (values, double, end));
            high = fmax (high, g_array_index (values, double, end));
          }
      if (!joined || isnan (low))
        cairo_new_sub_path (cr);
      if (isnan (low))
        continue;
      cairo_line_to (cr, x, zero + low * scale);
      cairo_line_to (cr, x, zero + high * scale);
    }
}

void
hs_plot_draw (GtkWidget *widget, cairo_t *cr, const HsClip *clip, const GArray *values,
              const HsRuler *ruler, double height)
{
  double low = NAN, high = NAN;

  for (guint i = 0; i < values->len; i++)
    if (isfinite (g_array_index (values, double, i)))
      {
        low = fmin (low, g_array_index (values, double, i));
        high = fmax (high, g_array_index (values, double, i));
      }
  if (isnan (low) || values->len != hs_clip_length (clip))
    return;

  const double scale = high > low ? -(height - 2 * MARGIN) / (high - low) : 0;
  trace (cr, clip, values, ruler, high > low ? MARGIN - high * scale : height / 2, scale);
  cairo_set_line_width (cr, 1.5);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_source_rgb (cr, 0.45, 0.72, 1);
  cairo_stroke (cr);
  draw_number (widget, cr, high, 0, 0);
  if (high > low)
    draw_number (widget, cr, low, height, 1);
}
