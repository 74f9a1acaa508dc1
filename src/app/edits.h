#pragma once

#include "aces/editor.h"
#include "clip/document.h"

/* One file's edits and their history, with the state of the file that they were made on. */
typedef struct
{
  HsDocument *document;
  HsEditor *editor;
  uint32_t holds; /* while it is on show or typed into */
} HsEdited;

/* The files that have been edited in a window, by path, so that edits outlast stepping and playing.
 */
typedef struct HsEdits HsEdits;

HsEdits *hs_edits_new (void);
void hs_edits_free (HsEdits *self);

HsEdited *hs_edits_find (const HsEdits *self, const char *path);

/* Holds the file's edits. They are begun afresh if the file has changed and nothing would be lost.
 * NULL if @document is read-only. */
HsEdited *hs_edits_open (HsEdits *self, const HsDocument *document);

/* A file that nobody holds is forgotten, unless it has edits or a history. */
void hs_edits_release (HsEdits *self, HsEdited *edited);

/* Gives up the unsaved edits of one file, or of all if @path is NULL. */
void hs_edits_discard (HsEdits *self, const char *path);

/* Takes @document, and @editor unless it is NULL. The document may have another path. */
void hs_edits_replace (HsEdits *self, HsEdited *edited, HsDocument *document, HsEditor *editor);

/* A new array of the borrowed paths that have unsaved edits, sorted. */
GPtrArray *hs_edits_list_modified (const HsEdits *self);

/* NULL if @document is read-only. */
HsEditor *hs_editor_new_for_document (const HsDocument *document);
