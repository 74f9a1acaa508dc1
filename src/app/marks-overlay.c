#include "app/marks-overlay.h"

#include "analysis/marks.h"
#include "render/marks.h"

#define GAP 2.0
#define MID_GREY 0.18

static const cairo_user_data_key_t owned;
static const GdkRGBA plain_color = { 0.92f, 0.92f, 0.92f, 1 };

void
hs_marks_overlay_draw (const HsPainter *painter, const HsPane *pane, const HsMarks *marks)
{
  const int32_t width = pane->area.width, height = pane->area.height;
  const size_t stride = (size_t) width * sizeof (uint32_t);
  HsBuffer *buffer = marks != NULL && hs_marks_are_visible (marks)
                         ? hs_buffer_new (stride * (size_t) height, NULL)
                         : NULL;

  if (buffer == NULL)
    return;
  memset (buffer->data, 0, stride * (size_t) height);
  hs_marks_draw (marks, pane, (int32_t) painter->scale, (void *) buffer->data);

  cairo_surface_t *image = cairo_image_surface_create_for_data (buffer->data, CAIRO_FORMAT_ARGB32,
                                                                width, height, (int) stride);
  cairo_t *cr = gtk_snapshot_append_cairo (
      painter->snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  /* Cairo would copy an image that died before the node. */
  cairo_surface_set_user_data (image, &owned, buffer, (cairo_destroy_func_t) hs_buffer_free);
  cairo_surface_set_user_data (cairo_get_target (cr), &owned, image,
                               (cairo_destroy_func_t) cairo_surface_destroy);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_destroy (cr);
}

static char *
describe_clipping (const HsMarks *marks)
{
  const uint64_t count = marks->counts[HS_MARK_CLIPPED];
  const double percent = 100.0 * (double) count / (double) MAX (marks->n_pixels, 1);
  const unsigned long pixels = (unsigned long) count;

  if (count == 0 && marks->top > MID_GREY)
    return g_strdup_printf (_ ("No clipping found, up to +%s stops"),
                            hs_number_rounded (log2 (marks->top / MID_GREY), 1).text);
  if (count == 0)
    return g_strdup (marks->by_sensor ? _ ("Sensor not clipped") : _ ("No clipping found"));

  g_autofree char *share =
      percent < 0.01
          ? g_strdup_printf (ngettext ("%lu pixel", "%lu pixels", pixels), pixels)
          : g_strdup_printf ("%s %%", hs_number_rounded (percent, percent < 1 ? 2 : 1).text);
  if (marks->by_sensor)
    return g_strdup_printf (_ ("Sensor clipped: %s"), share);
  return g_strdup_printf (_ ("Clipped at +%s stops: %s"),
                          hs_number_rounded (log2 (marks->clip_level / MID_GREY), 1).text, share);
}

static char *
describe_peaking (double sensitivity)
{
  static const char *const titles[] = {
    N_ ("Focus peaking: lowest"), N_ ("Focus peaking: low"),     N_ ("Focus peaking: medium"),
    N_ ("Focus peaking: high"),   N_ ("Focus peaking: highest"),
  };
  return g_strdup (_ (titles[lround (sensitivity * (double) (G_N_ELEMENTS (titles) - 1))]));
}

static float
lowest_value (const HsMarks *marks)
{
  float lowest = 0;

  for (guint i = 0; i < marks->fault_stops->len; i++)
    if (g_array_index (marks->fault_stops, HsFaultStop, i).kind == HS_MARK_NEGATIVE)
      lowest = MIN (lowest, g_array_index (marks->fault_stops, HsFaultStop, i).lowest);
  return lowest;
}

static char *
describe_faults (const HsMarks *marks, HsMarkKind kind)
{
  const uint64_t *counts = marks->counts;
  const unsigned long count = (unsigned long) counts[kind];

  if (kind == HS_MARK_NAN && counts[HS_MARK_NAN] + counts[HS_MARK_INFINITE] == 0)
    return g_strdup (counts[HS_MARK_NEGATIVE] > 0 || marks->masks[HS_MARK_NEGATIVE] == NULL
                         ? _ ("No NaN or infinite pixels")
                         : _ ("No NaN, infinite or negative pixels"));
  if (count == 0)
    return g_strdup ("");
  if (kind == HS_MARK_NAN)
    return g_strdup_printf (ngettext ("%lu NaN pixel", "%lu NaN pixels", count), count);
  if (kind == HS_MARK_INFINITE)
    return g_strdup_printf (ngettext ("%lu infinite pixel", "%lu infinite pixels", count), count);
  return g_strdup_printf (
      ngettext ("%lu negative pixel, at −%s", "%lu negative pixels, down to −%s", count), count,
      hs_number_significant (-lowest_value (marks), 2).text);
}

char *
hs_marks_legend (const HsScene *scene, HsEye eye, const HsViewOptions *options, HsMarkKind kind)
{
  const HsMarks *marks = scene->marks[eye];
  const gboolean sharp = kind == HS_MARK_SHARP, fault = kind >= HS_MARK_NEGATIVE;
  const gboolean foremost = eye == hs_scene_foremost (scene);

  if (scene->panes[eye].picture == NULL
      || !(fault   ? options->faults
           : sharp ? options->peaking
                   : options->clipping))
    return g_strdup ("");
  if (fault && marks == NULL)
    return g_strdup (kind == HS_MARK_NAN ? _ ("Faulty pixels…") : "");
  if (fault)
    return describe_faults (marks, kind);
  if (scene->mixing.mode == HS_STEREO_DIFFERENCE)
    return g_strdup (!foremost ? ""
                     : sharp   ? _ ("No focus peaking on a difference")
                               : _ ("No clipping warning on a difference"));
  if (marks == NULL)
    return g_strdup (sharp ? _ ("Focus peaking…") : _ ("Clipping…"));
  if (marks->masks[kind] == NULL)
    return g_strdup (sharp ? _ ("No focus peaking on data") : _ ("No clipping warning on data"));
  return sharp ? describe_peaking (options->peaking_sensitivity) : describe_clipping (marks);
}

/* Paler than the marks, to be legible over a bright picture. */
static float
paled (uint32_t channel)
{
  return 0.3f + 0.7f * (float) (channel & 255) / 255;
}

/* A line in the colour of its marks is the key to them. */
static GdkRGBA
color_of (const HsMarks *marks, HsMarkKind kind)
{
  const uint32_t color = hs_mark_color (kind);
  const gboolean marked =
      marks != NULL
      && (kind == HS_MARK_SHARP ? marks->masks[kind] != NULL : marks->counts[kind] > 0);

  return marked ? (GdkRGBA){ paled (color >> 16), paled (color >> 8), paled (color), 1 }
                : plain_color;
}

void
hs_marks_overlay_draw_legend (const HsPainter *painter, const HsScene *scene, HsEye eye,
                              const HsViewOptions *options, HsPoint anchor, HsPoint corner)
{
  for (HsMarkKind kind = 0; kind < HS_N_MARK_KINDS; kind++)
    {
      g_autofree char *text = hs_marks_legend (scene, eye, options, kind);
      const GdkRGBA color = color_of (scene->marks[eye], kind);
      const double height = hs_painter_label (painter, text, &color, anchor, corner);

      if (height > 0)
        anchor.y += (height + GAP * painter->scale) * (corner.y > 0 ? -1 : 1);
    }
}
