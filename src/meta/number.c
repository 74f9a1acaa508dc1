#include "meta/number.h"

#include <errno.h>
#include <math.h>

#define INCH 0.0254
#define FOOT (12 * INCH)

/* What may stand before or after a number of each unit, as regular expressions. */
static const struct
{
  HsUnit unit;
  const char *before;
  const char *after;
  double factor;
} spellings[] = {
  { HS_UNIT_METRES, "", "m|met(?:re|er)s?", 1 },
  { HS_UNIT_METRES, "", "cm", 0.01 },
  { HS_UNIT_METRES, "", "mm", 0.001 },
  { HS_UNIT_METRES, "", "km", 1000 },
  { HS_UNIT_METRES, "", "'|ft|feet", FOOT },
  { HS_UNIT_METRES, "", "\"|in|inch|inches", INCH },
  { HS_UNIT_MILLIMETRES, "", "mm", 1 },
  { HS_UNIT_MILLIMETRES, "", "cm", 10 },
  { HS_UNIT_MICRONS, "", "µm|μm|um|microns?", 1 },
  { HS_UNIT_MICRONS, "", "mm", 1000 },
  { HS_UNIT_SECONDS, "", "s|secs?|seconds?", 1 },
  { HS_UNIT_SECONDS, "", "ms", 1e-3 },
  { HS_UNIT_SECONDS, "", "µs|μs|us", 1e-6 },
  { HS_UNIT_DEGREES, "", "°|º|deg|degrees?", 1 },
  { HS_UNIT_LATITUDE, "N?(?!an)", "°? *N?", 1 },
  { HS_UNIT_LATITUDE, "", "°? *S", -1 },
  { HS_UNIT_LATITUDE, "S", "°?", -1 },
  { HS_UNIT_LONGITUDE, "E?", "°? *E?", 1 },
  { HS_UNIT_LONGITUDE, "", "°? *W", -1 },
  { HS_UNIT_LONGITUDE, "W", "°?", -1 },
  { HS_UNIT_STOP, "[tfƒ] */?", "", 1 },
  { HS_UNIT_EXPOSURE_INDEX, "(?:ei|iso|asa)?", "(?:ei|iso|asa)?", 1 },
  { HS_UNIT_KELVIN, "", "k|kelvin", 1 },
  { HS_UNIT_NITS, "", "nits?|cd/m[2²]", 1 },
  { HS_UNIT_RATE, "", "fps|p|hz", 1 },
  { HS_UNIT_UTC_OFFSET, "", "s|secs?|seconds?", 1 },
  { HS_UNIT_PADDING, "", "b|bytes?", 1 },
};

/* The groups of a match of all of @text, from index 1, or NULL. Groups that took no part are "". */
static GStrv
match (const char *pattern, const char *text)
{
  g_autofree char *whole = g_strdup_printf ("^(?:%s)()$", pattern);
  g_autoptr (GRegex) regex =
      g_regex_new (whole, G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
  g_autoptr (GMatchInfo) info = NULL;

  return g_regex_match (regex, text, 0, &info) ? g_match_info_fetch_all (info) : NULL;
}

static gboolean
matches (const char *pattern, const char *text)
{
  g_auto (GStrv) groups = match (pattern, text);
  return groups != NULL;
}

char *
hs_number_tidy (const char *text)
{
  GString *tidy = g_string_new (NULL);

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);
      if (g_unichar_isspace (character))
        g_string_append_c (tidy, ' ');
      else if (character == U'−' || character == U'–')
        g_string_append_c (tidy, '-');
      else if (character == U'’' || character == U'′')
        g_string_append_c (tidy, '\'');
      else if (character == U'”' || character == U'″')
        g_string_append_c (tidy, '"');
      else if (character >= U'！' && character <= U'～')
        g_string_append_unichar (tidy, character - U'！' + '!');
      else if (g_unichar_type (character) != G_UNICODE_FORMAT)
        g_string_append_unichar (tidy, character);
    }
  return g_strstrip (g_string_free (tidy, FALSE));
}

static gboolean
fail_not_a_number (const char *text, GError **error)
{
  return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not a number"), text);
}

/* For what is counted in hundreds or thousands, where 1.600 is how much of the world writes 1600.
 */
static gboolean
check_point (const char *number, const char *text, GError **error)
{
  return !matches ("[-+]?[1-9][0-9]{0,2}\\.[0-9]{3}", number)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("the point in “%s” could mark decimals or thousands; leave it out, or add "
                        "a zero for decimals"),
                     text);
}

/* Rewrites a number with a decimal comma or with grouped thousands as C writes it. */
static char *
plain_decimal (const char *text, GError **error)
{
  g_autoptr (GString) plain = g_string_new (text);

  if (matches ("[-+]?[1-9][0-9]{0,2},[0-9]{3}", text))
    {
      g_autofree char *with_point = g_strdelimit (g_strdup (text), ",", '.');
      g_string_replace (plain, ",", "", 0);
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("“%s” could mean %s or %s; type one of those"), text, with_point,
                    plain->str);
      return NULL;
    }
  if (matches ("[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\\.[0-9]*)?", text))
    g_string_replace (plain, ",", "", 0);
  else if (matches ("[-+]?[1-9][0-9]{0,2}(?:(?:\\.[0-9]{3})+,[0-9]+|(?:\\.[0-9]{3}){2,})", text))
    g_string_replace (plain, ".", "", 0);
  g_strdelimit (plain->str, ",", '.');

  if (!matches ("[-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:e[-+]?[0-9]+)?", plain->str))
    {
      fail_not_a_number (text, error);
      return NULL;
    }
  return g_strdup (plain->str);
}

static gboolean
parse_decimal (const char *text, double *value, GError **error)
{
  g_autofree char *plain = plain_decimal (text, error);

  if (plain == NULL)
    return FALSE;
  *value = g_ascii_strtod (plain, NULL);
  return errno != ERANGE || (*value != 0 && isfinite (*value))
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s is too large or too small to store"),
                     text);
}

/* Returns @text without its unit, and the factor that the unit stands for. */
static char *
strip_unit (const char *text, HsUnit unit, double *factor)
{
  for (size_t i = 0; i < G_N_ELEMENTS (spellings); i++)
    {
      if (spellings[i].unit != unit)
        continue;
      /* A sign together with "S" or "W" would say the same thing twice, or the opposite. */
      g_autofree char *pattern = g_strdup_printf (
          "(?:%s) *(%s[0-9.,](?:[0-9.,/ ]|e[-+]?[0-9])*?) *(?:%s)", spellings[i].before,
          spellings[i].factor < 0 ? "" : "[-+]?", spellings[i].after);
      g_auto (GStrv) groups = match (pattern, text);
      if (groups != NULL)
        {
          *factor = spellings[i].factor;
          return g_strdup (groups[1]);
        }
    }
  *factor = 1;
  return g_strdup (text);
}

static gboolean
parse_fraction (const char *text, double *value, GError **error)
{
  g_auto (GStrv) halves = match ("([^/ ]+) */ *([^/ ]+)", text);
  double divisor;

  if (halves == NULL)
    return parse_decimal (text, value, error);
  if (!parse_decimal (halves[1], value, error) || !parse_decimal (halves[2], &divisor, error))
    return FALSE;
  if (divisor == 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” divides by zero"), text);
  *value /= divisor;
  return TRUE;
}

/* For a group that is empty, or digits with a point or comma. */
static double
group_value (char *group)
{
  return g_ascii_strtod (g_strdelimit (group, ",", '.'), NULL);
}

static gboolean
parse_zone (const char *text, double *seconds)
{
  g_auto (GStrv) groups = match ("(?|(?:utc|gmt)? *([-+]?)([0-9]{1,2}):([0-5][0-9])"
                                 "|(?:utc|gmt) *([-+])([0-9]{1,2}?)([0-5][0-9])?"
                                 "|([-+])(0[0-9]|1[0-4])(00|30|45)"
                                 "|([-+]?)([0-9]{1,2}(?:[.,][0-9]+)?) *(?:h|hours?)()|utc|gmt|z)",
                                 text);

  if (groups != NULL)
    *seconds =
        (groups[1][0] == '-' ? -60 : 60) * (group_value (groups[2]) * 60 + group_value (groups[3]));
  return groups != NULL;
}

/* Values in two or three parts: feet and inches, or degrees, minutes and seconds. */
static gboolean
parse_compound (const char *text, HsUnit unit, double *value)
{
  g_auto (GStrv) groups = NULL;

  if (unit == HS_UNIT_METRES
      && (groups = match ("([0-9]+) *(?:'|ft) *([0-9]+(?:[.,][0-9]+)?) *(?:\"|''|in)?", text)))
    *value = group_value (groups[1]) * FOOT + group_value (groups[2]) * INCH;
  else if (unit == HS_UNIT_LATITUDE || unit == HS_UNIT_LONGITUDE)
    {
      g_autofree char *pattern = g_strdup_printf ("([0-9]+) *° *([0-5]?[0-9](?:[.,][0-9]+)?) *' "
                                                  "*(?:([0-5]?[0-9](?:[.,][0-9]+)?) *\")? *([%s])",
                                                  unit == HS_UNIT_LATITUDE ? "NS" : "EW");
      if ((groups = match (pattern, text)))
        *value = (strchr ("SWsw", groups[4][0]) ? -1 : 1)
                 * (group_value (groups[1]) + group_value (groups[2]) / 60
                    + group_value (groups[3]) / 3600);
    }
  return groups != NULL;
}

gboolean
hs_parse_quantity (const char *text, HsUnit unit, int32_t zone_sign, double *value, GError **error)
{
  double factor;

  if (matches ("[-+]? *(?:inf|infinity|∞)", text))
    {
      *value = text[0] == '-' ? -INFINITY : INFINITY;
      return TRUE;
    }
  if (matches ("nan", text))
    {
      *value = NAN;
      return TRUE;
    }
  if (unit == HS_UNIT_UTC_OFFSET && parse_zone (text, value))
    {
      *value = *value * zone_sign + 0.0; /* never -0 */
      return TRUE;
    }
  if (parse_compound (text, unit, value))
    return TRUE;

  g_autofree char *number = strip_unit (text, unit, &factor);
  if (((unit == HS_UNIT_EXPOSURE_INDEX || unit == HS_UNIT_KELVIN || unit == HS_UNIT_NITS)
       && !check_point (number, text, error))
      || !parse_fraction (number, value, error))
    return FALSE;
  *value *= factor;
  if (unit == HS_UNIT_UTC_OFFSET && *value != 0 && fabs (*value) <= 14
      && strcmp (number, text) == 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” could be hours or seconds; add h or s"),
                    text);
  return TRUE;
}

gboolean
hs_parse_integer (const char *text, HsUnit unit, HsScalar scalar, uint64_t *bits, GError **error)
{
  const gboolean is_signed = scalar == HS_SCALAR_I16 || scalar == HS_SCALAR_I32;
  const uint64_t max = UINT64_MAX >> (64 - 8 * hs_scalar_size (scalar) + (is_signed ? 1 : 0));
  const int64_t min = is_signed ? -(int64_t) max - 1 : 0;
  double factor;
  g_autofree char *number = strip_unit (text, unit, &factor);
  g_autofree char *plain = plain_decimal (number, error);

  if (plain == NULL || !check_point (number, text, error))
    return FALSE;

  g_auto (GStrv) groups = match ("([-+]?)([0-9]+)(?:\\.0*)?", plain);
  const gboolean negative = groups != NULL && groups[1][0] == '-';
  guint64 magnitude;
  if (groups == NULL
      || !g_ascii_string_to_unsigned (groups[2], 10, 0, negative ? (uint64_t) -min : max,
                                      &magnitude, NULL))
    {
      char low[24], high[24];
      g_snprintf (low, sizeof low, "%" G_GINT64_FORMAT, min);
      g_snprintf (high, sizeof high, "%" G_GUINT64_FORMAT, max);
      return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not a whole number from %s to %s"),
                      text, low, high);
    }
  *bits = negative ? 0 - magnitude : magnitude;
  return TRUE;
}

/* 23.976, 23.98, 29.97 and so on are what people call 24000/1001 and its relatives. */
static gboolean
parse_ntsc_rate (const char *text, HsRational *value)
{
  g_auto (GStrv) groups = match ("([0-9]{2,3}[.,]([0-9]{2,}))", text);
  if (groups == NULL)
    return FALSE;

  const double rate = group_value (groups[1]);
  const int32_t whole = (int32_t) ceil (rate);
  const double last_digit = pow (10, -(double) MIN (strlen (groups[2]), 3));
  const double shortfall = whole / 1.001 - rate; /* rounded, or cut off as in 23.97 */
  if (whole % 6 != 0 || shortfall < -last_digit / 2 - 1e-4 || shortfall >= last_digit)
    return FALSE;
  *value = (HsRational){ whole * 1000, 1001 };
  return TRUE;
}

gboolean
hs_parse_rational (const char *text, HsUnit unit, HsRational *value, GError **error)
{
  double factor, decimal;
  g_autofree char *number = strip_unit (text, unit, &factor);
  g_auto (GStrv) halves = match ("([^/ ]+) */ *([^/ ]+)", number);

  if (halves != NULL)
    {
      uint64_t n, d;
      if (!hs_parse_integer (halves[1], HS_UNIT_NONE, HS_SCALAR_I32, &n, error)
          || !hs_parse_integer (halves[2], HS_UNIT_NONE, HS_SCALAR_U32, &d, error))
        return FALSE;
      *value = (HsRational){ (int32_t) n, (uint32_t) d };
      return d != 0 || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” divides by zero"), text);
    }
  if (unit == HS_UNIT_RATE && parse_ntsc_rate (number, value))
    return TRUE;
  if (!parse_decimal (number, &decimal, error))
    return FALSE;

  for (int64_t d = 1; d <= 1000000000 && fabs (decimal * (double) d) <= INT32_MAX; d *= 10)
    {
      int64_t n = llround (decimal * (double) d);
      if ((double) n / (double) d != decimal)
        continue;
      for (int64_t prime = 2; prime <= 5; prime += 3)
        for (; n % prime == 0 && d % prime == 0; d /= prime)
          n /= prime;
      *value = (HsRational){ (int32_t) n, (uint32_t) d };
      return TRUE;
    }
  return hs_fail (error, HS_ERROR_INVALID_VALUE,
                  _ ("%s has too many digits for a fraction; type it as two whole numbers, n/d"),
                  text);
}

static GStrv
split (const char *separator, const char *text)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) pieces = g_regex_split_simple (separator, text, 0, 0);

  for (char **piece = pieces; *piece != NULL; piece++)
    if (*g_strstrip (*piece) != '\0')
      g_strv_builder_add (builder, *piece);
  return g_strv_builder_end (builder);
}

GStrv
hs_split_numbers (const char *text, size_t count, gboolean integers, GError **error)
{
  /* "(0 0) - (63 63)" is how exrheader prints a box. */
  g_auto (GStrv) spaced = split ("\\) *- *\\(|,? +|[][(){};]|(?<=[])}]),", text);
  g_auto (GStrv) by_commas = split ("\\) *- *\\(|[][(){};, ]", text);
  const guint spaced_count = g_strv_length (spaced);

  /* A comma between digits is a decimal comma, unless nothing else separates or points are in use.
   */
  const gboolean commas_separate = integers || strchr (text, '.') != NULL
                                   || (spaced_count == 1 && count != 1)
                                   || strpbrk (text, "([") != NULL;
  if (count == 0 && spaced_count == 1 && g_strv_length (by_commas) == 2
      && strchr (text, '.') == NULL && strpbrk (text, ";([") == NULL)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("“%s” could be one number or two; use a point, or a space"), text);
      return NULL;
    }
  if (count == 0)
    return commas_separate && strchr (text, ';') == NULL ? g_steal_pointer (&by_commas)
                                                         : g_steal_pointer (&spaced);
  if (spaced_count == count)
    return g_steal_pointer (&spaced);
  if (commas_separate && g_strv_length (by_commas) == count)
    return g_steal_pointer (&by_commas);
  hs_error_set (error, HS_ERROR_INVALID_VALUE,
                ngettext ("“%s” is not %zu number",
                          "“%s” is not %zu numbers with spaces between them", count),
                text, count);
  return NULL;
}
