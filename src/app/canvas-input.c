/* What the pointer, the wheel, fingers and keys do on a canvas. */

#include "app/canvas-private.h"

#include <math.h>

#define WHEEL_STEP 1.25
#define TOUCHPAD_PIXELS_A_STEP 30.0
#define WIPE_REACH 14.0
#define PAN_STEPS_A_VIEW 8

/* The split of the wipe, if its handle is at @x of the widget; else -1. */
static int32_t
wipe_at (HsCanvas *self, double x)
{
  const HsScene scene = hs_canvas_scene (self);
  const int32_t split = scene.mixing.split;

  return scene.n_panes > 0 && scene.mixing.mode == HS_STEREO_WIPE
                 && fabs (x - (double) split / hs_canvas_scale (self)) <= WIPE_REACH
             ? split
             : -1;
}

static void
follow_pointer (HsCanvas *self)
{
  if (self->options != NULL && self->options->loupe)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  hs_canvas_emit_changed (self);
}

static void
on_motion (HsCanvas *self, double x, double y)
{
  const char *cursor = wipe_at (self, x) >= 0 ? "ew-resize" : "crosshair";

  if (!self->drawing.in_gesture
      && strcmp (gdk_cursor_get_name (gtk_widget_get_cursor (GTK_WIDGET (self))), cursor) != 0)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), cursor);

  const HsPoint at = { floor (x * hs_canvas_scale (self)), floor (y * hs_canvas_scale (self)) };
  self->loupe_rests &= at.x == self->pointer.x && at.y == self->pointer.y;
  self->has_pointer = TRUE;
  self->pointer = at;
  follow_pointer (self);
}

static void
on_leave (HsCanvas *self)
{
  self->has_pointer = FALSE;
  follow_pointer (self);
}

static gboolean
on_scroll (HsCanvas *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  const double steps = gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE
                           ? dy / TOUCHPAD_PIXELS_A_STEP
                           : dy;

  hs_canvas_set_zoom (self, hs_canvas_zoom (self) * pow (WHEEL_STEP, -steps));
  return TRUE;
}

static void
on_drag_begin (HsCanvas *self, double x, double y, GtkEventController *gesture)
{
  self->selecting = (gtk_event_controller_get_current_event_state (gesture) & GDK_SHIFT_MASK) != 0;
  if (self->selecting)
    {
      const HsScene scene = hs_canvas_scene (self);

      hs_region_begin (self->region, &scene,
                       (HsPoint){ x * hs_canvas_scale (self), y * hs_canvas_scale (self) });
      gtk_widget_queue_draw (GTK_WIDGET (self));
    }
  self->wiped_from = wipe_at (self, x);
  self->dragged = (HsPoint){ 0, 0 };
  gtk_widget_grab_focus (GTK_WIDGET (self));
}

static void
on_drag_update (HsCanvas *self, double x, double y)
{
  const HsPoint dragged = { round (x * hs_canvas_scale (self)),
                            round (y * hs_canvas_scale (self)) };

  if (self->selecting)
    {
      const HsScene scene = hs_canvas_scene (self);

      hs_region_drag (self->region, &scene, dragged);
      gtk_widget_queue_draw (GTK_WIDGET (self));
    }
  else if (dragged.x != self->dragged.x || dragged.y != self->dragged.y)
    {
      hs_drawing_set_in_gesture (&self->drawing, TRUE);
      if (self->wiped_from >= 0)
        g_object_set (self->options, "wipe",
                      CLAMP ((self->wiped_from + dragged.x) / hs_canvas_device_size (self).x, 0, 1),
                      NULL);
      else
        hs_canvas_pan_by (self,
                          (HsPoint){ dragged.x - self->dragged.x, dragged.y - self->dragged.y });
    }
  self->dragged = dragged;
}

static void
on_pinch_begin (HsCanvas *self)
{
  self->zoom_before_pinch = hs_canvas_zoom (self);
}

static void
on_pinch (HsCanvas *self, double scale)
{
  hs_drawing_set_in_gesture (&self->drawing, TRUE);
  hs_canvas_set_zoom (self, self->zoom_before_pinch * scale);
}

static void
on_gesture_end (HsCanvas *self)
{
  if (self->selecting)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->selecting = FALSE;
  hs_region_end (self->region);
  hs_drawing_set_in_gesture (&self->drawing, FALSE);
}

void
hs_canvas_step_pan (HsCanvas *self, int32_t across, int32_t down)
{
  const HsPoint size = hs_canvas_device_size (self);
  const double step = round (MIN (size.x, size.y) / PAN_STEPS_A_VIEW);

  hs_canvas_pan_by (self, (HsPoint){ -step * across, -step * down });
}

/* The picture has the focus from the start, and is framed only when Tab has brought it there. */
static gboolean
move_focus (GtkWidget *widget, GtkDirectionType direction)
{
  if (gtk_widget_is_focus (widget) || !gtk_widget_grab_focus (widget))
    return FALSE;
  gtk_widget_add_css_class (widget, "tabbed-to");
  return TRUE;
}

static void
on_focus_left (GtkWidget *widget)
{
  gtk_widget_remove_css_class (widget, "tabbed-to");
}

void
hs_canvas_bind_input (GtkWidgetClass *widget_class)
{
  widget_class->focus = move_focus;
  gtk_widget_class_bind_template_callback (widget_class, on_focus_left);
  gtk_widget_class_bind_template_callback (widget_class, on_motion);
  gtk_widget_class_bind_template_callback (widget_class, on_leave);
  gtk_widget_class_bind_template_callback (widget_class, on_scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback (widget_class, on_pinch_begin);
  gtk_widget_class_bind_template_callback (widget_class, on_pinch);
  gtk_widget_class_bind_template_callback (widget_class, on_gesture_end);
}
