#include "jobs/wrap-frame.h"

#include "clip/timing.h"
#include "jobs/batch-changes.h"
#include "jobs/check-file.h"
#include "jobs/convert-private.h"

void
hs_carried_clear (HsCarried *self)
{
  g_clear_pointer (&self->path, g_free);
  g_clear_pointer (&self->source, hs_source_free);
  g_clear_pointer (&self->front, g_bytes_unref);
}

gboolean
hs_carried_open (HsCarried *self, const HsConvertItem *item, const HsStamp *expected,
                 GError **error)
{
  self->path = hs_clip_path (item->clip, item->index);
  self->source = hs_frame_source_open (self->path, error);
  if (self->source != NULL
      && (expected == NULL || hs_stamp_equal (expected, &self->source->stamp)
          || hs_fail_changed_on_disk (error)))
    {
      self->size = self->source->stamp.size;
      return TRUE;
    }
  hs_error_name_file (error, self->path);
  return FALSE;
}

HsCheck *
hs_carried_check (const HsCarried *self, HsCheckDepth depth, GCancellable *cancellable,
                  GError **error)
{
  HsCheck *check = hs_check_frame (&(HsCheckRequest){ self->source, .length = self->size,
                                                      .depth = depth, .cancellable = cancellable },
                                   error);

  if (check == NULL)
    hs_error_name_file (error, self->path);
  return check;
}

gboolean
hs_carried_is_damage (const HsFinding *finding)
{
  return hs_rule_means_damage (finding->rule) || finding->rule == hs_rule (HS_RULE_MAGIC);
}

char *
hs_carried_describe (const HsFinding *finding)
{
  g_autofree char *citation = hs_finding_citation (finding);
  g_autofree char *attribute =
      hs_text_printable (finding->attribute != NULL ? finding->attribute : "");

  return g_strdup_printf ("%s (%s%s%s%s%s)", _ (finding->rule->message), attribute,
                          attribute[0] != '\0' ? ": " : "", finding->found,
                          citation != NULL ? "; " : "", citation != NULL ? citation : "");
}

static gboolean
make_front (HsCarried *self, const HsConvertItem *item, const HsDocument *document, HsRational rate,
            GPtrArray *notes, GError **error)
{
  g_autoptr (HsExrFile) file = hs_exr_read (self->source, error);
  g_autoptr (GPtrArray) headers = hs_headers_new ();

  if (file == NULL)
    return FALSE;
  for (uint32_t i = 0; i < file->parts->len; i++)
    g_ptr_array_add (headers, hs_attributes_copy (hs_exr_part (file, i)->image.attributes));
  if (rate.n > 0)
    hs_attributes_set_rate (headers->pdata[0], rate);
  if (item->changes != NULL && item->changes->len > 0)
    {
      HsAttributes *changed = hs_changes_apply_to_export (
          item->changes, document, headers->pdata[0],
          hs_clip_number (item->clip, item->index) - item->first, notes, error);
      if (changed == NULL)
        return FALSE;
      hs_attributes_free (headers->pdata[0]);
      headers->pdata[0] = changed;
    }
  if (rate.n > 0)
    hs_convert_settle_timecodes (headers->pdata[0], notes);

  self->front = hs_save_build_front (&(HsSaveRequest){ .file = file, .headers = headers },
                                     self->source, notes, error);
  if (self->front == NULL)
    return FALSE;
  self->kept = file->chunks_offset;
  self->size = self->size - self->kept + g_bytes_get_size (self->front);
  return TRUE;
}

static gboolean
needs_rate (const HsDocument *document, const GArray *changes)
{
  for (guint i = 0; i < changes->len; i++)
    {
      const HsChange *change = &g_array_index (changes, HsChange, i);
      if (change->kind == HS_CHANGE_COUNT && strcmp (change->name, "timeCode") == 0
          && strchr (change->text, '@') == NULL)
        return hs_timing_new (document, hs_document_part (document, 0)->attributes).rate_unstated;
    }
  return FALSE;
}

gboolean
hs_carried_change (HsCarried *self, const HsConversion *conversion, const HsConvertItem *item,
                   GPtrArray *notes, GError **error)
{
  const gboolean wrapped = conversion->kind == HS_OUTPUT_MXF;
  HsRational rate = conversion->options.source.rate;

  if ((wrapped || rate.n == 0) && (item->changes == NULL || item->changes->len == 0))
    return TRUE;

  g_autoptr (HsDocument) document = hs_document_open (self->path, error);
  if (document == NULL)
    return FALSE;
  if (wrapped && !needs_rate (document, item->changes))
    rate = (HsRational){ 0 };
  if (make_front (self, item, document, rate, notes, error))
    return TRUE;
  hs_error_name_file (error, self->path);
  return FALSE;
}

gboolean
hs_carried_write (const HsCarried *self, HsReplacement *file, uint64_t size, const char *output,
                  GCancellable *cancellable, GError **error)
{
  const size_t front_size = self->front != NULL ? g_bytes_get_size (self->front) : 0;
  const size_t filler_size = size - MIN (size, self->size);
  g_autofree uint8_t *filler = g_malloc0 (filler_size);
  g_autoptr (GError) own = NULL;

  if ((self->front == NULL
       || hs_replacement_write (file, g_bytes_get_data (self->front, NULL), front_size, &own))
      && hs_replacement_stream (file, self->source, self->kept, size - filler_size - front_size,
                                cancellable, &own)
      && hs_replacement_write (file, filler, filler_size, &own))
    return TRUE;
  hs_error_name_file (&own, g_error_matches (own, HS_ERROR, HS_ERROR_CHANGED_ON_DISK) ? self->path
                                                                                      : output);
  g_propagate_error (error, g_steal_pointer (&own));
  return FALSE;
}

void
hs_carried_note_damage (HsConversion *conversion, const HsConvertItem *last)
{
  const char *path = hs_clip_mxf_path (last->clip);
  g_autoptr (HsMxf) mxf = path != NULL ? hs_reel_open (path, NULL) : NULL;

  if (mxf == NULL || mxf->damage == NULL || last->index + 1 < mxf->n_frames)
    return;
  hs_notes_add (conversion->result.notes, "%s: %s", hs_clip_title (last->clip), mxf->damage);
  conversion->result.source_damaged = TRUE;
}
