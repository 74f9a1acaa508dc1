#pragma once

#include "support/exr-builder.h"
#include "support/support.h"

/* Small containers with a fault put in. */

typedef struct
{
  const char *name;
  const char *type;
  const void *value;
  size_t size;
} Extra;

#define TEXT(name, text)                                                                           \
  {                                                                                                \
    name, "string", text, sizeof (text) - 1                                                        \
  }
#define NUMBERS(name, type, c_type, ...)                                                           \
  {                                                                                                \
    name, type, (const c_type[]){ __VA_ARGS__ }, sizeof ((const c_type[]){ __VA_ARGS__ })          \
  }
#define INT(name, value) NUMBERS (name, "int", int32_t, value)
#define FLOAT(name, value) NUMBERS (name, "float", float, value)
#define RATE(name, n, d) NUMBERS (name, "rational", int32_t, n, d)
#define TIMECODE(bits) NUMBERS ("timeCode", "timecode", uint32_t, bits, 0)
#define VIEWS                                                                                      \
  {                                                                                                \
    "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17                                   \
  }
#define NO_DIGEST(name) TEXT (name, "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0")
#define A_UUID "\x0f\xef\x08\x86\xf5\xf8\x4b\x9f\x8b\xba\x7c\x9e\x6f\x24\xc9\x54"
#define STEREO "B G R left.B left.G left.R"

enum
{
  MAX_EXTRAS = 6,
  FAULTY_HEIGHT = 3,
  FAULTY_LINE = 8 + 4 * 3 * 2
};

/* Without a data window in @spec, it is 4 × 3. */
GByteArray *faulty_build (BuilderSpec spec, const Extra extras[MAX_EXTRAS]);

/* Where the attribute's value starts. */
uint8_t *faulty_value (GByteArray *file, const char *name);

/* Fills in the digests that a file of the usual size and channels has, with md5sum's answers. */
void faulty_sign (GByteArray *file);
