/* An attribute's name, its type's name, typed text and a stored value, with zeros between. */

#include "fuzz/fuzz.h"
#include "meta/format.h"
#include "meta/number.h"
#include "meta/parse.h"
#include "meta/value-json.h"

static void
show (const HsAttribute *attribute, gboolean aces)
{
  g_autofree char *text = hs_attribute_to_text (attribute, aces);
  g_autoptr (GString) json = g_string_new ("{");

  g_free (hs_attribute_to_edit_text (attribute));
  hs_attribute_write_json (attribute, json);
  fuzz_check_text (text);
  g_assert_true (g_utf8_validate_len (json->str, json->len, NULL));
}

static void
type_field (const HsAttribute *stored, const char *text, size_t choice)
{
  g_autoptr (GPtrArray) fields = hs_attribute_fields (stored);
  GError *error = NULL;

  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = fields->pdata[i];

      fuzz_check_text (field->name);
      fuzz_check_text (field->text);
      if (i == choice % fields->len && field->edit_text != NULL)
        {
          g_autoptr (HsAttribute) changed = hs_attribute_parse_field (stored, i, text, &error);
          if (fuzz_check_outcome (changed != NULL, &error))
            g_assert_cmpint (changed->type, ==, stored->type);
        }
    }
}

/* What was accepted is a whole value, and opening its editor and pressing Enter keeps it. */
static void
type_again (const HsAttribute *typed, gboolean aces)
{
  g_autofree char *text = hs_attribute_to_edit_text (typed);
  GError *error = NULL;

  g_assert_cmpint (typed->type, ==, hs_type_from_name (typed->type_name));
  if (text == NULL)
    return;

  g_autoptr (HsAttribute) again =
      hs_attribute_parse (typed->name, typed->type_name, text, typed, aces, &error);
  g_assert_no_error (error);
  if (!hs_attribute_same_value (typed, again))
    g_error ("“%s” reads back as “%s”", text, hs_attribute_to_edit_text (again));
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  HsReader reader = hs_reader_new (data, size);
  const char *name = hs_reader_string (&reader, HS_MAX_NAME);
  const char *type_name = hs_reader_string (&reader, HS_MAX_NAME);
  const char *text = hs_reader_string (&reader, size);
  const gboolean aces = size % 2 == 0;
  GError *error = NULL;

  if (name == NULL || type_name == NULL || text == NULL)
    return;

  const size_t stored_size = size - reader.position;
  g_autoptr (HsAttribute) stored =
      hs_attribute_new (name, type_name, data + reader.position, stored_size);
  g_autoptr (HsAttribute) typed =
      hs_attribute_parse (name, type_name, text, stored_size > 0 ? stored : NULL, aces, &error);

  if (fuzz_check_outcome (typed != NULL, &error))
    {
      show (typed, aces);
      type_again (typed, aces);
    }
  show (stored, aces);
  type_field (stored, text, size);
}
