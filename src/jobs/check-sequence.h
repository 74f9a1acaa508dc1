#pragma once

#include "clip/document.h"

/* Compares each frame of a clip with those before it. */
typedef struct HsSequenceCheck HsSequenceCheck;

HsSequenceCheck *hs_sequence_check_new (void);
void hs_sequence_check_free (HsSequenceCheck *self);

/* Adds to @findings. @number rises from call to call. @header is the first part's, with any
 * changes. */
void hs_sequence_check_next (HsSequenceCheck *self, int64_t number, const HsDocument *document,
                             const HsAttributes *header, GPtrArray *findings);
