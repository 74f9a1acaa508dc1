/* A whole OpenEXR file: its headers, chunk tables, pixels and check, and a rewriting of its front.
 */

#include "exr/decode.h"
#include "exr/layout.h"
#include "exr/rewrite.h"
#include "fuzz/fuzz.h"
#include "image/layers.h"
#include "meta/property.h"

enum
{
  MAX_PARTS_DECODED = 3
};

static void
decode (const HsExrFile *file, const HsSource *source, const HsDecodeRequest *request)
{
  GError *error = NULL;

  fuzz_set_fill (0x00);
  g_autoptr (HsFrame) frame = hs_exr_decode (file, source, request, NULL, &error);
  if (!fuzz_check_outcome (frame != NULL, &error))
    return;

  fuzz_set_fill (0xff);
  g_autoptr (HsFrame) again = hs_exr_decode (file, source, request, NULL, NULL);
  fuzz_compare_frames (frame, again);
}

static void
read_part (const HsExrFile *file, const HsSource *source, uint32_t index)
{
  const HsExrPart *part = hs_exr_part (file, index);
  g_autoptr (GArray) levels = hs_exr_part_levels (part);
  const char *const first[] = { part->image.n_channels > 0 ? part->image.channels[0].name : NULL,
                                NULL };
  /* Every byte of the input has a meaning, so its length makes the choices. */
  const uint64_t choice = source->stamp.size;

  fuzz_check_properties (hs_properties_from_attributes (part->image.attributes));
  decode (file, source,
          &(HsDecodeRequest){ index, choice % 4 == 0 ? first : NULL,
                              levels->len > 0 ? (uint32_t) (choice / 4 % levels->len) : 0 });
}

static void
rewrite (const HsExrFile *file, const HsSource *source)
{
  GError *error = NULL;
  g_autoptr (HsExrFront) front = hs_exr_front_read (file, source, &error);
  size_t header_size;

  if (!fuzz_check_outcome (front != NULL, &error))
    return;

  g_autoptr (GPtrArray) headers = hs_headers_copy (front->headers);
  hs_attributes_set (headers->pdata[0], hs_attribute_new_string ("owner", "someone"));

  g_autoptr (GBytes) bytes =
      hs_exr_front_build (front, hs_exr_front_version (front, headers), headers, &header_size);
  fuzz_check_outcome (hs_exr_front_verify (front, bytes, header_size, &error), &error);
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  g_autoptr (HsSource) source = hs_source_open (fuzz_file (data, size), NULL);
  GError *error = NULL;
  g_autoptr (HsCheck) check =
      hs_check_frame (&(HsCheckRequest){ source, 0, size, "a.exr", HS_CHECK_ALL }, &error);

  if (fuzz_check_outcome (check != NULL, &error))
    fuzz_check_findings (g_ptr_array_ref (check->findings));

  g_autoptr (HsExrFile) file = hs_exr_read (source, &error);
  if (!fuzz_check_outcome (file != NULL, &error))
    return;
  g_ptr_array_unref (hs_layers_find (file->parts));
  for (uint32_t i = 0; i < MIN (file->parts->len, MAX_PARTS_DECODED); i++)
    read_part (file, source, i);
  rewrite (file, source);
}
