#pragma once

#include "image/average.h"
#include "image/layers.h"

enum
{
  HS_MAX_LEVELS = 15
}; /* 16384 pixels down to one */

/* One eye of a layer, ready to draw: half or float planes of the data window's size, and copies of
 * half the size, a quarter and so on for zooming out. Counted and immutable.
 * Luminance and chroma become Y, R − Y and B − Y, which may be averaged, unlike the stored ratios.
 */
typedef struct
{
  HsFrame *frame;
  HsLayerKind kind;
  int32_t stored[HS_N_SLOTS]; /* each slot's plane in the frame, or -1 */
  uint32_t n_levels;
  HsPlane levels[HS_MAX_LEVELS][HS_N_SLOTS]; /* an empty slot has no data */
  HsBuffer *converted;
  HsBuffer *reduced;
} HsPicture;

HsPicture *hs_picture_new (const HsFrame *frame, HsLayerKind kind, const HsLayerView *view,
                           GError **error);

/* The means of @source over the cells, only for drawing: it has one level, a data window that
 * starts at 0, 0, and no stored samples. */
HsPicture *hs_picture_new_averaged (const HsPicture *source, HsCells across, HsCells down,
                                    GError **error);

HsPicture *hs_picture_ref (const HsPicture *self);
void hs_picture_unref (HsPicture *self);

/* The stored sample of @slot at a point of the data window. */
HsNumberText hs_picture_stored_text (const HsPicture *self, HsSlot slot, int32_t x, int32_t y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsPicture, hs_picture_unref)
