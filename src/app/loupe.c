#include "app/loupe.h"

#include "app/canvas-private.h"
#include "app/overlay.h"
#include "app/painter.h"
#include "app/region-table.h"
#include "render/offscreen.h"
#include "render/stand-in.h"

#define TICK 9.0f

static const GdkRGBA rim_color = { 0.92f, 0.92f, 0.92f, 1 };
static const GdkRGBA edge_color = { 0, 0, 0, 1 };

/* From the pane's centre to @point at zoom 1, as a viewport's pan counts it. */
static HsPoint
pan_to (const HsScene *scene, HsPoint point)
{
  const HsAffine to_pane =
      hs_viewport_transform (&scene->viewport, &scene->frame, scene->panes[scene->first].area);
  HsViewport plain = scene->viewport;

  plain.fit = FALSE;
  plain.zoom = 1;
  plain.pan = (HsPoint){ 0, 0 };

  const HsAffine to_pan =
      hs_affine_multiply (hs_viewport_transform (&plain, &scene->frame, (HsPaneArea){ 0 }),
                          hs_affine_invert (&to_pane));
  return hs_affine_apply (&to_pan, point);
}

HsLoupe
hs_loupe_new (HsSession *session, const HsViewOptions *options, const HsScene *scene, HsPoint point,
              int32_t size)
{
  const HsPaneArea last = scene->panes[HS_EYE_RIGHT].area;
  const int32_t side = MIN (size, MIN (last.width, last.height));
  const HsPoint in_pane = hs_scene_in_pane (scene, point);
  const double shown = hs_viewport_zoom (&scene->viewport, &scene->frame, last);
  const double zoom = shown < 1 ? 1 : exp2 (ceil (log2 (shown)) + 1);
  const HsPoint pan = pan_to (scene, (HsPoint){ in_pane.x + 0.5, in_pane.y + 0.5 });
  /* The point goes to the centre of this device pixel, which is beside the pane's if that is even.
   */
  const int32_t middle = side / 2;
  const double beside = (middle + 0.5 - side / 2.0) / zoom;
  const HsViewport viewport = { .zoom = zoom, .pan = { pan.x - beside, pan.y - beside } };
  /* A second pane begins after the first and the gutter. */
  const int32_t across = last.x > 0 ? side + last.x - last.width : 0;
  const int32_t down = last.y > 0 ? side + last.y - last.height : 0;
  HsLoupe self = { { .width = across + side, .height = down + side } };

  self.area.x = (int32_t) CLAMP (point.x - middle - (in_pane.x != point.x ? across : 0), 0,
                                 last.x + last.width - self.area.width);
  self.area.y = (int32_t) CLAMP (point.y - middle - (in_pane.y != point.y ? down : 0), 0,
                                 last.y + last.height - self.area.height);
  self.scene = hs_scene_new (session, options, viewport, self.area.width, self.area.height);
  memcpy (self.scene.marks, scene->marks, sizeof self.scene.marks);
  hs_scene_set_turn (&self.scene, hs_scene_foremost (scene));
  if (scene->mixing.mode == HS_STEREO_WIPE)
    self.scene.mixing.split = (int32_t) CLAMP (
        round (middle + 0.5 + (scene->mixing.split - point.x - 0.5) * zoom / shown), 0, side);
  return self;
}

/* By whatever has drawn the canvas, so that it is exact whenever that is. */
static gboolean
render (HsCanvas *canvas, const HsLoupe *self, uint32_t *pixels)
{
  const HsScene *scene = &self->scene;
  const HsPane *panes = scene->panes + scene->first;
  HsAppearance appearance = hs_drawing_appearance (&canvas->drawing, scene, canvas->options);

  appearance.mixing.screen_x += self->area.x;
  appearance.mixing.screen_y += self->area.y;
  if (canvas->drawing.stood_in && hs_stand_in_can_draw (&appearance))
    {
      hs_stand_in_draw (pixels, self->area.width, self->area.height, panes, scene->n_panes,
                        &appearance);
      return TRUE;
    }
  if (canvas->renderer == NULL)
    return FALSE;
  /* The canvas meets any error too, and reports it. */
  gtk_gl_area_make_current (canvas->area);
  return hs_offscreen_draw (canvas->renderer, pixels, self->area.width, self->area.height, panes,
                            scene->n_panes, &appearance, NULL);
}

static gboolean
draw_pictures (HsCanvas *canvas, const HsLoupe *self, const HsPainter *painter)
{
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, self->area.width, self->area.height);
  const gboolean drawn = cairo_surface_status (image) == CAIRO_STATUS_SUCCESS
                         && render (canvas, self, (void *) cairo_image_surface_get_data (image));

  if (drawn)
    {
      /* In the widget's units, since GTK gives a cairo node as many pixels as those have. */
      const float scale = (float) painter->scale;

      gtk_snapshot_save (painter->snapshot);
      gtk_snapshot_scale (painter->snapshot, scale, scale);
      cairo_t *cr = gtk_snapshot_append_cairo (
          painter->snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) self->area.width / scale,
                                                  (float) self->area.height / scale));
      cairo_surface_mark_dirty (image);
      cairo_surface_set_device_scale (image, scale, scale);
      cairo_set_source_surface (cr, image, 0, 0);
      cairo_paint (cr);
      cairo_destroy (cr);
      gtk_snapshot_restore (painter->snapshot);
    }
  cairo_surface_destroy (image);
  return drawn;
}

static void
fill (const HsPainter *painter, const GdkRGBA *color, float x, float y, float width, float height)
{
  gtk_snapshot_append_color (painter->snapshot, color, &GRAPHENE_RECT_INIT (x, y, width, height));
}

static void
draw_ring (const HsPainter *painter, const GdkRGBA *color, HsPaneArea area, float inset)
{
  const float line = (float) painter->scale, x = (float) area.x + inset, y = (float) area.y + inset;
  const float width = (float) area.width - 2 * inset, height = (float) area.height - 2 * inset;

  fill (painter, color, x, y, width, line);
  fill (painter, color, x, y + height - line, width, line);
  fill (painter, color, x, y, line, height);
  fill (painter, color, x + width - line, y, line, height);
}

/* Ticks point at the middle, which the pointer leaves where the canvas ends. */
static void
draw_rim (const HsPainter *painter, HsPaneArea area)
{
  const float line = (float) painter->scale, tick = TICK * line;
  const float x = (float) area.x, y = (float) area.y, side = (float) area.width,
              half = floorf (side / 2);

  draw_ring (painter, &edge_color, area, 0);
  draw_ring (painter, &rim_color, area, line);
  draw_ring (painter, &rim_color, area, 2 * line);
  draw_ring (painter, &edge_color, area, 3 * line);
  fill (painter, &rim_color, x + half, y + line, line, tick);
  fill (painter, &rim_color, x + half, y + side - line - tick, line, tick);
  fill (painter, &rim_color, x + line, y + half, tick, line);
  fill (painter, &rim_color, x + side - line - tick, y + half, tick, line);
}

static void
draw_frame (const HsLoupe *self, const HsPainter *painter)
{
  const HsScene *scene = &self->scene;
  g_autofree char *ratio =
      g_strdup_printf (_ ("%s:1"), hs_number_rounded (scene->viewport.zoom, 0).text);

  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    draw_rim (painter, scene->panes[i].area);
  if (scene->mixing.mode == HS_STEREO_WIPE)
    fill (painter, &rim_color, (float) scene->mixing.split, 0, (float) painter->scale,
          (float) self->area.height);
  hs_painter_label (painter, ratio, &rim_color, (HsPoint){ 4 * painter->scale, 4 * painter->scale },
                    (HsPoint){ 0, 0 });
}

static HsPoint
find_subject (HsCanvas *canvas, const HsScene *scene)
{
  const HsPaneArea area = scene->panes[scene->first].area;

  if (canvas->loupe_rests)
    return canvas->loupe_subject;
  if (canvas->has_pointer)
    return canvas->pointer;

  const HsPoint middle = hs_region_is_set (canvas->region)
                             ? hs_region_center (canvas->region, scene)
                             : (HsPoint){ area.width / 2.0, area.height / 2.0 };
  return (HsPoint){ CLAMP (floor (middle.x), 0, area.width - 1),
                    CLAMP (floor (middle.y), 0, area.height - 1) };
}

void
hs_loupe_rest_on (HsCanvas *canvas, HsPoint point)
{
  canvas->loupe_rests = TRUE;
  canvas->loupe_subject = (HsPoint){ floor (point.x), floor (point.y) };
}

void
hs_loupe_draw (HsCanvas *canvas, GtkSnapshot *snapshot, const HsScene *scene)
{
  if (!canvas->options->loupe || scene->n_panes == 0)
    return;

  GtkWidget *widget = GTK_WIDGET (canvas);
  const HsLoupe self =
      hs_loupe_new (canvas->session, canvas->options, scene, find_subject (canvas, scene),
                    HS_LOUPE_SIZE * hs_canvas_scale (canvas));
  const HsPainter painter = hs_painter_begin (widget, snapshot, self.area, self.area);

  if (draw_pictures (canvas, &self, &painter))
    {
      gtk_snapshot_save (snapshot);
      gtk_snapshot_scale (snapshot, (float) painter.scale, (float) painter.scale);
      hs_overlay_draw_marks (widget, snapshot, &self.scene, canvas->options);
      hs_region_draw_outline (canvas->region, widget, snapshot, &self.scene);
      gtk_snapshot_restore (snapshot);
      draw_frame (&self, &painter);
    }
  hs_painter_end (&painter);
}
