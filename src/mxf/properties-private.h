#pragma once

#include "base/error.h"
#include "mxf/properties.h"

/* In the order shown. */
typedef enum
{
  HS_SECTION_FILE,
  HS_SECTION_DESCRIPTOR,
  HS_SECTION_ACES,
  HS_SECTION_TARGET,
  HS_SECTION_IDENTIFICATION,
  HS_SECTION_MATERIAL_PACKAGE,
  HS_SECTION_FILE_PACKAGE,
  HS_SECTION_SOURCE_PACKAGE,
  HS_SECTION_PREFACE,
  HS_SECTION_OTHER,
  HS_SECTION_PARTITION,
  HS_SECTION_INDEX,
} HsMxfSection;

/* Where rows go. It owns its strings. */
typedef struct
{
  char *path; /* leads the names of its attributes */
  char *title;
  HsMxfSection section;
  uint32_t rank; /* within the section */
} HsMxfGroup;

void hs_mxf_group_clear (HsMxfGroup *self);

/* A value as stored for JSON, in an attribute without a name, and as worded for people. */
typedef struct
{
  HsAttribute *attribute;
  char *text;
} HsMxfValue;

/* Takes @value. */
void hs_mxf_rows_add (GPtrArray *rows, const HsMxfGroup *group, const char *name, HsMxfValue value,
                      const char *description);

/* The header metadata: properties-sets.c. Returns FALSE if some was left out. */
gboolean hs_mxf_rows_add_sets (GPtrArray *rows, const HsMxf *mxf);

/* Values: properties-values.c */
HsMxfValue hs_mxf_value_typed (HsType type, const void *data, size_t size);
HsMxfValue hs_mxf_value_string (const char *text);
HsMxfValue hs_mxf_value_take_string (char *text);
HsMxfValue hs_mxf_value_count (uint64_t count);
HsMxfValue hs_mxf_value_integer (int64_t number);
HsMxfValue hs_mxf_value_rational (HsRational rational, const char *unit);
HsMxfValue hs_mxf_value_bytes (const uint8_t *data, size_t size);
HsMxfValue hs_mxf_value_label (const HsUl *ul);
HsMxfValue hs_mxf_value_labels (const GArray *uls);

/* Takes @text, in place of the words that @value has. */
HsMxfValue hs_mxf_value_worded (HsMxfValue value, char *text);

/* A list of strings in the making. */
typedef struct
{
  GByteArray *bytes;
  GString *text;
  uint32_t length;
} HsMxfList;

HsMxfList hs_mxf_list_new (void);
void hs_mxf_list_add (HsMxfList *list, const char *element, const char *words);

/* Frees what @list holds. */
HsMxfValue hs_mxf_list_end (HsMxfList *list);

/* "01:00:00:00"; NULL if @timecode has no labels. */
char *hs_mxf_timecode_text (HsMxfTimecode timecode);

/* An item of @set: properties-items.c. @paths gives the name of each HsMxfSet that a reference may
 * lead to. What is unknown, or does not fit its type, is given as bytes. */
HsMxfValue hs_mxf_value_of_item (const HsMxfMetadata *metadata, GHashTable *paths,
                                 const HsMxfSet *set, const HsMxfItem *item);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsMxfGroup, hs_mxf_group_clear)
