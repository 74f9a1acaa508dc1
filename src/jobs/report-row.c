#include "jobs/report-row.h"

#include "clip/lineup.h"
#include "jobs/outputs.h"

#include <math.h>

HsReportRow *
hs_report_row_new (const GArray *columns, const HsClip *clip, uint32_t first_index)
{
  HsReportRow *self = g_new (HsReportRow, 1);

  *self =
      (HsReportRow){ columns, clip, first_index, .cells = g_new0 (HsCourseOfCells, columns->len) };
  return self;
}

void
hs_report_row_free (HsReportRow *self)
{
  for (guint i = 0; i < self->columns->len; i++)
    {
      hs_report_cell_clear (&self->cells[i].first);
      hs_report_cell_clear (&self->cells[i].last);
      hs_report_cell_clear (&self->cells[i].other);
      hs_report_cell_clear (&self->cells[i].least);
      hs_report_cell_clear (&self->cells[i].most);
    }
  hs_counting_clear (&self->counting);
  g_free (self->cells);
  g_free (self->cause);
  g_free (self->container_damage);
  g_free (self);
}

int64_t
hs_report_row_first (const HsReportRow *self)
{
  return hs_clip_number (self->clip, self->first_index);
}

int64_t
hs_report_row_last (const HsReportRow *self)
{
  return hs_clip_number (self->clip, self->first_index + self->n_frames - 1);
}

static void
assign (HsReportCell *cell, const HsReportCell *value)
{
  hs_report_cell_clear (cell);
  *cell = (HsReportCell){ g_strdup (value->text), value->numeric, value->number };
}

static void
follow (HsCourseOfCells *course, const HsReportCell *cell, gboolean is_first)
{
  if (is_first)
    assign (&course->first, cell);
  if (!course->varies && g_strcmp0 (course->first.text, cell->text) != 0)
    {
      course->varies = TRUE;
      assign (&course->other, cell);
    }
  if (g_strcmp0 (course->last.text, cell->text) != 0)
    assign (&course->last, cell);
  course->has_gap |= cell->text == NULL;
  course->has_text |= cell->text != NULL && (!cell->numeric || isnan (cell->number));
  if (cell->numeric && (course->least.text == NULL || cell->number < course->least.number))
    assign (&course->least, cell);
  if (cell->numeric && (course->most.text == NULL || cell->number > course->most.number))
    assign (&course->most, cell);
}

/* Where frames share a label and do not say which of them they are, only a slip of a whole label
 * shows. */
static gboolean
is_break (const HsTiming *from, const HsTiming *to, int64_t distance)
{
  int64_t counted;

  return !hs_timing_difference (from, to, &counted)
         || ABS (counted - distance)
                >= (from->phase_unknown || to->phase_unknown ? to->frames_a_label : 1);
}

static void
follow_time (HsReportRow *self, const HsTiming *timing, int64_t number)
{
  const gboolean runs_on = hs_counting_next (&self->counting, number, timing);
  /* The frames may prove to count in another way than one header suggests. */
  const int32_t labels = hs_counting_due (&self->counting, number).timecode_rate;
  const gboolean recounted =
      runs_on && (labels != self->end.timecode_rate || labels != timing->timecode_rate);

  if (!self->start.has_timecode)
    self->start_number = number;
  else if (!recounted && is_break (&self->end, timing, number - self->end_number)
           && self->n_breaks++ == 0)
    self->first_break = number;
  self->start = self->counting.start;
  self->end = *timing;
  self->end_number = number;
}

void
hs_report_row_add (HsReportRow *self, const HsFrameFacts *facts)
{
  const int64_t number = hs_clip_number (self->clip, self->first_index + self->n_frames++);

  if (self->cause == NULL)
    self->cause = g_strdup (facts->error != NULL ? facts->error->message : facts->damage);
  if (facts->error != NULL)
    return;
  /* What is lost lies after the last frame that there is. */
  if (number == hs_clip_last (self->clip))
    self->container_damage = g_strdup (facts->container_damage);
  self->n_damaged += facts->damage != NULL;
  if (self->n_read == 0)
    {
      self->width = facts->width;
      self->height = facts->height;
    }
  if (self->rate.n == 0)
    self->rate = facts->timing.rate;
  if (facts->timing.has_timecode)
    follow_time (self, &facts->timing, number);
  /* The clock runs on through a take, and a take goes by its start. */
  for (guint i = 0; i < self->columns->len; i++)
    if (self->n_read == 0 || g_array_index (self->columns, HsColumn, i).kind != HS_COLUMN_DATE)
      follow (&self->cells[i], &facts->cells[i], self->n_read == 0);
  self->n_read++;
}

static int64_t
count_missing (const HsReportRow *self)
{
  return hs_report_row_last (self) - hs_report_row_first (self) + 1 - self->n_frames;
}

static char *
problem_text (const HsReportRow *self)
{
  g_autoptr (GPtrArray) parts = hs_notes_new ();
  const uint32_t unread = self->n_frames - self->n_read;

  if (self->n_frames == 1)
    return g_strdup (self->cause != NULL ? self->cause : self->container_damage);
  if (self->container_damage != NULL)
    hs_notes_add (parts, "%s", self->container_damage);
  if (count_missing (self) > 0)
    hs_notes_add (parts, _ ("%lld missing"), (long long) count_missing (self));
  if (unread > 0)
    hs_notes_add (parts, _ ("%u unreadable"), unread);
  if (self->n_damaged > 0)
    hs_notes_add (parts, _ ("%u cut short"), self->n_damaged);
  if (self->n_breaks > 0)
    hs_notes_add (parts,
                  ngettext ("%u timecode break, at frame %lld",
                            "%u timecode breaks, from frame %lld", self->n_breaks),
                  self->n_breaks, (long long) self->first_break);
  g_ptr_array_add (parts, NULL);
  return parts->len > 1 ? g_strjoinv (", ", (char **) parts->pdata) : NULL;
}

/* Counted on from the nearest frame that has one, in a row of several. */
static char *
timecode_at (const HsTiming *known, int64_t distance)
{
  const HsTiming timing = hs_timing_advance (*known, distance);

  return hs_timing_timecode_text (&timing);
}

static HsReportCell
whole_cell (const HsReportRow *self, HsColumnKind kind)
{
  const gboolean numbered = hs_clip_is_numbered (self->clip);

  switch (kind)
    {
    case HS_COLUMN_PATH:
      return hs_report_cell_text (hs_clip_mxf_path (self->clip) != NULL
                                      ? g_strdup (hs_clip_mxf_path (self->clip))
                                      : hs_clip_path (self->clip, self->first_index));
    case HS_COLUMN_CLIP:
      return hs_report_cell_text (hs_clip_stem (self->clip));
    case HS_COLUMN_FIRST:
      return numbered ? hs_report_cell_integer (hs_report_row_first (self)) : (HsReportCell){ 0 };
    case HS_COLUMN_LAST:
      return numbered ? hs_report_cell_integer (hs_report_row_last (self)) : (HsReportCell){ 0 };
    case HS_COLUMN_FRAMES:
      return hs_report_cell_integer (self->n_frames);
    case HS_COLUMN_MISSING:
      return hs_report_cell_integer (count_missing (self));
    case HS_COLUMN_START:
      return hs_report_cell_text (
          timecode_at (&self->start, hs_report_row_first (self) - self->start_number));
    case HS_COLUMN_END:
      return hs_report_cell_text (
          timecode_at (&self->end, hs_report_row_last (self) - self->end_number));
    default:
      return hs_report_cell_text (problem_text (self));
    }
}

void
hs_report_row_finish (HsReportRow *self)
{
  for (guint i = 0; i < self->columns->len; i++)
    if (g_array_index (self->columns, HsColumn, i).kind >= HS_COLUMN_PATH)
      self->cells[i].first = whole_cell (self, g_array_index (self->columns, HsColumn, i).kind);
}
