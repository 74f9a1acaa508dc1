#include "aces/edit.h"

#include "aces/rules.h"
#include "base/limits.h"
#include "meta/format.h"
#include "meta/parse.h"

#define MAX_QUOTED_NAME 64

/* For the name of an attribute or of a type (6.5.2). */
static char *
tidy_name (const char *typed, GError **error)
{
  g_autofree char *name = g_utf8_validate (typed, -1, NULL) ? hs_text_normalise (typed) : NULL;
  g_autofree char *printable = name != NULL ? hs_text_printable (name) : NULL;

  if (name == NULL || strcmp (name, printable) != 0)
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("a name must be UTF-8 text without control characters"));
  else if (name[0] == '\0' || strlen (name) > HS_MAX_NAME)
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("a name must have from 1 to %d bytes"),
                  HS_MAX_NAME);
  else
    return g_steal_pointer (&name);
  return NULL;
}

static char *
respell (const char *name)
{
  const size_t prefix = g_ascii_strncasecmp (name, HS_LEFT_PREFIX, strlen (HS_LEFT_PREFIX)) == 0
                            ? strlen (HS_LEFT_PREFIX)
                            : 0;
  const char *rest = hs_catalogue_respell (name + prefix);
  g_autofree char *proper =
      g_strconcat (prefix > 0 ? HS_LEFT_PREFIX : "", rest != NULL ? rest : name + prefix, NULL);

  return strcmp (proper, name) != 0 && hs_catalogue_find (proper) != NULL
             ? g_steal_pointer (&proper)
             : NULL;
}

static char *
resolve_name (const HsAttributes *header, const char *typed, GError **error)
{
  if (hs_attributes_find (header, typed) != NULL)
    return g_strdup (typed);

  g_autofree char *name = tidy_name (typed, error);
  g_autofree char *proper =
      name != NULL && hs_attributes_find (header, name) == NULL ? respell (name) : NULL;
  if (proper == NULL)
    return g_steal_pointer (&name);
  hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("letter case matters in names; did you mean %s?"),
                proper);
  return NULL;
}

/* A type that the user named. */
static char *
resolve_named_type (HsDraft *draft, const char *name, const char *typed,
                    const HsAttribute *previous, GError **error)
{
  if (previous != NULL && strcmp (typed, previous->type_name) == 0)
    return g_strdup (typed);

  g_autofree char *type_name = tidy_name (typed, error);
  if (type_name == NULL)
    return NULL;

  const HsType type = hs_type_from_name (type_name);
  if (type != HS_TYPE_UNKNOWN)
    return previous != NULL && previous->type == type ? g_strdup (previous->type_name)
                                                      : g_steal_pointer (&type_name);
  for (HsType other = HS_TYPE_UNKNOWN + 1; other < HS_N_TYPES; other++)
    if (g_ascii_strcasecmp (type_name, hs_type_info (other)->name) == 0)
      {
        hs_error_set (error, HS_ERROR_INVALID_VALUE,
                      _ ("letter case matters in names; did you mean %s?"),
                      hs_type_info (other)->name);
        return NULL;
      }
  hs_notes_add (
      draft->notes,
      _ ("%s: %s is not a standard type, so the value is stored as the bytes typed in hex"), name,
      type_name);
  return g_steal_pointer (&type_name);
}

static const char *
default_type (HsDraft *draft, const char *name, const HsAttribute *previous)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  if (previous != NULL && (known == NULL || hs_type_from_name (previous->type_name) == known->type))
    return previous->type_name;
  if (known == NULL)
    {
      hs_notes_add (draft->notes, _ ("%s is not a standard attribute, and is added as a string"),
                    name);
      return "string";
    }
  if (previous != NULL)
    hs_notes_add (draft->notes, _ ("%s had the wrong type, %s, and is now of type %s"), name,
                  previous->type_name, hs_type_info (known->type)->name);
  return hs_type_info (known->type)->name;
}

/* capDate has no room for a zone: that is utcOffset's job (8.14, 8.58). */
static gboolean
apply_zone (HsDraft *draft, uint32_t part, const char *date, GError **error)
{
  const HsAttributes *header = draft->headers->pdata[part];
  const gboolean aces = hs_attributes_have_aces_flag (header);
  g_autofree char *zone = hs_date_zone (date);

  if (zone == NULL)
    return TRUE;

  g_autoptr (HsAttribute) offset =
      hs_attribute_parse ("utcOffset", "float", zone, NULL, aces, error);
  if (offset == NULL)
    return FALSE;
  if (hs_attribute_same_value (offset, hs_attributes_find (header, "utcOffset")))
    return TRUE;

  g_autofree char *text = hs_attribute_to_text (offset, aces);
  hs_notes_add (draft->notes, _ ("%s is now %s, to go with %s"), "utcOffset", text, "capDate");
  hs_draft_put (draft, part, "utcOffset", offset);
  return TRUE;
}

/* The value that an edit of @name starts from. A left eye without its own has the right's, so that
 * it keeps what is not typed, such as a timecode's user bits (clause 9). */
static HsAttribute *
find_previous (const HsAttributes *header, const char *name)
{
  const HsAttribute *own = hs_attributes_find (header, name);
  const HsKnownAttribute *known = hs_catalogue_find (name);
  const char *right_name = hs_name_without_left (name);

  if (own != NULL)
    return hs_attribute_ref (own);

  const HsAttribute *right = right_name != NULL && known != NULL
                                 ? hs_attributes_find_typed (header, right_name, known->type)
                                 : NULL;
  return right != NULL ? hs_attribute_new (name, right->type_name, right->data, right->size) : NULL;
}

/* Bytes that are not text are shown with escapes, which must not be stored in their place. */
static HsAttribute *
parse_value (const HsAttributes *header, const char *name, const char *type_name, const char *text,
             GError **error)
{
  g_autoptr (HsAttribute) previous = find_previous (header, name);
  const gboolean binary = previous != NULL && previous->type == HS_TYPE_STRING
                          && !hs_attribute_is_text (previous)
                          && strcmp (previous->type_name, type_name) == 0;
  g_autofree char *shown = binary ? hs_attribute_to_edit_text (previous) : NULL;

  if (shown != NULL && strcmp (shown, text) == 0)
    return hs_attribute_ref (previous);
  if (shown != NULL && strstr (shown, "\\x") != NULL && strstr (text, "\\x") != NULL)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("each \\x… stands for a byte that is not text; delete it, or type the "
                       "letter that it meant"));
      return NULL;
    }
  return hs_attribute_parse (name, type_name, text, previous, hs_attributes_have_aces_flag (header),
                             error);
}

static gboolean
set_value (const HsEdit *edit, const char *name, HsDraft *draft, GError **error)
{
  const HsAttributes *header = draft->headers->pdata[edit->part];
  const HsAttribute *previous = hs_attributes_find (header, name);
  const HsKnownAttribute *defined = hs_rules_definition (header, name);
  g_autofree char *type_name =
      edit->type_name != NULL ? resolve_named_type (draft, name, edit->type_name, previous, error)
                              : g_strdup (default_type (draft, name, previous));

  if (type_name == NULL)
    return FALSE;
  if (defined != NULL && hs_type_from_name (type_name) != defined->type)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the type must be %s"),
                    hs_type_info (defined->type)->name);

  g_autoptr (HsAttribute) attribute = parse_value (header, name, type_name, edit->text, error);
  if (attribute == NULL)
    return FALSE;
  hs_draft_put (draft, edit->part, name, attribute);
  return defined == NULL || defined->unit != HS_UNIT_DATE
         || apply_zone (draft, edit->part, edit->text, error);
}

static gboolean
set_field (const HsEdit *edit, const char *name, HsDraft *draft, GError **error)
{
  g_autoptr (HsAttribute) previous = find_previous (draft->headers->pdata[edit->part], name);

  if (previous == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no such attribute"));

  g_autoptr (HsAttribute) attribute =
      hs_attribute_parse_field (previous, edit->field, edit->text, error);
  if (attribute != NULL)
    hs_draft_put (draft, edit->part, name, attribute);
  return attribute != NULL;
}

/* That it is not there is no error: a batch may be run again, or over frames that differ. */
static gboolean
remove_attribute (uint32_t part, const char *name, HsDraft *draft, GError **error)
{
  const char *reason = hs_rules_why_required (draft->headers, part, name);

  if (hs_attributes_find (draft->headers->pdata[part], name) == NULL)
    {
      if (!hs_draft_touched (draft, part, name))
        hs_notes_add (draft->notes, _ ("there is no %s to remove"), name);
      return TRUE;
    }
  if (reason != NULL)
    return hs_fail (error, HS_ERROR_LOCKED, "%s", reason);
  hs_draft_put (draft, part, name, NULL);
  return TRUE;
}

static gboolean
restore (const HsAttributes *original, uint32_t part, const char *name, HsDraft *draft,
         GError **error)
{
  const HsAttribute *attribute = hs_attributes_find (original, name);

  if (attribute == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no such attribute"));
  hs_draft_put (draft, part, name, attribute);
  return TRUE;
}

static void
give_to_left (HsDraft *draft, uint32_t part, const char *name)
{
  g_autofree char *left_name = name != NULL ? hs_catalogue_left_name (name) : NULL;
  g_autoptr (HsAttribute) value =
      left_name != NULL ? find_previous (draft->headers->pdata[part], left_name) : NULL;

  if (value != NULL)
    hs_draft_put (draft, part, left_name, value);
}

/* With its partner, since one direction may turn the other. */
static gboolean
keep_left (HsDraft *draft, uint32_t part, const char *name, GError **error)
{
  g_autofree char *left_name = hs_catalogue_left_name (name);

  if (left_name == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("only the attributes of ST 2065-4, Table 18 may differ between the eyes"));
  give_to_left (draft, part, name);
  give_to_left (draft, part, hs_catalogue_find (left_name)->partner);
  return TRUE;
}

static gboolean
make (const HsEdit *edit, const GPtrArray *original, HsDraft *draft, GError **error)
{
  if (edit->part >= draft->headers->len)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no part %u; the last is part %u"),
                    edit->part, draft->headers->len - 1);

  g_autofree char *name = resolve_name (draft->headers->pdata[edit->part], edit->name, error);
  if (name == NULL)
    return FALSE;
  if (edit->kind == HS_EDIT_REMOVE)
    return remove_attribute (edit->part, name, draft, error);

  if (edit->kind == HS_EDIT_RESTORE)
    return restore (original->pdata[edit->part], edit->part, name, draft, error);

  const char *reason = hs_rules_why_locked (draft->before->pdata[edit->part], name);
  if (reason != NULL)
    return hs_fail (error, HS_ERROR_LOCKED, "%s", reason);
  if (edit->keep_left && !keep_left (draft, edit->part, name, error))
    return FALSE;
  return edit->kind == HS_EDIT_SET ? set_value (edit, name, draft, error)
                                   : set_field (edit, name, draft, error);
}

gboolean
hs_edit_make (const HsEdit *edit, const GPtrArray *original, HsDraft *draft, GError **error)
{
  if (make (edit, original, draft, error))
    return TRUE;

  g_autofree char *name = hs_text_shorten (hs_text_printable (edit->name), MAX_QUOTED_NAME);
  if (name[0] != '\0')
    g_prefix_error (error, "%s: ", name);
  return FALSE;
}
