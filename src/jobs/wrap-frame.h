#pragma once

#include "aces/check.h"
#include "jobs/convert-job.h"

/* A frame on its way into or out of an MXF file: its stored bytes, with a new header only if there
 * are changes. */
typedef struct
{
  char *path;
  HsSource *source;
  GBytes *front; /* new headers and offset tables, or NULL */
  uint64_t kept; /* where the source's bytes take over from those */
  uint64_t size;
} HsCarried;

/* Opens the frame as it is stored. Unless @expected is NULL, it must still have that stamp. Errors
 * name the frame, here and below. */
gboolean hs_carried_open (HsCarried *self, const HsConvertItem *item, const HsStamp *expected,
                          GError **error);

/* Makes the item's changes. The job's rate goes into a frame that is unwrapped, and into one that
 * is wrapped only if its new timecode has no other to count at. */
gboolean hs_carried_change (HsCarried *self, const HsConversion *conversion,
                            const HsConvertItem *item, GPtrArray *notes, GError **error);

/* Appends exactly @size bytes, with more or less filler if need be. Errors name @output, but for a
 * change of the source. */
gboolean hs_carried_write (const HsCarried *self, HsReplacement *file, uint64_t size,
                           const char *output, GCancellable *cancellable, GError **error);

/* Checks the frame as it is stored, so it comes before any change. */
HsCheck *hs_carried_check (const HsCarried *self, HsCheckDepth depth, GCancellable *cancellable,
                           GError **error);

void hs_carried_clear (HsCarried *self);

/* Whether bytes are lost or garbled, which no conversion can mend. */
gboolean hs_carried_is_damage (const HsFinding *finding);

/* The fault, what was found and the clause, as one sentence without its stop. */
char *hs_carried_describe (const HsFinding *finding);

/* Notes it if the clip of item @last is an MXF file that has lost frames after that one. */
void hs_carried_note_damage (HsConversion *conversion, const HsConvertItem *last);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsCarried, hs_carried_clear)
