#include "drawing/still-profile.h"

#include "color/matrix.h"
#include "render/mixing.h"

#include <math.h>

#define HEADER_SIZE 128
#define ENTRY_SIZE 12
#define N_TAGS 10

/* The white of the profile connection space (ICC.1, 7.2.16). */
static const double d50[3] = { 0.9642, 1, 0.8249 };

static const HsPrimaries rec709 = { { { 0.64, 0.33 }, { 0.30, 0.60 }, { 0.15, 0.06 } },
                                    { 0.3127, 0.3290 } };
static const HsPrimaries p3 = { { { 0.680, 0.320 }, { 0.265, 0.690 }, { 0.150, 0.060 } },
                                { 0.3127, 0.3290 } };

static const struct
{
  const char *name;
  const HsPrimaries *primaries;
} displays[HS_N_DISPLAYS] = {
  [HS_DISPLAY_SRGB] = { "sRGB", &rec709 },
  [HS_DISPLAY_REC1886] = { "Rec. 709, gamma 2.4 (Rec. 1886)", &rec709 },
  [HS_DISPLAY_P3] = { "Display P3", &p3 },
  [HS_DISPLAY_P3_D65] = { "P3-D65, gamma 2.6", &p3 },
};

typedef struct
{
  GByteArray *table;
  GByteArray *data;
} Tags;

static void
add_signature (GByteArray *bytes, const char *signature)
{
  g_byte_array_append (bytes, (const uint8_t *) signature, (guint) strlen (signature));
}

static void
add_word (GByteArray *bytes, uint32_t value)
{
  const uint32_t stored = GUINT32_TO_BE (value);
  g_byte_array_append (bytes, (const uint8_t *) &stored, sizeof stored);
}

static void
add_fixed (GByteArray *bytes, const double *values, size_t count)
{
  for (size_t i = 0; i < count; i++)
    add_word (bytes, (uint32_t) lround (values[i] * 65536));
}

static void
pad_to (GByteArray *bytes, guint multiple)
{
  while (bytes->len % multiple != 0)
    g_byte_array_append (bytes, &(uint8_t){ 0 }, 1);
}

static GByteArray *
element_new (const char *type)
{
  GByteArray *element = g_byte_array_new ();

  add_signature (element, type);
  add_word (element, 0);
  return element;
}

/* Takes @element. */
static void
add_tag (Tags *tags, const char *signature, GByteArray *element)
{
  add_signature (tags->table, signature);
  add_word (tags->table, HEADER_SIZE + 4 + N_TAGS * ENTRY_SIZE + tags->data->len);
  add_word (tags->table, element->len);
  g_byte_array_append (tags->data, element->data, element->len);
  pad_to (tags->data, 4);
  g_byte_array_unref (element);
}

static GByteArray *
numbers_new (const char *type, const double *values, size_t count)
{
  GByteArray *element = element_new (type);

  add_fixed (element, values, count);
  return element;
}

/* One record, in UTF-16, of ASCII @text. */
static GByteArray *
text_new (const char *text)
{
  GByteArray *element = element_new ("mluc");

  add_word (element, 1);
  add_word (element, ENTRY_SIZE);
  add_signature (element, "enUS");
  add_word (element, (uint32_t) strlen (text) * 2);
  add_word (element, element->len + 4);
  for (; *text != '\0'; text++)
    g_byte_array_append (element, (const uint8_t[]){ 0, (uint8_t) *text }, 2);
  return element;
}

/* Function type 0 is a power, and type 3 has the straight foot of IEC 61966-2-1. */
static GByteArray *
curve_new (double gamma)
{
  static const double srgb[] = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
  GByteArray *element = element_new ("para");

  add_word (element, gamma > 0 ? 0 : 3U << 16);
  add_fixed (element, gamma > 0 ? &gamma : srgb, gamma > 0 ? 1 : G_N_ELEMENTS (srgb));
  return element;
}

static void
add_colours (Tags *tags, HsDisplay display)
{
  static const char *const colorants[] = { "rXYZ", "gXYZ", "bXYZ" };
  static const char *const curves[] = { "rTRC", "gTRC", "bTRC" };
  const double sum = d50[0] + d50[1] + d50[2];
  HsMatrix from_d50, to_own_white;

  hs_primaries_from_xyz (displays[display].primaries,
                         (HsChromaticity){ d50[0] / sum, d50[1] / sum }, &from_d50);
  hs_primaries_to_xyz (displays[display].primaries, &to_own_white);

  const HsMatrix to_d50 = hs_matrix_invert (&from_d50);
  const HsMatrix adaptation = hs_matrix_multiply (to_d50, hs_matrix_invert (&to_own_white));
  GByteArray *rows = element_new ("sf32");
  for (size_t c = 0; c < 3; c++)
    {
      const double column[] = { to_d50.m[0][c], to_d50.m[1][c], to_d50.m[2][c] };

      add_tag (tags, colorants[c], numbers_new ("XYZ ", column, 3));
      add_tag (tags, curves[c], curve_new (hs_mix_gamma (display)));
      add_fixed (rows, adaptation.m[c], 3);
    }
  add_tag (tags, "chad", rows);
  add_tag (tags, "wtpt", numbers_new ("XYZ ", d50, 3));
}

GBytes *
hs_still_profile_new (HsDisplay display)
{
  g_autoptr (GByteArray) table = g_byte_array_new ();
  g_autoptr (GByteArray) data = g_byte_array_new ();
  GByteArray *profile = g_byte_array_new ();
  Tags tags = { table, data };

  add_tag (&tags, "desc", text_new (displays[display].name));
  add_tag (&tags, "cprt", text_new ("No copyright"));
  add_colours (&tags, display);

  add_word (profile, HEADER_SIZE + 4 + table->len + data->len);
  add_word (profile, 0);
  add_word (profile, 0x04300000);
  add_signature (profile, "mntrRGB XYZ ");
  /* A fixed date, so that one picture always makes the same file. */
  add_word (profile, 2026U << 16 | 1);
  add_word (profile, 1U << 16);
  add_word (profile, 0);
  add_signature (profile, "acsp");
  pad_to (profile, 68);
  add_fixed (profile, d50, 3);
  pad_to (profile, HEADER_SIZE);
  add_word (profile, N_TAGS);
  g_byte_array_append (profile, table->data, table->len);
  g_byte_array_append (profile, data->data, data->len);
  return g_byte_array_free_to_bytes (profile);
}
