#include "cli/convert-aids.h"

#include "meta/format.h"

char *
shell (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *commands = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *folder = support_path (".");
  g_autofree char *script = g_strconcat ("set -e; cd \"$1\"; ", commands, NULL);
  g_autoptr (SupportRun) run = support_run ("sh", "-c", script, CLI, folder, NULL);
  if (run->status != 0)
    g_error ("“%s” gave %d: %s%s", commands, run->status, run->out, run->err);
  return g_strdup (run->out);
}

HsDocument *
open_scratch (const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (GError) error = NULL;
  HsDocument *document = hs_document_open (path, &error);

  g_assert_no_error (error);
  return document;
}

HsFrame *
decode_scratch (const char *name)
{
  g_autoptr (HsDocument) document = open_scratch (name);
  HsFrame *frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);

  g_assert_nonnull (frame);
  g_assert_null (frame->damage);
  return frame;
}

gboolean
scratch_exists (const char *name)
{
  g_autofree char *path = support_path (name);
  return g_file_test (path, G_FILE_TEST_EXISTS);
}

void
assert_attribute (const char *name, const char *attribute, const char *expected)
{
  g_autoptr (HsDocument) document = open_scratch (name);
  const HsAttribute *found =
      hs_attributes_find (hs_document_part (document, 0)->attributes, attribute);
  g_autofree char *text = found != NULL ? hs_attribute_to_text (found, TRUE) : NULL;

  if (g_strcmp0 (text, expected) != 0)
    g_error ("%s of %s is “%s”, not “%s”", attribute, name, text != NULL ? text : "absent",
             expected != NULL ? expected : "absent");
}

double
sample_at (const HsFrame *frame, const char *channel, int32_t x, int32_t y)
{
  const int32_t plane = hs_frame_find (frame, channel);

  g_assert_cmpint (plane, >=, 0);
  g_assert_true (hs_box_contains (frame->data_window, x, y));
  return hs_plane_value (&frame->planes[plane], x - frame->data_window.x_min,
                         y - frame->data_window.y_min);
}

void
write_with (const char *name, BuilderSpec spec, GByteArray *attributes)
{
  spec.attributes = attributes;
  g_free (builder_write (name, &spec));
  if (attributes != NULL)
    g_byte_array_unref (attributes);
}

GByteArray *
with (GByteArray *attributes, const char *name, const char *type, const void *value, size_t size)
{
  attributes = attributes != NULL ? attributes : g_byte_array_new ();
  builder_add_attribute (attributes, name, type, value, size);
  return attributes;
}

GByteArray *
with_text (GByteArray *attributes, const char *name, const char *text)
{
  return with (attributes, name, "string", text, strlen (text));
}

size_t
count_in (const char *text, const char *part)
{
  size_t count = 0;

  for (const char *at = text; (at = strstr (at, part)) != NULL; at += strlen (part))
    count++;
  return count;
}
