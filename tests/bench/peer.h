#pragma once

#include <glib.h>
#include <stdint.h>

G_BEGIN_DECLS

/* With one, OpenEXR works on the calling thread, which is its fastest way. */
void peer_set_threads (uint32_t count);

/* Has OpenEXR open the file and read its half channels into @planes, one after another. */
void peer_read (const char *path, void *planes);

G_END_DECLS
