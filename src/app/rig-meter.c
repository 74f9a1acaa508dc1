#include "app/rig-meter.h"

#include <math.h>

/* Longer than a held key's repeat, so that stepping through a clip starts no work. */
#define SETTLE_MILLISECONDS 80

struct _HsRigMeter
{
  GObject parent_instance;
  HsSession *session;
  HsViewOptions *options;
  gboolean wanted;
  HsMeterReading reading;
  guint timer;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE (HsRigMeter, hs_rig_meter, G_TYPE_OBJECT)

static guint changed_signal;

static void
hold (HsPlaced to[HS_N_EYES], const HsPlaced from[HS_N_EYES])
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      to[eye] = from[eye];
      to[eye].picture = hs_picture_ref (from[eye].picture);
    }
}

static void
release (HsPlaced eyes[HS_N_EYES])
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    if (eyes[eye].picture != NULL)
      hs_picture_unref ((HsPicture *) eyes[eye].picture);
}

static void
free_eyes (void *eyes)
{
  release (eyes);
  g_free (eyes);
}

/* In all that a measurement depends on. */
static gboolean
is_same (const HsPlaced *a, const HsPlaced *b)
{
  gboolean same = a->picture == b->picture
                  && hs_box_equal (a->geometry.display_window, b->geometry.display_window)
                  && a->geometry.pixel_aspect == b->geometry.pixel_aspect
                  && a->geometry.flip_x == b->geometry.flip_x
                  && a->geometry.flip_y == b->geometry.flip_y
                  && a->color.encoding == b->color.encoding;

  for (size_t i = 0; i < 9; i++)
    same = same && a->color.to_aces[i / 3][i % 3] == b->color.to_aces[i / 3][i % 3];
  return same;
}

static void
forget (HsRigMeter *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_handle_id (&self->timer, g_source_remove);
  release (self->reading.eyes);
  hs_rig_free (self->reading.rig);
  g_clear_error (&self->reading.error);
  self->reading = (HsMeterReading){ HS_METER_OFF };
}

static void
measure (GTask *task, void *unused, void *eyes, GCancellable *cancellable)
{
  GError *error = NULL;
  HsRig *rig = hs_rig_measure (eyes, cancellable, &error);

  if (rig != NULL)
    g_task_return_pointer (task, rig, (GDestroyNotify) hs_rig_free);
  else
    g_task_return_error (task, error);
}

static void
on_measured (GObject *unused, GAsyncResult *result, void *data)
{
  /* The frame has changed, or the meter is gone. */
  if (g_cancellable_is_cancelled (g_task_get_cancellable (G_TASK (result))))
    return;

  HsRigMeter *self = data;
  self->reading.rig = g_task_propagate_pointer (G_TASK (result), &self->reading.error);
  self->reading.state = HS_METER_DONE;
  g_signal_emit (self, changed_signal, 0);
}

static void
start (void *data)
{
  HsRigMeter *self = data;
  HsPlaced *eyes = g_new (HsPlaced, HS_N_EYES);

  self->timer = 0;
  self->cancellable = g_cancellable_new ();
  hold (eyes, self->reading.eyes);

  g_autoptr (GTask) task = g_task_new (NULL, self->cancellable, on_measured, self);
  g_task_set_task_data (task, eyes, free_eyes);
  g_task_run_in_thread (task, measure);
}

static HsMeterState
look (HsRigMeter *self, HsPlaced eyes[HS_N_EYES])
{
  if (!self->wanted)
    return HS_METER_OFF;

  const HsPair pair = hs_session_pair (self->session, HS_EYE_LEFT);
  if (pair.kind != HS_PAIR_EYES)
    return HS_METER_OFF;
  if (hs_session_playback (self->session).speed != 0)
    return HS_METER_PLAYING;
  const HsArrangement arrangement = hs_view_options_arrangement (self->options);
  return hs_arrangement_place (&arrangement, &pair, self->options->input_space, eyes)
             ? HS_METER_MEASURING
             : HS_METER_NO_PICTURE;
}

static void
follow (HsRigMeter *self)
{
  HsPlaced eyes[HS_N_EYES] = { 0 };
  const HsMeterState state = look (self, eyes);

  if (state == HS_METER_MEASURING
          ? is_same (&eyes[0], &self->reading.eyes[0]) && is_same (&eyes[1], &self->reading.eyes[1])
          : state == self->reading.state)
    return;
  forget (self);
  self->reading.state = state;
  if (state == HS_METER_MEASURING)
    {
      hold (self->reading.eyes, eyes);
      self->timer = g_timeout_add_once (SETTLE_MILLISECONDS, start, self);
    }
  g_signal_emit (self, changed_signal, 0);
}

HsRigMeter *
hs_rig_meter_new (HsSession *session, HsViewOptions *options)
{
  static const char *const signals[] = { "changed", "moved", "paired" };
  HsRigMeter *self = g_object_new (HS_TYPE_RIG_METER, NULL);

  self->session = g_object_ref (session);
  self->options = g_object_ref (options);
  for (size_t i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_object (session, signals[i], G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (options, "notify", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  return self;
}

void
hs_rig_meter_set_wanted (HsRigMeter *self, gboolean wanted)
{
  self->wanted = wanted;
  follow (self);
}

const HsMeterReading *
hs_rig_meter_reading (HsRigMeter *self)
{
  return &self->reading;
}

static double
known_or (HsRigFigure figure, double otherwise)
{
  return isnan (figure.value) ? otherwise : figure.value;
}

gboolean
hs_rig_meter_correction (HsRigMeter *self, HsRigCorrection *correction)
{
  const HsRig *rig = self->reading.rig;

  if (rig == NULL
      || (isnan (rig->vertical_offset.value) && isnan (rig->rotation.value)
          && isnan (rig->scale.value) && isnan (rig->exposure.value)))
    return FALSE;
  *correction = (HsRigCorrection){ known_or (rig->vertical_offset, 0),
                                   known_or (rig->rotation, 0),
                                   known_or (rig->scale, 1),
                                   { rig->gain[0], rig->gain[1], rig->gain[2] } };
  return TRUE;
}

static void
finalize (GObject *object)
{
  HsRigMeter *self = HS_RIG_METER (object);

  forget (self);
  g_object_unref (self->session);
  g_object_unref (self->options);
  G_OBJECT_CLASS (hs_rig_meter_parent_class)->finalize (object);
}

static void
hs_rig_meter_class_init (HsRigMeterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  changed_signal = g_signal_new ("changed", HS_TYPE_RIG_METER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
hs_rig_meter_init (HsRigMeter *self)
{
}
