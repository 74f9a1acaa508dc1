#pragma once

#include "base/box.h"
#include "mxf/mxf.h"

/* Writes the structure of an OP1a file of ACES frames (ST 2065-5): a closed and complete header,
 * one partition of essence, one with the index, a footer and a RIP. */

typedef struct
{
  const char *name; /* of the packages; valid UTF-8 */
  HsWrapping wrapping;
  HsRational rate;
  HsMxfTimecode timecode;
  uint32_t n_frames;
  uint64_t frame_size; /* of each, filler included */
  HsBox data_window;
  HsBox display_window;
  float pixel_aspect;
  gboolean alpha;
} HsMxfPlan;

/* Fails if a value does not fit the item that must hold it. */
gboolean hs_mxf_plan_check (const HsMxfPlan *self, GError **error);

/* All of a file but its frames. Their size is constant, so nothing needs mending afterwards. */
typedef struct
{
  GByteArray *head;
  GByteArray *leader; /* before each frame; empty if they are clip-wrapped */
  GByteArray *tail;
  uint64_t file_size;
} HsMxfEnvelope;

/* For a @plan that passes the check. Each has new identifiers. */
HsMxfEnvelope hs_mxf_envelope_new (const HsMxfPlan *plan);
void hs_mxf_envelope_clear (HsMxfEnvelope *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsMxfEnvelope, hs_mxf_envelope_clear)
