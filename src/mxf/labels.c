#include "mxf/labels.h"

#include "base/error.h"

/* All but ARRIRAW's and the private labels are from the SMPTE labels register. Each is given from
 * byte 9, as all share the bytes before the register's version. */
#define LABEL_START "\x06\x0e\x2b\x34\x04\x01\x01"
#define PATTERN_START LABEL_START "\x01\x0d\x01\x02\x01"

enum
{
  ITEM_COMPLEXITY = 12,
  PACKAGE_COMPLEXITY,
  QUALIFIERS,
  ATOM = 0x10,
};

typedef struct
{
  const char *hex;
  const char *name;
} Label;

/* ST 2065-5, 6.1, 6.2, 8.2.6 and 8.2.7. These are whole, since they are also written. */
static const Label labels[HS_N_LABELS] = {
  [HS_LABEL_OP1A] = { "060e2b34.04010101.0d010201.01010100", "OP1a" },
  [HS_LABEL_ACES_FRAME_WRAPPED] = { "060e2b34.0401010d.0d010301.02190100", "Frame-wrapped ACES" },
  [HS_LABEL_ACES_CLIP_WRAPPED] = { "060e2b34.0401010d.0d010301.02190200", "Clip-wrapped ACES" },
  [HS_LABEL_MULTIPLE_MAPPINGS] = { "060e2b34.04010103.0d010301.027f0100", "Multiple mappings" },
  [HS_LABEL_ACES_RGB] = { "060e2b34.0401010d.04010202.03040100",
                          "ACES without alpha, uncompressed, monoscopic" },
  [HS_LABEL_ACES_RGBA] = { "060e2b34.0401010d.04010202.03040200",
                           "ACES with alpha, uncompressed, monoscopic" },
  [HS_LABEL_LINEAR] = { "060e2b34.04010106.04010101.01060000", "Linear" },
  [HS_LABEL_ACES_PRIMARIES] = { "060e2b34.0401010d.04010101.03070000", "ACES primaries" },
  [HS_LABEL_PICTURE_TRACK] = { "060e2b34.04010101.01030202.01000000", "Picture" },
  [HS_LABEL_TIMECODE_TRACK] = { "060e2b34.04010101.01030201.01000000", "Timecode" },
};

/* Matched whole; the bytes that are left out are zero. */
static const Label others[] = {
  { "01030201.02", "Timecode with user bits" },
  { "01030201.03", "Timecode with ST 309 date" },
  { "01030201.10", "Descriptive metadata" },
  { "01030202.02", "Sound" },
  { "01030202.03", "Data" },
  { "01030203.01", "Auxiliary data" },
  { "01030203.02", "Parsed text" },

  { "04010101.0101", "BT.470 transfer" },
  { "04010101.0102", "BT.709 transfer" },
  { "04010101.0103", "ST 240 transfer" },
  { "04010101.0104", "ST 274 and ST 296 transfer" },
  { "04010101.0105", "BT.1361 transfer" },
  { "04010101.0107", "DCDM transfer" },
  { "04010101.0108", "xvYCC transfer" },
  { "04010101.0109", "BT.2020 transfer" },
  { "04010101.010a", "PQ (ST 2084)" },
  { "04010101.010b", "Hybrid log-gamma" },
  { "04010101.010c", "Gamma 2.6" },
  { "04010101.010d", "sRGB transfer" },
  { "04010101.010e", "Camera Log S3 (ST 2115)" },
  { "04010101.010f", "Camera Log V (ST 2115)" },
  { "04010101.0110", "Camera Log C2 (ST 2115)" },
  { "04010101.0111", "Camera Log C3 (ST 2115)" },
  { "04010101.0112", "Cinema mezzanine linear" },
  { "04010101.0113", "Cinema mezzanine DCDM transfer" },

  { "04010101.0201", "BT.601 equations" },
  { "04010101.0202", "BT.709 equations" },
  { "04010101.0203", "ST 240 equations" },
  { "04010101.0204", "YCgCo equations" },
  { "04010101.0205", "GBR equations" },
  { "04010101.0206", "BT.2020 non-constant luminance equations" },
  { "04010101.0207", "BT.2100 ICtCp equations" },

  { "04010101.0301", "ST 170 primaries" },
  { "04010101.0302", "BT.470 PAL primaries" },
  { "04010101.0303", "BT.709 primaries" },
  { "04010101.0304", "BT.2020 primaries" },
  { "04010101.0305", "DCDM primaries" },
  { "04010101.0306", "P3-D65 primaries" },
  { "04010101.0308", "Cinema mezzanine primaries" },
  { "04010101.0309", "P3-D60 primaries" },
  { "04010101.030a", "P3-DCI primaries" },
  { "04010101.030b", "Camera Gamut S3 (ST 2115)" },
  { "04010101.030c", "Camera Gamut SC (ST 2115)" },
  { "04010101.030d", "Camera Gamut V (ST 2115)" },
  { "04010101.030e", "Camera Gamut C (ST 2115)" },

  { "04100101.0101", "Theatrical viewing" },
  { "04100101.0102", "HDTV reference viewing" },
  { "04100101.0103", "HDR reference viewing" },
};

/* Matched by their start, in this order. Codings come first, then containers. */
static const Label essences[] = {
  { "04010201.01", N_ ("uncompressed video") },
  { "04010201.7f", N_ ("uncompressed video") },
  { "04010201.020101", "ARRIRAW" },
  { "04010201.020102", "ARRIRAW HDE" },
  { "04010202.010201", "D-10 (IMX)" },
  { "04010202.010", "MPEG-2" },
  { "04010202.011", "MPEG-1" },
  { "04010202.012", "MPEG-4 Visual" },
  { "04010202.013", "AVC (H.264)" },
  { "04010202.014", "HEVC (H.265)" },
  { "04010202.02", "DV" },
  { "04010202.030108", "High-Throughput JPEG 2000" },
  { "04010202.0301", "JPEG 2000" },
  { "04010202.0302", "TIFF/EP" },
  { "04010202.0303", "VC-2" },
  { "04010202.0305", "VC-5" },
  { "04010202.030601", "ProRes 422 Proxy" },
  { "04010202.030602", "ProRes 422 LT" },
  { "04010202.030603", "ProRes 422" },
  { "04010202.030604", "ProRes 422 HQ" },
  { "04010202.030605", "ProRes 4444" },
  { "04010202.030606", "ProRes 4444 XQ" },
  { "04010202.0306", "ProRes" },
  { "04010202.0307", "DNxUncompressed" },
  { "04010202.0308", "JPEG XS" },
  { "04010202.0309", "FFV1" },
  { "04010202.7001", "D-11 (HDCAM)" },
  { "04010202.71", "VC-3 (DNxHD or DNxHR)" },
  { "04010202.72", "VC-1" },
  { "04020201.02", N_ ("metadata-guided sound") },
  { "04020201", N_ ("PCM sound") },
  { "04020202", N_ ("compressed sound") },

  { "0d010301.0201", "D-10 (IMX)" },
  { "0d010301.0202", "DV" },
  { "0d010301.0203", "D-11 (HDCAM)" },
  { "0d010301.02044", N_ ("MPEG sound") },
  { "0d010301.02045", N_ ("MPEG sound") },
  { "0d010301.02046", N_ ("MPEG video") },
  { "0d010301.0204", "MPEG" },
  { "0d010301.0205", N_ ("uncompressed video") },
  { "0d010301.0206", N_ ("PCM sound") },
  { "0d010301.0207", "MPEG" },
  { "0d010301.0208", "MPEG" },
  { "0d010301.0209", "MPEG" },
  { "0d010301.020a", N_ ("A-law sound") },
  { "0d010301.020b", N_ ("encrypted essence") },
  { "0d010301.020c", "JPEG 2000" },
  { "0d010301.020d", N_ ("VBI data") },
  { "0d010301.020e", N_ ("ancillary data") },
  { "0d010301.020f", "AVC (H.264)" },
  { "0d010301.0210", "AVC (H.264)" },
  { "0d010301.0211", "VC-3 (DNxHD or DNxHR)" },
  { "0d010301.0212", "VC-1" },
  { "0d010301.021301", N_ ("timed text") },
  { "0d010301.021302", N_ ("auxiliary data") },
  { "0d010301.0214", "TIFF/EP" },
  { "0d010301.0215", "VC-2" },
  { "0d010301.0216", N_ ("AAC sound") },
  { "0d010301.0217", N_ ("AAC sound") },
  { "0d010301.0218", N_ ("AAC sound") },
  { "0d010301.021a", N_ ("colour volume metadata") },
  { "0d010301.021b", "VC-5" },
  { "0d010301.021c", "ProRes" },
  { "0d010301.021d", N_ ("immersive sound (IAB)") },
  { "0d010301.021e", "DNxUncompressed" },
  { "0d010301.021f", "HEVC (H.265)" },
  { "0d010301.0220", "HEVC (H.265)" },
  { "0d010301.0221", "JPEG XS" },
  { "0d010301.0222", "ARRIRAW" },
  { "0d010301.0223", "FFV1" },
  { "0d010301.0225", N_ ("metadata-guided sound") },

  /* The register gives only the owner of most private labels. Avid's and Sony's are as MediaInfo
     reads them. */
  { "0e040201.0204", "VC-3 (DNxHD or DNxHR)" },
  { "0e040301.0206", "VC-3 (DNxHD or DNxHR)" },
  { "0e060401.020402", "Sony RAW" },
  { "0e060d03.020101", "Sony RAW" },
  { "0e090604", N_ ("immersive sound (IAB)") },
  { "0e090605", N_ ("immersive sound (IAB)") },
  { "0e04", N_ ("a private format of Avid’s") },
  { "0e06", N_ ("a private format of Sony’s, such as X-OCN") },
  { "0e0e", N_ ("a private format of Panasonic’s") },
  { "0e15", N_ ("a private format of Canon’s") },
  { "0e17", N_ ("a private format of ARRI’s") },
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

static const char *
find (const HsUl *ul, const Label *table, size_t length, gboolean whole)
{
  if (!hs_ul_is (ul, LABEL_START))
    return NULL;

  g_autofree char *text = hs_ul_to_text (ul);
  const char *end = text + strlen ("060e2b34.04010101.");
  for (size_t i = 0; i < length; i++)
    {
      const size_t size = strlen (table[i].hex);
      if (strncmp (end, table[i].hex, size) == 0
          && (!whole || end[size + strspn (end + size, "0.")] == '\0'))
        return table[i].name;
    }
  return NULL;
}

static char *
pattern_name (const HsUl *ul)
{
  const uint8_t items = ul->bytes[ITEM_COMPLEXITY];
  const uint8_t packages = ul->bytes[PACKAGE_COMPLEXITY];
  const uint8_t qualifiers = ul->bytes[QUALIFIERS];

  if (items == ATOM)
    return g_strdup ("OP-Atom");
  if (items < 1 || items > 3 || packages < 1 || packages > 3)
    return NULL;
  return g_strdup_printf ("OP%u%c, %s, %s, %s", items, 'a' + packages - 1,
                          qualifiers & 8 ? _ ("several tracks") : _ ("one track"),
                          qualifiers & 4 ? _ ("not streamable") : _ ("streamable"),
                          qualifiers & 2 ? _ ("external essence") : _ ("internal essence"));
}

char *
hs_label_name (const HsUl *ul)
{
  if (hs_ul_is (ul, PATTERN_START))
    return pattern_name (ul);
  for (HsLabel label = 0; label < HS_N_LABELS; label++)
    if (hs_label_is (ul, label))
      return g_strdup (labels[label].name);

  const char *name = find (ul, others, G_N_ELEMENTS (others), TRUE);
  return g_strdup (name != NULL ? name : hs_label_foreign_essence (ul));
}

const char *
hs_label_foreign_essence (const HsUl *ul)
{
  const char *name = find (ul, essences, G_N_ELEMENTS (essences), FALSE);
  return name != NULL ? _ (name) : NULL;
}
