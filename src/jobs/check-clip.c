#include "jobs/check-clip.h"

#include "clip/paths.h"

#define MAX_FAULTS 1000
#define MAX_RANGES_NAMED 12

static void
folded_free (void *data)
{
  HsFolded *self = data;

  hs_finding_free (self->finding);
  g_array_unref (self->ranges);
  g_free (self);
}

HsClipCheck *
hs_clip_check_new (const HsClip *clip)
{
  HsClipCheck *self = g_new0 (HsClipCheck, 1);

  self->clip = hs_clip_ref (clip);
  self->faults = g_ptr_array_new_with_free_func (folded_free);
  self->faults_by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->sequence = hs_sequence_check_new ();
  return self;
}

void
hs_clip_check_free (HsClipCheck *self)
{
  hs_clip_unref (self->clip);
  g_ptr_array_unref (self->faults);
  g_clear_pointer (&self->file_findings, g_ptr_array_unref);
  g_hash_table_unref (self->faults_by_key);
  g_clear_pointer (&self->sequence, hs_sequence_check_free);
  g_free (self->color_reason);
  g_free (self);
}

static void
fold (HsClipCheck *self, const HsFinding *finding, int64_t number, HsFrameRange range)
{
  g_autofree char *key = hs_finding_key (finding);
  HsFolded *folded = g_hash_table_lookup (self->faults_by_key, key);

  /* Many lesser faults must not crowd out an error. */
  if (folded == NULL
      && self->faults->len
             >= (finding->rule->severity == HS_SEVERITY_ERROR ? 2 * MAX_FAULTS : MAX_FAULTS))
    {
      self->n_omitted++;
      return;
    }
  if (folded == NULL)
    {
      folded = g_new (HsFolded, 1);
      *folded =
          (HsFolded){ hs_finding_copy (finding), number, g_array_new (FALSE, FALSE, sizeof range) };
      g_array_append_val (folded->ranges, range);
      g_ptr_array_add (self->faults, folded);
      g_hash_table_insert (self->faults_by_key, g_steal_pointer (&key), folded);
      return;
    }

  HsFrameRange *last = &g_array_index (folded->ranges, HsFrameRange, folded->ranges->len - 1);
  if (range.first <= last->last + 1)
    last->last = range.last;
  else
    g_array_append_val (folded->ranges, range);
  folded->finding->fixable = folded->finding->fixable || finding->fixable;
  folded->varies = folded->varies || strcmp (folded->finding->found, finding->found) != 0
                   || strcmp (folded->finding->wanted, finding->wanted) != 0;
}

/* The numbers that the clip lacks just before @number; the range runs backwards if there are none.
 */
static HsFrameRange
find_gap (const HsClipCheck *self, int64_t number)
{
  const uint32_t index = hs_clip_search (self->clip, number);
  const gboolean asked =
      index > 0 && self->file_findings == NULL && (self->n_frames > 0 || self->reports_leading_gap);

  return (HsFrameRange){ asked ? hs_clip_number (self->clip, index - 1) + 1 : number, number - 1 };
}

/* A frame whose header is lost has no say in the colour. */
static void
sum_up_answers (HsClipCheck *self, const HsVerdict *verdict, gboolean any_readable)
{
  if (self->color_reason == NULL || (verdict->document != NULL && !any_readable))
    {
      g_free (self->color_reason);
      self->color = verdict->color;
      self->color_reason = g_strdup (verdict->color_reason);
      self->advice = verdict->advice;
    }
  else if (verdict->document != NULL && strcmp (self->color_reason, verdict->color_reason) != 0
           && (self->color != HS_COLOR_ANSWER_ACES || verdict->color != HS_COLOR_ANSWER_ACES))
    {
      g_free (self->color_reason);
      self->color = self->color == verdict->color ? self->color : HS_COLOR_ANSWER_UNKNOWN;
      self->color_reason = g_strdup (_ ("it differs from frame to frame"));
    }
  if (verdict->document != NULL && self->advice != verdict->advice)
    self->advice = NULL;
}

void
hs_clip_check_add (HsClipCheck *self, int64_t number, HsVerdict *verdict)
{
  const HsFrameRange gap = find_gap (self, number);
  GPtrArray *findings = verdict->findings;
  const guint n_own = findings->len;
  gboolean fixable = FALSE;

  if (gap.first == gap.last)
    hs_findings_add (findings, hs_rule (HS_RULE_GAP), NULL, _ ("no frame %jd"),
                     (intmax_t) gap.first);
  else if (gap.first < gap.last)
    hs_findings_add (findings, hs_rule (HS_RULE_GAP), NULL, _ ("no frames %jd to %jd"),
                     (intmax_t) gap.first, (intmax_t) gap.last);
  if (verdict->document != NULL)
    hs_sequence_check_next (self->sequence, number, verdict->document,
                            hs_document_part (verdict->document, 0)->attributes, findings);
  for (guint i = 0; i < findings->len; i++)
    {
      const HsFinding *finding = findings->pdata[i];

      fold (self, finding, number,
            finding->rule == hs_rule (HS_RULE_GAP) ? gap : (HsFrameRange){ number, number });
      fixable = fixable || finding->fixable;
      self->broken = self->broken || (i >= n_own && finding->rule->severity > HS_SEVERITY_NOTE);
    }
  hs_findings_sort (findings);

  sum_up_answers (self, verdict, self->n_readable > 0);
  if (self->n_frames++ == 0)
    self->first = number;
  self->last = number;
  self->n_readable += verdict->document != NULL;
  self->n_conforming += hs_verdict_conforms (verdict) ? 1 : 0;
  self->n_fixable += fixable ? 1 : 0;
  /* In an MXF file, a wrong index may keep the reader from a frame that is whole. */
  self->n_damaged += (verdict->document == NULL && self->file_findings == NULL)
                     || hs_verdict_damage (verdict) != NULL;
}

/* Within a severity, what has happened to the clip comes before how its writer spells things. */
static int
weight (const HsFolded *fault)
{
  const HsRuleInfo *rule = fault->finding->rule;
  return 3 * (int) rule->severity + (hs_rule_means_damage (rule) ? 2 : rule->standard == NULL);
}

static int
compare_faults (const void *a, const void *b)
{
  return weight (*(const HsFolded *const *) b) - weight (*(const HsFolded *const *) a);
}

void
hs_clip_check_finish (HsClipCheck *self)
{
  g_clear_pointer (&self->sequence, hs_sequence_check_free);
  g_ptr_array_sort (self->faults, compare_faults);
}

char *
hs_clip_check_container_answer (const HsClipCheck *self)
{
  const uint32_t n_faulty = self->n_frames - self->n_conforming;

  if (self->n_frames == 1)
    return g_strdup (self->file_findings != NULL ? hs_frame_answer_title (n_faulty == 0)
                                                 : hs_container_answer_title (n_faulty == 0));
  if (n_faulty == 0)
    return g_strdup_printf (
        ngettext ("All %u frame conforms", "All %u frames conform", self->n_frames),
        self->n_frames);
  if (self->n_conforming == 0)
    return g_strdup_printf (
        ngettext ("None of %u frame conforms", "None of %u frames conforms", self->n_frames),
        self->n_frames);
  return g_strdup_printf (
      ngettext ("%u of %u frames does not conform", "%u of %u frames do not conform", n_faulty),
      n_faulty, self->n_frames);
}

gboolean
hs_clip_check_is_damaged (const HsClipCheck *self)
{
  return self->n_damaged > 0 || hs_file_is_damaged (self->file_findings);
}

const char *
hs_clip_check_run_answer (const HsClipCheck *self)
{
  return self->n_damaged > 0               ? _ ("The clip has damaged frames")
         : hs_clip_check_is_damaged (self) ? _ ("The clip may have lost frames")
         : self->broken                    ? _ ("The clip has a gap, a break or a change")
                                           : _ ("The clip has no gap, break or change");
}

gboolean
hs_clip_check_covers (const HsClipCheck *self, const HsClip *clip)
{
  const uint32_t n_frames = self->whole_file ? hs_clip_length (self->clip) : self->n_frames;
  const int64_t last = self->whole_file ? hs_clip_last (self->clip) : self->last;

  return n_frames == hs_clip_length (clip) && self->first == hs_clip_first (clip)
         && last == hs_clip_last (clip) && hs_clip_is_same (self->clip, clip);
}

char *
hs_folded_frames_text (const HsFolded *self)
{
  const HsFrameRange *ranges = &g_array_index (self->ranges, HsFrameRange, 0);
  const guint count = self->ranges->len;
  GString *text =
      g_string_new (count == 1 && ranges->first == ranges->last ? _ ("Frame") : _ ("Frames"));

  for (guint i = 0; i < MIN (count, MAX_RANGES_NAMED); i++)
    {
      g_string_append_printf (text, "%s %jd", i > 0 ? "," : "", (intmax_t) ranges[i].first);
      if (ranges[i].last > ranges[i].first)
        g_string_append_printf (text, "–%jd", (intmax_t) ranges[i].last);
    }
  if (count > MAX_RANGES_NAMED)
    g_string_append_printf (text, _ (" and more, up to %jd"), (intmax_t) ranges[count - 1].last);
  return g_string_free (text, FALSE);
}
