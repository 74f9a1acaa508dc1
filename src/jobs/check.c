#include "jobs/check.h"

#include "base/workers.h"
#include "clip/reel.h"
#include "jobs/check-reel.h"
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
  const HsReelCheck *reel; /* or NULL */
  void (*tick) (const HsProgress *progress);
} SpanJob;

static HsVerdict *
check_in_span (uint64_t index, void *data, GError **error)
{
  const SpanJob *job = data;
  GCancellable *cancellable = job->progress->cancellable;
  const uint32_t frame = job->begin + (uint32_t) index;
  g_autofree char *path = job->reel != NULL ? hs_reel_frame_path (job->reel->path, frame)
                                            : hs_clip_path (job->result->clip, frame);
  g_autoptr (GError) cause = NULL;

  while (job->hold != NULL && *job->hold && !g_cancellable_is_cancelled (cancellable))
    g_usleep (HOLD_POLL);

  HsVerdict *verdict =
      job->reel != NULL ? hs_reel_check_frame (job->reel, frame, HS_CHECK_ALL, cancellable, &cause)
                        : hs_verdict_new (path, HS_CHECK_ALL, cancellable, &cause);
  return verdict != NULL ? verdict : hs_verdict_new_unreadable (path, cause);
}

static gboolean
take_in_span (uint64_t index, HsVerdict *verdict, const GError *error, void *data)
{
  const SpanJob *job = data;
  const uint32_t frame = job->begin + (uint32_t) index;

  hs_clip_check_add (
      job->result, job->reel != NULL ? frame : hs_clip_number (job->result->clip, frame), verdict);
  job->progress->done++;
  if (job->tick != NULL)
    job->tick (job->progress);
  return !g_cancellable_is_cancelled (job->progress->cancellable);
}

HsClipCheck *
hs_check_reel (const HsReelRun *run, GError **error)
{
  GCancellable *cancellable = run->progress->cancellable;
  g_autoptr (HsReelCheck) reel =
      hs_reel_check_new (hs_clip_mxf_path (run->clip), HS_CHECK_ALL, cancellable, error);

  if (reel == NULL)
    return NULL;

  /* A wrong index may list more frames than the essence has, or fewer. */
  const uint32_t count = reel->mxf->n_frames;
  const uint32_t end =
      run->last >= hs_clip_last (run->clip) ? count : (uint32_t) CLAMP (run->last + 1, 1, count);
  const uint32_t begin = (uint32_t) CLAMP (run->first, 0, end - 1);
  g_autoptr (HsClipCheck) result = hs_clip_check_new (run->clip);
  SpanJob job = { result, begin, run->progress, run->hold, reel, run->tick };

  result->file_findings = g_ptr_array_ref (reel->findings);
  result->whole_file = end - begin == count;
  hs_check_run (&(HsCheckRun){ end - begin, check_in_span, take_in_span, &job, run->low_priority });
  hs_clip_check_finish (result);
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL
                                                                   : g_steal_pointer (&result);
}

static HsClipCheck *
check_span (const HsSpan *span, HsProgress *progress, const atomic_bool *hold)
{
  HsClipCheck *of_reel =
      hs_clip_mxf_path (span->clip) != NULL ? hs_check_reel (
          &(HsReelRun){ span->clip, span->first, span->last, progress, NULL, hold, TRUE }, NULL)
                                            : NULL;

  if (of_reel != NULL)
    return of_reel;

  /* The frames of an MXF file that cannot be read each say why. */
  SpanJob job = { hs_clip_check_new (span->clip), 0, progress, hold };
  uint32_t end;

  hs_span_indices (span, &job.begin, &end);
  hs_check_run (&(HsCheckRun){ end - job.begin, check_in_span, take_in_span, &job, TRUE });
  hs_clip_check_finish (job.result);
  return job.result;
}

GPtrArray *
hs_check_spans (const GArray *spans, HsProgress *progress, const atomic_bool *hold, GError **error)
{
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_check_free);

  hs_progress_begin (progress, _ ("Checking"), hs_spans_count (spans));
  for (guint i = 0; i < spans->len; i++)
    {
      g_ptr_array_add (results, check_span (&g_array_index (spans, HsSpan, i), progress, hold));
      if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
        return NULL;
    }
  return g_steal_pointer (&results);
}
