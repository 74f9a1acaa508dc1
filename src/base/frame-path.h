#pragma once

#include <glib.h>
#include <stdint.h>
#include <sys/stat.h>

/* Inside the program, a frame of a file that holds many has a path of its own: the file's, "/.//"
 * and the number. It leads through a regular file, so nothing can be written to it, and no shell or
 * chooser spells a path that way, so it is told without a disk. It is not for users' eyes:
 * hs_text_from_path() puts it in words. */
char *hs_frame_path_new (const char *file, uint32_t frame);

/* The length of the file's path within @path, or 0 if that is an ordinary path. @frame may be NULL.
 */
size_t hs_frame_path_parse (const char *path, uint32_t *frame);

/* The file on disk that either kind of path leads to. */
char *hs_frame_path_file (const char *path);

/* Whether stat() of that file succeeds. */
gboolean hs_frame_path_stat (const char *path, struct stat *status);
