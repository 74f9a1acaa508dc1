#pragma once

#include "clip/document.h"

/* The changes that a person asks of many frames, and what they make of each frame's headers. */

typedef enum
{
  HS_CHANGE_SET,
  HS_CHANGE_REMOVE,
  HS_CHANGE_COUNT, /* a timecode, a date or a whole number, up from a start */
  HS_CHANGE_COPY,  /* from another frame */
} HsChangeKind;

typedef struct
{
  HsChangeKind kind;
  char *name;             /* NAME, or for setting NAME:TYPE too */
  char *text;             /* the value or the start as typed, or the path to copy from */
  HsAttribute *value;     /* to copy; see hs_changes_read_sources() */
  gboolean value_is_aces; /* its file has the container flag */
  int64_t origin;         /* the position at which counting has its start */
} HsChange;

GArray *hs_changes_new (void);

/* The result is borrowed until the next is added. */
HsChange *hs_changes_add (GArray *changes, HsChangeKind kind, const char *name, const char *text);

/* Reads the values that are to be copied and are not yet known. Errors name the file. */
gboolean hs_changes_read_sources (GArray *changes, uint32_t part, GError **error);

/* The headers of @document after @changes to @part, under the editor's rules. They are made in
 * order, but counting comes last, at the rate that the others leave. @position is the frame's
 * distance from the one that gets the start values. */
GPtrArray *hs_changes_apply (const GArray *changes, const HsDocument *document, uint32_t part,
                             int64_t position, GPtrArray *notes, GError **error);

/* The same for the @header that an export of @document is about to get. A bare name changes both
 * eyes. */
HsAttributes *hs_changes_apply_to_export (const GArray *changes, const HsDocument *document,
                                          const HsAttributes *header, int64_t position,
                                          GPtrArray *notes, GError **error);

/* Adds a note for each change that gives many frames a value which no two may share. */
void hs_changes_warn_of_sharing (const GArray *changes, GPtrArray *notes);

/* Whether one value for a whole clip would be wrong by its nature: timeCode, imageCounter, capDate.
 */
gboolean hs_attribute_runs_on (const char *name);

/* One printable line, for the list of batches. */
char *hs_changes_describe (const GArray *changes);

/* An attribute that differs between two sets of headers. All the text is printable. */
typedef struct
{
  uint32_t part;
  char *name;
  char *before;
  char *after;
} HsAttributeChange;

/* A new array of HsAttributeChange. With @types, a type that is new follows its value. */
GPtrArray *hs_changes_between (const HsDocument *document, const GPtrArray *headers,
                               gboolean types);
