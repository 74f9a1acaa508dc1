#pragma once

#include "base/reader.h"
#include "base/text.h"

typedef enum
{
  HS_TYPE_UNKNOWN,
  HS_TYPE_BOX2F,
  HS_TYPE_BOX2I,
  HS_TYPE_BYTES,
  HS_TYPE_CHLIST,
  HS_TYPE_CHROMATICITIES,
  HS_TYPE_COMPRESSION,
  HS_TYPE_DEEP_IMAGE_STATE,
  HS_TYPE_DOUBLE,
  HS_TYPE_ENVMAP,
  HS_TYPE_FLOAT,
  HS_TYPE_FLOAT_VECTOR,
  HS_TYPE_HALF,
  HS_TYPE_ID_MANIFEST,
  HS_TYPE_INT,
  HS_TYPE_KEYCODE,
  HS_TYPE_LINE_ORDER,
  HS_TYPE_M33D,
  HS_TYPE_M33F,
  HS_TYPE_M44D,
  HS_TYPE_M44F,
  HS_TYPE_PREVIEW,
  HS_TYPE_RATIONAL,
  HS_TYPE_SHORT,
  HS_TYPE_STRING,
  HS_TYPE_STRING_VECTOR,
  HS_TYPE_TILEDESC,
  HS_TYPE_TIMECODE,
  HS_TYPE_UNSIGNED_CHAR,
  HS_TYPE_UNSIGNED_INT,
  HS_TYPE_UNSIGNED_LONG,
  HS_TYPE_UNSIGNED_SHORT,
  HS_TYPE_V2D,
  HS_TYPE_V2F,
  HS_TYPE_V2I,
  HS_TYPE_V3D,
  HS_TYPE_V3F,
  HS_TYPE_V3I,
  HS_N_TYPES,
} HsType;

typedef enum
{
  HS_SCALAR_NONE, /* the type is not a plain run of numbers */
  HS_SCALAR_U8,
  HS_SCALAR_I16,
  HS_SCALAR_U16,
  HS_SCALAR_I32,
  HS_SCALAR_U32,
  HS_SCALAR_U64,
  HS_SCALAR_HALF,
  HS_SCALAR_FLOAT,
  HS_SCALAR_DOUBLE,
} HsScalar;

typedef struct
{
  const char *name; /* the spelling that we create */
  HsScalar scalar;
  uint32_t size;              /* in bytes; 0 if it varies */
  const char *const *fields;  /* the names of a compound's numbers */
  uint32_t columns;           /* of a matrix */
  const char *const *choices; /* the names of an enumeration's values, ended by NULL */
  const char *other_spelling; /* ST 2065-4's, where OpenEXR does not know it */
  const char *example;        /* NULL if people cannot type a value */
} HsTypeInfo;

const HsTypeInfo *hs_type_info (HsType type);
HsType hs_type_from_name (const char *name);

/* The name of an enumeration's @value, or NULL. */
const char *hs_type_choice (HsType type, uint32_t value);

/* Whether @size bytes at @data are a whole value of @type. */
gboolean hs_type_accepts (HsType type, const uint8_t *data, size_t size);

size_t hs_scalar_size (HsScalar scalar);

static inline gboolean
hs_scalar_is_integer (HsScalar scalar)
{
  return scalar != HS_SCALAR_NONE && scalar < HS_SCALAR_HALF;
}

double hs_scalar_read (HsScalar scalar, HsReader *reader);

/* Reads a number as text that loses nothing. */
HsNumberText hs_scalar_read_text (HsScalar scalar, HsReader *reader);

/* One entry of a chlist (ST 2065-4, 7.3). */
typedef struct
{
  const char *name;
  int32_t pixel_type;
  uint32_t perceptually_linear;
  int32_t x_sampling;
  int32_t y_sampling;
} HsChannelEntry;

/* FALSE at the end of the list, or if it is cut short. */
gboolean hs_chlist_next (HsReader *reader, HsChannelEntry *entry);

/* The next string of a stringvector, or NULL at its end or if it is cut short. */
const uint8_t *hs_string_vector_next (HsReader *reader, size_t *size);
