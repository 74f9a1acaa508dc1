#include "drawing/still-burn-in.h"

#include "analysis/stops.h"
#include "base/frame-path.h"
#include "base/text.h"
#include "clip/timing.h"
#include "jobs/convert-source.h"
#include "jobs/raw-shot.h"
#include "mxf/properties.h"

#include <pango/pangocairo.h>

#define LINES_IN_HEIGHT 40.0
#define LETTERS_IN_WIDTH 56.0
#define SMALLEST_LETTER 9.0 /* pixels */
#define SHADE 0.6
#define MAX_VALUE_CHARACTERS 120
#define GAP "    "
#define ABSENT "—"

/* The text of one side. */
typedef struct
{
  char *name;
  GString *time;    /* at the other end of the name's line */
  GPtrArray *items; /* along the top */
} Slate;

typedef struct
{
  cairo_t *cr;
  PangoLayout *text;
  HsPaneArea area;
  int32_t margin;
  int32_t top; /* of what the bars have left of the area */
  int32_t bottom;
} Pen;

GStrv
hs_burn_ins_parse (const char *text)
{
  g_auto (GStrv) words = g_strsplit (text, ",", -1);
  g_autoptr (GStrvBuilder) items = g_strv_builder_new ();

  for (char **word = words; *word != NULL; word++)
    if (g_strstrip (*word)[0] != '\0')
      g_strv_builder_add (items, *word);
  return g_strv_builder_end (items);
}

gboolean
hs_burn_in_is_attribute (const char *item)
{
  return !g_strv_contains ((const char *const[]){ HS_BURN_IN_NAME, HS_BURN_IN_FRAME,
                                                  HS_BURN_IN_TIMECODE, HS_BURN_IN_VIEW, NULL },
                           item);
}

static GPtrArray *
properties_of (const HsSide *side)
{
  const HsMxf *mxf = hs_document_mxf (side->document);
  GPtrArray *properties = hs_document_format (side->document) == HS_FORMAT_ARRIRAW
                              ? hs_raw_shot_properties (side->document)
                              : hs_properties_from_attributes (side->attributes);

  if (mxf != NULL)
    g_ptr_array_extend_and_steal (properties, hs_mxf_properties (mxf));
  return properties;
}

static const HsProperty *
find_property (const GPtrArray *properties, const char *prefix, const char *name)
{
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      const char *own = property->attribute->name;

      if (g_str_has_prefix (own, prefix) && strcmp (own + strlen (prefix), name) == 0)
        return property;
    }
  return NULL;
}

static char *
attribute_item (const HsSide *side, const GPtrArray *properties, const char *name, GPtrArray *notes)
{
  const HsProperty *left = side->left_of_file ? find_property (properties, "left.", name) : NULL;
  const HsProperty *property = left != NULL ? left : find_property (properties, "", name);
  g_autofree char *label = hs_text_printable (name);
  g_autofree char *value =
      hs_text_shorten (g_strdup (property != NULL ? property->text : ABSENT), MAX_VALUE_CHARACTERS);

  if (property == NULL)
    hs_notes_add (notes, _ ("there is no attribute “%s” to burn in"), label);
  return g_strconcat (label, ": ", value, NULL);
}

/* The side's own, which for a left eye may be `left.timeCode`; else the file's. */
static char *
timecode_of (const HsSide *side)
{
  const HsAttribute *left =
      side->left_of_file ? hs_attributes_find (side->attributes, "left.timeCode") : NULL;
  const gboolean own = hs_document_mxf (side->document) == NULL
                       && hs_attributes_find (side->attributes, "timeCode") != NULL;
  g_autoptr (HsAttributes) attributes =
      left != NULL || own ? hs_attributes_copy (side->attributes) : NULL;

  if (left != NULL)
    hs_attributes_set (attributes, hs_attribute_renamed (left, "", "timeCode"));

  const HsTiming timing = hs_timing_new (side->document, attributes);
  return hs_timing_timecode_text (&timing);
}

static char *
name_of (const HsPair *pair, HsEye source)
{
  g_autofree char *file = hs_frame_path_file (hs_document_path (pair->sides[source].document));
  g_autofree char *name = hs_text_from_basename (file);

  if (pair->kind == HS_PAIR_NONE)
    return g_steal_pointer (&name);
  if (pair->kind == HS_PAIR_CLIPS)
    return g_strdup_printf (source == HS_EYE_LEFT ? _ ("A: %s") : _ ("B: %s"), name);
  return g_strdup_printf (source == HS_EYE_LEFT ? _ ("Left: %s") : _ ("Right: %s"), name);
}

static Slate
slate_new (const HsStillSubject *subject, HsEye source, const char *const *burn_ins,
           const char *view, GPtrArray *notes)
{
  const HsSide *side = &subject->pair.sides[source];
  g_autoptr (GPtrArray) properties = properties_of (side);
  g_autofree char *timecode = timecode_of (side);
  Slate self = { g_strv_contains (burn_ins, HS_BURN_IN_NAME) ? name_of (&subject->pair, source)
                                                             : g_strdup (""),
                 g_string_new (NULL), hs_notes_new () };

  if (g_strv_contains (burn_ins, HS_BURN_IN_FRAME))
    g_string_printf (self.time, "%lld", (long long) subject->numbers[source]);
  if (g_strv_contains (burn_ins, HS_BURN_IN_TIMECODE) && timecode == NULL)
    hs_notes_add (notes, _ ("there is no timecode to burn in"));
  else if (g_strv_contains (burn_ins, HS_BURN_IN_TIMECODE))
    g_string_append_printf (self.time, "%s%s", self.time->len > 0 ? GAP : "", timecode);
  for (const char *const *item = burn_ins; *item != NULL; item++)
    if (strcmp (*item, HS_BURN_IN_VIEW) == 0)
      g_ptr_array_add (self.items, g_strdup (view));
    else if (hs_burn_in_is_attribute (*item))
      g_ptr_array_add (self.items, attribute_item (side, properties, *item, notes));
  return self;
}

static void
slate_clear (Slate *self)
{
  g_free (self->name);
  g_string_free (self->time, TRUE);
  g_ptr_array_unref (self->items);
}

static gboolean
same_items (const Slate *a, const Slate *b)
{
  for (guint i = 0; i < a->items->len; i++)
    if (strcmp (a->items->pdata[i], b->items->pdata[i]) != 0)
      return FALSE;
  return TRUE;
}

/* Sets the text, shortened to @room, and returns its width. */
static int32_t
set_text (Pen *self, const char *text, int32_t room)
{
  int width;

  pango_layout_set_width (self->text, MAX (room, 1) * PANGO_SCALE);
  pango_layout_set_text (self->text, text, -1);
  pango_layout_get_pixel_size (self->text, &width, NULL);
  return width;
}

/* Shades a line's room at the top or the bottom, and gives its place. FALSE if there is none left.
 */
static gboolean
open_bar (Pen *self, gboolean at_top, int32_t *y)
{
  const int32_t height = 3 * self->margin;

  if (self->bottom - self->top < height)
    return FALSE;
  *y = at_top ? self->top : self->bottom - height;
  self->top += at_top ? height : 0;
  self->bottom -= at_top ? 0 : height;
  cairo_set_source_rgba (self->cr, 0, 0, 0, SHADE);
  cairo_rectangle (self->cr, self->area.x, *y, self->area.width, height);
  cairo_fill (self->cr);
  return TRUE;
}

static void
show_text (Pen *self, int32_t x, int32_t bar, double grey)
{
  cairo_set_source_rgb (self->cr, grey, grey, grey);
  cairo_move_to (self->cr, self->area.x + self->margin + x,
                 bar
                     + round (2.2 * self->margin
                              - pango_units_to_double (pango_layout_get_baseline (self->text))));
  pango_cairo_show_layout (self->cr, self->text);
}

static gboolean
write_foot (Pen *self, const Slate *slate)
{
  const int32_t room = self->area.width - 2 * self->margin;
  int32_t bar;

  if (slate->name[0] == '\0' && slate->time->len == 0)
    return TRUE;

  /* A number is never shortened. */
  const int32_t taken = set_text (self, slate->time->str, HS_STILL_MAX_SIDE);
  if (taken > room || !open_bar (self, FALSE, &bar))
    return FALSE;
  show_text (self, room - taken, bar, 1);

  const int32_t left = room - taken - 2 * self->margin;
  if (set_text (self, slate->name, left) > MAX (left, 0))
    return FALSE;
  show_text (self, 0, bar, 1);
  return TRUE;
}

static gboolean
write_head (Pen *self, const Slate *slate)
{
  const int32_t room = self->area.width - 2 * self->margin;
  int32_t x = room, bar = 0;

  for (guint i = 0; i < slate->items->len; i++)
    {
      const int32_t width = set_text (self, slate->items->pdata[i], room);

      if (x + width > room)
        {
          if (!open_bar (self, TRUE, &bar))
            return FALSE;
          x = 0;
        }
      show_text (self, x, bar, 1);
      x += width + 4 * self->margin;
    }
  return TRUE;
}

static gboolean
write_legend (Pen *self)
{
  int32_t bar;

  if (!open_bar (self, FALSE, &bar))
    return FALSE;
  for (int32_t band = 0; band < HS_N_BANDS; band++)
    {
      const int32_t left = self->area.width * band / HS_N_BANDS;
      const int32_t width = self->area.width * (band + 1) / HS_N_BANDS - left;
      const uint32_t color = hs_band_colors[band];
      const double rgb[] = { (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
                             (color & 0xff) / 255.0 };
      const int32_t label =
          set_text (self, hs_stops_text (band - HS_BAND_REACH, 0).text, HS_STILL_MAX_SIDE);

      cairo_set_source_rgb (self->cr, rgb[0], rgb[1], rgb[2]);
      cairo_rectangle (self->cr, self->area.x + left, bar, width, 3 * self->margin);
      cairo_fill (self->cr);
      if (label <= width)
        show_text (self, left + (width - label) / 2 - self->margin, bar,
                   0.3 * rgb[0] + 0.6 * rgb[1] + 0.1 * rgb[2] > 0.5 ? 0 : 1);
    }
  return TRUE;
}

static PangoLayout *
text_new (cairo_t *cr, double letter)
{
  PangoLayout *text = pango_cairo_create_layout (cr);
  PangoFontDescription *font = pango_font_description_from_string ("Monospace");
  cairo_font_options_t *options = cairo_font_options_create ();

  /* Coloured fringes suit one screen, not a file. */
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (pango_layout_get_context (text), options);
  cairo_font_options_destroy (options);
  pango_font_description_set_absolute_size (font, letter * PANGO_SCALE);
  pango_layout_set_font_description (text, font);
  pango_font_description_free (font);
  pango_layout_set_ellipsize (text, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_auto_dir (text, FALSE);
  return text;
}

void
hs_burn_ins_draw (HsStill *still, const HsStillLayout *layout, const HsStillSubject *subject,
                  const char *const *burn_ins, gboolean legend, GPtrArray *notes)
{
  static const char *const none[] = { NULL };
  const char *const *items = burn_ins != NULL ? burn_ins : none;

  if (items[0] == NULL && !legend)
    return;

  const HsPaneArea first = layout->panes[0].area;
  const double letter =
      fmax (round (fmin (first.height / LINES_IN_HEIGHT, first.width / LETTERS_IN_WIDTH)),
            SMALLEST_LETTER);
  cairo_surface_t *surface =
      cairo_image_surface_create_for_data (still->buffer->data, CAIRO_FORMAT_ARGB32, still->width,
                                           still->height, still->width * (int) sizeof (uint32_t));
  cairo_t *cr = cairo_create (surface);
  Pen pens[HS_N_EYES];
  Slate slates[HS_N_EYES];
  const gboolean apart = hs_mix_kind (layout->mixing.mode) == HS_MIX_APART;
  g_autoptr (PangoLayout) text = text_new (cr, letter);
  gboolean whole = TRUE;

  for (size_t i = 0; i < layout->n_panes; i++)
    {
      const HsPaneArea area = layout->panes[i].area;

      pens[i] =
          (Pen){ cr, text, area, (int32_t) round (letter * 0.52), area.y, area.y + area.height };
      slates[i] = slate_new (subject, layout->sources[i], items, still->description, notes);
      if (legend && (apart || i == 0))
        whole &= write_legend (&pens[i]);
    }
  /* Sides that lie on each other share the bars, with the first above the second. */
  for (size_t i = layout->n_panes; i-- > 0;)
    whole &= write_foot (&pens[apart ? i : 0], &slates[i]);
  for (size_t i = 0; i < layout->n_panes; i++)
    if (i == 0 || apart || !same_items (&slates[0], &slates[i]))
      whole &= write_head (&pens[apart ? i : 0], &slates[i]);
  for (size_t i = 0; i < layout->n_panes; i++)
    slate_clear (&slates[i]);
  if (!whole)
    hs_notes_add (notes, _ ("the still is too small for all of the burn-ins"));
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}
