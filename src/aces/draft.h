#pragma once

#include "base/error.h"
#include "meta/attribute.h"

/* One step of editing, made on a copy of the headers so that it can be refused as a whole. */
typedef struct
{
  const GPtrArray *before;
  GPtrArray *headers;
  GHashTable *touched; /* what was asked for, unlike what followed */
  GPtrArray *notes;
} HsDraft;

/* Borrows @headers. */
HsDraft *hs_draft_new (const GPtrArray *headers);
void hs_draft_free (HsDraft *self);

/* Sets @name to @attribute, or removes it if that is NULL: in all parts, if they must agree. */
void hs_draft_put (HsDraft *self, uint32_t part, const char *name, const HsAttribute *attribute);

gboolean hs_draft_touched (const HsDraft *self, uint32_t part, const char *name);

/* Makes the changes that follow from those put, then refuses a new violation, or one in an
 * attribute that was put. @stored is what the file holds. */
gboolean hs_draft_finish (HsDraft *self, const GPtrArray *stored, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDraft, hs_draft_free)
