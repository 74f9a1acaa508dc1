#include "jobs/check.h"

#include "base/workers.h"
#include "jobs/span.h"

#define MAX_WAITING (2 * HS_MAX_WORKERS) /* verdicts that are ahead of a slow one */
#define HOLD_POLL (50 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  HsVerdict *verdict;
  GError *error;
} Result;

typedef struct
{
  const HsCheckRun *run;
  GMutex lock;
  GCond room;
  uint64_t n_started;
  uint64_t n_taken;
  gboolean stopped;
  Result waiting[MAX_WAITING];
} Line;

static void
hand_over (Line *line)
{
  for (Result *next; next = &line->waiting[line->n_taken % MAX_WAITING],
                     next->verdict != NULL || next->error != NULL;
       line->n_taken++)
    {
      line->stopped =
          line->stopped
          || !line->run->take (line->n_taken, next->verdict, next->error, line->run->data);
      g_clear_pointer (&next->verdict, hs_verdict_free);
      g_clear_error (&next->error);
    }
  g_cond_broadcast (&line->room);
}

static void *
work (void *data)
{
  Line *line = data;
  const HsCheckRun *run = line->run;

  if (run->low_priority)
    hs_workers_lower_priority ();
  hs_workers_set_alone (run->low_priority || run->count > 1);
  g_mutex_lock (&line->lock);
  while (!line->stopped && line->n_started < run->count)
    if (line->n_started - line->n_taken == MAX_WAITING)
      g_cond_wait (&line->room, &line->lock);
    else
      {
        const uint64_t index = line->n_started++;
        Result result = { NULL };

        g_mutex_unlock (&line->lock);
        result.verdict = run->check (index, run->data, &result.error);
        g_mutex_lock (&line->lock);
        line->waiting[index % MAX_WAITING] = result;
        hand_over (line);
      }
  g_mutex_unlock (&line->lock);
  return NULL;
}

/* The threads are its own, because a priority cannot be raised again. */
void
hs_check_run (const HsCheckRun *run)
{
  const size_t n_threads = MIN (run->count, hs_workers_count ());
  GThread *threads[HS_MAX_WORKERS];
  Line line = { run };

  g_mutex_init (&line.lock);
  g_cond_init (&line.room);
  for (size_t i = 0; i < n_threads; i++)
    threads[i] = g_thread_new ("check", work, &line);
  for (size_t i = 0; i < n_threads; i++)
    g_thread_join (threads[i]);
  g_mutex_clear (&line.lock);
  g_cond_clear (&line.room);
}

typedef struct
{
  HsClipCheck *result;
  uint32_t begin;
  HsProgress *progress;
  const atomic_bool *hold;
} SpanJob;

static HsVerdict *
check_in_span (uint64_t index, void *data, GError **error)
{
  const SpanJob *job = data;
  GCancellable *cancellable = job->progress->cancellable;
  g_autofree char *path = hs_clip_path (job->result->clip, job->begin + (uint32_t) index);
  g_autoptr (GError) cause = NULL;

  while (job->hold != NULL && *job->hold && !g_cancellable_is_cancelled (cancellable))
    g_usleep (HOLD_POLL);

  HsVerdict *verdict = hs_verdict_new (path, HS_CHECK_ALL, cancellable, &cause);
  return verdict != NULL ? verdict : hs_verdict_new_unreadable (path, cause);
}

static gboolean
take_in_span (uint64_t index, HsVerdict *verdict, const GError *error, void *data)
{
  const SpanJob *job = data;

  hs_clip_check_add (job->result, hs_clip_number (job->result->clip, job->begin + (uint32_t) index),
                     verdict);
  job->progress->done++;
  return !g_cancellable_is_cancelled (job->progress->cancellable);
}

GPtrArray *
hs_check_spans (const GArray *spans, HsProgress *progress, const atomic_bool *hold, GError **error)
{
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_check_free);

  hs_progress_begin (progress, _ ("Checking"), hs_spans_count (spans));
  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      SpanJob job = { hs_clip_check_new (span->clip), 0, progress, hold };
      uint32_t end;

      g_ptr_array_add (results, job.result);
      hs_span_indices (span, &job.begin, &end);
      hs_check_run (&(HsCheckRun){ end - job.begin, check_in_span, take_in_span, &job, TRUE });
      hs_clip_check_finish (job.result);
      if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
        return NULL;
    }
  return g_steal_pointer (&results);
}
