#include "jobs/report.h"

#include "base/replace.h"
#include "base/workers.h"
#include "clip/name.h"
#include "clip/reel.h"
#include "jobs/outputs.h"
#include "jobs/tally.h"

#define BATCH 64

typedef struct
{
  const HsReportOptions *options;
  HsReportWriter writer;
  HsReportSink sink;
  void *data;
  HsProgress *progress;
  HsTally *tally;
  gboolean *filled; /* for each column, whether any frame has had a value */
  GPtrArray *kept;  /* if not NULL, it gets the rows, and nothing is written */

  const HsClip *clip; /* the batch in hand */
  uint32_t first;
  HsFrameFacts facts[BATCH];
} Report;

static void
read_frame (void *data, size_t item, uint32_t worker)
{
  Report *self = data;
  g_autofree char *path = hs_clip_path (self->clip, self->first + (uint32_t) item);

  hs_frame_facts_read (&self->facts[item], path, self->writer.columns);
}

static void
tell_trouble (const Report *self, const HsFrameFacts *facts, uint32_t index)
{
  g_autoptr (GError) damage = NULL;

  if (facts->damage != NULL)
    {
      g_autofree char *path = hs_clip_path (self->clip, index);
      hs_error_set (&damage, HS_ERROR_DAMAGED, "%s", facts->damage);
      hs_error_name_file (&damage, path);
    }
  if (damage != NULL || facts->error != NULL)
    self->options->trouble (damage != NULL ? damage : facts->error, damage != NULL,
                            self->options->data);
}

static void
tell_container_damage (const Report *self, const HsFrameFacts *facts)
{
  g_autoptr (GError) damage = NULL;

  if (facts->container_damage == NULL || hs_clip_mxf_path (self->clip) == NULL)
    return;
  hs_error_set (&damage, HS_ERROR_DAMAGED, "%s", facts->container_damage);
  hs_error_name_file (&damage, hs_clip_mxf_path (self->clip));
  self->options->trouble (damage, TRUE, self->options->data);
}

/* The tally counts frames, so a row's notes count for each of its own. */
static void
write_row (Report *self, HsReportRow *row)
{
  g_autoptr (GPtrArray) notes = hs_notes_new ();

  hs_report_row_finish (row);
  hs_report_write_row (&self->writer, row, notes);
  for (uint32_t i = 0; notes->len > 0 && i < row->n_frames; i++)
    hs_tally_add (self->tally, self->progress->done - row->n_frames + i, notes);
}

static gboolean
flush (Report *self, GError **error)
{
  GString *text = self->writer.text;
  const gboolean taken = self->sink (text->str, text->len, self->data, error);

  g_string_truncate (text, 0);
  return taken;
}

static gboolean
report_span (Report *self, const HsSpan *span, GError **error)
{
  g_autoptr (HsReportRow) row = NULL;
  uint32_t end;

  self->clip = span->clip;
  for (hs_span_indices (span, &self->first, &end); self->first < end; self->first += BATCH)
    {
      const uint32_t count = MIN (end - self->first, BATCH);

      if (g_cancellable_set_error_if_cancelled (self->progress->cancellable, error))
        return FALSE;
      hs_workers_run (count, read_frame, self);
      for (uint32_t i = 0; i < count; i++)
        {
          if (row == NULL)
            row = hs_report_row_new (self->writer.columns, span->clip, self->first + i);
          hs_report_row_add (row, &self->facts[i]);
          tell_trouble (self, &self->facts[i], self->first + i);
          if (self->first + i + 1 == end)
            tell_container_damage (self, &self->facts[i]);
          for (guint column = 0; column < self->facts[i].n_cells; column++)
            self->filled[column] |= self->facts[i].cells[column].text != NULL;
          hs_frame_facts_clear (&self->facts[i]);
          self->progress->done++;
          if (self->kept != NULL && self->first + i + 1 == end)
            {
              hs_report_row_finish (row);
              g_ptr_array_add (self->kept, g_steal_pointer (&row));
            }
          else if (self->options->rows == HS_REPORT_PER_FRAME || self->first + i + 1 == end)
            {
              write_row (self, row);
              g_clear_pointer (&row, hs_report_row_free);
            }
        }
      if (self->kept == NULL && !flush (self, error))
        return FALSE;
    }
  return TRUE;
}

/* A mistyped name would otherwise pass as an empty column. */
static void
note_empty_columns (const Report *self, GPtrArray *notes)
{
  for (guint i = 0; i < self->writer.columns->len; i++)
    {
      const HsColumn *column = &g_array_index (self->writer.columns, HsColumn, i);
      g_autofree char *name = hs_text_printable (column->name);

      if (column->title == NULL && !self->filled[i])
        hs_notes_add (
            notes, _ ("“%s” is not one of the columns, and no frame has an attribute of that name"),
            name);
    }
}

gboolean
hs_report_stream (const GArray *spans, const HsReportOptions *options, HsReportSink sink,
                  void *data, GPtrArray *notes, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) columns = hs_columns_parse (options->columns, options->rows, error);

  if (columns == NULL || !hs_report_prepare_columns (options->format, columns, error))
    return FALSE;

  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (HsTally) tally = hs_tally_new ();
  g_autofree gboolean *filled = g_new0 (gboolean, columns->len);
  Report self = {
    options,  { options->format, columns, options->byte_order_mark, options->assumed_rate, text },
    sink,     data,
    progress, tally,
    filled
  };

  hs_progress_begin (progress, _ ("Reading headers"), hs_spans_count (spans));
  for (guint i = 0; i < spans->len; i++)
    if (!report_span (&self, &g_array_index (spans, HsSpan, i), error))
      return FALSE;
  hs_report_write_end (&self.writer);

  g_autoptr (GPtrArray) lines = hs_tally_lines (tally, progress->total);
  hs_notes_take (notes, lines);
  note_empty_columns (&self, notes);
  return flush (&self, error);
}

GPtrArray *
hs_report_clips (const GArray *spans, const GArray *columns, const HsReportOptions *options,
                 HsProgress *progress, GError **error)
{
  const HsReportOptions per_clip = { .rows = HS_REPORT_PER_CLIP,
                                     .trouble = options->trouble,
                                     .data = options->data };
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_report_row_free);
  g_autofree gboolean *filled = g_new0 (gboolean, columns->len);
  Report self = {
    &per_clip, { .columns = columns }, .progress = progress, .filled = filled, .kept = rows
  };

  hs_progress_begin (progress, _ ("Reading headers"), hs_spans_count (spans));
  for (guint i = 0; i < spans->len; i++)
    if (!report_span (&self, &g_array_index (spans, HsSpan, i), error))
      return NULL;
  return g_steal_pointer (&rows);
}

static gboolean
write_to_file (const char *text, size_t size, void *file, GError **error)
{
  return hs_replacement_write (file, text, size, error);
}

gboolean
hs_report_save (const GArray *spans, const HsReportOptions *options, const char *path,
                gboolean replace, GPtrArray *notes, HsProgress *progress, GError **error)
{
  g_autoptr (HsOutputs) outputs = hs_outputs_new ();
  g_autoptr (HsReplacement) file = NULL;
  const HsReportMaker make = options->maker != NULL ? options->maker : hs_report_stream;
  gboolean exists;
  const char *resolved = hs_outputs_add (outputs, path, &exists, error);

  if (resolved == NULL)
    return FALSE;
  for (guint i = 0; i < spans->len; i++)
    if (!hs_outputs_spare (outputs, g_array_index (spans, HsSpan, i).clip, progress->cancellable,
                           error))
      return FALSE;
  if (hs_output_check_not_frame (resolved, error) && hs_output_make_folder (resolved, error)
      && (file = hs_replacement_begin (
              resolved, replace && exists ? HS_REPLACE_ANY_FILE : HS_REPLACE_NEW_FILE, error))
             != NULL
      && make (spans, options, write_to_file, file, notes, progress, error)
      && hs_replacement_commit (file, error))
    return TRUE;
  hs_error_name_file (error, path);
  return FALSE;
}
