#include "app/tree-cell.h"

HsCell
hs_cell_copy (const HsCell *self)
{
  HsCell copy = *self;

  copy.property = self->property != NULL ? hs_property_ref (self->property) : NULL;
  copy.text = g_strdup (self->text);
  copy.edit_text = g_strdup (self->edit_text);
  copy.saved_text = g_strdup (self->saved_text);
  copy.saved = self->saved != NULL ? hs_attribute_ref (self->saved) : NULL;
  copy.target = g_strdup (self->target);
  return copy;
}

void
hs_cell_clear (HsCell *self)
{
  g_clear_pointer (&self->property, hs_property_unref);
  g_free (self->text);
  g_free (self->edit_text);
  g_free (self->saved_text);
  g_clear_pointer (&self->saved, hs_attribute_unref);
  g_free (self->target);
  *self = (HsCell){ 0 };
}

gboolean
hs_cell_looks_same (const HsCell *a, const HsCell *b)
{
  return g_strcmp0 (a->text, b->text) == 0 && (a->property == NULL) == (b->property == NULL)
         && a->why_locked == b->why_locked && a->scope == b->scope && a->changed == b->changed
         && a->removed == b->removed && a->inherited == b->inherited && a->shared == b->shared
         && a->varies == b->varies && a->plottable == b->plottable && a->blank == b->blank;
}
