#include "app/region-table.h"

#include "analysis/stops.h"
#include "app/painter.h"

#define DIGITS 4
#define PADDING 6
#define GAP 8
#define NAME_CHARACTERS 10
#define FIRST_TAB 14 /* in digits, like the next */
#define COLUMN 10

static const GdkRGBA line_color = { 1, 1, 1, 1 };
static const GdkRGBA edge_color = { 0, 0, 0, 0.7f };
static const GdkRGBA text_color = { 0.92f, 0.92f, 0.92f, 1 };
static const GdkRGBA background = { 0.1f, 0.1f, 0.1f, 0.94f };

/* Whole numbers are often identifiers, which rounding would change. */
static HsNumberText
value_text (double value)
{
  return fabs (value) < 1e10 && (value == floor (value) || fabs (value) >= 1000)
             ? hs_number_rounded (value, 0)
             : hs_number_significant (value, DIGITS);
}

static HsNumberText
stops_text (double value)
{
  return hs_stops_text (hs_stops_from_linear (value), 2);
}

static void
add_row (GString *text, const char *name, const HsStatistics *statistics,
         HsNumberText (*format) (double))
{
  if (statistics->n_finite == 0)
    g_string_append_printf (text, "\n%s\t–\t–\t–", name);
  else
    g_string_append_printf (text, "\n%s\t%s\t%s\t%s", name, format (statistics->min).text,
                            format (statistics->mean).text, format (statistics->max).text);
}

static void
add_table (GString *text, const HsRegionStatistics *statistics, const HsPicture *picture,
           const HsInputColor *color)
{
  g_string_append_printf (text, "\n\t%s\t%s\t%s", _ ("min"), _ ("mean"), _ ("max"));
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (picture->stored[slot] >= 0)
      {
        const char *channel = picture->frame->channels[picture->stored[slot]].name;
        g_autofree char *name = hs_text_printable (
            strrchr (channel, '.') != NULL ? strrchr (channel, '.') + 1 : channel);

        add_row (text, hs_text_shorten (name, NAME_CHARACTERS), &statistics->channels[slot],
                 value_text);
      }
  if (hs_picture_is_light (picture, color))
    add_row (text, _ ("stops"), &statistics->luminance, stops_text);
}

static void
add_notes (GString *text, const HsRegionStatistics *statistics)
{
  const unsigned long n_faulty = statistics->n_not_finite;
  const unsigned long n_missing =
      (uint64_t) (hs_box_width (statistics->box) * hs_box_height (statistics->box))
      - statistics->n_pixels;

  if (n_faulty > 0)
    g_string_append_printf (g_string_append_c (text, '\n'),
                            ngettext ("Without NaN or infinity in %lu pixel",
                                      "Without NaN or infinity in %lu pixels", n_faulty),
                            n_faulty);
  if (statistics->row_step == 1 && n_missing > 0)
    g_string_append_printf (
        g_string_append_c (text, '\n'),
        ngettext ("Without %lu missing pixel", "Without %lu missing pixels", n_missing), n_missing);
}

char *
hs_region_describe (const HsRegion *region, const HsScene *scene, HsEye eye)
{
  const HsRegionStatistics *statistics = hs_region_statistics (region, eye);
  GString *text = g_string_new (NULL);

  if (scene->kind != HS_PAIR_NONE)
    g_string_append_printf (text, "%s  ", hs_side_name (scene->kind, scene->sources[eye]));
  if (statistics == NULL)
    return g_string_free (g_string_append (text, _ ("no picture")), FALSE);
  if (hs_box_is_empty (statistics->box))
    return g_string_free (g_string_append (text, _ ("no pixels in the region")), FALSE);

  const HsBox box = statistics->box;
  g_string_append_printf (text, _ ("%d × %d at (%d, %d)"), (int) hs_box_width (box),
                          (int) hs_box_height (box), box.x_min, box.y_min);
  if (statistics->row_step > 1)
    g_string_append_printf (g_string_append (text, " · "), _ ("1 row in %d"), statistics->row_step);
  add_table (text, statistics, scene->sides[eye].picture, &scene->panes[eye].color);
  add_notes (text, statistics);
  return g_string_free (text, FALSE);
}

/* Each line is a node of its own, so that GTK blends only those pixels into each new frame. */
static void
draw_edge (const HsPainter *painter, HsPoint from, HsPoint to, const GdkRGBA *color, double outset)
{
  const double length = hypot (to.x - from.x, to.y - from.y), width = painter->scale;
  const HsPoint along = { (to.x - from.x) / length, (to.y - from.y) / length };
  /* Only the stretch near the pane, since cairo's coordinates overflow at eight million. */
  const double middle = (painter->area.width / 2.0 - from.x) * along.x
                        + (painter->area.height / 2.0 - from.y) * along.y;
  const double reach = painter->area.width + painter->area.height;
  const double first = fmax (-outset, middle - reach),
               last = fmin (length + outset, middle + reach);
  const HsPoint start = { from.x + along.x * first, from.y + along.y * first };

  if (!(first < last) || hypot (start.x, start.y) > 4 * reach)
    return;
  gtk_snapshot_save (painter->snapshot);
  hs_painter_move (painter, start.x, start.y);
  gtk_snapshot_rotate (painter->snapshot, (float) (atan2 (along.y, along.x) * 180 / G_PI));
  gtk_snapshot_append_color (
      painter->snapshot, color,
      &GRAPHENE_RECT_INIT (0, (float) -outset, (float) (last - first), (float) width));
  gtk_snapshot_restore (painter->snapshot);
}

/* A light line in a dark one, both just outside the box. */
static void
draw_outline (const HsPainter *painter, const HsAffine *to_pane, HsBox box)
{
  static const uint32_t clockwise[] = { 0, 1, 3, 2 }, mirrored[] = { 0, 2, 3, 1 };
  const uint32_t *order =
      to_pane->xx * to_pane->yy > to_pane->xy * to_pane->yx ? clockwise : mirrored;
  HsPoint corners[4];

  for (size_t i = 0; i < 4; i++)
    corners[i] = hs_affine_apply (to_pane, hs_rect_corner (hs_rect_from_box (box), order[i]));
  /* Upright lines lie on whole device pixels, unless the region would then vanish. */
  if (to_pane->xy == 0
      && fmin (fabs (corners[2].x - corners[0].x), fabs (corners[2].y - corners[0].y)) >= 1)
    for (size_t i = 0; i < 4; i++)
      corners[i] = (HsPoint){ ceil (corners[i].x - 0.5), ceil (corners[i].y - 0.5) };
  for (size_t i = 0; i < 4; i++)
    {
      draw_edge (painter, corners[i], corners[(i + 1) % 4], &edge_color, 2 * painter->scale);
      draw_edge (painter, corners[i], corners[(i + 1) % 4], &line_color, painter->scale);
    }
}

/* The columns are fixed, so that the table stays still while the numbers change. */
static PangoLayout *
lay_out (GtkWidget *widget, const char *text)
{
  PangoLayout *layout = gtk_widget_create_pango_layout (widget, "0");
  PangoTabArray *tabs = pango_tab_array_new (3, FALSE);
  int digit;

  pango_layout_get_size (layout, &digit, NULL);
  for (int i = 0; i < 3; i++)
    pango_tab_array_set_tab (tabs, i, PANGO_TAB_RIGHT, (FIRST_TAB + i * COLUMN) * digit);
  pango_layout_set_tabs (layout, tabs);
  pango_tab_array_free (tabs);
  pango_layout_set_text (layout, text, -1);
  return layout;
}

/* Beside @region, below it or above it, wherever there is room; else in its top left corner. */
static HsPoint
find_place (HsRect region, HsPoint size, HsPoint room, double gap)
{
  HsPoint place = { region.left + gap, region.top + gap };

  if (region.right + gap + size.x <= room.x)
    place = (HsPoint){ region.right + gap, region.top };
  else if (region.left - gap - size.x >= 0)
    place = (HsPoint){ region.left - gap - size.x, region.top };
  else if (region.bottom + gap + size.y <= room.y)
    place = (HsPoint){ region.left, region.bottom + gap };
  else if (region.top - gap - size.y >= 0)
    place = (HsPoint){ region.left, region.top - gap - size.y };
  return place;
}

static void
draw_table (GtkWidget *widget, GtkSnapshot *snapshot, const HsPane *pane, HsBox box,
            int32_t clearance, const char *text, const HsCrowd *crowd)
{
  /* The region itself is in the way of its own table only. */
  HsCrowd around = *crowd;
  const HsPainter painter = hs_painter_begin_among (widget, snapshot, pane->area, &around);
  g_autoptr (PangoLayout) layout = lay_out (widget, text);
  const HsRect own = hs_affine_bounds (&pane->transform, hs_rect_from_box (box));
  const HsPoint middle = { (own.left + own.right) / 2, (own.top + own.bottom) / 2 };
  const double reach = clearance * painter.scale / 2;
  const HsRect taken = { fmin (own.left, middle.x - reach), fmin (own.top, middle.y - reach),
                         fmax (own.right, middle.x + reach), fmax (own.bottom, middle.y + reach) };
  int width, height;

  pango_layout_get_pixel_size (layout, &width, &height);
  const HsPoint size = { (width + 2 * PADDING) * painter.scale,
                         (height + PADDING) * painter.scale };
  const HsPoint wanted = find_place (taken, size, (HsPoint){ pane->area.width, pane->area.height },
                                     GAP * painter.scale);

  hs_crowd_take (&around, (HsRect){ pane->area.x + taken.left, pane->area.y + taken.top,
                                    pane->area.x + taken.right, pane->area.y + taken.bottom });

  const HsPoint place = hs_painter_claim (&painter, wanted, size);
  hs_painter_move (&painter, place.x, place.y);
  gtk_snapshot_append_color (snapshot, &background,
                             &GRAPHENE_RECT_INIT (0, 0, (float) size.x, (float) size.y));
  gtk_snapshot_scale (snapshot, (float) painter.scale, (float) painter.scale);
  hs_painter_move (&painter, PADDING, PADDING / 2.0);
  gtk_snapshot_append_layout (snapshot, layout, &text_color);
  hs_painter_end (&painter);
}

static gboolean
lie_apart (const HsScene *scene)
{
  return scene->n_panes == HS_N_EYES && hs_mix_kind (scene->mixing.mode) == HS_MIX_APART;
}

/* A side that is turned against the first has a larger box, which holds the region's corners. */
static gboolean
has_own_outline (const HsRegion *region, const HsScene *scene, HsEye eye)
{
  const HsAffine *own = &scene->panes[eye].transform;
  const HsAffine from_first =
      hs_affine_multiply (hs_affine_invert (own), scene->panes[scene->first].transform);
  const HsBox box = hs_region_box (region, scene, scene->first);
  const HsRect top =
      hs_affine_bounds (&from_first, (HsRect){ 0, 0, (double) hs_box_width (box), 0 });
  const HsRect edge =
      hs_affine_bounds (&from_first, (HsRect){ 0, 0, 0, (double) hs_box_height (box) });

  return eye == scene->first || lie_apart (scene)
         || fmin (top.right - top.left, top.bottom - top.top) >= 1
         || fmin (edge.right - edge.left, edge.bottom - edge.top) >= 1;
}

void
hs_region_draw_outline (const HsRegion *region, GtkWidget *widget, GtkSnapshot *snapshot,
                        const HsScene *scene)
{
  if (!hs_region_is_set (region) || scene->n_panes == 0)
    return;
  for (HsEye eye = scene->first; eye < scene->first + scene->n_panes; eye++)
    {
      if (!has_own_outline (region, scene, eye))
        continue;

      const HsPane *pane = &scene->panes[eye];
      const HsPainter painter = hs_painter_begin (widget, snapshot, pane->area, pane->area);

      draw_outline (&painter, &pane->transform, hs_region_box (region, scene, eye));
      hs_painter_end (&painter);
    }
}

void
hs_region_draw (const HsRegion *region, GtkWidget *widget, GtkSnapshot *snapshot,
                const HsScene *scene, int32_t clearance, const HsCrowd *crowd)
{
  if (!hs_region_is_set (region) || scene->n_panes == 0)
    {
      gtk_accessible_reset_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION);
      return;
    }

  g_autofree char *left = hs_region_describe (region, scene, HS_EYE_LEFT);
  g_autofree char *right =
      scene->kind != HS_PAIR_NONE ? hs_region_describe (region, scene, HS_EYE_RIGHT) : NULL;
  g_autofree char *both = g_strconcat (left, right != NULL ? "\n\n" : NULL, right, NULL);
  const gboolean apart = lie_apart (scene);

  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  both, -1);
  hs_region_draw_outline (region, widget, snapshot, scene);
  for (HsEye eye = scene->first; eye < scene->first + (apart ? HS_N_EYES : 1); eye++)
    draw_table (widget, snapshot, &scene->panes[eye], hs_region_box (region, scene, eye), clearance,
                !apart               ? both
                : eye == HS_EYE_LEFT ? left
                                     : right,
                crowd);
}
