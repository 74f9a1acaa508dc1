#include "clip/mismatch.h"

#include "clip/timing.h"
#include "meta/format.h"
#include "meta/property.h"

#include <math.h>

/* One value, stored as a float in one file and in microseconds in another, is still one value. */
#define ROUNDING 0.001

typedef struct
{
  const char *title;
  const char *names[2]; /* ST 2065-4's, then OpenEXR's */
  const char *field;    /* ARRIRAW's */
} Setting;

static const Setting settings[] = {
  { N_ ("Focal length"), { "focalLength", "nominalFocalLength" }, "focalLength" },
  { N_ ("Focus"), { "focus" }, "focusDistance" },
  { N_ ("Aperture"), { "aperture", "tStop" }, "tStop" },
  { N_ ("Exposure time"), { "expTime" }, "exposureTime" },
  { N_ ("Exposure index"), { "isoSpeed" }, "exposureIndex" },
};

typedef struct
{
  double number;
  char *text; /* NULL if the side lacks it */
} Value;

/* Without its own, the left eye has the right eye's value (clause 9). */
static const HsAttribute *
find_attribute (const HsSide *side, const char *name)
{
  g_autofree char *left_name = g_strconcat (HS_LEFT_PREFIX, name, NULL);
  const HsAttribute *own =
      side->left_of_file ? hs_attributes_find (side->attributes, left_name) : NULL;

  return own != NULL ? own : hs_attributes_find (side->attributes, name);
}

static gboolean
is_number (const HsAttribute *attribute)
{
  return attribute != NULL && hs_attribute_count (attribute) == 1
         && !isnan (hs_attribute_number (attribute, 0));
}

static Value
read_setting (const HsSide *side, const GPtrArray *fields, const Setting *setting)
{
  for (guint i = 0; fields != NULL && i < fields->len; i++)
    {
      const HsProperty *field = fields->pdata[i];
      if (strcmp (field->name, setting->field) == 0 && !field->unset
          && is_number (field->attribute))
        return (Value){ hs_attribute_number (field->attribute, 0), g_strdup (field->text) };
    }
  for (size_t i = 0;
       fields == NULL && i < G_N_ELEMENTS (setting->names) && setting->names[i] != NULL; i++)
    {
      const HsAttribute *attribute = find_attribute (side, setting->names[i]);
      if (is_number (attribute))
        return (Value){ hs_attribute_number (attribute, 0),
                        hs_attribute_to_text (attribute,
                                              hs_attributes_have_aces_flag (side->attributes)) };
    }
  return (Value){ 0 };
}

static char *
read_timecode (const HsSide *side, const GPtrArray *fields)
{
  const HsAttribute *stored = fields == NULL ? find_attribute (side, "timeCode") : NULL;
  const HsTiming timing =
      fields != NULL ? hs_timing_from_fields (fields) : hs_timing_new (side->document, NULL);
  HsTimecode timecode;

  if (stored == NULL || stored->type != HS_TYPE_TIMECODE)
    return hs_timing_timecode_text (&timing);
  memcpy (&timecode, stored->data, sizeof timecode);

  g_autofree char *label = hs_timecode_to_text (timecode);
  const gboolean second =
      timing.frames_a_label == 2 && hs_timecode_field_mark (timecode, timing.timecode_rate);
  return g_strconcat (label, second ? ".1" : "", NULL);
}

static GPtrArray *
camera_fields (const HsSide *side)
{
  return hs_document_format (side->document) == HS_FORMAT_ARRIRAW
             ? hs_document_properties (side->document, side->part)
             : NULL;
}

static void
mismatch_clear (void *data)
{
  HsMismatch *self = data;

  g_free (self->text[HS_EYE_LEFT]);
  g_free (self->text[HS_EYE_RIGHT]);
}

/* Takes @mismatch's text. Returns how many settings that compared: 1 or 0. */
static uint32_t
note (GArray *mismatches, HsMismatch mismatch, gboolean same)
{
  const gboolean both = mismatch.text[HS_EYE_LEFT] != NULL && mismatch.text[HS_EYE_RIGHT] != NULL;

  if (both && !same)
    g_array_append_val (mismatches, mismatch);
  else
    mismatch_clear (&mismatch);
  return both ? 1 : 0;
}

GArray *
hs_mismatches_find (const HsSide *left, const HsSide *right, uint32_t *n_compared)
{
  GArray *mismatches = g_array_new (FALSE, FALSE, sizeof (HsMismatch));
  g_autoptr (GPtrArray) left_fields = camera_fields (left);
  g_autoptr (GPtrArray) right_fields = camera_fields (right);
  const HsMismatch time = { "timeCode",
                            _ ("Timecode"),
                            { read_timecode (left, left_fields),
                              read_timecode (right, right_fields) } };
  uint32_t count =
      note (mismatches, time, g_strcmp0 (time.text[HS_EYE_LEFT], time.text[HS_EYE_RIGHT]) == 0);

  g_array_set_clear_func (mismatches, mismatch_clear);
  for (size_t i = 0; i < G_N_ELEMENTS (settings); i++)
    {
      const Value a = read_setting (left, left_fields, &settings[i]);
      const Value b = read_setting (right, right_fields, &settings[i]);

      count += note (
          mismatches,
          (HsMismatch){ settings[i].names[0], _ (settings[i].title), { a.text, b.text } },
          a.number == b.number
              || fabs (a.number - b.number) < ROUNDING * fmin (fabs (a.number), fabs (b.number)));
    }
  if (n_compared != NULL)
    *n_compared = count;
  return mismatches;
}
