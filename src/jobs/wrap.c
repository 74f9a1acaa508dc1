#include "base/workers.h"
#include "jobs/wrap-private.h"

/* Frames are written in steps. While one thread copies a step's, others check the scan lines of the
 * next, which also brings them from the disk. */
#define STEP_BYTES ((uint64_t) 64 << 20)
#define MAX_STEP 256 /* frames */

typedef struct
{
  HsConversion *conversion;
  const HsWrap *wrap;
  const char *output;
  HsReplacement *file;
  guint copy_from;
  guint check_from;   /* where copying ends */
  atomic_bool failed; /* an item has the error */
} Writing;

/* The headers have been judged, with their changes. */
static gboolean
check_lines (const Writing *self, HsConvertItem *item)
{
  static const HsRule rules[] = { HS_RULE_LINE_Y, HS_RULE_LINE_SIZE, HS_RULE_IMAGE_DIGEST,
                                  HS_RULE_ALPHA };
  const HsConversion *conversion = self->conversion;
  g_auto (HsCarried) frame = { 0 };

  if (!hs_carried_open (&frame, item, &item->stamp, &item->error))
    return FALSE;

  g_autoptr (HsCheck) check =
      hs_carried_check (&frame, conversion->options.wrap.verify ? HS_CHECK_ALL : HS_CHECK_LINES,
                        conversion->progress->cancellable, &item->error);
  if (check == NULL)
    return FALSE;
  for (size_t i = 0; i < G_N_ELEMENTS (rules); i++)
    if (hs_findings_find (check->findings, hs_rule (rules[i])) != NULL)
      return hs_wrap_refuse (frame.path, hs_findings_find (check->findings, hs_rule (rules[i])),
                             &item->error);
  return TRUE;
}

static gboolean
write_bytes (const Writing *self, const GByteArray *bytes, GError **error)
{
  if (hs_replacement_write (self->file, bytes->data, bytes->len, error))
    return TRUE;
  hs_error_name_file (error, self->output);
  return FALSE;
}

static gboolean
copy_frame (const Writing *self, guint index)
{
  HsConversion *conversion = self->conversion;
  HsConvertItem *item = hs_conversion_item (conversion, index);
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  g_auto (HsCarried) frame = { 0 };

  if (!hs_carried_open (&frame, item, &item->stamp, &item->error)
      || !hs_carried_change (&frame, conversion, item, notes, &item->error)
      || !write_bytes (self, self->wrap->envelope.leader, &item->error)
      || !hs_carried_write (&frame, self->file, self->wrap->frame_size, self->output,
                            conversion->progress->cancellable, &item->error))
    return FALSE;
  hs_tally_add (conversion->tally, index, notes);
  conversion->progress->done++;
  return TRUE;
}

static void
work (void *data, size_t task, uint32_t worker)
{
  Writing *self = data;

  for (guint i = self->copy_from; task == 0 && i < self->check_from && !self->failed; i++)
    if (!copy_frame (self, i))
      self->failed = TRUE;
  if (task > 0 && !self->failed
      && !check_lines (self, hs_conversion_item (self->conversion, self->check_from + task - 1)))
    self->failed = TRUE;
}

static gboolean
write_frames (Writing *self)
{
  const HsWrap *wrap = self->wrap;
  /* Digests are slow enough to keep every worker busy. */
  const uint64_t least = self->conversion->options.wrap.verify ? hs_workers_count () : 1;
  const guint step = (guint) CLAMP (STEP_BYTES / wrap->frame_size, least, MAX_STEP);

  for (self->copy_from = self->check_from = wrap->first;
       self->copy_from < wrap->end && !self->failed;)
    {
      const guint count = MIN (step, wrap->end - self->check_from);

      hs_workers_run (1 + count, work, self);
      self->copy_from = self->check_from;
      self->check_from += count;
    }
  return !self->failed;
}

/* Else the file could mix frames from before and after an edit of the clip. */
static gboolean
sources_are_unchanged (const Writing *self)
{
  for (guint i = self->wrap->first; i < self->wrap->end; i++)
    {
      HsConvertItem *item = hs_conversion_item (self->conversion, i);
      g_auto (HsCarried) frame = { 0 };

      if (g_cancellable_set_error_if_cancelled (self->conversion->progress->cancellable,
                                                &item->error)
          || !hs_carried_open (&frame, item, &item->stamp, &item->error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
write_file (HsConversion *conversion, const HsWrap *wrap)
{
  HsConvertItem *first = hs_conversion_item (conversion, wrap->first);
  g_autoptr (HsReplacement) file = hs_output_begin (first->output, first->exists, &first->error);
  Writing self = { conversion, wrap, first->output, file };

  return file != NULL && write_bytes (&self, wrap->envelope.head, &first->error)
         && write_frames (&self) && write_bytes (&self, wrap->envelope.tail, &first->error)
         && sources_are_unchanged (&self) && hs_output_commit (file, first->output, &first->error);
}

void
hs_wrap_run (HsConversion *self)
{
  hs_progress_begin (self->progress, _ ("Wrapping"), self->items->len);
  for (guint i = 0;
       i < self->wraps->len && !g_cancellable_is_cancelled (self->progress->cancellable); i++)
    {
      const HsWrap *wrap = &g_array_index (self->wraps, HsWrap, i);
      const HsClip *clip = hs_conversion_item (self, wrap->first)->clip;

      if (!write_file (self, wrap))
        break;
      self->result.n_written += wrap->end - wrap->first;
      for (guint n = 0; n < wrap->notes->len; n++)
        hs_notes_add (self->result.notes, "%s: %s", hs_clip_title (clip),
                      (const char *) wrap->notes->pdata[n]);
    }
  for (guint i = 0; i < self->items->len; i++)
    if (g_error_matches (hs_conversion_item (self, i)->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      g_clear_error (&hs_conversion_item (self, i)->error);
}
