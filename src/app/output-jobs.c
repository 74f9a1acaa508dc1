#include "app/output-jobs.h"

#define MAX_FAILURES_LISTED 100

typedef struct
{
  HsOutputRun *run;
  uint64_t count;
} Troubles;

static char *
output_name (const char *destination, const HsSpan *span, gboolean last)
{
  uint32_t begin, end;

  hs_span_indices (span, &begin, &end);
  g_autofree char *path = hs_destination_path (destination, span->clip, last ? end - 1 : begin);
  return hs_text_from_path (path);
}

char *
hs_output_names (const GArray *spans, const char *destination, uint64_t count, gboolean whole_clips)
{
  g_autofree char *first = output_name (destination, &g_array_index (spans, HsSpan, 0), FALSE);
  g_autofree char *last =
      output_name (destination, &g_array_index (spans, HsSpan, spans->len - 1), !whole_clips);

  return g_strjoin ("\n", first, count > 1 ? last : NULL, NULL);
}

HsOutputLineup
hs_output_lineup (HsSession *session)
{
  const HsOtherClip *other = hs_session_other (session);

  return (HsOutputLineup){ other->lineup.offset + other->slip,
                           hs_session_other_stands_still (session) };
}

void
hs_output_add_span (HsConversion *conversion, const HsSpan *span, const HsClip *other,
                    HsOutputLineup lineup, HsEye eye)
{
  uint32_t index, end;

  for (hs_span_indices (span, &index, &end); index < end; index++)
    {
      const int64_t number = other != NULL && lineup.stands_still
                                 ? hs_clip_first (other)
                                 : hs_clip_number (span->clip, index) + lineup.offset;
      g_autofree char *path = other != NULL && hs_clip_has (other, number)
                                  ? hs_clip_path (other, hs_clip_search (other, number))
                                  : NULL;

      if (other != NULL)
        hs_conversion_add_pair (conversion, span->clip, index, eye, path);
      else
        hs_conversion_add (conversion, span->clip, index);
    }
}

static void
add_failure (HsOutputRun *self, const GError *error, uint64_t count)
{
  self->troubled = TRUE;
  if (count <= MAX_FAILURES_LISTED)
    hs_notes_add (self->details, "%s", error->message);
  else if (count == MAX_FAILURES_LISTED + 1)
    hs_notes_add (self->details, _ ("only the first %d of those frames are named here"),
                  MAX_FAILURES_LISTED);
}

void
hs_output_run_refuse (HsOutputRun *self, const GError *error)
{
  self->headline = g_strdup (_ ("Nothing was written."));
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    add_failure (self, error, 1);
}

const HsConvertResult *
hs_output_run_convert (HsOutputRun *self, HsConversion *conversion, HsProgress *progress)
{
  g_autoptr (GError) error = NULL;

  if (!hs_conversion_check (conversion, progress, &error))
    {
      hs_output_run_refuse (self, error);
      return NULL;
    }

  const HsConvertResult *result = hs_conversion_result (conversion);
  if (result->n_existing > 0 && !self->replace)
    {
      self->existing = hs_text_from_path (result->first_existing);
      self->n_existing = result->n_existing;
      return NULL;
    }
  hs_conversion_run (conversion, progress);
  for (guint i = 0; i < result->failures->len; i++)
    add_failure (self, result->failures->pdata[i], i + 1);
  for (guint i = 0; i < result->notes->len; i++)
    hs_notes_add (self->details, "%s", (const char *) result->notes->pdata[i]);
  return result;
}

static void
on_trouble (const GError *error, gboolean readable, void *data)
{
  Troubles *troubles = data;

  add_failure (troubles->run, error, ++troubles->count);
}

gboolean
hs_output_run_report (HsOutputRun *self, HsReportOptions options, HsProgress *progress,
                      uint64_t *n_troubled)
{
  Troubles troubles = { self };
  g_autoptr (GError) error = NULL;

  options.trouble = on_trouble;
  options.data = &troubles;

  const gboolean saved = hs_report_save (self->spans, &options, self->destination, self->replace,
                                         self->details, progress, &error);
  *n_troubled = troubles.count;
  if (g_error_matches (error, HS_ERROR, HS_ERROR_EXISTS))
    {
      self->existing = hs_text_from_path (self->destination);
      self->n_existing = 1;
    }
  else if (!saved)
    hs_output_run_refuse (self, error);
  return saved;
}
