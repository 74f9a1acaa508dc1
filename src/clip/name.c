#include "clip/name.h"

#include <string.h>

#define DIGITS "0123456789"
#define MAX_NUMBER ((int64_t) 1 << 61)
#define MAX_FOLDED 32

const char *
hs_name_of_path (const char *path)
{
  const char *slash = strrchr (path, '/');
  return slash != NULL ? slash + 1 : path;
}

const char *
hs_name_extension (const char *name)
{
  const char *dot = strrchr (name, '.');
  return dot != NULL && !g_ascii_isdigit (dot[1]) && dot[1] != '-' ? dot : name + strlen (name);
}

uint32_t
hs_name_fold_case (char *name)
{
  char *extension = (char *) hs_name_extension (name);
  uint32_t capitals = 0;

  for (uint32_t i = 0; i < MAX_FOLDED && extension[i] != '\0'; i++)
    if (g_ascii_isupper (extension[i]))
      {
        capitals |= 1U << i;
        extension[i] = g_ascii_tolower (extension[i]);
      }
  return capitals;
}

void
hs_name_restore_case (char *name, uint32_t capitals)
{
  for (char *at = (char *) hs_name_extension (name); capitals != 0; at++, capitals >>= 1)
    if (capitals & 1)
      *at = g_ascii_toupper (*at);
}

gboolean
hs_name_is_frame (const char *name)
{
  static const char *const extensions[] = { ".exr", ".sxr", ".ari" };
  const char *extension = hs_name_extension (name);

  for (size_t i = 0; name[0] != '.' && i < G_N_ELEMENTS (extensions); i++)
    if (g_ascii_strcasecmp (extension, extensions[i]) == 0)
      return TRUE;
  return FALSE;
}

gboolean
hs_name_is_mxf (const char *name)
{
  return name[0] != '.' && g_ascii_strcasecmp (hs_name_extension (name), ".mxf") == 0;
}

static gboolean
is_separator (char character)
{
  return character == '.' || character == '_' || character == '-' || character == ' ';
}

static gboolean
is_minus_sign (const char *name, const char *at)
{
  return at[0] == '-' && g_ascii_isdigit (at[1]) && (at == name || is_separator (at[-1]));
}

gboolean
hs_name_read_field (const char *name, size_t start, HsNameField *field)
{
  const gboolean negative = name[start] == '-';
  const char *digits = name + start + negative;
  int64_t number = 0;
  size_t count = 0;

  for (; g_ascii_isdigit (digits[count]); count++)
    {
      if (number > MAX_NUMBER / 10 || count == UINT8_MAX)
        return FALSE;
      number = number * 10 + (digits[count] - '0');
    }
  *field = (HsNameField){ negative ? -number : number, (uint32_t) start, (uint8_t) count,
                          (uint8_t) negative };
  return count > 0 && number <= MAX_NUMBER;
}

uint32_t
hs_name_fields (const char *name, HsNameField fields[HS_MAX_NAME_FIELDS])
{
  const char *end = hs_name_extension (name);
  uint32_t count = 0;

  for (const char *at = name; at < end && count < HS_MAX_NAME_FIELDS;)
    {
      if (g_ascii_isdigit (*at) || is_minus_sign (name, at))
        {
          count += hs_name_read_field (name, (size_t) (at - name), &fields[count]) ? 1 : 0;
          while (g_ascii_isdigit (at[1]))
            at++;
        }
      at++;
    }
  return count;
}

gboolean
hs_name_field_stands_apart (const char *name, const HsNameField *field)
{
  const char after = name[hs_name_field_end (field)];
  return (field->start == 0 || is_separator (name[field->start - 1]))
         && (after == '\0' || is_separator (after));
}

gboolean
hs_name_field_is_version (const char *name, const HsNameField *field)
{
  static const char *const words[] = { "v", "ver", "version" };
  size_t start = field->start;

  while (start > 0 && g_ascii_isalpha (name[start - 1]))
    start--;
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    if (strlen (words[i]) == field->start - start
        && g_ascii_strncasecmp (name + start, words[i], field->start - start) == 0)
      return TRUE;
  return FALSE;
}

/* Compares two runs of digits of any length, and moves past them. */
static int
compare_digits (const char **a, const char **b)
{
  const char *first = *a + strspn (*a, "0"), *second = *b + strspn (*b, "0");
  const size_t first_length = strspn (first, DIGITS), second_length = strspn (second, DIGITS);

  *a = first + first_length;
  *b = second + second_length;
  if (first_length != second_length)
    return first_length < second_length ? -1 : 1;
  return memcmp (first, second, first_length);
}

int
hs_name_compare (const char *first, const char *second)
{
  const char *a = first, *b = second;

  while (*a != '\0' || *b != '\0')
    {
      const gboolean a_negative = is_minus_sign (first, a), b_negative = is_minus_sign (second, b);
      /* Against other text, every number sorts as the digit 0 does. */
      const uint8_t a_key =
          a_negative || g_ascii_isdigit (*a) ? '0' : (uint8_t) g_ascii_tolower (*a);
      const uint8_t b_key =
          b_negative || g_ascii_isdigit (*b) ? '0' : (uint8_t) g_ascii_tolower (*b);

      if (a_key != b_key)
        return a_key - b_key;
      if (a_negative != b_negative)
        return b_negative - a_negative;
      if (a_key != '0' || a_negative)
        a++, b++;

      const int order = a_key == '0' ? compare_digits (&a, &b) : 0;
      if (order != 0)
        return a_negative ? -order : order;
    }
  return strcmp (first, second);
}

gboolean
hs_pattern_find (const char *text, size_t limit, HsPattern *pattern)
{
  for (size_t at = limit; at-- > 0;)
    {
      const char *field = text + at;
      const size_t digits = strspn (field + 1, DIGITS);

      if (field[0] == '#' && (at == 0 || field[-1] != '#'))
        *pattern = (HsPattern){ text, at, strspn (field, "#"), field + strspn (field, "#") };
      else if (field[0] == '%' && field[digits + 1] == 'd')
        *pattern = (HsPattern){ text, at, digits > 0 ? g_ascii_strtoull (field + 1, NULL, 10) : 0,
                                field + digits + 2 };
      else
        continue;
      return TRUE;
    }
  return FALSE;
}

gboolean
hs_pattern_match (const HsPattern *self, const char *name, HsNameField *field)
{
  const size_t length = strlen (name), suffix_length = strlen (self->suffix);
  char number[UINT8_MAX + 1];

  if (length <= self->prefix_length + suffix_length
      || memcmp (name, self->prefix, self->prefix_length) != 0)
    return FALSE;

  const size_t width = length - self->prefix_length - suffix_length;
  const char *suffix = name + length - suffix_length;
  if (width >= sizeof number || g_ascii_strcasecmp (suffix, self->suffix) != 0
      || memcmp (suffix, self->suffix, (size_t) (hs_name_extension (suffix) - suffix)) != 0)
    return FALSE;

  /* A copy, because the suffix may start with a digit. */
  g_strlcpy (number, name + self->prefix_length, width + 1);
  if (!hs_name_read_field (number, 0, field) || hs_name_field_end (field) != width)
    return FALSE;
  field->start = (uint32_t) self->prefix_length;

  /* Programs differ over whether a minus sign counts towards the padding. */
  return self->padding <= 1 || width == self->padding || field->digits == self->padding
         || (width > self->padding && number[field->negative] != '0');
}
