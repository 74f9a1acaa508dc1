#include "clip/timing.h"

#include "meta/number.h"
#include "meta/property.h"

#include <math.h>
#include <stdlib.h>

#define MAX_TIMECODE_RATE 1000
#define MAX_UNSHARED_RATE 30   /* ST 12-1 has no more labels in a second */
#define MAX_ARRIRAW_LABELS 100 /* two whole digits */

/* A capture rate outside these is a time-lapse or high-speed one, and not meant for playback. */
#define MIN_LIKELY_RATE 12
#define MAX_LIKELY_RATE 120

static gboolean
is_rate (HsRational rate)
{
  return rate.n > 0 && rate.d > 0;
}

static int64_t
usable_timecode_rate (int64_t rate)
{
  return rate > 0 && rate <= MAX_TIMECODE_RATE ? rate : 0;
}

/* For a header without a playback rate. The timecode's rate is that one rounded (8.57). */
static HsRational
fall_back (HsRational capture, int64_t timecode_rate, gboolean drop_frame)
{
  const int64_t rounded = hs_rate_rounded (capture);

  if (timecode_rate == 0)
    return rounded >= MIN_LIKELY_RATE && rounded <= MAX_LIKELY_RATE ? capture
                                                                    : (HsRational){ 0, 1 };
  if (rounded == timecode_rate)
    return capture;
  if (drop_frame && timecode_rate % 30 == 0)
    return (HsRational){ (int32_t) timecode_rate * 1000, 1001 };
  return (HsRational){ (int32_t) timecode_rate, 1 };
}

/* The lowest usual rate that has this label. */
static int64_t
guess_rate (HsTime time)
{
  static const uint32_t usual[] = { 24, 25, 30, 48, 50, 60 };

  for (size_t i = 0; i < G_N_ELEMENTS (usual); i++)
    if (time.frames < usual[i] && (!time.drop_frame || usual[i] % 30 == 0))
      return usual[i];
  return 30;
}

/* The labels in a second when frames share them: 24 for 48 and 96, 25 for 50, 30 for 60 and 120. */
static int64_t
shared_rate (int64_t rate)
{
  static const int64_t bases[] = { 30, 25, 24 };

  for (size_t i = 0; i < G_N_ELEMENTS (bases); i++)
    if (rate % bases[i] == 0)
      return bases[i];
  return rate;
}

/* The rate that the timecode belongs to, whether or not it has as many labels. */
static int64_t
nominal_rate (const HsTiming *self, int64_t stated)
{
  const int64_t playback = usable_timecode_rate (hs_rate_rounded (self->rate));

  return stated > 0 ? stated : playback > 0 ? playback : guess_rate (self->time);
}

/* Before any fall back on the capture rate, which says nothing sure about how timecode counts. */
static void
count_labels (HsTiming *self, int64_t labels, int64_t nominal)
{
  const int64_t playback =
      is_rate (self->rate) ? usable_timecode_rate (hs_rate_rounded (self->rate)) : nominal;

  self->timecode_rate = (int32_t) labels;
  self->frames_a_label =
      playback > MAX_UNSHARED_RATE && playback % labels == 0 ? (int32_t) (playback / labels) : 1;
  self->phase_unknown = self->frames_a_label > 1;
  /* The flag is unused at 24 and 25 (Table 13). */
  self->time.drop_frame = self->time.drop_frame && labels % 30 == 0;
}

static void
accept_time (HsTiming *self, gboolean stored, gboolean decimal)
{
  self->has_timecode =
      stored && decimal && hs_time_check_label (self->time, self->timecode_rate, NULL);
  self->bad_timecode = stored && !self->has_timecode;
}

/* Some writers put a file's attributes in a later part only. */
static gboolean
get_from_any_part (const HsDocument *document, const HsAttributes *first, const char *name,
                   HsType type, void *value)
{
  for (uint32_t part = 0; part < hs_document_n_parts (document); part++)
    if (hs_attributes_get (
            part == 0 && first != NULL ? first : hs_document_part (document, part)->attributes,
            name, type, value))
      return TRUE;
  return FALSE;
}

static HsTiming
from_attributes (const HsDocument *document, const HsAttributes *first)
{
  HsTiming self = { 0 };
  HsRational capture = { 0 };
  HsTimecode timecode = { 0 };
  int32_t stated = 0;

  const gboolean stored =
      get_from_any_part (document, first, "timeCode", HS_TYPE_TIMECODE, &timecode);
  get_from_any_part (document, first, "framesPerSecond", HS_TYPE_RATIONAL, &self.rate);
  get_from_any_part (document, first, "captureRate", HS_TYPE_RATIONAL, &capture);
  get_from_any_part (document, first, "timecodeRate", HS_TYPE_INT, &stated);
  self.time = hs_timecode_time (timecode);
  self.rate_unstated = !is_rate (self.rate) && stated == 0;
  if (self.rate_unstated && hs_document_mxf (document) != NULL)
    self.rate = hs_document_mxf (document)->rate;

  const int64_t nominal = nominal_rate (&self, usable_timecode_rate (stated));
  const int64_t shared = shared_rate (nominal);
  /* Digits past the shared labels show a writer that counts every frame, as far as they reach. */
  count_labels (&self, self.time.frames < shared ? shared : nominal, nominal);
  if (!is_rate (self.rate))
    self.rate = fall_back (capture, usable_timecode_rate (stated), self.time.drop_frame);
  accept_time (&self, stored, hs_timecode_is_decimal (timecode));

  /* A clear mark tells nothing, since many writers never set it. */
  if (self.frames_a_label == 2 && hs_timecode_field_mark (timecode, self.timecode_rate))
    {
      self.phase = 1;
      self.phase_unknown = FALSE;
    }
  return self;
}

static const HsProperty *
find_field (const GPtrArray *properties, const char *name)
{
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      if (strcmp (property->attribute->name, name) == 0)
        return property->unset ? NULL : property;
    }
  return NULL;
}

/* ARRIRAW holds thousandths, so 23.976 stands for 24000/1001. */
HsRational
hs_rate_of_field (const GPtrArray *properties, const char *name)
{
  const HsProperty *field = find_field (properties, name);
  const double rate = field != NULL ? hs_attribute_number (field->attribute, 0) : 0;
  const double whole = round (rate);

  if (rate <= 0 || rate > INT32_MAX / 1000.0 - 1)
    return (HsRational){ 0, 1 };
  if (rate == whole)
    return (HsRational){ (int32_t) whole, 1 };
  if (whole > 1 && fabs (rate - whole / 1.001) < 0.001)
    return (HsRational){ (int32_t) whole * 1000, 1001 };
  return (HsRational){ (int32_t) lround (rate * 1000), 1000 };
}

/* All that the next function reads. */
static const char *const timing_fields[] = { "masterTimecode",      "masterTimecodeTimebase",
                                             "subsecondFrameCount", "projectFps",
                                             "sensorFps",           NULL };

HsTiming
hs_timing_from_fields (const GPtrArray *properties)
{
  const HsProperty *master = find_field (properties, "masterTimecode");
  const HsProperty *subsecond = find_field (properties, "subsecondFrameCount");
  const int64_t place =
      subsecond != NULL ? (int64_t) hs_attribute_number (subsecond->attribute, 0) : -1;
  const HsRational timebase = hs_rate_of_field (properties, "masterTimecodeTimebase");
  HsTiming self = { hs_rate_of_field (properties, "projectFps") };

  /* The text has the digits that the timecode type has no room for. */
  const gboolean decimal = master != NULL && hs_time_read (master->text, &self.time, NULL);
  if (!is_rate (self.rate))
    self.rate = timebase;

  const int64_t nominal = nominal_rate (&self, usable_timecode_rate (hs_rate_rounded (timebase)));
  const int64_t shared = shared_rate (nominal);
  const gboolean counts_shared =
      place > self.time.frames && place / (nominal / shared) == self.time.frames;
  const gboolean shares =
      self.time.frames < shared && (counts_shared || nominal > MAX_ARRIRAW_LABELS);

  count_labels (&self, shares ? shared : nominal, nominal);
  if (!is_rate (self.rate))
    self.rate = fall_back (hs_rate_of_field (properties, "sensorFps"), 0, FALSE);
  accept_time (&self, master != NULL, decimal);
  if (place >= 0 && place / self.frames_a_label == self.time.frames)
    {
      self.phase = (int32_t) (place % self.frames_a_label);
      self.phase_unknown = FALSE;
    }
  return self;
}

/* The tracks outrank the frame's attributes: they are what players and editors go by. */
static HsTiming
from_tracks (const HsDocument *document)
{
  const HsMxf *mxf = hs_document_mxf (document);
  const HsMxfTimecode *track = &mxf->timecode;
  HsTiming self = from_attributes (document, NULL);

  if (is_rate (mxf->rate))
    self.rate = mxf->rate;

  /* Labels that do not divide the frames evenly would be a guess for all but the first. */
  const int64_t rate =
      is_rate (mxf->rate) ? usable_timecode_rate (hs_rate_rounded (mxf->rate)) : track->base;
  if (usable_timecode_rate (track->base) == 0 || rate == 0 || rate % track->base != 0)
    return self;

  const HsTiming first = {
    .rate = is_rate (self.rate) ? self.rate : fall_back (self.rate, track->base, track->drop_frame),
    .has_timecode = TRUE,
    .time = hs_time_from_count (track->start, track->base, track->drop_frame),
    .timecode_rate = track->base,
    .frames_a_label = (int32_t) (rate / track->base)
  };
  return hs_timing_advance (first, hs_document_mxf_frame (document));
}

HsTiming
hs_timing_new (const HsDocument *document, const HsAttributes *attributes)
{
  if (hs_document_mxf (document) != NULL && attributes == NULL)
    return from_tracks (document);
  if (hs_document_format (document) != HS_FORMAT_ARRIRAW
      || (attributes != NULL && hs_attributes_have_aces_flag (attributes)))
    return from_attributes (document, attributes);

  g_autoptr (GPtrArray) properties =
      hs_arriraw_some_properties (hs_document_arriraw (document), timing_fields);
  return hs_timing_from_fields (properties);
}

gboolean
hs_timing_store (const HsTiming *self, HsTimecode *timecode)
{
  if (!self->has_timecode)
    return FALSE;

  const int64_t labels = shared_rate (self->timecode_rate);
  const uint32_t merged = (uint32_t) (self->timecode_rate / labels);
  const uint32_t usual_mark = 1U << 15; /* Table 13 */
  const uint32_t mark =
      hs_timecode_field_mark ((HsTimecode){ usual_mark }, labels) ? usual_mark : 1U << 31;
  const gboolean second = merged > 1 ? self->time.frames % merged == 1 : self->phase == 1;
  HsTime time = self->time;

  time.frames /= merged;
  if (!hs_time_check (time, labels, NULL))
    return FALSE;
  hs_timecode_set_time (timecode, time);
  if (merged * (uint32_t) self->frames_a_label == 2)
    timecode->time_and_flags = (timecode->time_and_flags & ~mark) | (second ? mark : 0);
  return TRUE;
}

static int64_t
frames_since_midnight (const HsTiming *self, HsTime time, int32_t phase)
{
  return hs_time_to_count (time, self->timecode_rate) * self->frames_a_label + phase;
}

static int64_t
frames_a_day (const HsTiming *self)
{
  return frames_since_midnight (self, (HsTime){ .hours = 24, .drop_frame = self->time.drop_frame },
                                0);
}

HsTiming
hs_timing_advance (HsTiming self, int64_t frames)
{
  if (!self.has_timecode)
    return self;

  const int64_t day = frames_a_day (&self);
  const int64_t count =
      (frames_since_midnight (&self, self.time, self.phase) + frames % day + day) % day;

  self.time =
      hs_time_from_count (count / self.frames_a_label, self.timecode_rate, self.time.drop_frame);
  self.phase = (int32_t) (count % self.frames_a_label);
  return self;
}

char *
hs_timing_timecode_text (const HsTiming *self)
{
  const HsTime *time = &self->time;

  if (!self->has_timecode)
    return NULL;

  GString *text = g_string_new (NULL);
  g_string_printf (text, "%02u:%02u:%02u%c%02u", time->hours, time->minutes, time->seconds,
                   time->drop_frame ? ';' : ':', time->frames);
  if (self->frames_a_label > 1 && !self->phase_unknown)
    g_string_append_printf (text, ".%d", self->phase);
  return g_string_free (text, FALSE);
}

gboolean
hs_timing_read_typed (const char *typed, HsTime *time, int32_t *phase, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (typed, -1);
  g_autofree char *text = hs_number_tidy (valid);
  const char *point = strrchr (text, '.');
  g_autofree char *label = point != NULL ? g_strndup (text, (size_t) (point - text)) : NULL;
  guint64 place;

  *phase = -1;
  if (point == NULL
      || !g_ascii_string_to_unsigned (point + 1, 10, 0, MAX_TIMECODE_RATE, &place, NULL)
      || !hs_time_read (label, time, NULL))
    return hs_time_read (text, time, error);
  *phase = (int32_t) place;
  return TRUE;
}

gboolean
hs_timing_distance (const HsTiming *self, const char *typed, int64_t *frames, GError **error)
{
  HsTime time;
  int32_t phase;

  if (!hs_timing_read_typed (typed, &time, &phase, error))
    return FALSE;
  if (!self->has_timecode)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("this frame has no timecode to count from; type a frame number"));
  if (self->frames_a_label == 1 && phase > 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("each frame here has a timecode of its own; leave out “.%d”"), phase);
  if (self->frames_a_label > 1
      && (phase >= self->frames_a_label || time.frames >= (uint32_t) self->timecode_rate))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("%d frames share each timecode here; they run from 00.0 to %02d.%d"),
                    self->frames_a_label, self->timecode_rate - 1, self->frames_a_label - 1);

  /* The clip decides how labels count, not the punctuation. */
  time.drop_frame = self->time.drop_frame;
  if (!hs_time_check_label (time, self->timecode_rate, error))
    return FALSE;

  const int64_t day = frames_a_day (self);
  const int64_t ahead = (frames_since_midnight (self, time, MAX (phase, 0))
                         - frames_since_midnight (self, self->time, self->phase) + day)
                        % day;
  *frames = ahead > day / 2 ? ahead - day : ahead;
  return TRUE;
}

HsNumberText
hs_rate_text (HsRational rate)
{
  const double value = rate.d > 0 ? (double) rate.n / rate.d : 0;

  return value >= 1 ? hs_number_rounded (value, 3) : hs_number_significant (value, 3);
}
