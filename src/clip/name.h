#pragma once

#include <glib.h>
#include <stdint.h>

/* What can be told from a file's name alone. Names are bytes in any encoding. */

enum
{
  HS_MAX_NAME_FIELDS = 128
};

/* A number in a name, with its sign. */
typedef struct
{
  int64_t number;
  uint32_t start;
  uint8_t digits;
  uint8_t negative; /* also for -000 */
} HsNameField;

static inline size_t
hs_name_field_end (const HsNameField *field)
{
  return (size_t) field->start + field->negative + field->digits;
}

/* What follows the last slash. */
const char *hs_name_of_path (const char *path);

/* From the last period on, unless a number follows it; else the empty end of @name. */
const char *hs_name_extension (const char *name);

/* Puts the extension in lower case. Returns a bit for each capital, for hs_name_restore_case(). */
uint32_t hs_name_fold_case (char *name);
void hs_name_restore_case (char *name, uint32_t capitals);

/* Not hidden, and ending in .exr, .sxr or .ari in any case. */
gboolean hs_name_is_frame (const char *name);

/* Not hidden, and ending in .mxf in any case. */
gboolean hs_name_is_mxf (const char *name);

/* Fails if no number within ±2^61 starts at @start. */
gboolean hs_name_read_field (const char *name, size_t start, HsNameField *field);

/* Finds the numbers before the extension and returns their count. A hyphen is a minus sign only
 * where it is not itself the separator: a.-001.exr has -1, and a-001.exr has 1. */
uint32_t hs_name_fields (const char *name, HsNameField fields[HS_MAX_NAME_FIELDS]);

/* Whether the field has a separator, or an end of the name, on both sides. */
gboolean hs_name_field_stands_apart (const char *name, const HsNameField *field);

/* As in shot_v002. */
gboolean hs_name_field_is_version (const char *name, const HsNameField *field);

/* The order that people expect: a9 before a10, and a before B. */
int hs_name_compare (const char *first, const char *second);

/* A name with a place for the frame number. It points into the text that it was found in. */
typedef struct
{
  const char *prefix;
  size_t prefix_length;
  size_t padding; /* 0 or 1 for any */
  const char *suffix;
} HsPattern;

/* Finds the last ####, %d or %04d in @text that starts before @limit. */
gboolean hs_pattern_find (const char *text, size_t limit, HsPattern *pattern);

gboolean hs_pattern_match (const HsPattern *self, const char *name, HsNameField *field);
