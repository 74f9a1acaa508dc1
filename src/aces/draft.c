#include "aces/draft.h"

#include "aces/directions.h"
#include "aces/padding.h"
#include "aces/rules.h"
#include "base/limits.h"
#include "meta/format.h"
#include "meta/timecode.h"

HsDraft *
hs_draft_new (const GPtrArray *headers)
{
  HsDraft *self = g_new (HsDraft, 1);

  *self =
      (HsDraft){ headers, hs_headers_copy (headers),
                 g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL), hs_notes_new () };
  return self;
}

void
hs_draft_free (HsDraft *self)
{
  g_ptr_array_unref (self->headers);
  g_hash_table_unref (self->touched);
  g_ptr_array_unref (self->notes);
  g_free (self);
}

static char *
attribute_key (uint32_t part, const char *name)
{
  return g_strdup_printf ("%u %s", part, name);
}

gboolean
hs_draft_touched (const HsDraft *self, uint32_t part, const char *name)
{
  g_autofree char *key = attribute_key (part, name);
  return g_hash_table_contains (self->touched, key);
}

static gboolean
put_in_part (HsDraft *self, uint32_t part, const char *name, const HsAttribute *attribute)
{
  HsAttributes *header = self->headers->pdata[part];

  g_hash_table_add (self->touched, attribute_key (part, name));
  if (hs_attribute_same_value (hs_attributes_find (header, name), attribute))
    return FALSE;
  if (attribute != NULL)
    hs_attributes_set (header, hs_attribute_ref (attribute));
  else
    hs_attributes_remove (header, name);
  return TRUE;
}

void
hs_draft_put (HsDraft *self, uint32_t part, const char *name, const HsAttribute *attribute)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);
  const gboolean shared =
      known != NULL && (known->flags & HS_KNOWN_SHARED) && hs_name_without_left (name) == NULL;
  gboolean spread = FALSE;

  put_in_part (self, part, name, attribute);
  for (uint32_t other = 0; shared && other < self->headers->len; other++)
    spread |= put_in_part (self, other, name, attribute);
  if (spread)
    hs_notes_add (self->notes,
                  _ ("%s changes in every part, since the parts of a file must agree on it"), name);
}

/* Takes @attribute. */
static void
follow (HsDraft *self, uint32_t part, HsAttribute *attribute, const char *cause)
{
  HsAttributes *header = self->headers->pdata[part];
  g_autofree char *text = hs_attribute_to_text (attribute, hs_attributes_have_aces_flag (header));

  hs_notes_add (self->notes, _ ("%s is now %s, to go with %s"), attribute->name, text, cause);
  hs_attributes_set (header, attribute);
}

static void
follow_rate (HsDraft *self, uint32_t part)
{
  const HsAttributes *header = self->headers->pdata[part];
  const HsAttribute *old = hs_attributes_find (header, "timecodeRate");
  HsRational playback;

  if (old == NULL || hs_draft_touched (self, part, "timecodeRate")
      || !hs_draft_touched (self, part, "framesPerSecond")
      || !hs_attributes_get (header, "framesPerSecond", HS_TYPE_RATIONAL, &playback))
    return;

  g_autoptr (HsAttribute) rate =
      hs_attribute_new_int ("timecodeRate", (int32_t) hs_rate_rounded (playback));
  if (!hs_attribute_same_value (old, rate))
    follow (self, part, g_steal_pointer (&rate), "framesPerSecond");
}

static void
remove_partner (HsDraft *self, uint32_t part, const char *name)
{
  hs_notes_add (self->notes, _ ("%s is removed too: the two directions go together"), name);
  hs_attributes_remove (self->headers->pdata[part], name);
}

/* The up direction follows the viewing direction and not the reverse, so any pair can be reached
 * one attribute at a time, and mending the roll never turns the camera. */
static void
follow_directions (HsDraft *self, uint32_t part, gboolean left)
{
  HsAttributes *header = self->headers->pdata[part];
  const char *up = left ? HS_LEFT_PREFIX HS_UP_DIRECTION : HS_UP_DIRECTION;
  const char *view = left ? HS_LEFT_PREFIX HS_VIEWING_DIRECTION : HS_VIEWING_DIRECTION;
  const HsDirections eye = hs_directions_find (header, left);
  const HsAttribute *lone = eye.up == NULL ? eye.view : eye.view == NULL ? eye.up : NULL;
  const gboolean own_touched =
      hs_draft_touched (self, part, up) || hs_draft_touched (self, part, view);

  if (!own_touched && !hs_draft_touched (self, part, HS_UP_DIRECTION)
      && !hs_draft_touched (self, part, HS_VIEWING_DIRECTION))
    return;
  if (left && hs_attributes_find (header, up) == NULL && hs_attributes_find (header, view) == NULL)
    return;

  if (lone != NULL)
    {
      const char *missing = lone == eye.up ? view : up;
      if (!hs_draft_touched (self, part, lone->name))
        remove_partner (self, part, lone->name);
      else if (!hs_draft_touched (self, part, missing))
        follow (self, part, hs_direction_across (missing, lone, NULL), lone->name);
    }
  else if (eye.up != NULL && !hs_directions_at_right_angle (eye))
    {
      if (!hs_draft_touched (self, part, up))
        follow (self, part, hs_direction_across (up, eye.view, eye.up), eye.view->name);
      else if (hs_attributes_find (header, up) == NULL && !hs_draft_touched (self, part, view))
        remove_partner (self, part, view);
    }
}

/* Clause 9. One that was already equal is not this edit's to remove. */
static void
drop_equal_left_values (HsDraft *self, uint32_t part)
{
  HsAttributes *header = self->headers->pdata[part];
  const HsAttributes *before = self->before->pdata[part];
  g_autoptr (HsAttributes) all = hs_attributes_copy (header);

  for (size_t i = 0; i < hs_attributes_length (all); i++)
    {
      const HsAttribute *left = hs_attributes_at (all, i);
      const char *right = hs_name_without_left (left->name);

      if (right == NULL || hs_catalogue_find (left->name) == NULL
          || !hs_attribute_same_value (left, hs_attributes_find (header, right)))
        continue;
      if (hs_draft_touched (self, part, left->name)
          || left != hs_attributes_find (before, left->name)
          || !hs_attribute_same_value (left, hs_attributes_find (before, right)))
        {
          hs_notes_add (self->notes, _ ("%s is left out, since it equals %s (ST 2065-4, clause 9)"),
                        left->name, right);
          hs_attributes_remove (header, left->name);
        }
    }
}

static void
note_stale_colour_name (HsDraft *self, uint32_t part)
{
  const HsAttributes *header = self->headers->pdata[part];

  if (hs_attributes_find (header, "colorInteropID") != NULL
      && !hs_draft_touched (self, part, "colorInteropID")
      && !hs_attribute_same_value (
          hs_attributes_find (header, "chromaticities"),
          hs_attributes_find (self->before->pdata[part], "chromaticities")))
    hs_notes_add (self->notes,
                  _ ("colorInteropID is unchanged, and may no longer agree with chromaticities"));
}

static char *
violation_key (const HsViolation *violation)
{
  return g_strdup_printf ("%d %u %s", violation->rule, violation->part, violation->name);
}

static gboolean
check_rules (HsDraft *self, GError **error)
{
  g_autoptr (GPtrArray) before = hs_rules_check (self->before);
  g_autoptr (GPtrArray) after = hs_rules_check (self->headers);
  g_autoptr (GHashTable) old = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const HsViolation *refusal = NULL;

  for (guint i = 0; i < before->len; i++)
    g_hash_table_add (old, violation_key (before->pdata[i]));
  for (guint i = 0; i < after->len; i++)
    {
      const HsViolation *violation = after->pdata[i];
      g_autofree char *key = violation_key (violation);
      const gboolean is_new = !g_hash_table_contains (old, key);

      if (violation->warning && is_new)
        hs_notes_add (self->notes, "%s: %s", violation->name, violation->message);
      else if (!violation->warning && hs_draft_touched (self, violation->part, violation->name))
        return hs_fail (error, HS_ERROR_INVALID_VALUE, "%s: %s", violation->name,
                        violation->message);
      else if (is_new && refusal == NULL)
        refusal = violation;
    }
  return refusal == NULL
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s would no longer be valid: %s"),
                     refusal->name, refusal->message);
}

static gboolean
check_size (const HsDraft *self, const GPtrArray *stored, GError **error)
{
  const gboolean aces = stored->len == 1 && hs_attributes_have_aces_flag (stored->pdata[0]);
  const size_t limit = aces ? HS_MAX_ACES_HEADER : HS_MAX_EXR_HEADER;
  size_t size = 0;

  for (guint part = 0; part < stored->len; part++)
    {
      g_autoptr (HsAttributes) header = hs_attributes_copy (self->headers->pdata[part]);
      hs_padding_absorb (header, stored->pdata[part]);
      size += hs_attributes_stored_size (header);
    }
  return size <= limit
         || hs_fail (error, HS_ERROR_LIMIT,
                     _ ("the header would take %zu bytes, and the limit is %zu"), size, limit);
}

gboolean
hs_draft_finish (HsDraft *self, const GPtrArray *stored, GError **error)
{
  for (uint32_t part = 0; part < self->headers->len; part++)
    {
      follow_rate (self, part);
      note_stale_colour_name (self, part);
      if (!hs_attributes_have_aces_flag (self->before->pdata[part]))
        continue;
      if (!hs_attributes_have_aces_flag (self->headers->pdata[part]))
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("%s: the value must be the int 1 (ST 2065-4, 8.2)"), HS_ACES_FLAG);
      follow_directions (self, part, FALSE);
      follow_directions (self, part, TRUE);
    }
  /* Before equal values go, so that a left. attribute is refused in a file that can have none. */
  if (!check_rules (self, error))
    return FALSE;
  for (uint32_t part = 0; part < self->headers->len; part++)
    if (hs_attributes_have_aces_flag (self->headers->pdata[part]))
      drop_equal_left_values (self, part);
  return check_size (self, stored, error);
}
