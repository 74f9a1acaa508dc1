#include "aces/editor.h"
#include "clip/document.h"
#include "meta/format.h"
#include "properties/random.h"

enum
{
  STEPS = 60,
  MOST_AT_ONCE = 3
};

static HsDocument *
open_document (const char *path)
{
  g_autoptr (GError) error = NULL;
  HsDocument *document = hs_document_open (path, &error);

  g_assert_no_error (error);
  return document;
}

static char *
write_frame (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  BuilderSpec spec = random_container ();

  random_add_attributes (attributes);
  spec.attributes = attributes;
  spec.plain = random_below (4) == 0;
  if (g_test_rand_bit ())
    spec.channels = "B G R left.B left.G left.R";
  return builder_write ("frame.exr", &spec);
}

static const char *
keep (GPtrArray *strings, char *string)
{
  g_ptr_array_add (strings, string);
  return string;
}

/* To an attribute that is there, a standard one or a new one. Many are refused, as they should be.
 */
static HsEdit
random_edit (const HsAttributes *header, GPtrArray *strings)
{
  static const HsEditKind kinds[] = { HS_EDIT_SET,       HS_EDIT_SET,    HS_EDIT_SET,
                                      HS_EDIT_SET_FIELD, HS_EDIT_REMOVE, HS_EDIT_RESTORE };
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);
  const HsAttribute *present =
      hs_attributes_at (header, random_below (hs_attributes_length (header)));
  HsEdit edit = { .kind = kinds[random_below (G_N_ELEMENTS (kinds))] };
  HsType type = random_type ();

  switch (random_below (3))
    {
    case 0:
      edit.name = keep (strings, g_strdup (present->name));
      type = present->type;
      break;
    case 1:
      known += random_below (count);
      edit.name =
          keep (strings, g_strconcat (random_below (4) == 0 ? "left." : "", known->name, NULL));
      type = known->type;
      break;
    default:
      edit.name = keep (strings, g_strdup_printf ("acme.%u", random_below (16)));
      edit.type_name = type != HS_TYPE_UNKNOWN ? hs_type_info (type)->name : "acme.type";
    }
  edit.field = random_below (3);
  edit.keep_left = g_test_rand_bit ();
  edit.text = hs_type_info (type)->example;
  if (edit.text == NULL || edit.kind == HS_EDIT_SET_FIELD)
    edit.text = "2";
  else if (g_test_rand_bit ())
    {
      g_autoptr (HsAttribute) value = random_attribute (edit.name, type);
      edit.text = keep (strings, hs_attribute_to_edit_text (value));
    }
  return edit;
}

/* What the editor should remember: a copy of each state, and the one in force. */
typedef struct
{
  GPtrArray *states;
  guint current;
} History;

static void
edit_at_random (HsEditor *editor, History *history)
{
  g_autoptr (GPtrArray) strings = g_ptr_array_new_with_free_func (g_free);
  const size_t count = g_test_rand_bit () ? 1 : 1 + random_below (MOST_AT_ONCE);
  HsEdit edits[MOST_AT_ONCE];
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < count; i++)
    edits[i] = random_edit (hs_editor_headers (editor)->pdata[0], strings);
  if (!hs_editor_apply (editor, edits, count, NULL, &error))
    g_assert_nonnull (error);
  else if (!hs_headers_equal (hs_editor_headers (editor), history->states->pdata[history->current]))
    {
      g_ptr_array_set_size (history->states, (int) ++history->current);
      g_ptr_array_add (history->states, hs_headers_copy (hs_editor_headers (editor)));
    }
}

static void
take_step (HsEditor *editor, History *history)
{
  switch (random_below (10))
    {
    case 0:
      hs_editor_undo (editor);
      history->current -= history->current > 0 ? 1 : 0;
      break;
    case 1:
      hs_editor_redo (editor);
      history->current = MIN (history->current + 1, history->states->len - 1);
      break;
    default:
      edit_at_random (editor, history);
    }
  g_assert_true (
      hs_headers_equal (hs_editor_headers (editor), history->states->pdata[history->current]));
  g_assert_cmpint (hs_editor_can_undo (editor), ==, history->current > 0);
  g_assert_cmpint (hs_editor_can_redo (editor), ==, history->current + 1 < history->states->len);
}

/* As the window saves. The file must then hold the edited values. */
static void
save (HsEditor *editor, const char *path)
{
  g_autoptr (HsDocument) before = open_document (path);
  g_autoptr (GError) error = NULL;

  hs_document_save (before, (HsSaveRequest){ .headers = hs_editor_headers (editor) }, NULL, &error);
  g_assert_no_error (error);

  g_autoptr (HsDocument) after = open_document (path);
  g_autoptr (GPtrArray) saved = hs_document_copy_headers (after);
  hs_editor_mark_saved (editor, saved);
  g_assert_false (hs_editor_is_modified (editor));
}

static void
test_undo (void)
{
  const uint32_t rounds = random_rounds (40);
  uint32_t n_undone = 0;

  for (uint32_t round = 0; round < rounds; round++)
    {
      g_autofree char *path = write_frame ();
      g_autoptr (GBytes) original = support_read (path);
      g_autoptr (HsDocument) document = open_document (path);
      g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
      g_autoptr (HsEditor) editor = hs_editor_new (headers);
      g_autoptr (GPtrArray) states =
          g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
      History history = { states, 0 };

      g_ptr_array_add (states, hs_headers_copy (headers));
      for (uint32_t step = 0; step < STEPS; step++)
        take_step (editor, &history);
      save (editor, path);
      for (; hs_editor_can_undo (editor); n_undone++)
        hs_editor_undo (editor);
      save (editor, path);

      g_autoptr (GBytes) restored = support_read (path);
      g_assert_true (g_bytes_equal (original, restored));
    }
  /* Refusals alone would prove nothing. */
  g_assert_cmpuint (n_undone, >, rounds * STEPS / 20);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/properties/edits-then-undo/gives-back-the-file", test_undo);
  return g_test_run ();
}
