#pragma once

#include "base/box.h"

enum
{
  HS_MASK_WORD = 64 /* bits */
};

/* A bit for each pixel of a data window, counted from its corner. A word's lowest bit is its
 * leftmost pixel, and the bits past the end of a row are clear. */
typedef struct
{
  int32_t width;
  int32_t height;
  int32_t stride; /* words */
  uint64_t words[];
} HsMask;

/* All clear. Free it with g_free(). */
HsMask *hs_mask_new (int32_t width, int32_t height);

size_t hs_mask_bytes (const HsMask *self);

static inline uint64_t *
hs_mask_row (const HsMask *self, int32_t y)
{
  return (uint64_t *) self->words + (ptrdiff_t) y * self->stride;
}

static inline gboolean
hs_mask_get (const HsMask *self, int32_t x, int32_t y)
{
  return (gboolean) (hs_mask_row (self, y)[x / HS_MASK_WORD] >> x % HS_MASK_WORD & 1);
}

/* @area may reach past the mask. */
void hs_mask_clear (HsMask *self, HsBox area);

uint64_t hs_mask_count (const HsMask *self);

/* The first x from @from on where @row has @value, or else @end. */
static inline int32_t
hs_mask_row_find (const uint64_t *row, int32_t from, int32_t end, gboolean value)
{
  for (int32_t x = from; x < end; x = (x / HS_MASK_WORD + 1) * HS_MASK_WORD)
    {
      const uint64_t word = row[x / HS_MASK_WORD];
      const uint64_t rest = (value ? word : ~word) >> x % HS_MASK_WORD;

      if (rest != 0)
        return MIN (x + __builtin_ctzll (rest), end);
    }
  return end;
}
