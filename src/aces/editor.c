#include "aces/editor.h"

#include "aces/edit.h"
#include "aces/rules.h"

struct HsEditor
{
  GPtrArray *original;
  GPtrArray *states; /* of headers, oldest first; they share their attributes */
  guint current;
};

HsEditor *
hs_editor_new (const GPtrArray *headers)
{
  HsEditor *self = g_new0 (HsEditor, 1);

  self->original = hs_headers_copy (headers);
  self->states = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  g_ptr_array_add (self->states, hs_headers_copy (headers));
  return self;
}

void
hs_editor_free (HsEditor *self)
{
  g_ptr_array_unref (self->original);
  g_ptr_array_unref (self->states);
  g_free (self);
}

const GPtrArray *
hs_editor_headers (const HsEditor *self)
{
  return self->states->pdata[self->current];
}

const GPtrArray *
hs_editor_original_headers (const HsEditor *self)
{
  return self->original;
}

/* An attribute that was removed and has come back follows the one that it followed in the file. */
static void
return_to_places (HsAttributes *header, const HsAttributes *before, const HsAttributes *original)
{
  const HsAttribute *leader = NULL;

  for (size_t i = 0; i < hs_attributes_length (original); i++)
    {
      const HsAttribute *attribute =
          hs_attributes_find (header, hs_attributes_at (original, i)->name);
      if (attribute != NULL && attribute != leader
          && hs_attributes_find (before, attribute->name) == NULL)
        hs_attributes_move_after (header, attribute, leader);
      leader = attribute != NULL ? attribute : leader;
    }
}

static gboolean
accept (HsEditor *self, HsDraft *draft, GPtrArray *notes, GError **error)
{
  if (!hs_draft_finish (draft, self->original, error))
    return FALSE;
  for (guint part = 0; part < draft->headers->len; part++)
    return_to_places (draft->headers->pdata[part], hs_editor_headers (self)->pdata[part],
                      self->original->pdata[part]);
  hs_notes_take (notes, draft->notes);
  if (!hs_headers_equal (draft->headers, hs_editor_headers (self)))
    {
      self->current++;
      g_ptr_array_set_size (self->states, (int) self->current);
      g_ptr_array_add (self->states, g_ptr_array_ref (draft->headers));
    }
  return TRUE;
}

gboolean
hs_editor_apply (HsEditor *self, const HsEdit *edits, size_t n_edits, GPtrArray *notes,
                 GError **error)
{
  g_autoptr (HsDraft) draft = hs_draft_new (hs_editor_headers (self));

  for (size_t i = 0; i < n_edits; i++)
    if (!hs_edit_make (&edits[i], self->original, draft, error))
      return FALSE;
  return accept (self, draft, notes, error);
}

const char *
hs_editor_why_locked (const HsEditor *self, uint32_t part, const char *name)
{
  g_return_val_if_fail (part < self->original->len, NULL);
  return hs_rules_why_locked (hs_editor_headers (self)->pdata[part], name);
}

gboolean
hs_editor_is_modified (const HsEditor *self)
{
  return !hs_headers_equal (hs_editor_headers (self), self->original);
}

gboolean
hs_editor_can_undo (const HsEditor *self)
{
  return self->current > 0;
}

gboolean
hs_editor_can_redo (const HsEditor *self)
{
  return self->current + 1 < self->states->len;
}

void
hs_editor_undo (HsEditor *self)
{
  if (hs_editor_can_undo (self))
    self->current--;
}

void
hs_editor_redo (HsEditor *self)
{
  if (hs_editor_can_redo (self))
    self->current++;
}

static gboolean
same_in_both (const HsAttributes *a, const HsAttributes *b, const char *name)
{
  return hs_attribute_same_value (hs_attributes_find (a, name), hs_attributes_find (b, name));
}

/* What a save changed by itself is no edit, so every state gets it. */
static void
adopt (HsEditor *self, guint part, const HsAttributes *saved, const char *name)
{
  const HsAttributes *original = self->original->pdata[part];
  const HsAttribute *attribute = hs_attributes_find (saved, name);

  if (same_in_both (original, saved, name)
      || !same_in_both (original, hs_editor_headers (self)->pdata[part], name))
    return;
  for (guint i = 0; i < self->states->len; i++)
    {
      HsAttributes *header = ((GPtrArray *) self->states->pdata[i])->pdata[part];
      if (!same_in_both (original, header, name))
        continue;
      if (attribute != NULL)
        hs_attributes_set (header, hs_attribute_ref (attribute));
      else
        hs_attributes_remove (header, name);
    }
}

void
hs_editor_mark_saved (HsEditor *self, const GPtrArray *saved)
{
  static const char *const kept_by_saving[] = { "free", "headerChecksum", "headerDigestMD5",
                                                "metadataDigestMD5" };

  g_return_if_fail (saved->len == self->original->len);

  GPtrArray *copy = hs_headers_copy (saved);
  for (guint part = 0; part < copy->len; part++)
    for (size_t i = 0; i < G_N_ELEMENTS (kept_by_saving); i++)
      adopt (self, part, copy->pdata[part], kept_by_saving[i]);
  g_ptr_array_unref (self->original);
  self->original = copy;
}

static gboolean
replay_attribute (const HsEditor *other, uint32_t part, const char *name, HsDraft *draft,
                  GError **error)
{
  const HsAttributes *old = other->original->pdata[part];
  const HsAttributes *edited = hs_editor_headers (other)->pdata[part];
  const HsAttributes *newer = draft->before->pdata[part];
  const HsAttribute *attribute = hs_attributes_find (edited, name);

  if (same_in_both (old, edited, name) || same_in_both (newer, edited, name)
      || hs_draft_touched (draft, part, name))
    return TRUE;

  const char *reason = attribute != NULL ? hs_rules_why_locked (newer, name)
                                         : hs_rules_why_required (draft->before, part, name);
  if (reason != NULL)
    return hs_fail (error, HS_ERROR_LOCKED, "%s: %s", name, reason);
  if (!same_in_both (old, newer, name))
    hs_notes_add (draft->notes, _ ("%s had also changed on disk; your edit takes its place"), name);
  hs_draft_put (draft, part, name, attribute);
  return TRUE;
}

gboolean
hs_editor_replay (HsEditor *self, const HsEditor *other, GPtrArray *notes, GError **error)
{
  g_autoptr (HsDraft) draft = hs_draft_new (hs_editor_headers (self));

  if (hs_editor_is_modified (other) && self->original->len != other->original->len)
    return hs_fail (error, HS_ERROR_CHANGED_ON_DISK,
                    _ ("the file no longer has the parts that were edited"));
  for (uint32_t part = 0; part < MIN (self->original->len, other->original->len); part++)
    {
      const HsAttributes *sides[] = { hs_editor_headers (other)->pdata[part],
                                      other->original->pdata[part] };
      for (size_t side = 0; side < G_N_ELEMENTS (sides); side++)
        for (size_t i = 0; i < hs_attributes_length (sides[side]); i++)
          if (!replay_attribute (other, part, hs_attributes_at (sides[side], i)->name, draft,
                                 error))
            return FALSE;
    }
  return accept (self, draft, notes, error);
}
