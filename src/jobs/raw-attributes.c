#include "jobs/raw-attributes.h"

#include "aces/rules.h"
#include "clip/timing.h"
#include "meta/property.h"

#include <math.h>

#define ARRI "com.arri.camera."
#define OWN_FIELD "halfstop.arri."
#define DEVELOPED "halfstop.raw."

#define ALEXA_265_TYPE_ID 11

typedef struct
{
  const char *field;
  const char *name;
  HsType type;
  gboolean zero_unknown;
  const char *words[3]; /* for the values from 0, where the attribute names them */
} Mapping;

static const Mapping mappings[] = {
  { "tStop", "aperture", HS_TYPE_FLOAT },
  { "firmwareVersion", "cameraFirmwareVersion", HS_TYPE_STRING },
  { "cameraIndex", "cameraLabel", HS_TYPE_STRING },
  { "cameraSerialNumber", "cameraSerialNumber", HS_TYPE_STRING, TRUE },
  { "exposureTime", "expTime", HS_TYPE_FLOAT },
  { "focalLength", "focalLength", HS_TYPE_FLOAT },
  { "focusDistance", "focus", HS_TYPE_FLOAT },
  { "masterTimecodeFrameCount", "imageCounter", HS_TYPE_INT },
  { "exposureIndex", "isoSpeed", HS_TYPE_FLOAT, TRUE },
  { "latitude", "latitude", HS_TYPE_FLOAT },
  { "longitude", "longitude", HS_TYPE_FLOAT },
  { "lensSerialNumber", "lensSerialNumber", HS_TYPE_STRING, TRUE },
  { "recorderType", "recorderModel", HS_TYPE_STRING },
  { "reelName", "reelName", HS_TYPE_STRING },
  { "longReelName", "reelName", HS_TYPE_STRING },
  { "magazineSerialNumber", "storageMediaSerialNumber", HS_TYPE_STRING, TRUE },

  { "targetColorSpace", ARRI "ColorGamma", HS_TYPE_STRING, .words = { [2] = "LOG-C" } },
  { "colorProcessingVersion", ARRI "ColorVersion", HS_TYPE_INT },
  { "imageChannel", ARRI "EyeIndex", HS_TYPE_STRING, .words = { "SINGLE", "LEFT", "RIGHT" } },
  { "cameraRevision", ARRI "HardwareVersion", HS_TYPE_INT },
  { "flip", ARRI "ImageOrient", HS_TYPE_STRING, .words = { "No flip" } },
  { "lensModel", ARRI "LensType", HS_TYPE_STRING },
  { "multiCameraRole", ARRI "MasterSlave", HS_TYPE_STRING, .words = { "OFF", "MASTER", "SLAVE" } },
  { "noiseReductionApplied", ARRI "Nr.Applied", HS_TYPE_INT },
  { "noiseReductionStrength", ARRI "Nr.Strength", HS_TYPE_FLOAT },
  { "cameraRoll", ARRI "Roll", HS_TYPE_FLOAT },
  { "sharpness", ARRI "Sharpness", HS_TYPE_FLOAT },
  { "supName", ARRI "SupVersion", HS_TYPE_STRING },
  { "masterTimecodeTimebase", ARRI "TimeBase", HS_TYPE_FLOAT, TRUE },
  { "focusUnit", ARRI "UnitPref", HS_TYPE_STRING, .words = { "Imperial", "Metric" } },
  { "duplicateFrame", ARRI "Variframe", HS_TYPE_INT },
  { "whiteBalanceFactors", ARRI "WbFactor", HS_TYPE_V3F },
  { "tint", ARRI "WbTintCc", HS_TYPE_INT },
  { "shutterAngle", "interim.camera.shutterAngle", HS_TYPE_FLOAT, TRUE },
  { "whiteBalance", "interim.camera.wbKelvin", HS_TYPE_INT, TRUE },
  { "clipName", "interim.clip.cameraClipName", HS_TYPE_STRING },
  { "longClipName", "interim.clip.cameraClipName", HS_TYPE_STRING },
  { "scene", "interim.clip.sceneName", HS_TYPE_STRING },
  { "take", "interim.clip.takeName", HS_TYPE_STRING },
};

/* What post-production asks for, and ARRI's converter is not known to name. RDD 30 leaves the axes
 * of the camera's position open, so they make no cameraPosition (8.10). */
static const char *const own_fields[] = {
  "lookName",
  "umid",
  "subsecondFrameCount",
  "ndFilterType",
  "ndFilterDensity",
  "effectiveFocalLength",
  "entrancePupilOffset",
  "lensConverter",
  "cameraX",
  "cameraY",
  "cameraZ",
  "cameraPan",
  "cameraTilt",
  "partnerCameraId",
  "circleTake",
  "director",
  "cinematographer",
  "production",
  "company",
  "soundTimecode",
  "soundFileName",
  "soundRoll",
  "soundScene",
  "soundTake",
  "soundInfo",
};

/* The look name "None" makes these void, whatever they hold (RDD 30, 6.1.3). */
static const char *const look_fields[] = { "cdlMode",  "cdlSlope",   "cdlOffset",
                                           "cdlPower", "saturation", "printerLights" };

/* NULL for a field that is absent, unset or empty. */
static const HsAttribute *
find_field (const GPtrArray *fields, const char *name)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HsProperty *field = fields->pdata[i];
      if (strcmp (field->attribute->name, name) == 0)
        return field->unset || field->attribute->size == 0 ? NULL : field->attribute;
    }
  return NULL;
}

static double
number_of (const GPtrArray *fields, const char *name)
{
  const HsAttribute *field = find_field (fields, name);
  return field != NULL ? hs_attribute_number (field, 0) : NAN;
}

static char *
dup_text (const GPtrArray *fields, const char *name)
{
  const HsAttribute *field = find_field (fields, name);
  return field != NULL ? g_strndup ((const char *) field->data, field->size) : NULL;
}

static void
set_text (HsAttributes *header, const char *name, const char *text)
{
  if (text != NULL)
    hs_attributes_set (header, hs_attribute_new_string (name, text));
}

/* NULL if the value has no place in the type. */
static HsAttribute *
map_value (const Mapping *mapping, const HsAttribute *field)
{
  if (field->type == mapping->type)
    return hs_attribute_new_typed (mapping->name, field->type, field->data, field->size);

  const double number = hs_attribute_number (field, 0);
  if (isnan (number) || (mapping->zero_unknown && number == 0))
    return NULL;
  if (mapping->type == HS_TYPE_FLOAT)
    return hs_attribute_new_float (mapping->name, (float) number);
  if (mapping->type == HS_TYPE_INT)
    return fabs (number) <= INT32_MAX
               ? hs_attribute_new_int (mapping->name, (int32_t) lround (number))
               : NULL;

  HsReader reader = hs_attribute_reader (field);
  const uint64_t whole = hs_reader_unsigned (&reader, field->size);
  g_autofree char *digits = g_strdup_printf ("%" G_GUINT64_FORMAT, whole);
  const char *text = mapping->words[0] == NULL && mapping->words[2] == NULL ? digits
                     : whole < G_N_ELEMENTS (mapping->words)                ? mapping->words[whole]
                                                                            : NULL;
  return text != NULL ? hs_attribute_new_string (mapping->name, text) : NULL;
}

static void
map_field (HsAttributes *header, const GPtrArray *fields, const Mapping *mapping)
{
  const HsAttribute *field = find_field (fields, mapping->field);
  HsAttribute *attribute = field != NULL ? map_value (mapping, field) : NULL;

  if (attribute != NULL)
    hs_attributes_set (header, attribute);
}

/* In types that OpenEXR knows too. */
static void
map_own_field (HsAttributes *header, const GPtrArray *fields, const char *field_name)
{
  const HsAttribute *field = find_field (fields, field_name);
  g_autofree char *name = g_strconcat (OWN_FIELD, field_name, NULL);

  if (field != NULL)
    map_field (header, fields,
               &(Mapping){ field_name, name,
                           field->type == HS_TYPE_UNSIGNED_INT ? HS_TYPE_INT
                           : field->type == HS_TYPE_DOUBLE     ? HS_TYPE_FLOAT
                                                               : field->type });
}

static void
map_look (HsAttributes *header, const GPtrArray *fields)
{
  g_autofree char *name = dup_text (fields, "lookName");

  for (size_t i = 0; g_strcmp0 (name, "None") != 0 && i < G_N_ELEMENTS (look_fields); i++)
    map_own_field (header, fields, look_fields[i]);
}

static char *
dup_model (const GPtrArray *fields)
{
  g_autofree char *full = dup_text (fields, "cameraModel");

  if (full == NULL)
    return dup_text (fields, "cameraType");
  return g_strdup (g_str_has_prefix (full, "ARRI ") ? full + strlen ("ARRI ") : full);
}

static void
map_camera (HsAttributes *header, const GPtrArray *fields)
{
  g_autofree char *model = dup_model (fields);
  g_autofree char *id = dup_text (fields, "cameraId");
  g_autofree char *uuid = dup_text (fields, "clipUuid");
  g_autofree char *upper_uuid = uuid != NULL ? g_ascii_strup (uuid, -1) : NULL;
  g_autofree char *identifier =
      model != NULL && id != NULL
          ? g_strdelimit (g_strdup_printf ("ARRI-%s-SN_%s", model, id), " ", '_')
          : NULL;

  set_text (header, "cameraMake", "ARRI");
  set_text (header, "cameraModel", model);
  set_text (header, "cameraIdentifier", identifier);
  set_text (header, ARRI "ArriUuid", upper_uuid);
}

/* The header has one name, which ARRI's converter cuts at the first space. That is only right if a
 * maker comes first. */
static void
map_lens (HsAttributes *header, const GPtrArray *fields, GPtrArray *notes)
{
  static const char *const makers[] = { "angenieux",  "arri",  "canon", "cooke",
                                        "fujinon",    "hawk",  "leica", "leitz",
                                        "panavision", "sigma", "zeiss", NULL };
  g_autofree char *name = dup_text (fields, "lensModel");
  g_auto (GStrv) words = g_strsplit (name != NULL ? name : "", " ", 2);
  g_autofree char *first = g_strv_length (words) == 2 ? g_ascii_strdown (words[0], -1) : NULL;
  const gboolean has_maker = first != NULL && g_strv_contains (makers, first);

  set_text (header, "lensMake", has_maker ? words[0] : NULL);
  set_text (header, "lensModel", has_maker ? words[1] : name);
  if (number_of (fields, "cameraTypeId") == ALEXA_265_TYPE_ID
      && number_of (fields, "focusUnit") == 0 && isfinite (number_of (fields, "focusDistance")))
    {
      hs_attributes_remove (header, "focus");
      hs_notes_add (
          notes, _ ("focus is left out: an ALEXA 265 that is set to feet may store millimetres"));
    }
}

static void
set_rate (HsAttributes *header, const char *name, HsRational rate)
{
  if (rate.n > 0)
    hs_attributes_set (header, hs_attribute_new_typed (name, HS_TYPE_RATIONAL, &rate, sizeof rate));
}

static void
map_time (HsAttributes *header, const GPtrArray *fields, GPtrArray *notes)
{
  const HsTiming timing = hs_timing_from_fields (fields);
  const HsRational project = hs_rate_of_field (fields, "projectFps");
  const int64_t labels = hs_rate_rounded (
      project.n > 0 ? project : hs_rate_of_field (fields, "masterTimecodeTimebase"));
  g_autofree char *date = dup_text (fields, "creationDate");
  g_autofree char *time = dup_text (fields, "creationTime");
  g_autofree char *both = date != NULL && time != NULL
                              ? g_strdup_printf ("%s %.8s", g_strdelimit (date, "-", ':'), time)
                              : NULL;
  HsTimecode timecode = { 0 };

  set_rate (header, "captureRate", hs_rate_of_field (fields, "sensorFps"));
  set_rate (header, "framesPerSecond", project);
  if (labels > 0)
    hs_attributes_set (header, hs_attribute_new_int ("timecodeRate", (int32_t) labels));
  if (hs_timing_store (&timing, &timecode))
    hs_attributes_set (
        header, hs_attribute_new_typed ("timeCode", HS_TYPE_TIMECODE, &timecode, sizeof timecode));
  else if (timing.has_timecode || timing.bad_timecode)
    hs_notes_add (
        notes,
        _ ("timeCode is left out: ST 2065-4, 7.16 has no such timecode at the frame’s rate"));
  set_text (header, "capDate", both);
}

/* Cameras write the headings, as in "Location:;Operator:", even when nothing was entered. */
static void
map_notes (HsAttributes *header, const GPtrArray *fields)
{
  g_autofree char *text = dup_text (fields, "notes");

  if (g_strcmp0 (text, "Location:;Operator:;UserInfo1:;UserInfo2:") != 0)
    set_text (header, "comments", text);
}

/* isoSpeed is the rating at capture (8.33), so what the pixels were developed with has names of its
 * own. */
static void
map_development (HsAttributes *header, const HsDocument *document, const HsDevelopment *asked,
                 GPtrArray *notes)
{
  static const char *const packings[] = { NULL, "RDD 30", "LSB-first" };
  static const char *const mosaics[] = { NULL, "RGGB", "GRBG", "GBRG", "BGGR" };
  static const char *const mirrors[2][2] = { { NULL, "horizontal" }, { "vertical", "both" } };
  const HsPart *part = hs_document_part (document, 0);
  HsDevelopment shot;

  if (!hs_arriraw_as_shot (hs_document_arriraw (document), &shot))
    return;
  hs_attributes_set (
      header,
      hs_attribute_new_int (DEVELOPED "exposureIndex",
                            (int32_t) (asked->exposure_index > 0 ? asked : &shot)->exposure_index));
  hs_attributes_set (header,
                     hs_attribute_new_int (DEVELOPED "whiteBalance",
                                           (int32_t) (asked->kelvin > 0 ? asked : &shot)->kelvin));
  hs_attributes_set (
      header, hs_attribute_new_float (DEVELOPED "tint", (asked->has_tint ? asked : &shot)->tint));
  set_text (header, DEVELOPED "packing",
            packings[(asked->packing != HS_PACKING_BY_CAMERA ? asked : &shot)->packing]);
  set_text (header, DEVELOPED "mosaic",
            mosaics[(asked->mosaic != HS_MOSAIC_BY_CAMERA ? asked : &shot)->mosaic]);
  set_text (header, DEVELOPED "mirrored", mirrors[part->flip_y != 0][part->flip_x != 0]);
  if (asked->exposure_index > 0 || asked->kelvin > 0 || asked->has_tint)
    hs_notes_add (notes, _ ("the development is not as shot: halfstop.raw.* records it, and "
                            "isoSpeed and ARRI’s attributes keep the camera’s settings"));
}

HsAttributes *
hs_raw_attributes_new (const HsDocument *document, const HsDevelopment *development,
                       GPtrArray *notes)
{
  g_autoptr (GPtrArray) fields = hs_document_properties (document, 0);
  HsAttributes *header = hs_attributes_copy (hs_document_part (document, 0)->attributes);

  hs_attributes_set (header, hs_attribute_new_int (HS_ACES_FLAG, 1));
  hs_attributes_set (header, hs_attribute_new_int ("originalImageFlag", 1)); /* 8.45, note */
  map_camera (header, fields);
  map_time (header, fields, notes);
  map_notes (header, fields);
  for (size_t i = 0; i < G_N_ELEMENTS (mappings); i++)
    map_field (header, fields, &mappings[i]);
  map_lens (header, fields, notes);
  for (size_t i = 0; i < G_N_ELEMENTS (own_fields); i++)
    map_own_field (header, fields, own_fields[i]);
  map_look (header, fields);
  map_development (header, document, development, notes);
  return header;
}
