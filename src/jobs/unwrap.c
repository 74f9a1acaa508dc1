#include "jobs/wrap-frame.h"

static gboolean
check_clip (HsConversion *self, guint first, guint end, GError **error)
{
  const HsSourceOptions *options = &self->options.source;

  if (options->layer != NULL || options->space != HS_SPACE_FROM_FILE)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("its frames are unwrapped as they are stored; for another layer or input "
                       "space, convert them afterwards"));
      hs_error_name_file (error, hs_clip_mxf_path (hs_conversion_item (self, first)->clip));
      return FALSE;
    }
  for (guint i = first; i < end; i++, self->progress->done++)
    {
      HsConvertItem *item = hs_conversion_item (self, i);
      g_auto (HsCarried) frame = { 0 };

      if (g_cancellable_set_error_if_cancelled (self->progress->cancellable, error))
        return FALSE;
      /* One that cannot be found fails in its turn, and the others are still saved. */
      if (!hs_carried_open (&frame, item, NULL, &item->error))
        continue;
      item->stamp = frame.source->stamp;
      if (!hs_outputs_need_space (self->outputs, item->output, frame.size, error))
        return FALSE;
    }
  hs_carried_note_damage (self, hs_conversion_item (self, end - 1));
  return TRUE;
}

gboolean
hs_unwrap_check (HsConversion *self, GError **error)
{
  hs_progress_begin (self->progress, _ ("Finding the frames"), self->items->len);
  for (guint first = 0, end; first < self->items->len; first = end)
    {
      end = hs_conversion_clip_end (self, first);
      if (hs_item_is_unwrapped (hs_conversion_item (self, first))
          && !check_clip (self, first, end, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
write_frame (const HsConversion *self, HsConvertItem *item, const HsCarried *frame)
{
  g_autoptr (HsReplacement) file = hs_output_begin (item->output, item->exists, &item->error);

  return file != NULL
         && hs_carried_write (frame, file, frame->size, item->output, self->progress->cancellable,
                              &item->error)
         && hs_output_commit (file, item->output, &item->error);
}

/* A damaged frame is written all the same, since the rest of it may be all that there is. */
static void
report_damage (HsConvertItem *item, const HsCarried *frame, const HsCheck *check)
{
  for (guint i = 0; i < check->findings->len && item->error == NULL; i++)
    if (hs_carried_is_damage (check->findings->pdata[i]))
      {
        g_autofree char *reason = hs_carried_describe (check->findings->pdata[i]);

        hs_error_set (&item->error, HS_ERROR_DAMAGED,
                      _ ("it is damaged, and was written as it is stored. %s"), reason);
        hs_error_name_file (&item->error, frame->path);
        item->salvaged = TRUE;
      }
}

gboolean
hs_unwrap_frame (HsConversion *self, HsConvertItem *item, GPtrArray *notes)
{
  g_auto (HsCarried) frame = { 0 };

  if (item->error != NULL)
    return FALSE;
  if (hs_carried_open (&frame, item, &item->stamp, &item->error))
    {
      g_autoptr (HsCheck) check =
          hs_carried_check (&frame, HS_CHECK_LINES, self->progress->cancellable, &item->error);
      if (check == NULL)
        return FALSE;
      if (!hs_carried_change (&frame, self, item, notes, &item->error))
        {
          /* A value that the first frame refuses is a slip that the rest would only repeat. */
          if (item == hs_conversion_item (self, 0))
            self->stopped = TRUE;
          return FALSE;
        }
      if (write_frame (self, item, &frame))
        {
          report_damage (item, &frame, check);
          return TRUE;
        }
    }
  /* The source has changed, or a disk is full or gone: the rest would fail too. */
  self->stopped = TRUE;
  return FALSE;
}
