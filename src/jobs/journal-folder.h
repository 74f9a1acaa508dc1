#pragma once

#include "jobs/journal.h"

/* The folder of journals, under the user's state folder. */

#define HS_JOURNAL_TIMES "times" /* the extension of the file beside each journal */

/* Makes it if need be, and checks that it can be written. */
gboolean hs_journal_folder_prepare (GError **error);

char *hs_journal_folder (void);
char *hs_journal_path (const char *id, const char *extension);

/* "edited", "partly-undone" and so on: never translated. */
const char *hs_journal_state_name (HsJournalState state);

/* Whether @id has the form of one, and so names no other file. */
gboolean hs_journal_id_is_valid (const char *id);

/* An array of HsJournalInfo with only `id` and `state`, newest first. It opens no journal. */
GPtrArray *hs_journal_folder_scan (void);

/* Fails with HS_ERROR_LOCKED if it is in use. */
gboolean hs_journal_delete (const char *id, HsJournalState state, GError **error);

/* Takes the lock of the journal that is open as @fd. */
gboolean hs_journal_lock (int fd, GError **error);

/* Deletes old journals, but never an unfinished one or the newest few. */
void hs_journal_folder_prune (void);
