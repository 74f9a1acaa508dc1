#pragma once

#include "mxf/write.h"

enum
{
  HS_WRITTEN_BODY_SID = 1,
  HS_WRITTEN_INDEX_SID = 129,
  HS_SHORT_LENGTH = 3, /* bytes of a BER length, for all but essence */
};

static inline void
hs_append_leader (GByteArray *bytes, const void *key, uint64_t length, size_t length_size)
{
  g_byte_array_append (bytes, key, HS_UL_SIZE);
  hs_append_big (bytes, 0x80 + length_size, 1);
  hs_append_big (bytes, length, length_size);
}

static inline HsUl
hs_mxf_plan_container (const HsMxfPlan *self)
{
  return hs_label_ul (self->wrapping == HS_WRAPPING_CLIP ? HS_LABEL_ACES_CLIP_WRAPPED
                                                         : HS_LABEL_ACES_FRAME_WRAPPED);
}

/* The last four bytes of the picture element's key: the first of one (5.1). */
static inline uint32_t
hs_mxf_plan_track_number (const HsMxfPlan *self)
{
  const uint32_t type =
      self->wrapping == HS_WRAPPING_CLIP ? HS_ELEMENT_ACES_CLIP : HS_ELEMENT_ACES_FRAME;
  return (uint32_t) HS_ELEMENT_PICTURE << 24 | 1U << 16 | type << 8 | 1U;
}

/* write-sets.c: the primer and the sets; and the one index segment. */
GByteArray *hs_mxf_metadata_bytes (const HsMxfPlan *plan);
GByteArray *hs_mxf_index_bytes (const HsMxfPlan *plan, uint32_t unit_size);
