#include "arriraw/ari-builder.h"

#include <math.h>

const float ari_gains[3] = { 1.644962f, 1, 1.366723f };
const float ari_to_wide_gamut[12] = { 1.176637f,  -0.119021f, -0.057618f, 0,
                                      -0.019367f, 1.06057f,   -0.041202f, 0,
                                      0.036749f,  -0.201922f, 1.165172f,  0 };

const float ari_to_sensor[12] = { 1.515985f,  -0.361342f, -0.154644f, 0,
                                  -0.128327f, 1.019315f,  0.109013f,  0,
                                  -0.010511f, 0.060834f,  0.949677f,  0 };

uint32_t
ari_noise (const void *data, int32_t x, int32_t y, int32_t colour)
{
  uint32_t hash = ((uint32_t) x + (uint32_t) y * 16411) * 2654435761u;
  hash = (hash ^ hash >> 15) * 2246822519u;
  return (hash ^ hash >> 13) & 4095;
}

uint32_t
ari_flat (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return ((const uint32_t *) data)[colour];
}

uint32_t
ari_encode (double linear)
{
  const uint32_t value = (uint32_t) lround (CLAMP (linear, 0, 65535));
  const uint32_t q = value < 1024 ? 0 : g_bit_storage (value) - 10;
  return 512 * q + (value >> q);
}

void
ari_put (GByteArray *file, size_t offset, const void *data, size_t size)
{
  g_assert_cmpuint (offset + size, <=, file->len);
  memcpy (file->data + offset, data, size);
}

void
ari_put_u32 (GByteArray *file, size_t offset, uint32_t value)
{
  ari_put (file, offset, &value, sizeof value);
}

void
ari_unset (GByteArray *file, size_t offset, size_t size)
{
  memset (file->data + offset, 0xff, size);
}

static void
append_group (GByteArray *file, const uint32_t p[8], gboolean lsb_first)
{
  const uint32_t words[] = { p[1] << 20 | p[0] << 8 | p[3] >> 4,
                             p[3] << 28 | p[2] << 16 | p[5] << 4 | p[4] >> 8,
                             p[4] << 24 | p[7] << 12 | p[6] };

  if (lsb_first)
    for (size_t i = 0; i < 8; i += 2)
      hs_append_unsigned (file, p[i] | p[i + 1] << 12, 3);
  else
    g_byte_array_append (file, (const uint8_t *) words, sizeof words);
}

GByteArray *
ari_build (const AriSpec *spec)
{
  const int32_t count = spec->width * spec->height;
  const uint32_t words[][2] = {
    { 0x000, 0x49525241 },
    { 0x004, 0x78563412 },
    { 0x008, 4096 },
    { 0x00c, 3 },
    { 0x010, 60 },
    { 0x014, spec->width },
    { 0x018, spec->height },
    { 0x01c, 1 },
    { 0x020, 1 },
    { 0x044, 4096 + spec->gap },
    { 0x048, count / 2 * 3 },
    { 0x054, 224 },
    { 0x058, 4 },
    { 0x05c, 5600 },
    { 0x070, 0 },
    { 0x074, 800 },
    { 0x160, 408 },
    { 0x370, 116 },
    { 0x438, 56 },
    { 0x4f0, 448 },
    { 0x718, 180 },
    { 0x7f4, 40 },
    { 0x848, 4 },
  };
  const char *camera = spec->camera != NULL ? spec->camera : "ALEXA";
  const char *pattern = spec->pattern != NULL ? spec->pattern : "GRBG";
  const AriCode code = spec->code != NULL ? spec->code : ari_noise;
  GByteArray *file = g_byte_array_set_size (g_byte_array_new (), 4096 + spec->gap);
  uint32_t group[8] = { 0 };

  ari_unset (file, 0, file->len);
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    ari_put_u32 (file, words[i][0], words[i][1]);
  ari_put (file, 0x064, ari_gains, sizeof ari_gains);
  ari_put (file, 0x080, ari_to_wide_gamut, sizeof ari_to_wide_gamut);
  ari_put (file, 0x29c, camera, MIN (strlen (camera) + 1, 8));

  for (int32_t i = 0; i < count; i++)
    {
      const int32_t x = i % spec->width;
      const int32_t y = i / spec->width;
      const char letter = pattern[y % 2 * 2 + x % 2];

      group[i % 8] = code (spec->data, x, y, letter == 'R' ? 0 : letter == 'G' ? 1 : 2);
      if (i % 8 == 7)
        append_group (file, group, spec->lsb_first);
    }
  return file;
}

HsFrame *
ari_decode (const Ari *self, const char *channel, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsSource) source = hs_source_open (self->path, NULL);
  const char *const channels[] = { channel, NULL };
  const HsDecodeRequest request = { 0, channel != NULL ? channels : NULL };

  return hs_arriraw_decode (self->raw, source, &request, cancellable, error);
}

Ari *
ari_open_path (const char *path)
{
  Ari *self = g_new0 (Ari, 1);
  g_autoptr (HsSource) source = hs_source_open (path, &self->error);

  g_assert_no_error (self->error);
  self->path = g_strdup (path);
  self->raw = hs_arriraw_read (source, &self->error);
  g_assert_no_error (self->error);
  self->frame = ari_decode (self, NULL, NULL, &self->error);
  return self;
}

Ari *
ari_open (const GByteArray *file)
{
  static uint32_t count;
  g_autofree char *name = g_strdup_printf ("frame.%04u.ari", count++);
  g_autofree char *path = support_write (name, file->data, file->len);
  return ari_open_path (path);
}

void
ari_free (Ari *self)
{
  g_clear_pointer (&self->frame, hs_frame_unref);
  g_clear_error (&self->error);
  hs_arriraw_free (self->raw);
  g_free (self->path);
  g_free (self);
}

double
ari_value (const Ari *self, const char *channel, int32_t x, int32_t y)
{
  g_assert_no_error (self->error);
  return hs_plane_value (&self->frame->planes[hs_frame_find (self->frame, channel)], x, y);
}
