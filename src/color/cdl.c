#include "color/cdl.h"

#include <math.h>

/* Far beyond any grade, and it keeps every product within a float. */
#define LARGEST 1e4

HsCdl
hs_cdl_identity (void)
{
  return (HsCdl){ { 1, 1, 1 }, { 0, 0, 0 }, { 1, 1, 1 }, 1 };
}

gboolean
hs_cdl_equal (const HsCdl *a, const HsCdl *b)
{
  for (size_t c = 0; c < 3; c++)
    if (a->slope[c] != b->slope[c] || a->offset[c] != b->offset[c] || a->power[c] != b->power[c])
      return FALSE;
  return a->saturation == b->saturation;
}

gboolean
hs_cdl_is_identity (const HsCdl *self)
{
  const HsCdl identity = hs_cdl_identity ();
  return hs_cdl_equal (self, &identity);
}

gboolean
hs_cdl_check (const HsCdl *self, GError **error)
{
  for (size_t c = 0; c < 3; c++)
    {
      if (!(self->slope[c] >= 0 && self->slope[c] <= LARGEST))
        return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("a CDL’s slope must be from 0 to %.0f"),
                        LARGEST);
      if (!(fabs (self->offset[c]) <= LARGEST))
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("a CDL’s offset must be within %.0f of 0"), LARGEST);
      if (!(self->power[c] > 0 && self->power[c] <= LARGEST))
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("a CDL’s power must be above 0, and at most %.0f"), LARGEST);
    }
  return (self->saturation >= 0 && self->saturation <= LARGEST)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("a CDL’s saturation must be from 0 to %.0f"),
                     LARGEST);
}

gboolean
hs_cdl_entry_check (const HsCdlEntry *self, const char *path, GError **error)
{
  if (self->fault == NULL)
    return TRUE;
  hs_error_set (error, HS_ERROR_DAMAGED, "%s", self->fault);
  hs_error_name_file (error, path);
  return FALSE;
}

gboolean
hs_cdl_read (const char *path, const char *id, HsCdl *result, GError **error)
{
  g_autoptr (GArray) entries = hs_cdl_read_all (path, error);
  if (entries == NULL)
    return FALSE;

  for (guint i = 0; i < entries->len; i++)
    {
      const HsCdlEntry *entry = &g_array_index (entries, HsCdlEntry, i);
      if (id == NULL || id[0] == '\0' || strcmp (id, entry->id) == 0)
        {
          *result = entry->cdl;
          return hs_cdl_entry_check (entry, path, error);
        }
    }
  hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("it has no correction with the ID “%s”"), id);
  hs_error_name_file (error, path);
  return FALSE;
}

/* Six decimals are the custom; more are written where the number needs them. */
static void
append_numbers (GString *text, const char *name, const double *numbers, size_t count)
{
  g_string_append_printf (text, "        <%s>", name);
  for (size_t i = 0; i < count; i++)
    {
      char digits[G_ASCII_DTOSTR_BUF_SIZE];

      g_ascii_formatd (digits, sizeof digits, "%.6f", numbers[i]);
      if (g_ascii_strtod (digits, NULL) != numbers[i])
        g_ascii_formatd (digits, sizeof digits, "%.15g", numbers[i]);
      if (g_ascii_strtod (digits, NULL) != numbers[i])
        g_ascii_dtostr (digits, sizeof digits, numbers[i]);
      g_string_append_printf (text, "%s%s", i > 0 ? " " : "", digits);
    }
  g_string_append_printf (text, "</%s>\n", name);
}

char *
hs_cdl_to_text (const HsCdl *self, const char *id)
{
  GString *text = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                "<ColorDecisionList xmlns=\"urn:ASC:CDL:v1.01\">\n"
                                "  <ColorDecision>\n"
                                "    <ColorCorrection");

  if (id != NULL && id[0] != '\0')
    {
      g_autofree char *valid = g_utf8_make_valid (id, -1);

      /* XML 1.0 has no way to write control characters. */
      for (char *at = valid; *at != '\0'; at++)
        if (g_ascii_iscntrl (*at))
          *at = ' ';

      g_autofree char *attribute = g_markup_printf_escaped (" id=\"%s\"", valid);
      g_string_append (text, attribute);
    }
  g_string_append (text, ">\n      <SOPNode>\n");
  append_numbers (text, "Slope", self->slope, 3);
  append_numbers (text, "Offset", self->offset, 3);
  append_numbers (text, "Power", self->power, 3);
  g_string_append (text, "      </SOPNode>\n      <SatNode>\n");
  append_numbers (text, "Saturation", &self->saturation, 1);
  g_string_append (text, "      </SatNode>\n"
                         "    </ColorCorrection>\n"
                         "  </ColorDecision>\n"
                         "</ColorDecisionList>\n");
  return g_string_free (text, FALSE);
}
