#pragma once

#include "base/replace.h"
#include "clip/clip.h"
#include "jobs/footage.h"
#include "jobs/progress.h"

/* The files that a job is about to write. Looking at them waits on the disk and changes nothing. */
typedef struct HsOutputs HsOutputs;

HsOutputs *hs_outputs_new (void);
void hs_outputs_free (HsOutputs *self);

/* Fails if the file cannot be written, is ARRIRAW or an MXF of another essence, or is one that was
 * added before. Returns the path to write to, which is absolute, has no links, and lasts as long as
 * @self. Errors name @path.
 */
const char *hs_outputs_add (HsOutputs *self, const char *path, gboolean *exists, GError **error);

/* Fails if an output is a frame of @clip, by any name. */
gboolean hs_outputs_spare (const HsOutputs *self, const HsClip *clip, GCancellable *cancellable,
                           GError **error);

/* Fails if a @path that hs_outputs_add() gave holds footage of another kind than the output's @own,
 * which is none for a still. The error names @path. */
gboolean hs_output_check_footage (const char *path, HsFootage own, GError **error);

/* The same for a report. The error names no file. */
gboolean hs_output_check_not_frame (const char *path, GError **error);

/* Counts @bytes for an output, and fails if its disk lacks room for all that were counted. */
gboolean hs_outputs_need_space (HsOutputs *self, const char *path, uint64_t bytes, GError **error);

/* Begin and commit a replacement, with its folders. It replaces a file only if one @exists. Errors
 * name @path. */
HsReplacement *hs_output_begin (const char *path, gboolean exists, GError **error);
gboolean hs_output_commit (HsReplacement *file, const char *path, GError **error);

/* Makes the folders that @path needs. The error names no file. */
gboolean hs_output_make_folder (const char *path, GError **error);

/* The bytes of the clip's name without frame number or extension: "A001" for A001.1001.exr. It
 * touches no disk. */
char *hs_clip_stem (const HsClip *clip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsOutputs, hs_outputs_free)
