#include "mxf/essence.h"
#include "mxf/structure.h"

enum
{
  MAX_PACKETS_BEFORE_PICTURE = 4096,
  MAX_GARBLED_AT_START = 256, /* edit units */
};

gboolean
hs_mxf_sniff (const HsSource *source)
{
  uint64_t offset;
  return hs_partition_find_header (source, &offset, NULL);
}

static gboolean
has_essence (const HsPartition *partition)
{
  return partition->essence.size > 0 && partition->status != HS_PARTITION_GENERIC_STREAM
         && partition->kind != HS_PARTITION_FOOTER;
}

static uint32_t
count_aces_tracks (const HsMxf *self)
{
  g_autoptr (GPtrArray) descriptors = hs_mxf_descriptors (self);
  uint32_t count = 0;

  for (guint i = 0; i < descriptors->len; i++)
    count += hs_mxf_describes_aces (descriptors->pdata[i]) ? 1 : 0;
  return count;
}

static int64_t
track_number_of (const HsKlv *klv)
{
  HsReader reader = hs_reader_at (klv->key.bytes, HS_UL_SIZE, sizeof HS_KEY_ELEMENT - 1);
  return (int64_t) hs_reader_big (&reader, 4);
}

/* The first packet after @at that the index leads to, in the partition that starts a stream. Its
 * end if there is none. */
static uint64_t
skip_garbled (const HsMxf *self, const HsSource *source, const HsPartition *partition, uint64_t at)
{
  g_autoptr (GArray) offsets =
      hs_index_offsets (self->index, partition->body_sid, partition->essence.size,
                        partition->body_offset == 0 ? MAX_GARBLED_AT_START : 0);
  HsKlv klv;

  for (guint i = 0; i < offsets->len; i++)
    {
      const uint64_t next = partition->essence.offset + g_array_index (offsets, uint64_t, i);
      if (next > at && hs_klv_read (source, next, &klv, NULL) == HS_KLV_FOUND)
        return next;
    }
  return hs_extent_end (partition->essence);
}

/* Finds the first picture element; of several tracks, the first of the descriptor's. Without one
 * the key stays zero. */
static gboolean
find_first_element (HsMxf *self, const HsSource *source, GError **error)
{
  const gboolean one_described = count_aces_tracks (self) <= 1;
  uint32_t budget = MAX_PACKETS_BEFORE_PICTURE;
  gboolean skipped = FALSE;
  int64_t wanted = -1;
  HsKlv klv;

  hs_mxf_set_integer (self->track, HS_ITEM_TRACK_NUMBER, &wanted);
  for (uint32_t i = 0; i < self->partitions.list->len; i++)
    {
      const HsPartition *partition = hs_partitions_at (&self->partitions, i);
      for (uint64_t at = partition->essence.offset;
           has_essence (partition) && budget > 0 && at < hs_extent_end (partition->essence);
           at = hs_klv_end (&klv), budget--)
        {
          const HsKlvStatus status = hs_klv_read (source, at, &klv, error);
          if (status == HS_KLV_FAILED)
            return FALSE;
          if (status == HS_KLV_INVALID && !skipped)
            {
              klv = (HsKlv){ .value_offset = skip_garbled (self, source, partition, at) };
              skipped = TRUE;
              continue;
            }
          if (status != HS_KLV_FOUND)
            break;
          if (!hs_klv_is_aces_element (&klv) && !hs_klv_holds_image (&klv))
            continue;

          const gboolean settled = one_described || track_number_of (&klv) == wanted;
          if (settled || self->element_key.bytes[0] == 0)
            {
              self->element_key = klv.key;
              self->body_sid = partition->body_sid;
              self->one_picture_track = one_described && klv.key.bytes[13] <= 1;
            }
          if (settled)
            return TRUE;
        }
    }
  return TRUE;
}

static HsWrapping
find_wrapping (const HsMxf *self)
{
  const uint8_t type = self->element_key.bytes[14];
  HsUl container;

  if (type == HS_ELEMENT_ACES_FRAME || type == HS_ELEMENT_ACES_CLIP)
    return type == HS_ELEMENT_ACES_CLIP ? HS_WRAPPING_CLIP : HS_WRAPPING_FRAME;
  return hs_mxf_set_ul (self->descriptor, HS_ITEM_ESSENCE_CONTAINER, &container)
                 && hs_label_is (&container, HS_LABEL_ACES_CLIP_WRAPPED)
             ? HS_WRAPPING_CLIP
             : HS_WRAPPING_FRAME;
}

static GArray *
list_runs (const HsMxf *self)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (HsEssenceRun));

  for (uint32_t i = 0; i < self->partitions.list->len; i++)
    {
      const HsPartition *partition = hs_partitions_at (&self->partitions, i);
      if (has_essence (partition) && partition->body_sid == self->body_sid)
        g_array_append_vals (runs, &(HsEssenceRun){ partition->essence, partition->body_offset },
                             1);
    }
  return runs;
}

static gboolean
has_footer (const HsMxf *self)
{
  return hs_partitions_have_footer (&self->partitions);
}

static char *
describe_damage (const HsMxf *self, const HsEssenceSearch *search)
{
  const uint64_t garbled_at = search->garbled_at > 0 ? search->garbled_at
                              : has_footer (self)    ? 0
                                                     : self->partitions.unreadable_at;
  g_autofree char *cause = NULL;

  if (garbled_at > 0)
    cause = g_strdup_printf (_ ("the MXF file is garbled from byte %llu on"),
                             (unsigned long long) garbled_at);
  else if (search->cut || !has_footer (self))
    cause = g_strdup (_ ("the MXF file is cut short or unfinished"));
  else if (self->stated_frames > self->n_frames)
    cause = g_strdup (_ ("the MXF file lacks frames"));
  else
    return NULL;
  return self->stated_frames >= self->n_frames
             ? g_strdup_printf (ngettext ("%s: it has %u of its %lld frame",
                                          "%s: it has %u of its %lld frames",
                                          (unsigned long) self->stated_frames),
                                cause, self->n_frames, (long long) self->stated_frames)
             : g_strdup_printf (ngettext ("%s: it has %u whole frame", "%s: it has %u whole frames",
                                          self->n_frames),
                                cause, self->n_frames);
}

static gboolean
fail_without_frames (const HsMxf *self, GError **error)
{
  const gboolean of_aces =
      self->element_key.bytes[0] != 0 || hs_mxf_describes_aces (self->descriptor);
  const char *essence = of_aces ? NULL : hs_mxf_foreign_essence (self);

  if (essence != NULL)
    return hs_fail (
        error, HS_ERROR_UNSUPPORTED,
        _ ("this MXF file holds %s; Halfstop reads only those of ACES frames (ST 2065-5)"),
        essence);
  if (!of_aces && (self->descriptor != NULL || has_footer (self)))
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("this MXF file holds no ACES frames (ST 2065-5), and Halfstop does not know "
                       "its essence"));
  if (self->partitions.has_rip && self->partitions.unreadable_at > 0)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("the MXF file is garbled from byte %llu on"),
                    (unsigned long long) self->partitions.unreadable_at);
  return hs_fail (
      error, HS_ERROR_DAMAGED, "%s",
      has_footer (self)
          ? _ ("this MXF file has no whole frame")
          : _ ("this MXF file is cut short or unfinished, before its first frame is whole"));
}

static gboolean
find_frames (HsMxf *self, HsEssenceSearch *search, GError **error)
{
  if (!find_first_element (self, search->source, error))
    return FALSE;
  if (self->element_key.bytes[0] == 0)
    return fail_without_frames (self, error);

  g_autoptr (GArray) runs = list_runs (self);
  search->runs = runs;
  self->wrapping = find_wrapping (self);
  if (!(self->wrapping == HS_WRAPPING_CLIP ? hs_essence_find_images (search, error)
                                           : hs_essence_find_elements (search, error)))
    return FALSE;
  self->n_frames = self->places->len;
  self->n_indexed = MIN (self->n_indexed, self->n_frames);
  self->garbled_at = search->garbled_at;
  self->damage = describe_damage (self, search);
  return self->n_frames > 0 || fail_without_frames (self, error);
}

HsMxf *
hs_mxf_read (const HsSource *source, HsMxfFinding finding, GCancellable *cancellable,
             GError **error)
{
  g_autoptr (HsMxf) self = g_atomic_rc_box_new0 (HsMxf);
  HsEssenceSearch search = { .mxf = self,
                             .source = source,
                             .use_index = finding == HS_MXF_USE_INDEX,
                             .cancellable = cancellable };

  self->stamp = source->stamp;
  self->places = g_array_new (FALSE, FALSE, sizeof (HsExtent));
  if (!hs_partitions_read (&self->partitions, source, error))
    return NULL;
  self->index = hs_index_read (&self->partitions, source, error);
  return self->index != NULL && hs_mxf_read_structure (self, source, error)
                 && find_frames (self, &search, error)
             ? g_steal_pointer (&self)
             : NULL;
}

HsMxf *
hs_mxf_ref (const HsMxf *self)
{
  return g_atomic_rc_box_acquire ((HsMxf *) self);
}

static void
mxf_clear (void *data)
{
  HsMxf *self = data;

  hs_partitions_clear (&self->partitions);
  g_clear_pointer (&self->index, g_array_unref);
  g_clear_pointer (&self->metadata, hs_mxf_metadata_free);
  g_array_unref (self->places);
  g_free (self->damage);
}

void
hs_mxf_unref (HsMxf *self)
{
  g_atomic_rc_box_release_full (self, mxf_clear);
}

gboolean
hs_mxf_locate (const HsMxf *self, const HsSource *source, uint32_t frame, HsExtent *image,
               GError **error)
{
  if (frame >= self->n_frames)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no frame %u; the last is frame %u"),
                    frame, self->n_frames - 1);
  return self->wrapping == HS_WRAPPING_FRAME
             ? hs_essence_locate_element (self, source, frame, image, error)
             : hs_essence_locate_image (self, source, frame, image, error);
}

size_t
hs_mxf_bytes (const HsMxf *self)
{
  /* The parsed sets take about as much again as their bytes, and each frame may have an entry. */
  return sizeof *self + 2 * g_bytes_get_size (self->metadata->bytes)
         + self->partitions.list->len * (sizeof (HsPartition) + 96)
         + self->places->len * (sizeof (HsExtent) + sizeof (uint64_t));
}
