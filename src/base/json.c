#include "base/json.h"
#include "base/frame-path.h"

#include <math.h>

#include <string.h>

static void
separate (GString *json)
{
  const int last = json->len > 0 ? json->str[json->len - 1] : '[';

  if (last != '{' && last != '[' && last != ':')
    g_string_append_c (json, ',');
}

static void
append_value (GString *json, const char *text)
{
  separate (json);
  g_string_append (json, text);
}

void
hs_json_open (GString *json, char bracket)
{
  separate (json);
  g_string_append_c (json, bracket);
}

void
hs_json_close (GString *json, char bracket)
{
  g_string_append_c (json, bracket);
}

void
hs_json_key (GString *json, const char *key)
{
  hs_json_string (json, key);
  g_string_append_c (json, ':');
}

/* Appends the ASCII that needs no escape, and returns its end. */
static const char *
append_plain (GString *json, const char *text)
{
  const char *end = text;

  while (g_ascii_isprint (*end) && *end != '"' && *end != '\\')
    end++;
  g_string_append_len (json, text, end - text);
  return end;
}

void
hs_json_string (GString *json, const char *text)
{
  if (text == NULL)
    {
      append_value (json, "null");
      return;
    }

  g_autofree char *repaired = g_utf8_validate (text, -1, NULL) ? NULL : hs_text_printable (text);
  append_value (json, "\"");
  for (const char *at = append_plain (json, repaired != NULL ? repaired : text); *at != '\0';
       at = append_plain (json, g_utf8_next_char (at)))
    {
      const gunichar character = g_utf8_get_char (at);
      if (character == '"' || character == '\\')
        g_string_append_c (json, '\\');
      if (hs_text_is_control (character))
        g_string_append_printf (json, "\\u%04x", character);
      else
        g_string_append_unichar (json, character);
    }
  g_string_append_c (json, '"');
}

void
hs_json_number (GString *json, HsNumberText number)
{
  if (strchr (number.text, 'n') != NULL)
    hs_json_string (json, number.text);
  else
    append_value (json, number.text);
}

void
hs_json_integer (GString *json, int64_t value)
{
  separate (json);
  g_string_append_printf (json, "%" G_GINT64_FORMAT, value);
}

void
hs_json_boolean (GString *json, gboolean value)
{
  append_value (json, value ? "true" : "false");
}

void
hs_json_string_member (GString *json, const char *key, const char *text)
{
  hs_json_key (json, key);
  hs_json_string (json, text);
}

void
hs_json_integer_member (GString *json, const char *key, int64_t value)
{
  hs_json_key (json, key);
  hs_json_integer (json, value);
}

void
hs_json_measure_member (GString *json, const char *key, double value)
{
  hs_json_key (json, key);
  if (isnan (value))
    hs_json_string (json, NULL);
  else
    hs_json_number (json, hs_number_double (value));
}

void
hs_json_path_member (GString *json, const char *key, const char *path)
{
  g_autofree char *file = path != NULL ? hs_frame_path_file (path) : NULL;

  hs_json_string_member (json, key, file);
  if (file != NULL && !g_utf8_validate (file, -1, NULL))
    {
      g_autofree char *hex_key = g_strconcat (key, "_hex", NULL);
      g_autofree char *hex = hs_text_hex (file, strlen (file));
      hs_json_string_member (json, hex_key, hex);
    }
}

void
hs_json_frame_member (GString *json, const char *key, const char *path)
{
  uint32_t frame;

  if (path == NULL || hs_frame_path_parse (path, &frame) == 0)
    return;
  hs_json_key (json, key);
  hs_json_integer (json, frame);
}
