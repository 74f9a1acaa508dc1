#include "clip/pacer.h"

/* A frame may be this late and still be shown; the next refreshes make the time up. */
#define TOLERANCE 100000.0

/* After a longer wait, as when the machine slept, the clock starts afresh. */
#define LONGEST_WAIT (10.0 * G_USEC_PER_SEC)

/* Keeps a frame that is due on a refresh from wavering between that one and the next. */
#define EARLY 2000.0

/* A header may state any rate, and a tick looks at every frame that it passes over. */
#define SHORTEST_PERIOD 1000.0

#define AVERAGED ((int64_t) 2 * G_USEC_PER_SEC)

static double
period_of (HsRational rate)
{
  return MAX ((double) G_USEC_PER_SEC * rate.d / rate.n, SHORTEST_PERIOD);
}

HsPacer
hs_pacer_new (int64_t number, int64_t now)
{
  return (HsPacer){ .number = number, .load_from = number, .due = (double) now };
}

HsPacerVerdict
hs_pacer_tick (HsPacer *self, const HsPace *pace, int64_t now)
{
  const double period = period_of (pace->rate);
  const double time = (double) now;
  int64_t number = self->number;
  uint64_t dropped = self->dropped;
  HsPacerVerdict verdict = HS_PACER_WAIT;

  if (time + EARLY < self->due)
    return HS_PACER_WAIT;
  if (!hs_course_advance (&pace->course, pace->clip, &number))
    return HS_PACER_END;
  if (time - self->due > (pace->keep_time ? LONGEST_WAIT : TOLERANCE))
    self->due = time;

  /* Takes the first frame that is not too late, or else the last before it that is ready. */
  for (double due = self->due;;)
    {
      self->load_from = number;
      if (pace->is_ready (number, pace->data))
        {
          verdict = HS_PACER_SHOW;
          self->number = number;
          self->dropped = dropped;
          self->due = due + period;
        }
      dropped += hs_clip_has (pace->clip, number) ? 1 : 0;
      if (time - due <= MAX (TOLERANCE, period)
          || !hs_course_advance (&pace->course, pace->clip, &number))
        break;
      due += period;
    }
  if (verdict == HS_PACER_SHOW)
    self->shown_at[self->n_shown++ % HS_PACER_HISTORY] = now;
  return verdict;
}

double
hs_pacer_achieved (const HsPacer *self, HsRational rate, int64_t now)
{
  if (self->n_shown == 0)
    return -1;

  const double period = period_of (rate);
  const int64_t last = self->shown_at[(self->n_shown - 1) % HS_PACER_HISTORY];
  int64_t first = last;
  uint64_t count = 0;

  while (count + 1 < MIN (self->n_shown, HS_PACER_HISTORY)
         && (now - first < AVERAGED || count == 0))
    first = self->shown_at[(self->n_shown - 1 - ++count) % HS_PACER_HISTORY];

  /* A stall counts from the moment that the next frame is overdue. */
  const double span = (double) (last - first) + MAX ((double) (now - last) - 2 * period, 0);
  return span >= G_USEC_PER_SEC / 2.0 ? (double) count * G_USEC_PER_SEC / span : -1;
}
