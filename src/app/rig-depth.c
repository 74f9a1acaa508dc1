#include "app/rig-depth.h"

#include "app/painter.h"

#include <math.h>

#define MARKS_KEY "hs-rig-marks"
#define MARK_RADIUS 2.5
#define BAR_PITCH 4
#define AXIS_HEIGHT 16
#define MAX_TICKS 8

/* They differ in lightness too, for those who cannot tell red from green. */
static const GdkRGBA colors[] = {
  [HS_DEPTH_TOO_NEAR] = { 1.0f, 0.36f, 0.30f, 1 },
  [HS_DEPTH_WITHIN] = { 0.62f, 0.92f, 0.58f, 1 },
  [HS_DEPTH_TOO_FAR] = { 0.36f, 0.62f, 1.0f, 1 },
};

typedef struct
{
  HsPicture *pictures[HS_N_EYES];
  GArray *matches;
  double width;
  HsDepthBudget budget;
} Marks;

/* The per cent of width at the histogram's two ends. */
typedef struct
{
  double from;
  double to;
  double width;
} Axis;

static double
place (Axis axis, double percent)
{
  return round ((percent - axis.from) / (axis.to - axis.from) * axis.width);
}

static Axis
choose_axis (const HsRig *rig, double shift, HsDepthBudget budget, double width)
{
  const double low =
      fmin (fmin (budget.near, -0.25), rig != NULL ? hs_rig_percent (rig, rig->near + shift) : 0);
  const double high =
      fmax (fmax (budget.far, 0.25), rig != NULL ? hs_rig_percent (rig, rig->far + shift) : 0);

  return (Axis){ low - (high - low) / 8, high + (high - low) / 8, width };
}

static void
draw_ticks (GtkWidget *widget, cairo_t *cr, Axis axis, double top)
{
  static const double multiples[] = { 2, 2.5, 2 };
  double step = 0.1;

  for (size_t i = 0; (axis.to - axis.from) / step > MAX_TICKS; i++)
    step *= multiples[i % G_N_ELEMENTS (multiples)];
  for (int64_t i = (int64_t) ceil (axis.from / step); (double) i * step <= axis.to; i++)
    {
      const double x = place (axis, (double) i * step);
      g_autofree char *text =
          g_strdup_printf ("<small>%s%s %%</small>",
                           i < 0   ? "−"
                           : i > 0 ? "+"
                                   : "",
                           hs_number_rounded (fabs ((double) i * step), 1).text);
      g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
      int width;

      pango_layout_set_markup (layout, text, -1);
      pango_layout_get_pixel_size (layout, &width, NULL);
      cairo_set_source_rgb (cr, 0.62, 0.62, 0.62);
      /* The screen plane runs all the way up. */
      cairo_rectangle (cr, x, i == 0 ? 0 : top, 1, i == 0 ? top + 3 : 3);
      cairo_fill (cr);
      cairo_move_to (cr, round (x - width / 2.0), top + 2);
      if (x > width / 2.0 && x < axis.width - width / 2.0)
        pango_cairo_show_layout (cr, layout);
      cairo_new_path (cr);
    }
}

static void
draw_bars (cairo_t *cr, const HsRig *rig, double shift, HsDepthBudget budget, Axis axis,
           double height)
{
  const size_t n_bins = (size_t) fmax (ceil (axis.width / BAR_PITCH), 1);
  const double pitch = (axis.to - axis.from) * BAR_PITCH / axis.width, unit = rig->width / 100;
  const double edges[] = { 0, place (axis, budget.near), place (axis, budget.far), axis.width };
  g_autofree uint32_t *bins = g_new (uint32_t, n_bins);
  uint32_t most = 1;

  hs_rig_histogram (rig, axis.from * unit - shift,
                    (axis.from + pitch * (double) n_bins) * unit - shift, bins, n_bins);
  for (size_t i = 0; i < n_bins; i++)
    most = MAX (most, bins[i]);
  for (HsDepthVerdict verdict = 0; verdict <= HS_DEPTH_TOO_FAR; verdict++)
    {
      for (size_t i = 0; i < n_bins; i++)
        {
          /* By the root, so that a small object far out of the budget still shows. */
          const double bar = ceil ((height - 4) * sqrt ((double) bins[i] / most));
          const double left = fmax ((double) i * BAR_PITCH, edges[verdict]);
          const double right = fmin ((double) (i + 1) * BAR_PITCH - 1, edges[verdict + 1]);

          if (left < right)
            cairo_rectangle (cr, left, height - bar, right - left, bar);
        }
      gdk_cairo_set_source_rgba (cr, &colors[verdict]);
      cairo_fill (cr);
    }
}

void
hs_depth_draw_histogram (GtkWidget *widget, cairo_t *cr, const HsRig *rig, double shift,
                         HsDepthBudget budget)
{
  const Axis axis = choose_axis (rig, shift, budget, MAX (gtk_widget_get_width (widget), 1));
  const double height = gtk_widget_get_height (widget) - AXIS_HEIGHT;

  cairo_set_source_rgb (cr, 0.09, 0.09, 0.09);
  cairo_rectangle (cr, 0, 0, axis.width, height);
  cairo_fill (cr);
  cairo_set_source_rgb (cr, 0.23, 0.23, 0.23);
  cairo_rectangle (cr, place (axis, budget.near), 0,
                   place (axis, budget.far) - place (axis, budget.near), height);
  cairo_fill (cr);
  draw_ticks (widget, cr, axis, height);
  if (rig != NULL)
    draw_bars (cr, rig, shift, budget, axis, height);
}

static void
marks_free (void *data)
{
  Marks *self = data;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    hs_picture_unref (self->pictures[eye]);
  g_array_unref (self->matches);
  g_free (self);
}

void
hs_depth_show_matches (HsViewOptions *options, const HsMeterReading *reading, HsDepthBudget budget)
{
  Marks *marks = NULL;

  if (reading != NULL && reading->rig != NULL)
    {
      marks = g_new (Marks, 1);
      *marks = (Marks){ { hs_picture_ref (reading->eyes[HS_EYE_LEFT].picture),
                          hs_picture_ref (reading->eyes[HS_EYE_RIGHT].picture) },
                        g_array_ref (reading->rig->matches),
                        reading->rig->width,
                        budget };
    }
  else if (g_object_get_data (G_OBJECT (options), MARKS_KEY) == NULL)
    return;
  g_object_set_data_full (G_OBJECT (options), MARKS_KEY, marks, marks_free);
  g_object_notify (G_OBJECT (options), "show-matches");
}

static void
draw_marks (const HsPainter *painter, const Marks *marks, const HsPane *pane, HsEye eye,
            double shift)
{
  const float radius = (float) round (MARK_RADIUS * painter->scale), rim = (float) painter->scale;
  const GdkRGBA black = { 0, 0, 0, 1 };

  for (guint i = 0; i < marks->matches->len; i++)
    {
      const HsRigMatch *match = &g_array_index (marks->matches, HsRigMatch, i);
      const HsPoint at =
          hs_affine_apply (&pane->transform, (HsPoint){ match->x[eye], match->y[eye] });
      graphene_rect_t square = GRAPHENE_RECT_INIT (
          (float) round (at.x) - radius, (float) round (at.y) - radius, 2 * radius, 2 * radius);

      if (at.x < 0 || at.y < 0 || at.x > pane->area.width || at.y > pane->area.height)
        continue;
      gtk_snapshot_append_color (painter->snapshot, &black, &square);
      gtk_snapshot_append_color (
          painter->snapshot,
          &colors[hs_depth_judge (marks->budget, 100 * (match->parallax + shift) / marks->width)],
          graphene_rect_inset (&square, rim, rim));
    }
}

void
hs_depth_draw_matches (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                       const HsViewOptions *options)
{
  const Marks *marks = g_object_get_data (G_OBJECT (options), MARKS_KEY);
  HsPaneArea drawn = { 0 };

  if (marks == NULL || marks->pictures[0] != scene->panes[0].picture
      || marks->pictures[1] != scene->panes[1].picture)
    return;
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsPaneArea sight = hs_scene_sight (scene, eye);

      /* Where the eyes are mixed, one set of marks is enough. */
      if (sight.width <= 0 || memcmp (&sight, &drawn, sizeof sight) == 0)
        continue;

      const HsPainter painter = hs_painter_begin (widget, snapshot, scene->panes[eye].area, sight);
      draw_marks (&painter, marks, &scene->panes[eye], eye, options->convergence);
      hs_painter_end (&painter);
      drawn = sight;
    }
}
