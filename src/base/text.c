#include "base/text.h"

#include "base/frame-path.h"

#include <glib/gi18n-lib.h>

#include "base/half.h"

#include <float.h>
#include <math.h>
#include <string.h>

gboolean
hs_text_is_control (gunichar character)
{
  return g_unichar_iscntrl (character) || (character >= 0x2028 && character <= 0x202e)
         || (character >= 0x2066 && character <= 0x2069);
}

char *
hs_text_printable_bytes (const void *data, size_t size)
{
  size_t plain = 0;

  while (plain < size && g_ascii_isprint (((const char *) data)[plain]))
    plain++;
  if (plain == size)
    return g_strndup (size > 0 ? data : "", size);

  GString *result = g_string_new_len (data, (gssize) plain);
  for (size_t at = plain; at < size;)
    {
      const char *next = (const char *) data + at;
      const gunichar character = g_utf8_get_char_validated (next, (gssize) MIN (size - at, 6));
      const gboolean valid = character <= 0x10ffff;
      const size_t length = valid ? (size_t) (g_utf8_next_char (next) - next) : 1;

      if (valid && !hs_text_is_control (character))
        g_string_append_len (result, next, (gssize) length);
      else if (*next == '\n' || *next == '\t' || *next == '\r')
        g_string_append (result, *next == '\n' ? "\\n" : *next == '\t' ? "\\t" : "\\r");
      else if (length == 1)
        g_string_append_printf (result, "\\x%02x", (uint8_t) *next);
      else
        g_string_append_printf (result, "\\u%04x", character);
      at += length;
    }
  return g_string_free (result, FALSE);
}

char *
hs_text_printable (const char *text)
{
  return hs_text_printable_bytes (text, strlen (text));
}

static char *
name_with_frame (const char *name, const char *path)
{
  g_autofree char *converted = g_filename_to_utf8 (name, -1, NULL, NULL, NULL);
  g_autofree char *text = hs_text_printable (converted != NULL ? converted : name);
  uint32_t frame;

  return hs_frame_path_parse (path, &frame) > 0 ? g_strdup_printf (_ ("%s, frame %u"), text, frame)
                                                : g_steal_pointer (&text);
}

char *
hs_text_from_path (const char *path)
{
  g_autofree char *file = hs_frame_path_file (path);
  return name_with_frame (file, path);
}

char *
hs_text_from_basename (const char *path)
{
  g_autofree char *file = hs_frame_path_file (path);
  g_autofree char *name = g_path_get_basename (file);
  return name_with_frame (name, path);
}

char *
hs_text_shorten (char *text, size_t max_characters)
{
  static const char ellipsis[] = "…";
  char *end = text;

  for (size_t i = 0; i < max_characters && *end != '\0'; i++)
    end += strnlen (end, (size_t) g_utf8_skip[(uint8_t) *end]); /* it may end inside a character */
  if (strnlen (end, sizeof ellipsis) == sizeof ellipsis)
    memcpy (end, ellipsis, sizeof ellipsis);
  return text;
}

char *
hs_text_normalise (const char *text)
{
  g_autofree char *composed = g_utf8_normalize (text, -1, G_NORMALIZE_NFC);
  const char *start = composed;
  const char *end = composed + strlen (composed);

  while (start < end
         && (g_unichar_isspace (g_utf8_get_char (start)) || g_utf8_get_char (start) == 0xfeff))
    start = g_utf8_next_char (start);
  while (end > start && g_unichar_isspace (g_utf8_get_char (g_utf8_prev_char (end))))
    end = g_utf8_prev_char (end);
  return g_strndup (start, (size_t) (end - start));
}

char *
hs_text_hex (const void *data, size_t size)
{
  static const char digits[] = "0123456789abcdef";
  const uint8_t *bytes = data;
  char *text = g_malloc0 (2 * size + 1);

  for (size_t i = 0; i < size; i++)
    {
      text[2 * i] = digits[bytes[i] >> 4];
      text[2 * i + 1] = digits[bytes[i] & 15];
    }
  return text;
}

static HsNumberText
print_number (double value, int32_t precision, char conversion)
{
  HsNumberText result;
  char format[16];

  g_snprintf (format, sizeof format, "%%.%d%c", precision, conversion);
  g_ascii_formatd (result.text, sizeof result.text, format, isnan (value) ? NAN : value);
  return result;
}

HsNumberText
hs_number_significant (double value, int32_t digits)
{
  const HsNumberText number = print_number (value, digits, 'g');

  /* %g writes 800 as 8e+02 when one digit is enough. */
  return strchr (number.text, '+') != NULL && fabs (value) < 1e15 ? print_number (value, 0, 'f')
                                                                  : number;
}

static double
as_half (double value)
{
  return hs_half_to_float (hs_half_from_float ((float) value));
}

static double
as_float (double value)
{
  return (float) value;
}

static double
as_double (double value)
{
  return value;
}

/* Any decimal of @safe_digits survives the type, from @least_normal up, so no fewer need trying:
 * %g drops the zeros. */
static HsNumberText
shortest (double value, double (*narrow) (double), int32_t safe_digits, double least_normal)
{
  HsNumberText number;

  /* Most numbers in a header are whole, and those are written in full. */
  if (value == trunc (value) && fabs (value) < 1e15)
    {
      g_snprintf (number.text, sizeof number.text, "%s%lld", signbit (value) ? "-" : "",
                  (long long) fabs (value));
      return number;
    }
  for (int32_t digits = fabs (value) >= least_normal ? safe_digits : 1;; digits++)
    {
      number = hs_number_significant (value, digits);
      if (!isfinite (value) || digits == 17 || narrow (g_ascii_strtod (number.text, NULL)) == value)
        return number;
    }
}

HsNumberText
hs_number_half (uint16_t half)
{
  return shortest (hs_half_to_float (half), as_half, 3, 0x1p-14);
}

HsNumberText
hs_number_float (float value)
{
  return shortest (value, as_float, FLT_DIG, FLT_MIN);
}

HsNumberText
hs_number_double (double value)
{
  return shortest (value, as_double, DBL_DIG, DBL_MIN);
}

HsNumberText
hs_number_rounded (double value, int32_t decimals)
{
  if (!(fabs (value) < 1e15))
    return hs_number_significant (value, 6);

  HsNumberText result = print_number (value, decimals, 'f');
  char *end = result.text + strlen (result.text);
  while (decimals > 0 && end[-1] == '0')
    *--end = '\0';
  if (end[-1] == '.')
    end[-1] = '\0';
  return strcmp (result.text, "-0") == 0 ? print_number (0, 0, 'f') : result;
}

void
hs_notes_add (GPtrArray *notes, const char *format, ...)
{
  if (notes == NULL)
    return;

  va_list arguments;
  va_start (arguments, format);
  g_autofree char *note = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_ptr_array_add (notes, hs_text_printable (note));
}

void
hs_notes_take (GPtrArray *notes, GPtrArray *more)
{
  if (notes != NULL)
    g_ptr_array_extend_and_steal (notes, g_ptr_array_ref (more));
}
