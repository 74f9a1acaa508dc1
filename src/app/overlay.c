#include "app/overlay.h"

#include "app/badges.h"
#include "app/guides.h"
#include "app/marks-overlay.h"
#include "app/painter.h"
#include "app/raw-overlay.h"
#include "app/rig-depth.h"

#include <math.h>

#define LABEL_ROOM 20.0
#define HATCH_STEP 12
#define DASH 5

static const GdkRGBA display_color = { 0.92f, 0.92f, 0.92f, 1 };
static const GdkRGBA data_color = { 0.45f, 0.72f, 1, 1 };
static const GdkRGBA missing_color = { 1, 0.36f, 0.3f, 1 };

/* Clockwise from the top left of the box, around the outer edges of its pixels. */
static void
find_corners (const HsPane *pane, HsBox box, HsPoint corners[4])
{
  for (size_t i = 0; i < 4; i++)
    corners[i] = hs_affine_apply (&pane->transform,
                                  (HsPoint){ i == 1 || i == 2 ? box.x_max + 1.0 : box.x_min,
                                             i >= 2 ? box.y_max + 1.0 : box.y_min });
}

/* The device pixels whose centres lie in the box, as drawing decides it. */
static void
find_bounds (const HsPane *pane, HsBox box, HsPoint *low, HsPoint *high)
{
  HsPoint corners[4];

  find_corners (pane, box, corners);
  *low = *high = corners[0];
  for (size_t i = 1; i < 4; i++)
    {
      *low = (HsPoint){ MIN (low->x, corners[i].x), MIN (low->y, corners[i].y) };
      *high = (HsPoint){ MAX (high->x, corners[i].x), MAX (high->y, corners[i].y) };
    }
  *low = (HsPoint){ ceil (low->x - 0.5), ceil (low->y - 0.5) };
  *high = (HsPoint){ ceil (high->x - 0.5), ceil (high->y - 0.5) };
}

/* Cairo's coordinates overflow at eight million, so a polygon is first cut to just beyond the pane.
 */
static size_t
cut_polygon (HsPoint *points, size_t count, gboolean vertical, double limit, double sign)
{
  HsPoint kept[8];
  size_t n_kept = 0;

  for (size_t i = 0; i < count; i++)
    {
      const HsPoint from = points[i];
      const HsPoint to = points[(i + 1) % count];
      const double from_inside = sign * ((vertical ? from.y : from.x) - limit);
      const double to_inside = sign * ((vertical ? to.y : to.x) - limit);

      if (from_inside >= 0 && n_kept < G_N_ELEMENTS (kept))
        kept[n_kept++] = from;
      if ((from_inside >= 0) != (to_inside >= 0) && n_kept < G_N_ELEMENTS (kept))
        {
          const double share = from_inside / (from_inside - to_inside);
          kept[n_kept++] =
              (HsPoint){ from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share };
        }
    }
  memcpy (points, kept, n_kept * sizeof *kept);
  return n_kept;
}

/* The box, @outset device pixels larger all round unless it is rotated. Returns how many points. */
static size_t
find_polygon (const HsPane *pane, HsBox box, double outset, HsPoint points[8])
{
  const double beyond = 16;
  size_t count = 4;

  find_corners (pane, box, points);
  if (pane->transform.xy == 0)
    {
      HsPoint low, high;
      find_bounds (pane, box, &low, &high);
      for (size_t i = 0; i < 4; i++)
        points[i] = (HsPoint){ i == 1 || i == 2 ? high.x + outset : low.x - outset,
                               i >= 2 ? high.y + outset : low.y - outset };
    }
  count = cut_polygon (points, count, FALSE, -beyond, 1);
  count = cut_polygon (points, count, TRUE, -beyond, 1);
  count = cut_polygon (points, count, FALSE, pane->area.width + beyond, -1);
  return cut_polygon (points, count, TRUE, pane->area.height + beyond, -1);
}

/* Each line is a node of its own, so that GTK blends only those pixels into each new frame. */
static void
draw_line (const HsPainter *painter, HsPoint from, HsPoint to, gboolean is_data)
{
  const GdkRGBA clear = { data_color.red, data_color.green, data_color.blue, 0 };
  const GskColorStop dashes[] = {
    { 0, data_color }, { 0.5f, data_color }, { 0.5f, clear }, { 1, clear }
  };
  const graphene_rect_t line =
      GRAPHENE_RECT_INIT (0, 0, (float) hypot (to.x - from.x, to.y - from.y), 1);
  GtkSnapshot *snapshot = painter->snapshot;

  gtk_snapshot_save (snapshot);
  hs_painter_move (painter, from.x, from.y);
  gtk_snapshot_rotate (snapshot, (float) (atan2 (to.y - from.y, to.x - from.x) * 180 / G_PI));
  hs_painter_move (painter, -0.5, -0.5);
  if (is_data)
    gtk_snapshot_append_repeating_linear_gradient (
        snapshot, &line, &line.origin,
        &GRAPHENE_POINT_INIT ((float) (2 * DASH * painter->scale), 0), dashes,
        G_N_ELEMENTS (dashes));
  else
    gtk_snapshot_append_color (snapshot, &display_color, &line);
  gtk_snapshot_restore (snapshot);
}

/* The line lies on the device pixels just outside the window, so that it hides none of it. */
static void
outline_window (const HsPainter *painter, const HsPane *pane, HsBox box, gboolean is_data)
{
  HsPoint points[8];
  const size_t count = find_polygon (pane, box, 0.5, points);

  for (size_t i = 0; i < count; i++)
    draw_line (painter, points[i], points[(i + 1) % count], is_data);
}

/* The display window's label stands above it and the data window's below. Each steps past the line
 * of the @other window rather than lie on it. */
static void
label_window (const HsPainter *painter, const HsPane *pane, HsBox box, HsBox other,
              const char *title, gboolean is_data)
{
  const HsPaneArea area = pane->area;
  const double room = LABEL_ROOM * painter->scale;
  /* A narrow pane breaks the line between the three parts, and not within one. */
  g_autofree char *label = g_strdup_printf (
      "%s  (%d,\u00a0%d)\u00a0–\u00a0(%d,\u00a0%d)  %" G_GINT64_FORMAT
      "\u00a0×\u00a0%" G_GINT64_FORMAT,
      title, box.x_min, box.y_min, box.x_max, box.y_max, hs_box_width (box), hs_box_height (box));
  HsPoint low, high, other_low, other_high;

  find_bounds (pane, box, &low, &high);
  find_bounds (pane, other, &other_low, &other_high);
  if (high.x <= 0 || high.y <= 0 || low.x >= area.width || low.y >= area.height)
    return;
  if (is_data)
    hs_painter_label (
        painter, label, &data_color,
        (HsPoint){ high.x + 1,
                   (other_high.y - high.y < room ? MAX (high.y, other_high.y) : high.y) + 2 },
        (HsPoint){ 1, 0 });
  else
    hs_painter_label (
        painter, label, &display_color,
        (HsPoint){ low.x - 1, (low.y - other_low.y < room ? MIN (low.y, other_low.y) : low.y) - 2 },
        (HsPoint){ 0, 1 });
}

/* The labels start with @name, unless that is NULL. */
static void
label_windows (const HsPainter *painter, const HsPane *pane, const char *name)
{
  const HsBox display = pane->geometry.display_window;
  const HsBox data = pane->geometry.data_window;
  const gboolean same = hs_box_equal (display, data);
  g_autofree char *prefix = name != NULL ? g_strconcat (name, " ", NULL) : g_strdup ("");
  g_autofree char *data_title = g_strconcat (prefix, _ ("data window"), NULL);
  g_autofree char *display_title =
      g_strconcat (prefix, same ? _ ("display and data window") : _ ("display window"), NULL);

  if (!same)
    label_window (painter, pane, data, display, data_title, TRUE);
  label_window (painter, pane, display, data, display_title, FALSE);
}

static gboolean
have_same_windows (const HsPane *a, const HsPane *b)
{
  return hs_box_equal (a->geometry.display_window, b->geometry.display_window)
         && hs_box_equal (a->geometry.data_window, b->geometry.data_window);
}

/* Where the sides share the canvas, one set of labels is enough: that of the side most on show. */
static void
draw_labels (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene, HsEye eye,
             HsCrowd *crowd)
{
  const HsPane *pane = &scene->panes[eye];
  const HsEye other = eye == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT;
  const gboolean shared =
      hs_mix_kind (scene->mixing.mode) != HS_MIX_APART && scene->panes[other].picture != NULL;

  if (shared && eye != hs_scene_foremost (scene))
    return;

  const HsPainter painter = hs_painter_begin_among (widget, snapshot, pane->area, crowd);
  label_windows (&painter, pane,
                 shared && !have_same_windows (pane, &scene->panes[other])
                     ? hs_side_name (scene->kind, scene->sources[eye])
                     : NULL);
  hs_painter_end (&painter);
}

static void
draw_missing (const HsPainter *painter, const HsPane *pane)
{
  const GArray *missing = pane->picture->frame->missing;

  if (missing->len == 0)
    return;

  cairo_t *cr = gtk_snapshot_append_cairo (
      painter->snapshot,
      &GRAPHENE_RECT_INIT (0, 0, (float) pane->area.width, (float) pane->area.height));
  for (guint i = 0; i < missing->len; i++)
    {
      const HsBox whole = g_array_index (missing, HsBox, i);
      const HsBox box =
          pane->crop ? hs_box_intersect (whole, pane->geometry.display_window) : whole;
      HsPoint low, high, points[8];

      if (hs_box_is_empty (box))
        continue;

      /* A single lost line must show at any zoom. */
      find_bounds (pane, box, &low, &high);
      const size_t count =
          find_polygon (pane, box, high.x > low.x && high.y > low.y ? 0 : 1, points);
      cairo_new_sub_path (cr);
      for (size_t point = 0; point < count; point++)
        cairo_line_to (cr, points[point].x, points[point].y);
    }
  cairo_clip (cr);
  cairo_set_source_rgb (cr, 0.22, 0.07, 0.06);
  cairo_paint (cr);
  for (int32_t x = -pane->area.height; x < pane->area.width;
       x += (int32_t) (HATCH_STEP * painter->scale))
    {
      cairo_move_to (cr, x, pane->area.height);
      cairo_rel_line_to (cr, pane->area.height, -pane->area.height);
    }
  cairo_set_line_width (cr, painter->scale);
  gdk_cairo_set_source_rgba (cr, &missing_color);
  cairo_stroke (cr);
  cairo_destroy (cr);
}

static gboolean
is_on_show (const HsScene *scene, HsEye eye)
{
  return hs_scene_sight (scene, eye).width > 0 && scene->panes[eye].picture != NULL;
}

void
hs_overlay_draw_marks (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                       const HsViewOptions *options)
{
  hs_guides_draw (widget, snapshot, scene, options);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (is_on_show (scene, eye))
      {
        const HsPane *pane = &scene->panes[eye];
        const HsPainter painter =
            hs_painter_begin (widget, snapshot, pane->area, hs_scene_sight (scene, eye));

        hs_marks_overlay_draw (&painter, pane, scene->marks[eye]);
        draw_missing (&painter, pane);
        if (options->frame_lines)
          hs_raw_draw_frame_lines (&painter, pane, scene->sides[eye].document);
        if (options->outlines)
          outline_window (&painter, pane, pane->geometry.display_window, FALSE);
        if (options->outlines
            && !hs_box_equal (pane->geometry.display_window, pane->geometry.data_window))
          outline_window (&painter, pane, pane->geometry.data_window, TRUE);
        hs_painter_end (&painter);
      }
}

void
hs_overlay_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                 const HsViewOptions *options, HsCrowd *crowd)
{
  hs_overlay_draw_marks (widget, snapshot, scene, options);
  hs_depth_draw_matches (widget, snapshot, scene, options);
  hs_badges_draw (widget, snapshot, scene, options, crowd);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (options->outlines && is_on_show (scene, eye))
      draw_labels (widget, snapshot, scene, eye, crowd);
}
