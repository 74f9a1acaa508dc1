#include "jobs/batch-changes.h"

#include "aces/edit.h"
#include "aces/rules.h"
#include "base/text.h"
#include "clip/timing.h"
#include "meta/format.h"
#include "meta/parse.h"

#include <math.h>

#define MAX_DESCRIBED_VALUE 60
#define MAX_DESCRIPTION 400

static void
change_clear (void *data)
{
  HsChange *self = data;

  g_free (self->name);
  g_free (self->text);
  g_clear_pointer (&self->value, hs_attribute_unref);
}

GArray *
hs_changes_new (void)
{
  GArray *changes = g_array_new (FALSE, FALSE, sizeof (HsChange));

  g_array_set_clear_func (changes, change_clear);
  return changes;
}

HsChange *
hs_changes_add (GArray *changes, HsChangeKind kind, const char *name, const char *text)
{
  const HsChange change = { kind, g_strdup (name), g_strdup (text) };

  g_array_append_val (changes, change);
  return &g_array_index (changes, HsChange, changes->len - 1);
}

static gboolean
read_source (HsChange *change, uint32_t part, GError **error)
{
  g_autoptr (HsDocument) document = hs_document_open (change->text, error);

  if (document == NULL)
    return FALSE;

  const HsAttributes *header =
      hs_document_part (document, part < hs_document_n_parts (document) ? part : 0)->attributes;
  const HsAttribute *value = hs_attributes_find (header, change->name);
  if (value == NULL)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("there is no %s to copy"), change->name);
      hs_error_name_file (error, change->text);
      return FALSE;
    }
  change->value = hs_attribute_ref (value);
  change->value_is_aces =
      hs_attributes_have_aces_flag (header) || hs_document_format (document) == HS_FORMAT_ARRIRAW;
  return TRUE;
}

gboolean
hs_changes_read_sources (GArray *changes, uint32_t part, GError **error)
{
  for (guint i = 0; i < changes->len; i++)
    {
      HsChange *change = &g_array_index (changes, HsChange, i);
      if (change->kind == HS_CHANGE_COPY && change->value == NULL
          && !read_source (change, part, error))
        return FALSE;
    }
  return TRUE;
}

/* One frame's changes in the making. */
typedef struct
{
  const HsDocument *document;
  HsDraft *draft;
  uint32_t part;
  int64_t position;
} Target;

static const HsAttributes *
header_of (const Target *target)
{
  return target->draft->headers->pdata[target->part];
}

/* Names may hold colons (Exif:Make), so what follows the last one is a type only if it looks like
 * one. Cuts @target there if so. */
static gboolean
split_type (char *target, const HsAttributes *header, const char **type, GError **error)
{
  char *colon = strrchr (target, ':');

  if (colon == NULL || hs_attributes_find (header, target) != NULL)
    return TRUE;

  g_autofree char *name = g_strndup (target, (size_t) (colon - target));
  const char *suffix = colon + 1;
  const HsAttribute *present = hs_attributes_find (header, name);
  const gboolean vendor_type =
      strchr (name, '.') != NULL && strchr (suffix, '.') != NULL; /* 6.5.4 */

  if (hs_type_from_name (suffix) != HS_TYPE_UNKNOWN || vendor_type
      || (present != NULL && strcmp (present->type_name, suffix) == 0))
    {
      *colon = '\0';
      *type = suffix;
    }
  else if (present != NULL || hs_catalogue_find (name) != NULL)
    return hs_fail (
        error, HS_ERROR_INVALID_VALUE,
        _ ("%s: “%s” is not a type; if it is part of the name, add a type, as in %s:string"), name,
        suffix, target);
  return TRUE;
}

static gboolean
make_edit (const Target *target, HsEdit edit, GError **error)
{
  edit.part = target->part;
  return hs_edit_make (&edit, target->draft->before, target->draft, error);
}

static gboolean
set_value (const Target *target, const HsChange *change, GError **error)
{
  g_autofree char *name = g_strdup (change->name);
  HsEdit edit = { HS_EDIT_SET, .name = name, .text = change->text };

  return split_type (name, target->draft->before->pdata[target->part], &edit.type_name, error)
         && make_edit (target, edit, error);
}

static gboolean
copy_value (const Target *target, const HsChange *change, GError **error)
{
  const char *reason =
      hs_rules_why_locked (target->draft->before->pdata[target->part], change->name);
  /* ST 2065-4, 8.58 and OpenEXR give it opposite signs. */
  const gboolean turned =
      strcmp (change->name, "utcOffset") == 0 && change->value->type == HS_TYPE_FLOAT
      && change->value_is_aces != hs_attributes_have_aces_flag (header_of (target));
  g_autoptr (HsAttribute) value =
      turned ? hs_attribute_new_float (change->name,
                                       0 - (float) hs_attribute_number (change->value, 0))
             : hs_attribute_ref (change->value);

  if (reason != NULL)
    return hs_fail (error, HS_ERROR_LOCKED, "%s: %s", change->name, reason);
  hs_draft_put (target->draft, target->part, change->name, value);
  return TRUE;
}

/* How the frame's labels count, from midnight. @typed_rate may be NULL. */
static gboolean
find_midnight (const Target *target, const char *typed_rate, gboolean drop_frame, HsTiming *timing,
               GError **error)
{
  g_autoptr (HsAttributes) header = hs_attributes_copy (header_of (target));
  HsTimecode midnight = { 0 };

  hs_timecode_set_time (&midnight, (HsTime){ .drop_frame = drop_frame });
  hs_attributes_set (
      header, hs_attribute_new_typed ("timeCode", HS_TYPE_TIMECODE, &midnight, sizeof midnight));
  /* It is about to follow the new rate. */
  if (hs_draft_touched (target->draft, target->part, "framesPerSecond")
      && !hs_draft_touched (target->draft, target->part, "timecodeRate")
      && hs_attributes_find (header, "framesPerSecond") != NULL)
    hs_attributes_remove (header, "timecodeRate");

  HsRational rate = { 0 };
  int32_t labels = 0;
  hs_attributes_get (header, "framesPerSecond", HS_TYPE_RATIONAL, &rate);
  hs_attributes_get (header, "timecodeRate", HS_TYPE_INT, &labels);
  const gboolean stated = hs_rate_rounded (rate) > 0 || labels > 0;
  *timing = hs_timing_new (target->document, header);
  if (typed_rate == NULL)
    return stated
           || hs_fail (error, HS_ERROR_INVALID_VALUE,
                       _ ("the frame has no rate to count at; set framesPerSecond too, or give "
                          "one, as in 01:00:00:00@24"));

  HsAttribute *given =
      hs_attribute_parse ("framesPerSecond", "rational", typed_rate, NULL, TRUE, error);
  if (given == NULL)
    return FALSE;
  hs_attributes_set (header, given);
  hs_attributes_remove (header, "timecodeRate");

  const HsTiming own = *timing;
  *timing = hs_timing_new (target->document, header);
  return !stated
         || (own.timecode_rate == timing->timecode_rate
             && own.frames_a_label == timing->frames_a_label)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the frame’s rate is %s, not %s"),
                     hs_rate_text (own.rate).text, typed_rate);
}

static gboolean
count_timecode (const Target *target, const HsChange *change, GError **error)
{
  const char *at = strchr (change->text, '@');
  g_autofree char *start =
      at != NULL ? g_strndup (change->text, (size_t) (at - change->text)) : g_strdup (change->text);
  HsTimecode timecode = { 0 };
  HsTiming timing;
  HsTime time;
  int32_t phase;
  int64_t distance;

  if (!hs_timing_read_typed (start, &time, &phase, error)
      || !find_midnight (target, at != NULL ? at + 1 : NULL, time.drop_frame, &timing, error)
      || !hs_timing_distance (&timing, start, &distance, error)
      || !hs_time_check_label (time, timing.timecode_rate, error))
    return FALSE;
  timing =
      hs_timing_advance (hs_timing_advance (timing, distance), target->position - change->origin);
  if (!hs_time_check (timing.time, timing.timecode_rate, error))
    return FALSE;
  hs_attributes_get (header_of (target), change->name, HS_TYPE_TIMECODE, &timecode);
  hs_timing_store (&timing, &timecode);

  g_autoptr (HsAttribute) value =
      hs_attribute_new_typed (change->name, HS_TYPE_TIMECODE, &timecode, sizeof timecode);
  hs_draft_put (target->draft, target->part, change->name, value);
  return TRUE;
}

/* The clock runs on at the rate of capture. */
static gboolean
count_date (const Target *target, const HsChange *change, GError **error)
{
  HsRational rate = { 0 };
  g_autofree char *zone = hs_date_zone (change->text);
  g_autoptr (HsAttribute) start =
      hs_attribute_parse (change->name, "string", change->text, NULL, TRUE, error);

  if (start == NULL)
    return FALSE;
  if (!hs_attributes_get (header_of (target), "captureRate", HS_TYPE_RATIONAL, &rate))
    hs_attributes_get (header_of (target), "framesPerSecond", HS_TYPE_RATIONAL, &rate);

  const double frames = (double) (target->position - change->origin);
  g_autofree char *iso = g_strndup ((const char *) start->data, start->size);
  iso[4] = iso[7] = '-';
  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) first = g_date_time_new_from_iso8601 (iso, utc);
  const double seconds = rate.n > 0 ? floor (frames * rate.d / rate.n) : 0;
  g_autoptr (GDateTime) now =
      first != NULL && fabs (seconds) < INT32_MAX ? g_date_time_add_seconds (first, seconds) : NULL;
  g_autofree char *date =
      now != NULL ? g_date_time_format (now, "%Y-%m-%d %H:%M:%S") : g_strdup (iso);
  g_autofree char *text = g_strconcat (date, zone, NULL);

  return make_edit (target, (HsEdit){ HS_EDIT_SET, .name = change->name, .text = text }, error);
}

static gboolean
count_up (const Target *target, const HsChange *change, GError **error)
{
  const HsKnownAttribute *known = hs_catalogue_find (change->name);
  const HsAttribute *present = hs_attributes_find (header_of (target), change->name);
  const HsType type = known != NULL ? known->type : present != NULL ? present->type : HS_TYPE_INT;
  g_autoptr (HsAttribute) start = NULL;

  if (known == NULL && present == NULL && hs_catalogue_respell (change->name) != NULL)
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("letter case matters in names; did you mean %s?"),
                  hs_catalogue_respell (change->name));
  else if (type == HS_TYPE_TIMECODE)
    {
      if (count_timecode (target, change, error))
        return TRUE;
    }
  else if (known != NULL && known->unit == HS_UNIT_DATE)
    {
      if (count_date (target, change, error))
        return TRUE;
    }
  else if (type != HS_TYPE_INT)
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("only a timecode or an int can count up, or capDate"));
  else if ((start = hs_attribute_parse (change->name, "int", change->text, NULL, TRUE, error))
           != NULL)
    {
      g_autofree char *text =
          g_strdup_printf ("%" G_GINT64_FORMAT, (int64_t) hs_attribute_number (start, 0)
                                                    + target->position - change->origin);
      return make_edit (
          target, (HsEdit){ HS_EDIT_SET, .name = change->name, .type_name = "int", .text = text },
          error);
    }

  g_autofree char *name = hs_text_printable (change->name);
  g_prefix_error (error, "%s: ", name);
  return FALSE;
}

static gboolean
make_change (const Target *target, const HsChange *change, GError **error)
{
  switch (change->kind)
    {
    case HS_CHANGE_SET:
      return set_value (target, change, error);
    case HS_CHANGE_REMOVE:
      return make_edit (target, (HsEdit){ HS_EDIT_REMOVE, .name = change->name }, error);
    case HS_CHANGE_COUNT:
      return count_up (target, change, error);
    default:
      return copy_value (target, change, error);
    }
}

static GPtrArray *
apply (const GArray *changes, const HsDocument *document, const GPtrArray *stored, uint32_t part,
       int64_t position, GPtrArray *notes, GError **error)
{
  g_autoptr (HsDraft) draft = hs_draft_new (stored);
  const Target target = { document, draft, part, position };

  if (part >= stored->len)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("there is no part %u; the last is part %u"),
                    part, stored->len - 1);
      return NULL;
    }
  for (gboolean counting = FALSE; counting <= TRUE; counting++)
    for (guint i = 0; i < changes->len; i++)
      {
        const HsChange *change = &g_array_index (changes, HsChange, i);
        if ((change->kind == HS_CHANGE_COUNT) == counting && !make_change (&target, change, error))
          return NULL;
      }
  if (!hs_draft_finish (draft, stored, error))
    return NULL;
  hs_notes_take (notes, draft->notes);
  return g_ptr_array_ref (draft->headers);
}

GPtrArray *
hs_changes_apply (const GArray *changes, const HsDocument *document, uint32_t part,
                  int64_t position, GPtrArray *notes, GError **error)
{
  g_autoptr (GPtrArray) stored = hs_document_copy_headers (document);
  return apply (changes, document, stored, part, position, notes, error);
}

static gboolean
repeats_uuid (const HsChange *change)
{
  const HsKnownAttribute *known = hs_catalogue_find (change->name);

  return known != NULL && known->unit == HS_UNIT_UUID
         && (change->kind == HS_CHANGE_COPY
             || (change->kind == HS_CHANGE_SET && g_ascii_strcasecmp (change->text, "new") != 0));
}

void
hs_changes_warn_of_sharing (const GArray *changes, GPtrArray *notes)
{
  for (guint i = 0; i < changes->len; i++)
    if (repeats_uuid (&g_array_index (changes, HsChange, i)))
      hs_notes_add (notes, _ ("These frames would share a uuid, which ST 2065-4, 8.59 "
                              "forbids. Set it to “new” to give each its own."));
}

gboolean
hs_attribute_runs_on (const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return known != NULL
         && (known->type == HS_TYPE_TIMECODE || known->unit == HS_UNIT_DATE
             || strcmp (known->name, "imageCounter") == 0);
}

static void
remove_left_values (HsAttributes *header, const char *name)
{
  g_autofree char *untyped = g_strndup (name, strcspn (name, ":"));
  g_autofree char *left = g_strconcat (
      HS_LEFT_PREFIX, hs_attributes_find (header, name) != NULL ? name : untyped, NULL);
  g_autofree char *own_left = g_strconcat ("halfstop.", left, NULL);

  hs_attributes_remove (header, left);
  hs_attributes_remove (header, own_left);
}

HsAttributes *
hs_changes_apply_to_export (const GArray *changes, const HsDocument *document,
                            const HsAttributes *header, int64_t position, GPtrArray *notes,
                            GError **error)
{
  g_autoptr (GPtrArray) stored = hs_headers_new ();

  g_ptr_array_add (stored, hs_attributes_copy (header));
  for (guint i = 0; i < changes->len; i++)
    remove_left_values (stored->pdata[0], g_array_index (changes, HsChange, i).name);

  g_autoptr (GPtrArray) changed = apply (changes, document, stored, 0, position, notes, error);
  return changed != NULL ? hs_attributes_copy (changed->pdata[0]) : NULL;
}

static char *
describe (const HsChange *change)
{
  g_autofree char *name = hs_text_printable (change->name);
  g_autofree char *text = hs_text_shorten (
      change->value != NULL ? hs_attribute_to_text (change->value, change->value_is_aces)
                            : hs_text_printable (change->text != NULL ? change->text : ""),
      MAX_DESCRIBED_VALUE);

  if (change->kind == HS_CHANGE_REMOVE)
    return g_strdup_printf (_ ("%s removed"), name);
  if (change->kind == HS_CHANGE_COUNT)
    return g_strdup_printf (_ ("%s from %s"), name, text);
  return g_strdup_printf ("%s = %s", name, text);
}

char *
hs_changes_describe (const GArray *changes)
{
  GString *line = g_string_new (NULL);

  for (guint i = 0; i < changes->len; i++)
    {
      g_autofree char *text = describe (&g_array_index (changes, HsChange, i));
      g_string_append_printf (line, "%s%s", i > 0 ? ", " : "", text);
    }
  return hs_text_shorten (g_string_free (line, FALSE), MAX_DESCRIPTION);
}

static void
attribute_change_free (void *data)
{
  HsAttributeChange *self = data;

  g_free (self->name);
  g_free (self->before);
  g_free (self->after);
  g_free (self);
}

static char *
value_text (const HsAttributes *header, const char *name, gboolean with_type)
{
  const HsAttribute *attribute = hs_attributes_find (header, name);

  if (attribute == NULL)
    return g_strdup (_ ("(absent)"));

  g_autofree char *text = hs_attribute_to_text (attribute, hs_attributes_have_aces_flag (header));
  g_autofree char *type = hs_text_printable (attribute->type_name);
  return with_type ? g_strdup_printf ("%s (%s)", text, type) : g_steal_pointer (&text);
}

static void
add_if_changed (GPtrArray *found, uint32_t part, const HsAttributes *before,
                const HsAttributes *after, const char *name, gboolean types)
{
  const HsAttribute *was = hs_attributes_find (before, name),
                    *now = hs_attributes_find (after, name);

  if (hs_attribute_same_value (was, now))
    return;

  const gboolean with_type =
      was == NULL ? types : now != NULL && strcmp (was->type_name, now->type_name) != 0;
  const HsAttributeChange change = { part, hs_text_printable (name),
                                     value_text (before, name, with_type),
                                     value_text (after, name, with_type) };
  g_ptr_array_add (found, g_memdup2 (&change, sizeof change));
}

GPtrArray *
hs_changes_between (const HsDocument *document, const GPtrArray *headers, gboolean types)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (attribute_change_free);

  for (uint32_t part = 0; part < headers->len; part++)
    {
      const HsAttributes *before = hs_document_part (document, part)->attributes;
      const HsAttributes *after = headers->pdata[part];

      for (size_t i = 0; i < hs_attributes_length (before); i++)
        add_if_changed (found, part, before, after, hs_attributes_at (before, i)->name, types);
      for (size_t i = 0; i < hs_attributes_length (after); i++)
        if (hs_attributes_find (before, hs_attributes_at (after, i)->name) == NULL)
          add_if_changed (found, part, before, after, hs_attributes_at (after, i)->name, types);
    }
  return found;
}
