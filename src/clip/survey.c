#include "clip/survey.h"

#include "base/news.h"
#include "base/workers.h"
#include "clip/survey-reading.h"
#include "clip/survey-table.h"
#include "clip/timing.h"

#include <pthread.h>

#define TABLE_BUDGET ((size_t) 128 << 20)
#define NEWS_INTERVAL (200 * G_TIME_SPAN_MILLISECOND)
#define SLOW_INTERVAL (25 * G_TIME_SPAN_MILLISECOND)
#define RECHECK_INTERVAL (500 * G_TIME_SPAN_MILLISECOND)
#define RECHECKS_AT_ONCE 32
#define COARSE_BITS 8 /* 256 frames spread over the clip come first */
#define NEVER INT64_MAX

typedef enum
{
  WAITING,
  READING,
  READ,
} State;

/* What was found stays until the frame has been read again, so that marks do not flicker. */
typedef struct
{
  uint64_t stamp;
  uint32_t label;
  int16_t phase;
  uint8_t state;
  uint8_t damaged;
} Frame;

/* The thread frees it. Everything below the lock is under it, and the thread uses the clip only
 * while it holds the lock. */
struct HsSurvey
{
  HsSurveyFunc changed;
  void *data;

  pthread_mutex_t lock;
  pthread_cond_t wake;
  GSource *news; /* NULL once the owner has let go */
  gboolean has_news;
  int64_t last_news;
  gboolean slow;

  HsClip *clip;
  uint64_t sequence; /* counts clips that are not the same as the one before */
  Frame *frames;
  uint32_t length;
  uint32_t n_read;
  uint32_t n_damaged;
  HsSurveyTable *table;

  GArray *urgent; /* of int64_t: numbers to read before the rest */
  uint32_t step;  /* how far the order of reading has come */
  uint32_t next_recheck;
};

static void
announce (HsSurvey *self)
{
  if (self->news != NULL && !self->has_news)
    g_source_set_ready_time (self->news, self->last_news + NEWS_INTERVAL);
  self->has_news = TRUE;
}

static gboolean
find_index (const HsSurvey *self, int64_t number, uint32_t *index)
{
  *index = self->clip != NULL ? hs_clip_search (self->clip, number) : 0;
  return *index < self->length && hs_clip_number (self->clip, *index) == number;
}

static void
read_again (HsSurvey *self, int64_t number)
{
  uint32_t index;

  if (!find_index (self, number, &index) || self->frames[index].state == WAITING)
    return;
  self->n_read -= self->frames[index].state == READ;
  self->frames[index].state = WAITING;
  g_array_append_val (self->urgent, number);
}

/* The first frame, the last, the middle, the quarters and so on; then all of them in order, which
 * is kinder to a disk. */
static uint32_t
index_at_step (uint32_t step, uint32_t length)
{
  uint64_t reversed = 0;

  if (step > 1u << COARSE_BITS)
    return step - (1u << COARSE_BITS) - 1;
  if (step <= 1)
    return step * (length - 1);
  for (uint32_t bit = 0; bit < COARSE_BITS; bit++)
    reversed = reversed << 1 | ((step - 1) >> bit & 1);
  return (uint32_t) (reversed * length >> COARSE_BITS);
}

static gboolean
choose_frame (HsSurvey *self, uint32_t *index)
{
  while (self->urgent->len > 0)
    {
      const int64_t number = g_array_index (self->urgent, int64_t, self->urgent->len - 1);

      g_array_set_size (self->urgent, self->urgent->len - 1);
      if (find_index (self, number, index) && self->frames[*index].state == WAITING)
        return TRUE;
    }
  while (self->n_read < self->length && self->step <= (1u << COARSE_BITS) + self->length)
    {
      *index = index_at_step (self->step++, self->length);
      if (self->frames[*index].state == WAITING)
        return TRUE;
    }
  return FALSE;
}

/* Lets go of the lock while it reads. */
static void
survey_frame (HsSurvey *self, uint32_t index)
{
  const uint64_t sequence = self->sequence;
  const int64_t number = hs_clip_number (self->clip, index);
  g_autofree char *path = hs_clip_path (self->clip, index);

  self->frames[index].state = READING;
  pthread_mutex_unlock (&self->lock);
  HsSurveyReading reading = hs_survey_read (path);
  pthread_mutex_lock (&self->lock);

  if (sequence == self->sequence && find_index (self, number, &index)
      && self->frames[index].state == READING)
    {
      self->n_damaged = self->n_damaged - self->frames[index].damaged + reading.damaged;
      self->n_read++;
      self->frames[index] =
          (Frame){ reading.stamp, reading.label, reading.phase, READ, reading.damaged };
      hs_survey_table_set_row (self->table, index, reading.entries);
      announce (self);
    }
  hs_survey_reading_clear (&reading);
}

/* Looks whether some damaged frames have changed, and lets go of the lock for each. It goes on for
 * as long as they have, as when a card is put back. */
static void
recheck_damaged (HsSurvey *self)
{
  uint32_t unchanged = 0;

  for (uint32_t seen = 0; seen < self->length && unchanged < RECHECKS_AT_ONCE; seen++)
    {
      const uint32_t index = self->next_recheck % self->length;
      const Frame frame = self->frames[index];

      self->next_recheck = index + 1;
      if (!frame.damaged || frame.state != READ)
        continue;

      const uint64_t sequence = self->sequence;
      const int64_t number = hs_clip_number (self->clip, index);
      g_autofree char *path = hs_clip_path (self->clip, index);

      pthread_mutex_unlock (&self->lock);
      const gboolean changed = hs_survey_stamp (path) != frame.stamp;
      pthread_mutex_lock (&self->lock);
      if (sequence != self->sequence)
        return;
      if (changed)
        read_again (self, number);
      else
        unchanged++;
    }
}

static void
wait_until (HsSurvey *self, int64_t time)
{
  const struct timespec deadline = { time / G_USEC_PER_SEC, time % G_USEC_PER_SEC * 1000 };

  if (time == NEVER)
    pthread_cond_wait (&self->wake, &self->lock);
  else
    pthread_cond_timedwait (&self->wake, &self->lock, &deadline);
}

static void *
run (void *data)
{
  HsSurvey *self = data;
  int64_t last_read = 0;
  int64_t last_recheck = 0;
  uint32_t index;

  hs_workers_lower_priority ();
  hs_workers_set_alone (TRUE);
  pthread_mutex_lock (&self->lock);
  while (self->news != NULL)
    {
      const int64_t now = g_get_monotonic_time ();
      const int64_t recheck = self->n_damaged > 0 ? last_recheck + RECHECK_INTERVAL : NEVER;

      if (self->slow && now < last_read + SLOW_INTERVAL)
        wait_until (self, last_read + SLOW_INTERVAL);
      else if (now >= recheck)
        {
          recheck_damaged (self);
          last_recheck = g_get_monotonic_time ();
        }
      else if (choose_frame (self, &index))
        {
          survey_frame (self, index);
          last_read = g_get_monotonic_time ();
        }
      else
        wait_until (self, recheck);
    }
  pthread_mutex_unlock (&self->lock);

  hs_survey_table_free (self->table);
  g_array_unref (self->urgent);
  pthread_cond_destroy (&self->wake);
  pthread_mutex_destroy (&self->lock);
  g_free (self);
  return NULL;
}

static void
deliver_news (void *data)
{
  HsSurvey *self = data;

  pthread_mutex_lock (&self->lock);
  self->has_news = FALSE;
  self->last_news = g_get_monotonic_time ();
  pthread_mutex_unlock (&self->lock);
  if (self->changed != NULL)
    self->changed (self->data);
}

HsSurvey *
hs_survey_new (HsSurveyFunc changed, void *data)
{
  HsSurvey *self = g_new0 (HsSurvey, 1);
  pthread_condattr_t monotonic;

  self->changed = changed;
  self->data = data;
  self->table = hs_survey_table_new (TABLE_BUDGET);
  self->urgent = g_array_new (FALSE, FALSE, sizeof (int64_t));
  pthread_mutex_init (&self->lock, NULL);
  pthread_condattr_init (&monotonic);
  pthread_condattr_setclock (&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init (&self->wake, &monotonic);
  pthread_condattr_destroy (&monotonic);

  self->news = hs_news_new (deliver_news, self);
  g_thread_unref (g_thread_new ("survey", run, self));
  return self;
}

static void
drop_clip (HsSurvey *self)
{
  g_clear_pointer (&self->clip, hs_clip_unref);
  g_clear_pointer (&self->frames, g_free);
  hs_survey_table_free (self->table);
  self->table = hs_survey_table_new (TABLE_BUDGET);
  g_array_set_size (self->urgent, 0);
  self->sequence++;
  self->length = 0;
  self->n_read = 0;
  self->n_damaged = 0;
}

void
hs_survey_free (HsSurvey *self)
{
  if (self == NULL)
    return;
  pthread_mutex_lock (&self->lock);
  drop_clip (self);
  g_source_destroy (self->news);
  g_clear_pointer (&self->news, g_source_unref);
  pthread_cond_signal (&self->wake);
  pthread_mutex_unlock (&self->lock);
}

/* Keeps what is known of the frames that both listings have. */
static void
take_listing (HsSurvey *self, const HsClip *clip)
{
  const uint32_t length = hs_clip_length (clip);
  g_autofree uint32_t *sources = g_new (uint32_t, length);
  g_autofree Frame *old = self->frames;
  g_autoptr (HsClip) old_clip = self->clip;

  self->frames = g_new (Frame, length);
  self->n_read = 0;
  self->n_damaged = 0;
  for (uint32_t index = 0, source = 0; index < length; index++)
    {
      const int64_t number = hs_clip_number (clip, index);

      while (source < self->length && hs_clip_number (old_clip, source) < number)
        source++;
      const gboolean kept = source < self->length && hs_clip_number (old_clip, source) == number;
      sources[index] = kept ? source : HS_SURVEY_NO_ROW;
      self->frames[index] = kept ? old[source] : (Frame){ .label = HS_SURVEY_NO_LABEL };
      self->n_read += self->frames[index].state == READ;
      self->n_damaged += self->frames[index].damaged;
    }
  hs_survey_table_rearrange (self->table, sources, length);
  self->clip = hs_clip_ref (clip);
  self->length = length;
  self->step = 0;
}

void
hs_survey_set_clip (HsSurvey *self, const HsClip *clip)
{
  pthread_mutex_lock (&self->lock);
  if (clip != self->clip)
    {
      /* A lone file may get another number once it has neighbours. */
      if (clip == NULL || self->length <= 1 || !hs_clip_is_same (clip, self->clip))
        drop_clip (self);
      if (clip != NULL)
        take_listing (self, clip);
      announce (self);
      pthread_cond_signal (&self->wake);
    }
  pthread_mutex_unlock (&self->lock);
}

void
hs_survey_forget (HsSurvey *self, int64_t number)
{
  pthread_mutex_lock (&self->lock);
  read_again (self, number);
  pthread_cond_signal (&self->wake);
  pthread_mutex_unlock (&self->lock);
}

void
hs_survey_set_slow (HsSurvey *self, gboolean slow)
{
  pthread_mutex_lock (&self->lock);
  if (self->slow && !slow)
    pthread_cond_signal (&self->wake);
  self->slow = slow;
  pthread_mutex_unlock (&self->lock);
}

uint32_t
hs_survey_progress (HsSurvey *self)
{
  pthread_mutex_lock (&self->lock);
  const uint32_t n_read = self->n_read;
  pthread_mutex_unlock (&self->lock);
  return n_read;
}

gboolean
hs_survey_varies (HsSurvey *self, uint32_t part, const char *name)
{
  pthread_mutex_lock (&self->lock);
  const gboolean varies = hs_survey_table_varies (self->table, part, name);
  pthread_mutex_unlock (&self->lock);
  return varies;
}

GArray *
hs_survey_damaged (HsSurvey *self)
{
  GArray *numbers = g_array_new (FALSE, FALSE, sizeof (int64_t));

  pthread_mutex_lock (&self->lock);
  for (uint32_t index = 0; numbers->len < self->n_damaged; index++)
    if (self->frames[index].damaged)
      g_array_append_vals (numbers, &(int64_t){ hs_clip_number (self->clip, index) }, 1);
  pthread_mutex_unlock (&self->lock);
  return numbers;
}

GArray *
hs_survey_series (HsSurvey *self, uint32_t part, const char *name)
{
  pthread_mutex_lock (&self->lock);
  GArray *series = hs_survey_table_series (self->table, part, name);
  pthread_mutex_unlock (&self->lock);
  return series;
}

/* Where headers do not tell their place under a label, the frames before them do. */
static gboolean
has_phase (const HsSurvey *self, uint32_t index, int32_t phase)
{
  const Frame *frame = &self->frames[index];
  uint32_t first;

  if (phase < 0 || frame->phase >= 0)
    return phase < 0 || frame->phase == phase;
  return find_index (self, hs_clip_number (self->clip, index) - phase, &first)
         && self->frames[first].label == frame->label;
}

gboolean
hs_survey_find_timecode (HsSurvey *self, const char *typed, int64_t *number)
{
  gboolean found = FALSE;
  HsTime time;
  int32_t phase;

  if (!hs_timing_read_typed (typed, &time, &phase, NULL))
    return FALSE;

  const uint32_t label = hs_survey_label (time);
  pthread_mutex_lock (&self->lock);
  for (uint32_t index = 0; !found && index < self->length; index++)
    if (self->frames[index].label == label && has_phase (self, index, phase))
      {
        *number = hs_clip_number (self->clip, index);
        found = TRUE;
      }
  pthread_mutex_unlock (&self->lock);
  return found;
}
