#pragma once

#include "mxf/check.h"

/* 6.2 and 8 */
void hs_mxf_check_descriptor (const HsMxf *mxf, const HsAttributes *header, GPtrArray *findings);

/* 6.1 */
void hs_mxf_check_labels (const HsMxf *mxf, GPtrArray *findings);

/* A label's name, or else its digits. */
char *hs_mxf_label_text (const HsUl *ul);

/* Adds a finding about an item of @set, with its value or its absence as what was found. */
HsFinding *hs_mxf_item_fault (GPtrArray *findings, HsMxfRule rule, const HsMxfSet *set,
                              HsMxfItemId id);

static inline gboolean
hs_mxf_same_ratio (HsRational a, HsRational b)
{
  return a.d != 0 && b.d != 0 && (int64_t) a.n * b.d == (int64_t) b.n * a.d;
}
