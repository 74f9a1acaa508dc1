#include "app/canvas-private.h"
#include "app/compositing.h"
#include "app/loupe.h"
#include "app/overlay.h"
#include "app/region-table.h"

#include <math.h>

G_DEFINE_FINAL_TYPE (HsCanvas, hs_canvas, ADW_TYPE_BIN)

static guint changed_signal;

int32_t
hs_canvas_scale (HsCanvas *self)
{
  return gtk_widget_get_scale_factor (GTK_WIDGET (self));
}

HsPoint
hs_canvas_device_size (HsCanvas *self)
{
  return (HsPoint){ gtk_widget_get_width (GTK_WIDGET (self->area)) * hs_canvas_scale (self),
                    gtk_widget_get_height (GTK_WIDGET (self->area)) * hs_canvas_scale (self) };
}

HsScene
hs_canvas_scene (HsCanvas *self)
{
  const HsPoint size = hs_canvas_device_size (self);
  HsScene scene = hs_scene_new (self->session, self->options, self->viewport, (int32_t) size.x,
                                (int32_t) size.y);

  hs_scene_set_turn (&scene, self->drawing.turn);
  return scene;
}

void
hs_canvas_emit_changed (HsCanvas *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
redraw (HsCanvas *self)
{
  hs_drawing_queue (&self->drawing);
  hs_canvas_emit_changed (self);
}

static void
redraw_moving (HsCanvas *self)
{
  hs_drawing_unsettle (&self->drawing);
  redraw (self);
}

static void
announce (void *data)
{
  HsCanvas *self = data;

  self->announcement = 0;
  hs_canvas_emit_changed (self);
}

/* Listeners change widgets, which is not allowed during layout or drawing. */
static void
emit_changed_later (HsCanvas *self)
{
  if (self->announcement == 0)
    self->announcement = g_idle_add_once (announce, self);
}

/* GtkGLArea would insist on desktop OpenGL, and fail where GTK itself has chosen OpenGL ES. */
static GdkGLContext *
on_create_context (HsCanvas *self)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (self)));
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkGLContext) context = gdk_surface_create_gl_context (surface, &error);

  if (context != NULL && gdk_gl_context_realize (context, &error))
    return g_steal_pointer (&context);
  gtk_gl_area_set_error (self->area, error);
  g_signal_stop_emission_by_name (self->area, "create-context");
  return NULL;
}

static void
on_realize (HsCanvas *self)
{
  g_clear_error (&self->gl_error);
  if (gtk_gl_area_get_error (self->area) != NULL)
    self->gl_error = g_error_copy (gtk_gl_area_get_error (self->area));
  else
    {
      gtk_gl_area_make_current (self->area);
      self->renderer = hs_renderer_new (&self->gl_error);
    }
  emit_changed_later (self);
}

static void
on_unrealize (HsCanvas *self)
{
  if (self->renderer != NULL)
    gtk_gl_area_make_current (self->area);
  g_clear_pointer (&self->renderer, hs_renderer_free);
}

static gboolean
on_render (HsCanvas *self)
{
  const HsScene scene = hs_canvas_scene (self);
  const HsAppearance appearance = hs_drawing_appearance (&self->drawing, &scene, self->options);
  const HsPoint size = hs_canvas_device_size (self);
  const gboolean had_failed = self->gl_error != NULL;

  if (self->renderer == NULL)
    return TRUE;
  g_clear_error (&self->gl_error);
  if (hs_renderer_draw (self->renderer, (int32_t) size.x, (int32_t) size.y,
                        scene.panes + scene.first, scene.n_panes, &appearance, &self->gl_error)
      == had_failed)
    emit_changed_later (self);
  return TRUE;
}

static void
notice_size (HsCanvas *self)
{
  const HsPoint size = hs_canvas_device_size (self);

  if (size.x == self->drawn_size.x && size.y == self->drawn_size.y)
    return;
  self->drawn_size = size;
  hs_drawing_unsettle (&self->drawing);
  emit_changed_later (self);
}

static void
on_marks_found (void *canvas)
{
  gtk_widget_queue_draw (canvas);
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HsCanvas *self = HS_CANVAS (widget);

  notice_size (self);

  HsScene scene = hs_canvas_scene (self);
  HsCrowd crowd = { 0 };
  if (!hs_rect_is_empty (self->covered))
    hs_crowd_take (&crowd, self->covered);
  hs_marks_finder_supply (self->marks_finder, self->session, self->options, &scene);
  hs_drawing_snapshot (&self->drawing, snapshot, &scene, self->options);
  hs_overlay_draw (widget, snapshot, &scene, self->options, &crowd);
  hs_region_update (self->region, &scene, self->drawing.playing);
  hs_region_draw (self->region, widget, snapshot, &scene, self->options->loupe ? HS_LOUPE_SIZE : 0,
                  &crowd);
  hs_loupe_draw (self, snapshot, &scene);
}

double
hs_canvas_zoom (HsCanvas *self)
{
  const HsScene scene = hs_canvas_scene (self);
  return scene.n_panes > 0 ? hs_viewport_zoom (&scene.viewport, &scene.frame, scene.panes[0].area)
                           : 0;
}

void
hs_canvas_set_zoom (HsCanvas *self, double zoom)
{
  HsScene scene = hs_canvas_scene (self);
  const HsPaneArea area = scene.panes[0].area;
  const HsPoint anchor =
      self->has_pointer
          ? hs_scene_in_pane (&scene, (HsPoint){ self->pointer.x + 0.5, self->pointer.y + 0.5 })
          : (HsPoint){ area.width / 2.0, area.height / 2.0 };

  if (scene.n_panes == 0)
    return;
  hs_viewport_zoom_at (&scene.viewport, &scene.frame, area, zoom, anchor);
  self->viewport = scene.viewport;
  redraw_moving (self);
}

/* Steps to the next power of two, where pixels are all the same size. */
void
hs_canvas_step_zoom (HsCanvas *self, int32_t direction)
{
  const double stops = log2 (hs_canvas_zoom (self));
  hs_canvas_set_zoom (self, exp2 (direction > 0 ? floor (stops + 1.05) : ceil (stops - 1.05)));
}

void
hs_canvas_fit (HsCanvas *self)
{
  self->viewport = (HsViewport){ .fit = TRUE, .zoom = 1 };
  redraw (self);
}

void
hs_canvas_pan_by (HsCanvas *self, HsPoint distance)
{
  HsScene scene = hs_canvas_scene (self);

  if (scene.n_panes == 0)
    return;
  hs_viewport_pan_by (&scene.viewport, &scene.frame, scene.panes[0].area, distance);
  self->viewport = scene.viewport;
  redraw (self);
}

void
hs_canvas_fit_data_window (HsCanvas *self)
{
  g_object_set (self->options, "crop", FALSE, NULL);

  HsScene scene = hs_canvas_scene (self);
  const HsPane *pane = &scene.panes[0];
  const HsBox box = scene.frame.data_window;
  const HsPoint centre = { pane->area.width / 2.0, pane->area.height / 2.0 };
  HsGeometry data_alone = scene.frame;

  if (scene.n_panes == 0)
    return;
  data_alone.display_window = box;
  scene.viewport.fit = TRUE;
  hs_viewport_zoom_at (&scene.viewport, &scene.frame, pane->area,
                       hs_viewport_zoom (&scene.viewport, &data_alone, pane->area), centre);
  self->viewport = scene.viewport;

  const HsAffine transform = hs_viewport_transform (&scene.viewport, &scene.frame, pane->area);
  const HsPoint middle =
      hs_affine_apply (&transform, (HsPoint){ box.x_min + (double) hs_box_width (box) / 2,
                                              box.y_min + (double) hs_box_height (box) / 2 });
  hs_canvas_pan_by (self, (HsPoint){ centre.x - middle.x, centre.y - middle.y });
}

static void
on_option_changed (HsCanvas *self, GParamSpec *property)
{
  hs_drawing_prepare (&self->drawing, self->options);
  if (G_IS_PARAM_SPEC_DOUBLE (property) || strcmp (property->name, "look") == 0)
    redraw_moving (self);
  else
    redraw (self);
}

/* Zoom, pan and the region carry over to a frame that shares a window with the last. */
static void
on_session_changed (HsCanvas *self)
{
  const HsScene scene = hs_canvas_scene (self);
  const gboolean stepped = scene.n_panes > 0
                           && (self->drawing.drawn[0].picture != scene.panes[0].picture
                               || self->drawing.drawn[1].picture != scene.panes[1].picture);

  if (scene.n_panes > 0)
    {
      const HsGeometry *geometry = &scene.frame;
      if (!hs_box_equal (geometry->data_window, self->framed_windows[0])
          && !hs_box_equal (geometry->display_window, self->framed_windows[1]))
        {
          self->viewport = (HsViewport){ .fit = TRUE, .zoom = 1 };
          hs_region_clear (self->region);
        }
      self->framed_windows[0] = geometry->data_window;
      self->framed_windows[1] = geometry->display_window;
    }
  if (stepped)
    redraw_moving (self);
  else if (hs_drawing_shows (&self->drawing, &scene))
    hs_canvas_emit_changed (self);
  else
    redraw (self);
}

void
hs_canvas_bind (HsCanvas *self, HsSession *session, HsViewOptions *options)
{
  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  hs_drawing_prepare (&self->drawing, options);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_session_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (options, "notify", G_CALLBACK (on_option_changed), self,
                           G_CONNECT_SWAPPED);
}

void
hs_canvas_set_playing (HsCanvas *self, gboolean playing)
{
  /* A region that was sampled is now measured in full. */
  if (self->drawing.playing && !playing && hs_region_is_set (self->region))
    gtk_widget_queue_draw (GTK_WIDGET (self));
  hs_drawing_set_playing (&self->drawing, playing);
}

void
hs_canvas_set_covered (HsCanvas *self, HsRect place)
{
  const double scale = hs_canvas_scale (self);
  const HsRect before = self->covered;

  self->covered =
      (HsRect){ place.left * scale, place.top * scale, place.right * scale, place.bottom * scale };
  if (before.left != self->covered.left || before.top != self->covered.top
      || before.right != self->covered.right || before.bottom != self->covered.bottom)
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

const GError *
hs_canvas_gl_error (HsCanvas *self)
{
  return self->gl_error;
}

char *
hs_canvas_probe (HsCanvas *self)
{
  const HsScene scene = hs_canvas_scene (self);
  /* A pair keeps its two lines, so that the picture does not jump when the pointer comes. */
  return self->has_pointer && scene.n_panes > 0 ? hs_scene_probe (&scene, self->pointer)
                                                : g_strdup (scene.kind != HS_PAIR_NONE ? "\n" : "");
}

static void
dispose (GObject *object)
{
  HsCanvas *self = HS_CANVAS (object);

  G_OBJECT_CLASS (hs_canvas_parent_class)->dispose (object);
  g_clear_handle_id (&self->announcement, g_source_remove);
  hs_drawing_clear (&self->drawing);
  g_clear_pointer (&self->marks_finder, hs_marks_finder_free);
  g_clear_object (&self->session);
  g_clear_object (&self->options);
  g_clear_error (&self->gl_error);
}

static void
finalize (GObject *object)
{
  hs_region_free (HS_CANVAS (object)->region);
  G_OBJECT_CLASS (hs_canvas_parent_class)->finalize (object);
}

static void
queue_draw (void *widget)
{
  gtk_widget_queue_draw (widget);
}

static void
hs_canvas_class_init (HsCanvasClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = dispose;
  G_OBJECT_CLASS (klass)->finalize = finalize;
  widget_class->snapshot = snapshot;
  changed_signal = g_signal_new ("changed", HS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HS_RESOURCES "/canvas.ui");
  gtk_widget_class_bind_template_child (widget_class, HsCanvas, area);
  gtk_widget_class_bind_template_callback (widget_class, on_create_context);
  gtk_widget_class_bind_template_callback (widget_class, on_realize);
  gtk_widget_class_bind_template_callback (widget_class, on_unrealize);
  gtk_widget_class_bind_template_callback (widget_class, on_render);
  hs_canvas_bind_input (widget_class);
}

static void
hs_canvas_init (HsCanvas *self)
{
  self->viewport = (HsViewport){ .fit = TRUE, .zoom = 1 };
  self->marks_finder = hs_marks_finder_new (on_marks_found, self);
  self->region = hs_region_new (queue_draw, self);
  gtk_widget_init_template (GTK_WIDGET (self));
  self->drawing =
      (HsDrawing){ self->area,
                   .emulated = hs_has_emulated_gl (gtk_widget_get_display (GTK_WIDGET (self))) };
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "crosshair");
}
