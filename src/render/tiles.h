#pragma once

#include "render/renderer.h"

enum
{
  HS_TILE_SIZE = 1024 /* with its apron, within the least texture limit of OpenGL ES 3.0 */
};

typedef struct
{
  const HsPicture *picture;
  uint32_t level;
  HsSlot slot;
  int32_t column;
  int32_t row;
} HsTileKey;

/* The textures of one context: squares of planes, each uploaded when it is first seen. */
typedef struct HsTiles HsTiles;

HsTiles *hs_tiles_new (void);
void hs_tiles_free (HsTiles *self);

/* Around a draw of @panes. Textures of other pictures are refilled meanwhile, or else deleted. */
void hs_tiles_begin (HsTiles *self, const HsPane *panes, size_t n_panes);
void hs_tiles_end (HsTiles *self);

/* Binds a tile to the active texture unit. Returns the texels that it holds: its own, and an apron
 * of its neighbours' for the filter. */
HsBox hs_tiles_bind (HsTiles *self, HsTileKey key);
