#include "drawing/sheet-pages.h"

#include <cairo-pdf.h>
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <math.h>
#include <pango/pangocairo.h>

/* In points, on A4. */
#define PAGE_WIDTH 595.28
#define PAGE_HEIGHT 841.89
#define MARGIN 36.0
#define BODY_WIDTH (PAGE_WIDTH - 2 * MARGIN)
#define BODY_TOP 70.0
#define BODY_BOTTOM (PAGE_HEIGHT - 48)
#define PADDING 4.5
#define PICTURE_WIDTH 167.0
#define PICTURE_HEIGHT (PICTURE_WIDTH * HS_SHEET_THUMBNAIL_HEIGHT / HS_SHEET_THUMBNAIL_WIDTH)
#define CAPTION_HEIGHT 11.0
#define TEXT_LEFT (MARGIN + PICTURE_WIDTH + 12)
#define TEXT_WIDTH (PAGE_WIDTH - MARGIN - TEXT_LEFT)
#define LABEL_WIDTH 48.0

typedef struct
{
  const char *font;
  double rgb[3];
  int max_lines;
  PangoAlignment alignment;
} Style;

static const Style title_style = { "Sans Bold 14px", { 0, 0, 0 }, 1 };
static const Style name_style = { "Sans Bold 10px", { 0, 0, 0 }, 8 };
static const Style label_style = { "Sans 7.5px", { 0.4, 0.4, 0.4 }, 2 };
static const Style small_style = { "Sans 7px", { 0.4, 0.4, 0.4 }, 1 };
static const Style number_style = { "Sans 7px", { 0.4, 0.4, 0.4 }, 1, PANGO_ALIGN_RIGHT };
static const Style absence_style = { "Sans 7px", { 0.25, 0.25, 0.25 }, 8, PANGO_ALIGN_CENTER };
static const Style tone_styles[] = {
  [HS_TONE_PLAIN] = { "Sans 7.5px", { 0, 0, 0 }, 5 },
  [HS_TONE_GOOD] = { "Sans 7.5px", { 0, 0.45, 0.15 }, 5 },
  [HS_TONE_BAD] = { "Sans Bold 7.5px", { 0.72, 0.05, 0.05 }, 5 },
};

typedef struct
{
  char *name;
  GArray *lines;
  uint32_t page; /* from 1 */
  double top;
} Entry;

struct HsSheetPages
{
  char *title;
  char *summary;
  HsReportSink sink;
  void *data;
  GError *sink_error;
  cairo_surface_t *surface;
  cairo_t *cr;
  PangoContext *context;
  GArray *entries;
  uint32_t n_pages;
  double planned_to; /* on the last page */
  guint n_drawn;
  uint32_t page;
  gboolean lacks_glyphs;
};

static cairo_status_t
write_bytes (void *data, const unsigned char *bytes, unsigned int size)
{
  HsSheetPages *self = data;

  return self->sink != NULL && self->sink_error == NULL
                 && self->sink ((const char *) bytes, size, self->data, &self->sink_error)
             ? CAIRO_STATUS_SUCCESS
             : CAIRO_STATUS_WRITE_ERROR;
}

static void
entry_clear (void *data)
{
  Entry *entry = data;

  g_free (entry->name);
  g_array_unref (entry->lines);
}

/* With a font map of its own, since Pango's default one belongs to a thread. */
static PangoContext *
context_new (void)
{
  g_autoptr (PangoFontMap) fonts = pango_cairo_font_map_new ();
  PangoContext *context = pango_font_map_create_context (fonts);
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  pango_cairo_context_set_font_options (context, options);
  pango_context_set_round_glyph_positions (context, FALSE);
  cairo_font_options_destroy (options);
  return context;
}

HsSheetPages *
hs_sheet_pages_new (const char *title, const char *summary, HsReportSink sink, void *data)
{
  HsSheetPages *self = g_new (HsSheetPages, 1);

  *self = (HsSheetPages){ g_strdup (title), g_strdup (summary),    sink, data,
                          .n_pages = 1,     .planned_to = BODY_TOP };
  self->surface = cairo_pdf_surface_create_for_stream (write_bytes, self, PAGE_WIDTH, PAGE_HEIGHT);
  self->cr = cairo_create (self->surface);
  self->context = context_new ();
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_array_set_clear_func (self->entries, entry_clear);
  cairo_pdf_surface_set_metadata (self->surface, CAIRO_PDF_METADATA_CREATOR,
                                  "Halfstop " HS_VERSION);
  return self;
}

void
hs_sheet_pages_free (HsSheetPages *self)
{
  self->sink = NULL;
  cairo_destroy (self->cr);
  cairo_surface_destroy (self->surface);
  g_object_unref (self->context);
  g_array_unref (self->entries);
  g_clear_error (&self->sink_error);
  g_free (self->title);
  g_free (self->summary);
  g_free (self);
}

/* Returns its height. With @cr NULL it only measures. */
static double
write_text (HsSheetPages *self, cairo_t *cr, const char *text, const Style *style, double x,
            double y, double width)
{
  g_autoptr (PangoLayout) layout = pango_layout_new (self->context);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (style->font);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  int height;

  /* A name must be found, and copied, just as it is. */
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  pango_attr_list_insert (attributes, pango_attr_font_features_new ("liga 0"));
  pango_layout_set_attributes (layout, attributes);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_auto_dir (layout, FALSE);
  pango_layout_set_alignment (layout, style->alignment);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (layout, pango_units_from_double (width));
  pango_layout_set_height (layout, -style->max_lines);
  pango_layout_set_text (layout, text, -1);
  if (cr != NULL)
    {
      cairo_set_source_rgb (cr, style->rgb[0], style->rgb[1], style->rgb[2]);
      cairo_move_to (cr, x, y);
      pango_cairo_show_layout (cr, layout);
      self->lacks_glyphs |= pango_layout_get_unknown_glyphs_count (layout) > 0;
    }
  pango_layout_get_size (layout, NULL, &height);
  return pango_units_to_double (height);
}

static double
write_entry (HsSheetPages *self, cairo_t *cr, const Entry *entry)
{
  const double top = entry->top + PADDING;
  double y = top + write_text (self, cr, entry->name, &name_style, TEXT_LEFT, top, TEXT_WIDTH) + 2;

  for (guint i = 0; i < entry->lines->len; i++)
    {
      const HsSheetLine *line = &g_array_index (entry->lines, HsSheetLine, i);
      const double label =
          write_text (self, cr, line->label, &label_style, TEXT_LEFT, y, LABEL_WIDTH - 2);

      y += 1
           + fmax (label, write_text (self, cr, line->text, &tone_styles[line->tone],
                                      TEXT_LEFT + LABEL_WIDTH, y, TEXT_WIDTH - LABEL_WIDTH));
    }
  return fmax (y - top, PICTURE_HEIGHT + CAPTION_HEIGHT) + 2 * PADDING;
}

void
hs_sheet_pages_plan (HsSheetPages *self, const char *name, GArray *lines)
{
  Entry entry = { g_strdup (name), lines };
  const double height = write_entry (self, NULL, &entry);

  if (self->planned_to + height > BODY_BOTTOM && self->entries->len > 0)
    {
      self->n_pages++;
      self->planned_to = BODY_TOP;
    }
  entry.page = self->n_pages;
  entry.top = self->planned_to;
  self->planned_to += height;
  g_array_append_val (self->entries, entry);
}

static void
begin_page (HsSheetPages *self)
{
  g_autofree char *number = g_strdup_printf (_ ("Page %u of %u"), self->page + 1, self->n_pages);
  const double foot = BODY_BOTTOM + 8, number_width = 90;

  if (self->page++ > 0)
    cairo_show_page (self->cr);
  write_text (self, self->cr, self->title, &title_style, MARGIN, MARGIN - 4, BODY_WIDTH);
  write_text (self, self->cr, self->summary, &small_style, MARGIN, MARGIN + 17, BODY_WIDTH);
  write_text (self, self->cr,
              _ ("Pictures are shown through the ACES SDR view, in sRGB, with no look."),
              &small_style, MARGIN, foot, BODY_WIDTH - number_width);
  write_text (self, self->cr, number, &number_style, PAGE_WIDTH - MARGIN - number_width, foot,
              number_width);
}

/* cairo embeds the JPEG in place of the pixels, which keeps a day's sheet small enough to mail. */
static cairo_surface_t *
image_new (const HsThumbnail *thumbnail)
{
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, thumbnail->width, thumbnail->height);
  g_autoptr (GdkPixbuf) pixbuf =
      gdk_pixbuf_new_from_bytes (thumbnail->pixels, GDK_COLORSPACE_RGB, FALSE, 8, thumbnail->width,
                                 thumbnail->height, 3 * thumbnail->width);
  const uint8_t *rgb = g_bytes_get_data (thumbnail->pixels, NULL);
  uint8_t *row = cairo_image_surface_get_data (image);
  char *jpeg;
  gsize size;

  for (int32_t y = 0; row != NULL && y < thumbnail->height; y++)
    {
      for (size_t x = 0; x < (size_t) thumbnail->width; x++, rgb += 3)
        memcpy (row + 4 * x, (const uint8_t[]){ rgb[2], rgb[1], rgb[0], 0xff }, 4);
      row += cairo_image_surface_get_stride (image);
    }
  cairo_surface_mark_dirty (image);
  if (gdk_pixbuf_save_to_buffer (pixbuf, &jpeg, &size, "jpeg", NULL, "quality", "92", NULL)
      && cairo_surface_set_mime_data (image, CAIRO_MIME_TYPE_JPEG, (const uint8_t *) jpeg, size,
                                      g_free, jpeg)
             != CAIRO_STATUS_SUCCESS)
    g_free (jpeg);
  return image;
}

static void
draw_picture (HsSheetPages *self, const HsThumbnail *thumbnail, const char *caption, double top)
{
  cairo_t *cr = self->cr;
  const double scale = PICTURE_WIDTH / HS_SHEET_THUMBNAIL_WIDTH;
  cairo_surface_t *image = image_new (thumbnail);

  cairo_save (cr);
  cairo_translate (cr, MARGIN, top);
  cairo_scale (cr, scale, scale);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_surface_destroy (image);
  write_text (self, cr, caption, &small_style, MARGIN, top + thumbnail->height * scale + 2,
              PICTURE_WIDTH);
}

static void
draw_absence (HsSheetPages *self, const char *cause, double top)
{
  const double width = PICTURE_WIDTH - 2 * PADDING;
  const double height = write_text (self, NULL, cause, &absence_style, 0, 0, width);

  cairo_set_source_rgb (self->cr, 0.92, 0.92, 0.92);
  cairo_rectangle (self->cr, MARGIN, top, PICTURE_WIDTH, PICTURE_HEIGHT);
  cairo_fill (self->cr);
  write_text (self, self->cr, cause, &absence_style, MARGIN + PADDING,
              top + (PICTURE_HEIGHT - height) / 2, width);
}

static gboolean
check_status (HsSheetPages *self, GError **error)
{
  const cairo_status_t status = cairo_status (self->cr) != CAIRO_STATUS_SUCCESS
                                    ? cairo_status (self->cr)
                                    : cairo_surface_status (self->surface);

  if (self->sink_error != NULL)
    {
      g_propagate_error (error, g_error_copy (self->sink_error));
      return FALSE;
    }
  return status == CAIRO_STATUS_SUCCESS
         || hs_fail (error, HS_ERROR_UNSUPPORTED, _ ("the PDF could not be drawn: %s"),
                     cairo_status_to_string (status));
}

gboolean
hs_sheet_pages_draw (HsSheetPages *self, const HsThumbnail *thumbnail, const char *caption,
                     GError **error)
{
  const Entry *entry = &g_array_index (self->entries, Entry, self->n_drawn++);

  if (entry->page > self->page)
    begin_page (self);
  cairo_set_source_rgb (self->cr, 0.75, 0.75, 0.75);
  cairo_rectangle (self->cr, MARGIN, entry->top, BODY_WIDTH, 0.4);
  cairo_fill (self->cr);
  write_entry (self, self->cr, entry);
  if (thumbnail != NULL)
    draw_picture (self, thumbnail, caption, entry->top + PADDING + 1);
  else
    draw_absence (self, caption, entry->top + PADDING + 1);
  return check_status (self, error);
}

gboolean
hs_sheet_pages_finish (HsSheetPages *self, GPtrArray *notes, GError **error)
{
  if (self->page == 0)
    begin_page (self);
  cairo_surface_finish (self->surface);
  if (self->lacks_glyphs)
    hs_notes_add (notes, _ ("no installed font has some of the characters, so they are shown as "
                            "boxes with their codes"));
  return check_status (self, error);
}
