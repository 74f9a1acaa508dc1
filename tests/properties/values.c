#include "meta/format.h"
#include "meta/parse.h"
#include "properties/random.h"

static void
assert_same (const HsAttribute *value, const HsAttribute *again, const char *text,
             const GError *error)
{
  if (!hs_attribute_same_value (value, again))
    g_error ("%s:%s=%s %s", value->name, value->type_name, text,
             error != NULL ? error->message : "reads back as another value");
}

static void
check_text (const HsAttribute *value)
{
  g_autofree char *text = hs_attribute_to_edit_text (value);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (text);
  /* The text must stand alone, but for a timecode's, which leaves out the user bits. */
  g_autoptr (HsAttribute) again =
      hs_attribute_parse (value->name, value->type_name, text,
                          value->type == HS_TYPE_TIMECODE ? value : NULL, TRUE, &error);
  assert_same (value, again, text, error);
}

static void
test_every_type (void)
{
  for (uint32_t left = random_rounds (3000); left > 0; left--)
    {
      g_autoptr (HsAttribute) value = random_attribute ("any", random_type ());
      check_text (value);
    }
}

static void
test_units (void)
{
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (uint32_t left = random_rounds (100); left > 0; left--)
    for (size_t i = 0; i < count; i++)
      if (known[i].unit != HS_UNIT_NONE && hs_type_info (known[i].type)->scalar != HS_SCALAR_NONE)
        {
          g_autoptr (HsAttribute) value = random_attribute (known[i].name, known[i].type);
          check_text (value);
        }
}

static void
test_fields (void)
{
  for (uint32_t left = random_rounds (500); left > 0; left--)
    {
      g_autoptr (HsAttribute) value = random_attribute ("any", random_type ());
      g_autoptr (GPtrArray) fields = hs_attribute_fields (value);

      for (guint i = 0; i < fields->len; i++)
        {
          const char *text = ((const HsField *) fields->pdata[i])->edit_text;
          g_autoptr (GError) error = NULL;

          if (text == NULL)
            continue;
          g_autoptr (HsAttribute) again = hs_attribute_parse_field (value, i, text, &error);
          assert_same (value, again, text, error);
        }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/properties/text-then-value/every-type", test_every_type);
  g_test_add_func ("/properties/text-then-value/with-units", test_units);
  g_test_add_func ("/properties/text-then-value/one-field", test_fields);
  return g_test_run ();
}
