#include "mxf/structure.h"

#include <math.h>

enum
{
  MAX_COPIES_TRIED = 4,
  MAX_REFERENCES_FOLLOWED = 256, /* of one batch, so that nested ones cannot multiply for long */
  MAX_TIMECODE_BASE = 1000,
};

static GPtrArray *
follow_some (const HsMxf *self, const HsMxfSet *set, HsMxfItemId id)
{
  GPtrArray *sets = hs_mxf_metadata_follow_all (self->metadata, set, id);

  g_ptr_array_set_size (sets, (int) MIN (sets->len, MAX_REFERENCES_FOLLOWED));
  return sets;
}

/* Closed comes before complete, and then the later copy. */
static uint64_t
rank_copy (const HsPartitions *partitions, uint32_t index)
{
  const HsPartition *partition = hs_partitions_at (partitions, index);
  const uint64_t closed = partition->status == HS_PARTITION_CLOSED_INCOMPLETE
                          || partition->status == HS_PARTITION_CLOSED_COMPLETE;
  const uint64_t complete = partition->status == HS_PARTITION_OPEN_COMPLETE
                            || partition->status == HS_PARTITION_CLOSED_COMPLETE;

  return partition->metadata.size == 0 ? 0 : closed << 34 | complete << 33 | ((uint64_t) index + 1);
}

static HsMxfMetadata *
read_copy (HsExtent extent, const HsSource *source, GError **error)
{
  if (extent.size > HS_MXF_MAX_METADATA)
    {
      hs_error_set (error, HS_ERROR_LIMIT,
                    _ ("the header metadata is larger than the limit of %d MiB"),
                    HS_MXF_MAX_METADATA >> 20);
      return NULL;
    }

  uint8_t *data = g_malloc (extent.size);
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, extent.size);
  return hs_source_read (source, extent.offset, data, extent.size, error)
             ? hs_mxf_metadata_parse (bytes)
             : NULL;
}

static gboolean
is_usable (const HsMxfMetadata *metadata)
{
  return metadata != NULL && metadata->whole
         && hs_mxf_metadata_first (metadata, HS_SET_PREFACE) != NULL;
}

static gboolean
read_best_copy (HsMxf *self, const HsSource *source, GError **error)
{
  uint64_t tried = UINT64_MAX;

  for (int attempt = 0; attempt < MAX_COPIES_TRIED && tried > 0 && !is_usable (self->metadata);
       attempt++)
    {
      uint64_t best = 0;
      uint32_t index = 0;
      for (uint32_t i = 0; i < self->partitions.list->len; i++)
        {
          const uint64_t rank = rank_copy (&self->partitions, i);
          if (rank > best && rank < tried)
            best = rank, index = i;
        }
      tried = best;

      g_autoptr (HsMxfMetadata) copy =
          read_copy (hs_partitions_at (&self->partitions, index)->metadata, source, error);
      if (copy == NULL)
        return FALSE;
      if (self->metadata == NULL || is_usable (copy) || copy->sets->len > self->metadata->sets->len)
        {
          g_clear_pointer (&self->metadata, hs_mxf_metadata_free);
          self->metadata = g_steal_pointer (&copy);
          self->metadata_partition = index;
        }
    }
  return TRUE;
}

gboolean
hs_mxf_describes_aces (const HsMxfSet *descriptor)
{
  return hs_mxf_set_has_label (descriptor, HS_ITEM_ESSENCE_CONTAINER, HS_LABEL_ACES_FRAME_WRAPPED)
         || hs_mxf_set_has_label (descriptor, HS_ITEM_ESSENCE_CONTAINER, HS_LABEL_ACES_CLIP_WRAPPED)
         || hs_mxf_set_has_label (descriptor, HS_ITEM_PICTURE_CODING, HS_LABEL_ACES_RGB)
         || hs_mxf_set_has_label (descriptor, HS_ITEM_PICTURE_CODING, HS_LABEL_ACES_RGBA);
}

static GPtrArray *
descriptors_of (const HsMxf *self, const HsMxfSet *package)
{
  const HsMxfSet *descriptor = hs_mxf_metadata_follow (self->metadata, package, HS_ITEM_DESCRIPTOR);
  GPtrArray *descriptors = follow_some (self, descriptor, HS_ITEM_FILE_DESCRIPTORS);

  if (descriptor != NULL && descriptor->kind != HS_SET_MULTIPLE_DESCRIPTOR)
    g_ptr_array_add (descriptors, (void *) descriptor);
  return descriptors;
}

/* By kind and not through the ContentStorage, which a damaged copy may lack. */
static GPtrArray *
packages_of_kind (const HsMxf *self, HsMxfSetKind kind)
{
  GPtrArray *packages = g_ptr_array_new ();

  for (guint i = 0; i < self->metadata->sets->len && packages->len < MAX_REFERENCES_FOLLOWED; i++)
    if (((const HsMxfSet *) self->metadata->sets->pdata[i])->kind == kind)
      g_ptr_array_add (packages, self->metadata->sets->pdata[i]);
  return packages;
}

GPtrArray *
hs_mxf_descriptors (const HsMxf *self)
{
  g_autoptr (GPtrArray) packages = packages_of_kind (self, HS_SET_SOURCE_PACKAGE);
  GPtrArray *descriptors = g_ptr_array_new ();

  for (guint i = 0; i < packages->len; i++)
    g_ptr_array_extend_and_steal (descriptors, descriptors_of (self, packages->pdata[i]));
  return descriptors;
}

static void
find_descriptor (HsMxf *self)
{
  g_autoptr (GPtrArray) packages = packages_of_kind (self, HS_SET_SOURCE_PACKAGE);
  int best = 0;

  for (guint i = 0; i < packages->len; i++)
    {
      g_autoptr (GPtrArray) descriptors = descriptors_of (self, packages->pdata[i]);
      for (guint k = 0; k < descriptors->len; k++)
        {
          const HsMxfSet *descriptor = descriptors->pdata[k];
          const int rank = 1 + 2 * hs_mxf_describes_aces (descriptor)
                           + (hs_mxf_set_find (descriptor, HS_ITEM_STORED_WIDTH) != NULL);
          if (rank > best)
            {
              best = rank;
              self->package = packages->pdata[i];
              self->descriptor = descriptor;
            }
        }
    }
}

static const HsMxfSet *
sequence_of (const HsMxf *self, const HsMxfSet *track)
{
  return hs_mxf_metadata_follow (self->metadata, track, HS_ITEM_SEQUENCE);
}

/* A track may also refer straight to its only component. */
static const HsMxfSet *
first_component (const HsMxf *self, const HsMxfSet *track)
{
  const HsMxfSet *sequence = sequence_of (self, track);
  g_autoptr (GPtrArray) components = follow_some (self, sequence, HS_ITEM_COMPONENTS);

  return components->len > 0 ? components->pdata[0] : sequence;
}

static int64_t
integer_or (const HsMxfSet *set, HsMxfItemId id, int64_t fallback)
{
  hs_mxf_set_integer (set, id, &fallback);
  return fallback;
}

/* The picture track with this ID, else the first. */
static const HsMxfSet *
find_picture_track (const HsMxf *self, const HsMxfSet *package, int64_t id)
{
  g_autoptr (GPtrArray) tracks = follow_some (self, package, HS_ITEM_TRACKS);
  const HsMxfSet *found = NULL;

  for (guint i = 0; i < tracks->len; i++)
    if (hs_mxf_set_has_label (sequence_of (self, tracks->pdata[i]), HS_ITEM_DATA_DEFINITION,
                              HS_LABEL_PICTURE_TRACK)
        && (found == NULL || integer_or (tracks->pdata[i], HS_ITEM_TRACK_ID, -2) == id))
      found = tracks->pdata[i];
  return found;
}

static gboolean
is_rate (HsRational rate)
{
  return rate.n > 0 && rate.d > 0 && rate.d <= INT32_MAX;
}

static HsRational
find_rate (const HsMxf *self)
{
  HsRational rate;

  if (hs_mxf_set_rational (self->track, HS_ITEM_EDIT_RATE, &rate) && is_rate (rate))
    return rate;
  if (hs_mxf_set_rational (self->descriptor, HS_ITEM_SAMPLE_RATE, &rate) && is_rate (rate))
    return rate;
  if (self->index->len > 0 && is_rate (g_array_index (self->index, HsIndexSegment, 0).edit_rate))
    return g_array_index (self->index, HsIndexSegment, 0).edit_rate;
  return (HsRational){ 0, 1 };
}

/* @lead is how many stored frames come before the package's time 0. */
static gboolean
read_timecode (HsMxf *self, const HsMxfSet *package, double lead)
{
  g_autoptr (GPtrArray) tracks = follow_some (self, package, HS_ITEM_TRACKS);

  for (guint i = 0; i < tracks->len; i++)
    {
      const HsMxfSet *component = first_component (self, tracks->pdata[i]);
      const int64_t base = integer_or (component, HS_ITEM_TIMECODE_BASE, 0);
      const int64_t start = integer_or (component, HS_ITEM_START_TIMECODE, -1);
      if (base <= 0 || base > MAX_TIMECODE_BASE || start < 0 || fabs (lead) > HS_MXF_MAX_FRAMES)
        continue;

      /* Only multiples of 30 drop labels. */
      const gboolean drop_frame =
          integer_or (component, HS_ITEM_DROP_FRAME, 0) != 0 && base % 30 == 0;
      const int64_t day = base * 86400 - (drop_frame ? base / 15 * 54 * 24 : 0);
      const int64_t frames_a_second = hs_rate_rounded (self->rate);
      const double labels =
          frames_a_second > 0 ? lead * (double) base / (double) frames_a_second : lead;
      /* The component starts that far before the track's own time 0. */
      const int64_t origin = integer_or (tracks->pdata[i], HS_ITEM_ORIGIN, 0);
      self->timecode =
          (HsMxfTimecode){ ((start % day + origin % day - llround (labels)) % day + day) % day,
                           (int32_t) base, drop_frame };
      return TRUE;
    }
  return FALSE;
}

/* The material package's is the one that players and editors show. */
static void
find_timecode (HsMxf *self)
{
  const HsMxfSet *material = hs_mxf_metadata_first (self->metadata, HS_SET_MATERIAL_PACKAGE);
  const HsMxfSet *clip = first_component (self, find_picture_track (self, material, -1));
  const double origin = (double) integer_or (self->track, HS_ITEM_ORIGIN, 0);

  if (!read_timecode (self, material,
                      origin + (double) integer_or (clip, HS_ITEM_START_POSITION, 0)))
    read_timecode (self, self->package, origin);
}

gboolean
hs_mxf_read_structure (HsMxf *self, const HsSource *source, GError **error)
{
  if (!read_best_copy (self, source, error))
    return FALSE;
  self->preface = hs_mxf_metadata_first (self->metadata, HS_SET_PREFACE);
  find_descriptor (self);
  self->track = find_picture_track (self, self->package,
                                    integer_or (self->descriptor, HS_ITEM_LINKED_TRACK_ID, -1));
  self->rate = find_rate (self);
  find_timecode (self);

  /* An unfinished file says 0 or -1. */
  self->stated_frames = integer_or (self->descriptor, HS_ITEM_CONTAINER_DURATION, 0);
  if (self->stated_frames <= 0)
    self->stated_frames = integer_or (sequence_of (self, self->track), HS_ITEM_DURATION, 0);
  if (self->stated_frames <= 0)
    self->stated_frames = -1;
  return TRUE;
}

const char *
hs_mxf_foreign_essence (const HsMxf *self)
{
  static const HsMxfItemId items[] = { HS_ITEM_PICTURE_CODING, HS_ITEM_ESSENCE_CONTAINER };
  const GArray *containers = hs_partitions_at (&self->partitions, 0)->containers;
  const char *name = NULL;
  HsUl ul;

  for (size_t i = 0; name == NULL && i < G_N_ELEMENTS (items); i++)
    if (hs_mxf_set_ul (self->descriptor, items[i], &ul))
      name = hs_label_foreign_essence (&ul);
  for (guint i = 0; name == NULL && i < containers->len; i++)
    name = hs_label_foreign_essence (&g_array_index (containers, HsUl, i));
  return name;
}
