#include "app/edits.h"

struct HsEdits
{
  GPtrArray *files; /* of HsEdited; as many as a person edits by hand */
};

static void
edited_free (void *data)
{
  HsEdited *edited = data;

  hs_document_unref (edited->document);
  hs_editor_free (edited->editor);
  g_free (edited);
}

HsEdits *
hs_edits_new (void)
{
  HsEdits *self = g_new (HsEdits, 1);

  self->files = g_ptr_array_new_with_free_func (edited_free);
  return self;
}

void
hs_edits_free (HsEdits *self)
{
  g_ptr_array_unref (self->files);
  g_free (self);
}

HsEditor *
hs_editor_new_for_document (const HsDocument *document)
{
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
  return headers != NULL ? hs_editor_new (headers) : NULL;
}

HsEdited *
hs_edits_find (const HsEdits *self, const char *path)
{
  for (guint i = self->files->len; i-- > 0;)
    {
      HsEdited *edited = self->files->pdata[i];
      if (strcmp (hs_document_path (edited->document), path) == 0)
        return edited;
    }
  return NULL;
}

HsEdited *
hs_edits_open (HsEdits *self, const HsDocument *document)
{
  HsEdited *edited = hs_edits_find (self, hs_document_path (document));

  if (edited != NULL
      && (edited->holds > 0 || hs_editor_is_modified (edited->editor)
          || hs_document_is_same_state (edited->document, document)))
    {
      edited->holds++;
      return edited;
    }
  g_ptr_array_remove (self->files, edited);

  HsEditor *editor = hs_editor_new_for_document (document);
  if (editor == NULL)
    return NULL;
  edited = g_new (HsEdited, 1);
  *edited = (HsEdited){ hs_document_ref (document), editor, 1 };
  g_ptr_array_add (self->files, edited);
  return edited;
}

static void
forget_if_idle (HsEdits *self, HsEdited *edited)
{
  if (edited->holds == 0 && !hs_editor_is_modified (edited->editor)
      && !hs_editor_can_undo (edited->editor) && !hs_editor_can_redo (edited->editor))
    g_ptr_array_remove (self->files, edited);
}

void
hs_edits_release (HsEdits *self, HsEdited *edited)
{
  if (edited == NULL)
    return;
  edited->holds--;
  forget_if_idle (self, edited);
}

void
hs_edits_discard (HsEdits *self, const char *path)
{
  for (guint i = self->files->len; i-- > 0;)
    {
      HsEdited *edited = self->files->pdata[i];
      if (path != NULL && strcmp (hs_document_path (edited->document), path) != 0)
        continue;
      hs_editor_free (edited->editor);
      edited->editor = hs_editor_new_for_document (edited->document);
      forget_if_idle (self, edited);
    }
}

void
hs_edits_replace (HsEdits *self, HsEdited *edited, HsDocument *document, HsEditor *editor)
{
  HsEdited *overwritten = hs_edits_find (self, hs_document_path (document));

  if (overwritten != NULL && overwritten != edited)
    hs_edits_discard (self, hs_document_path (document));
  hs_document_unref (edited->document);
  edited->document = document;
  if (editor != NULL)
    {
      hs_editor_free (edited->editor);
      edited->editor = editor;
    }
}

static int
compare_paths (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

GPtrArray *
hs_edits_list_modified (const HsEdits *self)
{
  GPtrArray *paths = g_ptr_array_new ();

  for (guint i = 0; i < self->files->len; i++)
    {
      const HsEdited *edited = self->files->pdata[i];
      if (hs_editor_is_modified (edited->editor))
        g_ptr_array_add (paths, (char *) hs_document_path (edited->document));
    }
  g_ptr_array_sort (paths, compare_paths);
  return paths;
}
