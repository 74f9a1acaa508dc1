#include "aces/check-private.h"

#include "base/limits.h"
#include "exr/header.h"
#include "meta/format.h"

#define FIRST_READ ((size_t) 8 << 10)
#define PREAMBLE 8 /* the magic number and the version field */

typedef enum
{
  PARSED,
  NEEDS_MORE,
  BROKEN,
  TOO_LARGE
} Outcome;

HsFinding *
hs_check_fault (GPtrArray *findings, HsRule rule, const HsAttribute *attribute)
{
  g_autofree char *text = hs_attribute_to_text (attribute, TRUE);
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);
  HsFinding *finding = hs_findings_add (findings, hs_rule (rule), attribute->name, "%s",
                                        attribute->size > 0 ? text : _ ("nothing"));

  if (finding->clause == NULL)
    finding->clause = known != NULL && known->clause != NULL ? known->clause : "6.5.4";
  return finding;
}

/* Stops at the first fault that hides where the next attribute starts. */
static Outcome
parse_attributes (HsCheck *self, HsReader *reader, uint64_t length, HsCheckStart *start)
{
  for (;;)
    {
      const size_t position = reader->position;
      const char *name = hs_reader_string (reader, HS_MAX_NAME);
      if (name != NULL && name[0] == '\0')
        return PARSED;

      const char *type = name != NULL ? hs_reader_string (reader, HS_MAX_NAME) : NULL;
      const int32_t size = type != NULL ? hs_reader_i32 (reader) : 0;
      if (reader->overrun)
        return NEEDS_MORE;
      if (type == NULL)
        hs_findings_add (self->findings, hs_rule (HS_RULE_NAME_LENGTH), name,
                         _ ("more than 255 bytes, in the attribute at byte %zu"), position);
      else if (size < 0)
        hs_findings_add (self->findings, hs_rule (HS_RULE_ATTRIBUTE_SIZE), name, "%d", size);
      else if ((uint64_t) size > length - reader->position)
        hs_findings_add (
            self->findings, hs_rule (HS_RULE_HEADER_END), name,
            ngettext ("%zu of the value’s %d byte", "%zu of the value’s %d bytes", (gulong) size),
            (size_t) (length - reader->position), size);
      if (type == NULL || self->findings->len > 0)
        return BROKEN;
      if (reader->position + (size_t) size > HS_MAX_EXR_HEADER
          || hs_attributes_length (self->header) == HS_MAX_ATTRIBUTES)
        return TOO_LARGE;

      if (strcmp (name, HS_METADATA_DIGEST_NAME) == 0)
        start->digest_position = size == HS_CHECK_DIGEST_SIZE ? reader->position : 0;
      const uint8_t *value = hs_reader_bytes (reader, (size_t) size);
      if (value == NULL)
        return NEEDS_MORE;
      hs_attributes_append (self->header, hs_attribute_new (name, type, value, (size_t) size));
    }
}

static Outcome
parse_start (HsCheck *self, uint64_t length, HsCheckStart *start)
{
  HsReader reader = hs_reader_new (start->bytes->data, start->bytes->len);

  g_clear_pointer (&self->header, hs_attributes_free);
  self->header = hs_attributes_new ();
  if (hs_reader_u32 (&reader) != HS_EXR_MAGIC)
    {
      g_autoptr (GString) first = g_string_new (length == 0 ? _ ("an empty file") : NULL);
      for (size_t i = 0; i < MIN (reader.size, sizeof (uint32_t)); i++)
        g_string_append_printf (first, "%s%02x", i > 0 ? " " : "", reader.data[i]);
      hs_findings_add (self->findings, hs_rule (HS_RULE_MAGIC), NULL, "%s", first->str);
      return BROKEN;
    }
  start->version = hs_reader_u32 (&reader);

  const Outcome outcome = parse_attributes (self, &reader, length, start);
  if (outcome == PARSED)
    g_byte_array_set_size (start->bytes, (guint) reader.position);
  return outcome;
}

gboolean
hs_check_read_start (HsCheck *self, const HsCheckRequest *request, HsCheckStart *start,
                     GError **error)
{
  for (size_t want = FIRST_READ;; want = MIN (want * 8, HS_MAX_EXR_HEADER))
    {
      const size_t have = start->bytes->len;
      const size_t size = MIN (want, request->length);

      g_byte_array_set_size (start->bytes, (guint) size);
      if (size > have
          && !hs_source_read (request->source, request->offset + have, start->bytes->data + have,
                              size - have, error))
        return FALSE;

      const Outcome outcome = parse_start (self, request->length, start);
      self->whole_header = outcome == PARSED;
      if (outcome == NEEDS_MORE && size == request->length)
        hs_findings_add (self->findings, hs_rule (HS_RULE_HEADER_END), NULL,
                         ngettext ("the end of the file, after %zu byte",
                                   "the end of the file, after %zu bytes", size),
                         size);
      else if (outcome == TOO_LARGE || (outcome == NEEDS_MORE && want == HS_MAX_EXR_HEADER))
        hs_findings_add (self->findings, hs_rule (HS_RULE_HEADER_SIZE), NULL,
                         _ ("more than %d MiB or %d attributes"), HS_MAX_EXR_HEADER >> 20,
                         HS_MAX_ATTRIBUTES);
      else if (outcome == NEEDS_MORE)
        continue;
      return TRUE;
    }
}

static void
check_extension (HsCheck *self, const char *path)
{
  const char *slash = strrchr (path, '/');
  const char *extension = strrchr (slash != NULL ? slash : path, '.');

  if (extension == NULL || g_ascii_strcasecmp (extension, ".exr") != 0)
    hs_findings_add (self->findings, hs_rule (HS_RULE_EXTENSION), NULL, "%s",
                     extension != NULL ? extension : _ ("none"));
}

static gboolean
check_whole (HsCheck *self, const HsCheckRequest *request, const HsCheckStart *start,
             GError **error)
{
  const gboolean laid_out = hs_check_layout (self->findings, self->header, start->version);

  self->plain_openexr =
      !laid_out && hs_attributes_find (self->header, "acesImageContainerFlag") == NULL;
  if (self->plain_openexr)
    return TRUE;
  if (request->name != NULL)
    check_extension (self, request->name);
  if (start->bytes->len - PREAMBLE > HS_MAX_ACES_HEADER)
    hs_findings_add (self->findings, hs_rule (HS_RULE_HEADER_SIZE), NULL,
                     ngettext ("%zu byte", "%zu bytes", start->bytes->len - PREAMBLE),
                     (size_t) start->bytes->len - PREAMBLE);
  hs_check_attributes (self->findings, self->header, start->version);
  if (!hs_check_lines (self, request, start, error))
    return FALSE;
  hs_check_plan_repairs (self, start->version);
  return TRUE;
}

HsCheck *
hs_check_frame (const HsCheckRequest *request, GError **error)
{
  g_autoptr (HsCheck) self = g_new0 (HsCheck, 1);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  HsCheckStart start = { .bytes = bytes };

  self->findings = hs_findings_new ();
  if (!hs_check_read_start (self, request, &start, error)
      || (self->whole_header && !check_whole (self, request, &start, error)))
    return NULL;
  hs_findings_sort (self->findings);
  return g_steal_pointer (&self);
}

void
hs_check_free (HsCheck *self)
{
  g_ptr_array_unref (self->findings);
  g_clear_pointer (&self->header, hs_attributes_free);
  g_clear_pointer (&self->repaired, hs_attributes_free);
  g_clear_pointer (&self->image_digest, hs_attribute_unref);
  g_free (self);
}
