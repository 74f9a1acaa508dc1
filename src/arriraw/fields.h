#pragma once

#include <stddef.h>
#include <stdint.h>

/* How a field's bytes become a value. */
typedef enum
{
  /* These are one whole number in the file. */
  HS_ARRI_KIND_INTEGER,
  HS_ARRI_KIND_CHOICE,
  HS_ARRI_KIND_THOUSANDTHS,
  HS_ARRI_KIND_TENTHS,
  HS_ARRI_KIND_LEVEL, /* tilt or roll */
  HS_ARRI_KIND_EXPOSURE_TIME,
  HS_ARRI_KIND_DENSITY,
  HS_ARRI_KIND_FOCUS,
  HS_ARRI_KIND_T_STOP,

  HS_ARRI_KIND_FLOATS,
  HS_ARRI_KIND_TEXT,
  HS_ARRI_KIND_CAMERA_ID,
  HS_ARRI_KIND_HEX_NUMBER,
  HS_ARRI_KIND_HEX_BYTES,
  HS_ARRI_KIND_UUID,
  HS_ARRI_KIND_DATE,
  HS_ARRI_KIND_TIME,
  HS_ARRI_KIND_TIME_OFFSET,
  HS_ARRI_KIND_TIMECODE,
  HS_ARRI_KIND_AREA,
  HS_ARRI_KIND_RANGE,
  HS_ARRI_KIND_LATITUDE,
  HS_ARRI_KIND_LONGITUDE,
  HS_ARRI_N_KINDS,
} HsArriKind;

typedef enum
{
  HS_ARRI_FIELD_LATER = 1 << 0, /* not in RDD 30 */
  HS_ARRI_FIELD_SIGNED = 1 << 1,
  HS_ARRI_FIELD_ZERO_UNKNOWN = 1 << 2,
  HS_ARRI_FIELD_LAG = 1 << 3,
} HsArriFieldFlags;

typedef struct
{
  uint32_t value;
  const char *title; /* NULL ends a list */
} HsArriChoice;

typedef struct
{
  uint32_t offset; /* in the file */
  uint32_t size;
  const char *name; /* public: scripts find it in JSON */
  HsArriKind kind;
  HsArriFieldFlags flags;
  const char *meaning;
  const char *prefix; /* these two go around a number */
  const char *unit;
  const HsArriChoice *choices;
  uint32_t mask;   /* the bits that hold the value, if not all */
  uint32_t record; /* if not 0, the field is shown only when the word at this offset is set */
} HsArriField;

/* In the order of their offsets. */
extern const HsArriField hs_arri_fields[];
extern const size_t hs_arri_n_fields;
