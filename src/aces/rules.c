#include "aces/rules.h"

#include "aces/directions.h"
#include "meta/format.h"
#include "meta/parse.h"
#include "meta/timecode.h"

#include <math.h>

#define MAX_COORDINATE (INT32_MAX / 2 - 1) /* OpenEXR refuses a file with a window beyond it */

typedef struct
{
  GPtrArray *violations;
  uint32_t part;
  const HsAttributes *header;
  gboolean aces;
  gboolean stereo;
} Checker;

static void
violation_free (void *data)
{
  HsViolation *violation = data;
  g_free (violation->name);
  g_free (violation->message);
  g_free (violation->wanted);
  g_free (violation);
}

static gboolean
is_tolerated (HsRule rule)
{
  return rule == HS_RULE_PERF_OFFSET || rule == HS_RULE_THIN_WINDOW || rule == HS_RULE_VENDOR_NAME
         || rule == HS_RULE_VENDOR_TYPE;
}

G_GNUC_PRINTF (4, 5)
static HsViolation *
report (const Checker *checker, HsRule rule, const char *name, const char *format, ...)
{
  HsViolation *violation = g_new (HsViolation, 1);
  va_list arguments;

  va_start (arguments, format);
  *violation = (HsViolation){ rule, is_tolerated (rule), checker->part, g_strdup (name),
                              g_strdup_vprintf (format, arguments) };
  va_end (arguments);
  g_ptr_array_add (checker->violations, violation);
  return violation;
}

static gboolean
may_be_zero (const Checker *checker, const HsKnownAttribute *known)
{
  HsRational rate;

  /* A time-lapse rate below a half rounds to 0. */
  if (strcmp (known->name, "timecodeRate") == 0)
    return hs_attributes_get (checker->header, "framesPerSecond", HS_TYPE_RATIONAL, &rate);
  return !checker->aces && strcmp (known->name, "screenWindowWidth") == 0;
}

/* Of the limits in the catalogue, the standard states only these. The rest are common sense. */
static HsRule
rule_for_number (const HsKnownAttribute *known, double value)
{
  static const char *const ranged[] = { HS_ACES_FLAG, "imageRotation", "originalImageFlag", NULL };
  static const char *const positive[] = { "captureRate", "framesPerSecond", "pixelAspectRatio",
                                          "screenWindowWidth", NULL };

  return g_strv_contains (ranged, known->name)
                 || (g_strv_contains (positive, known->name) && !(value > 0))
             ? HS_RULE_RANGE
             : HS_RULE_IMPLAUSIBLE;
}

static void
check_number (const Checker *checker, const char *name, const HsKnownAttribute *known, double value)
{
  const gboolean may_be_infinite = (known->flags & HS_KNOWN_MAY_BE_INFINITE) != 0;
  const double *range = known->range;
  char *wanted;

  if (!isfinite (value) && !(may_be_infinite && value > 0))
    wanted = g_strdup (may_be_infinite ? _ ("a number, or inf") : _ ("a finite number"));
  else if ((known->flags & HS_KNOWN_POSITIVE)
           && (value < 0 || (value == 0 && !may_be_zero (checker, known))))
    wanted = g_strdup (_ ("greater than 0"));
  else if (range[0] == range[1] && range[0] != 0 && value != range[0])
    wanted = g_strdup (hs_number_double (range[0]).text);
  else if (range[0] != range[1] && (value < (float) range[0] || value > (float) range[1]))
    wanted = g_strdup_printf (_ ("from %s to %s"), hs_number_double (range[0]).text,
                              hs_number_double (range[1]).text);
  else
    return;
  report (checker, rule_for_number (known, value), name, _ ("the value must be %s"), wanted)
      ->wanted = wanted;
}

/* Table 10. OpenEXR refuses a whole file over one of these, whatever the attribute's name. */
static void
check_keycode (const Checker *checker, const HsAttribute *attribute)
{
  enum
  {
    PERF_OFFSET = 4
  };
  static const int32_t ranges[][2] = { { 0, 99 },  { 0, 99 }, { 0, 999999 }, { 0, 9999 },
                                       { 0, 119 }, { 1, 15 }, { 20, 120 } };

  for (size_t i = 0; i < G_N_ELEMENTS (ranges); i++)
    if (hs_attribute_number (attribute, i) < ranges[i][0]
        || hs_attribute_number (attribute, i) > ranges[i][1])
      report (checker, HS_RULE_KEYCODE, attribute->name, _ ("%s must be from %d to %d"),
              hs_type_info (HS_TYPE_KEYCODE)->fields[i], ranges[i][0], ranges[i][1]);
  if (checker->aces && hs_attribute_number (attribute, PERF_OFFSET) == 0)
    report (checker, HS_RULE_PERF_OFFSET, attribute->name,
            _ ("perfOffset starts at 0 in OpenEXR, but at 1 in ST 2065-4, 7.11"));
}

static void
check_window (const Checker *checker, const HsAttribute *attribute)
{
  HsBox box;

  memcpy (&box, attribute->data, sizeof box);
  if (hs_box_is_empty (box))
    report (
        checker, HS_RULE_WINDOW, attribute->name,
        _ ("xMax and yMax must not be less than xMin and yMin; the order is xMin yMin xMax yMax"));
  else if (MIN (box.x_min, box.y_min) < -MAX_COORDINATE
           || MAX (box.x_max, box.y_max) > MAX_COORDINATE)
    report (checker, HS_RULE_IMPLAUSIBLE, attribute->name, _ ("coordinates must be from %d to %d"),
            -MAX_COORDINATE, MAX_COORDINATE);
  else if (checker->aces && (hs_box_width (box) == 1 || hs_box_height (box) == 1))
    report (checker, HS_RULE_THIN_WINDOW, attribute->name,
            _ ("ST 2065-4, 3.22 wants more than one row and column"));
}

gboolean
hs_rules_are_aces_primaries (const HsAttribute *chromaticities)
{
  static const float aces[] = { 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f };
  for (size_t i = 0; i < G_N_ELEMENTS (aces); i++)
    if (!(fabs (hs_attribute_number (chromaticities, i) - aces[i]) < 1e-6))
      return FALSE;
  return TRUE;
}

static void
check_chromaticities (const Checker *checker, const HsAttribute *attribute)
{
  float xy[8];

  memcpy (xy, attribute->data, sizeof xy);

  const float area = (xy[2] - xy[0]) * (xy[5] - xy[1]) - (xy[4] - xy[0]) * (xy[3] - xy[1]);
  if (checker->aces && !hs_rules_are_aces_primaries (attribute))
    report (checker, HS_RULE_CHROMATICITIES, attribute->name,
            _ ("an ACES container must have the ACES values (ST 2065-4, 8.17): %s"),
            "0.7347 0.2653  0 1  0.0001 -0.077  0.32168 0.33767");
  else if (fabsf (area) < 1e-6f || xy[7] == 0)
    report (checker, HS_RULE_IMPLAUSIBLE, attribute->name,
            _ ("the primaries must form a triangle, and white.y must not be 0"));
}

static void
check_string (const Checker *checker, const HsAttribute *attribute, const HsKnownAttribute *known)
{
  if (known->unit == HS_UNIT_DATE && !hs_date_is_valid (attribute->data, attribute->size))
    report (checker, HS_RULE_DATE, attribute->name, _ ("the value must be a date such as %s"),
            known->example);
  else if (checker->aces && known->clause != NULL && known->unit == HS_UNIT_NONE
           && attribute->size == 0)
    report (checker, HS_RULE_EMPTY_TEXT, attribute->name,
            _ ("the text must not be empty (ST 2065-4, %s); type some, or remove the attribute"),
            known->clause);
}

static void
check_views (const Checker *checker, const HsAttribute *attribute)
{

  if (!checker->stereo)
    report (checker, HS_RULE_VIEWS_MONO, attribute->name,
            _ ("only an ACES container with left-eye channels may have it (ST 2065-4, 6.5.3)"));
  else if (attribute->size != sizeof HS_ACES_VIEWS - 1
           || memcmp (attribute->data, HS_ACES_VIEWS, attribute->size) != 0)
    report (checker, HS_RULE_VIEWS, attribute->name, _ ("the value must be “%s” (ST 2065-4, 8.44)"),
            "right, left");
}

int64_t
hs_rules_timecode_rate (const HsAttributes *header)
{
  HsRational playback = { 0 };
  int32_t rate = 0;

  hs_attributes_get (header, "framesPerSecond", HS_TYPE_RATIONAL, &playback);
  hs_attributes_get (header, "timecodeRate", HS_TYPE_INT, &rate);
  return rate > 0 ? rate : hs_rate_rounded (playback);
}

static void
check_time (const Checker *checker, HsRule rule, const char *name, HsTime time, int64_t rate)
{
  g_autoptr (GError) error = NULL;

  if (!hs_time_check (time, rate, &error))
    report (checker, rule, name, "%s", error->message);
}

static void
check_timecode (const Checker *checker, const HsAttribute *attribute)
{
  const int64_t rate = checker->aces ? hs_rules_timecode_rate (checker->header) : 0;
  HsTimecode timecode;

  memcpy (&timecode, attribute->data, sizeof timecode);
  const HsTime time = hs_timecode_time (timecode);
  /* Apart, so that one old fault does not excuse a new one. */
  check_time (checker, HS_RULE_TIMECODE, attribute->name, time, 0);
  check_time (checker, HS_RULE_FRAME_NUMBER, attribute->name, (HsTime){ .frames = time.frames },
              rate);
  check_time (checker, HS_RULE_DROP_FRAME, attribute->name,
              (HsTime){ .drop_frame = time.drop_frame }, rate);
}

static void
check_known_value (const Checker *checker, const HsAttribute *attribute,
                   const HsKnownAttribute *known)
{
  HsRational rational;

  for (size_t i = 0; i < hs_attribute_count (attribute); i++)
    check_number (checker, attribute->name, known, hs_attribute_number (attribute, i));
  if (attribute->type == HS_TYPE_RATIONAL)
    {
      memcpy (&rational, attribute->data, sizeof rational);
      check_number (checker, attribute->name, known,
                    rational.d != 0 ? (double) rational.n / rational.d : NAN);
    }
  else if (attribute->type == HS_TYPE_STRING)
    check_string (checker, attribute, known);
  else if (attribute->type == HS_TYPE_BOX2I)
    check_window (checker, attribute);
  else if (attribute->type == HS_TYPE_CHROMATICITIES)
    check_chromaticities (checker, attribute);
  else if (attribute->type == HS_TYPE_TIMECODE)
    check_timecode (checker, attribute);
  else if (checker->aces && strcmp (attribute->name, "multiView") == 0)
    check_views (checker, attribute);
}

static gboolean
has_vendor_prefix (const char *name)
{
  const char *point = strchr (name, '.');
  return point != NULL && point != name && point[1] != '\0';
}

static void
check_aces_name (const Checker *checker, const HsAttribute *attribute,
                 const HsKnownAttribute *known)
{
  const char *name = attribute->name;
  const gboolean left = hs_name_without_left (name) != NULL;

  if (left && !checker->stereo)
    report (checker, HS_RULE_LEFT_MONO, name,
            _ ("this file has no left eye; only a stereo file may have left. attributes (ST "
               "2065-4, clause 9)"));
  else if (left && known == NULL)
    report (checker, HS_RULE_LEFT_NAME, name,
            _ ("only the attributes of ST 2065-4, Table 18 may differ between the eyes"));
  else if (known == NULL && !has_vendor_prefix (name))
    report (
        checker, HS_RULE_VENDOR_NAME, name,
        _ ("ST 2065-4, 6.5.4 wants a vendor prefix on a name of one’s own, as in yourCompany.%s"),
        name);
  else if (hs_type_from_name (attribute->type_name) == HS_TYPE_UNKNOWN
           && !has_vendor_prefix (attribute->type_name))
    report (
        checker, HS_RULE_VENDOR_TYPE, name,
        _ ("ST 2065-4, 6.5.4 wants a vendor prefix on a type of one’s own, as in yourCompany.%s"),
        attribute->type_name);
}

static void
check_attribute (const Checker *checker, const HsAttribute *attribute)
{
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);

  if (checker->aces)
    check_aces_name (checker, attribute, known);
  if (attribute->type == HS_TYPE_KEYCODE)
    check_keycode (checker, attribute);
  if (known != NULL && known->type == attribute->type)
    check_known_value (checker, attribute, known);
  else if (known != NULL && (checker->aces || (known->flags & HS_KNOWN_ACES_ONLY) == 0))
    report (checker, HS_RULE_TYPE, attribute->name, _ ("the type must be %s"),
            hs_type_info (known->type)->name)
        ->wanted = g_strdup (hs_type_info (known->type)->name);
}

/* 8.12 and 8.13. */
static void
check_directions (const Checker *checker, gboolean left)
{
  const HsDirections eye = hs_directions_find (checker->header, left);
  const HsAttribute *own[] = { eye.up, eye.view };

  for (size_t i = 0; i < G_N_ELEMENTS (own); i++)
    {
      if (own[i] == NULL || (hs_name_without_left (own[i]->name) != NULL) != left)
        continue;

      const char *name = own[i]->name;
      const char *partner = hs_catalogue_find (name)->partner;
      if (hs_direction_is_zero (own[i]))
        report (checker, HS_RULE_DIRECTION, name, _ ("a direction must not be 0 0 0"));
      else if (own[1 - i] == NULL)
        report (checker, HS_RULE_PARTNER, name, _ ("%s must be present with it (ST 2065-4, 8.12)"),
                partner)
            ->wanted = g_strdup_printf (_ ("%s as well"), partner);
      else if (!hs_directions_at_right_angle (eye))
        {
          g_autoptr (HsAttribute) nearest = hs_direction_across (name, own[1 - i], own[i]);
          g_autofree char *text = hs_attribute_to_edit_text (nearest);
          report (checker, HS_RULE_RIGHT_ANGLE, name,
                  _ ("it must be at a right angle to %s (ST 2065-4, 8.12); the nearest such "
                     "direction is %s"),
                  own[1 - i]->name, text)
              ->wanted = g_strdup (text);
        }
    }
}

static void
check_rates (const Checker *checker)
{
  HsRational playback;
  int32_t rate;

  if (hs_attributes_get (checker->header, "framesPerSecond", HS_TYPE_RATIONAL, &playback)
      && hs_attributes_get (checker->header, "timecodeRate", HS_TYPE_INT, &rate) && playback.n > 0
      && playback.d > 0 && rate != hs_rate_rounded (playback))
    report (checker, HS_RULE_TIMECODE_RATE, "timecodeRate",
            _ ("the value must be framesPerSecond rounded, %d (ST 2065-4, 8.57); change "
               "framesPerSecond and it follows"),
            (int) hs_rate_rounded (playback))
        ->wanted = g_strdup_printf ("%d", (int) hs_rate_rounded (playback));
}

/* @parts_named counts the parts of each name. */
static void
check_part_name (const Checker *checker, GHashTable *parts_named)
{
  g_autofree char *name = hs_attributes_dup_string (checker->header, "name");

  if (name != NULL && name[0] == '\0')
    report (checker, HS_RULE_IMPLAUSIBLE, "name", _ ("a part’s name must not be empty"));
  else if (name != NULL && GPOINTER_TO_UINT (g_hash_table_lookup (parts_named, name)) > 1)
    report (checker, HS_RULE_IMPLAUSIBLE, "name",
            _ ("each part must have a name that no other part has"));
}

static GHashTable *
count_part_names (const GPtrArray *headers)
{
  GHashTable *counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < headers->len; i++)
    {
      char *name = hs_attributes_dup_string (headers->pdata[i], "name");
      if (name != NULL)
        g_hash_table_replace (
            counts, name,
            GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (counts, name)) + 1));
    }
  return counts;
}

static void
check_header (const Checker *checker)
{
  for (size_t i = 0; i < hs_attributes_length (checker->header); i++)
    check_attribute (checker, hs_attributes_at (checker->header, i));
  if (checker->aces)
    {
      check_rates (checker);
      check_directions (checker, FALSE);
      check_directions (checker, TRUE);
    }
}

GPtrArray *
hs_rules_check_container (const HsAttributes *header)
{
  GPtrArray *violations = g_ptr_array_new_with_free_func (violation_free);

  check_header (&(Checker){ violations, 0, header, TRUE, hs_rules_is_stereo (header) });
  return violations;
}

GPtrArray *
hs_rules_check (const GPtrArray *headers)
{
  GPtrArray *violations = g_ptr_array_new_with_free_func (violation_free);
  g_autoptr (GHashTable) parts_named = count_part_names (headers);

  for (uint32_t part = 0; part < headers->len; part++)
    {
      const HsAttributes *header = headers->pdata[part];
      const Checker checker = { violations, part, header, hs_attributes_have_aces_flag (header),
                                hs_rules_is_stereo (header) };

      check_header (&checker);
      check_part_name (&checker, parts_named);
    }
  return violations;
}
