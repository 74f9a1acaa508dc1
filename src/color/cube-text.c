#include "color/cube-text.h"

#include <string.h>

static char *
next_line (char *line)
{
  line += strcspn (line, "\n");
  return line + (*line == '\n');
}

/* What follows @keyword and its spaces, if @line starts with it; else NULL. */
static const char *
after_keyword (const char *line, const char *keyword)
{
  const size_t length = strlen (keyword);

  line += strspn (line, " \t");
  if (g_ascii_strncasecmp (line, keyword, length) != 0 || !g_ascii_isspace (line[length]))
    return NULL;
  return line + length + strspn (line + length, " \t");
}

static gboolean
has_keyword (const GString *text, const char *keyword)
{
  for (char *line = text->str; *line != '\0'; line = next_line (line))
    if (after_keyword (line, keyword) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
is_cube (const GString *text)
{
  return text->str[strspn (text->str, " \t\n")] != '<' && strlen (text->str) == text->len
         && (has_keyword (text, "LUT_3D_SIZE") || has_keyword (text, "LUT_1D_SIZE"));
}

static void
blank_to_line_end (char *from)
{
  memset (from, ' ', strcspn (from, "\n"));
}

/* OpenColorIO's reader for Resolve's kind takes no title, and comments only at the top. */
void
hs_cube_drop_remarks (GString *text)
{
  if (!is_cube (text))
    return;
  for (char *line = text->str; *line != '\0'; line = next_line (line))
    blank_to_line_end (after_keyword (line, "TITLE") != NULL ? line : line + strcspn (line, "#\n"));
}

/* One with a value is left for OpenColorIO to refuse, since the format gives it none. */
static gboolean
take_flag (char *line, const char *keyword)
{
  const char *rest = after_keyword (line, keyword);

  if (rest == NULL || *rest != '\n')
    return FALSE;
  blank_to_line_end (line);
  return TRUE;
}

HsCubeHeader
hs_cube_take_header (GString *text)
{
  HsCubeHeader self = { 0 };
  gboolean has_1d = FALSE, has_3d = FALSE;

  if (!is_cube (text))
    return self;
  for (char *line = text->str; *line != '\0'; line = next_line (line))
    {
      if (!g_ascii_isalpha (line[strspn (line, " \t")]))
        continue;
      has_1d |= after_keyword (line, "LUT_1D_SIZE") != NULL;
      has_3d |= after_keyword (line, "LUT_3D_SIZE") != NULL;
      self.from_resolve |= (has_1d && has_3d) || after_keyword (line, "LUT_1D_INPUT_RANGE") != NULL
                           || after_keyword (line, "LUT_3D_INPUT_RANGE") != NULL;
      self.video_in |= take_flag (line, "LUT_IN_VIDEO_RANGE");
      self.video_out |= take_flag (line, "LUT_OUT_VIDEO_RANGE");
    }
  return self;
}
