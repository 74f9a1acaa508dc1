#include "exr/codecs/scratch.h"

#include <libdeflate.h>

void
hs_scratch_clear (HsScratch *self)
{
  for (size_t slot = 0; slot < HS_SCRATCH_SLOTS; slot++)
    hs_buffer_free (self->buffers[slot]);
  hs_buffer_free (self->chunk);
  g_clear_pointer (&self->inflater, libdeflate_free_decompressor);
  *self = (HsScratch){ 0 };
}

/* Chunks differ a little in size, so a buffer that must grow gets room to spare. */
static uint8_t *
reserve (HsScratch *self, HsBuffer **buffer, size_t size)
{
  if (size > PTRDIFF_MAX)
    g_clear_pointer (buffer, hs_buffer_free);
  else if (*buffer == NULL || (*buffer)->capacity < size + HS_SCRATCH_SLACK)
    {
      const size_t spare = *buffer != NULL ? size / 8 : 0;
      hs_buffer_free (*buffer);
      *buffer = hs_buffer_new (size + spare + HS_SCRATCH_SLACK, NULL);
    }
  self->out_of_memory = self->out_of_memory || *buffer == NULL;
  return *buffer != NULL ? (*buffer)->data : NULL;
}

void *
hs_scratch_get (HsScratch *self, uint32_t slot, size_t size)
{
  return reserve (self, &self->buffers[slot], size);
}

uint8_t *
hs_scratch_get_chunk (HsScratch *self, size_t size)
{
  uint8_t *data = reserve (self, &self->chunk, size);

  if (data != NULL)
    memset (data + size, 0, HS_SCRATCH_SLACK);
  return data;
}

gboolean
hs_scratch_inflate (HsScratch *self, const uint8_t *data, size_t size, void *output,
                    size_t capacity, size_t *actual)
{
  if (self->inflater == NULL)
    self->inflater = libdeflate_alloc_decompressor ();
  self->out_of_memory = self->out_of_memory || self->inflater == NULL;
  return self->inflater != NULL
         && libdeflate_zlib_decompress (self->inflater, data, size, output, capacity, actual)
                == LIBDEFLATE_SUCCESS;
}
