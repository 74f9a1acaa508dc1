#pragma once

#include "aces/check.h"
#include "base/limits.h"
#include "base/reader.h"
#include "image/frame.h"

/* Each target defines this. It aborts at a fault. */
void fuzz_one (const uint8_t *data, size_t size);

/* Puts the bytes in a file in memory, which the next call replaces, and returns its path. */
const char *fuzz_file (const uint8_t *data, size_t size);

/* What new pixel buffers hold. A result that depends on it comes from memory never written. */
void fuzz_set_fill (uint8_t fill);

/* Text for a label or a terminal is UTF-8 without control characters. @text may be NULL. */
void fuzz_check_text (const char *text);

/* There is an error, fit to show, exactly if the call did not succeed. Clears it, and returns
 * @succeeded. */
static inline gboolean
fuzz_check_outcome (gboolean succeeded, GError **error)
{
  g_assert_cmpint (!succeeded, ==, *error != NULL);
  if (*error != NULL)
    fuzz_check_text ((*error)->message);
  g_clear_error (error);
  return succeeded;
}

/* These two take their array. */
void fuzz_check_properties (GPtrArray *properties);
void fuzz_check_findings (GPtrArray *findings);

/* Both hold the same samples. */
void fuzz_compare_frames (const HsFrame *a, const HsFrame *b);
