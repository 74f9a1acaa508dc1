#pragma once

#include "support/support.h"

/* Writes one first input of @target. */
void seed_add (const char *target, const void *data, size_t size);

/* These take their last argument. */
void seed_add_array (const char *target, GByteArray *bytes);
void seed_add_file (const char *target, char *path);

void seeds_make_chunks (void);
void seeds_make_texts (void);
