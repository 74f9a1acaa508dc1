/* An MXF file, read with and without its index, listed and checked. */

#include "fuzz/fuzz.h"
#include "mxf/check.h"
#include "mxf/properties.h"

enum
{
  MAX_FRAMES_LOCATED = 16
};

static gboolean
locate (const HsMxf *mxf, const HsSource *source, HsMxfImage *image)
{
  GError *error = NULL;

  if (!fuzz_check_outcome (hs_mxf_locate (mxf, source, image->frame, &image->extent, &error),
                           &error))
    return FALSE;
  g_assert_cmpuint (hs_source_available (source, image->extent.offset, image->extent.size), ==,
                    image->extent.size);
  return TRUE;
}

static HsCheck *
check_image (const HsMxf *mxf, const HsSource *source, HsMxfImage *image, const HsMxfImage *first,
             GPtrArray *findings)
{
  GError *error = NULL;

  if (!locate (mxf, source, image))
    return NULL;

  HsCheck *check = hs_check_frame (
      &(HsCheckRequest){ source, image->extent.offset, image->extent.size, NULL, HS_CHECK_HEADER },
      NULL);
  image->check = check;
  if (check != NULL)
    fuzz_check_outcome (hs_mxf_check_image (mxf, source, image, first, findings, &error), &error);
  return check;
}

static void
inspect (const HsMxf *mxf, const HsSource *source, GPtrArray *findings)
{
  HsMxfImage first = { 0 };
  HsMxfImage last = { mxf->n_frames - 1 };
  g_autoptr (HsCheck) check = check_image (mxf, source, &first, NULL, findings);
  const gboolean has_first = check != NULL && check->whole_header;
  G_GNUC_UNUSED g_autoptr (HsCheck) last_check =
      last.frame > 0 ? check_image (mxf, source, &last, has_first ? &first : NULL, findings) : NULL;

  g_assert_cmpuint (mxf->n_frames, >, 0);
  for (uint32_t frame = 1; frame < MIN (last.frame, MAX_FRAMES_LOCATED); frame++)
    locate (mxf, source, &(HsMxfImage){ frame });
  hs_mxf_check_file (mxf, has_first ? check->header : NULL, findings);
  fuzz_check_text (mxf->damage);
  fuzz_check_properties (hs_mxf_properties (mxf));
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  g_autoptr (HsSource) source = hs_source_open (fuzz_file (data, size), NULL);
  GError *error = NULL;
  g_autoptr (HsMxf) indexed = hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, &error);

  if (!fuzz_check_outcome (indexed != NULL, &error))
    return;

  GPtrArray *findings = hs_findings_new ();
  g_autoptr (HsMxf) walked = hs_mxf_read (source, HS_MXF_IGNORE_INDEX, NULL, &error);

  if (fuzz_check_outcome (walked != NULL, &error))
    fuzz_check_outcome (hs_mxf_check_essence (indexed, walked, source, NULL, findings, &error),
                        &error);
  inspect (walked != NULL && size % 2 == 0 ? walked : indexed, source, findings);
  fuzz_check_findings (findings);
}
