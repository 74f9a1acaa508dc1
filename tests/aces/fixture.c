#include "aces/fixture.h"

#include "meta/format.h"

#include <glib/gstdio.h>

void
opened_reload (Opened *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsSource) source = hs_source_open (self->path, &error);
  g_autoptr (GPtrArray) headers = hs_headers_new ();

  g_assert_no_error (error);
  g_clear_pointer (&self->file, hs_exr_free);
  g_clear_pointer (&self->editor, hs_editor_free);
  self->stamp = source->stamp;
  self->file = hs_exr_read (source, &error);
  g_assert_no_error (error);
  for (uint32_t i = 0; i < self->file->parts->len; i++)
    g_ptr_array_add (headers, hs_attributes_copy (hs_exr_part (self->file, i)->image.attributes));
  self->editor = hs_editor_new (headers);
}

Opened *
opened_new (const char *path)
{
  Opened *self = g_new0 (Opened, 1);

  self->path = g_strdup (path);
  self->notes = hs_notes_new ();
  opened_reload (self);
  return self;
}

void
opened_free (Opened *self)
{
  hs_editor_free (self->editor);
  hs_exr_free (self->file);
  g_ptr_array_unref (self->notes);
  g_free (self->path);
  g_free (self);
}

/* Writing over a longer scratch file would leave its tail. */
static void
remove_scratch (const char *name)
{
  g_autofree char *path = support_path (name);
  g_unlink (path);
}

Opened *
opened_build (BuilderSpec spec)
{
  remove_scratch ("frame.exr");
  spec.data_window = (HsBox){ 0, 0, 7, 3 };
  g_autofree char *path = builder_write ("frame.exr", &spec);
  return opened_new (path);
}

Opened *
opened_copy (const char *path)
{
  remove_scratch ("copy.exr");
  g_autoptr (GBytes) bytes = support_read (path);
  g_autofree char *copy =
      support_write ("copy.exr", g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  return opened_new (copy);
}

static HsEdit
cut_up (char *words)
{
  HsEdit result = { 0 };

  if (g_ascii_isdigit (words[0]) && words[1] == '>')
    {
      result.part = (uint32_t) g_ascii_digit_value (words[0]);
      words += 2;
    }
  result.kind = words[0] == '-' ? HS_EDIT_REMOVE : HS_EDIT_SET;
  result.name = words[0] == '-' ? words + 1 : strsep (&words, "=");
  result.text = words;

  char *colon = strchr (result.name, ':');
  if (colon != NULL)
    {
      *colon = '\0';
      result.type_name = colon + 1;
    }
  return result;
}

gboolean
try_edit (Opened *self, const char *edits, GError **error)
{
  g_auto (GStrv) list = g_strsplit (edits, "|", -1);
  g_autofree HsEdit *step = g_new (HsEdit, g_strv_length (list));

  for (size_t i = 0; list[i] != NULL; i++)
    step[i] = cut_up (list[i]);
  g_ptr_array_set_size (self->notes, 0);
  return hs_editor_apply (self->editor, step, g_strv_length (list), self->notes, error);
}

void
edit (Opened *self, const char *edits)
{
  g_autoptr (GError) error = NULL;

  try_edit (self, edits, &error);
  g_assert_no_error (error);
}

void
assert_refused (Opened *self, const char *edits, HsError code, const char *words)
{
  g_autoptr (GPtrArray) before = hs_headers_copy (hs_editor_headers (self->editor));
  g_autoptr (GError) error = NULL;

  if (try_edit (self, edits, &error))
    g_error ("%s was accepted", edits);
  assert_contains (error->message, words);
  g_assert_error (error, HS_ERROR, (int) code);
  g_assert_true (hs_headers_equal (before, hs_editor_headers (self->editor)));
  g_assert_cmpuint (self->notes->len, ==, 0);
}

const HsAttribute *
find (const Opened *self, uint32_t part, const char *name)
{
  return hs_attributes_find (hs_editor_headers (self->editor)->pdata[part], name);
}

void
assert_value (const Opened *self, const char *name, const char *expected)
{
  const HsAttribute *attribute = find (self, 0, name);
  g_autofree char *text = attribute != NULL ? hs_attribute_to_edit_text (attribute) : NULL;

  g_assert_cmpstr (text, ==, expected);
}

void
assert_noted (const Opened *self, const char *words)
{
  g_autoptr (GString) all = g_string_new (NULL);

  for (guint i = 0; i < self->notes->len; i++)
    g_string_append_printf (all, "%s\n", (const char *) self->notes->pdata[i]);
  assert_contains (all->str, words);
}

gboolean
try_save (Opened *self, HsSaveRequest request, GError **error)
{
  request.path = self->path;
  request.file = self->file;
  request.stamp = self->stamp;
  if (request.headers == NULL)
    request.headers = hs_editor_headers (self->editor);
  g_ptr_array_set_size (self->notes, 0);
  return hs_save (&request, self->notes, error);
}

void
save (Opened *self)
{
  g_autoptr (GError) error = NULL;

  try_save (self, (HsSaveRequest){ 0 }, &error);
  g_assert_no_error (error);
  opened_reload (self);
}

void
assert_holds (const char *path, GBytes *expected)
{
  g_autoptr (GBytes) bytes = support_read (path);
  g_assert_true (g_bytes_equal (bytes, expected));
}
