#pragma once

#include "clip/timing.h"

#include <stdbool.h>

#define HS_SURVEY_NO_LABEL UINT32_MAX

/* What the survey takes from one file. */
typedef struct
{
  uint64_t stamp;
  uint32_t label;
  int16_t phase; /* -1 if unknown */
  bool damaged;
  GArray *entries;      /* of HsSurveyEntry; NULL if the file cannot be opened */
  HsDocument *document; /* these two own the entries' names */
  GPtrArray *fields;
} HsSurveyReading;

HsSurveyReading hs_survey_read (const char *path);
void hs_survey_reading_clear (HsSurveyReading *reading);

/* A digest of the file's state, or 0 if it is not there. Unlike HsStamp it notices mended
 * permissions. */
uint64_t hs_survey_stamp (const char *path);

/* The decimal digits HHMMSSFFF. */
uint32_t hs_survey_label (HsTime time);
