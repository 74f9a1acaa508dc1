#pragma once

#include "base/error.h"

/* Page-aligned memory from a pool: touching fresh pages costs more than reading a frame into them.
 */
typedef struct
{
  uint8_t *data;
  size_t capacity;
} HsBuffer;

/* The contents are undefined. Fails, rather than aborts, when memory is short. */
HsBuffer *hs_buffer_new (size_t size, GError **error);

void hs_buffer_free (HsBuffer *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsBuffer, hs_buffer_free)
