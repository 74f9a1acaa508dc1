#pragma once

#include "aces/save.h"

/* The record of one batch on disk, in the format that docs/batch.md gives. It is also the batch's
 * plan, so memory does not grow with the number of frames. An open journal is locked. */
typedef struct HsJournal HsJournal;

/* The extension of the journal's file. */
typedef enum
{
  HS_JOURNAL_PLANNING, /* no frame has been touched */
  HS_JOURNAL_EDITING,  /* unfinished: running, or interrupted and not yet mended */
  HS_JOURNAL_EDITED,
  HS_JOURNAL_STOPPED, /* each frame is whole, but some may be old */
  HS_JOURNAL_UNDOING, /* unfinished */
  HS_JOURNAL_UNDONE,
  HS_JOURNAL_PARTLY_UNDONE,
  HS_JOURNAL_N_STATES,
} HsJournalState;

static inline gboolean
hs_journal_state_is_unfinished (HsJournalState state)
{
  return state == HS_JOURNAL_EDITING || state == HS_JOURNAL_UNDOING;
}

typedef struct
{
  char *id;
  HsJournalState state;
  int64_t time; /* seconds since 1970 */
  uint64_t n_frames;
  char *title;
  char *folder; /* the deepest that holds all the frames */
  char *first_path;
} HsJournalInfo;

void hs_journal_info_free (HsJournalInfo *self);

/* One frame. It is known by its contents, since devices and inodes do not outlast a mount. */
typedef struct
{
  uint64_t index;
  char *path;         /* absolute, without symbolic links */
  uint64_t body_size; /* of all that follows the header */
  uint64_t n_offsets;
  int64_t old_time; /* of modification, in nanoseconds */
  uint32_t sample;  /* a checksum of some of its pixels */
  GBytes *old_header;
  GBytes *new_header;
  GBytes *old_tables; /* empty if moving the new tables back gives them */
} HsJournalRecord;

void hs_journal_record_free (HsJournalRecord *self);

HsJournal *hs_journal_create (const char *title, GError **error);
gboolean hs_journal_append (HsJournal *self, const HsJournalRecord *record, GError **error);

/* Ends the appending, makes it durable as HS_JOURNAL_EDITING, and goes to the first record. */
gboolean hs_journal_seal (HsJournal *self, GError **error);

/* Fails with HS_ERROR_LOCKED while another has it open, and with HS_ERROR_GONE if there is none. */
HsJournal *hs_journal_open (const char *id, GError **error);

/* Takes no lock. */
HsJournalInfo *hs_journal_peek (const char *id, HsJournalState state, GError **error);

/* Deletes one that was never sealed. */
void hs_journal_free (HsJournal *self);

const HsJournalInfo *hs_journal_info (const HsJournal *self);
gboolean hs_journal_set_state (HsJournal *self, HsJournalState state, GError **error);

/* Records that are read from now on lie in @folder, in place of the journal's own. */
void hs_journal_relocate (HsJournal *self, const char *folder);

void hs_journal_rewind (HsJournal *self);
HsJournalRecord *hs_journal_next (HsJournal *self, GError **error);

/* The time of modification of a frame once it was written and flushed; 0 if that is not known. */
int64_t hs_journal_new_time (const HsJournal *self, uint64_t index);
void hs_journal_set_new_time (HsJournal *self, uint64_t index, int64_t time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsJournal, hs_journal_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsJournalInfo, hs_journal_info_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsJournalRecord, hs_journal_record_free)
