#pragma once

#include "meta/timecode.h"
#include "mxf/dictionary.h"
#include "mxf/labels.h"

/* One copy of a file's header metadata: sets of items, which refer to each other. Immutable. */

typedef struct
{
  HsMxfItemId id; /* HS_ITEM_UNKNOWN if the dictionary lacks it */
  uint16_t tag;
  uint16_t size;
  const uint8_t *data;
  const HsUl *ul; /* from the primer; NULL if that lacks the tag */
} HsMxfItem;

typedef struct
{
  HsUl key;
  uint8_t kind; /* an HsMxfSetKind, another of that family, or 0 */
  HsReader value;
  GArray *items; /* of HsMxfItem; empty if the packet is no local set */
} HsMxfSet;

typedef struct
{
  GPtrArray *sets; /* of HsMxfSet, in stored order; fill and the primer are left out */
  gboolean whole;  /* no packet or item was cut or malformed */
  GBytes *bytes;
  GHashTable *primer;
  GHashTable *by_uid;
} HsMxfMetadata;

/* Keeps what can be read of @bytes, which start with the primer. */
HsMxfMetadata *hs_mxf_metadata_parse (GBytes *bytes);
void hs_mxf_metadata_free (HsMxfMetadata *self);

/* The first set of this kind, or NULL. */
const HsMxfSet *hs_mxf_metadata_first (const HsMxfMetadata *self, HsMxfSetKind kind);

/* The set with this InstanceUID, or NULL. */
const HsMxfSet *hs_mxf_metadata_resolve (const HsMxfMetadata *self, const HsUl *uid);

/* The set that a reference item names, or NULL. */
const HsMxfSet *hs_mxf_metadata_follow (const HsMxfMetadata *self, const HsMxfSet *set,
                                        HsMxfItemId id);

/* A new array of the sets that a batch of references names, without those that are missing. */
GPtrArray *hs_mxf_metadata_follow_all (const HsMxfMetadata *self, const HsMxfSet *set,
                                       HsMxfItemId id);

/* All that follow take NULL for a set. The getters return FALSE, and leave the value, unless the
 * item is there with the size of its type. */
const HsMxfItem *hs_mxf_set_find (const HsMxfSet *self, HsMxfItemId id);
gboolean hs_mxf_set_integer (const HsMxfSet *self, HsMxfItemId id, int64_t *value);
gboolean hs_mxf_set_rational (const HsMxfSet *self, HsMxfItemId id, HsRational *value);
gboolean hs_mxf_set_ul (const HsMxfSet *self, HsMxfItemId id, HsUl *value);
gboolean hs_mxf_set_has_label (const HsMxfSet *self, HsMxfItemId id, HsLabel label);

/* A new array of HsUl, from a batch of labels or references; empty if there is none. */
GArray *hs_mxf_set_uls (const HsMxfSet *self, HsMxfItemId id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMxfMetadata, hs_mxf_metadata_free)
