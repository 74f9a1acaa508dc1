#pragma once

#include "base/source.h"
#include "image/part.h"

#define HS_EXR_MAGIC 20000630u

/* The version field: a number in the low byte, then flags. */
enum
{
  HS_EXR_VERSION = 2,
  HS_EXR_TILED = 0x200,
  HS_EXR_LONG_NAMES = 0x400,
  HS_EXR_DEEP = 0x800,
  HS_EXR_MULTIPART = 0x1000,
};

typedef enum
{
  HS_COMPRESSION_NONE,
  HS_COMPRESSION_RLE,
  HS_COMPRESSION_ZIPS,
  HS_COMPRESSION_ZIP,
  HS_COMPRESSION_PIZ,
  HS_COMPRESSION_PXR24,
  HS_COMPRESSION_B44,
  HS_COMPRESSION_B44A,
  HS_COMPRESSION_DWAA,
  HS_COMPRESSION_DWAB,
  HS_COMPRESSION_HTJ2K256,
  HS_COMPRESSION_HTJ2K32,
  HS_N_COMPRESSIONS,
} HsCompression;

typedef enum
{
  HS_LEVELS_ONE,
  HS_LEVELS_MIPMAP,
  HS_LEVELS_RIPMAP,
} HsLevelMode;

typedef struct
{
  HsPart image;         /* first, so that one array serves for both types */
  uint32_t compression; /* an HsCompression, or a number that we do not know */
  gboolean decreasing_y;
  gboolean deep;
  gboolean tiled;
  uint32_t chunk_width; /* of a tile, or of the data window */
  uint32_t chunk_height;
  HsLevelMode level_mode;
  gboolean levels_round_up;
  uint64_t n_chunks;
  uint64_t table_offset;
} HsExrPart;

/* The headers of an OpenEXR file, of which an ACES container is one kind. Reading is lenient: it
 * fails only where the pixels could not be found or understood. */
typedef struct
{
  uint32_t version;
  GPtrArray *parts;       /* of HsExrPart */
  uint64_t header_size;   /* from the start of the file to the first offset table */
  uint64_t chunks_offset; /* where the last offset table ends */
  uint64_t least_size;    /* of a file that holds every chunk, as far as the tables tell */
} HsExrFile;

HsExrFile *hs_exr_read (const HsSource *source, GError **error);
void hs_exr_free (HsExrFile *self);

static inline const HsExrPart *
hs_exr_part (const HsExrFile *self, uint32_t index)
{
  return self->parts->pdata[index];
}

/* Whether it has the container flag and the layout of ST 2065-4: one part of uncompressed half
 * lines. */
gboolean hs_exr_is_aces_container (const HsExrFile *self);

/* Appends the magic number, @version and @headers (of HsAttributes), as a file starts. */
void hs_exr_append_headers (GByteArray *bytes, uint32_t version, const GPtrArray *headers);

/* Whether any attribute, type or channel name needs HS_EXR_LONG_NAMES. */
gboolean hs_exr_has_long_names (const GPtrArray *headers);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsExrFile, hs_exr_free)
