#pragma once

#include "app/tree-entries.h"

/* The rows of the MXF files that hold the frames on show. They stay as they are from frame to
 * frame. */
typedef struct
{
  GArray *entries; /* of HsEntry; NULL before the first update */
  gboolean paired;

  /* What they were made of. */
  HsMxf *files[2];
  gboolean blank[2];
} HsTreeFile;

/* Both return whether the entries are new. @side_by_side asks for two values where there are two
 * clips. */
gboolean hs_tree_file_update (HsTreeFile *self, HsSession *session, gboolean side_by_side);

/* Keeps the rows, without their values. */
gboolean hs_tree_file_blank (HsTreeFile *self);

void hs_tree_file_clear (HsTreeFile *self);
