#include "image/mask.h"

HsMask *
hs_mask_new (int32_t width, int32_t height)
{
  const HsMask shape = { width, height, (width + HS_MASK_WORD - 1) / HS_MASK_WORD };
  HsMask *self = g_malloc0 (hs_mask_bytes (&shape));

  self->width = width;
  self->height = height;
  self->stride = shape.stride;
  return self;
}

size_t
hs_mask_bytes (const HsMask *self)
{
  return sizeof *self + (size_t) self->stride * (size_t) self->height * sizeof (uint64_t);
}

void
hs_mask_clear (HsMask *self, HsBox area)
{
  const HsBox box =
      hs_box_intersect (area, (HsBox){ 0, 0, self->stride * HS_MASK_WORD - 1, self->height - 1 });

  for (int32_t x = box.x_min; x <= box.x_max; x = (x / HS_MASK_WORD + 1) * HS_MASK_WORD)
    {
      const int32_t count = MIN (box.x_max + 1 - x, HS_MASK_WORD - x % HS_MASK_WORD);
      const uint64_t bits = UINT64_MAX >> (HS_MASK_WORD - count) << x % HS_MASK_WORD;

      for (int32_t y = box.y_min; y <= box.y_max; y++)
        hs_mask_row (self, y)[x / HS_MASK_WORD] &= ~bits;
    }
}

uint64_t
hs_mask_count (const HsMask *self)
{
  uint64_t count = 0;

  for (const uint64_t *word = self->words; word < hs_mask_row (self, self->height); word++)
    if (*word != 0)
      count += (uint64_t) __builtin_popcountll (*word);
  return count;
}
