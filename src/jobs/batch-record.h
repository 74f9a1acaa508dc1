#pragma once

#include "jobs/journal.h"

/* A journal's record of a frame, against the file as it is now. */

typedef enum
{
  HS_FOUND_OLD,
  HS_FOUND_NEW,
  HS_FOUND_TORN,   /* the frame, with a header that was written in part */
  HS_FOUND_EDITED, /* the frame, with some other header */
  HS_FOUND_OTHER,  /* not the frame, as far as its pixels tell */
} HsFound;

/* @path is the file's resolved one. */
HsJournalRecord *hs_record_new (const char *path, const HsSavePlan *plan, const HsSource *source,
                                GError **error);

gboolean hs_record_compare (const HsJournalRecord *self, const HsSource *source, HsFound *found,
                            GError **error);

/* Whether both headers have one size, so that it may have been patched. */
gboolean hs_record_fits (const HsJournalRecord *self);

/* Writes the old or the new header over the other, without a flush. */
gboolean hs_record_patch (const HsJournalRecord *self, int fd, GBytes *header, GError **error);

/* The name that the frame's new file has before it is renamed. */
char *hs_record_temporary_name (const HsJournalRecord *self, const char *id);

int64_t hs_file_time (struct timespec time);
struct timespec hs_file_time_split (int64_t time);

/* Whether a file that was seen with the time @then may be untouched, now that it has @now. */
gboolean hs_file_times_agree (int64_t then, int64_t now);
