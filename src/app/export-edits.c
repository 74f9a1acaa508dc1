#include "app/export-edits.h"

#include "clip/timing.h"
#include "meta/format.h"

HsExportEdits *
hs_export_edits_new (const HsClip *clip)
{
  HsExportEdits *self = g_new0 (HsExportEdits, 1);

  self->clip = hs_clip_ref (clip);
  self->states = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_ptr_array_add (self->states, hs_changes_new ());
  return self;
}

void
hs_export_edits_free (HsExportEdits *self)
{
  hs_clip_unref (self->clip);
  g_ptr_array_unref (self->states);
  g_clear_pointer (&self->exported, g_array_unref);
  g_free (self);
}

gboolean
hs_export_edits_pending (const HsExportEdits *self)
{
  return hs_export_edits_changes (self)->len > 0
         && hs_export_edits_changes (self) != self->exported;
}

static gboolean
differs (const HsAttributes *a, const HsAttributes *b, const char *name)
{
  return !hs_attribute_same_value (hs_attributes_find (a, name), hs_attributes_find (b, name));
}

static void
append (GArray *changes, const HsChange *model)
{
  HsChange *change = hs_changes_add (changes, model->kind, model->name, model->text);

  change->value = model->value != NULL ? hs_attribute_ref (model->value) : NULL;
  change->value_is_aces = TRUE;
  change->origin = model->origin;
}

/* The copy gives what counting leaves alone, such as a timecode's user bits. */
static void
record_value (GArray *changes, const HsFrameEdit *edit, const HsAttribute *value, GPtrArray *notes)
{
  char *name = (char *) value->name;

  append (changes, &(HsChange){ HS_CHANGE_COPY, name, .value = (HsAttribute *) value });
  if (!hs_attribute_runs_on (name))
    {
      hs_notes_add (notes, _ ("Every exported frame of the clip gets this %s."), name);
      return;
    }

  const HsTiming timing = hs_timing_new (edit->document, edit->after);
  g_autofree char *start =
      value->type == HS_TYPE_TIMECODE ? hs_timing_timecode_text (&timing) : NULL;
  if (start == NULL)
    start = hs_attribute_to_edit_text (value);
  append (changes, &(HsChange){ HS_CHANGE_COUNT, name, start, .origin = edit->number });
  hs_notes_add (notes, _ ("The clip’s other frames count their %s from this one."), name);
}

gboolean
hs_export_edits_add (HsExportEdits *self, const HsFrameEdit *edit, GPtrArray *notes, GError **error)
{
  const GArray *old = hs_export_edits_changes (self);
  g_autoptr (GArray) changes = hs_changes_new ();

  if (hs_attributes_equal (edit->before, edit->after))
    return TRUE;
  for (guint i = 0; i < old->len; i++)
    if (!differs (edit->before, edit->after, g_array_index (old, HsChange, i).name))
      append (changes, &g_array_index (old, HsChange, i));
  for (size_t i = 0; i < hs_attributes_length (edit->after); i++)
    {
      const HsAttribute *value = hs_attributes_at (edit->after, i);
      if (differs (edit->before, edit->after, value->name)
          && differs (edit->unedited, edit->after, value->name))
        record_value (changes, edit, value, notes);
    }
  for (size_t i = 0; i < hs_attributes_length (edit->before); i++)
    {
      const char *name = hs_attributes_at (edit->before, i)->name;
      if (hs_attributes_find (edit->after, name) == NULL
          && hs_attributes_find (edit->unedited, name) != NULL)
        hs_changes_add (changes, HS_CHANGE_REMOVE, name, NULL);
    }

  g_autoptr (HsAttributes) trial = hs_changes_apply_to_export (
      changes, edit->document, edit->unedited, edit->number, NULL, error);
  if (trial == NULL)
    return FALSE;
  g_ptr_array_set_size (self->states, (int) ++self->current);
  g_ptr_array_add (self->states, g_steal_pointer (&changes));
  return TRUE;
}
