#include "mxf/labels.h"

/* ST 2065-5, 6.1, 6.2, 8.2.6 and 8.2.7, and the SMPTE labels register. */
static const struct
{
  const char *hex;
  const char *name;
} labels[HS_N_LABELS] = {
  [HS_LABEL_OP1A] = { "060e2b34.04010101.0d010201.01010100", "OP1a" },
  [HS_LABEL_ACES_FRAME_WRAPPED] = { "060e2b34.0401010d.0d010301.02190100",
                                    "MXF-GC Frame-wrapped ACES Pictures" },
  [HS_LABEL_ACES_CLIP_WRAPPED] = { "060e2b34.0401010d.0d010301.02190200",
                                   "MXF-GC Clip-wrapped ACES Pictures" },
  [HS_LABEL_MULTIPLE_MAPPINGS] = { "060e2b34.04010103.0d010301.027f0100",
                                   "MXF-GC Generic Essence Multiple Mappings" },
  [HS_LABEL_ACES_RGB] = { "060e2b34.0401010d.04010202.03040100",
                          "ACES Uncompressed Monoscopic Without Alpha" },
  [HS_LABEL_ACES_RGBA] = { "060e2b34.0401010d.04010202.03040200",
                           "ACES Uncompressed Monoscopic With Alpha" },
  [HS_LABEL_LINEAR] = { "060e2b34.04010106.04010101.01060000", "Linear Transfer Characteristic" },
  [HS_LABEL_ACES_PRIMARIES] = { "060e2b34.0401010d.04010101.03070000", "ACES Color Primaries" },
  [HS_LABEL_PICTURE_TRACK] = { "060e2b34.04010101.01030202.01000000", "Picture Essence Track" },
  [HS_LABEL_TIMECODE_TRACK] = { "060e2b34.04010101.01030201.01000000", "SMPTE 12M Timecode Track" },
};

HsUl
hs_label_ul (HsLabel label)
{
  return hs_ul_from_hex (labels[label].hex);
}

gboolean
hs_label_is (const HsUl *ul, HsLabel label)
{
  const HsUl known = hs_label_ul (label);
  return hs_ul_same (ul, &known);
}

char *
hs_label_name (const HsUl *ul)
{
  for (HsLabel label = 0; label < HS_N_LABELS; label++)
    if (hs_label_is (ul, label))
      return g_strdup (labels[label].name);
  return g_strdup (hs_label_foreign_essence (ul));
}

const char *
hs_label_foreign_essence (const HsUl *ul)
{
  return hs_ul_is (ul, "\x06\x0e\x2b\x34\x04\x01\x01\x01\x0d\x01\x03\x01\x02\x0c") ? "JPEG 2000"
                                                                                   : NULL;
}
