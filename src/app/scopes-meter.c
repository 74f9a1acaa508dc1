#include "app/scopes-meter.h"

#include "app/scene.h"
#include "app/scopes-display.h"
#include "base/workers.h"

/* Pixels in a sample, for both sides together. */
#define SAMPLE_SIZE 65536

/* This outlasts the gap between the repeats of a key. */
#define SETTLE_MILLISECONDS 150

/* All that a reading depends on. A copy holds its pictures and its look. */
typedef struct
{
  HsScopeChoice choice;
  HsScopeScale scale;
  gboolean data;
  int32_t width, height, line;
  size_t n_sides;
  HsPane panes[HS_N_EYES]; /* of the transform, only the way to the screen's right */
  char titles[HS_N_EYES][sizeof ((HsScopesSide *) NULL)->title];
  HsAppearance appearance; /* nothing of it counts for stops */
} Question;

typedef enum
{
  ANSWERED_NOT,
  ANSWERED_BY_SAMPLE,
  ANSWERED_FULLY,
} Answered;

typedef struct
{
  HsScopesMeter *meter;
  Question question;
  gboolean every_pixel;
  GCancellable *cancellable;
  GThread *thread;
  HsScopesReading reading;
} Job;

struct HsScopesMeter
{
  HsSession *session;
  HsViewOptions *options;
  void (*on_reading) (void *data);
  void *data;

  int32_t width, height, line;
  Question question;
  Answered answered;
  guint settling;
  Job *running; /* one at a time */
  HsScopesReading reading;
};

static Question
question_copy (const Question *self)
{
  for (size_t i = 0; i < self->n_sides; i++)
    if (self->panes[i].picture != NULL)
      hs_picture_ref (self->panes[i].picture);
  hs_look_ref (self->appearance.look);
  return *self;
}

static void
question_clear (Question *self)
{
  for (size_t i = 0; i < self->n_sides; i++)
    if (self->panes[i].picture != NULL)
      hs_picture_unref ((HsPicture *) self->panes[i].picture);
  hs_look_unref ((HsLook *) self->appearance.look);
  *self = (Question){ 0 };
}

static gboolean
is_same_question (const Question *a, const Question *b)
{
#define SAME(member) (a->member == b->member)
  if (!(SAME (choice) && SAME (scale) && SAME (data) && SAME (width) && SAME (height) && SAME (line)
        && SAME (n_sides) && SAME (appearance.view) && SAME (appearance.display)
        && SAME (appearance.exposure) && SAME (appearance.channels) && SAME (appearance.normalize)
        && SAME (appearance.look)))
    return FALSE;
#undef SAME
  for (size_t i = 0; i < a->n_sides; i++)
    if (!hs_pane_equal (&a->panes[i], &b->panes[i]) || strcmp (a->titles[i], b->titles[i]) != 0)
      return FALSE;
  return TRUE;
}

static void
reading_clear (HsScopesReading *self)
{
  for (size_t side = 0; side < self->n_sides; side++)
    for (size_t i = 0; i < HS_N_SCOPE_KINDS; i++)
      {
        g_clear_pointer (&self->sides[side].scopes[i], hs_scope_free);
        g_clear_pointer (&self->sides[side].traces[i], cairo_surface_destroy);
      }
  g_clear_error (&self->error);
  *self = (HsScopesReading){ 0 };
}

static HsScope *
scope_for (const HsScopePlot *plot, const HsScopeSource *source)
{
  const int32_t width = plot->trace.width / (plot->kind == HS_SCOPE_PARADE ? 3 : 1);

  return hs_scope_new (
      plot->kind,
      plot->kind == HS_SCOPE_VECTORSCOPE ? width : MIN (width, hs_scope_source_columns (source)),
      plot->trace.height);
}

static cairo_surface_t *
trace_new (const HsScope *scope)
{
  cairo_surface_t *image = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, scope->n_lanes * scope->width, scope->height);

  if (cairo_surface_status (image) == CAIRO_STATUS_SUCCESS)
    hs_scope_paint (scope, (void *) cairo_image_surface_get_data (image));
  cairo_surface_mark_dirty (image);
  return image;
}

static gboolean
measure_side (Job *job, const HsPane *pane, HsScopesSide *side)
{
  const Question *question = &job->question;
  HsScopeSource source = { { pane->picture, pane->geometry, pane->color },
                           hs_pane_shown_data (pane),
                           .across = { pane->transform.xx, pane->transform.xy },
                           .scale = question->scale };
  g_auto (HsScopesDisplay) display = { 0 };
  uint64_t budget = job->every_pixel ? 0 : SAMPLE_SIZE / question->n_sides;

  for (HsSlot slot = 0; slot < 3; slot++)
    source.slots[slot] = pane->picture->levels[0][slot].data != NULL ? (int32_t) slot : -1;
  if (question->scale == HS_SCOPE_DISPLAY)
    hs_scopes_display_init (&display, pane, &question->appearance, &source, &budget);
  for (size_t i = 0; i < side->layout.n_plots; i++)
    side->scopes[i] = scope_for (&side->layout.plots[i], &source);
  if (!hs_scope_measure (&source, side->scopes, side->layout.n_plots, budget, &side->tally,
                         job->cancellable, &job->reading.error))
    return FALSE;

  /* Even a small picture is then measured again. */
  side->tally.sampled = side->tally.sampled || display.baked != NULL;
  for (size_t i = 0; i < side->layout.n_plots; i++)
    if (side->scopes[i]->kind != HS_SCOPE_HISTOGRAM)
      side->traces[i] = trace_new (side->scopes[i]);
  return TRUE;
}

static gboolean on_done (void *data);

static void *
work (void *data)
{
  Job *job = data;
  const Question *question = &job->question;

  hs_workers_lower_priority ();
  job->reading = (HsScopesReading){ question->scale, question->data, .n_sides = question->n_sides };
  for (size_t i = 0; i < question->n_sides; i++)
    {
      HsScopesSide *side = &job->reading.sides[i];

      g_strlcpy (side->title, question->titles[i], sizeof side->title);
      side->layout = hs_scopes_layout_new (question->choice, i, question->n_sides, question->width,
                                           question->height, question->line);
      if (question->panes[i].picture != NULL && !measure_side (job, &question->panes[i], side))
        break;
    }
  g_idle_add_full (G_PRIORITY_DEFAULT, on_done, job, NULL);
  return NULL;
}

/* After its thread has been joined. */
static void
job_free (Job *self)
{
  question_clear (&self->question);
  reading_clear (&self->reading);
  g_object_unref (self->cancellable);
  g_free (self);
}

static gboolean
is_playing (const HsScopesMeter *self)
{
  return hs_session_playback (self->session).speed != 0;
}

static void
start_if_due (HsScopesMeter *self)
{
  if (self->running != NULL || self->question.n_sides == 0 || self->answered == ANSWERED_FULLY
      || (self->answered == ANSWERED_BY_SAMPLE && (self->settling != 0 || is_playing (self))))
    return;
  self->running = g_new (Job, 1);
  *self->running = (Job){ self, question_copy (&self->question),
                          self->answered == ANSWERED_BY_SAMPLE, g_cancellable_new () };
  self->running->thread = g_thread_new ("scopes", work, self->running);
}

static gboolean
is_sampled (const HsScopesReading *self)
{
  return self->error == NULL && (self->sides[0].tally.sampled || self->sides[1].tally.sampled);
}

/* A sample that has been overtaken is still shown, under its own frame's number: else a slow
 * machine would show none while it plays. */
static gboolean
on_done (void *data)
{
  Job *job = data;
  HsScopesMeter *self = job->meter;

  g_thread_join (job->thread);
  self->running = NULL;
  if (!g_cancellable_is_cancelled (job->cancellable))
    {
      reading_clear (&self->reading);
      self->reading = job->reading;
      job->reading = (HsScopesReading){ 0 };
      if (is_same_question (&job->question, &self->question))
        self->answered = is_sampled (&self->reading) ? ANSWERED_BY_SAMPLE : ANSWERED_FULLY;
      self->on_reading (self->data);
    }
  job_free (job);
  start_if_due (self);
  return G_SOURCE_REMOVE;
}

static void
name_side (const HsScopesMeter *self, const HsScene *scene, HsEye eye, char *title, size_t size)
{
  const HsClip *clip = hs_session_listing (self->session)->clip;
  const HsOtherClip *other = hs_session_other (self->session);
  const gboolean is_other = other->clip != NULL && scene->sources[eye] != other->main;
  const char *name =
      scene->kind != HS_PAIR_NONE ? hs_side_name (scene->kind, scene->sources[eye]) : "";
  g_autofree char *frame = g_strdup_printf (
      _ ("Frame %lld"),
      (long long) (is_other ? other->number : hs_session_shown (self->session)->number));

  clip = is_other ? other->clip : clip;
  g_snprintf (title, size, "%s%s%s", name, name[0] != '\0' ? "  " : "",
              clip != NULL && hs_clip_length (clip) > 1 ? frame : "");
  g_strchomp (title);
}

/* It borrows. */
static Question
ask (const HsScopesMeter *self)
{
  const HsViewOptions *options = self->options;
  const HsScene scene = hs_scene_new (self->session, options, (HsViewport){ .zoom = 1 }, 1, 1);
  Question question = {
    options->scope,       options->scope_scale,
    .width = self->width, .height = self->height,
    .line = self->line,   .n_sides = scene.kind != HS_PAIR_NONE && scene.n_panes > 0 ? 2 : 1
  };

  for (HsEye eye = 0; scene.n_panes > 0 && eye < question.n_sides; eye++)
    {
      HsPane *pane = &question.panes[eye];

      *pane = scene.panes[eye];
      pane->picture = scene.sides[eye].picture;
      pane->area = (HsPaneArea){ 0 };
      pane->transform = (HsAffine){ pane->transform.xx, pane->transform.xy };
      name_side (self, &scene, eye, question.titles[eye], sizeof question.titles[eye]);
      question.data |=
          pane->picture != NULL
          && (pane->picture->kind >= HS_LAYER_VECTOR || pane->color.encoding == HS_ENCODING_DATA);
    }
  if (question.data)
    question.scale = HS_SCOPE_DISPLAY;
  if (question.scale == HS_SCOPE_DISPLAY)
    question.appearance = hs_view_options_appearance (options);
  question.appearance.moving = is_playing (self);
  return question;
}

static void
on_settled (void *data)
{
  HsScopesMeter *self = data;

  self->settling = 0;
  start_if_due (self);
}

static void
update (HsScopesMeter *self)
{
  if (self->width <= 0 || self->height <= 0)
    return;

  const Question question = ask (self);
  const gboolean changed = !is_same_question (&question, &self->question);

  if (self->running != NULL && self->running->every_pixel && (changed || is_playing (self)))
    g_cancellable_cancel (self->running->cancellable);
  if (changed)
    {
      const Question copy = question_copy (&question);

      question_clear (&self->question);
      self->question = copy;
      self->answered = ANSWERED_NOT;
      g_clear_handle_id (&self->settling, g_source_remove);
      self->settling = g_timeout_add_once (SETTLE_MILLISECONDS, on_settled, self);
    }
  start_if_due (self);
}

HsScopesMeter *
hs_scopes_meter_new (HsSession *session, HsViewOptions *options, void (*on_reading) (void *data),
                     void *data)
{
  HsScopesMeter *self = g_new (HsScopesMeter, 1);

  *self = (HsScopesMeter){ session, options, on_reading, data };
  g_signal_connect_swapped (session, "changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (session, "moved", G_CALLBACK (update), self);
  g_signal_connect_swapped (options, "notify", G_CALLBACK (update), self);
  return self;
}

void
hs_scopes_meter_free (HsScopesMeter *self)
{
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_signal_handlers_disconnect_by_data (self->options, self);
  g_clear_handle_id (&self->settling, g_source_remove);
  if (self->running != NULL)
    {
      g_cancellable_cancel (self->running->cancellable);
      g_thread_join (self->running->thread);
      g_idle_remove_by_data (self->running);
      job_free (self->running);
    }
  question_clear (&self->question);
  reading_clear (&self->reading);
  g_free (self);
}

void
hs_scopes_meter_set_size (HsScopesMeter *self, int32_t width, int32_t height, int32_t line)
{
  self->width = width;
  self->height = height;
  self->line = line;
  update (self);
}

const HsScopesReading *
hs_scopes_meter_reading (const HsScopesMeter *self)
{
  return self->reading.n_sides > 0 ? &self->reading : NULL;
}

gboolean
hs_scopes_meter_is_settled (const HsScopesMeter *self)
{
  return self->answered == ANSWERED_FULLY;
}
