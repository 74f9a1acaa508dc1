#pragma once

#include "meta/catalogue.h"
#include "meta/timecode.h"

/* Numbers as people type them, whatever the locale. Errors say what would be accepted. */

/* Trims @text and turns typographic minus signs, quotes and spaces into plain ones. */
char *hs_number_tidy (const char *text);

/* Reads "2,8", "T2.8", "1/48", "35mm", "5'6\"" or "inf" into @unit. A zone such as "UTC+01:00"
 * gives seconds ahead of UTC times @zone_sign. */
gboolean hs_parse_quantity (const char *text, HsUnit unit, int32_t zone_sign, double *value,
                            GError **error);

/* Reads a whole number that fits @scalar, as its bits. */
gboolean hs_parse_integer (const char *text, HsUnit unit, HsScalar scalar, uint64_t *bits,
                           GError **error);

/* Reads "24000/1001" or a decimal. For HS_UNIT_RATE, "23.976" and its like mean the NTSC fraction.
 */
gboolean hs_parse_rational (const char *text, HsUnit unit, HsRational *value, GError **error);

/* Splits "1 2 3", "(1, 2, 3)" or "1,5; 2,5" into @count numbers, or any number of them if 0. */
GStrv hs_split_numbers (const char *text, size_t count, gboolean integers, GError **error);
