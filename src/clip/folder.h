#pragma once

#include "clip/clip.h"
#include "clip/name.h"

/* The frames and subfolders of one folder, kept up to date by its owner's calls. It holds nothing
 * open between them. For one thread. */
typedef struct HsFolder HsFolder;

/* Which files count. With neither member set, those that hs_name_is_frame() or hs_name_is_mxf()
 * accepts. */
typedef struct
{
  const char *like;         /* those with this name's extension, and hidden if it is */
  const HsPattern *pattern; /* those that match */
} HsFolderFilter;

/* Text that is equal for equal arguments to hs_folder_new(). */
char *hs_folder_key (const char *path, HsFolderFilter filter);

/* @path is "" or ends in a slash. Nothing is read yet. */
HsFolder *hs_folder_new (const char *path, HsFolderFilter filter);

/* Lists what the pattern in the last part of @path matches. NULL if there is no pattern. */
HsFolder *hs_folder_list_pattern (const char *path);

void hs_folder_free (HsFolder *self);

const char *hs_folder_path (const HsFolder *self);
HsFolderFilter hs_folder_filter (const HsFolder *self);

/* Reads the whole folder. On failure its contents stay as they were. */
void hs_folder_list (HsFolder *self);

/* Looks again at the names in this set, which events have spoken of, in the order of their values.
 */
void hs_folder_touch (HsFolder *self, GHashTable *names);

/* Finds what no event has told: lists the folder again if its stamp has changed and enough time has
 * passed for what that costs. */
void hs_folder_poll (HsFolder *self);

/* Looks for writes in place to the latest files and the next @count others. Returns how many of
 * @count it used. */
uint32_t hs_folder_poll_files (HsFolder *self, uint32_t count);

/* Why the folder cannot be read now, or NULL. The message names no file. */
const GError *hs_folder_error (const HsFolder *self);

/* The system's number for that error, or 0. */
int hs_folder_errno (const HsFolder *self);

/* Rises when the path has led to another folder, or to the same after a break. */
uint32_t hs_folder_incarnation (const HsFolder *self);

uint64_t hs_folder_device (const HsFolder *self);
uint32_t hs_folder_n_files (const HsFolder *self);

/* Of HsClip, without the MXF files. A clip stays the same object while its frames do. */
const GPtrArray *hs_folder_clips (HsFolder *self);

/* Reads the MXF files that are new or have changed, in order: at least one, and more until
 * @deadline by the monotonic clock. FALSE if some are left. */
gboolean hs_folder_read_mxf_files (HsFolder *self, int64_t deadline);

/* A new array that borrows, in order, those clips and the MXF files' that have been read. */
GPtrArray *hs_folder_read_clips (HsFolder *self);

/* What a folder stands for on the command line: its MXF files only if it has no other frames, since
 * scripts rely on a folder of frames meaning those alone. A new array that owns its clips. */
GPtrArray *hs_folder_argument_clips (HsFolder *self);

/* Takes a listed file for an MXF file, whatever its name. */
void hs_folder_mark_mxf (HsFolder *self, const char *name);

/* The clip that has this file, or NULL. */
HsClip *hs_folder_clip_of (HsFolder *self, const char *name);

/* The same, without reading an MXF file. */
HsClip *hs_folder_known_clip_of (HsFolder *self, const char *name);

/* The names of those that are not hidden, in order. */
const GPtrArray *hs_folder_subfolders (HsFolder *self);

/* Keeps a subfolder listed when it goes, as the mount point of a pulled card does. */
void hs_folder_keep_subfolder (HsFolder *self, const char *name);

typedef enum
{
  HS_CHANGE_LANDED = 1 << 0,
  HS_CHANGE_REWRITTEN = 1 << 1,
} HsChange;

typedef void (*HsChangeFunc) (const char *name, HsChange change, void *data);

/* Tells, once, of each file that has changed since the first listing, the earliest first. */
void hs_folder_take_changes (HsFolder *self, HsChangeFunc func, void *data);

/* Sets the error for a folder or pattern that has no frames. */
void hs_folder_fail_empty (const HsFolder *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsFolder, hs_folder_free)
