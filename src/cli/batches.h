#pragma once

#include "cli/output.h"
#include "jobs/batch.h"

/* What the commands that change many frames share. */

/* From here on, an interrupt stops the batch between two frames; a second one ends the program. */
void hs_cli_batch_begin (HsProgress *progress);

/* An HsBatchTickFunc. */
void hs_cli_batch_tick (HsProgress *progress);

/* Dies of the interrupt, if there was one. */
void hs_cli_batch_end (HsProgress *progress);

/* Says each of @notes, led by @path unless that is NULL. */
void hs_cli_say_notes (const char *path, const GPtrArray *notes);
