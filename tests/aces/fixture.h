#pragma once

#include "aces/editor.h"
#include "aces/save.h"
#include "support/exr-builder.h"
#include "support/support.h"

#define STEREO_CHANNELS "B G R left.B left.G left.R"

/* A file opened for editing. */
typedef struct
{
  char *path;
  HsExrFile *file;
  HsStamp stamp;
  HsEditor *editor;
  GPtrArray *notes; /* of the last edit or save */
} Opened;

Opened *opened_new (const char *path);
void opened_free (Opened *self);

/* Builds frame.exr, 8 × 4 pixels whatever @spec says, and opens it. */
Opened *opened_build (BuilderSpec spec);

/* Opens a scratch copy of @path. */
Opened *opened_copy (const char *path);

/* Reads the file again, with a new editor. */
void opened_reload (Opened *self);

/* @edits are "name=text", "name:type=text" or "-name", with "|" between those of one step, and each
 * may be led by "1>" for a part. */
gboolean try_edit (Opened *self, const char *edits, GError **error);
void edit (Opened *self, const char *edits);

/* Also checks that nothing changed. */
void assert_refused (Opened *self, const char *edits, HsError code, const char *words);

/* @expected is the text for editing, or NULL for no such attribute. */
void assert_value (const Opened *self, const char *name, const char *expected);
const HsAttribute *find (const Opened *self, uint32_t part, const char *name);
void assert_noted (const Opened *self, const char *words);

gboolean try_save (Opened *self, HsSaveRequest request, GError **error);

/* Saves in place and reloads. */
void save (Opened *self);

void assert_holds (const char *path, GBytes *expected);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Opened, opened_free)
