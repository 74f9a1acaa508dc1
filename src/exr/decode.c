#include "exr/decode.h"

#include "base/workers.h"
#include "exr/chunks.h"
#include "exr/codecs/codec.h"
#include "exr/lines.h"

#include <stdatomic.h>

/* Small chunks go to workers in runs of about this size, so that handing them out costs nothing. */
#define BYTES_PER_ITEM ((uint64_t) 256 << 10)

/* B44 spends 14 bytes on a lone half. */
#define WORST_GROWTH 7

/* Decodes the chunks of one level into a frame. */
typedef struct
{
  const HsSource *source;
  const HsExrPart *part;
  const HsExrLevel *level;
  const HsCodec *codec;
  GCancellable *cancellable;
  HsFrame *frame;
  int32_t *planes; /* for each stored channel, its plane or -1 */
  HsExrChunk *chunks;
  size_t n_chunks;
  size_t chunks_per_item;
  uint8_t *decoded; /* for each chunk */
  HsScratch scratch[HS_MAX_WORKERS];
  GError *errors[HS_MAX_WORKERS];
  atomic_bool failed;
} Decoder;

static void
decoder_clear (Decoder *self)
{
  for (size_t worker = 0; worker < HS_MAX_WORKERS; worker++)
    {
      hs_scratch_clear (&self->scratch[worker]);
      g_clear_error (&self->errors[worker]);
    }
  g_clear_pointer (&self->frame, hs_frame_unref);
  g_free (self->planes);
  g_free (self->chunks);
  g_free (self->decoded);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Decoder, decoder_clear)

const char *
hs_exr_evident_damage (const HsExrFile *file, uint64_t file_size)
{
  if (file_size >= file->least_size)
    return NULL;
  return hs_exr_has_plain_lines (file)
             ? _ ("the file is cut short")
             : _ ("the file is cut short, or its offset table is damaged");
}

/* How many samples of a channel lie before @position in a window that starts at @origin. */
static int32_t
samples_before (int64_t position, int32_t origin, int32_t sampling)
{
  return (int32_t) ((position - origin + sampling - 1) / sampling);
}

static void
place_block (const Decoder *self, size_t index, HsBlock *block)
{
  const HsBox window = self->level->data_window;
  const HsBox area = hs_exr_chunk_area (self->part, self->level, index);

  block->area = area;
  block->raw_size = 0;
  for (uint32_t i = 0; i < block->n_channels; i++)
    {
      const HsChannel *channel = &self->part->image.channels[i];
      const int32_t left = samples_before (area.x_min, window.x_min, channel->x_sampling);
      const int32_t top = samples_before (area.y_min, window.y_min, channel->y_sampling);
      HsBlockChannel *placed = &block->channels[i];

      *placed = (HsBlockChannel){
        channel,
        samples_before ((int64_t) area.x_max + 1, window.x_min, channel->x_sampling) - left,
        samples_before ((int64_t) area.y_max + 1, window.y_min, channel->y_sampling) - top
      };
      block->raw_size += hs_block_row_size (placed) * (size_t) placed->height;
      if (self->planes[i] >= 0)
        {
          const HsPlane *plane = &self->frame->planes[self->planes[i]];
          placed->data = (uint8_t *) hs_plane_row (plane, top)
                         + (size_t) left * hs_sample_size (channel->type);
          placed->stride = plane->stride;
        }
    }
}

/* Reads only the stretch of a raw line that holds wanted channels. */
static gboolean
read_raw_line (const Decoder *self, HsExrChunk chunk, const HsBlock *block, uint8_t *data,
               GError **error)
{
  size_t start = block->raw_size;
  size_t end = 0;

  for (HsBlockRow row = { 0 }; hs_block_next_row (block, &row);)
    if (row.data != NULL)
      {
        start = MIN (start, row.offset);
        end = row.offset + row.size;
      }
  return end <= start
         || hs_source_read (self->source, chunk.offset + start, data + start, end - start, error);
}

/* FALSE without an error if the chunk is missing or damaged. */
static gboolean
decode_chunk (const Decoder *self, HsExrChunk chunk, const HsBlock *block, HsScratch *scratch,
              GError **error)
{
  /* Most writers store a chunk raw rather than let it grow. OpenEXRCore lets B44 grow. */
  const gboolean raw = chunk.size == block->raw_size;

  if (block->raw_size == 0)
    return TRUE;
  if (chunk.size == 0 || chunk.size > block->raw_size * WORST_GROWTH
      || block->raw_size / self->codec->best_ratio > chunk.size
      || (!raw && self->codec->decode == NULL))
    return FALSE;

  uint8_t *data = hs_scratch_get_chunk (scratch, chunk.size);
  if (data != NULL
      && !(raw && hs_box_height (block->area) == 1
               ? read_raw_line (self, chunk, block, data, error)
               : hs_source_read (self->source, chunk.offset, data, chunk.size, error)))
    return FALSE;
  if (data != NULL && raw)
    hs_raw_decode (data, block);
  if (data != NULL && (raw || self->codec->decode (data, chunk.size, block, scratch)))
    return TRUE;
  return scratch->out_of_memory
         && hs_fail (error, HS_ERROR_LIMIT, _ ("there is not enough memory to decode the pixels"));
}

static void
decode_item (void *data, size_t item, uint32_t worker)
{
  Decoder *self = data;
  GError **error = &self->errors[worker];
  g_autofree HsBlockChannel *channels = g_new (HsBlockChannel, self->part->image.n_channels);
  HsBlock block = { .n_channels = self->part->image.n_channels, .channels = channels };

  for (size_t i = item * self->chunks_per_item;
       i < MIN ((item + 1) * self->chunks_per_item, self->n_chunks) && !self->failed; i++)
    {
      place_block (self, i, &block);
      self->decoded[i] =
          !g_cancellable_set_error_if_cancelled (self->cancellable, error)
          && decode_chunk (self, self->chunks[i], &block, &self->scratch[worker], error);
      if (*error != NULL)
        self->failed = TRUE;
    }
}

static gboolean
make_frame (Decoder *self, const HsDecodeRequest *request, GError **error)
{
  const HsPart *image = &self->part->image;
  uint64_t wanted_bytes = 0;
  uint64_t bytes_a_pixel = 0;

  self->frame = hs_frame_new (self->level->data_window);
  self->planes = g_new (int32_t, image->n_channels);
  for (uint32_t i = 0; i < image->n_channels; i++)
    {
      self->planes[i] = hs_request_wants (request, image->channels[i].name)
                            ? (int32_t) hs_frame_add_plane (self->frame, &image->channels[i])
                            : -1;
      bytes_a_pixel += hs_sample_size (image->channels[i].type);
      if (self->planes[i] >= 0)
        {
          const HsPlane *plane = &self->frame->planes[self->planes[i]];
          wanted_bytes +=
              (uint64_t) plane->width * (uint64_t) plane->height * hs_sample_size (plane->type);
        }
    }
  self->chunks_per_item =
      MAX (BYTES_PER_ITEM / bytes_a_pixel / self->part->chunk_width / self->part->chunk_height, 1);
  if (!hs_frame_check_allocation (wanted_bytes, self->source->stamp.size, self->codec->best_ratio,
                                  error))
    return FALSE;
  self->frame->buffer = hs_planes_allocate (self->frame->planes, self->frame->n_planes, error);
  return self->frame->buffer != NULL;
}

static gboolean
has_layer_in_doubt (const Decoder *self)
{
  for (size_t worker = 0; worker < HS_MAX_WORKERS; worker++)
    if (self->scratch[worker].layer_in_doubt)
      return TRUE;
  return FALSE;
}

static void
mark_damage (const Decoder *self, gboolean rebuilt)
{
  const gboolean tiled = self->part->tiled;
  const uint32_t total =
      tiled ? (uint32_t) self->n_chunks : (uint32_t) hs_box_height (self->level->data_window);
  uint32_t lost = 0;

  for (size_t i = 0; i < self->n_chunks; i++)
    if (!self->decoded[i])
      {
        const HsBox area = hs_exr_chunk_area (self->part, self->level, i);
        hs_frame_mark_missing (self->frame, area);
        lost += tiled ? 1 : (uint32_t) hs_box_height (area);
      }
  if (lost > 0 && tiled)
    self->frame->damage = g_strdup_printf (ngettext ("%u of %u tiles is missing or damaged",
                                                     "%u of %u tiles are missing or damaged", lost),
                                           lost, total);
  else if (lost > 0)
    self->frame->damage = g_strdup_printf (ngettext ("%u of %u lines is missing or damaged",
                                                     "%u of %u lines are missing or damaged", lost),
                                           lost, total);
  else if (has_layer_in_doubt (self))
    self->frame->damage = g_strdup (_ ("if OpenEXR 3.3 or later wrote this file, its colour layers "
                                       "are swapped: DWA does not record their order"));
  else if (rebuilt)
    self->frame->damage =
        g_strdup (_ ("the offset table is wrong or missing, but every pixel was found without it"));
}

static HsFrame *
decode_level (const HsExrFile *file, const HsSource *source, const HsDecodeRequest *request,
              const HsExrLevel *level, GCancellable *cancellable, GError **error)
{
  const HsExrPart *part = hs_exr_part (file, request->part);
  g_auto (Decoder) self = { source,      part,
                            level,       hs_codec_find (part->compression),
                            cancellable, .n_chunks = (size_t) level->columns * level->rows };
  gboolean rebuilt;

  if (!make_frame (&self, request, error))
    return NULL;
  self.chunks = hs_exr_find_chunks (file, request->part, level, source, &rebuilt, error);
  if (self.chunks == NULL)
    return NULL;
  self.decoded = g_new0 (uint8_t, self.n_chunks);
  hs_workers_run ((self.n_chunks + self.chunks_per_item - 1) / self.chunks_per_item, decode_item,
                  &self);
  for (size_t worker = 0; worker < HS_MAX_WORKERS; worker++)
    if (self.errors[worker] != NULL)
      {
        g_propagate_error (error, g_steal_pointer (&self.errors[worker]));
        return NULL;
      }
  mark_damage (&self, rebuilt);
  return g_steal_pointer (&self.frame);
}

static gboolean
check_supported (const HsExrPart *part, GError **error)
{
  const char *name = hs_type_choice (HS_TYPE_COMPRESSION, part->compression);

  if (part->deep)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("the pixels are deep data, which Halfstop does not decode"));
  if (name == NULL)
    return hs_fail (error, HS_ERROR_UNSUPPORTED, _ ("compression number %u is unknown"),
                    part->compression);
  return hs_codec_find (part->compression) != NULL
         || hs_fail (error, HS_ERROR_UNSUPPORTED,
                     _ ("the pixels have %s compression, which Halfstop does not decode"), name);
}

static gboolean
wants_most_channels (const HsPart *image, const HsDecodeRequest *request)
{
  uint32_t wanted = 0;

  for (uint32_t i = 0; i < image->n_channels; i++)
    wanted += hs_request_wants (request, image->channels[i].name) ? 1 : 0;
  return wanted * 2 >= image->n_channels;
}

HsFrame *
hs_exr_decode (const HsExrFile *file, const HsSource *source, const HsDecodeRequest *request,
               GCancellable *cancellable, GError **error)
{
  const HsExrPart *part = hs_exr_part (file, request->part);
  g_autoptr (GArray) levels = hs_exr_part_levels (part);

  if (!check_supported (part, error))
    return NULL;
  g_assert (request->level < levels->len);
  if (hs_exr_has_plain_lines (file) && wants_most_channels (&part->image, request))
    {
      GError *read_error = NULL;
      HsFrame *frame = hs_exr_read_plain_lines (file, source, cancellable, &read_error);
      if (read_error != NULL)
        g_propagate_error (error, read_error);
      if (frame != NULL || read_error != NULL)
        return frame;
    }
  return decode_level (file, source, request, &g_array_index (levels, HsExrLevel, request->level),
                       cancellable, error);
}
