#include "app/session-private.h"
#include "meta/number.h"

/* How long a frame may take before it counts as slow, and before a later seek cancels it. */
#define PATIENCE_MS 200

/* The clock starts once this many frames are in, or when the time is up. */
#define PREROLL_FRAMES 4
#define PREROLL_TIME (G_USEC_PER_SEC / 2)

static const HsRational assumed_rate = { 24, 1 };

static HsCourse
course_of (const HsSession *self)
{
  const HsClip *clip = self->listing.clip;
  const int64_t first = hs_clip_first (clip), last = hs_clip_last (clip);

  return (HsCourse){ self->in.set ? CLAMP (self->in.number, first, last) : first,
                     self->out.set ? CLAMP (self->out.number, first, last) : last,
                     self->speed != 0 ? self->speed : self->direction, self->loop };
}

static HsRational
rate_of (const HsSession *self)
{
  return self->chosen_rate.n > 0 ? self->chosen_rate
         : self->file_rate.n > 0 ? self->file_rate
                                 : assumed_rate;
}

HsPlayback
hs_session_playback (HsSession *self)
{
  const HsCourse course = self->listing.clip != NULL ? course_of (self) : (HsCourse){ 0 };

  return (HsPlayback){ self->wanted,
                       self->slow,
                       course.in,
                       course.out,
                       self->speed,
                       rate_of (self),
                       self->chosen_rate.n > 0 ? HS_RATE_CHOSEN
                       : self->file_rate.n > 0 ? HS_RATE_FROM_FILE
                                               : HS_RATE_ASSUMED,
                       self->achieved,
                       self->pacer.dropped };
}

int64_t
hs_session_source_of (HsSession *self, int64_t position)
{
  const HsCourse course = course_of (self);
  return hs_clip_number (self->listing.clip,
                         hs_course_source (&course, self->listing.clip, position));
}

static gboolean
is_running (const HsSession *self)
{
  return self->speed != 0 && self->preroll_until == 0;
}

void
hs_session_aim (HsSession *self, gboolean seek)
{
  if (self->listing.clip == NULL)
    return;

  const HsAim aim = { course_of (self), self->sought,
                      is_running (self) ? self->pacer.load_from : self->sought,
                      .playing = self->speed != 0,
                      .read_ahead = self->settling == 0 || self->speed != 0 };
  hs_cache_aim (self->cache, aim, seek);
  hs_session_aim_other (self, aim, seek);
}

static void seek_now (HsSession *self);

static void
on_patience_over (void *data)
{
  HsSession *self = data;

  self->patience = 0;
  self->slow = TRUE;
  if (self->sought != self->wanted)
    seek_now (self);
  hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

static gboolean
arrive (HsSession *self)
{
  if (!hs_session_present (self, self->sought))
    return FALSE;
  g_clear_handle_id (&self->patience, g_source_remove);
  self->slow = FALSE;
  return TRUE;
}

static void
seek_now (HsSession *self)
{
  self->sought = self->wanted;
  if (self->speed != 0)
    self->preroll_until = -1;
  hs_session_aim (self, TRUE);
  g_clear_handle_id (&self->patience, g_source_remove);
  if (!arrive (self))
    self->patience = g_timeout_add_once (PATIENCE_MS, on_patience_over, self);
}

void
hs_session_jump (HsSession *self, int64_t number)
{
  const HsClip *clip = self->listing.clip;

  if (clip == NULL)
    {
      g_clear_handle_id (&self->patience, g_source_remove);
      return;
    }
  self->wanted = CLAMP (number, hs_clip_first (clip), hs_clip_last (clip));
  seek_now (self);
  hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

void
hs_session_on_cache_changed (void *data)
{
  HsSession *self = data;

  if (self->listing.clip != NULL && !is_running (self))
    {
      if (!arrive (self))
        hs_session_present_header (self, self->sought);
      else if (self->sought != self->wanted)
        seek_now (self);
    }
  if (!is_running (self))
    hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

static gboolean
is_ready (int64_t position, void *data)
{
  HsSession *self = data;
  g_autoptr (HsLoaded) loaded = hs_cache_get (self->cache, hs_session_source_of (self, position));

  g_autoptr (HsLoaded) other = NULL;

  return loaded != NULL && hs_session_get_other (self, position, &other);
}

/* The picture of @later that is to it what @picture is to @now, or NULL. */
static HsPicture *
counterpart (const HsLoaded *now, const HsPicture *picture, const HsLoaded *later)
{
  if (now == NULL || now->pictures == NULL || later == NULL || later->pictures == NULL)
    return NULL;
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (now->pictures->eyes[eye] == picture)
      return hs_picture_ref (later->pictures->eyes[eye]);
  return NULL;
}

HsPicture *
hs_session_picture_ahead (HsSession *self, const HsPicture *picture, uint32_t frames)
{
  if (self->speed == 0 || self->listing.clip == NULL)
    return NULL;

  const HsCourse course = course_of (self);
  int64_t position = self->shown.position;

  for (uint32_t i = 0; i < frames; i++)
    if (!hs_course_advance (&course, self->listing.clip, &position))
      return NULL;

  g_autoptr (HsLoaded) loaded = hs_cache_get (self->cache, hs_session_source_of (self, position));
  g_autoptr (HsLoaded) other = NULL;
  HsPicture *result = counterpart (self->loaded, picture, loaded);

  return result == NULL && hs_session_get_other (self, position, &other)
             ? counterpart (self->other_loaded, picture, other)
             : result;
}

/* A scrub that outruns the disk lets one frame land now and then, or nothing would ever be seen. */
static void
move (HsSession *self, int64_t number, int32_t direction)
{
  const HsClip *clip = self->listing.clip;

  self->direction = direction;
  self->wanted = CLAMP (number, hs_clip_first (clip), hs_clip_last (clip));
  if (self->patience == 0 || is_ready (self->wanted, self))
    seek_now (self);
  else
    hs_session_aim (self, FALSE); /* in a gap, the direction decides which frame is awaited */
  hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

void
hs_session_seek (HsSession *self, int64_t number)
{
  if (self->listing.clip != NULL)
    move (self, number, 1);
}

void
hs_session_step (HsSession *self, int64_t distance)
{
  if (self->listing.clip == NULL)
    return;
  hs_session_play (self, 0);
  move (self, hs_clip_step (self->listing.clip, self->wanted, distance), distance < 0 ? -1 : 1);
}

static gboolean
find_timecode (HsSession *self, const char *text, int64_t *number, GError **error)
{
  const HsTiming timing = hs_session_timing (self);
  const HsClip *clip = self->listing.clip;
  int64_t distance;

  if (hs_survey_find_timecode (self->survey, text, number))
    return TRUE;
  if (!timing.has_timecode)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("this frame has no timecode to count from; type a frame number"));
  if (!hs_timing_distance (&timing, text, &distance, error))
    return FALSE;

  /* Once every header is read, a file that does not carry the timecode is the wrong answer. */
  *number = self->shown.position + distance;
  return (*number >= hs_clip_first (clip) && *number <= hs_clip_last (clip)
          && !(hs_clip_has (clip, *number)
               && hs_survey_progress (self->survey) == hs_clip_length (clip) && distance != 0))
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("no frame of this clip has the timecode %s"),
                     text);
}

gboolean
hs_session_go_to_text (HsSession *self, const char *text, GError **error)
{
  g_autofree char *tidy = hs_number_tidy (text);
  const HsClip *clip = self->listing.clip;
  gint64 typed = 0;
  int64_t number;

  if (clip == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("no clip is open"));

  const int64_t first = hs_clip_first (clip), last = hs_clip_last (clip);
  const gboolean whole =
      g_ascii_string_to_signed (tidy, 10, G_MININT64 / 4, G_MAXINT64 / 4, &typed, NULL);
  const gboolean relative = tidy[0] == '+' || (tidy[0] == '-' && first >= 0);
  number = relative ? self->wanted + typed : typed;

  /* Eight digits are a timecode from a keypad, unless they are a frame of the clip. */
  if (!whole || number < first || number > last)
    {
      if (whole && (relative || strlen (tidy) != 8))
        return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the clip runs from frame %lld to %lld"),
                        (long long) first, (long long) last);
      if (!whole && strpbrk (tidy, ":;.") == NULL)
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("type a frame number, a step such as +10, or a timecode"));
      if (!find_timecode (self, tidy, &number, error))
        return FALSE;
    }
  hs_session_play (self, 0);
  self->direction = 1;
  hs_session_jump (self, number);
  return TRUE;
}

void
hs_session_play (HsSession *self, int32_t speed)
{
  if (self->listing.clip == NULL || speed == self->speed
      || (speed != 0 && hs_clip_length (self->listing.clip) < 2))
    return;

  self->speed = speed;
  hs_survey_set_slow (self->survey, speed != 0);
  if (speed != 0)
    {
      const HsCourse course = course_of (self);

      self->direction = speed > 0 ? 1 : -1;
      self->achieved = -1;
      self->pacer.dropped = 0;
      if (self->wanted < course.in || self->wanted > course.out
          || self->wanted == (speed > 0 ? course.out : course.in))
        self->wanted = speed > 0 ? course.in : course.out;
    }
  hs_session_jump (self, self->wanted);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

/* Whether the clock may start. */
static gboolean
preroll (HsSession *self, const HsPace *pace, int64_t now)
{
  int64_t number = self->wanted;
  gboolean ready = TRUE;

  if (self->shown.position != self->wanted
      || (self->shown.pictures == NULL && self->shown.error == NULL))
    return FALSE;
  if (self->preroll_until < 0)
    self->preroll_until = now + PREROLL_TIME;
  for (uint32_t i = 0;
       ready && i < PREROLL_FRAMES && hs_course_advance (&pace->course, pace->clip, &number); i++)
    ready = is_ready (number, self);
  return ready || now >= self->preroll_until
         || (self->other_cache == NULL && hs_cache_is_idle (self->cache));
}

void
hs_session_tick (HsSession *self, int64_t now)
{
  if (self->speed == 0)
    return;
  if (!is_running (self))
    {
      const HsRational rate = hs_session_timing (self).rate;
      if (rate.n > 0)
        self->file_rate = rate;
    }

  const HsPace pace = { self->listing.clip, course_of (self), rate_of (self),
                        self->keep_time,    is_ready,         self };
  if (!is_running (self))
    {
      if (!preroll (self, &pace, now))
        return;

      const uint64_t dropped = self->pacer.dropped;
      self->pacer = hs_pacer_new (self->wanted, now);
      self->pacer.dropped = dropped;
      self->preroll_until = 0;
    }

  const int64_t loading = self->pacer.load_from;
  const double achieved = self->achieved;
  const HsPacerVerdict verdict = hs_pacer_tick (&self->pacer, &pace, now);
  self->achieved = hs_pacer_achieved (&self->pacer, pace.rate, now);
  if (verdict == HS_PACER_END)
    {
      hs_session_play (self, 0);
      return;
    }

  /* The cache may let a frame go between the look and the taking. */
  if (verdict == HS_PACER_SHOW && !hs_session_present (self, self->pacer.number))
    self->pacer.dropped++;
  self->wanted = self->sought = self->pacer.number;
  if (verdict == HS_PACER_SHOW || loading != self->pacer.load_from)
    hs_session_aim (self, FALSE);
  if (verdict == HS_PACER_SHOW || self->achieved < achieved - 0.05)
    hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

static void
change_course (HsSession *self)
{
  hs_session_aim (self, FALSE);
  hs_session_emit (self, HS_SIGNAL_MOVED, NULL);
}

void
hs_session_set_rate (HsSession *self, HsRational rate)
{
  self->chosen_rate = rate;
  if (self->speed != 0)
    hs_session_jump (self, self->wanted);
  change_course (self);
}

static void
toggle_mark (HsSession *self, HsMark *mark, HsMark *other)
{
  *mark = (HsMark){ !mark->set || mark->number != self->wanted, self->wanted };
  if (self->in.set && self->out.set && self->in.number > self->out.number)
    other->set = FALSE;
  change_course (self);
}

void
hs_session_mark_in (HsSession *self)
{
  toggle_mark (self, &self->in, &self->out);
}

void
hs_session_mark_out (HsSession *self)
{
  toggle_mark (self, &self->out, &self->in);
}

void
hs_session_clear_marks (HsSession *self)
{
  self->in.set = self->out.set = FALSE;
  change_course (self);
}
