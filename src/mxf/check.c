#include "mxf/check-private.h"

#include "base/text.h"

static void
check_constraints (const HsMxf *mxf, GPtrArray *findings)
{
  /* With several tracks, the set may belong to the descriptor of them all. */
  const HsMxfSet *owners[] = { mxf->descriptor, hs_mxf_metadata_follow (mxf->metadata, mxf->package,
                                                                        HS_ITEM_DESCRIPTOR) };

  for (size_t i = 0; i < G_N_ELEMENTS (owners); i++)
    {
      g_autoptr (GPtrArray) sets =
          hs_mxf_metadata_follow_all (mxf->metadata, owners[i], HS_ITEM_SUB_DESCRIPTORS);

      for (guint j = 0; j < sets->len; j++)
        if (((const HsMxfSet *) sets->pdata[j])->kind == HS_SET_CONTAINER_CONSTRAINTS)
          return;
    }
  if (mxf->descriptor != NULL)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_CONSTRAINTS),
                     hs_mxf_item_info (HS_ITEM_SUB_DESCRIPTORS)->name, _ ("none"));
}

static void
check_track_number (const HsMxf *mxf, GPtrArray *findings)
{
  HsReader key = hs_reader_at (mxf->element_key.bytes, HS_UL_SIZE, HS_UL_SIZE - sizeof (uint32_t));
  const uint32_t wanted = (uint32_t) hs_reader_big (&key, sizeof wanted);
  int64_t number;

  if (hs_mxf_set_integer (mxf->track, HS_ITEM_TRACK_NUMBER, &number) && number != wanted)
    hs_finding_want (hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_TRACK_NUMBER),
                                      hs_mxf_item_info (HS_ITEM_TRACK_NUMBER)->name, "0x%08x",
                                      (uint32_t) number),
                     "0x%08x", wanted);
}

/* A duration may leave out the @origin frames that come before a track's zero. */
static void
check_duration (const HsMxf *mxf, const HsMxfSet *set, HsMxfItemId id, int64_t origin,
                GPtrArray *findings)
{
  int64_t duration;

  if (hs_mxf_set_integer (set, id, &duration) && duration != mxf->n_frames
      && (origin <= 0 || duration != mxf->n_frames - origin))
    hs_finding_want (hs_mxf_item_fault (findings, HS_MXF_RULE_DURATION, set, id), "%u",
                     mxf->n_frames);
}

/* Only a closed and complete copy vouches for its durations. */
static void
check_durations (const HsMxf *mxf, GPtrArray *findings)
{
  const uint8_t status = hs_partitions_at (&mxf->partitions, mxf->metadata_partition)->status;
  int64_t origin = 0;

  if (status != HS_PARTITION_CLOSED_COMPLETE)
    {
      hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_OPEN), NULL, "%s",
                       status == HS_PARTITION_OPEN_INCOMPLETE     ? _ ("open and incomplete")
                       : status == HS_PARTITION_CLOSED_INCOMPLETE ? _ ("closed and incomplete")
                       : status == HS_PARTITION_OPEN_COMPLETE     ? _ ("open and complete")
                                                                  : _ ("an unknown status"));
      return;
    }
  hs_mxf_set_integer (mxf->track, HS_ITEM_ORIGIN, &origin);
  check_duration (mxf, mxf->descriptor, HS_ITEM_CONTAINER_DURATION, 0, findings);
  check_duration (mxf, hs_mxf_metadata_follow (mxf->metadata, mxf->track, HS_ITEM_SEQUENCE),
                  HS_ITEM_DURATION, origin, findings);
}

static gboolean
check_offset (const HsPartition *partition, const char *name, uint64_t found, uint64_t wanted,
              GPtrArray *findings)
{
  if (found != wanted)
    hs_finding_want (hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_PACK_OFFSET), name,
                                      _ ("%ju, in the pack at byte %ju"), (uintmax_t) found,
                                      (uintmax_t) partition->offset),
                     "%ju", (uintmax_t) wanted);
  return found == wanted;
}

static void
check_offsets (const HsPartitions *partitions, GPtrArray *findings)
{
  const uint64_t run_in = hs_partitions_at (partitions, 0)->offset;
  const HsPartition *last = hs_partitions_at (partitions, partitions->list->len - 1);
  uint64_t previous = 0;

  for (uint32_t i = 0; i < partitions->list->len; i++)
    {
      const HsPartition *pack = hs_partitions_at (partitions, i);

      if (!check_offset (pack, "ThisPartition", pack->this_partition, pack->offset - run_in,
                         findings)
          || !check_offset (pack, "PreviousPartition", pack->previous_partition, previous, findings)
          || (pack->footer_partition != 0 && last->kind == HS_PARTITION_FOOTER
              && !check_offset (pack, "FooterPartition", pack->footer_partition,
                                last->offset - run_in, findings)))
        return;
      previous = pack->offset - run_in;
    }
}

static void
check_index_rate (const HsMxf *mxf, GPtrArray *findings)
{
  for (guint i = 0; mxf->rate.n != 0 && i < mxf->index->len; i++)
    {
      const HsIndexSegment *segment = &g_array_index (mxf->index, HsIndexSegment, i);

      if (segment->body_sid == mxf->body_sid && !hs_mxf_same_ratio (segment->edit_rate, mxf->rate))
        {
          hs_finding_want (hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_INDEX_RATE),
                                            hs_mxf_item_info (HS_ITEM_INDEX_EDIT_RATE)->name,
                                            "%d/%d", segment->edit_rate.n,
                                            (int32_t) segment->edit_rate.d),
                           "%d/%d", mxf->rate.n, (int32_t) mxf->rate.d);
          return;
        }
    }
}

static void
check_index_start (const HsMxf *mxf, GPtrArray *findings)
{
  g_autoptr (GArray) offsets = hs_index_offsets (mxf->index, mxf->body_sid, mxf->stamp.size, 1);

  if (mxf->wrapping == HS_WRAPPING_CLIP && offsets->len > 0
      && g_array_index (offsets, uint64_t, 0) != 0)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_INDEX_START), NULL, _ ("%ju for frame 0"),
                     (uintmax_t) g_array_index (offsets, uint64_t, 0));
}

/* How many frames the index speaks of; -1 if there is none. */
static int64_t
count_indexed (const HsMxf *mxf)
{
  int64_t count = -1;

  for (guint i = 0; i < mxf->index->len; i++)
    {
      const HsIndexSegment *segment = &g_array_index (mxf->index, HsIndexSegment, i);
      const gboolean endless = segment->unit_size > 0 && segment->duration == 0;

      if (segment->body_sid == mxf->body_sid)
        count = MAX (count, endless ? mxf->n_frames
                                    : CLAMP (segment->start, 0, INT32_MAX)
                                          + CLAMP (segment->duration, 0, INT32_MAX));
    }
  return count;
}

static void
check_index_length (const HsMxf *mxf, GPtrArray *findings)
{
  const int64_t count = count_indexed (mxf);

  if (count < 0)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_NO_INDEX), NULL, _ ("none"));
  else if (count != mxf->n_frames)
    hs_finding_want (hs_findings_add (findings,
                                      hs_mxf_rule (count < mxf->n_frames ? HS_MXF_RULE_INDEX_SHORT
                                                                         : HS_MXF_RULE_INDEX),
                                      NULL, ngettext ("%jd frame", "%jd frames", (gulong) count),
                                      (intmax_t) count),
                     ngettext ("%u frame", "%u frames", mxf->n_frames), mxf->n_frames);
}

static const char *
find_damage (const HsMxf *mxf)
{
  return mxf->damage != NULL                             ? mxf->damage
         : !hs_partitions_have_footer (&mxf->partitions) ? _ ("there is no footer partition")
         : !mxf->metadata->whole                         ? _ ("some of the metadata cannot be read")
                                                         : NULL;
}

void
hs_mxf_check_file (const HsMxf *mxf, const HsAttributes *header, GPtrArray *findings)
{
  const HsPartitions *partitions = &mxf->partitions;
  const uint64_t run_in = hs_partitions_at (partitions, 0)->offset;
  const char *damage = find_damage (mxf);

  if (damage != NULL)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_DAMAGED), NULL, "%s", damage);
  hs_mxf_check_labels (mxf, findings);
  hs_mxf_check_descriptor (mxf, header, findings);
  check_constraints (mxf, findings);
  check_track_number (mxf, findings);
  check_index_rate (mxf, findings);
  check_index_start (mxf, findings);
  if (run_in > 0)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_RUN_IN), NULL,
                     ngettext ("%ju byte", "%ju bytes", run_in), (uintmax_t) run_in);

  /* In a damaged file, the rest would only say so again. */
  if (damage != NULL)
    return;
  check_durations (mxf, findings);
  check_index_length (mxf, findings);
  check_offsets (partitions, findings);
  if (partitions->rip_is_wrong)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_RIP), NULL, _ ("other offsets"));
  else if (!partitions->has_rip)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_NO_RIP), NULL, _ ("none"));
}
