#pragma once

#include "meta/attribute.h"

/* An attribute that holds the sum of @md5 as 16 raw bytes (ST 2065-4, 8.29 and 8.43). With NULL it
 * holds zeros, as it must while a sum that covers it is taken. */
HsAttribute *hs_digest_attribute_new (const char *name, GChecksum *md5);
