#include "app/false-color.h"

#include "analysis/stops.h"
#include "render/shading.h"

#define MARGIN 8.0f
#define CELL_WIDTH 34.0f
#define CELL_HEIGHT 18.0f
#define BORDER 2.0f

static const GdkRGBA border_color = { 0.1f, 0.1f, 0.1f, 1 };
static const GdkRGBA dark_ink = { 0, 0, 0, 1 };
static const GdkRGBA light_ink = { 1, 1, 1, 1 };

/* How many of the sides that are drawn have a picture that is, or is not, in false colour. */
static size_t
count_sides (const HsScene *scene, const HsViewOptions *options, gboolean colored)
{
  HsAppearance appearance = hs_view_options_appearance (options);
  size_t count = 0;

  appearance.mixing = scene->mixing;
  for (size_t i = scene->first; i < scene->first + scene->n_panes; i++)
    count += scene->panes[i].picture != NULL
             && hs_shading_new (&scene->panes[i], &appearance).false_color == colored;
  return count;
}

char *
hs_false_color_describe (const HsScene *scene, const HsViewOptions *options)
{
  if (!options->false_color || scene->n_panes == 0)
    return g_strdup ("");
  if (hs_mix_kind (scene->mixing.mode) >= HS_MIX_LIGHT)
    return g_strdup (_ ("No false colour where the sides are mixed"));
  if (count_sides (scene, options, TRUE) == 0)
    return g_strdup (options->channels == HS_CHANNELS_ALPHA
                         ? _ ("No false colour for alpha")
                         : _ ("No false colour: these values are not light"));
  if (count_sides (scene, options, FALSE) > 0)
    return g_strdup (_ ("False colour on one side: the other’s values are not light"));
  /* xgettext:no-c-format */
  return g_strdup (_ ("False colour: stops from 18 % grey, before exposure and look"));
}

static void
draw_cell (GtkSnapshot *snapshot, PangoLayout *layout, int32_t band, float height)
{
  const uint32_t rgb = hs_band_colors[band];
  const GdkRGBA color = { (float) (rgb >> 16) / 255, (float) (rgb >> 8 & 0xff) / 255,
                          (float) (rgb & 0xff) / 255, 1 };
  const gboolean light = 0.3f * color.red + 0.6f * color.green + 0.1f * color.blue > 0.49f;
  const char *beyond = band == 0 ? "≤" : band == HS_N_BANDS - 1 ? "≥" : "";
  g_autofree char *label = g_strconcat (beyond, hs_stops_text (band - HS_BAND_REACH, 0).text, NULL);
  int text_width, text_height;

  pango_layout_set_text (layout, label, -1);
  pango_layout_get_pixel_size (layout, &text_width, &text_height);
  gtk_snapshot_append_color (snapshot, &color, &GRAPHENE_RECT_INIT (0, 0, CELL_WIDTH, height));
  /* Where the canvas is low, every other label keeps clear of the next. */
  if (height < 0.75f * (float) text_height && (band - HS_BAND_REACH) % 2 != 0)
    return;
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot,
                          &GRAPHENE_POINT_INIT (roundf ((CELL_WIDTH - (float) text_width) / 2),
                                                roundf ((height - (float) text_height) / 2)));
  gtk_snapshot_append_layout (snapshot, layout, light ? &dark_ink : &light_ink);
  gtk_snapshot_restore (snapshot);
}

void
hs_false_color_draw_legend (GtkWidget *widget, GtkSnapshot *snapshot, const HsScene *scene,
                            const HsViewOptions *options, HsCrowd *crowd)
{
  if (!options->false_color || count_sides (scene, options, TRUE) == 0)
    return;

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
  const float room = (float) gtk_widget_get_height (widget);
  const float cell = fmaxf (fminf (floorf ((room - 2 * MARGIN) / HS_N_BANDS), CELL_HEIGHT), 1);
  const float left = (float) gtk_widget_get_width (widget) - MARGIN - CELL_WIDTH;
  const float top = floorf ((room - HS_N_BANDS * cell) / 2);
  const double scale = gtk_widget_get_scale_factor (widget);

  hs_crowd_take (crowd, (HsRect){ (left - BORDER) * scale, (top - BORDER) * scale,
                                  (left + CELL_WIDTH + BORDER) * scale,
                                  (top + HS_N_BANDS * cell + BORDER) * scale });
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (left, top));
  gtk_snapshot_append_color (snapshot, &border_color,
                             &GRAPHENE_RECT_INIT (-BORDER, -BORDER, CELL_WIDTH + 2 * BORDER,
                                                  HS_N_BANDS * cell + 2 * BORDER));
  for (int32_t band = HS_N_BANDS; band-- > 0;)
    {
      draw_cell (snapshot, layout, band, cell);
      gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (0, cell));
    }
  gtk_snapshot_restore (snapshot);
}
