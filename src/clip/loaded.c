#include "clip/loaded.h"

#include "image/statistics.h"

#include <math.h>

/* What the structures around a header's bytes take. */
#define BYTES_A_DOCUMENT 4096
#define BYTES_AN_ATTRIBUTE 160

static void
pictures_free (HsPictures *self)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    g_clear_pointer (&self->eyes[eye], hs_picture_unref);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsPictures, pictures_free)

/* Decodes the channels of @layer that lie in @part. */
static HsFrame *
decode_part (const HsLoaded *self, const HsLayer *layer, uint32_t part, GCancellable *cancellable,
             GError **error)
{
  const char *channels[HS_N_EYES * HS_N_SLOTS + 1] = { 0 };
  size_t count = 0;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      if (layer->views[eye].part == part && layer->views[eye].channels[slot] != NULL)
        channels[count++] = layer->views[eye].channels[slot];
  return hs_document_decode (self->document,
                             &(HsDecodeRequest){ part, channels, self->level, &self->development },
                             cancellable, error);
}

/* One range serves both eyes and all channels, so that they can be compared. */
static void
find_range (HsPictures *pictures)
{
  double low = INFINITY;
  double high = -INFINITY;

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
      {
        const HsPicture *picture = pictures->eyes[eye];
        double range[2];
        if (picture->stored[slot] >= 0 && (eye == 0 || picture != pictures->eyes[0])
            && hs_statistics_finite_range (picture->frame, (uint32_t) picture->stored[slot],
                                           &range[0], &range[1]))
          {
            low = MIN (low, range[0]);
            high = MAX (high, range[1]);
          }
      }
  pictures->range[0] = low <= high ? low : 0;
  pictures->range[1] = low <= high ? high : 1;
}

static HsPictures *
decode_layer (const HsLoaded *self, const HsLayer *layer, GCancellable *cancellable, GError **error)
{
  g_autoptr (HsPictures) pictures = g_new0 (HsPictures, 1);
  g_autoptr (HsFrame) frame = NULL;

  for (HsEye eye = 0; eye < (layer->stereo ? HS_N_EYES : 1); eye++)
    {
      if (eye == 0 || layer->views[eye].part != layer->views[0].part)
        {
          g_clear_pointer (&frame, hs_frame_unref);
          frame = decode_part (self, layer, layer->views[eye].part, cancellable, error);
        }
      if (frame == NULL)
        return NULL;
      pictures->eyes[eye] = hs_picture_new (frame, layer->kind, &layer->views[eye], error);
      if (pictures->eyes[eye] == NULL)
        {
          hs_error_name_file (error, hs_document_path (self->document));
          return NULL;
        }
    }
  if (!layer->stereo)
    pictures->eyes[HS_EYE_RIGHT] = hs_picture_ref (pictures->eyes[HS_EYE_LEFT]);
  if (layer->coded)
    pictures->range[1] = 1;
  else if (hs_layer_is_data (layer))
    find_range (pictures);
  return g_steal_pointer (&pictures);
}

uint32_t
hs_choice_layer (const HsChoice *self, const HsDocument *document)
{
  const GPtrArray *layers = hs_document_layers (document);

  for (guint i = 0; i < layers->len; i++)
    if (g_strcmp0 (((const HsLayer *) layers->pdata[i])->title, self->layer_title) == 0)
      return i;
  return 0;
}

HsLoaded *
hs_loaded_new (HsDocument *document, GError *error)
{
  HsLoaded *self = g_atomic_rc_box_new0 (HsLoaded);

  self->document = document;
  self->error = error;
  return self;
}

void
hs_loaded_decode (HsLoaded *self, const HsChoice *choice, GCancellable *cancellable)
{
  self->layer = hs_choice_layer (choice, self->document);

  const HsLayer *layer = hs_document_layers (self->document)->pdata[self->layer];
  g_autoptr (GArray) levels = hs_document_levels (self->document, layer->views[HS_EYE_LEFT].part);
  self->level = choice->level < levels->len ? choice->level : 0;
  self->development = choice->development;
  self->pictures = decode_layer (self, layer, cancellable, &self->error);
}

HsLoaded *
hs_loaded_ref (const HsLoaded *self)
{
  return g_atomic_rc_box_acquire ((HsLoaded *) self);
}

static void
loaded_clear (void *data)
{
  HsLoaded *self = data;

  g_clear_pointer (&self->pictures, pictures_free);
  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_error (&self->error);
}

void
hs_loaded_unref (HsLoaded *self)
{
  g_atomic_rc_box_release_full (self, loaded_clear);
}

static size_t
buffer_bytes (const HsBuffer *buffer)
{
  return buffer != NULL ? buffer->capacity : 0;
}

size_t
hs_loaded_bytes (const HsLoaded *self)
{
  size_t bytes = BYTES_A_DOCUMENT;

  for (uint32_t i = 0; self->document != NULL && i < hs_document_n_parts (self->document); i++)
    {
      const HsAttributes *attributes = hs_document_part (self->document, i)->attributes;
      bytes += hs_attributes_stored_size (attributes)
               + hs_attributes_length (attributes) * BYTES_AN_ATTRIBUTE;
    }
  for (HsEye eye = 0; self->pictures != NULL && eye < HS_N_EYES; eye++)
    {
      const HsPicture *picture = self->pictures->eyes[eye], *first = self->pictures->eyes[0];
      if (eye == 0 || picture != first)
        bytes += buffer_bytes (picture->converted) + buffer_bytes (picture->reduced);
      if (eye == 0 || picture->frame != first->frame)
        bytes +=
            buffer_bytes (picture->frame->buffer)
            + (picture->frame->saturated != NULL ? hs_mask_bytes (picture->frame->saturated) : 0);
    }
  return bytes;
}

gboolean
hs_loaded_is_damaged (const HsLoaded *self)
{
  if (self->pictures == NULL)
    return !g_error_matches (self->error, HS_ERROR, HS_ERROR_UNSUPPORTED);
  return self->pictures->eyes[HS_EYE_LEFT]->frame->damage != NULL
         || self->pictures->eyes[HS_EYE_RIGHT]->frame->damage != NULL;
}
