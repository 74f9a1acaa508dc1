#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

#if G_BYTE_ORDER != G_LITTLE_ENDIAN
#error "Planes are used as stored, which needs a little-endian processor."
#endif

/* A bounded little-endian cursor. Reading past the end gives zeros and sets `overrun` for good,
 * so a parser may read a whole record and check once. */
typedef struct
{
  const uint8_t *data;
  size_t size;
  size_t position;
  gboolean overrun;
} HsReader;

static inline HsReader
hs_reader_new (const void *data, size_t size)
{
  return (HsReader){ .data = data, .size = size };
}

static inline size_t
hs_reader_remaining (const HsReader *self)
{
  return self->size - self->position;
}

/* Returns the next @count bytes, or NULL if there are fewer. */
static inline const uint8_t *
hs_reader_bytes (HsReader *self, size_t count)
{
  if (self->overrun || count > hs_reader_remaining (self))
    {
      self->overrun = TRUE;
      return NULL;
    }
  self->position += count;
  return self->data + self->position - count;
}

static inline HsReader
hs_reader_at (const void *data, size_t size, size_t position)
{
  HsReader self = hs_reader_new (data, size);
  hs_reader_bytes (&self, position);
  return self;
}

/* Reads an unsigned integer of up to eight bytes. */
static inline uint64_t
hs_reader_unsigned (HsReader *self, size_t size)
{
  const uint8_t *bytes = hs_reader_bytes (self, size);
  uint64_t value = 0;
  if (bytes != NULL)
    memcpy (&value, bytes, size);
  return value;
}

static inline uint8_t
hs_reader_u8 (HsReader *self)
{
  return (uint8_t) hs_reader_unsigned (self, 1);
}

static inline uint16_t
hs_reader_u16 (HsReader *self)
{
  return (uint16_t) hs_reader_unsigned (self, 2);
}

static inline uint32_t
hs_reader_u32 (HsReader *self)
{
  return (uint32_t) hs_reader_unsigned (self, 4);
}

static inline int32_t
hs_reader_i32 (HsReader *self)
{
  return (int32_t) hs_reader_u32 (self);
}

static inline uint64_t
hs_reader_u64 (HsReader *self)
{
  return hs_reader_unsigned (self, 8);
}

static inline float
hs_reader_f32 (HsReader *self)
{
  const union
  {
    uint32_t bits;
    float value;
  } pun = { hs_reader_u32 (self) };
  return pun.value;
}

static inline double
hs_reader_f64 (HsReader *self)
{
  const union
  {
    uint64_t bits;
    double value;
  } pun = { hs_reader_u64 (self) };
  return pun.value;
}

/* Returns a zero-terminated string of at most @max_length bytes. NULL without `overrun` means that
 * the string is longer. */
static inline const char *
hs_reader_string (HsReader *self, size_t max_length)
{
  const size_t span = MIN (hs_reader_remaining (self), max_length + 1);
  const uint8_t *end = span > 0 ? memchr (self->data + self->position, 0, span) : NULL;
  if (end == NULL)
    {
      self->overrun = self->overrun || span <= max_length;
      return NULL;
    }
  return (const char *) hs_reader_bytes (self, (size_t) (end - self->data) - self->position + 1);
}

/* Appends the low @size bytes of @value: the counterpart of hs_reader_unsigned(). */
static inline void
hs_append_unsigned (GByteArray *bytes, uint64_t value, size_t size)
{
  g_byte_array_append (bytes, (const uint8_t *) &value, (guint) size);
}

static inline void
hs_append_string (GByteArray *bytes, const char *text)
{
  g_byte_array_append (bytes, (const uint8_t *) text, (guint) strlen (text) + 1);
}
