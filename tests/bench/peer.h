#pragma once

#include <glib.h>
#include <stdint.h>

G_BEGIN_DECLS

/* With one, OpenEXR works on the calling thread, which is its fastest way. */
void peer_set_threads (uint32_t count);

/* Has OpenEXR open the file and read its half channels into @planes, one after another. */
void peer_read (const char *path, void *planes);

/* Has it write half planes B, G and R with its default settings for @compression. */
void peer_write (const char *path, int compression, int width, int height, void *planes);

G_END_DECLS
