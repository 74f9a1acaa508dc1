#include "arriraw/layout.h"

#include "arriraw/refusal.h"
#include "base/limits.h"
#include "base/text.h"

#define ALEXA_35_TYPE_ID 10
#define DATA_SPACE_12_BIT 1

typedef struct
{
  const char *type; /* as the header names it */
  const char *title;
  uint32_t type_id;
  HsArriPacking packing;
  const char *pattern;
} Camera;

/* No field is known to announce the packing, so it goes by camera. RDD 30 describes only the first.
 */
static const Camera cameras[] = {
  { "ALEXA", "ALEXA", 2, HS_ARRI_PACKING_RDD, "GRBG" },
  { "D-21", "ARRIFLEX D-21", 1, HS_ARRI_PACKING_RDD, "GRBG" },
  { "ALEXA65", "ALEXA 65", 3, HS_ARRI_PACKING_RDD, "BGGR" },
  { "ALEXALF", "ALEXA LF", 8, HS_ARRI_PACKING_RDD, "BGGR" },
  { "A-MINI", "ALEXA Mini", 4, HS_ARRI_PACKING_LSB_FIRST, "BGGR" },
  /* These are taken to pack like the Mini. */
  { "AMIRA", "AMIRA", 5, HS_ARRI_PACKING_LSB_FIRST, "BGGR" },
  { "A-MINILF", "ALEXA Mini LF", 9, HS_ARRI_PACKING_LSB_FIRST, "GRBG" },
  { "ALEXA265", "ALEXA 265", 11, HS_ARRI_PACKING_LSB_FIRST, "BGGR" },
};

static const Camera *
find_camera (const char *type, uint32_t type_id)
{
  const Camera *by_id = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (cameras); i++)
    {
      if (strcmp (cameras[i].type, type) == 0)
        return &cameras[i];
      if (cameras[i].type_id == type_id)
        by_id = &cameras[i];
    }
  return by_id;
}

static void
choose_storage (HsArriLayout *self, const HsArriHeader *header, const char *type,
                GPtrArray *caveats)
{
  static const char *const patterns[] = { "RGGB", "GRBG", "GBRG", "BGGR", NULL };
  const Camera *known = find_camera (type, hs_arri_header_u32 (header, HS_ARRI_CAMERA_TYPE_ID));
  const Camera *camera = known != NULL ? known : &cameras[0];
  g_autofree char *stated = hs_arri_header_dup_text (header, HS_ARRI_FILTER_PATTERN, 4);
  const char *pattern = hs_arri_header_covers (header, HS_ARRI_FILTER_PATTERN, 4)
                                && g_strv_contains (patterns, stated)
                            ? stated
                            : camera->pattern;
  const int32_t red = (int32_t) strcspn (pattern, "R");

  self->packing = camera->packing;
  self->pattern = (HsArriPattern){ red % 2, red / 2 };

  if (known == NULL)
    hs_notes_add (
        caveats,
        _ ("The camera type “%s” is unknown: RDD 30’s packing and a %s mosaic are assumed."), type,
        pattern);
  else if (camera->packing == HS_ARRI_PACKING_LSB_FIRST)
    hs_notes_add (caveats, _ ("The %s is untested: LSB-first packing and a %s mosaic are assumed."),
                  camera->title, pattern);
  else if (camera != &cameras[0] || strcmp (pattern, camera->pattern) != 0)
    hs_notes_add (caveats, _ ("The %s is untested: RDD 30’s packing and a %s mosaic are assumed."),
                  camera->title, pattern);
}

static gboolean
read_size (HsArriLayout *self, const HsArriHeader *header, GError **error)
{
  const uint32_t width = hs_arri_header_u32 (header, HS_ARRI_WIDTH);
  const uint32_t height = hs_arri_header_u32 (header, HS_ARRI_HEIGHT);
  const gboolean usable = MIN (width, height) > 0 && MAX (width, height) <= HS_MAX_DIMENSION;

  self->width = usable ? (int32_t) width : 1;
  self->height = usable ? (int32_t) height : 1;

  if (header->size < HS_ARRI_HEADER_SIZE)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("the file is cut short inside its ARRIRAW header, after %zu of 4096 bytes"),
                    header->size);
  if (MIN (width, height) == 0 || MAX (width, height) == HS_ARRI_UNSET)
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("the header gives no width or no height"));
  if (!usable)
    return hs_fail (error, HS_ERROR_LIMIT,
                    _ ("the frame is %u × %u photosites, and the limit is %d × %d"), width, height,
                    HS_MAX_DIMENSION, HS_MAX_DIMENSION);
  return TRUE;
}

static gboolean
check_encoding (const HsArriHeader *header, const char *type, GError **error)
{
  const uint32_t space = hs_arri_header_u32 (header, HS_ARRI_DATA_SPACE);

  if (hs_arri_header_is_hde (header))
    return hs_arri_refuse (error, _ ("the pixels are in Codex High Density Encoding (HDE, .arx)"));
  if (hs_arri_header_u32 (header, HS_ARRI_CAMERA_TYPE_ID) == ALEXA_35_TYPE_ID
      || strcmp (type, "ALEXA35") == 0)
    return hs_arri_refuse (error, _ ("the pixels are 13-bit ARRIRAW from an ALEXA 35"));
  if (space != DATA_SPACE_12_BIT)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("the pixels are in data space %u, and RDD 30 defines only 1"), space);
  return TRUE;
}

static gboolean
locate_data (HsArriLayout *self, const HsArriHeader *header, GError **error)
{
  const uint64_t count = (uint64_t) self->width * (uint64_t) self->height;
  const uint32_t size = hs_arri_header_u32 (header, HS_ARRI_DATA_SIZE);

  self->offset = hs_arri_header_u32 (header, HS_ARRI_DATA_OFFSET);
  if (self->offset == HS_ARRI_UNSET)
    return hs_fail (
        error, HS_ERROR_DAMAGED,
        _ ("this is an ARRIRAW header without pixels, such as a camera sends over SDI"));
  if (self->offset < HS_ARRI_HEADER_SIZE)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("the image data offset, %u, lies inside the header"),
                    (uint32_t) self->offset);
  if (count % HS_ARRI_GROUP_CODES != 0)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("%d × %d photosites do not make whole groups of eight (RDD 30, 6.2.3)"),
                    self->width, self->height);
  if (size == count * 13 / 8)
    return hs_arri_refuse (error, _ ("the pixels are 13-bit ARRIRAW"));
  if (size != count * 12 / 8 && size != HS_ARRI_UNSET)
    return hs_fail (
        error, HS_ERROR_DAMAGED,
        _ ("the image data size is %u bytes, but %d × %d photosites of 12 bits take %u"), size,
        self->width, self->height, (uint32_t) (count * 12 / 8));
  return TRUE;
}

gboolean
hs_arri_layout_init (HsArriLayout *self, const HsArriHeader *header, GPtrArray *caveats,
                     GError **error)
{
  g_autofree char *type = hs_arri_header_dup_text (header, HS_ARRI_CAMERA_TYPE, 8);
  const uint32_t version = hs_arri_header_u32 (header, HS_ARRI_VERSION);

  if (!read_size (self, header, error) || !check_encoding (header, type, error)
      || !locate_data (self, header, error))
    return FALSE;

  choose_storage (self, header, type, caveats);
  if (version != HS_ARRI_HEADER_VERSION)
    hs_notes_add (caveats, _ ("Header version %u is untested: it is read as version 3."), version);
  if (MIN (self->width, self->height) < 2)
    hs_notes_add (caveats, _ ("A single row or column of photosites lacks one of the colours."));
  return TRUE;
}

int32_t
hs_arri_layout_lines_in (const HsArriLayout *self, uint64_t file_size)
{
  const uint64_t groups = (file_size - MIN (file_size, self->offset)) / HS_ARRI_GROUP_BYTES;
  return (int32_t) MIN (groups * HS_ARRI_GROUP_CODES / (uint64_t) self->width,
                        (uint64_t) self->height);
}

HsArriLayout
hs_arri_layout_adjust (const HsArriLayout *self, const HsDevelopment *development)
{
  const int32_t red = (int32_t) development->mosaic - HS_MOSAIC_RGGB;
  HsArriLayout adjusted = *self;

  if (development->packing != HS_PACKING_BY_CAMERA)
    adjusted.packing =
        development->packing == HS_PACKING_RDD_30 ? HS_ARRI_PACKING_RDD : HS_ARRI_PACKING_LSB_FIRST;
  if (development->mosaic != HS_MOSAIC_BY_CAMERA)
    adjusted.pattern = (HsArriPattern){ red % 2, red / 2 };
  return adjusted;
}

HsMosaic
hs_arri_layout_mosaic (const HsArriLayout *self)
{
  return (HsMosaic) (HS_MOSAIC_RGGB + self->pattern.red_x + 2 * self->pattern.red_y);
}
