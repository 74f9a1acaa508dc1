#include "app/pins.h"

#include "app/pins-values.h"

#define LEFT 8
#define TOP 8
#define LABEL_ROOM 20
#define PADDING 6
#define GAP 10

static const GdkRGBA background_color = { 0.1f, 0.1f, 0.1f, 0.8f };
static const GdkRGBA name_color = { 0.71f, 0.71f, 0.71f, 1 };
static const GdkRGBA value_color = { 1, 1, 1, 1 };

struct _HsPins
{
  GtkWidget parent_instance;
  HsCanvas *canvas; /* weak */
  GPtrArray *names;
  GPtrArray *texts; /* one for each name; none without a picture */
  HsPinValues values;
  int window_top;     /* the display window's label stands above this */
  int width;          /* of the canvas */
  GPtrArray *layouts; /* of the names, and then of the texts */
  HsRect place;
  int name_width;
  int line; /* its height */
};

G_DEFINE_FINAL_TYPE (HsPins, hs_pins, GTK_TYPE_WIDGET)

static int
find_window_top (HsPins *self, const HsScene *scene)
{
  const HsPane *pane = &scene->panes[scene->first];
  const HsRect bounds =
      hs_affine_bounds (&pane->transform, hs_rect_from_box (pane->geometry.display_window));

  return scene->viewport.edge_to_edge ? 0
                                      : (int) (CLAMP (bounds.top, 0, pane->area.height)
                                               / gtk_widget_get_scale_factor (GTK_WIDGET (self)));
}

static PangoLayout *
layout_new (GtkWidget *widget, const char *text, int room, int *widest)
{
  PangoLayout *layout = gtk_widget_create_pango_layout (widget, text);
  int width;

  pango_layout_set_auto_dir (layout, FALSE);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (layout, MAX (room, 1) * PANGO_SCALE);
  pango_layout_get_pixel_size (layout, &width, NULL);
  *widest = MAX (*widest, width);
  return layout;
}

static void
lay_out (HsPins *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const guint count = self->texts->len;
  const int room = self->width - 2 * (LEFT + PADDING) - GAP;
  int text_width = 0;

  self->name_width = 0;
  self->place = (HsRect){ 0 };
  g_ptr_array_set_size (self->layouts, 0);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add (self->layouts,
                     layout_new (widget, self->names->pdata[i], room / 2, &self->name_width));
  for (guint i = 0; i < count; i++)
    g_ptr_array_add (self->layouts, layout_new (widget, self->texts->pdata[i],
                                                room - self->name_width, &text_width));
  if (count > 0)
    {
      pango_layout_get_pixel_size (self->layouts->pdata[0], NULL, &self->line);

      const int height = (int) count * self->line + PADDING;
      const int top = self->window_top - LABEL_ROOM < TOP + height ? self->window_top + TOP : TOP;
      self->place = (HsRect){ LEFT, top, LEFT + self->name_width + GAP + text_width + 2 * PADDING,
                              top + height };
    }
  hs_canvas_set_covered (self->canvas, self->place);
  gtk_widget_queue_draw (widget);
}

static void
update (HsPins *self)
{
  if (self->canvas == NULL || (self->names->len == 0 && self->texts->len == 0))
    return;

  const HsScene scene = hs_canvas_scene (self->canvas);
  const guint count = scene.n_panes > 0 ? self->names->len : 0;
  const int window_top = count > 0 ? find_window_top (self, &scene) : 0;
  const int width = gtk_widget_get_width (GTK_WIDGET (self->canvas));
  gboolean changed =
      count != self->texts->len || window_top != self->window_top || width != self->width;

  self->window_top = window_top;
  self->width = width;
  g_ptr_array_set_size (self->texts, (int) count);
  for (guint i = 0; i < count; i++)
    {
      g_autofree char *before = self->texts->pdata[i];

      self->texts->pdata[i] = hs_pin_values_text (&self->values, &scene, self->names->pdata[i]);
      changed = changed || g_strcmp0 (before, self->texts->pdata[i]) != 0;
    }
  if (changed)
    lay_out (self);
}

static void
draw_layout (GtkSnapshot *snapshot, PangoLayout *layout, const GdkRGBA *color, int x, int baseline)
{
  const int y = baseline - PANGO_PIXELS (pango_layout_get_baseline (layout));

  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT ((float) x, (float) y));
  gtk_snapshot_append_layout (snapshot, layout, color);
  gtk_snapshot_restore (snapshot);
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const HsPins *self = HS_PINS (widget);
  const int count = (int) self->layouts->len / 2;
  const HsRect place = self->place;

  if (count == 0)
    return;

  const int first = (int) place.top + PADDING / 2
                    + PANGO_PIXELS (pango_layout_get_baseline (self->layouts->pdata[0]));
  gtk_snapshot_append_color (snapshot, &background_color,
                             &GRAPHENE_RECT_INIT ((float) place.left, (float) place.top,
                                                  (float) (place.right - place.left),
                                                  (float) (place.bottom - place.top)));
  for (int i = 0; i < count; i++)
    {
      draw_layout (snapshot, self->layouts->pdata[i], &name_color, LEFT + PADDING,
                   first + i * self->line);
      draw_layout (snapshot, self->layouts->pdata[count + i], &value_color,
                   LEFT + PADDING + self->name_width + GAP, first + i * self->line);
    }
}

static void
on_names_changed (HsPins *self)
{
  update (self);
  if (self->canvas != NULL)
    lay_out (self);
}

char *
hs_pins_toggle (HsPins *self, const char *name)
{
  guint index;
  const gboolean was_pinned =
      g_ptr_array_find_with_equal_func (self->names, name, g_str_equal, &index);

  if (was_pinned)
    g_ptr_array_remove_index (self->names, index);
  else if (self->names->len < HS_MAX_PINS)
    g_ptr_array_add (self->names, g_strdup (name));
  else
    return g_strdup_printf (ngettext ("No more than %d attribute can be pinned.",
                                      "No more than %d attributes can be pinned.", HS_MAX_PINS),
                            HS_MAX_PINS);
  on_names_changed (self);
  g_object_notify (G_OBJECT (self), "names");
  return g_strdup_printf (was_pinned ? _ ("Unpinned %s") : _ ("Pinned %s"), name);
}

gboolean
hs_pins_is_empty (HsPins *self)
{
  return self->names->len == 0;
}

HsPins *
hs_pins_new (HsCanvas *canvas)
{
  HsPins *self =
      g_object_new (HS_TYPE_PINS, "can-target", FALSE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);

  g_set_weak_pointer (&self->canvas, canvas);
  g_signal_connect_object (canvas, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  return self;
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  const GPtrArray *names = HS_PINS (object)->names;
  char **list = g_new0 (char *, names->len + 1);

  for (guint i = 0; i < names->len; i++)
    list[i] = g_strdup (names->pdata[i]);
  g_value_take_boxed (value, list);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  HsPins *self = HS_PINS (object);
  const char *const *list = g_value_get_boxed (value);

  g_ptr_array_set_size (self->names, 0);
  for (size_t i = 0; list != NULL && list[i] != NULL && i < HS_MAX_PINS; i++)
    g_ptr_array_add (self->names, g_strdup (list[i]));
  on_names_changed (self);
}

static void
finalize (GObject *object)
{
  HsPins *self = HS_PINS (object);

  g_clear_weak_pointer (&self->canvas);
  g_ptr_array_unref (self->names);
  g_ptr_array_unref (self->texts);
  g_ptr_array_unref (self->layouts);
  hs_pin_values_clear (&self->values);
  G_OBJECT_CLASS (hs_pins_parent_class)->finalize (object);
}

static void
hs_pins_class_init (HsPinsClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->finalize = finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = snapshot;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "pins");
  g_object_class_install_property (object_class, 1,
                                   g_param_spec_boxed ("names", NULL, NULL, G_TYPE_STRV,
                                                       G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
}

static void
hs_pins_init (HsPins *self)
{
  self->names = g_ptr_array_new_with_free_func (g_free);
  self->texts = g_ptr_array_new_with_free_func (g_free);
  self->layouts = g_ptr_array_new_with_free_func (g_object_unref);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Pinned attributes"), -1);
}
