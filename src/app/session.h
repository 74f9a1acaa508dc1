#pragma once

#include "aces/editor.h"
#include "app/loader.h"

#define HS_TYPE_SESSION (hs_session_get_type ())
G_DECLARE_FINAL_TYPE (HsSession, hs_session, HS, SESSION, GObject)

/* The frames that a window has open, the one on show and its edits. It emits "changed" after any
 * change, and "note" with text that the user should see. It never asks before dropping edits. */

/* What is on show. Header and pictures always belong to the same file. */
typedef struct
{
  GPtrArray *paths;
  uint32_t index;
  gboolean demo;
  HsDocument *document; /* NULL while it loads, or with `error` */
  HsEditor *editor;     /* NULL if the document is read-only */
  uint32_t layer;
  uint32_t level;       /* of a mipmap or ripmap */
  uint32_t part;        /* the one whose attributes are inspected */
  HsPictures *pictures; /* NULL while they load, or with `error` */
  GError *error;
  gboolean busy; /* opening or saving: edits must wait */
  gboolean saving;
} HsShown;

HsSession *hs_session_new (void);
const HsShown *hs_session_shown (HsSession *self);

/* NULL without a document. */
const HsLayer *hs_session_layer (HsSession *self);

/* A new array of the layer's HsLevel; empty without a document. */
GArray *hs_session_levels (HsSession *self);

/* The attributes of @part, with the edits. */
const HsAttributes *hs_session_attributes (HsSession *self, uint32_t part);

gboolean hs_session_is_modified (HsSession *self);

/* @arguments are files, folders and patterns. */
void hs_session_open (HsSession *self, GPtrArray *arguments);
void hs_session_open_demo (HsSession *self);
void hs_session_go_to (HsSession *self, uint32_t index);

/* The frame that is on show or on its way. */
uint32_t hs_session_wanted_index (HsSession *self);

/* Reads the file again, and makes the unsaved edits in what it now holds. If either fails, it says
 * so and all stays as it was. */
void hs_session_reload_keeping_edits (HsSession *self);

void hs_session_choose_layer (HsSession *self, uint32_t layer);
void hs_session_choose_level (HsSession *self, uint32_t level);
void hs_session_choose_part (HsSession *self, uint32_t part);

/* Edits the inspected part. */
gboolean hs_session_edit (HsSession *self, HsEdit edit, GError **error);
void hs_session_undo (HsSession *self);
void hs_session_redo (HsSession *self);

/* @error is NULL if the file was saved. */
typedef void (*HsSaveDone) (const GError *error, void *data);

/* Saves the edited headers as @request says. An output becomes the file on show. */
void hs_session_save (HsSession *self, HsSaveRequest request, HsSaveDone done, void *data);

void hs_session_note (HsSession *self, const char *text);

/* Cancels all loading. */
void hs_session_stop (HsSession *self);
