#pragma once

#include "support/support.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

/* Runs `meson install` into the test's scratch folder, and returns where the prefix lies there. */
char *staging_install (void);

/* Runs a program that must succeed, and returns its standard output. */
char *staging_output (const char *const *argv);

#define output_of(...) staging_output ((const char *const[]){ __VA_ARGS__, NULL })

/* @type is a loader's name: in a test, gdk-pixbuf has no MIME database to guess it with. */
GdkPixbuf *read_picture (const char *path, const char *type);
