#pragma once

#include "clip/clip.h"
#include "meta/attribute.h"

/* Reads the header of every frame of a clip on a thread of low priority, to learn what varies along
 * it and what is damaged. None of these calls waits on a disk. Frames go by their numbers. */
typedef struct HsSurvey HsSurvey;

/* Runs in the caller's thread-default main context, a few times a second while there is news. */
typedef void (*HsSurveyFunc) (void *data);

HsSurvey *hs_survey_new (HsSurveyFunc changed, void *data);

/* Does not wait for the thread. `changed` is not called again. */
void hs_survey_free (HsSurvey *self);

/* For another listing of the same sequence, only new frames are read. @clip may be NULL. */
void hs_survey_set_clip (HsSurvey *self, const HsClip *clip);

/* Reads the frame again. */
void hs_survey_forget (HsSurvey *self, int64_t number);

/* While slowed it reads only some tens of headers a second, and leaves the disk to playback. */
void hs_survey_set_slow (HsSurvey *self, gboolean slow);

/* How many frames have been read; the clip's length once it is done. */
uint32_t hs_survey_progress (HsSurvey *self);

/* Whether two frames differ in this attribute of @part, or only some have it. */
gboolean hs_survey_varies (HsSurvey *self, uint32_t part, const char *name);

/* A new array of int64_t, rising: frames that cannot be opened, or are evidently cut short. */
GArray *hs_survey_damaged (HsSurvey *self);

/* Whether the attribute is one number, which hs_survey_series() can give. */
gboolean hs_survey_can_plot (const HsAttribute *attribute);

/* A new array of double, one for each index of the clip; NaN where it is absent or not yet read. */
GArray *hs_survey_series (HsSurvey *self, uint32_t part, const char *name);

/* Finds the first frame read so far that carries the typed timecode. */
gboolean hs_survey_find_timecode (HsSurvey *self, const char *typed, int64_t *number);
