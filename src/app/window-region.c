/* The actions and keys of the measured region. */

#include "app/canvas-private.h"
#include "app/widgets.h"
#include "app/window-private.h"

/* In the widget's pixels. */
#define FIRST_SIZE 64
#define STEP 8

static HsCanvas *
canvas_of (void *window)
{
  return hs_viewer_canvas (HS_WINDOW (window)->viewer);
}

static void
toggle (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsCanvas *canvas = canvas_of (window);
  const HsScene scene = hs_canvas_scene (canvas);
  const HsPaneArea area = scene.panes[scene.first].area;

  if (hs_region_is_set (canvas->region))
    hs_region_clear (canvas->region);
  else
    hs_region_place (canvas->region, &scene,
                     canvas->has_pointer ? canvas->pointer
                                         : (HsPoint){ area.width / 2.0, area.height / 2.0 },
                     FIRST_SIZE * hs_canvas_scale (canvas));
  gtk_widget_grab_focus (GTK_WIDGET (canvas));
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
adjust (HsCanvas *canvas, GVariant *steps, void (*change) (HsRegion *, const HsScene *, HsPoint))
{
  const HsScene scene = hs_canvas_scene (canvas);
  const double step = STEP * hs_canvas_scale (canvas);
  int32_t across, down;

  g_variant_get (steps, "(ii)", &across, &down);
  if (across != 0)
    change (canvas->region, &scene, (HsPoint){ across * step, 0 });
  if (down != 0)
    change (canvas->region, &scene, (HsPoint){ 0, down * step });
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
move (GSimpleAction *action, GVariant *steps, void *window)
{
  adjust (canvas_of (window), steps, hs_region_move);
}

static void
move_or_pan (GSimpleAction *action, GVariant *steps, void *window)
{
  g_action_group_activate_action (
      window, hs_region_is_set (canvas_of (window)->region) ? "move-region" : "pan", steps);
}

static void
resize (GSimpleAction *action, GVariant *steps, void *window)
{
  adjust (canvas_of (window), steps, hs_region_resize);
}

static void
dismiss (GSimpleAction *action, GVariant *parameter, void *window)
{
  g_action_group_activate_action (
      window, hs_region_is_set (canvas_of (window)->region) ? "region" : "leave-fullscreen", NULL);
}

void
hs_window_set_up_region (HsWindow *self)
{
  static const GActionEntry actions[] = {
    { "region", toggle },
    { "move-region", move, "(ii)" },
    { "move-region-or-pan", move_or_pan, "(ii)" },
    { "resize-region", resize, "(ii)" },
    { "dismiss", dismiss },
  };
  static const HsKey window_keys[] = {
    { "<Shift>r", "win.region" },
    { "Escape", "win.dismiss" },
  };
  static const HsKey canvas_keys[] = {
    { "<Control>Left", "win.move-region-or-pan((-1, 0))" },
    { "<Control>Right", "win.move-region-or-pan((1, 0))" },
    { "<Control>Up", "win.move-region-or-pan((0, -1))" },
    { "<Control>Down", "win.move-region-or-pan((0, 1))" },
    { "<Control><Shift>Left", "win.resize-region((-1, 0))" },
    { "<Control><Shift>Right", "win.resize-region((1, 0))" },
    { "<Control><Shift>Up", "win.resize-region((0, 1))" },
    { "<Control><Shift>Down", "win.resize-region((0, -1))" },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), window_keys, G_N_ELEMENTS (window_keys));
  hs_widget_add_keys (GTK_WIDGET (canvas_of (self)), canvas_keys, G_N_ELEMENTS (canvas_keys));
}
