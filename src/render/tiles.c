#include "render/tiles.h"

#include <epoxy/gl.h>

/* One texel for the filter, and one since the rasteriser rounds a tile's edges. */
#define APRON 2

/* Beyond this, tiles that are out of sight are let go. */
#define BUDGET ((size_t) 256 << 20)

typedef struct
{
  HsTileKey key; /* holds a reference; a spare tile has no picture */
  GLuint texture;
  int32_t width;
  int32_t height;
  HsSampleType type;
  uint64_t last_draw;
} Tile;

struct HsTiles
{
  GPtrArray *tiles;
  GByteArray *staging;
  uint64_t draw;
};

static void
make_spare (Tile *tile)
{
  if (tile->key.picture != NULL)
    hs_picture_unref ((HsPicture *) g_steal_pointer (&tile->key.picture));
}

static void
tile_free (void *data)
{
  Tile *tile = data;

  make_spare (tile);
  glDeleteTextures (1, &tile->texture);
  g_free (tile);
}

HsTiles *
hs_tiles_new (void)
{
  HsTiles *self = g_new0 (HsTiles, 1);

  self->tiles = g_ptr_array_new_with_free_func (tile_free);
  self->staging = g_byte_array_new ();
  return self;
}

void
hs_tiles_free (HsTiles *self)
{
  g_ptr_array_unref (self->tiles);
  g_byte_array_unref (self->staging);
  g_free (self);
}

void
hs_tiles_begin (HsTiles *self, const HsPane *panes, size_t n_panes)
{
  self->draw++;
  for (guint i = 0; i < self->tiles->len; i++)
    {
      Tile *tile = self->tiles->pdata[i];
      gboolean wanted = FALSE;

      for (size_t pane = 0; pane < n_panes; pane++)
        wanted |= panes[pane].picture == tile->key.picture;
      if (!wanted)
        make_spare (tile);
    }
}

static int
compare_newest_first (const void *a, const void *b)
{
  const uint64_t first = (*(Tile *const *) a)->last_draw;
  const uint64_t second = (*(Tile *const *) b)->last_draw;

  return (first < second) - (first > second);
}

void
hs_tiles_end (HsTiles *self)
{
  size_t bytes = 0;

  g_ptr_array_sort (self->tiles, compare_newest_first);
  for (guint i = 0; i < self->tiles->len;)
    {
      const Tile *tile = self->tiles->pdata[i];

      if (tile->key.picture != NULL)
        bytes += (size_t) tile->width * (size_t) tile->height * hs_sample_size (tile->type);
      if (tile->key.picture == NULL || (bytes > BUDGET && tile->last_draw != self->draw))
        g_ptr_array_remove_index (self->tiles, i);
      else
        i++;
    }
}

static GLenum
sample_format (HsSampleType type)
{
  return type == HS_SAMPLE_HALF ? GL_HALF_FLOAT : GL_FLOAT;
}

/* A spare tile of this shape, or a new one. */
static Tile *
obtain_tile (HsTiles *self, int32_t width, int32_t height, HsSampleType type)
{
  for (guint i = 0; i < self->tiles->len; i++)
    {
      Tile *tile = self->tiles->pdata[i];
      if (tile->key.picture == NULL && tile->width == width && tile->height == height
          && tile->type == type)
        return tile;
    }

  Tile *tile = g_new (Tile, 1);
  *tile = (Tile){ .width = width, .height = height, .type = type };
  glGenTextures (1, &tile->texture);
  glBindTexture (GL_TEXTURE_2D, tile->texture);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, type == HS_SAMPLE_HALF ? GL_R16F : GL_R32F, width, height, 0,
                GL_RED, sample_format (type), NULL);
  g_ptr_array_add (self->tiles, tile);
  return tile;
}

static void
upload (HsTiles *self, const Tile *tile, const HsPlane *plane, HsBox texels)
{
  const ptrdiff_t size = (ptrdiff_t) hs_sample_size (plane->type);
  const uint8_t *first = (const uint8_t *) hs_plane_row (plane, texels.y_min) + texels.x_min * size;
  GLint row_length = (GLint) (plane->stride / size);

  /* OpenGL takes only rows that run forwards, a whole number of samples apart. */
  if (plane->stride < 0 || plane->stride % size != 0)
    {
      g_byte_array_set_size (self->staging, 0);
      for (int32_t y = 0; y < tile->height; y++)
        g_byte_array_append (self->staging, first + y * plane->stride,
                             (guint) (tile->width * size));
      first = self->staging->data;
      row_length = 0;
    }
  glBindTexture (GL_TEXTURE_2D, tile->texture);
  glPixelStorei (GL_UNPACK_ALIGNMENT, 1);
  glPixelStorei (GL_UNPACK_ROW_LENGTH, row_length);
  glTexSubImage2D (GL_TEXTURE_2D, 0, 0, 0, tile->width, tile->height, GL_RED,
                   sample_format (plane->type), first);
  glPixelStorei (GL_UNPACK_ROW_LENGTH, 0);
  glPixelStorei (GL_UNPACK_ALIGNMENT, 4);
}

static Tile *
find_tile (const HsTiles *self, HsTileKey key)
{
  for (guint i = 0; i < self->tiles->len; i++)
    {
      Tile *tile = self->tiles->pdata[i];
      if (tile->key.picture == key.picture && tile->key.level == key.level
          && tile->key.slot == key.slot && tile->key.column == key.column
          && tile->key.row == key.row)
        return tile;
    }
  return NULL;
}

HsBox
hs_tiles_bind (HsTiles *self, HsTileKey key)
{
  const HsPlane *plane = &key.picture->levels[key.level][key.slot];
  const HsBox texels =
      hs_box_intersect ((HsBox){ key.column * HS_TILE_SIZE - APRON, key.row * HS_TILE_SIZE - APRON,
                                 (key.column + 1) * HS_TILE_SIZE - 1 + APRON,
                                 (key.row + 1) * HS_TILE_SIZE - 1 + APRON },
                        (HsBox){ 0, 0, plane->width - 1, plane->height - 1 });
  Tile *tile = find_tile (self, key);

  if (tile == NULL)
    {
      tile = obtain_tile (self, (int32_t) hs_box_width (texels), (int32_t) hs_box_height (texels),
                          plane->type);
      tile->key = key;
      hs_picture_ref (key.picture);
      upload (self, tile, plane, texels);
    }
  tile->last_draw = self->draw;
  glBindTexture (GL_TEXTURE_2D, tile->texture);
  return texels;
}
