#pragma once

#include "base/reader.h"
#include "base/source.h"

/* Keys, labels and packets: MXF's lowest layer. All of MXF is big-endian. */

enum
{
  HS_UL_SIZE = 16,
  HS_UMID_SIZE = 32,
  HS_UL_VERSION_BYTE = 7,
  HS_KLV_MAX_LEADER = HS_UL_SIZE + 9,
};

/* A universal label, or a UUID. */
typedef struct
{
  uint8_t bytes[HS_UL_SIZE];
} HsUl;

/* From hex digits, with periods anywhere. Missing bytes at the end are zero. */
HsUl hs_ul_from_hex (const char *hex);

/* "060e2b34.04010101.0d010201.01010100" */
char *hs_ul_to_text (const HsUl *self);

/* Whether the first @size bytes agree, whatever the versions of their registers. */
static inline gboolean
hs_ul_starts_like (const HsUl *self, const void *pattern, size_t size)
{
  const size_t rest = HS_UL_VERSION_BYTE + 1;
  return memcmp (self->bytes, pattern, MIN (size, HS_UL_VERSION_BYTE)) == 0
         && (size <= rest
             || memcmp (self->bytes + rest, (const uint8_t *) pattern + rest, size - rest) == 0);
}

static inline gboolean
hs_ul_same (const HsUl *a, const HsUl *b)
{
  return hs_ul_starts_like (a, b->bytes, HS_UL_SIZE);
}

/* Reads an unsigned integer of one to eight bytes. */
static inline uint64_t
hs_reader_big (HsReader *self, size_t size)
{
  /* Without optimisation, GLib's macro evaluates its argument once for each byte. */
  const uint64_t little = hs_reader_unsigned (self, size);
  return GUINT64_SWAP_LE_BE (little) >> (64 - 8 * size);
}

static inline HsUl
hs_reader_ul (HsReader *self)
{
  const uint8_t *bytes = hs_reader_bytes (self, HS_UL_SIZE);
  HsUl ul = { { 0 } };
  if (bytes != NULL)
    memcpy (ul.bytes, bytes, HS_UL_SIZE);
  return ul;
}

/* A new array of HsUl, from a batch: as many as there are. */
GArray *hs_reader_uls (HsReader *self);

static inline void
hs_append_big (GByteArray *bytes, uint64_t value, size_t size)
{
  hs_append_unsigned (bytes, GUINT64_SWAP_LE_BE (value << (64 - 8 * size)), size);
}

/* The starts of keys, for hs_ul_starts_like(). What follows each is said beside it. */
#define HS_KEY_PARTITION                                                                           \
  "\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02\x01\x01" /* kind, status, 0 */
#define HS_KEY_PRIMER HS_KEY_PARTITION "\x05\x01\x00"
#define HS_KEY_RIP HS_KEY_PARTITION "\x11\x01\x00"
#define HS_KEY_FILL "\x06\x0e\x2b\x34\x01\x01\x01\x02\x03\x01\x02\x10\x01\x00\x00\x00"
#define HS_KEY_INDEX "\x06\x0e\x2b\x34\x02\x53\x01\x01\x0d\x01\x02\x01\x01\x10\x01\x00"
#define HS_KEY_SET                                                                                 \
  "\x06\x0e\x2b\x34\x02\x53\x01\x01\x0d\x01\x01\x01\x01\x01"              /* HsMxfSetKind, 0       \
                                                                           */
#define HS_KEY_ELEMENT "\x06\x0e\x2b\x34\x01\x02\x01\x01\x0d\x01\x03\x01" /* a track number */

#define hs_ul_is(ul, key) hs_ul_starts_like (ul, key, sizeof (key) - 1)

/* Bytes 13 and 15 of an ACES picture element's key (ST 2065-5, 5.1). */
enum
{
  HS_ELEMENT_PICTURE = 0x15,
  HS_ELEMENT_ACES_FRAME = 0x12,
  HS_ELEMENT_ACES_CLIP = 0x13,
};

/* A packet's key and place. Offsets count from the start of the file, run-in included. */
typedef struct
{
  HsUl key;
  uint64_t offset;
  uint64_t value_offset;
  uint64_t length;     /* as stated: the file may end sooner */
  uint32_t first_word; /* of the value, little-endian like the EXR magic number; else 0 */
} HsKlv;

typedef enum
{
  HS_KLV_FOUND,
  HS_KLV_END,     /* the file ends before a key and a length do */
  HS_KLV_INVALID, /* these bytes are no key and length */
  HS_KLV_FAILED,  /* reading failed, and the error is set */
} HsKlvStatus;

/* Moves @reader to the value. Offsets are positions in it. */
HsKlvStatus hs_klv_parse (HsReader *reader, HsKlv *klv);

HsKlvStatus hs_klv_read (const HsSource *source, uint64_t offset, HsKlv *klv, GError **error);

/* Lengths are below 2^63, so this cannot overflow. */
static inline uint64_t
hs_klv_end (const HsKlv *self)
{
  return self->value_offset + self->length;
}

gboolean hs_klv_is_partition (const HsKlv *self);
gboolean hs_klv_is_aces_element (const HsKlv *self);

/* Whether it is a picture element of any type whose value starts as an ACES image does. */
gboolean hs_klv_holds_image (const HsKlv *self);

/* Whether it is a clip whose writer never came back to fill in its length. */
gboolean hs_klv_is_unmeasured (const HsKlv *self);
