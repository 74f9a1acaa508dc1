#include "mxf/properties-private.h"

#define RANK_BITS 24
#define LAST_LISTED 4
#define MASTERING "ACESMastering"

void
hs_mxf_group_clear (HsMxfGroup *self)
{
  g_free (self->path);
  g_free (self->title);
}

void
hs_mxf_rows_add (GPtrArray *rows, const HsMxfGroup *group, const char *name, HsMxfValue value,
                 const char *description)
{
  g_autoptr (HsAttribute) nameless = value.attribute;
  g_autofree char *path = g_strconcat (group->path, ".", name, NULL);
  HsProperty *property = hs_property_new (
      hs_attribute_new (path, nameless->type_name, nameless->data, nameless->size), value.text,
      g_strdup_printf ("MXF: %s", group->title),
      (uint32_t) group->section << RANK_BITS | MIN (group->rank, (1u << RANK_BITS) - 1),
      g_strconcat (path, "\n", description, NULL));

  g_free (property->name);
  /* Its group says this much, and the column is narrow. */
  property->name = g_strdup (g_str_has_prefix (name, MASTERING) ? name + strlen (MASTERING) : name);
  g_ptr_array_add (rows, property);
}

gboolean
hs_mxf_property_is_main (const HsProperty *property)
{
  return property->group_order >> RANK_BITS <= HS_SECTION_TARGET;
}

/* A word for scripts, and its translation for people. */
static HsMxfValue
keyword (const char *word, const char *text)
{
  return hs_mxf_value_worded (hs_mxf_value_string (word), g_strdup (text));
}

static HsMxfValue
byte_count (uint64_t count)
{
  g_autofree char *exact = g_format_size_full (count, G_FORMAT_SIZE_LONG_FORMAT);
  return hs_mxf_value_worded (hs_mxf_value_count (count), hs_text_printable (exact));
}

static gboolean
is_listed (uint32_t index, uint32_t length)
{
  return index < HS_MXF_MAX_LISTED - LAST_LISTED || length - index <= LAST_LISTED;
}

static HsMxfValue
listed_count (uint32_t length)
{
  const HsMxfValue value = hs_mxf_value_count (length);

  return length <= HS_MXF_MAX_LISTED
             ? value
             : hs_mxf_value_worded (
                 value, g_strdup_printf (_ ("%u; the first %d and the last %d are listed"), length,
                                         HS_MXF_MAX_LISTED - LAST_LISTED, LAST_LISTED));
}

static HsMxfValue
partition_kind (const HsPartition *partition)
{
  return partition->kind == HS_PARTITION_HEADER   ? keyword ("header", _ ("header"))
         : partition->kind == HS_PARTITION_FOOTER ? keyword ("footer", _ ("footer"))
                                                  : keyword ("body", _ ("body"));
}

static HsMxfValue
partition_status (const HsPartition *partition)
{
  switch (partition->status)
    {
    case HS_PARTITION_OPEN_INCOMPLETE:
      return keyword ("open-incomplete", _ ("open, incomplete"));
    case HS_PARTITION_CLOSED_INCOMPLETE:
      return keyword ("closed-incomplete", _ ("closed, incomplete"));
    case HS_PARTITION_OPEN_COMPLETE:
      return keyword ("open-complete", _ ("open, complete"));
    case HS_PARTITION_CLOSED_COMPLETE:
      return keyword ("closed-complete", _ ("closed, complete"));
    case HS_PARTITION_GENERIC_STREAM:
      return keyword ("generic-stream", _ ("generic stream"));
    default:
      return hs_mxf_value_bytes (&partition->status, 1);
    }
}

static void
add_partition (GPtrArray *rows, const HsPartition *partition, uint32_t index)
{
  const HsMxfValue kind = partition_kind (partition);
  g_auto (HsMxfGroup) group = { g_strdup_printf ("Partition%u", index),
                                g_strdup_printf (_ ("Partition %u (%s)"), index, kind.text),
                                HS_SECTION_PARTITION, index };
  g_autofree char *version =
      g_strdup_printf ("%u.%u", partition->major_version, partition->minor_version);
  const struct
  {
    const char *name;
    HsMxfValue value;
    const char *description;
  } fields[] = {
    { "Kind", kind, _ ("Byte 14 of the partition pack’s key") },
    { "Status", partition_status (partition), _ ("Byte 15 of the partition pack’s key") },
    { "Offset", hs_mxf_value_count (partition->offset),
      _ ("Where the pack was found, from the start of the file") },
    { "Version", hs_mxf_value_string (version), _ ("The version of the file format") },
    { "KAGSize", hs_mxf_value_count (partition->kag_size),
      _ ("The grid that packets are aligned to, in bytes") },
    { "ThisPartition", hs_mxf_value_count (partition->this_partition),
      _ ("Where the pack says it is, from the header partition") },
    { "PreviousPartition", hs_mxf_value_count (partition->previous_partition),
      _ ("Where the partition before it starts") },
    { "FooterPartition", hs_mxf_value_count (partition->footer_partition),
      _ ("Where the footer starts; 0 if that was not known") },
    { "HeaderByteCount", hs_mxf_value_count (partition->header_byte_count),
      _ ("The bytes of header metadata here") },
    { "IndexByteCount", hs_mxf_value_count (partition->index_byte_count),
      _ ("The bytes of index here") },
    { "IndexSID", hs_mxf_value_count (partition->index_sid),
      _ ("The index stream here; 0 if there is none") },
    { "BodyOffset", hs_mxf_value_count (partition->body_offset),
      _ ("The bytes of its essence stream in earlier partitions") },
    { "BodySID", hs_mxf_value_count (partition->body_sid),
      _ ("The essence stream here; 0 if there is none") },
    { "OperationalPattern", hs_mxf_value_label (&partition->operational_pattern),
      _ ("How complex the file may be") },
    { "EssenceContainers", hs_mxf_value_labels (partition->containers),
      _ ("The kinds of essence in the file") },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    hs_mxf_rows_add (rows, &group, fields[i].name, fields[i].value, fields[i].description);
}

static void
add_segment (GPtrArray *rows, const HsIndexSegment *segment, uint32_t index)
{
  g_auto (HsMxfGroup) group = { g_strdup_printf ("IndexSegment%u", index),
                                g_strdup_printf (_ ("Index segment %u"), index), HS_SECTION_INDEX,
                                index };

  hs_mxf_rows_add (rows, &group, "IndexEditRate",
                   hs_mxf_value_rational (segment->edit_rate, " fps"),
                   _ ("The rate of the indexed track"));
  hs_mxf_rows_add (rows, &group, "IndexStartPosition", hs_mxf_value_integer (segment->start),
                   _ ("The first frame that it indexes"));
  hs_mxf_rows_add (rows, &group, "IndexDuration", hs_mxf_value_integer (segment->duration),
                   _ ("How many frames it indexes; 0 may mean all"));
  hs_mxf_rows_add (rows, &group, "EditUnitByteCount", hs_mxf_value_count (segment->unit_size),
                   _ ("The bytes from one frame to the next; 0 if each has an entry"));
  hs_mxf_rows_add (rows, &group, "IndexSID", hs_mxf_value_count (segment->index_sid),
                   _ ("The index stream that it belongs to"));
  hs_mxf_rows_add (rows, &group, "BodySID", hs_mxf_value_count (segment->body_sid),
                   _ ("The essence stream that it indexes"));
  hs_mxf_rows_add (rows, &group, "Entries",
                   hs_mxf_value_count (segment->offsets != NULL ? segment->offsets->len : 0),
                   _ ("How many offsets it holds"));
}

static HsMxfValue
index_kind (const HsMxf *mxf)
{
  for (guint i = 0; i < mxf->index->len; i++)
    if (g_array_index (mxf->index, HsIndexSegment, i).unit_size == 0)
      return keyword ("variable", _ ("an entry for each frame"));
  return mxf->index->len > 0 ? keyword ("constant", _ ("one size for all frames"))
                             : keyword ("none", _ ("none"));
}

static HsMxfValue
frame_count (const HsMxf *mxf)
{
  const HsMxfValue value = hs_mxf_value_count (mxf->n_frames);

  if (mxf->stated_frames < 0 || mxf->stated_frames == mxf->n_frames)
    return value;
  return hs_mxf_value_worded (
      value, g_strdup_printf (_ ("%u; the file says %s"), mxf->n_frames,
                              hs_number_double ((double) mxf->stated_frames).text));
}

static void
add_summary (GPtrArray *rows, const HsMxfGroup *group, const HsMxf *mxf)
{
  const HsPartitions *partitions = &mxf->partitions;
  const HsPartition *chosen = hs_partitions_at (partitions, mxf->metadata_partition);
  g_autofree char *timecode = hs_mxf_timecode_text (mxf->timecode);

  if (mxf->damage != NULL)
    hs_mxf_rows_add (rows, group, "Damage", hs_mxf_value_string (mxf->damage),
                     _ ("Why frames are or may be missing"));
  hs_mxf_rows_add (rows, group, "Wrapping",
                   mxf->wrapping == HS_WRAPPING_CLIP ? keyword ("clip", _ ("clip-wrapped"))
                                                     : keyword ("frame", _ ("frame-wrapped")),
                   _ ("Whether each frame has a packet of its own, or all share one"));
  hs_mxf_rows_add (rows, group, "Frames", frame_count (mxf),
                   _ ("The whole frames that were found"));
  if (mxf->rate.n != 0)
    hs_mxf_rows_add (rows, group, "Rate", hs_mxf_value_rational (mxf->rate, " fps"),
                     _ ("The picture track’s edit rate"));
  if (timecode != NULL)
    hs_mxf_rows_add (rows, group, "StartTimecode", hs_mxf_value_string (timecode),
                     _ ("The label of frame 0, from the timecode track"));
  hs_mxf_rows_add (rows, group, "Size", byte_count (mxf->stamp.size), _ ("The length of the file"));
  hs_mxf_rows_add (rows, group, "OperationalPattern",
                   hs_mxf_value_label (&chosen->operational_pattern),
                   _ ("How complex the file may be"));
  hs_mxf_rows_add (rows, group, "Status", partition_status (chosen),
                   _ ("Of the partition whose header metadata is shown"));
  hs_mxf_rows_add (rows, group, "MetadataPartition", hs_mxf_value_count (mxf->metadata_partition),
                   _ ("The partition whose header metadata is shown"));
  hs_mxf_rows_add (rows, group, "Partitions", listed_count (partitions->list->len),
                   _ ("The partitions that were found"));
  hs_mxf_rows_add (rows, group, "Index", index_kind (mxf),
                   _ ("How the index gives the frames’ places"));
  hs_mxf_rows_add (rows, group, "IndexSegments", listed_count (mxf->index->len),
                   _ ("The index table segments that were found"));
  hs_mxf_rows_add (rows, group, "RandomIndexPack",
                   partitions->rip_is_wrong ? keyword ("wrong", _ ("wrong, and not followed"))
                   : partitions->has_rip    ? keyword ("present", _ ("present"))
                                            : keyword ("none", _ ("none")),
                   _ ("The list of partitions at the end of the file (RIP)"));
  hs_mxf_rows_add (rows, group, "RunIn", byte_count (hs_partitions_at (partitions, 0)->offset),
                   _ ("What comes before the header partition"));
}

GPtrArray *
hs_mxf_properties (const HsMxf *mxf)
{
  GPtrArray *rows = hs_properties_new ();
  g_auto (HsMxfGroup) file = { g_strdup ("File"), g_strdup (_ ("File")), HS_SECTION_FILE };

  add_summary (rows, &file, mxf);
  if (!hs_mxf_rows_add_sets (rows, mxf))
    hs_mxf_rows_add (rows, &file, "Abridged",
                     keyword ("yes", _ ("there is more header metadata than is listed")),
                     _ ("Only so many sets and items are listed"));
  for (guint i = 0; i < mxf->partitions.list->len; i++)
    if (is_listed (i, mxf->partitions.list->len))
      add_partition (rows, hs_partitions_at (&mxf->partitions, i), i);
  for (guint i = 0; i < mxf->index->len; i++)
    if (is_listed (i, mxf->index->len))
      add_segment (rows, &g_array_index (mxf->index, HsIndexSegment, i), i);
  hs_properties_sort (rows);
  return rows;
}
