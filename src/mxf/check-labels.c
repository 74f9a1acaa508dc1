#include "mxf/check-private.h"

typedef struct
{
  HsLabel own; /* of the wrapping that the elements have */
  HsLabel other;
  gboolean alone; /* the file describes no essence but the picture */
  GPtrArray *findings;
} Labels;

static char *
list_text (const GArray *uls)
{
  GString *text = g_string_new (uls->len == 0 ? _ ("nothing") : NULL);

  for (guint i = 0; i < MIN (uls->len, 8); i++)
    {
      g_autofree char *name = hs_mxf_label_text (&g_array_index (uls, HsUl, i));
      g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", name);
    }
  return g_string_free (text, FALSE);
}

static const HsUl *
find_label (const GArray *uls, HsLabel label, gboolean equal)
{
  for (guint i = 0; i < uls->len; i++)
    if (!hs_label_is (&g_array_index (uls, HsUl, i), label) == !equal)
      return &g_array_index (uls, HsUl, i);
  return NULL;
}

/* Each rule is reported for the first place that breaks it. */
static void
check_list (const Labels *self, const GArray *uls, HsMxfRule if_missing, HsMxfItemId id,
            const char *place)
{
  const gboolean has_own = find_label (uls, self->own, TRUE) != NULL;
  const HsUl *extra = self->alone ? find_label (uls, self->own, FALSE) : NULL;
  const HsRuleInfo *rule =
      hs_mxf_rule (has_own                                       ? HS_MXF_RULE_EXTRA_LABEL
                   : find_label (uls, self->other, TRUE) != NULL ? HS_MXF_RULE_WRAPPING
                                                                 : if_missing);

  if ((has_own && extra == NULL) || hs_findings_find (self->findings, rule) != NULL)
    return;

  const HsUl own = hs_label_ul (self->own);
  g_autofree char *wanted = hs_mxf_label_text (&own);
  g_autofree char *found = has_own ? hs_mxf_label_text (extra) : list_text (uls);
  HsFinding *finding = hs_findings_add (self->findings, rule, hs_mxf_item_info (id)->name,
                                        _ ("%s, in %s"), found, place);
  if (!has_own)
    hs_finding_want (finding, "%s", wanted);
}

static gboolean
describes_picture_alone (const HsMxf *mxf)
{
  uint32_t n_descriptors = 0;

  for (guint i = 0; i < mxf->metadata->sets->len; i++)
    n_descriptors +=
        hs_mxf_set_find (mxf->metadata->sets->pdata[i], HS_ITEM_ESSENCE_CONTAINER) != NULL;
  return n_descriptors <= 1;
}

void
hs_mxf_check_labels (const HsMxf *mxf, GPtrArray *findings)
{
  const gboolean clip = mxf->wrapping == HS_WRAPPING_CLIP;
  const Labels labels = { clip ? HS_LABEL_ACES_CLIP_WRAPPED : HS_LABEL_ACES_FRAME_WRAPPED,
                          clip ? HS_LABEL_ACES_FRAME_WRAPPED : HS_LABEL_ACES_CLIP_WRAPPED,
                          describes_picture_alone (mxf), findings };
  g_autoptr (GArray) in_preface = hs_mxf_set_uls (mxf->preface, HS_ITEM_ESSENCE_CONTAINERS);
  g_autoptr (GArray) in_descriptor = g_array_new (FALSE, FALSE, sizeof (HsUl));
  HsUl ul;

  check_list (&labels, in_preface, HS_MXF_RULE_PREFACE_LABEL, HS_ITEM_ESSENCE_CONTAINERS,
              _ ("the Preface"));
  if (hs_mxf_set_ul (mxf->descriptor, HS_ITEM_ESSENCE_CONTAINER, &ul))
    g_array_append_val (in_descriptor, ul);
  if (mxf->descriptor != NULL)
    check_list (&labels, in_descriptor, HS_MXF_RULE_DESCRIPTOR_LABEL, HS_ITEM_ESSENCE_CONTAINER,
                _ ("the descriptor"));
  for (uint32_t i = 0; i < mxf->partitions.list->len; i++)
    {
      const HsPartition *partition = hs_partitions_at (&mxf->partitions, i);
      g_autofree char *place =
          g_strdup_printf (_ ("the pack at byte %ju"), (uintmax_t) partition->offset);

      check_list (&labels, partition->containers, HS_MXF_RULE_PACK_LABEL,
                  HS_ITEM_ESSENCE_CONTAINERS, place);
    }
}
