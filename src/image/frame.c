#include "image/frame.h"

#include "base/cpu.h"
#include "base/half.h"

#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

#define ROW_ALIGNMENT ((size_t) 32)

/* A frame that is cut short is still shown whole, with the rest marked, so its planes may be larger
 * than its file. This much is allowed whatever the file's size, and this many times its size. */
#define ALWAYS_ALLOWED ((uint64_t) 256 << 20)
#define CUT_RATIO 64

static HsScalar
scalar_of (HsSampleType type)
{
  static const HsScalar scalars[] = { [HS_SAMPLE_UINT] = HS_SCALAR_U32,
                                      [HS_SAMPLE_HALF] = HS_SCALAR_HALF,
                                      [HS_SAMPLE_FLOAT] = HS_SCALAR_FLOAT,
                                      [HS_SAMPLE_UINT16] = HS_SCALAR_U16 };
  return scalars[type];
}

static HsReader
sample_reader (const HsPlane *self, int32_t x, int32_t y)
{
  const size_t size = hs_sample_size (self->type);
  return hs_reader_at (hs_plane_row (self, y), (size_t) self->width * size, (size_t) x * size);
}

double
hs_plane_value (const HsPlane *self, int32_t x, int32_t y)
{
  HsReader reader = sample_reader (self, x, y);
  return hs_scalar_read (scalar_of (self->type), &reader);
}

HsNumberText
hs_plane_value_text (const HsPlane *self, int32_t x, int32_t y)
{
  HsReader reader = sample_reader (self, x, y);
  return hs_scalar_read_text (scalar_of (self->type), &reader);
}

static void
widen_halves_c (const uint16_t *halves, float *values, int32_t count)
{
  for (int32_t i = 0; i < count; i++)
    values[i] = hs_half_to_float (halves[i]);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static void
widen_halves_avx2 (const uint16_t *halves, float *values, int32_t count)
{
  int32_t i = 0;
  for (; i + 8 <= count; i += 8)
    _mm256_storeu_ps (values + i, _mm256_cvtph_ps (_mm_loadu_si128 ((const void *) (halves + i))));
  widen_halves_c (halves + i, values + i, count - i);
}
#endif

void
hs_plane_read_row (const HsPlane *self, int32_t y, float *values)
{
  if (self->type == HS_SAMPLE_HALF)
    HS_CPU_PICK (widen_halves_c, widen_halves_avx2) (hs_plane_row (self, y), values, self->width);
  else if (self->type == HS_SAMPLE_FLOAT)
    memcpy (values, hs_plane_row (self, y), (size_t) self->width * sizeof (float));
  else
    for (int32_t x = 0; x < self->width; x++)
      values[x] = (float) hs_plane_value (self, x, y);
}

HsBuffer *
hs_planes_allocate (HsPlane *planes, size_t count, GError **error)
{
  size_t total = 0;

  for (size_t i = 0; i < count; i++)
    {
      const size_t row = (size_t) planes[i].width * hs_sample_size (planes[i].type);
      planes[i].stride = (ptrdiff_t) ((row + ROW_ALIGNMENT - 1) / ROW_ALIGNMENT * ROW_ALIGNMENT);
      total += (size_t) (planes[i].stride * planes[i].height);
    }

  HsBuffer *buffer = hs_buffer_new (total, error);
  for (size_t i = 0, offset = 0; buffer != NULL && i < count; i++)
    {
      planes[i].data = buffer->data + offset;
      offset += (size_t) (planes[i].stride * planes[i].height);
    }
  return buffer;
}

gboolean
hs_request_wants (const HsDecodeRequest *self, const char *channel)
{
  return self->channels == NULL || g_strv_contains (self->channels, channel);
}

HsFrame *
hs_frame_new (HsBox data_window)
{
  HsFrame *self = g_atomic_rc_box_new0 (HsFrame);
  self->data_window = data_window;
  self->missing = g_array_new (FALSE, FALSE, sizeof (HsBox));
  return self;
}

HsFrame *
hs_frame_ref (const HsFrame *self)
{
  return g_atomic_rc_box_acquire ((HsFrame *) self);
}

static void
frame_clear (void *data)
{
  HsFrame *self = data;

  for (uint32_t i = 0; i < self->n_planes; i++)
    g_free ((char *) self->channels[i].name);
  g_free (self->channels);
  g_free (self->planes);
  hs_buffer_free (self->buffer);
  g_array_unref (self->missing);
  g_free (self->damage);
  g_free (self->saturated);
}

void
hs_frame_unref (HsFrame *self)
{
  g_atomic_rc_box_release_full (self, frame_clear);
}

uint32_t
hs_frame_add_plane (HsFrame *self, const HsChannel *channel)
{
  const uint32_t index = self->n_planes++;

  self->channels = g_renew (HsChannel, self->channels, self->n_planes);
  self->planes = g_renew (HsPlane, self->planes, self->n_planes);
  self->channels[index] = *channel;
  self->channels[index].name = g_strdup (channel->name);
  self->planes[index] = (HsPlane){
    .width = (int32_t) (hs_box_width (self->data_window) / channel->x_sampling),
    .height = (int32_t) (hs_box_height (self->data_window) / channel->y_sampling),
    .type = channel->type,
  };
  return index;
}

int32_t
hs_frame_find (const HsFrame *self, const char *channel)
{
  for (uint32_t i = 0; i < self->n_planes; i++)
    if (strcmp (self->channels[i].name, channel) == 0)
      return (int32_t) i;
  return -1;
}

static int64_t
first_sample (int64_t position, int32_t origin, int32_t sampling)
{
  return (position - origin + sampling - 1) / sampling;
}

/* Joins @area to the last box if together they make a rectangle. */
static gboolean
extend_last (GArray *boxes, HsBox area)
{
  if (boxes->len == 0)
    return FALSE;

  HsBox *last = &g_array_index (boxes, HsBox, boxes->len - 1);
  const HsBox both = hs_box_union (*last, area);
  if (hs_box_width (both) * hs_box_height (both)
      != hs_box_width (*last) * hs_box_height (*last) + hs_box_width (area) * hs_box_height (area))
    return FALSE;
  *last = both;
  return TRUE;
}

void
hs_frame_mark_missing (HsFrame *self, HsBox area)
{
  for (uint32_t i = 0; i < self->n_planes; i++)
    {
      const HsChannel *channel = &self->channels[i];
      const int64_t size = (int64_t) hs_sample_size (channel->type);
      const int64_t left = first_sample (area.x_min, self->data_window.x_min, channel->x_sampling);
      const int64_t right =
          first_sample ((int64_t) area.x_max + 1, self->data_window.x_min, channel->x_sampling);
      const int64_t bottom =
          first_sample ((int64_t) area.y_max + 1, self->data_window.y_min, channel->y_sampling);

      for (int64_t y = first_sample (area.y_min, self->data_window.y_min, channel->y_sampling);
           y < bottom; y++)
        memset ((uint8_t *) hs_plane_row (&self->planes[i], y) + left * size, 0,
                (size_t) ((right - left) * size));
    }
  if (!extend_last (self->missing, area))
    g_array_append_val (self->missing, area);
}

gboolean
hs_frame_is_missing (const HsFrame *self, int64_t x, int64_t y)
{
  for (guint i = 0; i < self->missing->len; i++)
    if (hs_box_contains (g_array_index (self->missing, HsBox, i), x, y))
      return TRUE;
  return FALSE;
}

gboolean
hs_frame_check_allocation (uint64_t bytes, uint64_t file_size, uint64_t best_ratio, GError **error)
{
  if (bytes <= ALWAYS_ALLOWED || bytes / MAX (best_ratio, CUT_RATIO) <= file_size)
    return TRUE;

  g_autofree char *wanted = g_format_size (bytes);
  g_autofree char *found = g_format_size (file_size);
  return hs_fail (error, HS_ERROR_DAMAGED,
                  _ ("the header promises %s of pixels, but the whole file is only %s"), wanted,
                  found);
}
