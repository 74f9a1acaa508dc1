#include "mxf/check.h"

#include "aces/rules.h"
#include "exr/header.h"
#include "exr/layout.h"
#include "meta/format.h"

#define PREAMBLE 8                         /* the magic number and the version field */
#define MAX_FILLER ((1u << 20) + PREAMBLE) /* ST 2065-4, 6.8, and the start of what follows */

/* Table 1 */
static const char *const constants[] = { "channels", "dataWindow", "displayWindow",
                                         "pixelAspectRatio", NULL };

gboolean
hs_mxf_is_constant_attribute (const char *name)
{
  return g_strv_contains (constants, name);
}

static char *
value_text (const HsAttribute *attribute)
{
  return attribute != NULL ? hs_attribute_to_text (attribute, TRUE) : g_strdup (_ ("nothing"));
}

static void
check_homogeneous (const HsMxfImage *image, const HsMxfImage *first, GPtrArray *findings)
{
  if (image->extent.size != first->extent.size)
    hs_finding_want (
        hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_BYTE_COUNT), NULL,
                         ngettext ("%ju byte", "%ju bytes", image->extent.size),
                         (uintmax_t) image->extent.size),
        ngettext ("%ju byte, as in frame %u", "%ju bytes, as in frame %u", first->extent.size),
        (uintmax_t) first->extent.size, first->frame);
  for (const char *const *name = constants; image->check->whole_header && *name != NULL; name++)
    {
      const HsAttribute *own = hs_attributes_find (image->check->header, *name);
      const HsAttribute *model = hs_attributes_find (first->check->header, *name);

      if (hs_attribute_same_value (own, model))
        continue;

      g_autofree char *found = value_text (own);
      g_autofree char *wanted = value_text (model);
      hs_finding_want (
          hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_HOMOGENEOUS), *name, "%s", found),
          _ ("%s, as in frame %jd"), wanted, (intmax_t) first->frame);
    }
}

static gboolean
breaks (const HsMxfImage *image, HsRule rule)
{
  return hs_findings_find (image->check->findings, hs_rule (rule)) != NULL;
}

static void
check_whole (const HsMxf *mxf, const HsMxfImage *image, GPtrArray *findings)
{
  const char *found = breaks (image, HS_RULE_MAGIC) ? _ ("no magic number")
                      : breaks (image, HS_RULE_HEADER_END) || breaks (image, HS_RULE_TABLE_END)
                              || breaks (image, HS_RULE_CUT_SHORT)
                          ? _ ("a part of an image")
                          : NULL;

  if (found != NULL)
    hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_WHOLE_IMAGE), NULL, "%s", found)->clause =
        mxf->wrapping == HS_WRAPPING_FRAME ? "5.2.1" : "5.2.2";
}

/* Of an image whose lines are known and whole, without its filler. */
static uint64_t
measure (const HsAttributes *header)
{
  HsReader channels = hs_attribute_reader (hs_attributes_find (header, "channels"));
  uint64_t line = sizeof (uint64_t) + HS_EXR_LINE_HEADER;
  HsChannelEntry entry;
  HsBox window = { 0 };

  hs_attributes_get (header, "dataWindow", HS_TYPE_BOX2I, &window);
  while (hs_chlist_next (&channels, &entry))
    line += (uint64_t) hs_box_width (window) * sizeof (uint16_t);
  return PREAMBLE + hs_attributes_stored_size (header) + line * (uint64_t) hs_box_height (window);
}

/* To ST 2065-4, a second image is filler that is too long or not zero. */
static gboolean
check_single (const HsSource *source, const HsMxfImage *image, GPtrArray *findings, GError **error)
{
  if (!breaks (image, HS_RULE_FILLER_ZERO) && !breaks (image, HS_RULE_FILLER_SIZE))
    return TRUE;

  const uint64_t end = MIN (measure (image->check->header), image->extent.size);
  const size_t size = MIN (image->extent.size - end, MAX_FILLER);
  g_autofree uint8_t *filler = g_malloc (size);

  if (!hs_source_read (source, image->extent.offset + end, filler, size, error))
    return FALSE;
  for (size_t i = 0; i + PREAMBLE <= size; i++)
    {
      HsReader reader = hs_reader_at (filler, size, i);

      if (hs_reader_u32 (&reader) == HS_EXR_MAGIC
          && (hs_reader_u32 (&reader) & ~(uint32_t) HS_EXR_LONG_NAMES) == HS_EXR_VERSION)
        {
          hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_SINGLE_IMAGE), NULL,
                           ngettext ("another, %ju byte into the element",
                                     "another, %ju bytes into the element", end + i),
                           (uintmax_t) (end + i));
          break;
        }
    }
  return TRUE;
}

gboolean
hs_mxf_check_image (const HsMxf *mxf, const HsSource *source, const HsMxfImage *image,
                    const HsMxfImage *first, GPtrArray *findings, GError **error)
{
  if (hs_rules_is_stereo (image->check->header))
    {
      g_autofree char *channels =
          value_text (hs_attributes_find (image->check->header, "channels"));
      hs_findings_add (findings, hs_mxf_rule (HS_MXF_RULE_MONOSCOPIC), "channels", "%s", channels);
    }
  if (first != NULL)
    check_homogeneous (image, first, findings);
  check_whole (mxf, image, findings);
  return mxf->wrapping != HS_WRAPPING_FRAME || check_single (source, image, findings, error);
}
