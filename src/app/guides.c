#include "app/guides.h"

#include "app/painter.h"
#include "render/framing.h"

#define CENTRE_GAP 4.0
#define CENTRE_ARM 14.0
#define CORNER_ARM 24.0

static const GdkRGBA frame_color = { 1, 1, 1, 1 };
static const GdkRGBA fine_color = { 0.8f, 0.8f, 0.8f, 1 };
static const GdkRGBA shadow_color = { 0, 0, 0, 0.5f };
static const GdkRGBA mask_color = { 0, 0, 0, 0.85f };

/* Draws along the picture's own axes, however it is turned. */
typedef struct
{
  const HsPainter *painter;
  HsAffine from_pixels;
  HsRect reach; /* holds all of the pane; cairo's coordinates would overflow far beyond it */
  double thickness;
} Pen;

/* Turns the painter's snapshot, which the caller restores. */
static Pen
pen_begin (const HsPainter *painter, HsAffine transform)
{
  const double angle = remainder (atan2 (transform.yx, transform.xx), G_PI / 2);
  const HsAffine back = { cos (angle), sin (angle), 0, -sin (angle), cos (angle), 0 };

  if (angle != 0)
    gtk_snapshot_rotate (painter->snapshot, (float) (angle * 180 / G_PI));
  return (
      Pen){ painter, hs_affine_multiply (back, transform),
            hs_affine_bounds (&back, (HsRect){ 0, 0, painter->area.width, painter->area.height }),
            round (painter->scale) };
}

/* The device pixels whose centres lie in @rect, as drawing decides it. */
static HsRect
place (const Pen *pen, HsRect rect)
{
  const HsRect bounds = hs_affine_bounds (&pen->from_pixels, rect);

  return (HsRect){ ceil (bounds.left - 0.5), ceil (bounds.top - 0.5), ceil (bounds.right - 0.5),
                   ceil (bounds.bottom - 0.5) };
}

/* Each is a node of its own, so that GTK blends only those pixels into each new frame. */
static void
fill (const Pen *pen, const GdkRGBA *color, HsRect rect)
{
  const HsRect cut = { fmax (rect.left, pen->reach.left), fmax (rect.top, pen->reach.top),
                       fmin (rect.right, pen->reach.right), fmin (rect.bottom, pen->reach.bottom) };

  if (!hs_rect_is_empty (cut))
    gtk_snapshot_append_color (pen->painter->snapshot, color,
                               &GRAPHENE_RECT_INIT ((float) cut.left, (float) cut.top,
                                                    (float) (cut.right - cut.left),
                                                    (float) (cut.bottom - cut.top)));
}

static HsRect
grow (HsRect rect, double by)
{
  return (HsRect){ rect.left - by, rect.top - by, rect.right + by, rect.bottom + by };
}

static void
fill_between (const Pen *pen, const GdkRGBA *color, HsRect outer, HsRect inner)
{
  fill (pen, color, (HsRect){ outer.left, outer.top, outer.right, inner.top });
  fill (pen, color, (HsRect){ outer.left, inner.bottom, outer.right, outer.bottom });
  fill (pen, color, (HsRect){ outer.left, inner.top, inner.left, inner.bottom });
  fill (pen, color, (HsRect){ inner.right, inner.top, outer.right, inner.bottom });
}

/* The line lies just outside @rect. Its dark edge shows it on a white sky. */
static void
outline (const Pen *pen, const GdkRGBA *color, HsRect rect)
{
  fill_between (pen, &shadow_color, grow (rect, 2 * pen->thickness), rect);
  fill_between (pen, color, grow (rect, pen->thickness), rect);
}

static void
draw_strokes (const Pen *pen, const GdkRGBA *color, const HsRect *strokes, size_t count)
{
  const double t = pen->thickness;

  for (size_t i = 0; i < count; i++)
    fill (pen, &shadow_color,
          (HsRect){ strokes[i].left, strokes[i].top, strokes[i].right + t, strokes[i].bottom + t });
  for (size_t i = 0; i < count; i++)
    fill (pen, color, strokes[i]);
}

/* Only the corners, so that the title area is told from the action area just around it. */
static void
draw_corners (const Pen *pen, HsRect rect)
{
  const double t = pen->thickness;
  const double arm =
      floor (fmin (CORNER_ARM * t, fmin (rect.right - rect.left, rect.bottom - rect.top) / 4));

  for (uint32_t i = 0; i < 4; i++)
    {
      const HsPoint corner = hs_rect_corner (grow (rect, t), i);
      const gboolean left = i % 2 == 0, top = i < 2;
      const HsRect strokes[] = {
        { corner.x - (left ? 0 : arm), corner.y - (top ? 0 : t), corner.x + (left ? arm : 0),
          corner.y + (top ? t : 0) },
        { corner.x - (left ? 0 : t), corner.y - (top ? 0 : arm), corner.x + (left ? t : 0),
          corner.y + (top ? arm : 0) },
      };

      draw_strokes (pen, &fine_color, strokes, G_N_ELEMENTS (strokes));
    }
}

static void
draw_thirds (const Pen *pen, HsRect frame)
{
  const HsRect all = place (pen, frame), middle = place (pen, hs_framing_share (frame, 1.0 / 3));
  const double t = pen->thickness;
  const HsRect strokes[] = {
    { middle.left - t, all.top, middle.left, all.bottom },
    { middle.right, all.top, middle.right + t, all.bottom },
    { all.left, middle.top - t, all.right, middle.top },
    { all.left, middle.bottom, all.right, middle.bottom + t },
  };

  draw_strokes (pen, &fine_color, strokes, G_N_ELEMENTS (strokes));
}

/* The very centre stays clear. */
static void
draw_centre (const Pen *pen, HsRect frame)
{
  const HsRect centre = place (pen, hs_framing_share (frame, 0));
  const double t = pen->thickness, gap = CENTRE_GAP * t, arm = CENTRE_ARM * t;
  const double x = centre.left - floor (t / 2), y = centre.top - floor (t / 2);
  const HsRect strokes[] = {
    { x - arm, y, x - gap, y + t },
    { x + t + gap, y, x + t + arm, y + t },
    { x, y - arm, x + t, y - gap },
    { x, y + t + gap, x + t, y + t + arm },
  };

  draw_strokes (pen, &frame_color, strokes, G_N_ELEMENTS (strokes));
}

/* The guides are the edges of the screen, so convergence and a rig's correction move the picture
 * under them. */
static void
draw_side (const HsPainter *painter, const HsScene *scene, const HsPane *pane,
           const HsViewOptions *options)
{
  const HsGeometry *geometry = &pane->geometry;
  const HsAffine transform =
      hs_affine_multiply (hs_viewport_transform (&scene->viewport, &scene->frame, pane->area),
                          hs_register (geometry, &scene->frame, &scene->viewport));
  const HsRect frame = options->guides
                           ? hs_framing_guide (geometry, &scene->viewport, options->guide_ratio)
                           : hs_rect_from_box (geometry->display_window);

  const Pen pen = pen_begin (painter, transform);
  if (options->guides && options->guide_mask)
    fill_between (&pen, &mask_color, pen.reach, place (&pen, frame));
  if (options->thirds)
    draw_thirds (&pen, frame);
  if (options->safe_areas)
    {
      outline (&pen, &fine_color, place (&pen, hs_framing_share (frame, HS_SAFE_ACTION)));
      draw_corners (&pen, place (&pen, hs_framing_share (frame, HS_SAFE_TITLE)));
    }
  if (options->center_mark)
    draw_centre (&pen, frame);
  if (options->guides && !options->guide_mask)
    outline (&pen, &frame_color, place (&pen, frame));
}

void
hs_guides_draw (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                const HsViewOptions *options)
{
  const HsMixKind mix = hs_mix_kind (scene->mixing.mode);

  if (!options->guides && !options->safe_areas && !options->thirds && !options->center_mark)
    return;
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsPaneArea sight = hs_scene_sight (scene, eye);

      /* Sides that lie on each other have one set, or the mask would be twice as dark. */
      if (sight.width <= 0 || (mix != HS_MIX_APART && mix != HS_MIX_SPLIT && eye != HS_EYE_LEFT))
        continue;

      const HsPainter painter = hs_painter_begin (widget, snapshot, scene->panes[eye].area, sight);
      gtk_snapshot_save (snapshot);
      draw_side (&painter, scene, &scene->panes[eye], options);
      gtk_snapshot_restore (snapshot);
      hs_painter_end (&painter);
    }
}

char *
hs_guides_legend (const HsViewOptions *options)
{
  const HsViewport viewport = { .use_aspect = TRUE, .desqueeze = options->desqueeze };
  g_autofree char *ratio = hs_framing_ratio_text (options->guide_ratio);
  g_autoptr (GPtrArray) parts = hs_notes_new ();

  if (options->guides)
    hs_notes_add (parts, options->guide_mask ? _ ("Mask %s") : _ ("Guides %s"), ratio);
  if (options->desqueeze > 0 && options->use_aspect)
    hs_notes_add (parts, _ ("Desqueeze %s×"),
                  hs_number_rounded (hs_viewport_aspect (&viewport, NULL), 3).text);
  if (options->picture_alone && options->exposure != 0)
    hs_notes_add (parts, _ ("Exposure %s%s"), options->exposure < 0 ? "−" : "+",
                  hs_number_rounded (fabs (options->exposure), 2).text);
  g_ptr_array_add (parts, NULL);
  return g_strjoinv (" · ", (char **) parts->pdata);
}
