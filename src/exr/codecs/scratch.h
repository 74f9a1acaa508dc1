#pragma once

#include "base/buffer.h"

enum
{
  HS_SCRATCH_SLOTS = 8,
  HS_SCRATCH_SLACK =
      64, /* bytes that may be touched past the end of scratch memory and of a chunk's data */
};

/* One worker's memory, kept from chunk to chunk. Start it as zeros. */
typedef struct
{
  HsBuffer *buffers[HS_SCRATCH_SLOTS];
  HsBuffer *chunk;
  struct libdeflate_decompressor *inflater;
  gboolean out_of_memory;
  gboolean layer_in_doubt; /* a wanted one: see dwa-plan.c */
} HsScratch;

void hs_scratch_clear (HsScratch *self);

/* Page-aligned memory with undefined contents, good until the slot is asked for again. NULL if
 * there is not enough: the codec then just fails. */
void *hs_scratch_get (HsScratch *self, uint32_t slot, size_t size);

/* The same, for the stored bytes of a chunk. The slack after them is zero. */
uint8_t *hs_scratch_get_chunk (HsScratch *self, size_t size);

/* Inflates a zlib stream. With a NULL @actual it must fill @output exactly. */
gboolean hs_scratch_inflate (HsScratch *self, const uint8_t *data, size_t size, void *output,
                             size_t capacity, size_t *actual);
