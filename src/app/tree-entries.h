#pragma once

#include "app/session.h"
#include "app/tree-cell.h"

typedef enum
{
  HS_COLUMNS_ONE,
  HS_COLUMNS_ALIKE,  /* the eyes of an OpenEXR part, for which one column says it all */
  HS_COLUMNS_HEADER, /* the eyes of one header, by ST 2065-4, clause 9 */
  HS_COLUMNS_PARTS,
  HS_COLUMNS_FILES,
} HsColumnsKind;

/* What the inspected part can be set beside. It borrows like an HsPair. */
typedef struct
{
  HsColumnsKind kind;
  gboolean eyes;
  size_t main;     /* the side that is the inspected part */
  HsSide sides[2]; /* without attributes, but with a document, if that has no such part */
} HsColumns;

HsColumns hs_columns_find (HsSession *session);

/* An attribute with its one or two values. */
typedef struct
{
  HsProperty *leader; /* gives the name, the group and the description */
  HsCell cells[2];    /* the second is empty unless they are side by side */
  gboolean differs;
  gboolean differed; /* the same, or else when both sides last had a frame */
  char *elsewhere;   /* the file that it is being typed into, if that is not on show */
  gboolean of_file;  /* it tells of the MXF file, and not of the frame */
} HsEntry;

/* These return arrays of HsEntry, sorted by group. */
GArray *hs_entries_new (void);

/* Of the inspected part alone. */
GArray *hs_entries_list (HsSession *session);

/* Side by side. @other keeps the properties that the other file last had: where that has no frame,
 * their rows stay, blank. It starts as NULL. */
GArray *hs_entries_list_pair (HsSession *session, const HsColumns *columns, GPtrArray **other);

/* The rows of @old without their values. */
GArray *hs_entries_blank (const GArray *old);

/* Moves an entry of @old to @entries, in place of its namesake or else at the end of its group. */
void hs_entries_keep (GArray *entries, GArray *old, const char *name, const char *path);
