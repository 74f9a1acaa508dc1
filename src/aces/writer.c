#include "aces/writer.h"

#include "aces/digest.h"
#include "base/limits.h"
#include "exr/layout.h"

#define WRITE_BLOCK (1u << 20)

/* In the order of 8.16. */
static const char *const channel_order[] = { "A",      "B",      "G",      "R",
                                             "left.A", "left.B", "left.G", "left.R" };

typedef struct
{
  const HsFrame *frame;
  gboolean stereo;
  const HsPlane *planes[G_N_ELEMENTS (channel_order)]; /* NULL for those that are absent */
  size_t plane_row;
} Image;

static gboolean
find_planes (Image *image, GError **error)
{
  const HsFrame *frame = image->frame;
  const gboolean alpha = hs_frame_find (frame, "A") >= 0;
  uint32_t count = 0;

  image->stereo = hs_frame_find (frame, "left.R") >= 0;
  image->plane_row = (size_t) hs_box_width (frame->data_window) * sizeof (uint16_t);
  for (size_t i = 0; i < G_N_ELEMENTS (channel_order); i++)
    {
      const int32_t index = hs_frame_find (frame, channel_order[i]);
      if ((i % 4 == 0 && !alpha) || (i >= 4 && !image->stereo))
        continue;
      if (index < 0 || frame->channels[index].type != HS_SAMPLE_HALF
          || frame->channels[index].x_sampling != 1 || frame->channels[index].y_sampling != 1)
        return hs_fail (error, HS_ERROR_UNSUPPORTED,
                        _ ("an ACES container needs channel %s, with a half for every pixel"),
                        channel_order[i]);
      image->planes[i] = &frame->planes[index];
      count++;
    }
  return count == frame->n_planes
         || hs_fail (error, HS_ERROR_UNSUPPORTED,
                     _ ("an ACES container holds only R, G, B and A, for one eye or two"));
}

static void
set (HsAttributes *header, const char *name, HsType type, const void *value, size_t size)
{
  hs_attributes_set (header, hs_attribute_new_typed (name, type, value, size));
}

static void
set_default (HsAttributes *header, const char *name, HsType type, const void *value)
{
  if (hs_attributes_find_typed (header, name, type) == NULL)
    set (header, name, type, value, hs_type_info (type)->size);
}

/* Table 5 */
static void
set_required (HsAttributes *header, const Image *image)
{
  static const float primaries[] = { 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f };
  static const char views[] = "\5\0\0\0right\4\0\0\0left";
  static const int32_t half_unsampled[] = { HS_SAMPLE_HALF, 0, 1, 1 };
  g_autoptr (GByteArray) channels = g_byte_array_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (channel_order); i++)
    if (image->planes[i] != NULL)
      {
        hs_append_string (channels, channel_order[i]);
        g_byte_array_append (channels, (const uint8_t *) half_unsampled, sizeof half_unsampled);
      }
  hs_append_string (channels, "");

  hs_attributes_set (header, hs_attribute_new_int ("acesImageContainerFlag", 1));
  set (header, "channels", HS_TYPE_CHLIST, channels->data, channels->len);
  set (header, "chromaticities", HS_TYPE_CHROMATICITIES, primaries, sizeof primaries);
  set (header, "compression", HS_TYPE_COMPRESSION, &(uint8_t){ HS_COMPRESSION_NONE }, 1);
  set (header, "dataWindow", HS_TYPE_BOX2I, &image->frame->data_window, sizeof (HsBox));
  set_default (header, "displayWindow", HS_TYPE_BOX2I, &image->frame->data_window);
  set (header, "lineOrder", HS_TYPE_LINE_ORDER, &(uint8_t){ 0 }, 1);
  set_default (header, "pixelAspectRatio", HS_TYPE_FLOAT, &(float){ 1 });
  set_default (header, "screenWindowCenter", HS_TYPE_V2F, (const float[]){ 0, 0 });
  set_default (header, "screenWindowWidth", HS_TYPE_FLOAT, &(float){ 1 });
  if (image->stereo)
    set (header, "multiView", HS_TYPE_STRING_VECTOR, views, sizeof views - 1);
}

/* Attributes that described the bytes of some other file. */
static void
remove_stale (HsAttributes *header)
{
  static const char *const names[] = { "chunkCount",
                                       "headerChecksum",
                                       "headerDigestMD5",
                                       "imageChecksum",
                                       "maxSamplesPerPixel",
                                       "multiView",
                                       "tiles",
                                       "type",
                                       "version" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    hs_attributes_remove (header, names[i]);
}

/* 6.7.1 */
static void
append_line (GByteArray *bytes, const Image *image, int64_t row)
{
  hs_append_unsigned (bytes, (uint64_t) (image->frame->data_window.y_min + row), sizeof (int32_t));
  hs_append_unsigned (bytes, image->plane_row * image->frame->n_planes, sizeof (int32_t));
  for (size_t i = 0; i < G_N_ELEMENTS (channel_order); i++)
    if (image->planes[i] != NULL)
      g_byte_array_append (bytes, hs_plane_row (image->planes[i], row), (guint) image->plane_row);
}

/* Everything before the scan lines. */
static GByteArray *
build_start (HsAttributes *header, const Image *image)
{
  g_autoptr (GPtrArray) headers = g_ptr_array_new ();
  GByteArray *bytes = g_byte_array_new ();
  const uint64_t height = (uint64_t) hs_box_height (image->frame->data_window);
  const uint64_t line = HS_EXR_LINE_HEADER + image->plane_row * image->frame->n_planes;

  g_ptr_array_add (headers, header);
  hs_exr_append_headers (
      bytes, HS_EXR_VERSION | (hs_exr_has_long_names (headers) ? HS_EXR_LONG_NAMES : 0), headers);
  const uint64_t first_line = bytes->len + height * sizeof (uint64_t);
  for (uint64_t row = 0; row < height; row++)
    hs_append_unsigned (bytes, first_line + row * line, sizeof (uint64_t));
  return bytes;
}

/* 8.29, then 8.43, which covers it. */
static void
set_digests (HsAttributes *header, const Image *image)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  g_autoptr (GByteArray) line = g_byte_array_new ();

  for (int64_t row = 0; row < hs_box_height (image->frame->data_window); row++)
    {
      append_line (g_byte_array_set_size (line, 0), image, row);
      g_checksum_update (checksum, line->data, line->len);
    }
  hs_attributes_set (header, hs_digest_attribute_new ("imageDigestMD5", checksum));

  g_checksum_reset (checksum);
  hs_attributes_set (header, hs_digest_attribute_new ("metadataDigestMD5", NULL));
  g_autoptr (GByteArray) start = build_start (header, image);
  g_checksum_update (checksum, start->data, start->len);
  hs_attributes_set (header, hs_digest_attribute_new ("metadataDigestMD5", checksum));
}

static void
respell_types (HsAttributes *header)
{
  const char *spelling = hs_type_info (HS_TYPE_STRING_VECTOR)->other_spelling;
  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const HsAttribute *old = hs_attributes_at (header, i);
      if (old->type == HS_TYPE_STRING_VECTOR)
        hs_attributes_set (header, hs_attribute_new (old->name, spelling, old->data, old->size));
    }
}

/* 8.28. The digests take their places first, since they count towards the size. */
static void
set_padding (HsAttributes *header, const Image *image, size_t room)
{
  hs_attributes_set (header, hs_digest_attribute_new ("imageDigestMD5", NULL));
  hs_attributes_set (header, hs_digest_attribute_new ("metadataDigestMD5", NULL));
  hs_attributes_set (header, hs_attribute_new_zeros ("free", room));

  g_autoptr (GByteArray) start = build_start (header, image);
  const size_t more = (HS_ACES_ALIGNMENT - start->len % HS_ACES_ALIGNMENT) % HS_ACES_ALIGNMENT;
  hs_attributes_set (header, hs_attribute_new_zeros ("free", room + more));
}

gboolean
hs_aces_describe (HsAttributes *header, const HsFrame *frame, GError **error)
{
  Image image = { .frame = frame };

  if (!find_planes (&image, error))
    return FALSE;
  remove_stale (header);
  set_required (header, &image);
  return TRUE;
}

gboolean
hs_aces_write (const char *path, HsReplaceMode mode, const HsFrame *frame,
               const HsAttributes *attributes, GError **error)
{
  return hs_aces_write_with (path, mode, frame, attributes, &(HsAcesWriting){ 0 }, error);
}

gboolean
hs_aces_write_with (const char *path, HsReplaceMode mode, const HsFrame *frame,
                    const HsAttributes *attributes, const HsAcesWriting *how, GError **error)
{
  g_autoptr (HsAttributes) header = hs_attributes_copy (attributes);
  const int64_t height = hs_box_height (frame->data_window);
  Image image = { .frame = frame };

  if (!find_planes (&image, error))
    return FALSE;
  remove_stale (header);
  set_required (header, &image);
  if (how->standard_type_names)
    respell_types (header);
  if (how->room > 0)
    set_padding (header, &image, how->room);
  set_digests (header, &image);
  if (hs_attributes_stored_size (header) > HS_MAX_ACES_HEADER)
    return hs_fail (error, HS_ERROR_LIMIT,
                    _ ("the header is larger than the %d bytes that ST 2065-4, 6.5.1 allows"),
                    HS_MAX_ACES_HEADER);

  g_autoptr (HsReplacement) file = hs_replacement_begin (path, mode, error);
  if (file == NULL)
    return FALSE;

  g_autoptr (GByteArray) block = build_start (header, &image);
  for (int64_t row = 0; row < height; row++)
    {
      append_line (block, &image, row);
      if (block->len < WRITE_BLOCK && row < height - 1)
        continue;
      if (g_cancellable_set_error_if_cancelled (how->cancellable, error)
          || !hs_replacement_write (file, block->data, block->len, error))
        return FALSE;
      g_byte_array_set_size (block, 0);
    }
  return hs_replacement_commit (file, error);
}
