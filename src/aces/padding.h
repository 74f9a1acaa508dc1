#pragma once

#include "meta/attribute.h"

/* Resizes `free` (ST 2065-4, 8.28) so that @header is as large as @stored. It is left alone if it
 * is too small for that, or is not as in @stored: its size was then chosen on purpose. */
void hs_padding_absorb (HsAttributes *header, const HsAttributes *stored);

/* Adds or enlarges `free` to hold @size bytes, as far as the limit on a header allows. One that is
 * not as in @stored is left alone. */
void hs_padding_reserve (HsAttributes *header, const HsAttributes *stored, size_t size);
