#pragma once

#include "meta/property.h"

#define HS_ABSENT_TEXT "—"

/* One value of a row of the tree, with how it stands against the file. All text is printable. */
typedef struct
{
  HsProperty *property; /* whose value it shows; NULL if this side lacks it */
  char *text;
  char *edit_text;    /* of a field; NULL if it cannot be typed */
  char *saved_text;   /* of a changed value that the file has */
  HsAttribute *saved; /* the whole of that attribute */

  /* Where an edit goes. */
  char *target;
  uint32_t part;
  size_t field;
  const char *why_locked;
  const char *scope; /* beside another value, what an edit changes: "Both eyes" */

  gboolean changed;
  gboolean removed;
  gboolean inherited; /* it is the right eye's, for want of a `left.` attribute */
  gboolean shared;    /* the left eye inherits it, and could have its own instead */
  gboolean varies;    /* along the clip */
  gboolean plottable;
  gboolean blank; /* there is no header, and it only keeps its place */
} HsCell;

HsCell hs_cell_copy (const HsCell *self);
void hs_cell_clear (HsCell *self);
gboolean hs_cell_looks_same (const HsCell *a, const HsCell *b);

/* The value that saving would leave, or NULL. */
static inline const HsProperty *
hs_cell_value (const HsCell *self)
{
  return self->removed || self->blank ? NULL : self->property;
}
