#pragma once

#include <glib.h>
#include <stdint.h>

/* One line of valid UTF-8 that a terminal or label shows as it is. Control characters, direction
 * overrides and bytes that are not UTF-8 become \n, \t, \xNN or \uNNNN. */
char *hs_text_printable_bytes (const void *data, size_t size);
char *hs_text_printable (const char *text);

/* A printable form of a file name in any encoding. A frame of an MXF is "a.mxf, frame 12". */
char *hs_text_from_path (const char *path);
char *hs_text_from_basename (const char *path);

/* Shortens @text in place to about @max_characters, ending it with an ellipsis. Returns it. */
char *hs_text_shorten (char *text, size_t max_characters);

/* Valid UTF-8 @text in NFC (ST 2065-4, 5.5), without spaces at either end. */
char *hs_text_normalise (const char *text);

char *hs_text_hex (const void *data, size_t size);

/* Whether @character must not reach a terminal or a label unescaped. */
gboolean hs_text_is_control (gunichar character);

/* Numbers are written with a point whatever the locale. They are returned by value so that
 * `hs_number_float (x).text` can be an argument. */
typedef struct
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
} HsNumberText;

/* The shortest text that reads back as the same half, float or double. */
HsNumberText hs_number_half (uint16_t half);
HsNumberText hs_number_float (float value);
HsNumberText hs_number_double (double value);

/* Rounded to @decimals places, without trailing zeros. */
HsNumberText hs_number_rounded (double value, int32_t decimals);

/* Rounded to @digits significant digits. */
HsNumberText hs_number_significant (double value, int32_t digits);

/* Appends to an array of strings that tell the user what happened. @notes may be NULL. */
void hs_notes_add (GPtrArray *notes, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Moves all of @more to the end of @notes, which may be NULL. */
void hs_notes_take (GPtrArray *notes, GPtrArray *more);

static inline GPtrArray *
hs_notes_new (void)
{
  return g_ptr_array_new_with_free_func (g_free);
}
