#include "meta/property.h"

#include "base/error.h"
#include "meta/format.h"

#define NAME_COLUMN 28

HsProperty *
hs_property_new (HsAttribute *attribute, char *text, char *group, uint32_t group_order,
                 char *description)
{
  HsProperty *self = g_atomic_rc_box_new0 (HsProperty);

  self->attribute = attribute;
  self->name = hs_text_printable (attribute->name);
  self->text = text;
  self->group = group;
  self->group_order = group_order;
  self->description = description;
  return self;
}

HsProperty *
hs_property_ref (const HsProperty *self)
{
  return g_atomic_rc_box_acquire ((HsProperty *) self);
}

static void
property_clear (void *data)
{
  HsProperty *self = data;

  hs_attribute_unref (self->attribute);
  g_free (self->name);
  g_free (self->text);
  g_free (self->group);
  g_free (self->description);
}

void
hs_property_unref (HsProperty *self)
{
  g_atomic_rc_box_release_full (self, property_clear);
}

GPtrArray *
hs_properties_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) hs_property_unref);
}

/* "com.arri" for "com.arri.camera.Roll", "Exif" for "Exif:Make"; NULL without a prefix. */
static char *
vendor_of (const char *name)
{
  static const char *const domains[] = { "com.", "org.", "net.", "io." };
  size_t length = strcspn (name, ".:/");

  if (length == 0 || name[length] == '\0')
    return NULL;
  for (size_t i = 0; i < G_N_ELEMENTS (domains); i++)
    if (g_str_has_prefix (name, domains[i]) && strchr (name + length + 1, '.') != NULL)
      {
        length += 1 + strcspn (name + length + 1, ".");
        break;
      }
  return hs_text_printable_bytes (name, length);
}

static char *
describe (const HsAttribute *attribute, const HsKnownAttribute *known, gboolean aces)
{
  g_autofree char *type = hs_text_printable (attribute->type_name);
  GString *text =
      g_string_new (known != NULL ? hs_known_description (known, aces)
                                  : _ ("Neither ST 2065-4 nor OpenEXR defines this attribute."));

  if (known != NULL && hs_name_without_left (attribute->name) != NULL)
    g_string_append_printf (text, " %s", _ ("This is the left eye’s value (clause 9)."));
  g_string_append_c (text, '\n');
  if (attribute->type == HS_TYPE_UNKNOWN
      && hs_type_from_name (attribute->type_name) != HS_TYPE_UNKNOWN)
    g_string_append_printf (text, _ ("Type %s, but its bytes do not fit that type"), type);
  else
    g_string_append_printf (text, _ ("Type %s"), type);
  if (known != NULL && known->clause != NULL)
    g_string_append_printf (text, " · ST 2065-4, %s", known->clause);
  else if (known != NULL && (known->flags & HS_KNOWN_ACES_ONLY) == 0)
    g_string_append (text, " · OpenEXR");
  return g_string_free (text, FALSE);
}

static HsProperty *
property_of (const HsAttribute *attribute, gboolean aces)
{
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);
  const gboolean left = hs_name_without_left (attribute->name) != NULL;
  g_autofree char *vendor = known == NULL && !left ? vendor_of (attribute->name) : NULL;
  const HsGroup group = left             ? HS_GROUP_STEREO
                        : known != NULL  ? known->group
                        : vendor != NULL ? HS_GROUP_VENDOR
                                         : HS_GROUP_OTHER;
  char *title = vendor != NULL ? g_strdup_printf ("%s: %s", hs_group_title (group), vendor)
                               : g_strdup (hs_group_title (group));

  return hs_property_new (hs_attribute_ref (attribute), hs_attribute_to_text (attribute, aces),
                          title, group, describe (attribute, known, aces));
}

GPtrArray *
hs_properties_from_attributes (const HsAttributes *attributes)
{
  return hs_properties_following (attributes, NULL, NULL);
}

static gboolean
is_unchanged (const HsAttribute *now, const HsAttribute *before)
{
  return hs_attribute_same_value (now, before) && strcmp (now->name, before->name) == 0
         && strcmp (now->type_name, before->type_name) == 0;
}

GPtrArray *
hs_properties_following (const HsAttributes *attributes, const HsAttributes *earlier,
                         const GPtrArray *properties)
{
  const gboolean aces = hs_attributes_have_aces_flag (attributes);
  /* The flag changes what utcOffset means. */
  const size_t n_known =
      earlier != NULL && hs_attributes_have_aces_flag (earlier) == aces ? properties->len : 0;
  GPtrArray *result = hs_properties_new ();

  for (size_t i = 0; i < hs_attributes_length (attributes); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (attributes, i);
      const HsProperty *known = i < n_known ? properties->pdata[i] : NULL;

      g_ptr_array_add (result, known != NULL && is_unchanged (attribute, known->attribute)
                                   ? hs_property_ref (known)
                                   : property_of (attribute, aces));
    }
  return result;
}

static int
compare_groups (const void *a, const void *b)
{
  const HsProperty *first = *(HsProperty *const *) a;
  const HsProperty *second = *(HsProperty *const *) b;

  if (first->group_order != second->group_order)
    return first->group_order < second->group_order ? -1 : 1;
  return strcmp (first->group, second->group);
}

void
hs_properties_sort (GPtrArray *properties)
{
  g_ptr_array_sort (properties, compare_groups);
}

/* Without printf(), which would take most of the time of `info`. */
static void
append_line (const HsProperty *property, const char *indent, GString *text)
{
  const size_t start = text->len;
  size_t padding = NAME_COLUMN;

  for (const char *at = property->name; *at != '\0' && padding > 0; at = g_utf8_next_char (at))
    padding--;
  g_string_set_size (text, start + strlen (indent) + 2 + strlen (property->name) + padding + 2
                               + strlen (property->text) + 1);

  char *end = stpcpy (stpcpy (stpcpy (text->str + start, indent), "  "), property->name);
  memset (end, ' ', padding + 2);
  *stpcpy (end + padding + 2, property->text) = '\n';
}

void
hs_properties_append_text (const GPtrArray *sorted, const char *indent, GString *text)
{
  const char *group = NULL;

  for (guint i = 0; i < sorted->len; i++)
    {
      const HsProperty *property = sorted->pdata[i];
      if (g_strcmp0 (group, property->group) != 0)
        g_string_append_c (g_string_append (g_string_append (text, indent), property->group), '\n');
      group = property->group;
      append_line (property, indent, text);
    }
}
