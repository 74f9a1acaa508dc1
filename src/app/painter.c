#include "app/painter.h"

#define LABEL_PADDING 3.0
#define CROWD_GAP 2.0

static const GdkRGBA label_background = { 0.1f, 0.1f, 0.1f, 0.9f };

HsPainter
hs_painter_begin (GtkWidget *widget, GtkSnapshot *snapshot, HsPaneArea area, HsPaneArea clip)
{
  const HsPainter self = { widget, snapshot, area, gtk_widget_get_scale_factor (widget) };

  gtk_snapshot_save (snapshot);
  gtk_snapshot_scale (snapshot, (float) (1 / self.scale), (float) (1 / self.scale));
  gtk_snapshot_push_clip (snapshot, &GRAPHENE_RECT_INIT ((float) clip.x, (float) clip.y,
                                                         (float) clip.width, (float) clip.height));
  hs_painter_move (&self, area.x, area.y);
  return self;
}

HsPainter
hs_painter_begin_among (GtkWidget *widget, GtkSnapshot *snapshot, HsPaneArea area, HsCrowd *crowd)
{
  HsPainter self = hs_painter_begin (widget, snapshot, area, area);

  self.crowd = crowd;
  return self;
}

void
hs_painter_end (const HsPainter *self)
{
  gtk_snapshot_pop (self->snapshot);
  gtk_snapshot_restore (self->snapshot);
}

void
hs_painter_move (const HsPainter *self, double x, double y)
{
  gtk_snapshot_translate (self->snapshot, &GRAPHENE_POINT_INIT ((float) x, (float) y));
}

HsPoint
hs_painter_claim (const HsPainter *self, HsPoint wanted, HsPoint size)
{
  const HsPaneArea area = self->area;
  const HsRect room = { area.x, area.y, area.x + area.width, area.y + area.height };
  const double left = area.x + round (fmax (fmin (wanted.x, area.width - size.x), 0));
  const double top = area.y + round (fmax (fmin (wanted.y, area.height - size.y), 0));
  HsRect place = { left, top, left + size.x, top + size.y };

  if (self->crowd != NULL)
    {
      hs_crowd_find_room (self->crowd, room, CROWD_GAP * self->scale, &place);
      hs_crowd_take (self->crowd, place);
    }
  return (HsPoint){ place.left - area.x, place.top - area.y };
}

double
hs_painter_label (const HsPainter *self, const char *text, const GdkRGBA *color, HsPoint anchor,
                  HsPoint align)
{
  if (text[0] == '\0')
    return 0;

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (self->widget, text);
  GtkSnapshot *snapshot = self->snapshot;
  PangoRectangle extents;

  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_width (layout, pango_units_from_double (MAX (
                                      self->area.width / self->scale - 2 * LABEL_PADDING, 64)));
  pango_layout_get_pixel_extents (layout, NULL, &extents);
  const double width = (extents.width + 2 * LABEL_PADDING) * self->scale;
  const double height = extents.height * self->scale;
  const HsPoint place =
      hs_painter_claim (self, (HsPoint){ anchor.x - align.x * width, anchor.y - align.y * height },
                        (HsPoint){ width, height });

  gtk_snapshot_save (snapshot);
  hs_painter_move (self, place.x, place.y);
  gtk_snapshot_append_color (snapshot, &label_background,
                             &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  gtk_snapshot_scale (snapshot, (float) self->scale, (float) self->scale);
  hs_painter_move (self, LABEL_PADDING - extents.x, 0);
  gtk_snapshot_append_layout (snapshot, layout, color);
  gtk_snapshot_restore (snapshot);
  return height;
}
