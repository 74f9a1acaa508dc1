#include "app/scopes-plot.h"

#include "analysis/difference.h"

#include <math.h>

#define BAR_AMPLITUDE 0.75

typedef struct
{
  double red, green, blue;
} Ink;

static const Ink paper = { 0.06, 0.06, 0.06 }, rule = { 0.21, 0.21, 0.21 },
                 strong_rule = { 0.42, 0.42, 0.42 }, quiet = { 0.66, 0.66, 0.66 },
                 bright = { 0.93, 0.93, 0.93 }, skin = { 0.85, 0.62, 0.45 };

typedef struct
{
  cairo_t *cr;
  PangoLayout *text;
  HsScopeScale scale;
  int32_t line; /* the height of a label */
} Pen;

static void
dip (const Pen *pen, Ink ink)
{
  cairo_set_source_rgb (pen->cr, ink.red, ink.green, ink.blue);
}

static void
fill (const Pen *pen, Ink ink, HsPaneArea area)
{
  dip (pen, ink);
  cairo_rectangle (pen->cr, area.x, area.y, area.width, area.height);
  cairo_fill (pen->cr);
}

/* @align says which point of the text lies at @anchor: 0, 0 for its top left. */
static void
label (const Pen *pen, Ink ink, const char *text, HsPoint anchor, HsPoint align)
{
  int width, height;

  pango_layout_set_text (pen->text, text, -1);
  pango_layout_get_pixel_size (pen->text, &width, &height);
  dip (pen, ink);
  cairo_move_to (pen->cr, round (anchor.x - align.x * width), round (anchor.y - align.y * height));
  pango_cairo_show_layout (pen->cr, pen->text);
  cairo_new_path (pen->cr);
}

/* Both scales have 20 marks: of a stop, or of 5 %. */
enum
{
  N_MARKS = 2 * HS_SCOPE_MAX_STOPS
};

/* Every how many marks there is room for @needed pixels. The middle is always among them. */
static int32_t
marks_between (int32_t length, int32_t needed, HsScopeScale scale)
{
  static const int32_t steps[] = { 1, 2, 5 };

  for (size_t i = scale == HS_SCOPE_DISPLAY; i < G_N_ELEMENTS (steps); i++)
    if (length * steps[i] >= needed * N_MARKS)
      return steps[i];
  return N_MARKS / 2;
}

static HsNumberText
mark_text (HsScopeScale scale, int32_t mark)
{
  const int32_t stops = mark - HS_SCOPE_MAX_STOPS;
  HsNumberText result;

  g_snprintf (result.text, sizeof result.text, "%s%d",
              scale == HS_SCOPE_DISPLAY || stops == 0 ? ""
              : stops > 0                             ? "+"
                                                      : "−",
              scale == HS_SCOPE_DISPLAY ? mark * 100 / N_MARKS : ABS (stops));
  return result;
}

static gboolean
is_grey (const Pen *pen, int32_t mark)
{
  return pen->scale == HS_SCOPE_STOPS && mark == HS_SCOPE_MAX_STOPS;
}

static int32_t
mark_offset (int32_t mark, int32_t length)
{
  return (int32_t) lround ((double) mark * (length - 1) / N_MARKS);
}

static void
draw_waveform_scale (const Pen *pen, const HsScopePlot *plot)
{
  const HsPaneArea area = plot->trace;
  const int32_t step = marks_between (area.height, pen->line + 2, pen->scale);

  for (int32_t mark = 0; mark <= N_MARKS; mark += step)
    {
      const int32_t y = area.y + area.height - 1 - mark_offset (mark, area.height);

      fill (pen, is_grey (pen, mark) ? strong_rule : rule,
            (HsPaneArea){ area.x - 2, y, area.width + 2, 1 });
      label (pen, is_grey (pen, mark) ? bright : quiet, mark_text (pen->scale, mark).text,
             (HsPoint){ area.x - 4, y + 0.5 }, (HsPoint){ 1, 0.5 });
    }
  for (int32_t lane = 1; plot->kind == HS_SCOPE_PARADE && lane < 3; lane++)
    fill (pen, strong_rule, (HsPaneArea){ area.x + lane * area.width / 3, area.y, 1, area.height });
}

static void
draw_trace (const Pen *pen, HsPaneArea area, cairo_surface_t *trace)
{
  cairo_save (pen->cr);
  cairo_rectangle (pen->cr, area.x, area.y, area.width, area.height);
  cairo_translate (pen->cr, area.x, area.y);
  /* A narrow picture has fewer columns than the plot. */
  cairo_scale (pen->cr, (double) area.width / MAX (cairo_image_surface_get_width (trace), 1), 1);
  cairo_set_source_surface (pen->cr, trace, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (pen->cr), CAIRO_FILTER_NEAREST);
  cairo_fill (pen->cr);
  cairo_restore (pen->cr);
}

/* The share of pixels at a histogram's top, in per cent: a round number. The end bins do not count,
 * since a black border would flatten all else. */
static double
find_top (const HsScope *scope, uint64_t n_pixels)
{
  static const double tops[] = { 2, 4, 6, 8, 10, 14, 20, 30, 40, 60, 80 };
  uint32_t most = 0;

  for (int32_t lane = 0; lane < scope->n_lanes; lane++)
    for (int32_t bin = 1; bin < scope->width - 1; bin++)
      most = MAX (most, *hs_scope_cell (scope, lane, bin, 0));
  for (size_t i = 0; most > 0 && i < G_N_ELEMENTS (tops); i++)
    if (100.0 * most <= tops[i] * (double) n_pixels)
      return tops[i];
  return 100;
}

static void
draw_histogram_scales (const Pen *pen, HsPaneArea area, double top)
{
  const int32_t step = marks_between (area.width, 2 * pen->line, pen->scale);

  for (int32_t mark = 0; mark <= N_MARKS; mark += step)
    {
      const int32_t x = area.x + mark_offset (mark, area.width);

      fill (pen, is_grey (pen, mark) ? strong_rule : rule,
            (HsPaneArea){ x, area.y, 1, area.height + 2 });
      label (pen, is_grey (pen, mark) ? bright : quiet, mark_text (pen->scale, mark).text,
             (HsPoint){ x + 0.5, area.y + area.height + 2 }, (HsPoint){ 0.5, 0 });
    }
  for (int32_t half = 0; half < 2; half++)
    {
      const int32_t y = area.y + half * area.height / 2;
      g_autofree char *text = g_strconcat (hs_number_rounded (top / (half + 1), 1).text, "%", NULL);

      fill (pen, rule, (HsPaneArea){ area.x - 2, y, area.width + 2, 1 });
      label (pen, quiet, text, (HsPoint){ area.x - 4, y + 0.5 }, (HsPoint){ 1, 0.5 });
    }
}

/* A bin that holds anything is a pixel high at least. */
static int32_t
bar_height (uint32_t count, double count_at_top, int32_t height)
{
  return (int32_t) ceil (fmin (count / count_at_top, 1) * height);
}

static void
draw_histogram (const Pen *pen, HsPaneArea area, const HsScope *scope, uint64_t n_pixels)
{
  static const Ink inks[] = { { 0.56, 0.04, 0.02 }, { 0.02, 0.46, 0.04 }, { 0, 0.08, 0.56 } };
  const double top = find_top (scope, n_pixels);
  const double count_at_top = top / 100 * (double) MAX (n_pixels, 1);
  const double bins_a_pixel = (scope->width - 1.0) / (area.width - 1);

  draw_histogram_scales (pen, area, top);
  cairo_save (pen->cr);
  for (int32_t lane = 0; lane < scope->n_lanes; lane++)
    {
      const gboolean outline = lane == HS_SCOPE_LUMINANCE;

      for (int32_t x = 0, before = 0; x < area.width; x++)
        {
          /* A column that covers several bins shows the tallest, so that none is lost. */
          const int32_t first = (int32_t) lround (x * bins_a_pixel);
          const int32_t end = MIN ((int32_t) lround ((x + 1) * bins_a_pixel), scope->width);
          uint32_t count = *hs_scope_cell (scope, lane, first, 0);

          for (int32_t bin = first + 1; bin < end; bin++)
            count = MAX (count, *hs_scope_cell (scope, lane, bin, 0));

          const int32_t height = bar_height (count, count_at_top, area.height);
          const int32_t high = outline ? MAX (height, before) : height;
          const int32_t low = outline ? MAX (MIN (height, before) - 1, 0) : 0;
          cairo_rectangle (pen->cr, area.x + x, area.y + area.height - high, 1, high - low);
          before = height;
        }
      cairo_set_operator (pen->cr, outline ? CAIRO_OPERATOR_OVER : CAIRO_OPERATOR_ADD);
      dip (pen, outline ? bright : inks[lane]);
      cairo_fill (pen->cr);
    }
  cairo_restore (pen->cr);
}

static HsPoint
place_chroma (HsPaneArea area, HsChroma chroma)
{
  const double radius = (area.width - 1) / 2.0;
  return (HsPoint){ area.x + 0.5 + radius * (1 + chroma.blue),
                    area.y + 0.5 + radius * (1 - chroma.red) };
}

static void
draw_rings (const Pen *pen, HsPaneArea area)
{
  const double limit = hs_scope_chroma_limit (pen->scale);
  const double step = pen->scale == HS_SCOPE_STOPS ? 1 : 0.2;
  const HsPoint center = place_chroma (area, (HsChroma){ 0, 0 });

  fill (pen, rule, (HsPaneArea){ area.x, area.y + area.height / 2, area.width, 1 });
  fill (pen, rule, (HsPaneArea){ area.x + area.width / 2, area.y, 1, area.height });
  for (int32_t ring = 1; ring <= 3; ring++)
    {
      const double radius = ring * step / limit * (area.width - 1) / 2;

      dip (pen, rule);
      cairo_arc (pen->cr, center.x, center.y, radius, 0, 2 * G_PI);
      cairo_stroke (pen->cr);
      /* No target lies on the way down to the right. */
      label (pen, quiet,
             hs_number_rounded (ring * (pen->scale == HS_SCOPE_STOPS ? step : 100 * step), 0).text,
             (HsPoint){ center.x + radius * G_SQRT2 / 2, center.y + radius * G_SQRT2 / 2 },
             (HsPoint){ 0.5, 0.5 });
    }
}

static void
draw_targets (const Pen *pen, HsPaneArea area)
{
  /* Translators: red, yellow, green, cyan, blue and magenta, as a vectorscope labels them. */
  static const char *const names[] = {
    N_ ("R"), N_ ("Yl"), N_ ("G"), N_ ("Cy"), N_ ("B"), N_ ("Mg")
  };
  const double reach = MAX (area.width / 64, 3);

  for (uint32_t i = 0; i < HS_N_SCOPE_TARGETS; i++)
    {
      const HsPoint bar = place_chroma (area, hs_scope_target (pen->scale, i, BAR_AMPLITUDE));
      const HsPoint full = place_chroma (area, hs_scope_target (pen->scale, i, 1));
      const gboolean above = hs_scope_target (pen->scale, i, 1).red > 0;

      dip (pen, quiet);
      cairo_rectangle (pen->cr, floor (bar.x) + 0.5 - reach, floor (bar.y) + 0.5 - reach, 2 * reach,
                       2 * reach);
      cairo_stroke (pen->cr);
      if (pen->scale == HS_SCOPE_DISPLAY)
        {
          cairo_arc (pen->cr, full.x, full.y, 1.5, 0, 2 * G_PI);
          cairo_fill (pen->cr);
        }
      label (pen, quiet, _ (names[i]),
             (HsPoint){ bar.x, above ? bar.y - reach : bar.y + reach + 1 },
             (HsPoint){ 0.5, above });
    }
}

static void
draw_vectorscope_scale (const Pen *pen, HsPaneArea area)
{
  const HsPoint center = place_chroma (area, (HsChroma){ 0, 0 });
  const HsPoint end = place_chroma (area, hs_scope_skin_line (pen->scale));

  dip (pen, paper);
  cairo_arc (pen->cr, center.x, center.y, area.width / 2.0, 0, 2 * G_PI);
  cairo_fill (pen->cr);
  draw_rings (pen, area);
  draw_targets (pen, area);
  dip (pen, skin);
  cairo_move_to (pen->cr, center.x, center.y);
  cairo_line_to (pen->cr, end.x, end.y);
  cairo_stroke (pen->cr);
  label (pen, skin, _ ("skin"), (HsPoint){ end.x - 2, end.y }, (HsPoint){ 1, 0.75 });
}

static void
draw_plot (const Pen *pen, const HsScopesSide *side, size_t index)
{
  const HsScopePlot *plot = &side->layout.plots[index];

  if (plot->kind == HS_SCOPE_VECTORSCOPE)
    draw_vectorscope_scale (pen, plot->trace);
  else
    fill (pen, paper, plot->trace);
  if (plot->kind == HS_SCOPE_WAVEFORM || plot->kind == HS_SCOPE_PARADE)
    draw_waveform_scale (pen, plot);
  if (side->traces[index] != NULL)
    draw_trace (pen, plot->trace, side->traces[index]);
  else if (side->scopes[index] != NULL)
    draw_histogram (pen, plot->trace, side->scopes[index], side->tally.n_pixels);
}

char *
hs_scopes_describe (const HsScopesSide *side, HsScopeScale scale)
{
  const HsScopeTally *tally = &side->tally;

  if (side->scopes[0] == NULL)
    return g_strdup (_ ("No picture"));
  if (tally->n_pixels == 0)
    return g_strdup (_ ("No pixels to measure"));
  return g_strdup_printf (scale == HS_SCOPE_STOPS ? _ ("Off scale: %s %% high, %s %% low")
                                                  : _ ("Clipped: %s %% high, %s %% low"),
                          hs_percent_text (tally->n_high, tally->n_pixels).text,
                          hs_percent_text (tally->n_low, tally->n_pixels).text);
}

/* The title comes first where there is not room for both. */
static void
draw_heading (const Pen *pen, const HsScopesSide *side)
{
  const HsPaneArea area = side->layout.heading;
  g_autofree char *shares = hs_scopes_describe (side, pen->scale);
  g_autofree char *text = g_strconcat (side->tally.sampled ? "≈ " : "", shares, NULL);
  int title_width;

  label (pen, bright, side->title, (HsPoint){ area.x, area.y }, (HsPoint){ 0, 0 });
  pango_layout_get_pixel_size (pen->text, &title_width, NULL);
  pango_layout_set_ellipsize (pen->text, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (pen->text, MAX (area.width - title_width - 8, 1) * PANGO_SCALE);
  label (pen, quiet, text, (HsPoint){ area.x + area.width, area.y }, (HsPoint){ 1, 0 });
  pango_layout_set_width (pen->text, -1);
}

void
hs_scopes_draw (cairo_t *cr, PangoLayout *text, const HsScopesReading *reading)
{
  Pen pen = { cr, text, reading->scale };

  pango_layout_set_text (text, "0", -1);
  pango_layout_get_pixel_size (text, NULL, &pen.line);
  cairo_set_line_width (cr, 1);
  for (size_t side = 0; side < reading->n_sides && reading->error == NULL; side++)
    {
      draw_heading (&pen, &reading->sides[side]);
      for (size_t i = 0; i < reading->sides[side].layout.n_plots; i++)
        draw_plot (&pen, &reading->sides[side], i);
    }
}
