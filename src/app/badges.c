#include "app/badges.h"

#include "app/false-color.h"
#include "app/guides.h"
#include "app/legend.h"
#include "app/look-words.h"
#include "app/marks-overlay.h"
#include "app/painter.h"

#define MARGIN 8
#define GAP 2.0
#define GRIP_RADIUS 12.0

static const GdkRGBA plain_color = { 0.92f, 0.92f, 0.92f, 1 };
static const GdkRGBA altered_color = { 0.94f, 0.71f, 0.29f, 1 }; /* as in style.css */
static const GdkRGBA edge_color = { 0, 0, 0, 0.45f };

static void
draw_wipe (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene)
{
  const HsPaneArea area = scene->panes[HS_EYE_LEFT].area;
  const HsPainter painter = hs_painter_begin (widget, snapshot, area, area);
  const float scale = (float) painter.scale, height = (float) area.height, reach = GRIP_RADIUS + 1;

  hs_painter_move (&painter, scene->mixing.split, 0);
  gtk_snapshot_append_color (snapshot, &edge_color, &GRAPHENE_RECT_INIT (-scale, 0, scale, height));
  gtk_snapshot_append_color (snapshot, &plain_color, &GRAPHENE_RECT_INIT (0, 0, scale, height));
  hs_painter_move (&painter, 0, floor (area.height / 2.0));
  gtk_snapshot_scale (snapshot, scale, scale);

  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (-reach, -reach, 2 * reach, 2 * reach));
  cairo_arc (cr, 0, 0, GRIP_RADIUS, 0, 2 * G_PI);
  cairo_set_source_rgb (cr, 0.14, 0.14, 0.14);
  cairo_fill_preserve (cr);
  gdk_cairo_set_source_rgba (cr, &plain_color);
  cairo_set_line_width (cr, 1.25);
  cairo_stroke (cr);
  for (int32_t side = -1; side <= 1; side += 2)
    {
      cairo_move_to (cr, 3 * side, -4);
      cairo_line_to (cr, 8 * side, 0);
      cairo_line_to (cr, 3 * side, 4);
    }
  cairo_fill (cr);
  cairo_destroy (cr);
  hs_painter_end (&painter);
}

static HsPaneArea
inset (HsPaneArea area, int32_t margin)
{
  return (HsPaneArea){ area.x + margin, area.y + margin, area.width - 2 * margin,
                       area.height - 2 * margin };
}

void
hs_badges_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                const HsViewOptions *options, HsCrowd *crowd)
{
  const HsStereoMode mode = scene->mixing.mode;
  const gboolean together = hs_mix_kind (mode) != HS_MIX_APART && mode != HS_STEREO_FLICKER;
  g_autofree char *picture = hs_legend_picture (scene, options);
  g_autofree char *convergence = hs_legend_convergence (scene, options);
  g_autofree char *false_color = hs_false_color_describe (scene, options);
  g_autofree char *framing = hs_guides_legend (options);
  g_autofree char *look = hs_look_words_badge (scene, options);
  const HsEye foremost = hs_scene_foremost (scene);

  hs_false_color_draw_legend (widget, snapshot, scene, options, crowd);
  if (scene->n_panes > 0 && mode == HS_STEREO_WIPE)
    draw_wipe (widget, snapshot, scene);
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsPaneArea room =
          inset (hs_scene_sight (scene, eye), MARGIN * gtk_widget_get_scale_factor (widget));
      if (room.width <= 0)
        continue;

      const HsPainter painter = hs_painter_begin_among (widget, snapshot, room, crowd);
      /* The windows' labels have the other two corners. */
      const HsPoint corner =
          together && eye == HS_EYE_RIGHT ? (HsPoint){ 1, 0 } : (HsPoint){ 0, 1 };
      HsPoint anchor = { corner.x * room.width, corner.y * room.height };
      g_autofree char *side = hs_legend_side (scene, eye, options);
      g_autofree char *absence = hs_legend_absence (scene, eye);
      const struct
      {
        const char *text;
        gboolean altered;
      } lines[] = {
        { side, hs_legend_side_is_altered (scene, eye, options) },
        { eye == foremost ? picture : "" },
        { eye == foremost ? convergence : "", TRUE },
        { eye == foremost ? look : "", TRUE },
        { eye == foremost ? false_color : "", TRUE },
        { eye == foremost ? framing : "", TRUE },
      };

      for (size_t i = 0; i < G_N_ELEMENTS (lines); i++)
        if (lines[i].text[0] != '\0')
          {
            const double height =
                hs_painter_label (&painter, lines[i].text,
                                  lines[i].altered ? &altered_color : &plain_color, anchor, corner);
            anchor.y += (height + GAP * painter.scale) * (corner.y > 0 ? -1 : 1);
          }
      hs_marks_overlay_draw_legend (&painter, scene, eye, options, anchor, corner);
      hs_painter_label (&painter, absence, &altered_color,
                        (HsPoint){ room.width / 2.0, room.height / 2.0 }, (HsPoint){ 0.5, 0.5 });
      hs_painter_end (&painter);
    }
}
