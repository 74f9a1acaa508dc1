#pragma once

#include "cli/run.h"
#include "clip/document.h"

/* Runs a shell script in the scratch folder, and returns its output. It must succeed. */
char *shell (const char *format, ...) G_GNUC_PRINTF (1, 2);

#define run_shell(...) g_free (shell (__VA_ARGS__))

/* These take names in the scratch folder. */
HsDocument *open_scratch (const char *name);
HsFrame *decode_scratch (const char *name);
gboolean scratch_exists (const char *name);

/* @expected is the attribute's text as `info` words it; NULL if it must be absent. */
void assert_attribute (const char *name, const char *attribute, const char *expected);

double sample_at (const HsFrame *frame, const char *channel, int32_t x, int32_t y);

/* Takes @attributes, which may be NULL. */
void write_with (const char *name, BuilderSpec spec, GByteArray *attributes);

/* Adds to @attributes, or to a new array if that is NULL, and returns it. */
GByteArray *with (GByteArray *attributes, const char *name, const char *type, const void *value,
                  size_t size);
GByteArray *with_text (GByteArray *attributes, const char *name, const char *text);

size_t count_in (const char *text, const char *part);
