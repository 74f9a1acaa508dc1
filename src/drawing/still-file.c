#include "drawing/still-file.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <libdeflate.h>

#define SOFTWARE "Halfstop " HS_VERSION
#define BYTES_A_PIXEL 3
#define STRIP_BYTES (1 << 18)
#define PNG_LEVEL 2
#define PNG_OVERHEAD 256 /* more than the chunks take beside pixels, profile and description */

static size_t
row_bytes (const HsStill *still)
{
  return (size_t) still->width * BYTES_A_PIXEL;
}

static void
pack (const HsStill *still, uint8_t *rgb)
{
  const uint32_t *pixels = hs_still_pixels (still);

  for (size_t i = 0; i < (size_t) still->width * (size_t) still->height; i++)
    for (size_t c = 0; c < BYTES_A_PIXEL; c++)
      *rgb++ = (uint8_t) (pixels[i] >> (16 - 8 * c));
}

static GBytes *
bytes_of (HsBuffer *buffer, size_t size)
{
  return g_bytes_new_with_free_func (buffer->data, size, (GDestroyNotify) hs_buffer_free, buffer);
}

/* PNG is written here because gdk-pixbuf 2.42.10 fails whenever it is given an RGB profile. */

typedef struct
{
  struct libdeflate_compressor *compressor;
  uint8_t *next;
  uint8_t *chunk; /* the start of the one in hand */
} Png;

static void
put (Png *self, const void *data, size_t size)
{
  self->next = mempcpy (self->next, data, size);
}

static void
put_word (Png *self, uint32_t value)
{
  put (self, &(uint32_t){ GUINT32_TO_BE (value) }, sizeof value);
}

static void
put_compressed (Png *self, const void *data, size_t size)
{
  self->next += libdeflate_zlib_compress (self->compressor, data, size, self->next,
                                          libdeflate_zlib_compress_bound (self->compressor, size));
}

static void
begin_chunk (Png *self, const char *type)
{
  self->chunk = self->next;
  put_word (self, 0);
  put (self, type, 4);
}

static void
end_chunk (Png *self)
{
  const size_t checked = (size_t) (self->next - self->chunk) - 4;

  put_word (&(Png){ .next = self->chunk }, (uint32_t) checked - 4);
  put_word (self, libdeflate_crc32 (0, self->chunk + 4, checked));
}

/* Uncompressed UTF-8, in no particular language. */
static void
put_text (Png *self, const char *keyword, const char *text)
{
  begin_chunk (self, "iTXt");
  put (self, keyword, strlen (keyword));
  put (self, (const uint8_t[5]){ 0 }, 5);
  put (self, text, strlen (text));
  end_chunk (self);
}

/* Filter type 3, which takes away the mean of the bytes to the left and above, suits grain. */
static void
filter_rows (const HsStill *still, uint8_t *out)
{
  const uint32_t *pixel = hs_still_pixels (still);

  for (int32_t y = 0; y < still->height; y++)
    {
      *out++ = 3;
      for (int32_t x = 0; x < still->width; x++, pixel++)
        {
          const uint32_t left = x > 0 ? pixel[-1] : 0, above = y > 0 ? pixel[-still->width] : 0;

          for (int32_t shift = 16; shift >= 0; shift -= 8)
            *out++ = (uint8_t) ((*pixel >> shift)
                                - ((left >> shift & 0xff) + (above >> shift & 0xff)) / 2);
        }
    }
}

static void
put_header (Png *self, const HsStill *still)
{
  put (self, "\x89PNG\r\n\x1a\n", 8);
  begin_chunk (self, "IHDR");
  put_word (self, (uint32_t) still->width);
  put_word (self, (uint32_t) still->height);
  put (self, (const uint8_t[5]){ 8, 2 }, 5); /* 8-bit RGB */
  end_chunk (self);
  if (still->profile != NULL)
    {
      begin_chunk (self, "iCCP");
      put (self, "Display\0", sizeof "Display\0");
      put_compressed (self, g_bytes_get_data (still->profile, NULL),
                      g_bytes_get_size (still->profile));
      end_chunk (self);
    }
  put_text (self, "Software", SOFTWARE);
  put_text (self, "Description", still->description);
}

static GBytes *
encode_png (const HsStill *still, GError **error)
{
  const size_t size = (row_bytes (still) + 1) * (size_t) still->height;
  const size_t profile = still->profile != NULL ? g_bytes_get_size (still->profile) : 0;
  const size_t room = libdeflate_zlib_compress_bound (NULL, size)
                      + libdeflate_zlib_compress_bound (NULL, profile) + strlen (still->description)
                      + PNG_OVERHEAD;
  g_autoptr (HsBuffer) rows = hs_buffer_new (size, error);
  g_autoptr (HsBuffer) file = rows != NULL ? hs_buffer_new (room, error) : NULL;
  if (file == NULL)
    return NULL;

  Png png = { libdeflate_alloc_compressor (PNG_LEVEL), file->data };
  if (png.compressor == NULL)
    {
      hs_error_set (error, HS_ERROR_LIMIT, _ ("there is not enough memory to compress the still"));
      return NULL;
    }
  filter_rows (still, rows->data);
  put_header (&png, still);
  begin_chunk (&png, "IDAT");
  put_compressed (&png, rows->data, size);
  end_chunk (&png);
  begin_chunk (&png, "IEND");
  end_chunk (&png);
  libdeflate_free_compressor (png.compressor);

  const size_t length = (size_t) (png.next - file->data);
  return bytes_of (g_steal_pointer (&file), length);
}

static GBytes *
save_jpeg (const HsStill *still, int32_t quality, GError **error)
{
  g_autoptr (HsBuffer) rgb = hs_buffer_new (row_bytes (still) * (size_t) still->height, error);
  if (rgb == NULL)
    return NULL;
  pack (still, rgb->data);

  g_autoptr (GdkPixbuf) pixbuf =
      gdk_pixbuf_new_from_data (rgb->data, GDK_COLORSPACE_RGB, FALSE, 8, still->width,
                                still->height, (int) row_bytes (still), NULL, NULL);
  g_autofree char *profile = still->profile != NULL
                                 ? g_base64_encode (g_bytes_get_data (still->profile, NULL),
                                                    g_bytes_get_size (still->profile))
                                 : NULL;
  g_autofree char *number = g_strdup_printf ("%d", quality);
  char *data;
  gsize size;

  return gdk_pixbuf_save_to_buffer (pixbuf, &data, &size, "jpeg", error, "quality", number,
                                    profile != NULL ? "icc-profile" : NULL, profile, NULL)
             ? g_bytes_new_take (data, size)
             : NULL;
}

/* gdk-pixbuf writes no comment, so one goes in after the application segments (ITU-T T.81, B.2.4).
 */
static GBytes *
encode_jpeg (const HsStill *still, int32_t quality, GError **error)
{
  g_autoptr (GBytes) plain = save_jpeg (still, quality, error);
  if (plain == NULL)
    return NULL;

  size_t size, at = 2;
  const uint8_t *data = g_bytes_get_data (plain, &size);
  const size_t length = MIN (strlen (still->description) + 2, UINT16_MAX);
  GByteArray *file = g_byte_array_sized_new ((guint) (size + length + 2));

  while (at + 4 < size && (data[at + 1] & 0xf0) == 0xe0)
    at = MIN (at + 2 + (size_t) (data[at + 2] << 8 | data[at + 3]), size);
  g_byte_array_append (file, data, (guint) at);
  g_byte_array_append (
      file, (const uint8_t[]){ 0xff, 0xfe, (uint8_t) (length >> 8), (uint8_t) length }, 4);
  g_byte_array_append (file, (const uint8_t *) still->description, (guint) length - 2);
  g_byte_array_append (file, data + at, (guint) (size - at));
  return g_byte_array_free_to_bytes (file);
}

typedef enum
{
  TIFF_ASCII = 2,
  TIFF_SHORT = 3,
  TIFF_LONG = 4,
  TIFF_RATIONAL = 5,
  TIFF_UNDEFINED = 7,
} TiffType;

typedef struct
{
  uint16_t tag;
  uint16_t type;
  uint32_t count;
  uint32_t value; /* or the offset of one that is longer */
} TiffEntry;

typedef struct
{
  uint32_t start; /* of `values` in the file */
  GByteArray *values;
  GByteArray *entries;
} TiffDirectory;

static void
add_field (TiffDirectory *self, uint16_t tag, TiffType type, size_t count, const void *data)
{
  static const size_t sizes[] = {
    [TIFF_ASCII] = 1, [TIFF_SHORT] = 2, [TIFF_LONG] = 4, [TIFF_RATIONAL] = 8, [TIFF_UNDEFINED] = 1
  };
  const size_t size = count * sizes[type];
  TiffEntry entry = { tag, (uint16_t) type, (uint32_t) count };

  if (size <= sizeof entry.value)
    memcpy (&entry.value, data, size);
  else
    {
      entry.value = self->start + self->values->len;
      g_byte_array_append (self->values, data, (guint) size);
      g_byte_array_append (self->values, &(uint8_t){ 0 }, size % 2);
    }
  g_byte_array_append (self->entries, (const uint8_t *) &entry, sizeof entry);
}

static void
describe_tiff (TiffDirectory *self, const HsStill *still, uint32_t first_row)
{
  const uint32_t row = (uint32_t) row_bytes (still), height = (uint32_t) still->height;
  const uint32_t rows = MAX (STRIP_BYTES / row, 1), n_strips = (height + rows - 1) / rows;
  const uint32_t resolution[] = { 72, 1 };
  g_autofree uint32_t *offsets = g_new (uint32_t, n_strips);
  g_autofree uint32_t *sizes = g_new (uint32_t, n_strips);

  for (uint32_t i = 0; i < n_strips; i++)
    {
      offsets[i] = first_row + i * rows * row;
      sizes[i] = MIN (rows, height - i * rows) * row;
    }
  add_field (self, 256, TIFF_LONG, 1, &still->width);
  add_field (self, 257, TIFF_LONG, 1, &height);
  add_field (self, 258, TIFF_SHORT, 3, (const uint16_t[]){ 8, 8, 8 });
  add_field (self, 259, TIFF_SHORT, 1, &(uint16_t){ 1 }); /* uncompressed */
  add_field (self, 262, TIFF_SHORT, 1, &(uint16_t){ 2 }); /* RGB */
  add_field (self, 270, TIFF_ASCII, strlen (still->description) + 1, still->description);
  add_field (self, 273, TIFF_LONG, n_strips, offsets);
  add_field (self, 277, TIFF_SHORT, 1, &(uint16_t){ BYTES_A_PIXEL });
  add_field (self, 278, TIFF_LONG, 1, &rows);
  add_field (self, 279, TIFF_LONG, n_strips, sizes);
  add_field (self, 282, TIFF_RATIONAL, 1, resolution);
  add_field (self, 283, TIFF_RATIONAL, 1, resolution);
  add_field (self, 296, TIFF_SHORT, 1, &(uint16_t){ 2 }); /* inches */
  add_field (self, 305, TIFF_ASCII, sizeof SOFTWARE, SOFTWARE);
  if (still->profile != NULL)
    add_field (self, 34675, TIFF_UNDEFINED, g_bytes_get_size (still->profile),
               g_bytes_get_data (still->profile, NULL));
}

/* A baseline RGB image (TIFF 6.0, section 6). gdk-pixbuf's writer is an optional module, and has no
 * place for the description. */
static GBytes *
encode_tiff (const HsStill *still, GError **error)
{
  enum
  {
    FIRST_ROW = 8
  };
  const size_t end = FIRST_ROW + row_bytes (still) * (size_t) still->height;
  g_autoptr (GByteArray) values = g_byte_array_new ();
  g_autoptr (GByteArray) entries = g_byte_array_new ();
  TiffDirectory directory = { (uint32_t) (end + end % 2), values, entries };

  describe_tiff (&directory, still, FIRST_ROW);

  const uint16_t count = (uint16_t) (entries->len / sizeof (TiffEntry));
  const uint32_t header[] = { 'I' | 'I' << 8 | 42 << 16, directory.start + values->len };
  g_byte_array_append (values, (const uint8_t *) &count, sizeof count);
  g_byte_array_append (values, entries->data, entries->len);
  g_byte_array_append (values, (const uint8_t[4]){ 0 }, 4);

  HsBuffer *file = hs_buffer_new (directory.start + values->len, error);
  if (file == NULL)
    return NULL;
  memcpy (file->data, header, sizeof header);
  pack (still, file->data + FIRST_ROW);
  file->data[end] = 0;
  memcpy (file->data + directory.start, values->data, values->len);
  return bytes_of (file, directory.start + values->len);
}

GBytes *
hs_still_encode (const HsStill *still, HsStillFormat format, int32_t quality, GError **error)
{
  if (format == HS_STILL_PNG)
    return encode_png (still, error);
  return format == HS_STILL_JPEG ? encode_jpeg (still, quality, error) : encode_tiff (still, error);
}
