#include "mxf/write-private.h"

#define LONG_LENGTH 7                     /* three bytes end at 16 MiB, which a 4K frame passes */
#define PACK_VALUE_SIZE (88 + HS_UL_SIZE) /* with one container label */
#define PACK_SIZE (HS_UL_SIZE + 1 + HS_SHORT_LENGTH + PACK_VALUE_SIZE)
#define RIP_ENTRY_SIZE 12

enum
{
  HEADER,
  ESSENCE,
  INDEX,
  FOOTER,
  N_PARTITIONS
};

static uint32_t
body_sid_of (size_t partition)
{
  return partition == ESSENCE ? HS_WRITTEN_BODY_SID : 0;
}

/* @content_size is of the metadata or the index that follows. */
static void
append_pack (GByteArray *bytes, const HsMxfPlan *plan, const uint64_t offsets[N_PARTITIONS],
             size_t partition, uint64_t content_size)
{
  const HsUl pattern = hs_label_ul (HS_LABEL_OP1A), container = hs_mxf_plan_container (plan);
  uint8_t key[HS_UL_SIZE] = HS_KEY_PARTITION;

  key[13] = partition == HEADER   ? HS_PARTITION_HEADER
            : partition == FOOTER ? HS_PARTITION_FOOTER
                                  : HS_PARTITION_BODY;
  key[14] = HS_PARTITION_CLOSED_COMPLETE;
  hs_append_leader (bytes, key, PACK_VALUE_SIZE, HS_SHORT_LENGTH);
  hs_append_big (bytes, 1, 2); /* version 1.3 */
  hs_append_big (bytes, 3, 2);
  hs_append_big (bytes, 1, 4); /* KAGSize */
  hs_append_big (bytes, offsets[partition], 8);
  hs_append_big (bytes, partition > HEADER ? offsets[partition - 1] : 0, 8);
  hs_append_big (bytes, offsets[FOOTER], 8);
  hs_append_big (bytes, partition == HEADER ? content_size : 0, 8);
  hs_append_big (bytes, partition == INDEX ? content_size : 0, 8);
  hs_append_big (bytes, partition == INDEX ? HS_WRITTEN_INDEX_SID : 0, 4);
  hs_append_big (bytes, 0, 8); /* BodyOffset */
  hs_append_big (bytes, body_sid_of (partition), 4);
  g_byte_array_append (bytes, pattern.bytes, HS_UL_SIZE);
  hs_append_big (bytes, 1, 4);
  hs_append_big (bytes, HS_UL_SIZE, 4);
  g_byte_array_append (bytes, container.bytes, HS_UL_SIZE);
}

static void
append_rip (GByteArray *bytes, const uint64_t offsets[N_PARTITIONS])
{
  const guint start = bytes->len;

  hs_append_leader (bytes, HS_KEY_RIP, N_PARTITIONS * RIP_ENTRY_SIZE + 4, HS_SHORT_LENGTH);
  for (size_t i = 0; i < N_PARTITIONS; i++)
    {
      hs_append_big (bytes, body_sid_of (i), 4);
      hs_append_big (bytes, offsets[i], 8);
    }
  hs_append_big (bytes, bytes->len + 4 - start, 4);
}

static void
append_element_leader (GByteArray *bytes, const HsMxfPlan *plan, uint64_t length)
{
  const uint32_t track = GUINT32_TO_BE (hs_mxf_plan_track_number (plan));
  uint8_t key[HS_UL_SIZE] = HS_KEY_ELEMENT;

  memcpy (key + HS_UL_SIZE - sizeof track, &track, sizeof track);
  hs_append_leader (bytes, key, length, LONG_LENGTH);
}

HsMxfEnvelope
hs_mxf_envelope_new (const HsMxfPlan *plan)
{
  HsMxfEnvelope self = { g_byte_array_new (), g_byte_array_new (), g_byte_array_new () };
  g_autoptr (GByteArray) clip_leader = g_byte_array_new ();

  if (plan->wrapping == HS_WRAPPING_CLIP)
    append_element_leader (clip_leader, plan, plan->frame_size * plan->n_frames);
  else
    append_element_leader (self.leader, plan, plan->frame_size);

  /* The index counts a frame's key and length, but not a clip's. */
  const uint64_t unit_size = self.leader->len + plan->frame_size;
  g_autoptr (GByteArray) metadata = hs_mxf_metadata_bytes (plan);
  g_autoptr (GByteArray) index = hs_mxf_index_bytes (plan, (uint32_t) unit_size);
  uint64_t offsets[N_PARTITIONS] = { 0, PACK_SIZE + metadata->len };

  offsets[INDEX] = offsets[ESSENCE] + PACK_SIZE + clip_leader->len + unit_size * plan->n_frames;
  offsets[FOOTER] = offsets[INDEX] + PACK_SIZE + index->len;

  append_pack (self.head, plan, offsets, HEADER, metadata->len);
  g_byte_array_append (self.head, metadata->data, metadata->len);
  append_pack (self.head, plan, offsets, ESSENCE, 0);
  g_byte_array_append (self.head, clip_leader->data, clip_leader->len);

  append_pack (self.tail, plan, offsets, INDEX, index->len);
  g_byte_array_append (self.tail, index->data, index->len);
  append_pack (self.tail, plan, offsets, FOOTER, 0);
  append_rip (self.tail, offsets);
  self.file_size = offsets[INDEX] + self.tail->len;
  return self;
}

void
hs_mxf_envelope_clear (HsMxfEnvelope *self)
{
  g_clear_pointer (&self->head, g_byte_array_unref);
  g_clear_pointer (&self->leader, g_byte_array_unref);
  g_clear_pointer (&self->tail, g_byte_array_unref);
}
