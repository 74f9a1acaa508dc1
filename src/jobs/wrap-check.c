#include "exr/layout.h"
#include "jobs/check-file.h"
#include "jobs/check-sequence.h"
#include "jobs/wrap-private.h"
#include "meta/format.h"

#include <sys/mman.h>
#include <unistd.h>

/* Reads every header of a clip, and either plans its MXF file or refuses it. */

#define MAX_FILLER ((uint64_t) 1 << 20) /* ST 2065-4, 6.8 */

typedef struct
{
  HsConversion *conversion;
  HsWrap *wrap;
  HsMxfPlan plan;
  HsAttributes *first; /* header */
  HsCounting counting;
  HsSequenceCheck *sequence;
  GHashTable *noted;          /* the rules of that check */
  uint64_t smallest, largest; /* of the frames */
  size_t least_header;
  gboolean has_digests;
} Survey;

static void
survey_clear (Survey *self)
{
  g_clear_pointer (&self->first, hs_attributes_free);
  hs_counting_clear (&self->counting);
  hs_sequence_check_free (self->sequence);
  g_hash_table_unref (self->noted);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Survey, survey_clear)

gboolean
hs_wrap_refuse (const char *path, const HsFinding *finding, GError **error)
{
  g_autofree char *reason = hs_carried_describe (finding);

  if (hs_carried_is_damage (finding))
    hs_error_set (error, HS_ERROR_DAMAGED,
                  _ ("a damaged frame is not wrapped. %s. Restore it from another copy, or wrap a "
                     "range without it"),
                  reason);
  else
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("only frames that conform are wrapped. %s. Convert the clip’s .exr files to "
                     "ACES frames first, which mends that"),
                  reason);
  hs_error_name_file (error, path);
  return FALSE;
}

/* Changes may mend a frame, so it is judged as it will be stored: a new front, and a hole for the
 * rest. */
static HsCheck *
check_header (const HsCarried *frame, GError **error)
{
  g_autoptr (HsSource) changed = NULL;

  if (frame->front != NULL)
    {
      changed = g_new0 (HsSource, 1);
      changed->fd = memfd_create ("frame", MFD_CLOEXEC);
      changed->stamp.size = frame->size;
      if (changed->fd < 0 || ftruncate (changed->fd, (off_t) frame->size) != 0)
        {
          hs_fail_errno (error, _ ("cannot check the new header"));
          return NULL;
        }
      if (!hs_write_at (changed->fd, 0, g_bytes_get_data (frame->front, NULL),
                        g_bytes_get_size (frame->front), error))
        return NULL;
    }
  return hs_check_frame (&(HsCheckRequest){ changed != NULL ? changed : frame->source,
                                            .length = frame->size, .depth = HS_CHECK_HEADER },
                         error);
}

/* 4.2 and Table 1 */
static gboolean
check_homogeneous (const Survey *self, const HsAttributes *header, GError **error)
{
  static const char *const names[] = { "channels", "dataWindow", "displayWindow",
                                       "pixelAspectRatio" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const HsAttribute *own = hs_attributes_find (header, names[i]),
                        *first = hs_attributes_find (self->first, names[i]);
      if (hs_attribute_same_value (own, first))
        continue;

      g_autofree char *now = hs_attribute_to_text (own, TRUE);
      g_autofree char *before = hs_attribute_to_text (first, TRUE);
      return hs_fail (
          error, HS_ERROR_INVALID_VALUE,
          _ ("%s changes here from %s to %s, and may not within an MXF file (ST 2065-5, 4.2); wrap "
             "the frames before this one, and those from it on, as two files"),
          names[i], before, now);
    }
  return TRUE;
}

static gboolean
take_first (Survey *self, const HsWrapFrame *frame, GError **error)
{
  const HsAttributes *header = frame->header;
  HsMxfPlan *plan = &self->plan;
  HsChannelEntry channel;

  self->first = hs_attributes_copy (header);
  for (HsReader reader = hs_attribute_reader (hs_attributes_find (header, "channels"));
       hs_chlist_next (&reader, &channel);)
    {
      if (g_str_has_prefix (channel.name, "left."))
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("the frame is stereo, and an MXF file holds one eye (ST 2065-5, 4.1); "
                           "split the eyes into two clips with another program, and wrap each"));
      plan->alpha |= strcmp (channel.name, "A") == 0;
    }
  hs_attributes_get (header, "dataWindow", HS_TYPE_BOX2I, &plan->data_window);
  hs_attributes_get (header, "displayWindow", HS_TYPE_BOX2I, &plan->display_window);
  hs_attributes_get (header, "pixelAspectRatio", HS_TYPE_FLOAT, &plan->pixel_aspect);
  return hs_wrap_choose_timing (plan, &self->counting, &self->conversion->options, frame,
                                self->wrap->notes, error)
         && hs_mxf_plan_check (plan, error);
}

static gboolean
check_place (const Survey *self, const HsConvertItem *item, GError **error)
{
  const int64_t number = hs_clip_number (item->clip, item->index);
  const int64_t before =
      self->first != NULL ? hs_clip_number (item->clip, item[-1].index) : number - 1;

  if (item->paired)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("an MXF file holds one eye (ST 2065-5, 4.1); wrap each by itself"));
  return before == number - 1
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("it follows frame %jd, and an MXF file can have no gap; restore what is "
                        "missing, or wrap a range on either side"),
                     (intmax_t) before);
}

/* What holds between frames makes none of them unfit, but is worth knowing. */
static void
note_sequence (Survey *self, const HsWrapFrame *frame)
{
  const int64_t number = hs_clip_number (frame->item->clip, frame->item->index);
  g_autoptr (GPtrArray) findings = hs_findings_new ();

  hs_sequence_check_next (self->sequence, number, frame->document, frame->header, findings);
  for (guint i = 0; i < findings->len; i++)
    {
      const HsFinding *finding = findings->pdata[i];
      if (finding->rule->severity == HS_SEVERITY_NOTE
          || !g_hash_table_add (self->noted, (void *) finding->rule))
        continue;

      g_autofree char *text = hs_carried_describe (finding);
      hs_notes_add (self->wrap->notes, _ ("frame %jd goes in as it is: %s"), (intmax_t) number,
                    text);
    }
}

static gboolean
survey_frame (Survey *self, HsConvertItem *item, GError **error)
{
  g_auto (HsCarried) frame = { 0 };
  g_autoptr (GError) unreadable = NULL;

  if (!hs_carried_open (&frame, item, NULL, error))
    return FALSE;
  item->stamp = frame.source->stamp;

  g_autoptr (HsDocument) document = hs_document_open (frame.path, &unreadable);
  if (document != NULL && hs_document_format (document) == HS_FORMAT_ARRIRAW)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("only ACES frames are wrapped, and this is ARRIRAW; convert the clip to "
                       "ACES frames first"));
      hs_error_name_file (error, frame.path);
      return FALSE;
    }
  if (!hs_carried_change (&frame, self->conversion, item, NULL, error))
    return FALSE;

  g_autoptr (HsCheck) check = check_header (&frame, error);
  if (check != NULL && hs_findings_count (check->findings, HS_SEVERITY_ERROR) > 0)
    return hs_wrap_refuse (frame.path, check->findings->pdata[0], error);
  if (check != NULL && document == NULL)
    {
      g_propagate_error (error, g_steal_pointer (&unreadable));
      return FALSE;
    }

  const HsWrapFrame stored = { item, document, check != NULL ? check->header : NULL };
  if (check == NULL || !check_place (self, item, error)
      || !(self->first == NULL
               ? take_first (self, &stored, error)
               : check_homogeneous (self, check->header, error)
                     && hs_wrap_follow_timing (&self->plan, &self->counting, &stored, error)))
    {
      hs_error_name_file (error, frame.path);
      return FALSE;
    }

  note_sequence (self, &stored);
  self->smallest = MIN (self->smallest, frame.size);
  self->largest = MAX (self->largest, frame.size);
  self->least_header = MIN (self->least_header, hs_attributes_stored_size (check->header));
  self->has_digests |= hs_attributes_find (check->header, "imageDigestMD5") != NULL;
  return TRUE;
}

/* The largest frame's, unless that would give another too much filler. Headers differ by less than
 * the most filler, so only filler is ever cut. */
static uint64_t
choose_frame_size (const Survey *self)
{
  const HsMxfPlan *plan = &self->plan;
  const uint64_t line =
      HS_EXR_LINE_HEADER
      + (uint64_t) hs_box_width (plan->data_window) * (plan->alpha ? 4 : 3) * sizeof (uint16_t);
  const uint64_t least =
      2 * sizeof (uint32_t) + self->least_header
      + (uint64_t) hs_box_height (plan->data_window) * (sizeof (uint64_t) + line);
  const uint64_t size = MIN (self->largest, least + MAX_FILLER);

  if (self->smallest < size)
    hs_notes_add (self->wrap->notes,
                  _ ("the frames differ in size, so end-of-file filler brings each to %ju bytes "
                     "(ST 2065-5, 4.2)"),
                  (uintmax_t) size);
  if (self->largest > size)
    hs_notes_add (self->wrap->notes, _ ("the longest end-of-file filler is cut, since no frame may "
                                        "have over 1 MiB (ST 2065-4, 6.8)"));
  return size;
}

static void
note_what_stays_behind (const HsClip *clip, GPtrArray *notes)
{
  const char *path = hs_clip_mxf_path (clip);
  g_autoptr (HsMxf) mxf = path != NULL ? hs_reel_open (path, NULL) : NULL;

  if (mxf != NULL && hs_mxf_metadata_first (mxf->metadata, HS_SET_MULTIPLE_DESCRIPTOR) != NULL)
    hs_notes_add (notes, _ ("the source’s other tracks are not carried over"));
  if (mxf != NULL
      && (hs_mxf_metadata_first (mxf->metadata, HS_SET_ACES_PICTURE) != NULL
          || hs_mxf_metadata_first (mxf->metadata, HS_SET_TARGET_FRAME) != NULL))
    hs_notes_add (notes,
                  _ ("the source’s ACES sub-descriptors and target frames are not carried over"));
}

static gboolean
plan_wrap (HsConversion *conversion, HsWrap *wrap, GError **error)
{
  const HsConvertItem *first = hs_conversion_item (conversion, wrap->first);
  g_autofree char *stem = hs_clip_stem (first->clip);
  g_autofree char *name = g_utf8_make_valid (stem, -1);
  g_auto (Survey) self = { conversion,
                           wrap,
                           { name, conversion->options.wrap.wrapping,
                             .n_frames = wrap->end - wrap->first },
                           .sequence = hs_sequence_check_new (),
                           .noted = g_hash_table_new (NULL, NULL),
                           .smallest = UINT64_MAX,
                           .least_header = SIZE_MAX };

  for (guint i = wrap->first; i < wrap->end; i++, conversion->progress->done++)
    if (g_cancellable_set_error_if_cancelled (conversion->progress->cancellable, error)
        || !survey_frame (&self, hs_conversion_item (conversion, i), error))
      return FALSE;
  hs_wrap_note_timing (&self.plan, &self.counting, wrap->notes);
  if (self.has_digests && !conversion->options.wrap.verify)
    hs_notes_add (wrap->notes, _ ("each imageDigestMD5 goes in as it is, and was not verified"));
  note_what_stays_behind (first->clip, wrap->notes);
  hs_carried_note_damage (conversion, hs_conversion_item (conversion, wrap->end - 1));
  wrap->frame_size = self.plan.frame_size = choose_frame_size (&self);
  wrap->envelope = hs_mxf_envelope_new (&self.plan);
  return hs_outputs_need_space (conversion->outputs, first->output, wrap->envelope.file_size,
                                error);
}

static void
wrap_clear (void *data)
{
  HsWrap *wrap = data;

  hs_mxf_envelope_clear (&wrap->envelope);
  g_ptr_array_unref (wrap->notes);
}

gboolean
hs_wrap_check (HsConversion *self, GError **error)
{
  self->wraps = g_array_new (FALSE, FALSE, sizeof (HsWrap));
  g_array_set_clear_func (self->wraps, wrap_clear);
  hs_progress_begin (self->progress, _ ("Reading headers"), self->items->len);
  for (guint first = 0, end; first < self->items->len; first = end)
    {
      end = hs_conversion_clip_end (self, first);
      g_array_append_vals (self->wraps, &(HsWrap){ first, end, .notes = hs_notes_new () }, 1);
      if (!plan_wrap (self, &g_array_index (self->wraps, HsWrap, self->wraps->len - 1), error))
        return FALSE;
    }
  return TRUE;
}
