#include "mxf/check.h"

#include "exr/header.h"
#include "mxf/essence.h"

enum
{
  ELEMENT_NUMBER_BYTE = 15,
};

typedef struct
{
  const HsMxf *mxf;
  const HsSource *source;
  GCancellable *cancellable;
  GPtrArray *findings;
  gboolean any_picture; /* in the partitions before */
  uint64_t owed;        /* by a packet that a partition pack has split */
} Walk;

/* Each rule is reported for the first place that breaks it. */
static gboolean
is_new (const Walk *self, HsMxfRule rule)
{
  return hs_findings_find (self->findings, hs_mxf_rule (rule)) == NULL;
}

/* Where there are several tracks, an ACES key with another number is another's. */
static gboolean
has_wrong_key (const Walk *self, const HsKlv *klv)
{
  const HsUl *own = &self->mxf->element_key;

  if (!hs_klv_is_aces_element (klv))
    return hs_klv_holds_image (klv) || hs_ul_same (&klv->key, own);
  return !hs_ul_same (&klv->key, own)
         && (self->mxf->one_picture_track
             || klv->key.bytes[ELEMENT_NUMBER_BYTE] == own->bytes[ELEMENT_NUMBER_BYTE]);
}

static void
report_key (const Walk *self, const HsKlv *klv)
{
  g_autofree char *found = hs_ul_to_text (&klv->key);
  const gboolean clip = self->mxf->wrapping == HS_WRAPPING_CLIP;
  g_autofree char *wanted =
      hs_klv_is_aces_element (&(HsKlv){ self->mxf->element_key })
          ? hs_ul_to_text (&self->mxf->element_key)
          : g_strdup_printf ("060e2b34.01020101.0d010301.15cc%02xnn",
                             clip ? HS_ELEMENT_ACES_CLIP : HS_ELEMENT_ACES_FRAME);

  hs_finding_want (hs_findings_add (self->findings, hs_mxf_rule (HS_MXF_RULE_ELEMENT_KEY), NULL,
                                    _ ("%s, at byte %ju"), found, (uintmax_t) klv->offset),
                   "%s", wanted);
}

static void
check_picture (const Walk *self, const HsKlv *klv, gboolean opens_partition,
               uint64_t next_partition)
{
  const gboolean goes_on = klv->first_word != HS_EXR_MAGIC && opens_partition && self->any_picture;

  if ((goes_on || hs_klv_end (klv) > next_partition) && is_new (self, HS_MXF_RULE_SPLIT))
    hs_findings_add (
        self->findings, hs_mxf_rule (HS_MXF_RULE_SPLIT), NULL,
        goes_on ? _ ("a partition whose first picture element, at byte %ju, starts inside an image")
                : _ ("an element, at byte %ju, that runs into the next partition"),
        (uintmax_t) klv->offset);
  /* In a frame-wrapped file this is a frame, and is reported as one. */
  else if (klv->first_word != HS_EXR_MAGIC && !goes_on && self->mxf->wrapping == HS_WRAPPING_CLIP
           && is_new (self, HS_MXF_RULE_WHOLE_IMAGE))
    hs_findings_add (self->findings, hs_mxf_rule (HS_MXF_RULE_WHOLE_IMAGE), NULL,
                     _ ("no magic number at byte %ju"), (uintmax_t) klv->value_offset)
        ->clause = "5.2.2";
}

static gboolean
walk_partition (Walk *self, uint32_t index, GError **error)
{
  const HsPartitions *partitions = &self->mxf->partitions;
  const HsExtent essence = hs_partitions_at (partitions, index)->essence;
  const uint64_t next = index + 1 < partitions->list->len
                            ? hs_partitions_at (partitions, index + 1)->offset
                            : UINT64_MAX;
  gboolean opens_partition = TRUE;
  HsKlv klv;

  const uint64_t skipped = MIN (self->owed, essence.size);

  self->owed -= skipped;
  for (uint64_t offset = essence.offset + skipped; offset < hs_extent_end (essence);
       offset = hs_klv_end (&klv))
    {
      if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
        return FALSE;

      const HsKlvStatus status = hs_klv_read (self->source, offset, &klv, error);
      if (status != HS_KLV_FOUND)
        return status != HS_KLV_FAILED; /* the reader has called it damage */
      self->owed = hs_klv_end (&klv) - MIN (hs_klv_end (&klv), hs_extent_end (essence));
      if (hs_essence_is_picture (self->mxf, &klv))
        {
          check_picture (self, &klv, opens_partition, next);
          opens_partition = FALSE;
          self->any_picture = TRUE;
        }
      if (has_wrong_key (self, &klv) && is_new (self, HS_MXF_RULE_ELEMENT_KEY))
        report_key (self, &klv);
    }
  return TRUE;
}

/* An edit unit may have other tracks' elements around the picture's. */
static gboolean
leads_to (HsWrapping wrapping, HsExtent said, HsExtent real)
{
  return wrapping == HS_WRAPPING_CLIP
             ? said.offset == real.offset
             : said.offset <= real.offset && hs_extent_end (real) <= hs_extent_end (said);
}

static void
compare_places (const Walk *self, const HsMxf *indexed)
{
  const HsMxf *walked = self->mxf;
  /* The reader has no use for the index of one frame. */
  const gboolean has_whole_index = walked->n_frames > 1 && is_new (self, HS_MXF_RULE_NO_INDEX)
                                   && is_new (self, HS_MXF_RULE_INDEX_SHORT)
                                   && is_new (self, HS_MXF_RULE_DAMAGED);
  const uint32_t count =
      has_whole_index ? walked->n_frames : MIN (indexed->n_indexed, walked->n_frames);

  if (has_whole_index && indexed->n_indexed == 0)
    {
      hs_finding_want (hs_findings_add (self->findings, hs_mxf_rule (HS_MXF_RULE_INDEX), NULL,
                                        _ ("offsets at which no frames start")),
                       _ ("the offset of each frame"));
      return;
    }
  for (uint32_t frame = 0; frame < count; frame++)
    {
      const HsExtent real = hs_essence_place (walked, frame);
      const HsExtent said =
          frame < indexed->n_indexed ? hs_essence_place (indexed, frame) : (HsExtent){ 0 };

      if (leads_to (walked->wrapping, said, real))
        continue;
      hs_finding_want (hs_findings_add (self->findings, hs_mxf_rule (HS_MXF_RULE_INDEX), NULL,
                                        said.size > 0 ? ngettext (
                                            "frame %u in %ju byte from byte %ju",
                                            "frame %u in %ju bytes from byte %ju", said.size)
                                                      : _ ("no way to frame %u"),
                                        frame, (uintmax_t) said.size, (uintmax_t) said.offset),
                       ngettext ("frame %u in %ju byte from byte %ju",
                                 "frame %u in %ju bytes from byte %ju", real.size),
                       frame, (uintmax_t) real.size, (uintmax_t) real.offset);
      return;
    }
}

gboolean
hs_mxf_check_essence (const HsMxf *indexed, const HsMxf *walked, const HsSource *source,
                      GCancellable *cancellable, GPtrArray *findings, GError **error)
{
  Walk walk = { walked, source, cancellable, findings };

  for (uint32_t i = 0; i < walked->partitions.list->len; i++)
    if (hs_partitions_at (&walked->partitions, i)->body_sid == walked->body_sid
        && !walk_partition (&walk, i, error))
      return FALSE;
  if (is_new (&walk, HS_MXF_RULE_INDEX))
    compare_places (&walk, indexed);
  return TRUE;
}
