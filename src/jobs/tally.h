#pragma once

#include "base/text.h"

/* What a job has to say about its frames, each thing once however many frames it is true of.
 * Threads may share it. */
typedef struct HsTally HsTally;

HsTally *hs_tally_new (void);
void hs_tally_free (HsTally *self);

/* Counts each distinct one of @notes for the frame that is the job's @index th. */
void hs_tally_add (HsTally *self, uint64_t index, const GPtrArray *notes);

/* A new array of printable lines, in the order of the frames. One that is not true of all @total
 * frames says of how many. */
GPtrArray *hs_tally_lines (HsTally *self, uint64_t total);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsTally, hs_tally_free)
