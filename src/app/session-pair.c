#include "app/session-private.h"
#include "clip/partner.h"

/* The inputs and results of either of the two slow steps. */
typedef struct
{
  HsClip *clips[2];
  HsDocument *document;
  GPtrArray *listed;
  HsTimedClip timed[2];
  char *partner;
  HsEye eye;
} Job;

static void
job_free (void *data)
{
  Job *job = data;

  g_clear_pointer (&job->clips[0], hs_clip_unref);
  g_clear_pointer (&job->clips[1], hs_clip_unref);
  g_clear_pointer (&job->document, hs_document_unref);
  g_clear_pointer (&job->listed, g_ptr_array_unref);
  g_free (job->partner);
  g_free (job);
}

static void
cancel_job (HsSession *self)
{
  g_cancellable_cancel (self->pairing);
  g_clear_object (&self->pairing);
}

/* The task does not hold the session, which cancels it when it stops. */
static void
start_job (HsSession *self, const Job *job, GTaskThreadFunc run, GAsyncReadyCallback done)
{
  cancel_job (self);
  self->pairing = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (NULL, self->pairing, done, self);
  g_task_set_task_data (task, g_memdup2 (job, sizeof *job), job_free);
  g_task_run_in_thread (task, run);
}

/* NULL if it was cancelled. */
static const Job *
finish_job (GAsyncResult *result)
{
  return g_task_propagate_boolean (G_TASK (result), NULL) ? g_task_get_task_data (G_TASK (result))
                                                          : NULL;
}

const HsOtherClip *
hs_session_other (HsSession *self)
{
  return &self->other;
}

static void
take_effect (HsSession *self)
{
  hs_session_share_memory (self);
  hs_session_jump (self, self->wanted);
  hs_session_emit (self, HS_SIGNAL_PAIRED, NULL);
  hs_session_emit (self, HS_SIGNAL_CHANGED, NULL);
}

static void
run_lineup (GTask *task, void *unused, void *data, GCancellable *cancellable)
{
  Job *job = data;

  for (size_t i = 0; i < G_N_ELEMENTS (job->clips); i++)
    job->timed[i] = hs_timed_clip_read (job->clips[i]);
  g_task_return_boolean (task, TRUE);
}

static void
on_lined_up (GObject *unused, GAsyncResult *result, void *data)
{
  const Job *job = finish_job (result);
  HsSession *self = data;

  if (job == NULL)
    return;
  self->other.lineup = hs_lineup_new (&job->timed[0], &job->timed[1], self->other.rule);
  self->other.lined_up = TRUE;
  take_effect (self);
}

static void
line_up (HsSession *self)
{
  self->other.lined_up = FALSE;
  g_clear_pointer (&self->other_loaded, hs_loaded_unref);
  cancel_job (self);
  if (self->listing.clip != NULL && self->other.clip != NULL)
    start_job (self, &(Job){ { hs_clip_ref (self->listing.clip), hs_clip_ref (self->other.clip) } },
               run_lineup, on_lined_up);
}

static void
hold_other_clip (HsSession *self, const HsClip *clip)
{
  G_GNUC_UNUSED g_autoptr (HsClip) old = self->other.clip;

  if (self->other_cache == NULL)
    {
      self->other_cache = hs_cache_new (hs_session_on_cache_changed, self);
      hs_cache_set_choice (self->other_cache, hs_session_choice (self));
    }
  self->other.clip = hs_clip_ref (clip);
  hs_cache_set_clip (self->other_cache, clip, NULL);
}

static void
set_other_clip (HsSession *self, const HsClip *clip)
{
  const gboolean is_new = self->other.clip == NULL;

  hold_other_clip (self, clip);
  if (is_new)
    line_up (self);
  if (self->speed == 0)
    take_effect (self);
}

void
hs_session_follow_other (HsSession *self, const HsWatchReport *report)
{
  int64_t number;

  for (guint i = 0; i < report->clips->len; i++)
    {
      const HsClip *clip = report->clips->pdata[i];
      if (self->other.clip != NULL
              ? clip != self->other.clip && hs_clip_is_same (clip, self->other.clip)
              : report->start != NULL && hs_clip_find_path (clip, report->start, NULL))
        {
          set_other_clip (self, clip);
          break;
        }
    }
  for (guint i = 0; self->other.clip != NULL && i < report->rewritten->len; i++)
    if (g_strcmp0 (hs_clip_mxf_path (self->other.clip), report->rewritten->pdata[i]) == 0)
      hs_cache_forget_all (self->other_cache);
    else if (hs_clip_find_path (self->other.clip, report->rewritten->pdata[i], &number))
      hs_cache_forget (self->other_cache, number);
}

static void
on_other_report (const HsWatchReport *report, void *data)
{
  HsSession *self = data;
  const gboolean was_fine = self->other.trouble == NULL;

  g_free (self->other.trouble);
  self->other.trouble = report->trouble != NULL ? g_strdup (report->trouble->message) : NULL;
  hs_session_follow_other (self, report);
  if (was_fine && report->trouble != NULL)
    {
      hs_session_play (self, 0);
      hs_session_note (self, self->other.trouble);
    }
  hs_session_emit (self, HS_SIGNAL_PAIRED, NULL);
}

void
hs_session_drop_other (HsSession *self)
{
  cancel_job (self);
  g_clear_pointer (&self->other_watch, hs_watch_free);
  g_clear_pointer (&self->other_cache, hs_cache_free);
  g_clear_pointer (&self->other_loaded, hs_loaded_unref);
  g_clear_pointer (&self->other.clip, hs_clip_unref);
  g_free (self->other.trouble);
  self->other = (HsOtherClip){ HS_PAIR_NONE };
  hs_session_share_memory (self);
}

void
hs_session_unpair (HsSession *self)
{
  hs_session_drop_other (self);
  self->sought_partner = TRUE;
  take_effect (self);
}

static void
begin_pair (HsSession *self, HsPairKind kind, HsEye main)
{
  hs_session_drop_other (self);
  self->sought_partner = TRUE;
  self->other = (HsOtherClip){ kind, main };
}

void
hs_session_pair_with_path (HsSession *self, const char *path, HsPairKind kind, HsEye main)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_add (arguments, g_strdup (path));
  begin_pair (self, kind, main);
  self->other_watch = hs_watch_new (arguments, on_other_report, self);
  take_effect (self);
}

void
hs_session_pair_with_clip (HsSession *self, const HsClip *clip, HsPairKind kind, HsEye main)
{
  g_autoptr (HsClip) kept = hs_clip_ref (clip);

  begin_pair (self, kind, main);
  set_other_clip (self, kept);
  take_effect (self);
}

void
hs_session_set_pair_kind (HsSession *self, HsPairKind kind, HsEye main)
{
  if (self->other.kind == HS_PAIR_NONE)
    return;
  self->other.kind = kind;
  self->other.main = main;
  take_effect (self);
}

void
hs_session_set_lineup (HsSession *self, HsLineupRule rule)
{
  self->other.rule = rule;
  line_up (self);
  take_effect (self);
}

void
hs_session_set_slip (HsSession *self, int32_t slip)
{
  self->other.slip = slip;
  take_effect (self);
}

/* Going to the other eye keeps the pair, which its names might not bring together again. */
static void
leave_eyes (HsSession *self, const HsClip *previous)
{
  const HsOtherClip old = self->other;
  const gboolean crossed = previous != NULL && old.clip != NULL && self->listing.clip != NULL
                           && hs_clip_is_same (old.clip, self->listing.clip);

  hs_session_drop_other (self);
  if (!crossed)
    return;
  hs_session_emit (self, HS_SIGNAL_PAIRED, NULL);
  self->other = (HsOtherClip){ HS_PAIR_EYES, (HsEye) !old.main, .found = TRUE, .rule = old.rule,
                               .slip = -old.slip };
  hold_other_clip (self, previous);
}

/* A reference stays while the user goes through the clips, though not its slip against one of them;
 * an eye belongs to its own. */
void
hs_session_pair_new_clip (HsSession *self, const HsClip *previous, gboolean is_first)
{
  self->sought_partner = FALSE;
  if (self->other.kind == HS_PAIR_EYES && !is_first)
    leave_eyes (self, previous);
  else if (!is_first)
    self->other.slip = 0;
  line_up (self);
  hs_session_emit (self, HS_SIGNAL_PAIRED, NULL);
}

static void
run_search (GTask *task, void *unused, void *data, GCancellable *cancellable)
{
  Job *job = data;

  job->partner =
      hs_partner_find (job->clips[0], job->document, job->listed, &job->eye, cancellable);
  g_task_return_boolean (task, TRUE);
}

static void
on_searched (GObject *unused, GAsyncResult *result, void *data)
{
  const Job *job = finish_job (result);

  HsSession *self = data;

  if (job == NULL || job->partner == NULL)
    return;
  hs_session_pair_with_path (self, job->partner, HS_PAIR_EYES, job->eye);
  self->other.found = TRUE;
  hs_session_emit (self, HS_SIGNAL_PAIRED, NULL);
}

void
hs_session_seek_partner (HsSession *self)
{
  if (self->sought_partner || self->other.kind != HS_PAIR_NONE || !self->has_start
      || self->listing.searching || self->shown.document == NULL)
    return;
  self->sought_partner = TRUE;
  start_job (self,
             &(Job){ { hs_clip_ref (self->listing.clip) },
                     hs_document_ref (self->shown.document),
                     g_ptr_array_ref (self->listing.clips) },
             run_search, on_searched);
}

gboolean
hs_session_other_stands_still (HsSession *self)
{
  return self->other.clip != NULL && hs_clip_length (self->other.clip) == 1
         && (self->other.kind == HS_PAIR_CLIPS || hs_clip_length (self->listing.clip) == 1);
}

int64_t
hs_session_other_number (HsSession *self, int64_t number)
{
  const HsOtherClip *other = &self->other;

  return hs_session_other_stands_still (self) ? hs_clip_first (other->clip)
                                              : number + other->lineup.offset + other->slip;
}

gboolean
hs_session_get_other (HsSession *self, int64_t position, HsLoaded **loaded)
{
  const int64_t number = hs_session_source_of (self, position);

  *loaded = NULL;
  if (!self->other.lined_up
      || !hs_clip_has (self->other.clip, hs_session_other_number (self, number)))
    return TRUE;
  *loaded = hs_cache_get (self->other_cache, hs_session_other_number (self, number));

  /* The partner of a frame that is held in a gap is not read ahead. */
  if (*loaded == NULL && number != position && self->other_loaded != NULL
      && self->other.number == hs_session_other_number (self, number))
    *loaded = hs_loaded_ref (self->other_loaded);
  return *loaded != NULL || number != position;
}

void
hs_session_aim_other (HsSession *self, HsAim aim, gboolean seek)
{
  if (!self->other.lined_up)
    return;
  aim.course.in = hs_session_other_number (self, aim.course.in);
  aim.course.out = hs_session_other_number (self, aim.course.out);
  aim.number = hs_session_other_number (self, aim.number);
  aim.load_from = hs_session_other_number (self, aim.load_from);
  hs_cache_aim (self->other_cache, aim, seek);
}

int32_t
hs_session_stereo_layer (HsSession *self)
{
  if (self->shown.document == NULL)
    return -1;

  const GPtrArray *layers = hs_document_layers (self->shown.document);
  if (hs_session_layer (self)->stereo)
    return (int32_t) self->shown.layer;
  for (guint i = 0; i < layers->len; i++)
    if (((const HsLayer *) layers->pdata[i])->stereo)
      return (int32_t) i;
  return -1;
}

static HsSide
shown_side (HsSession *self, HsEye eye)
{
  const HsShown *shown = &self->shown;
  HsSide side = hs_side_new (shown->document, shown->layer, shown->pictures, eye);

  if (side.document != NULL && (!shown->for_export || hs_document_mxf (side.document) != NULL))
    side.attributes = hs_session_attributes (self, side.part);
  return side;
}

HsPair
hs_session_pair (HsSession *self, HsEye eye)
{
  const HsLayer *layer = hs_session_layer (self);
  const HsLoaded *loaded = self->other_loaded;
  const HsEye main = self->other.main;
  HsPair pair = { self->other.kind, .main = main };

  if (pair.kind == HS_PAIR_NONE)
    {
      const gboolean stereo = layer != NULL && layer->stereo;
      return (HsPair){ stereo ? HS_PAIR_EYES : HS_PAIR_NONE,
                       { shown_side (self, HS_EYE_LEFT), shown_side (self, HS_EYE_RIGHT) },
                       TRUE,
                       stereo && layer->views[HS_EYE_RIGHT].part == self->shown.part
                           ? HS_EYE_RIGHT
                           : HS_EYE_LEFT };
    }
  pair.sides[main] = shown_side (self, pair.kind == HS_PAIR_EYES ? main : eye);
  if (loaded != NULL)
    pair.sides[!main] = hs_side_new (loaded->document, loaded->layer, loaded->pictures,
                                     pair.kind == HS_PAIR_EYES ? (HsEye) !main : eye);
  return pair;
}

/* Damage that still left a picture, or NULL. */
static char *
describe_damage (const HsLoaded *loaded)
{
  const char *damage = hs_document_evident_damage (loaded->document);

  for (HsEye eye = 0; eye < HS_N_EYES && damage == NULL && loaded->pictures != NULL; eye++)
    if (loaded->pictures->eyes[eye] != NULL)
      damage = loaded->pictures->eyes[eye]->frame->damage;
  if (damage == NULL)
    damage = hs_document_container_damage (loaded->document);
  if (damage == NULL)
    return NULL;

  g_autofree char *name = hs_text_from_basename (hs_document_path (loaded->document));
  return g_strdup_printf (_ ("The other clip’s %s is damaged: %s"), name, damage);
}

char *
hs_session_pair_warning (HsSession *self)
{
  const HsOtherClip *other = &self->other;
  const HsLoaded *loaded = self->other_loaded;
  int64_t distance;

  if (other->trouble != NULL)
    return g_strdup (other->trouble);
  if (loaded == NULL)
    return NULL;
  if (loaded->error != NULL)
    return g_strdup_printf (_ ("The other clip’s frame cannot be shown: %s"),
                            loaded->error->message);

  char *damage = describe_damage (loaded);
  if (damage != NULL)
    return damage;
  if (g_strcmp0 (hs_document_path (loaded->document), self->shown.path) == 0)
    return g_strdup (_ ("Both sides are the same file."));

  const HsTiming own = self->shown.document != NULL && other->lineup.rule == HS_LINEUP_TIMECODE
                           ? hs_timing_new (self->shown.document, NULL)
                           : (HsTiming){ 0 };
  const HsTiming theirs = own.has_timecode ? hs_timing_new (loaded->document, NULL) : own;
  const gboolean drifted = hs_clip_length (other->clip) > 1
                           && hs_timing_difference (&own, &theirs, &distance)
                           && distance != other->slip;
  return drifted
             ? g_strdup (_ ("The two timecodes do not agree here: one of the clips has a break."))
             : NULL;
}
