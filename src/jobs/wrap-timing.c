#include "clip/timing.h"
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

static gboolean
is_changed (const HsDocument *document, const HsAttributes *header, const char *name)
{
  return hs_attributes_find (header, name) != NULL
         && !hs_attribute_same_value (
             hs_attributes_find (header, name),
             hs_attributes_find (hs_document_part (document, 0)->attributes, name));
}

static HsRational
find_rate (const HsDocument *document, const HsAttributes *header, GPtrArray *notes)
{
  const HsMxf *mxf = hs_document_mxf (document);

  if (mxf != NULL && mxf->rate.n > 0 && !is_changed (document, header, "framesPerSecond"))
    return mxf->rate;

  const HsRational rate = hs_timing_new (document, header).rate;
  if (rate.n > 0 && hs_attributes_find (header, "framesPerSecond") == NULL)
    hs_notes_add (notes,
                  _ ("the frames have no framesPerSecond, so the rate of %s comes from captureRate "
                     "or timecodeRate"),
                  hs_rate_text (rate).text);
  return rate;
}

static HsTiming
find_start (const HsDocument *document, const HsAttributes *header, HsRational rate)
{
  const HsMxf *mxf = hs_document_mxf (document);

  if (mxf != NULL && mxf->timecode.base > 0 && !is_changed (document, header, "timeCode"))
    return hs_timing_new (document, NULL);

  /* Whether frames share labels depends on the rate, which only the user may know. */
  g_autoptr (HsAttributes) rated = hs_attributes_copy (header);
  if (hs_attributes_find (rated, "framesPerSecond") == NULL)
    hs_attributes_set (
        rated, hs_attribute_new_typed ("framesPerSecond", HS_TYPE_RATIONAL, &rate, sizeof rate));
  return hs_timing_new (document, rated);
}

static gboolean
inherit_timecode (HsTiming start, HsRational rate, HsTime *time, GError **error)
{
  if (!start.has_timecode && !start.bad_timecode)
    return TRUE;
  *time = start.time;
  if (start.timecode_rate * start.frames_a_label == base_of (rate))
    time->frames = time->frames * (uint32_t) start.frames_a_label + (uint32_t) start.phase;
  return (start.has_timecode && hs_time_check_label (*time, base_of (rate), NULL))
         || hs_fail (
             error, HS_ERROR_INVALID_VALUE,
             _ ("its timecode does not exist at %s fps; give a start timecode (--timecode)"),
             hs_rate_text (rate).text);
}

gboolean
hs_wrap_choose_timing (HsMxfPlan *plan, const HsConvertOptions *options, const HsDocument *document,
                       const HsAttributes *header, GPtrArray *notes, GError **error)
{
  HsRational stated = { 0 };
  HsTime time = { 0 };

  plan->rate =
      options->source.rate.n > 0 ? options->source.rate : find_rate (document, header, notes);
  if (plan->rate.n <= 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("an MXF file needs a rate, and the frame has none; give one (--fps)"));
  if (hs_attributes_get (header, "framesPerSecond", HS_TYPE_RATIONAL, &stated)
      && (int64_t) stated.n * plan->rate.d != (int64_t) plan->rate.n * stated.d)
    hs_notes_add (notes,
                  _ ("the file plays at %s fps, and its frames keep their framesPerSecond of %s"),
                  hs_rate_text (plan->rate).text, hs_rate_text (stated).text);
  if (options->wrap.timecode != NULL
          ? !hs_wrap_read_timecode (options->wrap.timecode, plan->rate, &time, error)
          : !inherit_timecode (find_start (document, header, plan->rate), plan->rate, &time, error))
    return FALSE;
  plan->timecode = (HsMxfTimecode){ hs_time_to_count (time, base_of (plan->rate)),
                                    base_of (plan->rate), time.drop_frame };
  return TRUE;
}
