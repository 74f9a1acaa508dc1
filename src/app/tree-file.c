#include "app/tree-file.h"

#include "jobs/diff.h"
#include "mxf/properties.h"

void
hs_tree_file_clear (HsTreeFile *self)
{
  g_clear_pointer (&self->entries, g_array_unref);
  g_clear_pointer (&self->files[0], hs_mxf_unref);
  g_clear_pointer (&self->files[1], hs_mxf_unref);
}

static HsCell
file_cell (const HsProperty *property, gboolean blank)
{
  return (HsCell){ property != NULL ? hs_property_ref (property) : NULL,
                   g_strdup (blank              ? ""
                             : property != NULL ? property->text
                                                : HS_ABSENT_TEXT),
                   .why_locked = _ ("this tells of the MXF file as a whole, and cannot be edited"),
                   .blank = blank };
}

static GArray *
list_entries (const HsTreeFile *self)
{
  g_autoptr (GPtrArray) first =
      self->files[0] != NULL ? hs_mxf_properties (self->files[0]) : hs_properties_new ();
  g_autoptr (GPtrArray) second =
      self->files[1] != NULL ? hs_mxf_properties (self->files[1]) : hs_properties_new ();
  g_autoptr (GArray) pairs = hs_attribute_pairs_new (first, second);
  GArray *entries = hs_entries_new ();

  for (guint i = 0; i < pairs->len; i++)
    {
      const HsAttributePair *pair = &g_array_index (pairs, HsAttributePair, i);
      HsEntry entry = { hs_property_ref (pair->leader), .of_file = TRUE };

      for (size_t side = 0; side < (self->paired ? 2u : 1u); side++)
        entry.cells[side] = file_cell (pair->sides[side], self->blank[side]);
      /* That one clip is not in MXF is no difference between their attributes. */
      entry.differed = first->len > 0 && second->len > 0
                       && hs_properties_differ (pair->sides[0], pair->sides[1]);
      entry.differs = entry.differed && !self->blank[0] && !self->blank[1];
      g_array_append_val (entries, entry);
    }
  return entries;
}

static gboolean
is_same_file (const HsMxf *a, const HsMxf *b)
{
  return a == b || (a != NULL && b != NULL && hs_stamp_equal (&a->stamp, &b->stamp));
}

/* A side without a document keeps the file that it had, so that its rows keep their place. */
static gboolean
follow (HsTreeFile *self, const HsDocument *const documents[2], gboolean paired)
{
  HsTreeFile next = { .paired = paired };
  gboolean same = self->entries != NULL && self->paired == paired;

  for (size_t side = 0; side < (paired ? 2u : 1u); side++)
    {
      const HsMxf *file =
          documents[side] != NULL ? hs_document_mxf (documents[side]) : self->files[side];

      next.files[side] = file != NULL ? hs_mxf_ref (file) : NULL;
      next.blank[side] = documents[side] == NULL;
      same =
          same && next.blank[side] == self->blank[side] && is_same_file (file, self->files[side]);
    }
  if (!same)
    next.entries = list_entries (&next);
  hs_tree_file_clear (same ? &next : self);
  if (!same)
    *self = next;
  return !same;
}

gboolean
hs_tree_file_update (HsTreeFile *self, HsSession *session, gboolean side_by_side)
{
  const HsDocument *shown = hs_session_shown (session)->document;
  const HsColumns columns = hs_columns_find (session);

  if (side_by_side && columns.kind == HS_COLUMNS_FILES)
    return follow (
        self, (const HsDocument *[]){ columns.sides[0].document, columns.sides[1].document }, TRUE);
  if (shown == NULL)
    hs_tree_file_clear (self);
  return follow (self, (const HsDocument *[]){ shown, NULL }, FALSE);
}

gboolean
hs_tree_file_blank (HsTreeFile *self)
{
  return follow (self, (const HsDocument *[]){ NULL, NULL }, self->paired);
}
