#pragma once

#include "jobs/revert.h"
#include "support/support.h"

/* Small frames a.N.exr in the scratch folder, with a header of several sectors. */

char *clip_path (int32_t number);

/* The file as an independent writer lays it out. @reel is its first and its last attribute. */
GBytes *clip_frame (int32_t number, const char *reel);
void clip_write (int32_t number, const char *reel);
gboolean clip_holds (int32_t number, const char *reel);

/* Gives frames 1 to @count the name @reel. */
gboolean clip_edit (int32_t count, const char *reel, HsBatchRequest request, HsBatchResult *result,
                    GError **error);

/* Of the newest journal; HS_JOURNAL_PLANNING if there is none. */
HsJournalState clip_newest_batch (char id[HS_BATCH_ID_SIZE]);
