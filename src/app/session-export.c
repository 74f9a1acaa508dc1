#include "app/session-private.h"
#include "jobs/convert-source.h"

const GPtrArray *
hs_session_export_edits (HsSession *self)
{
  return self->export_edits;
}

/* Those of the clip on show, or NULL. */
static HsExportEdits *
find_edits (HsSession *self)
{
  for (guint i = 0; self->listing.clip != NULL && i < self->export_edits->len; i++)
    if (hs_clip_is_same (((HsExportEdits *) self->export_edits->pdata[i])->clip,
                         self->listing.clip))
      return self->export_edits->pdata[i];
  return NULL;
}

const HsClip *
hs_session_unexported_clip (HsSession *self)
{
  for (guint i = 0; i < self->export_edits->len; i++)
    if (hs_export_edits_pending (self->export_edits->pdata[i]))
      return ((HsExportEdits *) self->export_edits->pdata[i])->clip;
  return NULL;
}

/* Takes @header. */
static GPtrArray *
only_header (HsAttributes *header)
{
  GPtrArray *headers = hs_headers_new ();

  g_ptr_array_add (headers, header);
  return headers;
}

void
hs_session_follow_export (HsSession *self)
{
  HsShown *shown = &self->shown;
  const HsExportEdits *edits = find_edits (self);
  const HsDevelopment development = hs_session_development (self);
  const gboolean raw =
      shown->document != NULL && hs_document_format (shown->document) == HS_FORMAT_ARRIRAW;
  const gboolean wrapped = shown->document != NULL && hs_document_mxf (shown->document) != NULL;
  HsAttributes *header =
      wrapped ? hs_attributes_copy (hs_document_part (shown->document, 0)->attributes)
      : raw && self->inspects_export ? hs_raw_export_header (shown->document, &development)
                                     : NULL;

  g_clear_pointer (&self->export_editor, hs_editor_free);
  g_clear_error (&shown->export_error);
  shown->for_export = header != NULL;
  if (header != NULL)
    {
      g_autoptr (GPtrArray) unedited = only_header (header);
      HsAttributes *changed =
          edits != NULL
              ? hs_changes_apply_to_export (hs_export_edits_changes (edits), shown->document,
                                            header, shown->number, NULL, &shown->export_error)
              : NULL;
      g_autoptr (GPtrArray) edited =
          changed != NULL ? only_header (changed) : g_ptr_array_ref (unedited);

      /* The tree then marks what departs from the camera's values. */
      self->export_editor = hs_editor_new (edited);
      hs_editor_mark_saved (self->export_editor, unedited);
    }
  shown->editor = self->edited != NULL ? self->edited->editor : self->export_editor;
}

static void
refresh (HsSession *self)
{
  hs_session_follow_export (self);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

void
hs_session_inspect_export (HsSession *self, gboolean inspect)
{
  self->inspects_export = inspect;
  refresh (self);
}

gboolean
hs_session_edit_export (HsSession *self, HsEdit edit, GPtrArray *notes, GError **error)
{
  g_autoptr (HsAttributes) before = hs_attributes_copy (hs_session_attributes (self, 0));

  edit.part = 0;
  if (!hs_editor_apply (self->export_editor, &edit, 1, notes, error))
    return FALSE;
  if (find_edits (self) == NULL)
    g_ptr_array_add (self->export_edits, hs_export_edits_new (self->listing.clip));

  /* A timecode belongs to the frame at which it was begun, wherever the playhead has gone. */
  const gboolean typed = edit.kind == HS_EDIT_SET && self->typed_at.set;
  const HsFrameEdit made = { self->shown.document,
                             typed ? self->typed_at.number : self->shown.number,
                             hs_editor_original_headers (self->export_editor)->pdata[0], before,
                             hs_session_attributes (self, 0) };
  const gboolean added = hs_export_edits_add (find_edits (self), &made, notes, error);

  hs_session_follow_export (self);
  return added;
}

gboolean
hs_session_can_step_export (HsSession *self, int32_t steps)
{
  const HsExportEdits *edits = find_edits (self);

  return edits != NULL && (int64_t) edits->current + steps >= 0
         && (int64_t) edits->current + steps < edits->states->len;
}

void
hs_session_step_export (HsSession *self, int32_t steps)
{
  if (hs_session_can_step_export (self, steps))
    find_edits (self)->current += (guint) steps;
  hs_session_follow_export (self);
}

void
hs_session_mark_exported (HsSession *self, GArray *changes)
{
  for (guint i = 0; i < self->export_edits->len; i++)
    {
      HsExportEdits *edits = self->export_edits->pdata[i];
      if (hs_export_edits_changes (edits) != changes)
        continue;
      g_clear_pointer (&edits->exported, g_array_unref);
      edits->exported = g_array_ref (changes);
    }
  refresh (self);
}

void
hs_session_discard_export_edits (HsSession *self)
{
  g_ptr_array_set_size (self->export_edits, 0);
  refresh (self);
}
