#include "clip/survey-reading.h"

#include "base/frame-path.h"
#include "clip/survey-table.h"
#include "meta/property.h"

#include <sys/stat.h>

uint64_t
hs_survey_stamp (const char *path)
{
  struct stat status;
  uint64_t digest = 1;

  if (!hs_frame_path_stat (path, &status))
    return 0;

  const uint64_t words[] = { status.st_ino,
                             (uint64_t) status.st_size,
                             status.st_mode,
                             (uint64_t) status.st_mtim.tv_sec,
                             (uint64_t) status.st_mtim.tv_nsec,
                             (uint64_t) status.st_ctim.tv_sec,
                             (uint64_t) status.st_ctim.tv_nsec };
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    digest = (digest ^ words[i]) * UINT64_C (0x9e3779b97f4a7c15);
  return digest;
}

uint32_t
hs_survey_label (HsTime time)
{
  return ((time.hours * 100 + time.minutes) * 100 + time.seconds) * 1000 + time.frames;
}

static void
add_entry (GArray *entries, uint32_t part, const HsAttribute *attribute)
{
  g_array_append_vals (entries,
                       &(HsSurveyEntry){ part, attribute->name, hs_survey_cell (attribute) }, 1);
}

static HsTiming
read_fields (HsSurveyReading *reading)
{
  reading->fields = hs_document_properties (reading->document, 0);
  for (guint i = 0; i < reading->fields->len; i++)
    {
      const HsProperty *field = reading->fields->pdata[i];
      if (!field->unset)
        add_entry (reading->entries, 0, field->attribute);
    }
  return hs_timing_from_fields (reading->fields);
}

static HsTiming
read_attributes (HsSurveyReading *reading)
{
  for (uint32_t part = 0; part < hs_document_n_parts (reading->document); part++)
    {
      const HsAttributes *attributes = hs_document_part (reading->document, part)->attributes;
      for (size_t i = 0; i < hs_attributes_length (attributes); i++)
        add_entry (reading->entries, part, hs_attributes_at (attributes, i));
    }
  return hs_timing_new (reading->document, NULL);
}

HsSurveyReading
hs_survey_read (const char *path)
{
  /* The stamp comes first, so that a write during the read is not missed. */
  HsSurveyReading reading = { hs_survey_stamp (path), HS_SURVEY_NO_LABEL, .damaged = TRUE };

  reading.document = hs_document_open (path, NULL);
  if (reading.document == NULL)
    return reading;

  reading.entries = g_array_new (FALSE, FALSE, sizeof (HsSurveyEntry));
  const HsTiming timing = hs_document_format (reading.document) == HS_FORMAT_ARRIRAW
                              ? read_fields (&reading)
                              : read_attributes (&reading);
  reading.damaged = hs_document_evident_damage (reading.document) != NULL;
  reading.label = timing.has_timecode ? hs_survey_label (timing.time) : HS_SURVEY_NO_LABEL;
  reading.phase = (int16_t) (timing.phase_unknown ? -1 : timing.phase);
  return reading;
}

void
hs_survey_reading_clear (HsSurveyReading *reading)
{
  g_clear_pointer (&reading->entries, g_array_unref);
  g_clear_pointer (&reading->fields, g_ptr_array_unref);
  g_clear_pointer (&reading->document, hs_document_unref);
}
