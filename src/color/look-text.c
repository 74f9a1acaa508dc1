#include "color/look-text.h"

#include "color/cube-text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* A cube of 129³, OpenColorIO's largest, in UTF-16 with ten decimals. */
#define LARGEST_MIB 256
#define LARGEST_SIDE 129

static GString *
read_whole (int file, GError **error)
{
  struct stat status;

  if (file < 0 || fstat (file, &status) != 0)
    hs_fail_errno (error, _ ("cannot open"));
  else if (!S_ISREG (status.st_mode))
    hs_error_set (error, HS_ERROR_IO, _ ("it is not a regular file"));
  else if (status.st_size > (off_t) LARGEST_MIB << 20)
    hs_error_set (error, HS_ERROR_LIMIT, _ ("a look file may have at most %d MiB"), LARGEST_MIB);
  else
    {
      GString *text = g_string_set_size (g_string_new (NULL), (size_t) status.st_size);
      size_t done = 0;
      ssize_t count = 1;

      while (done < text->len && count > 0)
        {
          count = TEMP_FAILURE_RETRY (read (file, text->str + done, text->len - done));
          done += (size_t) MAX (count, 0);
        }
      if (count >= 0)
        return g_string_truncate (text, done);
      hs_fail_errno (error, _ ("cannot read"));
      g_string_free (text, TRUE);
    }
  return NULL;
}

/* NULL for what is not text. */
static const char *
guess_encoding (const GString *text)
{
  const uint8_t *start = (const uint8_t *) text->str;

  if (text->len >= 4)
    {
      if (memcmp (start, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
      if (memcmp (start, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
      if (memcmp (start, "\xff\xfe", 2) == 0 || (start[0] && !start[1] && start[2] && !start[3]))
        return "UTF-16LE";
      if (memcmp (start, "\xfe\xff", 2) == 0
          || (!start[0] && start[1] > '\b' && !start[2] && start[3] > '\b'))
        return "UTF-16BE";
    }
  if (memchr (start, 0, text->len) != NULL)
    return NULL;
  if (g_utf8_validate_len (text->str, text->len, NULL))
    return "UTF-8";
  return "WINDOWS-1252";
}

static gboolean
convert (GString *text, const char *encoding)
{
  gsize length;
  g_autofree char *converted =
      g_convert (text->str, (gssize) text->len, "UTF-8", encoding, NULL, &length, NULL);

  if (converted != NULL)
    g_string_append_len (g_string_truncate (text, 0), converted, (gssize) length);
  return converted != NULL;
}

static void
unify_line_ends (GString *text)
{
  size_t kept = 0;

  for (size_t i = 0; i < text->len; i++)
    if (text->str[i] != '\r')
      text->str[kept++] = text->str[i];
    else if (text->str[i + 1] != '\n')
      text->str[kept++] = '\n';
  /* Old Windows tools end a file with Ctrl+Z. */
  g_string_truncate (text, kept > 0 && text->str[kept - 1] == '\x1a' ? kept - 1 : kept);
  if (text->len > 0 && text->str[text->len - 1] != '\n')
    g_string_append_c (text, '\n');
}

/* It may name an encoding that the text no longer has. Lines keep their numbers. */
static void
drop_xml_declaration (GString *text)
{
  char *start = text->str + strspn (text->str, " \t\n");
  const char *end = g_str_has_prefix (start, "<?xml ") ? strstr (start, "?>") : NULL;

  for (char *at = start; end != NULL && at < end + 2; at++)
    *at = *at == '\n' ? '\n' : ' ';
}

/* OpenColorIO would read 0,9 in a table as 0. Counted from 1; 0 if there is none. */
static uint32_t
find_line_with_comma (const char *text)
{
  uint32_t number = 1;

  for (const char *line = text; *line != '\0';
       line += strcspn (line, "\n"), line += *line == '\n', number++)
    {
      const char *start = line + strspn (line, " \t");
      const char *values = g_str_has_prefix (start, "DOMAIN_") || g_str_has_prefix (start, "LUT_")
                               ? start + strcspn (start, " \t\n")
                               : start;
      const size_t length = strspn (values, "0123456789+-.,eE \t");

      if (values[length] == '\n' && memchr (values, ',', length) != NULL)
        return number;
    }
  return 0;
}

static gboolean
check (const char *text, GError **error)
{
  const char first = text[strspn (text, " \t\n")];
  if (first == '\0')
    return hs_fail (error, HS_ERROR_DAMAGED, _ ("the file is empty"));

  static const char size[] = "LUT_3D_SIZE";
  const char *cube = strstr (text, size);
  if (cube != NULL && g_ascii_strtoll (cube + strlen (size), NULL, 10) > LARGEST_SIDE)
    return hs_fail (error, HS_ERROR_LIMIT, _ ("a 3D LUT may have at most %d points a side"),
                    LARGEST_SIDE);

  /* In XML and YAML, commas may part numbers. */
  const uint32_t line = first == '<' || strstr (text, "ocio_profile_version") != NULL
                            ? 0
                            : find_line_with_comma (text);
  return line == 0
         || hs_fail (error, HS_ERROR_DAMAGED,
                     _ ("line %u has a comma: numbers need a decimal point, and spaces between"),
                     line);
}

GString *
hs_look_text_read (const char *path, GError **error)
{
  const int file = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  g_autoptr (GString) text = read_whole (file, error);

  if (file >= 0)
    close (file);
  if (text == NULL)
    return NULL;

  const char *encoding = guess_encoding (text);
  if (encoding == NULL)
    return g_steal_pointer (&text);
  /* Five bytes mean nothing in Windows' code page, and all do in Latin-1. */
  if (strcmp (encoding, "UTF-8") != 0 && !convert (text, encoding)
      && (g_str_has_prefix (encoding, "UTF") || !convert (text, "ISO-8859-1")))
    {
      hs_error_set (error, HS_ERROR_DAMAGED, _ ("its %s text is damaged"), encoding);
      return NULL;
    }
  if (g_str_has_prefix (text->str, "\xef\xbb\xbf"))
    g_string_erase (text, 0, 3);
  unify_line_ends (text);
  drop_xml_declaration (text);
  hs_cube_drop_remarks (text);
  return check (text->str, error) ? g_steal_pointer (&text) : NULL;
}
