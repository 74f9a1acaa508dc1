#include "mxf/check-private.h"

#include "base/text.h"

#include <math.h>

enum
{
  LAYOUT_SIZE = 16,
  HALF_FLOAT = 253
};

/* Tables 10 and 16 */
static const struct
{
  HsMxfItemId id;
  const char *clause;
} forbidden[] = {
  { HS_ITEM_STORED_F2_OFFSET, "8.2.1" },   { HS_ITEM_DISPLAY_F2_OFFSET, "8.2.1" },
  { HS_ITEM_ALPHA_TRANSPARENCY, "8.2.1" }, { HS_ITEM_IMAGE_ALIGNMENT_OFFSET, "8.2.1" },
  { HS_ITEM_IMAGE_START_OFFSET, "8.2.1" }, { HS_ITEM_IMAGE_END_OFFSET, "8.2.1" },
  { HS_ITEM_FIELD_DOMINANCE, "8.2.1" },    { HS_ITEM_COMPONENT_MAX_REF, "8.3.1" },
  { HS_ITEM_COMPONENT_MIN_REF, "8.3.1" },  { HS_ITEM_ALPHA_MAX_REF, "8.3.1" },
  { HS_ITEM_ALPHA_MIN_REF, "8.3.1" },      { HS_ITEM_PALETTE, "8.3.1" },
  { HS_ITEM_PALETTE_LAYOUT, "8.3.1" },
};

typedef enum
{
  ALPHA_UNKNOWN,
  ALPHA_ABSENT,
  ALPHA_PRESENT
} Alpha;

char *
hs_mxf_label_text (const HsUl *ul)
{
  char *name = hs_label_name (ul);
  return name != NULL ? name : hs_ul_to_text (ul);
}

static char *
layout_text (const uint8_t layout[LAYOUT_SIZE])
{
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < LAYOUT_SIZE; i += 2)
    if (layout[i] != 0 || layout[i + 1] != 0)
      g_string_append_printf (text, g_ascii_isalpha (layout[i]) ? "%s%c %u" : "%s%#x %u",
                              text->len > 0 ? ", " : "", layout[i], layout[i + 1]);
  return g_string_free (text->len > 0 ? text : g_string_append (text, _ ("zeros")), FALSE);
}

static char *
item_text (const HsMxfSet *set, HsMxfItemId id)
{
  const HsMxfItem *item = hs_mxf_set_find (set, id);
  const HsMxfType type = hs_mxf_item_info (id)->type;
  HsRational ratio;
  int64_t number;
  HsUl ul;

  if (item == NULL)
    return g_strdup (_ ("nothing"));
  if (item->size == 0 || item->size != hs_mxf_type_size (type))
    return g_strdup_printf (ngettext ("a value of %u byte", "a value of %u bytes", item->size),
                            item->size);
  if (type == HS_MXF_LAYOUT)
    return layout_text (item->data);
  if (type == HS_MXF_LABEL && hs_mxf_set_ul (set, id, &ul))
    return hs_mxf_label_text (&ul);
  if (type == HS_MXF_RATIONAL && hs_mxf_set_rational (set, id, &ratio))
    return g_strdup_printf ("%d/%d", ratio.n, (int32_t) ratio.d);
  return hs_mxf_set_integer (set, id, &number) ? g_strdup_printf ("%jd", (intmax_t) number)
                                               : hs_text_hex (item->data, item->size);
}

HsFinding *
hs_mxf_item_fault (GPtrArray *findings, HsMxfRule rule, const HsMxfSet *set, HsMxfItemId id)
{
  g_autofree char *text = item_text (set, id);
  return hs_findings_add (findings, hs_mxf_rule (rule), hs_mxf_item_info (id)->name, "%s", text);
}

static void
require_integer (GPtrArray *findings, HsMxfRule rule, const HsMxfSet *set, HsMxfItemId id,
                 int64_t wanted)
{
  int64_t value;

  if (!hs_mxf_set_integer (set, id, &value) || value != wanted)
    hs_finding_want (hs_mxf_item_fault (findings, rule, set, id), "%jd", (intmax_t) wanted);
}

static void
require_label (GPtrArray *findings, HsMxfRule rule, const HsMxfSet *set, HsMxfItemId id,
               HsLabel label)
{
  if (hs_mxf_set_has_label (set, id, label))
    return;

  const HsUl wanted = hs_label_ul (label);
  g_autofree char *name = hs_mxf_label_text (&wanted);
  hs_finding_want (hs_mxf_item_fault (findings, rule, set, id), "%s", name);
}

static void
check_sampled (GPtrArray *findings, const HsMxfSet *set, HsMxfItemId id, HsMxfItemId stored)
{
  int64_t wanted = 0;

  if (hs_mxf_set_find (set, id) != NULL
      && (stored == HS_ITEM_UNKNOWN || hs_mxf_set_integer (set, stored, &wanted)))
    require_integer (findings, HS_MXF_RULE_SAMPLED, set, id, wanted);
}

static void
check_sample_rate (GPtrArray *findings, const HsMxf *mxf)
{
  HsRational edit_rate = { 0 }, rate = { 0 };

  hs_mxf_set_rational (mxf->track, HS_ITEM_EDIT_RATE, &edit_rate);
  hs_mxf_set_rational (mxf->descriptor, HS_ITEM_SAMPLE_RATE, &rate);
  if (rate.n != 0 && hs_mxf_same_ratio (rate, edit_rate))
    return;

  HsFinding *finding =
      hs_mxf_item_fault (findings, HS_MXF_RULE_SAMPLE_RATE, mxf->descriptor, HS_ITEM_SAMPLE_RATE);
  if (edit_rate.n != 0 && edit_rate.d != 0)
    hs_finding_want (finding, "%d/%d", edit_rate.n, (int32_t) edit_rate.d);
  else
    hs_finding_want (finding, _ ("the picture track’s edit rate, which is missing"));
}

/* Table 13. Writers reduce the fraction, so it is compared as a ratio. */
static void
check_aspect (GPtrArray *findings, const HsMxfSet *set, HsBox display, float pixel_aspect)
{
  const double width = round ((double) hs_box_width (display) * pixel_aspect);
  /* The table does not say in which precision to multiply, and that can decide a tie. */
  const double width_as_float = roundf ((float) hs_box_width (display) * pixel_aspect);
  const int64_t height = hs_box_height (display);
  HsRational found = { 0 };

  if (!(width >= 0 && MAX (width, width_as_float) <= INT32_MAX) || height > INT32_MAX)
    return;
  hs_mxf_set_rational (set, HS_ITEM_ASPECT_RATIO, &found);
  if (!hs_mxf_same_ratio (found, (HsRational){ (int32_t) width, (uint32_t) height })
      && !hs_mxf_same_ratio (found, (HsRational){ (int32_t) width_as_float, (uint32_t) height }))
    hs_finding_want (hs_mxf_item_fault (findings, HS_MXF_RULE_ASPECT, set, HS_ITEM_ASPECT_RATIO),
                     "%d/%d", (int32_t) width, (int32_t) height);
}

/* Tables 11 to 13. A header without windows breaks ST 2065-4, and gives nothing to compare. */
static void
check_geometry (GPtrArray *findings, const HsMxfSet *set, const HsAttributes *header)
{
  HsBox data, display;
  float pixel_aspect;

  if (!hs_attributes_get (header, "dataWindow", HS_TYPE_BOX2I, &data) || hs_box_is_empty (data))
    return;
  require_integer (findings, HS_MXF_RULE_STORED, set, HS_ITEM_STORED_WIDTH, hs_box_width (data));
  require_integer (findings, HS_MXF_RULE_STORED, set, HS_ITEM_STORED_HEIGHT, hs_box_height (data));
  if (!hs_attributes_get (header, "displayWindow", HS_TYPE_BOX2I, &display)
      || hs_box_is_empty (display))
    return;
  require_integer (findings, HS_MXF_RULE_DISPLAY, set, HS_ITEM_DISPLAY_WIDTH,
                   hs_box_width (display));
  require_integer (findings, HS_MXF_RULE_DISPLAY, set, HS_ITEM_DISPLAY_HEIGHT,
                   hs_box_height (display));
  require_integer (findings, HS_MXF_RULE_DISPLAY, set, HS_ITEM_DISPLAY_X_OFFSET,
                   (int64_t) display.x_min - data.x_min);
  require_integer (findings, HS_MXF_RULE_DISPLAY, set, HS_ITEM_DISPLAY_Y_OFFSET,
                   (int64_t) display.y_min - data.y_min);
  if (hs_attributes_get (header, "pixelAspectRatio", HS_TYPE_FLOAT, &pixel_aspect))
    check_aspect (findings, set, display, pixel_aspect);
}

static Alpha
find_alpha (const HsAttributes *header)
{
  const HsAttribute *channels =
      header != NULL ? hs_attributes_find_typed (header, "channels", HS_TYPE_CHLIST) : NULL;
  HsChannelEntry entry;

  if (channels == NULL)
    return ALPHA_UNKNOWN;
  for (HsReader reader = hs_attribute_reader (channels); hs_chlist_next (&reader, &entry);)
    if (strcmp (entry.name, "A") == 0)
      return ALPHA_PRESENT;
  return ALPHA_ABSENT;
}

/* 6.2 and 8.3.2. The latter lists 15 values, but the item has 16 bytes. */
static void
check_channels (GPtrArray *findings, const HsMxfSet *set, Alpha alpha)
{
  static const uint8_t layouts[2][LAYOUT_SIZE] = {
    { 'B', HALF_FLOAT, 'G', HALF_FLOAT, 'R', HALF_FLOAT },
    { 'A', HALF_FLOAT, 'B', HALF_FLOAT, 'G', HALF_FLOAT, 'R', HALF_FLOAT },
  };
  const gboolean says_alpha =
      hs_mxf_set_has_label (set, HS_ITEM_PICTURE_CODING, HS_LABEL_ACES_RGBA);
  const gboolean says_aces =
      says_alpha || hs_mxf_set_has_label (set, HS_ITEM_PICTURE_CODING, HS_LABEL_ACES_RGB);
  const gboolean has_alpha = alpha == ALPHA_UNKNOWN ? says_alpha : alpha == ALPHA_PRESENT;
  const HsMxfItem *layout = hs_mxf_set_find (set, HS_ITEM_PIXEL_LAYOUT);
  const uint8_t *wanted = layouts[has_alpha ? 1 : 0];

  require_label (findings, says_aces ? HS_MXF_RULE_CODING_ALPHA : HS_MXF_RULE_CODING, set,
                 HS_ITEM_PICTURE_CODING, has_alpha ? HS_LABEL_ACES_RGBA : HS_LABEL_ACES_RGB);
  if (layout == NULL || layout->size != LAYOUT_SIZE
      || memcmp (layout->data, wanted, LAYOUT_SIZE) != 0)
    {
      g_autofree char *text = layout_text (wanted);
      hs_finding_want (
          hs_mxf_item_fault (findings, HS_MXF_RULE_PIXEL_LAYOUT, set, HS_ITEM_PIXEL_LAYOUT), "%s",
          text);
    }
}

void
hs_mxf_check_descriptor (const HsMxf *mxf, const HsAttributes *header, GPtrArray *findings)
{
  const HsMxfSet *set = mxf->descriptor;

  if (set == NULL || set->kind != HS_SET_RGBA_DESCRIPTOR)
    {
      g_autofree char *key = set != NULL ? hs_ul_to_text (&set->key) : NULL;
      hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_DESCRIPTOR),
                       hs_mxf_item_info (HS_ITEM_DESCRIPTOR)->name,
                       key != NULL ? _ ("a set with the key %s") : _ ("nothing"), key);
      return;
    }
  for (size_t i = 0; i < G_N_ELEMENTS (forbidden); i++)
    if (hs_mxf_set_find (set, forbidden[i].id) != NULL)
      hs_mxf_item_fault (findings, HS_MXF_RULE_FORBIDDEN, set, forbidden[i].id)->clause =
          forbidden[i].clause;
  require_integer (findings, HS_MXF_RULE_FRAME_LAYOUT, set, HS_ITEM_FRAME_LAYOUT, 0);
  check_sampled (findings, set, HS_ITEM_SAMPLED_WIDTH, HS_ITEM_STORED_WIDTH);
  check_sampled (findings, set, HS_ITEM_SAMPLED_HEIGHT, HS_ITEM_STORED_HEIGHT);
  check_sampled (findings, set, HS_ITEM_SAMPLED_X_OFFSET, HS_ITEM_UNKNOWN);
  check_sampled (findings, set, HS_ITEM_SAMPLED_Y_OFFSET, HS_ITEM_UNKNOWN);
  check_sample_rate (findings, mxf);
  if (header != NULL)
    check_geometry (findings, set, header);
  require_label (findings, HS_MXF_RULE_TRANSFER, set, HS_ITEM_TRANSFER, HS_LABEL_LINEAR);
  require_label (findings, HS_MXF_RULE_PRIMARIES, set, HS_ITEM_PRIMARIES, HS_LABEL_ACES_PRIMARIES);
  require_integer (findings, HS_MXF_RULE_SCANNING, set, HS_ITEM_SCANNING_DIRECTION, 0);
  check_channels (findings, set, find_alpha (header));
}
