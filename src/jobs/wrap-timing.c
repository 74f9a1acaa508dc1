#include "jobs/batch-changes.h"
#include "jobs/wrap-private.h"

static int32_t
base_of (HsRational rate)
{
  return (int32_t) CLAMP (hs_rate_rounded (rate), 1, INT32_MAX);
}

/* Above 30 a second the viewer shows frames that share a label, as in 12.1. MXF counts each one. */
static uint32_t
frames_a_label (int32_t base)
{
  static const int32_t labels[] = { 30, 25, 24 };

  for (size_t i = 0; i < G_N_ELEMENTS (labels); i++)
    if (base % labels[i] == 0)
      return (uint32_t) (base / labels[i]);
  return 1;
}

gboolean
hs_wrap_read_timecode (const char *typed, HsRational rate, HsTime *time, GError **error)
{
  int32_t phase;

  if (!hs_timing_read_typed (typed, time, &phase, error))
    return FALSE;
  if (rate.n > 0 && phase >= 0)
    {
      const uint32_t shared = frames_a_label (base_of (rate));
      if ((uint32_t) phase >= shared)
        return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("no timecode has “.%d” at %s fps"), phase,
                        hs_rate_text (rate).text);
      time->frames = time->frames * shared + (uint32_t) phase;
    }
  return hs_time_check_label (*time, rate.n > 0 ? base_of (rate) : 0, error);
}

/* Even if it is set to the value that it had. */
static gboolean
is_set (const HsWrapFrame *frame, const char *name)
{
  const GArray *changes = frame->item->changes;

  for (guint i = 0; changes != NULL && i < changes->len; i++)
    {
      const char *target = g_array_index (changes, HsChange, i).name; /* perhaps with :TYPE */
      if (g_str_has_prefix (target, name) && strcspn (target, ":") == strlen (name))
        return hs_attributes_find (frame->header, name) != NULL;
    }
  return FALSE;
}

static HsRational
find_rate (const HsWrapFrame *frame, GPtrArray *notes)
{
  const HsMxf *mxf = hs_document_mxf (frame->document);

  if (mxf != NULL && mxf->rate.n > 0 && !is_set (frame, "framesPerSecond"))
    return mxf->rate;

  const HsRational rate = hs_timing_new (frame->document, frame->header).rate;
  if (rate.n > 0 && hs_attributes_find (frame->header, "framesPerSecond") == NULL)
    hs_notes_add (notes,
                  _ ("the frames have no framesPerSecond, so the rate of %s comes from captureRate "
                     "or timecodeRate"),
                  hs_rate_text (rate).text);
  return rate;
}

static HsTiming
find_time (const HsWrapFrame *frame, HsRational rate)
{
  const HsMxf *mxf = hs_document_mxf (frame->document);

  if (mxf != NULL && mxf->timecode.base > 0 && !is_set (frame, "timeCode"))
    return hs_timing_new (frame->document, NULL);

  /* Whether frames share labels depends on the rate, which only the user may know. */
  g_autoptr (HsAttributes) rated = hs_attributes_copy (frame->header);
  if (hs_attributes_find (rated, "framesPerSecond") == NULL)
    hs_attributes_set (
        rated, hs_attribute_new_typed ("framesPerSecond", HS_TYPE_RATIONAL, &rate, sizeof rate));
  return hs_timing_new (frame->document, rated);
}

static void
set_start (HsMxfPlan *plan, HsTime time)
{
  plan->timecode = (HsMxfTimecode){ hs_time_to_count (time, base_of (plan->rate)),
                                    base_of (plan->rate), time.drop_frame };
}

static gboolean
inherit_start (HsMxfPlan *plan, HsTiming start, GError **error)
{
  HsTime time = start.has_timecode ? start.time : (HsTime){ 0 };

  if (start.timecode_rate * start.frames_a_label == base_of (plan->rate) && start.has_timecode)
    time.frames = time.frames * (uint32_t) start.frames_a_label + (uint32_t) start.phase;
  if (start.bad_timecode || !hs_time_check_label (time, base_of (plan->rate), NULL))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("its timecode does not exist at %s fps; give a start timecode (--timecode)"),
                    hs_rate_text (plan->rate).text);
  set_start (plan, time);
  return TRUE;
}

static int64_t
number_of (const HsWrapFrame *frame)
{
  return hs_clip_number (frame->item->clip, frame->item->index);
}

gboolean
hs_wrap_choose_timing (HsMxfPlan *plan, HsCounting *counting, const HsConvertOptions *options,
                       const HsWrapFrame *frame, GPtrArray *notes, GError **error)
{
  HsRational stated = { 0 };
  HsTime time;

  plan->rate = options->source.rate.n > 0 ? options->source.rate : find_rate (frame, notes);
  if (plan->rate.n <= 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("an MXF file needs a rate, and the frame has none; give one (--fps)"));
  if (hs_attributes_get (frame->header, "framesPerSecond", HS_TYPE_RATIONAL, &stated)
      && (int64_t) stated.n * plan->rate.d != (int64_t) plan->rate.n * stated.d)
    hs_notes_add (notes,
                  _ ("the file plays at %s fps, and its frames keep their framesPerSecond of %s"),
                  hs_rate_text (plan->rate).text, hs_rate_text (stated).text);
  if (options->wrap.timecode == NULL)
    {
      const HsTiming start = find_time (frame, plan->rate);

      hs_counting_next (counting, number_of (frame), &start);
      return inherit_start (plan, start, error);
    }
  if (!hs_wrap_read_timecode (options->wrap.timecode, plan->rate, &time, error))
    return FALSE;
  set_start (plan, time);
  return TRUE;
}

gboolean
hs_wrap_follow_timing (HsMxfPlan *plan, HsCounting *counting, const HsWrapFrame *frame,
                       GError **error)
{
  if (!counting->doubt || counting->broken)
    return TRUE;

  const HsTiming timing = find_time (frame, plan->rate);
  hs_counting_next (counting, number_of (frame), &timing);
  return inherit_start (plan, counting->start, error);
}

void
hs_wrap_note_timing (const HsMxfPlan *plan, const HsCounting *counting, GPtrArray *notes)
{
  const HsMxfTimecode *track = &plan->timecode;

  if (!counting->doubt)
    return;

  g_autofree char *stored = hs_timing_timecode_text (&counting->start);
  g_autofree char *chosen = hs_timing_timecode_text (
      &(HsTiming){ .has_timecode = TRUE,
                   .time = hs_time_from_count (track->start, track->base, track->drop_frame) });
  hs_notes_add (notes,
                _ ("the frames do not tell which frame their first timecode, %s, stands for; the "
                   "file starts at %s unless a start timecode is given (--timecode)"),
                stored, chosen);
}
