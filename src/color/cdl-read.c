/* OpenColorIO's own reader passes over ASC_SOP and other spellings, and takes the decimal comma in
 * "1,1 1" for a space: either would show a wrong grade without a word. */

#include "color/cdl.h"
#include "color/look-text.h"

enum
{
  SLOPE = 1,
  OFFSET = 2,
  POWER = 4,
  SATURATION = 8,
  SOP = SLOPE | OFFSET | POWER,
};

/* In the order of their bits. */
static const char *const field_names[] = { "Slope", "Offset", "Power", "Saturation" };

typedef struct
{
  GArray *entries;
  gboolean in_correction; /* the last entry */
  uint32_t promised;      /* by its nodes */
  uint32_t found;
  gboolean has_strangers; /* something unknown, which may hold its numbers */
  GString *text;
} Reader;

static gboolean
is_named (const char *element, const char *name)
{
  const char *colon = strrchr (element, ':');
  return g_ascii_strcasecmp (colon != NULL ? colon + 1 : element, name) == 0;
}

static gboolean
is_correction (const char *element)
{
  return is_named (element, "ColorCorrection") || is_named (element, "ASC_CDL");
}

static gboolean
is_description (const char *element)
{
  return is_named (element, "Description") || is_named (element, "InputDescription")
         || is_named (element, "ViewingDescription");
}

static HsCdlEntry *
last_entry (const Reader *self)
{
  return &g_array_index (self->entries, HsCdlEntry, self->entries->len - 1);
}

/* A correction keeps its first fault. */
static void
blame_entry (const Reader *self, GMarkupParseContext *context, const GError *fault)
{
  HsCdlEntry *entry = last_entry (self);
  int line;

  if (fault == NULL || entry->fault != NULL)
    return;

  g_autofree char *message = g_utf8_make_valid (fault->message, -1);
  g_markup_parse_context_get_position (context, &line, NULL);
  entry->fault = g_strdup_printf (_ ("line %d: %s"), line, message);
}

/* An empty correction changes nothing, as in OpenColorIO. */
static void
end_correction (Reader *self, GMarkupParseContext *context)
{
  const uint32_t missing = self->promised & ~self->found;
  g_autoptr (GError) fault = NULL;

  if (missing != 0)
    hs_error_set (&fault, HS_ERROR_DAMAGED, _ ("the correction has no %s"),
                  field_names[g_bit_nth_lsf (missing, -1)]);
  else if (self->found == 0 && self->has_strangers)
    hs_error_set (&fault, HS_ERROR_DAMAGED, _ ("the correction has no numbers"));
  blame_entry (self, context, fault);
  if (last_entry (self)->fault != NULL)
    last_entry (self)->cdl = hs_cdl_identity ();
  self->in_correction = FALSE;
}

static void
start_element (GMarkupParseContext *context, const char *element, const char **names,
               const char **values, void *data, GError **error)
{
  Reader *self = data;

  g_string_truncate (self->text, 0);
  if (is_named (element, "SOPNode") || is_named (element, "ASC_SOP"))
    self->promised |= SOP;
  if (is_named (element, "SatNode") || is_named (element, "ASC_SAT"))
    self->promised |= SATURATION;
  self->has_strangers |= !is_description (element);
  if (!is_correction (element))
    return;
  if (self->in_correction)
    end_correction (self, context);

  const char *id = "";
  self->has_strangers = FALSE;
  for (size_t i = 0; names[i] != NULL; i++)
    if (is_named (names[i], "id"))
      id = values[i];
    else if (!is_named (names[i], "name") && !g_str_has_prefix (names[i], "xmlns"))
      self->has_strangers = TRUE;

  const HsCdlEntry entry = { g_strdup (id), hs_cdl_identity () };
  g_array_append_val (self->entries, entry);
  self->in_correction = TRUE;
  self->promised = self->found = 0;
}

static void
add_text (GMarkupParseContext *context, const char *text, gsize length, void *data, GError **error)
{
  Reader *self = data;
  const char *element = g_markup_parse_context_get_element (context);

  g_string_append_len (self->text, text, (gssize) length);
  for (size_t i = 0; element != NULL && is_correction (element) && i < length; i++)
    self->has_strangers |= !g_ascii_isspace (text[i]);
}

/* A comma may part numbers where a space follows it. */
static gboolean
parse_numbers (const char *text, double *numbers, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      char *end;

      numbers[i] = g_ascii_strtod (text, &end);
      if (end == text)
        return FALSE;
      text = end + (*end == ',');
      if (*text != '\0' && !g_ascii_isspace (*text))
        return FALSE;
    }
  return *text == '\0';
}

static void
end_element (GMarkupParseContext *context, const char *element, void *data, GError **error)
{
  Reader *self = data;
  if (!self->in_correction)
    return;

  HsCdl *cdl = &last_entry (self)->cdl;
  double *const fields[] = { cdl->slope, cdl->offset, cdl->power, &cdl->saturation };

  for (uint32_t i = 0; i < G_N_ELEMENTS (field_names); i++)
    {
      const uint32_t bit = 1u << i;
      const uint32_t count = bit == SATURATION ? 1 : 3;
      g_autoptr (GError) fault = NULL;

      if (!is_named (element, field_names[i]))
        continue;
      self->found |= bit;
      if (!parse_numbers (g_strstrip (self->text->str), fields[i], count))
        hs_error_set (&fault, HS_ERROR_DAMAGED,
                      ngettext ("%s needs %u number, such as 0.5, and has “%.60s”",
                                "%s needs %u numbers, such as 0.5, and has “%.60s”", count),
                      field_names[i], count, self->text->str);
      else
        hs_cdl_check (cdl, &fault);
      blame_entry (self, context, fault);
    }
  if (is_correction (element))
    end_correction (self, context);
}

static gboolean
parse (const GString *text, GArray *entries, GError **error)
{
  static const GMarkupParser parser = { start_element, end_element, add_text };
  g_autoptr (GString) content = g_string_new (NULL);
  Reader reader = { entries, .text = content };
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &reader, NULL);
  g_autoptr (GError) fault = NULL;

  /* GMarkup reads on past bytes that are not text in a CDATA section, with its error set. */
  if (text->str[strspn (text->str, " \t\n")] != '<'
      || !g_utf8_validate_len (text->str, text->len, NULL))
    return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, _ ("it is not a .cdl, .cc or .ccc file"));
  if (g_markup_parse_context_parse (context, text->str, (gssize) text->len, &fault)
      && g_markup_parse_context_end_parse (context, &fault))
    return entries->len > 0 || hs_fail (error, HS_ERROR_DAMAGED, _ ("it has no colour correction"));

  /* GLib's own messages give the line. */
  g_autofree char *message = g_utf8_make_valid (fault->message, -1);
  return hs_fail (error, HS_ERROR_DAMAGED, "%s", message);
}

/* A correction is chosen by its ID, so each of several needs its own. */
static void
tell_apart (GArray *entries)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; entries->len > 1 && i < entries->len; i++)
    {
      HsCdlEntry *entry = &g_array_index (entries, HsCdlEntry, i);

      while (entry->id[0] == '\0' || g_hash_table_contains (taken, entry->id))
        {
          g_autofree char *id = entry->id;
          entry->id = g_strdup_printf ("%s#%u", id, i + 1);
        }
      g_hash_table_add (taken, entry->id);
    }
}

static void
clear_entry (void *entry)
{
  g_free (((HsCdlEntry *) entry)->id);
  g_free (((HsCdlEntry *) entry)->fault);
}

GArray *
hs_cdl_read_all (const char *path, GError **error)
{
  g_autoptr (GString) text = hs_look_text_read (path, error);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (HsCdlEntry));

  g_array_set_clear_func (entries, clear_entry);
  if (text == NULL || !parse (text, entries, error))
    {
      hs_error_name_file (error, path);
      return NULL;
    }
  tell_apart (entries);
  return g_steal_pointer (&entries);
}
