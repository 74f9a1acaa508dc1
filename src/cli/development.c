#include "cli/development.h"

#include "meta/number.h"

#include <math.h>

typedef struct
{
  const char *option;
  HsUnit unit;
  int32_t least;
  int32_t most;
} Range;

/* Leaves @value if nothing was typed. */
static gboolean
read_number (Range range, const char *text, double *value, GError **error)
{
  return text == NULL
         || (hs_parse_quantity (text, range.unit, 1, value, NULL) && *value >= range.least
             && *value <= range.most)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes a number from %d to %d, not “%s”"),
                     range.option, range.least, range.most, text);
}

/* @choice counts from 1, and is 0 if nothing was typed. */
static gboolean
read_word (const char *option, const char *const *words, const char *text, uint32_t *choice,
           GError **error)
{
  *choice = 0;
  for (uint32_t i = 0; text != NULL && words[i] != NULL; i++)
    if (g_ascii_strcasecmp (text, words[i]) == 0)
      *choice = i + 1;

  g_autofree char *all = g_strjoinv (", ", (char **) words);
  return text == NULL || *choice > 0
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s takes one of %s, not “%s”"), option, all,
                     text);
}

gboolean
hs_cli_development_read (const HsCliDevelopment *self, HsDevelopment *development, GError **error)
{
  static const char *const packings[] = { "rdd30", "lsb-first", NULL };
  static const char *const mosaics[] = { "rggb", "grbg", "gbrg", "bggr", NULL };
  double index = 0, kelvin = 0, tint = 0;
  uint32_t packing, mosaic;

  if (!read_number ((Range){ "--ei", HS_UNIT_EXPOSURE_INDEX, 50, 12800 }, self->exposure_index,
                    &index, error)
      || !read_number ((Range){ "--white-balance", HS_UNIT_KELVIN, 2000, 11000 }, self->kelvin,
                       &kelvin, error)
      || !read_number ((Range){ "--tint", HS_UNIT_NONE, -16, 16 }, self->tint, &tint, error)
      || !read_word ("--packing", packings, self->packing, &packing, error)
      || !read_word ("--mosaic", mosaics, self->mosaic, &mosaic, error))
    return FALSE;
  *development = (HsDevelopment){ (uint32_t) lround (index), (uint32_t) lround (kelvin),
                                  self->tint != NULL,        (float) tint,
                                  (HsPacking) packing,       (HsMosaic) mosaic };
  return TRUE;
}

void
hs_cli_development_clear (HsCliDevelopment *self)
{
  g_free (self->exposure_index);
  g_free (self->kelvin);
  g_free (self->tint);
  g_free (self->packing);
  g_free (self->mosaic);
}
