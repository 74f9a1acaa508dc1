#include "app/loader.h"
#include "app/session-private.h"

static void
emit_notes (HsSession *self, GPtrArray *notes)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", (const char *) notes->pdata[i]);
  if (text->len > 0)
    hs_session_note (self, text->str);
}

static void
emit_edited (HsSession *self)
{
  hs_session_follow_edited (self);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
  hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

GPtrArray *
hs_session_list_modified (HsSession *self)
{
  GPtrArray *paths = hs_edits_list_modified (self->edits);
  guint place;

  if (self->shown.path != NULL
      && g_ptr_array_find_with_equal_func (paths, self->shown.path, g_str_equal, &place))
    g_ptr_array_insert (paths, 0, g_ptr_array_steal_index (paths, place));
  return paths;
}

gboolean
hs_session_edits_are_all_on_show (HsSession *self)
{
  const HsShown *shown = hs_session_shown (self);
  g_autoptr (GPtrArray) modified = hs_session_list_modified (self);

  return modified->len == 1 && g_strcmp0 (modified->pdata[0], shown->path) == 0 && !shown->busy
         && shown->document != NULL && hs_document_n_parts (shown->document) == 1;
}

gboolean
hs_session_is_modified (HsSession *self)
{
  g_autoptr (GPtrArray) paths = hs_edits_list_modified (self->edits);
  return paths->len > 0 || hs_session_unexported_clip (self) != NULL;
}

void
hs_session_list_edited (HsSession *self, GArray *numbers)
{
  g_autoptr (GPtrArray) paths = hs_edits_list_modified (self->edits);
  int64_t number;

  for (guint i = 0; self->listing.clip != NULL && i < paths->len; i++)
    if (hs_clip_find_path (self->listing.clip, paths->pdata[i], &number))
      g_array_append_val (numbers, number);
}

void
hs_session_begin_typing (HsSession *self)
{
  hs_session_end_typing (self);
  self->typed_into = self->edited;
  self->typed_part = self->shown.part;
  self->typed_at = (HsMark){ self->shown.for_export, self->shown.number };
  if (self->typed_into != NULL)
    self->typed_into->holds++;
}

void
hs_session_end_typing (HsSession *self)
{
  self->typed_at.set = FALSE;
  if (self->typed_into == NULL)
    return;
  hs_edits_release (self->edits, g_steal_pointer (&self->typed_into));

  /* A newer state of the file may have been kept waiting. */
  if (self->shown.outdated)
    hs_cache_forget (self->cache, self->shown.number);
}

const HsAttributes *
hs_session_edited_attributes (HsSession *self)
{
  return self->typed_into != NULL
             ? hs_editor_headers (self->typed_into->editor)->pdata[self->typed_part]
             : hs_session_attributes (self, self->shown.part);
}

const char *
hs_session_typing_elsewhere (HsSession *self)
{
  return self->typed_into != NULL && self->typed_into != self->edited
             ? hs_document_path (self->typed_into->document)
             : NULL;
}

gboolean
hs_session_edit (HsSession *self, HsEdit edit, GError **error)
{
  const HsEdited *edited = self->typed_into != NULL ? self->typed_into : self->edited;
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  if (edited == NULL && self->shown.for_export)
    {
      if (!hs_session_edit_export (self, edit, notes, error))
        return FALSE;
      emit_edited (self);
      emit_notes (self, notes);
      return TRUE;
    }
  if (edited == NULL || self->shown.busy)
    return hs_fail (error, HS_ERROR_LOCKED, _ ("wait until the file has been opened or saved"));
  edit.part = self->typed_into != NULL ? self->typed_part : self->shown.part;
  if (!hs_editor_apply (edited->editor, &edit, 1, notes, error))
    return FALSE;
  if (edited != self->edited)
    {
      g_autofree char *name = hs_text_from_basename (hs_document_path (edited->document));
      hs_notes_add (notes, _ ("The change was made in %s, where you began to type it."), name);
    }
  emit_edited (self);
  emit_notes (self, notes);
  return TRUE;
}

gboolean
hs_session_can_undo (HsSession *self)
{
  return self->shown.for_export
             ? hs_session_can_step_export (self, -1)
             : self->shown.editor != NULL && hs_editor_can_undo (self->shown.editor);
}

gboolean
hs_session_can_redo (HsSession *self)
{
  return self->shown.for_export
             ? hs_session_can_step_export (self, 1)
             : self->shown.editor != NULL && hs_editor_can_redo (self->shown.editor);
}

void
hs_session_undo (HsSession *self)
{
  if (self->shown.for_export)
    hs_session_step_export (self, -1);
  else if (self->shown.editor != NULL && !self->shown.busy)
    hs_editor_undo (self->shown.editor);
  if (self->shown.outdated)
    hs_cache_forget (self->cache, self->shown.number);
  emit_edited (self);
}

void
hs_session_redo (HsSession *self)
{
  if (self->shown.for_export)
    hs_session_step_export (self, 1);
  else if (self->shown.editor != NULL && !self->shown.busy)
    hs_editor_redo (self->shown.editor);
  emit_edited (self);
}

void
hs_session_discard (HsSession *self, const char *path)
{
  if (self->shown.busy)
    return;
  hs_edits_discard (self->edits, path);
  if (path != NULL)
    hs_session_forget_path (self, path);
  else if (self->shown.outdated)
    hs_cache_forget (self->cache, self->shown.number);
  emit_edited (self);
}

static gboolean
take_in_hand (HsSession *self, const char *path)
{
  HsEdited *edited = hs_edits_find (self->edits, path);

  if (edited == NULL || self->shown.busy)
    return FALSE;
  edited->holds++;
  self->in_hand = edited;
  self->shown.busy = TRUE;
  return TRUE;
}

static void
put_down (HsSession *self)
{
  hs_edits_release (self->edits, g_steal_pointer (&self->in_hand));
  self->shown.busy = self->shown.saving = FALSE;
  emit_edited (self);
}

static void
on_read_for_merge (GObject *source, GAsyncResult *result, void *unused)
{
  HsSession *self = HS_SESSION (source);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = g_task_propagate_pointer (G_TASK (result), &error);
  g_autoptr (HsEditor) editor = document != NULL ? hs_editor_new_for_document (document) : NULL;
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  if (editor != NULL && hs_editor_replay (editor, self->in_hand->editor, notes, &error))
    {
      hs_notes_add (
          notes,
          _ ("The file was read again and your changes were made in it. They are not saved yet."));
      if (self->in_hand == self->edited)
        {
          self->shown.pictures = NULL;
          self->shown.outdated = FALSE;
          g_clear_error (&self->shown.error);
        }
      hs_edits_replace (self->edits, self->in_hand, hs_document_ref (document),
                        g_steal_pointer (&editor));
      hs_session_forget_path (self, hs_document_path (document));
    }
  else
    {
      g_ptr_array_set_size (notes, 0);
      hs_notes_add (notes, _ ("Your changes do not fit the file as it now is: %s"),
                    error != NULL ? error->message : hs_document_why_read_only (document));
    }
  put_down (self);
  emit_notes (self, notes);
}

void
hs_session_merge (HsSession *self, const char *path)
{
  if (!take_in_hand (self, path))
    return;
  hs_open_async (path, self, on_read_for_merge, NULL);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

/* Under a new name the edits have left the old file, which is as it was. */
static void
take_saved (HsSession *self, const HsSaved *saved)
{
  HsEdited *edited = self->in_hand;
  const char *path = hs_document_path (saved->document);
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (saved->document);
  const gboolean renamed = strcmp (path, hs_document_path (edited->document)) != 0;

  if (headers != NULL)
    hs_editor_mark_saved (edited->editor, headers);
  if (renamed)
    hs_session_clear_shown (self);
  hs_edits_replace (self->edits, edited, hs_document_ref (saved->document), NULL);
  hs_session_forget_path (self, path);
  if (renamed)
    hs_session_show_path (self, path);
}

static void
on_saved (GObject *source, GAsyncResult *result, void *data)
{
  HsSession *self = HS_SESSION (source);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsSaved) saved = g_task_propagate_pointer (G_TASK (result), &error);

  if (saved != NULL)
    take_saved (self, saved);
  put_down (self);
  if (saved != NULL)
    {
      g_autofree char *name = hs_text_from_basename (hs_document_path (saved->document));
      g_ptr_array_insert (saved->notes, 0, g_strdup_printf (_ ("Saved %s"), name));
      emit_notes (self, saved->notes);
    }
  self->save_done (error, data);
}

gboolean
hs_session_save (HsSession *self, const char *path, HsSaveRequest request, HsSaveDone done,
                 void *data)
{
  if (!take_in_hand (self, path))
    return FALSE;
  request.headers = hs_editor_headers (self->in_hand->editor);
  self->shown.saving = TRUE;
  self->save_done = done;
  hs_save_async (self->in_hand->document, request, self, on_saved, data);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
  return TRUE;
}
