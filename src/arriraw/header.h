#pragma once

#include "base/reader.h"
#include "base/source.h"

#define HS_ARRI_UNSET UINT32_MAX

enum
{
  HS_ARRI_HEADER_SIZE = 4096,
  HS_ARRI_HEADER_VERSION = 3,
  HS_ARRI_N_SUBHEADERS = 12,
};

/* The offsets in the file of the fields that code depends on. fields.c lists every field. */
typedef enum
{
  HS_ARRI_VERSION = 0x00c,
  HS_ARRI_WIDTH = 0x014,
  HS_ARRI_HEIGHT = 0x018,
  HS_ARRI_DATA_SPACE = 0x020,
  HS_ARRI_ACTIVE_AREA = 0x024,
  HS_ARRI_DATA_OFFSET = 0x044,
  HS_ARRI_DATA_SIZE = 0x048,
  HS_ARRI_PROCESSING_VERSION = 0x058,
  HS_ARRI_CCT = 0x05c,
  HS_ARRI_GAINS = 0x064,
  HS_ARRI_GAINS_BAKED = 0x070,
  HS_ARRI_EXPOSURE_INDEX = 0x074,
  HS_ARRI_MATRIX = 0x080,
  HS_ARRI_PIXEL_ASPECT = 0x0c4,
  HS_ARRI_FLIP = 0x0c8,
  HS_ARRI_FILTER_PATTERN = 0x13c,
  HS_ARRI_CAMERA_TYPE_ID = 0x164,
  HS_ARRI_CAMERA_TYPE = 0x29c,
  HS_ARRI_RECORDER_TYPE = 0x2a4,
  HS_ARRI_FOCUS_UNIT = 0x374,
  HS_ARRI_ND_TYPE = 0x388,
  HS_ARRI_LAGS = 0x3dc,
  HS_ARRI_TILT = 0x45c,
  HS_ARRI_ROLL = 0x460,
} HsArriOffset;

typedef struct
{
  uint8_t bytes[HS_ARRI_HEADER_SIZE]; /* unset from `size` on */
  size_t size;                        /* less than the whole in a cut file */
} HsArriHeader;

/* Subheader i is defined in RDD 30, 6.1.(i + 1), but for two that later cameras added. */
typedef struct
{
  uint32_t start;
  uint32_t defined; /* the length that RDD 30 gives its content */
  const char *title;
} HsArriSubheader;

extern const HsArriSubheader hs_arri_subheaders[HS_ARRI_N_SUBHEADERS];

gboolean hs_arri_header_read (HsArriHeader *self, const HsSource *source, GError **error);

/* Whether it starts an .arx file, whose pixels are in Codex High Density Encoding. */
gboolean hs_arri_header_is_hde (const HsArriHeader *self);

/* Whether its colour processing is newer than RDD 30. */
gboolean hs_arri_header_is_later (const HsArriHeader *self);

/* The index of the subheader that holds @offset. */
uint32_t hs_arri_subheader_of (uint32_t offset);

/* Whether the file has these bytes, and their subheader's length word counts them as defined. */
gboolean hs_arri_header_covers (const HsArriHeader *self, uint32_t offset, uint32_t size);

/* Whether every bit is set, which marks a field as unset (6.1). */
gboolean hs_arri_header_is_unset (const HsArriHeader *self, uint32_t offset, uint32_t size);

/* The bytes of a string field, which need not be UTF-8. Free it. */
char *hs_arri_header_dup_text (const HsArriHeader *self, uint32_t offset, uint32_t size);

static inline HsReader
hs_arri_header_at (const HsArriHeader *self, uint32_t offset)
{
  return hs_reader_at (self->bytes, sizeof self->bytes, offset);
}

static inline uint32_t
hs_arri_header_u32 (const HsArriHeader *self, uint32_t offset)
{
  HsReader reader = hs_arri_header_at (self, offset);
  return hs_reader_u32 (&reader);
}
