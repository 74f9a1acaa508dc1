#include "analysis/attribute-pairs.h"

#include "base/error.h"
#include "base/text.h"
#include "meta/catalogue.h"

static void
pair_clear (void *data)
{
  HsAttributePair *pair = data;

  hs_property_unref (pair->leader);
  g_clear_pointer (&pair->sides[0], hs_property_unref);
  g_clear_pointer (&pair->sides[1], hs_property_unref);
}

static GArray *
pairs_new (void)
{
  GArray *pairs = g_array_new (FALSE, FALSE, sizeof (HsAttributePair));

  g_array_set_clear_func (pairs, pair_clear);
  return pairs;
}

static void
add (GArray *pairs, const HsProperty *leader, const HsProperty *first, const HsProperty *second)
{
  const HsAttributePair pair = { hs_property_ref (leader),
                                 { first != NULL ? hs_property_ref (first) : NULL,
                                   second != NULL ? hs_property_ref (second) : NULL } };
  g_array_append_val (pairs, pair);
}

static int
compare_groups (const void *a, const void *b)
{
  const HsProperty *first = ((const HsAttributePair *) a)->leader;
  const HsProperty *second = ((const HsAttributePair *) b)->leader;

  if (first->group_order != second->group_order)
    return first->group_order < second->group_order ? -1 : 1;
  return strcmp (first->group, second->group);
}

/* Of two with one name the later counts, as in OpenEXR. */
static GHashTable *
index_by_name (const GPtrArray *properties)
{
  GHashTable *index = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < properties->len; i++)
    g_hash_table_insert (index,
                         (char *) ((const HsProperty *) properties->pdata[i])->attribute->name,
                         properties->pdata[i]);
  return index;
}

static gboolean
counts (GHashTable *index, const HsProperty *property)
{
  return g_hash_table_lookup (index, property->attribute->name) == property;
}

GArray *
hs_attribute_pairs_new (const GPtrArray *first, const GPtrArray *second)
{
  g_autoptr (GHashTable) firsts = index_by_name (first);
  g_autoptr (GHashTable) seconds = index_by_name (second);
  GArray *pairs = pairs_new ();

  for (guint i = 0; i < first->len; i++)
    {
      const HsProperty *property = first->pdata[i];
      if (counts (firsts, property))
        add (pairs, property, property, g_hash_table_lookup (seconds, property->attribute->name));
    }
  for (guint i = 0; i < second->len; i++)
    {
      const HsProperty *property = second->pdata[i];
      if (counts (seconds, property) && !g_hash_table_contains (firsts, property->attribute->name))
        add (pairs, property, NULL, property);
    }
  g_array_sort (pairs, compare_groups);
  return pairs;
}

/* It stands where its partner would. */
static void
add_lone_left (GArray *pairs, const HsProperty *left, const char *name)
{
  const HsAttribute *value = left->attribute;
  g_autoptr (HsAttributes) renamed = hs_attributes_new ();

  hs_attributes_append (renamed,
                        hs_attribute_new (name, value->type_name, value->data, value->size));

  g_autoptr (GPtrArray) leaders = hs_properties_from_attributes (renamed);
  add (pairs, leaders->pdata[0], left, NULL);
}

GArray *
hs_attribute_pairs_of_eyes (const GPtrArray *properties)
{
  g_autoptr (GHashTable) index = index_by_name (properties);
  GArray *pairs = pairs_new ();

  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      const char *name = property->attribute->name;
      const char *bare = hs_name_without_left (name);

      if (!counts (index, property))
        continue;
      if (bare == NULL)
        {
          g_autofree char *left_name = hs_catalogue_left_name (name);
          const HsProperty *left =
              left_name != NULL ? g_hash_table_lookup (index, left_name) : NULL;

          add (pairs, property, left != NULL ? left : property, property);
          g_array_index (pairs, HsAttributePair, pairs->len - 1).inherited = left == NULL;
        }
      else if (hs_catalogue_find (name) == NULL || hs_name_without_left (bare) != NULL)
        add (pairs, property, property, NULL);
      else if (!g_hash_table_contains (index, bare))
        add_lone_left (pairs, property, bare);
    }
  g_array_sort (pairs, compare_groups);
  return pairs;
}

static gboolean
has_value (const HsProperty *property)
{
  return property != NULL && !property->unset;
}

gboolean
hs_properties_differ (const HsProperty *a, const HsProperty *b)
{
  if (!has_value (a) || !has_value (b))
    return has_value (a) != has_value (b);
  /* The same bytes of utcOffset mean opposite zones with and without the container flag. */
  return !hs_attribute_same_value (a->attribute, b->attribute)
         || (g_strcmp0 (a->name, b->name) == 0 && strcmp (a->text, b->text) != 0);
}

char *
hs_properties_hidden_difference (const HsProperty *a, const HsProperty *b)
{
  if (a == NULL || b == NULL || !hs_properties_differ (a, b) || strcmp (a->text, b->text) != 0)
    return NULL;

  g_autofree char *first = hs_text_printable (a->attribute->type_name);
  g_autofree char *second = hs_text_printable (b->attribute->type_name);
  if (strcmp (first, second) != 0)
    return g_strdup_printf (_ ("The types differ: %s and %s."), first, second);
  return g_strdup (_ ("The stored values differ in a way that this text does not show."));
}
