#pragma once

#include "clip/clip.h"
#include "jobs/batch-changes.h"

/* What the user has changed in the attributes that the export of one ARRIRAW or MXF clip will
 * carry, with undo. They are changes and not a header, so each frame keeps its own values of the
 * rest. */
typedef struct
{
  HsClip *clip;
  GPtrArray
      *states; /* arrays of HsChange that never change, oldest first; positions are frame numbers */
  guint current;
  GArray *exported; /* the state with which the whole clip was last written, or NULL */
} HsExportEdits;

HsExportEdits *hs_export_edits_new (const HsClip *clip);
void hs_export_edits_free (HsExportEdits *self);

static inline GArray *
hs_export_edits_changes (const HsExportEdits *self)
{
  return self->states->pdata[self->current];
}

/* Whether there are changes that no export holds. */
gboolean hs_export_edits_pending (const HsExportEdits *self);

/* An edit of one frame. */
typedef struct
{
  const HsDocument *document;
  int64_t number;
  const HsAttributes *unedited;
  const HsAttributes *before;
  const HsAttributes *after;
} HsFrameEdit;

/* Makes it for the whole clip, as one step of undo. */
gboolean hs_export_edits_add (HsExportEdits *self, const HsFrameEdit *edit, GPtrArray *notes,
                              GError **error);
