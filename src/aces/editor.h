#pragma once

#include "base/error.h"
#include "meta/attribute.h"

/* Edits the headers of one file in memory, under the duties of ST 2065-4, 6.5.4, with undo. */
typedef struct HsEditor HsEditor;

typedef enum
{
  HS_EDIT_SET,       /* adds the attribute if it is not there */
  HS_EDIT_SET_FIELD, /* one of hs_attribute_fields() */
  HS_EDIT_REMOVE,
  HS_EDIT_RESTORE, /* brings back a removed attribute as the file has it */
} HsEditKind;

typedef struct
{
  HsEditKind kind;
  uint32_t part;
  const char *name;
  const char *type_name; /* NULL for the attribute's own, else the catalogue's, else string */
  size_t field;
  const char *text; /* as a person types it */
  gboolean
      keep_left; /* a left eye that inherits the value gets the old one as its own (clause 9) */
} HsEdit;

/* Copies @headers, an array of HsAttributes with one for each part. */
HsEditor *hs_editor_new (const GPtrArray *headers);
void hs_editor_free (HsEditor *self);

/* The headers with the edits, and without. Borrowed until the next change. */
const GPtrArray *hs_editor_headers (const HsEditor *self);
const GPtrArray *hs_editor_original_headers (const HsEditor *self);

/* Makes @edits together, as one step of undo. On error nothing has changed, and the message names
 * the attribute and says what would be accepted. @notes (may be NULL) gains what else followed. */
gboolean hs_editor_apply (HsEditor *self, const HsEdit *edits, size_t n_edits, GPtrArray *notes,
                          GError **error);

/* Why @name cannot be changed; NULL if it can. Translated and static. */
const char *hs_editor_why_locked (const HsEditor *self, uint32_t part, const char *name);

gboolean hs_editor_is_modified (const HsEditor *self);
gboolean hs_editor_can_undo (const HsEditor *self);
gboolean hs_editor_can_redo (const HsEditor *self);
void hs_editor_undo (HsEditor *self);
void hs_editor_redo (HsEditor *self);

/* Takes @saved, the headers as hs_save() wrote them, as the original. Undo still goes back. */
void hs_editor_mark_saved (HsEditor *self, const GPtrArray *saved);

/* Makes the unsaved changes of @other again in @self, whose file is a newer state of the same. */
gboolean hs_editor_replay (HsEditor *self, const HsEditor *other, GPtrArray *notes, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsEditor, hs_editor_free)
