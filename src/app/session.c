#include "app/session.h"

#include "jobs/demo.h"

/* How long the old frame may stay on show, so that stepping to a quick one does not flash. */
#define PATIENCE_MS 150

struct _HsSession
{
  GObject parent_instance;
  HsShown shown;

  /* The frame on its way. It replaces `shown` with its pictures, or when patience runs out. */
  HsShown next;
  gboolean has_next;
  guint patience;

  char *layer_title; /* what the user last chose, to find again in other files */
  GCancellable *loading;
  GCancellable *demo_rendering;
  HsSaveDone save_done;
};

G_DEFINE_FINAL_TYPE (HsSession, hs_session, G_TYPE_OBJECT)

static guint changed_signal;
static guint note_signal;

static void
shown_clear (HsShown *shown)
{
  g_clear_pointer (&shown->paths, g_ptr_array_unref);
  g_clear_pointer (&shown->document, hs_document_unref);
  g_clear_pointer (&shown->editor, hs_editor_free);
  g_clear_pointer (&shown->pictures, hs_pictures_free);
  g_clear_error (&shown->error);
  *shown = (HsShown){ 0 };
}

static void
emit_changed (HsSession *self)
{
  g_signal_emit (self, changed_signal, 0);
}

void
hs_session_note (HsSession *self, const char *text)
{
  g_signal_emit (self, note_signal, 0, text);
}

static void
emit_notes (HsSession *self, GPtrArray *notes)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", (const char *) notes->pdata[i]);
  if (text->len > 0)
    hs_session_note (self, text->str);
}

/* Where the results of loading go. */
static HsShown *
target (HsSession *self)
{
  return self->has_next ? &self->next : &self->shown;
}

static void
show_next (HsSession *self)
{
  g_clear_handle_id (&self->patience, g_source_remove);
  if (self->has_next)
    {
      shown_clear (&self->shown);
      self->shown = self->next;
      self->next = (HsShown){ 0 };
      self->has_next = FALSE;
    }
  emit_changed (self);
}

static void
on_patience_over (void *data)
{
  HsSession *self = data;

  self->patience = 0;
  show_next (self);
}

static void
restart_loading (HsSession *self)
{
  g_cancellable_cancel (self->loading);
  g_object_unref (self->loading);
  self->loading = g_cancellable_new ();
}

static void
on_decoded (GObject *source, GAsyncResult *result, void *unused)
{
  HsSession *self = HS_SESSION (source);
  HsShown *shown = target (self);

  if (g_task_get_cancellable (G_TASK (result)) != self->loading)
    return;
  g_clear_pointer (&shown->pictures, hs_pictures_free);
  g_clear_error (&shown->error);
  shown->pictures = g_task_propagate_pointer (G_TASK (result), &shown->error);
  if (shown->demo && self->demo_rendering == NULL)
    {
      self->demo_rendering = g_cancellable_new ();
      hs_finish_demo_async (self->demo_rendering);
    }
  show_next (self);
}

static const HsLayer *
layer_of (const HsShown *shown)
{
  return shown->document != NULL ? hs_document_layers (shown->document)->pdata[shown->layer] : NULL;
}

static GArray *
levels_of (const HsShown *shown)
{
  return shown->document != NULL
             ? hs_document_levels (shown->document, layer_of (shown)->views[HS_EYE_LEFT].part)
             : g_array_new (FALSE, FALSE, sizeof (HsLevel));
}

static void
start_decoding (HsSession *self, HsShown *shown)
{
  g_autoptr (GArray) levels = levels_of (shown);

  if (shown->level >= levels->len)
    shown->level = 0;
  restart_loading (self);
  hs_decode_async (shown->document, shown->layer, shown->level, self, self->loading, on_decoded);
}

/* Makes @document that of @shown, with the layer that the user likes, and starts to decode it. */
static void
take_document (HsSession *self, HsShown *shown, const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);
  g_autoptr (HsDocument) old = g_steal_pointer (&shown->document);
  g_autofree char *old_title =
      old != NULL
          ? g_strdup (((const HsLayer *) hs_document_layers (old)->pdata[shown->layer])->title)
          : NULL;

  shown->document = hs_document_ref (document);
  shown->layer = 0;
  for (guint i = layers->len; i-- > 0;)
    if (g_strcmp0 (((const HsLayer *) layers->pdata[i])->title, self->layer_title) == 0)
      shown->layer = i;
  if (g_strcmp0 (old_title, layer_of (shown)->title) != 0
      || shown->part >= hs_document_n_parts (document))
    {
      shown->part = layer_of (shown)->views[HS_EYE_LEFT].part;
      g_clear_pointer (&shown->pictures, hs_pictures_free);
    }
  start_decoding (self, shown);
}

static HsEditor *
new_editor (const HsDocument *document)
{
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
  return headers != NULL ? hs_editor_new (headers) : NULL;
}

static void
on_opened (GObject *source, GAsyncResult *result, void *unused)
{
  HsSession *self = HS_SESSION (source);
  g_autoptr (HsOpened) opened = g_task_propagate_pointer (G_TASK (result), NULL);
  HsShown *shown = target (self);

  if (opened == NULL)
    return;
  g_ptr_array_unref (shown->paths);
  shown->paths = g_ptr_array_ref (opened->paths);
  shown->error = g_steal_pointer (&opened->error);
  shown->busy = FALSE;
  if (opened->document != NULL)
    {
      shown->editor = new_editor (opened->document);
      take_document (self, shown, opened->document);
    }
  if (opened->document == NULL || self->shown.document == NULL || !self->has_next)
    show_next (self);
}

static void
open_frame (HsSession *self, GPtrArray *paths, uint32_t index, HsOpenMode mode)
{
  const HsShown next = { g_ptr_array_ref (paths), index, .demo = mode == HS_OPEN_DEMO,
                         .busy = TRUE };

  shown_clear (&self->next);
  self->next = next;
  self->has_next = TRUE;
  self->shown.busy = TRUE;
  if (mode != HS_OPEN_DEMO)
    {
      g_cancellable_cancel (self->demo_rendering);
      g_clear_object (&self->demo_rendering);
    }
  restart_loading (self);
  hs_open_async (next.paths, index, mode, self, self->loading, on_opened);

  /* The user has agreed to drop the edits, so they must not be asked about again. */
  if (self->shown.document == NULL || hs_session_is_modified (self))
    show_next (self);
  else if (self->patience == 0)
    self->patience = g_timeout_add_once (PATIENCE_MS, on_patience_over, self);
}

void
hs_session_open (HsSession *self, GPtrArray *arguments)
{
  open_frame (self, arguments, 0, HS_OPEN_ARGUMENTS);
}

void
hs_session_open_demo (HsSession *self)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (uint32_t i = 0; i < HS_DEMO_FRAMES; i++)
    g_ptr_array_add (paths, hs_demo_path (i));
  open_frame (self, paths, 0, HS_OPEN_DEMO);
}

void
hs_session_go_to (HsSession *self, uint32_t index)
{
  const HsShown *shown = target (self);

  if (shown->paths != NULL && index < shown->paths->len)
    open_frame (self, shown->paths, index, shown->demo ? HS_OPEN_DEMO : HS_OPEN_FRAMES);
}

uint32_t
hs_session_wanted_index (HsSession *self)
{
  return target (self)->index;
}

static void
on_reloaded (GObject *source, GAsyncResult *result, void *unused)
{
  HsSession *self = HS_SESSION (source);
  g_autoptr (HsOpened) opened = g_task_propagate_pointer (G_TASK (result), NULL);
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  if (opened == NULL)
    return;

  g_autoptr (HsEditor) editor = opened->document != NULL ? new_editor (opened->document) : NULL;
  self->shown.busy = FALSE;
  if (editor != NULL && hs_editor_replay (editor, self->shown.editor, notes, &opened->error))
    {
      hs_notes_add (
          notes,
          _ ("The file was read again and your changes were made in it. They are not saved yet."));
      hs_editor_free (self->shown.editor);
      self->shown.editor = g_steal_pointer (&editor);
      g_clear_pointer (&self->shown.pictures, hs_pictures_free);
      take_document (self, &self->shown, opened->document);
    }
  else
    {
      g_ptr_array_set_size (notes, 0);
      hs_notes_add (notes, _ ("Your changes do not fit the file as it now is: %s"),
                    opened->error != NULL ? opened->error->message
                                          : hs_document_why_read_only (opened->document));
    }
  emit_changed (self);
  emit_notes (self, notes);
}

void
hs_session_reload_keeping_edits (HsSession *self)
{
  self->shown.busy = TRUE;
  restart_loading (self);
  hs_open_async (self->shown.paths, self->shown.index, HS_OPEN_FRAMES, self, self->loading,
                 on_reloaded);
  emit_changed (self);
}

static void
replace_pictures (HsSession *self)
{
  g_clear_pointer (&self->shown.pictures, hs_pictures_free);
  g_clear_error (&self->shown.error);
  start_decoding (self, &self->shown);
  emit_changed (self);
}

void
hs_session_choose_level (HsSession *self, uint32_t level)
{
  if (self->shown.document == NULL || self->shown.busy || level == self->shown.level)
    return;
  self->shown.level = level;
  replace_pictures (self);
}

GArray *
hs_session_levels (HsSession *self)
{
  return levels_of (&self->shown);
}

void
hs_session_choose_layer (HsSession *self, uint32_t layer)
{
  HsShown *shown = &self->shown;

  if (shown->document == NULL || shown->busy || layer == shown->layer
      || layer >= hs_document_layers (shown->document)->len)
    return;
  shown->layer = layer;
  shown->part = layer_of (shown)->views[HS_EYE_LEFT].part;
  g_free (self->layer_title);
  self->layer_title = g_strdup (layer_of (shown)->title);
  replace_pictures (self);
}

void
hs_session_choose_part (HsSession *self, uint32_t part)
{
  if (self->shown.document == NULL || part == self->shown.part
      || part >= hs_document_n_parts (self->shown.document))
    return;
  self->shown.part = part;
  emit_changed (self);
}

gboolean
hs_session_edit (HsSession *self, HsEdit edit, GError **error)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  if (self->shown.editor == NULL || self->shown.busy)
    return hs_fail (error, HS_ERROR_LOCKED, _ ("wait until the file has been opened or saved"));
  edit.part = self->shown.part;
  if (!hs_editor_apply (self->shown.editor, &edit, 1, notes, error))
    return FALSE;
  emit_changed (self);
  emit_notes (self, notes);
  return TRUE;
}

void
hs_session_undo (HsSession *self)
{
  if (self->shown.editor != NULL && !self->shown.busy)
    hs_editor_undo (self->shown.editor);
  emit_changed (self);
}

void
hs_session_redo (HsSession *self)
{
  if (self->shown.editor != NULL && !self->shown.busy)
    hs_editor_redo (self->shown.editor);
  emit_changed (self);
}

/* After Save As, the new file follows the old in the list, unless it is there already. */
static void
follow_path (HsShown *shown, const char *path)
{
  if (strcmp (shown->paths->pdata[shown->index], path) == 0)
    return;
  for (guint i = 0; i < shown->paths->len; i++)
    if (strcmp (shown->paths->pdata[i], path) == 0)
      {
        shown->index = i;
        return;
      }

  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < shown->paths->len; i++)
    g_ptr_array_add (paths, g_strdup (shown->paths->pdata[i]));
  g_ptr_array_insert (paths, (int) ++shown->index, g_strdup (path));
  g_ptr_array_unref (shown->paths);
  shown->paths = paths;
}

static void
on_saved (GObject *source, GAsyncResult *result, void *data)
{
  HsSession *self = HS_SESSION (source);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsSaved) saved = g_task_propagate_pointer (G_TASK (result), &error);

  self->shown.busy = self->shown.saving = FALSE;
  if (saved != NULL)
    {
      g_autoptr (GPtrArray) headers = hs_document_copy_headers (saved->document);
      g_autofree char *name = hs_text_from_basename (hs_document_path (saved->document));

      if (headers != NULL)
        hs_editor_mark_saved (self->shown.editor, headers);
      follow_path (&self->shown, hs_document_path (saved->document));
      take_document (self, &self->shown, saved->document);
      g_ptr_array_insert (saved->notes, 0, g_strdup_printf (_ ("Saved %s"), name));
      emit_notes (self, saved->notes);
    }
  emit_changed (self);
  self->save_done (error, data);
}

void
hs_session_save (HsSession *self, HsSaveRequest request, HsSaveDone done, void *data)
{
  g_return_if_fail (self->shown.editor != NULL && !self->shown.busy);

  request.headers = hs_editor_headers (self->shown.editor);
  self->shown.busy = self->shown.saving = TRUE;
  self->save_done = done;
  hs_save_async (self->shown.document, request, self, on_saved, data);
  emit_changed (self);
}

const HsShown *
hs_session_shown (HsSession *self)
{
  return &self->shown;
}

const HsLayer *
hs_session_layer (HsSession *self)
{
  return layer_of (&self->shown);
}

const HsAttributes *
hs_session_attributes (HsSession *self, uint32_t part)
{
  return self->shown.editor != NULL ? hs_editor_headers (self->shown.editor)->pdata[part]
                                    : hs_document_part (self->shown.document, part)->attributes;
}

gboolean
hs_session_is_modified (HsSession *self)
{
  return self->shown.editor != NULL && hs_editor_is_modified (self->shown.editor);
}

void
hs_session_stop (HsSession *self)
{
  restart_loading (self);
  g_cancellable_cancel (self->demo_rendering);
  g_clear_handle_id (&self->patience, g_source_remove);
}

static void
finalize (GObject *object)
{
  HsSession *self = HS_SESSION (object);

  hs_session_stop (self);
  shown_clear (&self->shown);
  shown_clear (&self->next);
  g_free (self->layer_title);
  g_object_unref (self->loading);
  g_clear_object (&self->demo_rendering);
  G_OBJECT_CLASS (hs_session_parent_class)->finalize (object);
}

static void
hs_session_class_init (HsSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  changed_signal = g_signal_new ("changed", HS_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  note_signal = g_signal_new ("note", HS_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
hs_session_init (HsSession *self)
{
  self->loading = g_cancellable_new ();
}

HsSession *
hs_session_new (void)
{
  return g_object_new (HS_TYPE_SESSION, NULL);
}
