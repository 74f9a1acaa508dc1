#pragma once

#include <glib.h>

/* The OpenEXR library, as a second opinion. */

G_BEGIN_DECLS

/* An uncompressed file with an attribute of each type that the library has, named for the type
 * ("a.box2f"), whose numbers count up from 1. */
void oracle_write_every_type (const char *path);

/* Uncompressed parts with half, float and uint channels, and one that is subsampled. */
void oracle_write_mixed (const char *path, int n_parts, gboolean only_subsampled);

G_END_DECLS
