#include "jobs/report-columns.h"

#include "base/untranslated.h"
#include "clip/partner.h"
#include "jobs/convert-source.h"
#include "meta/format.h"
#include "meta/property.h"

#define MAX_COLUMNS 1000
#define DIGITS 7 /* of a number that the camera did not store as such */

#define FRAME HS_REPORT_PER_FRAME
#define CLIP HS_REPORT_PER_CLIP
#define BOTH (FRAME | CLIP)
#define FROM(name, title, usual, ...)                                                              \
  {                                                                                                \
    name, title, HS_COLUMN_ATTRIBUTE, BOTH, usual, { __VA_ARGS__ }                                 \
  }

/* Sources are named by ST 2065-4 or OpenEXR, by ARRIRAW's fields, or by ARRI's converter. */
static const HsColumn catalogue[] = {
  { "clip", N_ ("Clip"), HS_COLUMN_CLIP, BOTH, BOTH },
  { "frame", N_ ("Frame"), HS_COLUMN_FIRST, FRAME, FRAME },
  { "timecode", N_ ("Timecode"), HS_COLUMN_START, FRAME, FRAME },
  { "first_frame", N_ ("First frame"), HS_COLUMN_FIRST, CLIP, CLIP },
  { "last_frame", N_ ("Last frame"), HS_COLUMN_LAST, CLIP, CLIP },
  { "frames", N_ ("Frames"), HS_COLUMN_FRAMES, CLIP, CLIP },
  { "missing", N_ ("Missing frames"), HS_COLUMN_MISSING, CLIP, CLIP },
  { "first_timecode", N_ ("First timecode"), HS_COLUMN_START, CLIP, CLIP },
  { "last_timecode", N_ ("Last timecode"), HS_COLUMN_END, CLIP, CLIP },
  { "fps", N_ ("Frame rate"), HS_COLUMN_RATE, BOTH, BOTH },
  FROM ("capture_fps", N_ ("Capture rate"), CLIP, "captureRate", "sensorFps"),
  FROM ("reel", N_ ("Reel"), BOTH, "longReelName", "reelName"),
  FROM ("scene", N_ ("Scene"), CLIP, "scene", "interim.clip.sceneName", "halfstop.scene"),
  FROM ("take", N_ ("Take"), CLIP, "take", "interim.clip.takeName", "halfstop.take"),
  { "date", N_ ("Date"), HS_COLUMN_DATE, BOTH, CLIP },
  FROM ("camera", N_ ("Camera"), CLIP, "cameraLabel", "cameraIndex"),
  FROM ("camera_model", N_ ("Camera model"), CLIP, "cameraModel", "cameraType"),
  FROM ("camera_serial", N_ ("Camera serial"), 0, "cameraSerialNumber"),
  FROM ("ei", N_ ("Exposure index"), BOTH, "isoSpeed", "exposureIndex"),
  FROM ("white_balance_k", N_ ("White balance"), BOTH, "cameraCCTSetting", "whiteBalance",
        "interim.camera.wbKelvin"),
  FROM ("tint", N_ ("Tint"), 0, "cameraTintSetting", "tint", "com.arri.camera.WbTintCc"),
  FROM ("shutter_angle", N_ ("Shutter angle"), BOTH, "shutterAngle", "interim.camera.shutterAngle"),
  FROM ("exposure_s", N_ ("Exposure time"), FRAME, "expTime", "exposureTime"),
  FROM ("nd", N_ ("ND filter"), 0, "ndFilterDensity"),
  FROM ("lens", N_ ("Lens"), BOTH, "lensModel"),
  FROM ("lens_serial", N_ ("Lens serial"), 0, "lensSerialNumber"),
  FROM ("focal_length_mm", N_ ("Focal length"), BOTH, "focalLength", "nominalFocalLength"),
  FROM ("stop", N_ ("T-stop"), BOTH, "tStop", "aperture"),
  FROM ("focus_m", N_ ("Focus"), BOTH, "focus", "focusDistance"),
  { "format", N_ ("Format"), HS_COLUMN_FORMAT, BOTH, CLIP },
  { "width", N_ ("Width"), HS_COLUMN_WIDTH, BOTH, CLIP },
  { "height", N_ ("Height"), HS_COLUMN_HEIGHT, BOTH, CLIP },
  { "color_space", N_ ("Colour space"), HS_COLUMN_COLOR_SPACE, BOTH, 0 },
  { "eyes", N_ ("Eyes"), HS_COLUMN_EYES, BOTH, 0 },
  { "problem", N_ ("Problems"), HS_COLUMN_PROBLEM, BOTH, BOTH },
  { "path", N_ ("Path"), HS_COLUMN_PATH, BOTH, BOTH },
};

const HsColumn *
hs_columns_all (size_t *count)
{
  *count = G_N_ELEMENTS (catalogue);
  return catalogue;
}

static void
add_once (GArray *columns, const HsColumn *column)
{
  for (guint i = 0; i < columns->len; i++)
    if (strcmp (g_array_index (columns, HsColumn, i).name, column->name) == 0)
      return;
  g_array_append_vals (columns, column, 1);
}

static void
add_named (GArray *columns, const char *name, HsReportRows rows)
{
  gboolean found = FALSE;

  for (size_t i = 0; i < G_N_ELEMENTS (catalogue); i++)
    if (strcmp (name, catalogue[i].name) == 0
        || (strcmp (name, "default") == 0 && (catalogue[i].usual & rows))
        || (strcmp (name, "all") == 0 && (catalogue[i].suits & rows)))
      {
        add_once (columns, &catalogue[i]);
        found = TRUE;
      }
  if (!found)
    add_once (columns,
              &(HsColumn){ g_intern_string (name), .sources = { g_intern_string (name) } });
}

GArray *
hs_columns_parse (const char *list, HsReportRows rows, GError **error)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (HsColumn));
  g_auto (GStrv) names = g_strsplit (list != NULL ? list : "default", ",", -1);

  for (char **name = names; *name != NULL && columns->len <= MAX_COLUMNS; name++)
    if (g_strstrip (*name)[0] != '\0')
      add_named (columns, *name, rows);
  if (columns->len > 0 && columns->len <= MAX_COLUMNS)
    return g_steal_pointer (&columns);
  hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("choose from 1 to %d columns"), MAX_COLUMNS);
  return NULL;
}

void
hs_report_cell_clear (HsReportCell *self)
{
  g_free (self->text);
  *self = (HsReportCell){ 0 };
}

static HsReportCell
number_cell (HsNumberText text, double value)
{
  return (HsReportCell){ g_strdup (text.text), TRUE, value };
}

HsReportCell
hs_report_cell_integer (int64_t value)
{
  return (HsReportCell){ g_strdup_printf ("%lld", (long long) value), TRUE, (double) value };
}

typedef struct
{
  const HsDocument *document;
  GHashTable *fields; /* ARRIRAW's HsProperty by name; else NULL */
} Header;

/* Numbers have no unit, so that they can be summed and plotted. */
static HsReportCell
attribute_cell (const HsAttribute *attribute)
{
  HsReader reader = hs_attribute_reader (attribute);
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);
  HsRational ratio;

  if (hs_attribute_count (attribute) == 1 && hs_type_info (attribute->type)->choices == NULL)
    return number_cell (hs_scalar_read_text (hs_type_info (attribute->type)->scalar, &reader),
                        hs_attribute_number (attribute, 0));
  if (attribute->type == HS_TYPE_RATIONAL)
    {
      memcpy (&ratio, attribute->data, sizeof ratio);
      if (ratio.d != 0)
        return number_cell (known != NULL && ratio.n > 0
                                ? hs_rate_text (ratio)
                                : hs_number_double ((double) ratio.n / ratio.d),
                            (double) ratio.n / ratio.d);
    }
  if (hs_attribute_is_text (attribute) && (known == NULL || known->unit == HS_UNIT_NONE))
    return hs_report_cell_text (
        attribute->size > 0 ? g_strndup ((const char *) attribute->data, attribute->size) : NULL);
  return hs_report_cell_text (hs_attribute_to_text (attribute, TRUE));
}

/* A code, such as a camera's type, goes by its words. So does a number that is shown in hex. */
static HsReportCell
field_cell (const HsProperty *field)
{
  const HsAttribute *attribute = field->attribute;

  if (field->unset)
    return (HsReportCell){ 0 };
  if (attribute->type == HS_TYPE_DOUBLE)
    return number_cell (hs_number_significant (hs_attribute_number (attribute, 0), DIGITS),
                        hs_attribute_number (attribute, 0));

  HsReportCell cell = attribute_cell (attribute);
  const char *shown = field->text + (g_str_has_prefix (field->text, "EI ") ? strlen ("EI ") : 0);
  if (cell.numeric && hs_scalar_is_integer (hs_type_info (attribute->type)->scalar)
      && (strcspn (shown, " ") != strlen (cell.text) || !g_str_has_prefix (shown, cell.text)))
    {
      hs_report_cell_clear (&cell);
      cell = hs_report_cell_text (g_strdup (field->text));
    }
  return cell;
}

static HsReportCell
named_cell (const Header *header, const char *name)
{
  if (header->fields != NULL)
    {
      const HsProperty *field = g_hash_table_lookup (header->fields, name);
      return field != NULL ? field_cell (field) : (HsReportCell){ 0 };
    }
  for (uint32_t part = 0; part < hs_document_n_parts (header->document); part++)
    {
      const HsAttribute *attribute =
          hs_attributes_find (hs_document_part (header->document, part)->attributes, name);
      if (attribute != NULL)
        return attribute_cell (attribute);
    }
  return (HsReportCell){ 0 };
}

/* As 2026-03-04 05:06:07, which spreadsheets understand. */
static char *
date_text (const Header *header)
{
  char *date = named_cell (header, header->fields != NULL ? "creationDate" : "capDate").text;
  g_autofree char *time = header->fields != NULL ? named_cell (header, "creationTime").text : NULL;

  if (date != NULL && strlen (date) > 7 && date[4] == ':' && date[7] == ':')
    date[4] = date[7] = '-';
  if (date == NULL || time == NULL)
    return date;

  g_autofree char *day = date;
  return g_strdup_printf ("%s %.8s", day, time);
}

static const char *
eyes_text (const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);
  HsEye eye;

  for (guint i = 0; i < layers->len; i++)
    if (((const HsLayer *) layers->pdata[i])->stereo)
      return N_ ("stereo");
  return !hs_document_lone_eye (document, &eye) ? "mono"
         : eye == HS_EYE_LEFT                   ? N_ ("left")
                                                : N_ ("right");
}

static char *
color_text (const Header *header)
{
  const HsAttributes *attributes = hs_document_part (header->document, 0)->attributes;
  const HsInputColor color = hs_input_color_new (attributes, HS_SPACE_FROM_FILE);

  return header->fields != NULL
             ? g_strdup (N_ ("camera raw"))
             : g_strconcat (color.name, color.assumed ? HS_CELL_ASSUMED : "", NULL);
}

static HsReportCell
read_cell (const HsFrameFacts *facts, const Header *header, const HsColumn *column)
{
  const HsRational rate = facts->timing.rate;
  HsReportCell cell = { 0 };

  switch (column->kind)
    {
    case HS_COLUMN_ATTRIBUTE:
      for (size_t i = 0;
           i < HS_MAX_COLUMN_SOURCES && column->sources[i] != NULL && cell.text == NULL; i++)
        cell = named_cell (header, column->sources[i]);
      return cell;
    case HS_COLUMN_DATE:
      return hs_report_cell_text (date_text (header));
    case HS_COLUMN_FORMAT:
      return hs_report_cell_text (g_strdup (hs_format_id (hs_document_format (header->document))));
    case HS_COLUMN_WIDTH:
      return hs_report_cell_integer (facts->width);
    case HS_COLUMN_HEIGHT:
      return hs_report_cell_integer (facts->height);
    case HS_COLUMN_COLOR_SPACE:
      return hs_report_cell_text (color_text (header));
    case HS_COLUMN_EYES:
      return hs_report_cell_text (g_strdup (eyes_text (header->document)));
    case HS_COLUMN_RATE:
      return rate.n > 0 ? number_cell (hs_rate_text (rate), (double) rate.n / rate.d) : cell;
    default:
      return cell;
    }
}

void
hs_frame_facts_read (HsFrameFacts *self, const char *path, const GArray *columns)
{
  *self = (HsFrameFacts){ .cells = g_new0 (HsReportCell, columns->len), .n_cells = columns->len };

  g_autoptr (HsDocument) document = hs_document_open (path, &self->error);
  if (document == NULL)
    return;

  self->damage = g_strdup (hs_document_evident_damage (document));
  self->container_damage = g_strdup (hs_document_container_damage (document));

  /* Programs read the cells, so “yes” and “Custom primaries” stay as they are. */
  G_GNUC_UNUSED g_auto (HsUntranslated) untranslated = hs_untranslated_begin ();
  const gboolean raw = hs_document_format (document) == HS_FORMAT_ARRIRAW;
  g_autoptr (GPtrArray) properties = raw ? hs_document_properties (document, 0) : NULL;
  g_autoptr (GHashTable) fields = raw ? g_hash_table_new (g_str_hash, g_str_equal) : NULL;
  const HsPart *part = hs_document_part (document, 0);
  HsBox window = part->data_window;

  for (guint i = 0; raw && i < properties->len; i++)
    g_hash_table_insert (fields, ((HsProperty *) properties->pdata[i])->name, properties->pdata[i]);
  hs_attributes_get (part->attributes, "displayWindow", HS_TYPE_BOX2I, &window);
  self->width = hs_box_width (window);
  self->height = hs_box_height (window);
  self->timing = raw ? hs_timing_from_fields (properties) : hs_timing_new (document, NULL);
  for (guint i = 0; i < columns->len; i++)
    self->cells[i] =
        read_cell (self, &(Header){ document, fields }, &g_array_index (columns, HsColumn, i));
}

void
hs_frame_facts_clear (HsFrameFacts *self)
{
  for (guint i = 0; i < self->n_cells; i++)
    hs_report_cell_clear (&self->cells[i]);
  g_free (self->cells);
  g_free (self->damage);
  g_free (self->container_damage);
  g_clear_error (&self->error);
}
