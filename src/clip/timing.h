#pragma once

#include "clip/document.h"
#include "meta/timecode.h"

/* What one frame's header says about time. */
typedef struct
{
  HsRational rate; /* of playback; n is 0 if the header gives none */
  gboolean has_timecode;
  HsTime time;            /* as stored */
  int32_t timecode_rate;  /* the labels in a second; a guess if the header gives no rate */
  int32_t frames_a_label; /* 2 or more where frames share a label, above 30 a second; else 1 */
  int32_t phase;          /* which of those this frame is, from 0 */
  gboolean phase_unknown; /* the header does not tell: `phase` counts as 0, and is not shown */
  gboolean bad_timecode;  /* one is stored, but is no time at this rate; has_timecode is FALSE */
  gboolean rate_unstated; /* by the header, so `timecode_rate` is a guess */
} HsTiming;

/* @attributes are the first part's, with any edits; NULL for those in the file. Of ARRIRAW only an
 * export's count. For a frame in an MXF, NULL gives the time by the file's tracks, where they tell
 * it; attributes give the frame's own. */
HsTiming hs_timing_new (const HsDocument *document, const HsAttributes *attributes);

/* The same for ARRIRAW, for a caller that has hs_document_properties() already. */
HsTiming hs_timing_from_fields (const GPtrArray *properties);

/* One of those fields as a rate; n is 0 if it is unset. */
HsRational hs_rate_of_field (const GPtrArray *properties, const char *name);

/* Puts the time in @timecode, whose user bits stay. Above 30 a second frames share labels, and the
 * second of two has the field mark. FALSE if there is no time, or no room for it. */
gboolean hs_timing_store (const HsTiming *self, HsTimecode *timecode);

/* The timing of the frame that is @frames later, if timecode runs without a break. */
HsTiming hs_timing_advance (HsTiming self, int64_t frames);

/* "01:02:03:04" or "01:02:03;04", and ".1" or so after it if frames share a label. NULL without a
 * timecode. */
char *hs_timing_timecode_text (const HsTiming *self);

/* Reads a typed timecode at no particular rate. @phase is -1 unless ".1" or so follows it. */
gboolean hs_timing_read_typed (const char *typed, HsTime *time, int32_t *phase, GError **error);

/* How many frames after this one the typed timecode comes, the shorter way round midnight. */
gboolean hs_timing_distance (const HsTiming *self, const char *typed, int64_t *frames,
                             GError **error);

/* "24", "23.976" or "29.97". */
HsNumberText hs_rate_text (HsRational rate);
