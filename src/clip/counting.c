#include "clip/counting.h"

static guint
count_ways (const HsCounting *self)
{
  return self->ways != NULL ? self->ways->len : 0;
}

static HsTiming
due_by (const HsCounting *self, guint way, int64_t number)
{
  return hs_timing_advance (g_array_index (self->ways, HsTiming, way), number - self->anchor);
}

static void
add_unshared (HsCounting *self, HsTiming timing, int32_t labels)
{
  timing.timecode_rate = labels;
  timing.frames_a_label = 1;
  timing.phase = 0;
  if (hs_time_check_label (timing.time, labels, NULL))
    g_array_append_val (self->ways, timing);
}

static void
begin (HsCounting *self, int64_t number, HsTiming timing)
{
  static const int32_t usual_rates[] = { 25, 30, 48, 50, 60 };

  if (self->ways == NULL)
    self->ways = g_array_new (FALSE, FALSE, sizeof (HsTiming));
  self->anchor = number;
  g_array_append_val (self->ways, timing);
  for (timing.phase = 1; timing.phase_unknown && timing.phase < timing.frames_a_label;
       timing.phase++)
    g_array_append_val (self->ways, timing);
  if (timing.frames_a_label > 1)
    add_unshared (self, timing, timing.timecode_rate * timing.frames_a_label);
  for (size_t i = 0; timing.rate_unstated && i < G_N_ELEMENTS (usual_rates); i++)
    add_unshared (self, timing, usual_rates[i]);
}

static gboolean
same_label (HsTime a, HsTime b)
{
  return a.hours == b.hours && a.minutes == b.minutes && a.seconds == b.seconds
         && a.frames == b.frames && a.drop_frame == b.drop_frame;
}

gboolean
hs_counting_next (HsCounting *self, int64_t number, const HsTiming *timing)
{
  for (guint i = count_ways (self); i-- > 0;)
    if (!timing->has_timecode || !same_label (due_by (self, i, number).time, timing->time))
      g_array_remove_index (self->ways, i);

  const gboolean runs_on = count_ways (self) > 0;
  self->broken |= !runs_on && self->start.has_timecode;
  if (!runs_on && timing->has_timecode)
    begin (self, number, *timing);
  if (!self->broken && count_ways (self) > 0)
    {
      self->start = g_array_index (self->ways, HsTiming, 0);
      self->doubt = self->start.phase_unknown && count_ways (self) > 1;
    }
  return runs_on;
}

HsTiming
hs_counting_due (const HsCounting *self, int64_t number)
{
  return count_ways (self) > 0 ? due_by (self, 0, number) : (HsTiming){ 0 };
}

void
hs_counting_clear (HsCounting *self)
{
  g_clear_pointer (&self->ways, g_array_unref);
}
