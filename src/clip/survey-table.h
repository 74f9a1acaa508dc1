#pragma once

#include "meta/attribute.h"

/* The value of every attribute in every frame of a clip. An attribute that is the same throughout
 * costs nothing for each frame, and one that varies costs eight bytes. Not for two threads at once.
 */
typedef struct HsSurveyTable HsSurveyTable;

/* One attribute of one frame. */
typedef struct
{
  uint32_t part;
  const char *name;
  uint64_t cell; /* from hs_survey_cell() */
} HsSurveyEntry;

#define HS_SURVEY_NO_ROW UINT32_MAX

/* The bits of a double: the attribute's number, or else a NaN that holds a digest of its value. */
uint64_t hs_survey_cell (const HsAttribute *attribute);

/* Attributes that start to vary once @budget bytes are in use are marked for good, without numbers.
 */
HsSurveyTable *hs_survey_table_new (size_t budget);
void hs_survey_table_free (HsSurveyTable *self);

/* Gives it @count rows. Each is the old row that @sources names, or unknown for HS_SURVEY_NO_ROW.
 */
void hs_survey_table_rearrange (HsSurveyTable *self, const uint32_t *sources, uint32_t count);

/* @entries is of HsSurveyEntry; NULL makes the row unknown. Of two with one name the later counts.
 */
void hs_survey_table_set_row (HsSurveyTable *self, uint32_t row, const GArray *entries);

gboolean hs_survey_table_varies (const HsSurveyTable *self, uint32_t part, const char *name);

/* A new array of double, one for each row. */
GArray *hs_survey_table_series (const HsSurveyTable *self, uint32_t part, const char *name);
